"""Compare every formula with the database, and write crosscheck.csv."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.result import Request
from gearstiff.workflow.comparison import ERROR_COLUMNS, Reference, Verdict, judge_all
from gearstiff.workflow.database import each_case
from gearstiff.workflow.files import read_json, write_csv
from gearstiff.workflow.inputs.build import build
from gearstiff.workflow.method_table import METHODS
from gearstiff.workflow.methods import formula_variants
from gearstiff.workflow.plan import CASES, read_entries

LABELS = ("method", "case", "case_id", "group", "force_N", "reference", "status")


def reference_from(rows: pd.DataFrame, pair: GearPair, force: float, kind: str) -> Reference | None:
    chosen = rows["kind"].to_numpy() == kind
    position, stiffness, pairs = (
        rows[column].to_numpy()[chosen]
        for column in ("position", "stiffness_N_per_m", "pairs_in_contact")
    )
    if kind == "single_pair" and not pair.helix_angle:
        position = np.clip(position, *pair.path)  # rounding may have put an end off the path
    request = Request(pair, force, position, kind == "single_pair")
    return Reference(request, stiffness, pairs) if chosen.any() else None


def _rows(folder: Path) -> Iterator[dict[str, Any]]:
    fit, entries = read_json(folder / "coefficients.json"), read_entries(folder / CASES)
    for case_id, rows in each_case(folder):
        entry = next(entry for entry in entries if entry.id == case_id)
        pair, force = build(entry.case)
        cycle, single = (
            reference_from(rows, pair, force, k) for k in ("full_cycle", "single_pair")
        )
        if cycle and METHODS[entry.solver].finite_element:
            verdicts = list(judge_all(cycle, single, fit))
        else:
            reason = f"no FE reference: the case is solved by {entry.solver}"
            verdicts = [Verdict(label, "not applicable", reason) for label in formula_variants()]
        labels = {"case": entry.case.name, "case_id": case_id, "group": entry.group}
        for verdict in verdicts:
            yield labels | {"force_N": float(force), "reference": entry.solver} | verdict.row()


def run(folder: Path) -> None:
    write_csv(folder / "crosscheck.csv", (*LABELS, *ERROR_COLUMNS, "note"), _rows(folder))
