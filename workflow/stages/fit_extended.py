"""The fit stage's part for the extended formula: its coefficients, and formula_table.csv."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gearstiff.analytic.methods.extended.form import TERMS, TERMS_BY_KIND, kind_of
from gearstiff.analytic.methods.extended.ranges import can_be_fitted, range_diagnostics
from gearstiff.analytic.methods.validity import pressure_angle_deg
from gearstiff.fitting.extended import STAGES, Stage, fit_extended
from gearstiff.fitting.extended_errors import extended_errors
from gearstiff.fitting.formula_table import row_errors
from gearstiff.fitting.general import FEWEST_PAIRS, Solved
from gearstiff.fitting.regression import TooLittleData
from gearstiff.workflow.files import write_csv
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.inputs.keys.sample import HELD_OUT, Sample
from gearstiff.workflow.outputs.formula.by_hand import by_hand_errors
from gearstiff.workflow.outputs.formula.description import LEVELS, Level
from gearstiff.workflow.outputs.formula.table import cited_row, intervals_of
from gearstiff.workflow.pair.method_table import reference_method
from gearstiff.workflow.stages.formula_ranges import anchors, sampled_ranges
from gearstiff.workflow.study.plan import Entry

Cases = list[tuple[Entry, Solved]]
FEWEST_UNASKED = 3  # cases; `fit: auto` leaves the formula alone with fewer
FEWEST_OF_A_FURTHER_KIND = 60  # training pairs, for a fit from nothing
TABLE_COLUMNS = (
    "pressure_angle_deg gear_ratio A B Cz Calpha Cu n0 case pinion_teeth gear_teeth force_N "
    "single_pair_rms_error_pct single_pair_largest_error_pct cases cycle_rms_error_pct "
    "worst_mean_error_pct A_uncertainty B_uncertainty Cz_uncertainty Calpha_uncertainty "
    "rack_tip_radius rack_addendum rack_dedendum gear_rack_tip_radius gear_rack_addendum "
    "gear_rack_dedendum"
)


def is_usable(entry: Entry, solved: Solved) -> bool:
    pair = solved.cycle.pair
    return entry.solver == reference_method(pair).name and can_be_fitted(pair)


def _of_kind(cases: Cases, kind: str) -> Cases:
    return [(entry, solved) for entry, solved in cases if kind_of(solved.cycle.pair) == kind]


def _is_sampled(stage: Stage, sample: Sample | None, pairs: list[Solved]) -> bool:
    """Whether the study has enough to fit this stage from nothing."""
    if not sample:
        return False
    if "standard" in stage.kinds:
        return sample.training >= FEWEST_PAIRS and stage.determined_by(pairs)
    counts = [sample.kinds[kind].training if kind in sample.kinds else 0 for kind in stage.kinds]
    return min(counts) >= FEWEST_OF_A_FURTHER_KIND and stage.determined_by(pairs)


def _training(cases: Cases, wish: str) -> Cases:
    """The standard pairs' numbers are refitted only if there are enough of those pairs alone."""
    fewest = {"extended": 1, "formula": 1, "auto": FEWEST_UNASKED}.get(wish, np.inf)
    training = [(entry, solved) for entry, solved in cases if entry.group != HELD_OUT]
    if wish == "extended" and not training:
        raise TooLittleData(
            "too little data to fit the extended formula: it needs pairs of plain discs without "
            "relief, crowning or faults, in plane strain and with a Poisson's ratio of 0.3"
        )
    if len(training) < fewest:
        return []
    if len(_of_kind(training, "standard")) < fewest:
        return [case for kind in list(TERMS_BY_KIND)[1:] for case in _of_kind(training, kind)]
    return training


def extended_part(cases: Cases, study: dict[str, Any]) -> dict[str, Any]:
    before = shipped("extended")["extended"]
    if not (training := _training(cases, study["fit"])):
        return before | {"source": "shipped", "kept_shipped": list(TERMS)}
    sample = Sample.read(study["sample"]) if study["sample"] else None
    pairs, ranges, held = [solved for _, solved in training], dict(before["ranges"]), []
    for stage in STAGES:
        if sample and _is_sampled(stage, sample, pairs):
            ranges |= sampled_ranges(sample, stage.kinds)
        elif stage.pairs(pairs):
            held += anchors(stage.kinds)
    fit = fit_extended(pairs, ranges, before, held)
    left_out = fit["left_out"]
    fit["left_out"] = list(dict.fromkeys(training[index][0].case.name for index in left_out))
    groups = {
        "training": [case for index, case in enumerate(training) if index not in left_out],
        "held_out": [(entry, solved) for entry, solved in cases if entry.group == HELD_OUT],
    }
    errors = {kind: _errors(fit, groups, kind) for kind in TERMS_BY_KIND}
    # Where the standard pairs' numbers are the shipped ones, so are their errors.
    standard = errors.pop("standard") or {name: before[name] for name in groups}
    source = "this study, held to the shipped fit" if held else "this study"
    return {"source": source} | fit | standard | {kind: own for kind, own in errors.items() if own}


def _errors(fit: dict[str, Any], groups: dict[str, Cases], kind: str) -> dict[str, Any]:
    pairs = {name: [solved for _, solved in _of_kind(own, kind)] for name, own in groups.items()}
    errors = {name: extended_errors(fit, own) for name, own in pairs.items() if own}
    if pairs["held_out"]:
        level = Level.of(fit, next(name for name, kinds in LEVELS.items() if kind in kinds))
        errors["held_out"]["by_hand"] = by_hand_errors(level, pairs["held_out"])
    return errors


def table_rows(cases: Cases, fit: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Of spur pairs. Any on the standard rack stand for all of their angle and ratio."""
    groups: dict[tuple[float, float], Cases] = defaultdict(list)
    for entry, solved in cases:
        if not solved.cycle.pair.helix_angle:
            ratio = entry.case.gear.teeth / entry.case.pinion.teeth
            groups[round(pressure_angle_deg(solved.cycle.pair), 9), ratio].append((entry, solved))
    intervals, measured_on = intervals_of(fit), shipped("extended")["extended"]["ranges"]
    for _, members in sorted(groups.items()):
        members = _of_kind(members, "standard") or members
        entry, first = members[0]
        # The usual misfit was measured only within the shipped range.
        own = first.single_error if any(range_diagnostics(first.single, measured_on)) else None
        row = cited_row(fit, intervals, first.single, entry.refinement, own)
        yield row | {"case": entry.case.name} | row_errors(fit, [solved for _, solved in members])


def write_formula_table(folder: Path, rows: list[dict[str, Any]]) -> None:
    write_csv(folder / "formula_table.csv", TABLE_COLUMNS.split(), rows)
