"""Regress coefficients.json and formula_table.csv from the database."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from gearstiff.analytic.methods.slice_coupling import Coupling
from gearstiff.analytic.results.request import Request
from gearstiff.fitting.formula import fit_formula, usable_rows
from gearstiff.fitting.general import Solved, fit_general, general_errors
from gearstiff.fitting.regression import TooLittleData
from gearstiff.fitting.slicing import Solid, fit_coupling
from gearstiff.workflow.files import json_text, read_json, write_text
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.inputs.keys.coefficients import FORMAT_VERSION, shipped
from gearstiff.workflow.inputs.keys.sample import HELD_OUT, TRAINING
from gearstiff.workflow.pair.evaluate import evaluate
from gearstiff.workflow.pair.method_table import METHODS
from gearstiff.workflow.pair.solutions import KINDS, NEIGHBOURS
from gearstiff.workflow.parallel import process_map, processes_allowed
from gearstiff.workflow.stages.fit_extended import (
    extended_part,
    is_usable,
    table_rows,
    write_formula_table,
)
from gearstiff.workflow.study.database import each_case, read_rows, requested
from gearstiff.workflow.study.layout import CASES, PLAN
from gearstiff.workflow.study.plan import Entry, read_entries

MOST_ROWS_KEPT = 100  # of the table, in coefficients.json; a sampled study has one for each pair


def _formula(folder: Path, wish: str) -> dict[str, Any]:
    reason = f"the study sets fit: {wish}"
    if wish in ("auto", "formula"):
        try:
            return {"source": "this study", **fit_formula(read_rows(folder, usable_rows))}
        except TooLittleData as error:
            if wish == "formula":
                raise
            reason = str(error).replace(
                "too little data to fit", "the study does not have the cases needed to fit"
            )
    others = ("extended", "formula_table")
    before = {key: value for key, value in shipped("coefficients").items() if key not in others}
    return before | {"source": "shipped", "not_fitted_because": reason}


def _solved_cases(folder: Path) -> Iterator[tuple[Entry, Solved]]:
    for entry, rows in each_case(folder, read_entries(folder / CASES)):
        pair, force = build(entry.case)
        (single, alone), (cycle, together) = (requested(rows, pair, force, kind) for kind in KINDS)
        errors = [
            part["transmission_error_um"].to_numpy() / (1e3 * pair.module_mm)
            for part in (alone, together)
        ]
        shares = together[sorted(NEIGHBOURS, key=NEIGHBOURS.__getitem__)].to_numpy()
        yield entry, Solved(single, errors[0], cycle, errors[1], shares)


def solved_pairs(folder: Path, group: str) -> Iterator[Solved]:
    return (solved for entry, solved in _solved_cases(folder) if entry.group == group)


def _general(folder: Path, plan: dict[str, Any]) -> dict[str, Any]:
    sample = plan["study"]["sample"]
    fit = {"ranges": sample["ranges"], "seed": sample["seed"], "skipped": plan["skipped"]}
    fit |= fit_general(partial(solved_pairs, folder, TRAINING), sample["training"])
    return fit | {
        "training": general_errors(fit, solved_pairs(folder, TRAINING)),
        "held_out": general_errors(fit, solved_pairs(folder, HELD_OUT)),
    }


def _slicing(folder: Path) -> dict[str, Any]:
    solids: dict[bool, list[Solid]] = {True: [], False: []}
    for entry, rows in each_case(folder, read_entries(folder / CASES)):
        pair, force = build(entry.case)
        if (
            entry.solver == "fem-3d"
            and pair.helix_angle
            and not (pair.is_internal or pair.has_faults or pair.has_free_rim)
        ):
            request, cycle = requested(
                rows.iloc[:: max(entry.positions // 6, 1)], pair, force, "full_cycle"
            )
            solids[entry.group == TRAINING].append(
                Solid(request, cycle["stiffness_N_per_m"].to_numpy())
            )

    def predict(request: Request, coupling: Coupling | None) -> Any:
        options = {"source": "fem", "coupling": "fitted" if coupling else "none"}
        fit = {"slicing": {"coupling": vars(coupling)}} if coupling else None
        return evaluate(METHODS["slicing"], request, options, fit).stiffness_N_per_m

    return fit_coupling(predict, solids[True], solids[False])


def _other_fits(folder: Path, plan: dict[str, Any]) -> dict[str, Any]:
    coefficients = _formula(folder, plan["study"]["fit"])
    if plan["study"]["fit"] == "general":
        coefficients["general"] = _general(folder, plan)
    if plan["study"]["fit"] == "slicing":
        coefficients["slicing"] = _slicing(folder)
    return coefficients


def run(folder: Path, cores: str = "1") -> None:
    plan = read_json(folder / PLAN)
    with processes_allowed(int(cores)), process_map(partial(_other_fits, folder), [plan]) as others:
        cases = [(e, solved) for e, solved in _solved_cases(folder) if is_usable(e, solved)]
        try:
            extended = extended_part(cases, plan["study"])
        finally:  # if both fail, the printed form's message says best what a study lacks
            coefficients = {"format_version": FORMAT_VERSION, **next(others)}
    coefficients["extended"] = extended
    write_formula_table(folder, table := list(table_rows(cases, extended)))
    if len(table) <= MOST_ROWS_KEPT:
        coefficients["formula_table"] = table
    write_text(folder / "coefficients.json", json_text(coefficients))
