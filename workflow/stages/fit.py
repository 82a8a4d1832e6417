"""Regress coefficients.json from the database."""

from pathlib import Path
from typing import Any

from gearstiff.fitting.formula import fit_formula, usable_rows
from gearstiff.fitting.regression import TooLittleData
from gearstiff.workflow.database import read_rows
from gearstiff.workflow.files import json_text, read_json, write_text
from gearstiff.workflow.inputs.coefficients import FORMAT_VERSION, shipped
from gearstiff.workflow.plan import PLAN


def _formula(folder: Path, wish: str) -> dict[str, Any]:
    reason = f"the study sets `fit: {wish}`"
    if wish in ("auto", "formula"):
        try:
            return {"source": "this study", **fit_formula(read_rows(folder, usable_rows))}
        except TooLittleData as error:
            if wish == "formula":
                raise
            reason = str(error)
    return shipped("formula") | {"source": "shipped", "not_fitted_because": reason}


def run(folder: Path) -> None:
    study = read_json(folder / PLAN)["study"]
    coefficients = {"format_version": FORMAT_VERSION, **_formula(folder, study["fit"])}
    write_text(folder / "coefficients.json", json_text(coefficients))
