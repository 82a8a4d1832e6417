"""The fit stage's part for the extended formula: its coefficients, and formula_table.csv."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.methods import extended as model
from gearstiff.analytic.methods.general import is_standard
from gearstiff.analytic.methods.validity import pressure_angle_deg
from gearstiff.fitting.extended import determines_everything, extended_errors, fit_extended
from gearstiff.fitting.formula_table import table_row
from gearstiff.fitting.general import FEWEST_PAIRS, Solved
from gearstiff.fitting.regression import TooLittleData
from gearstiff.workflow.files import write_csv
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.inputs.keys.sampling import DIMENSIONS, HELD_OUT, Ranges, case_at
from gearstiff.workflow.inputs.studies.expand import drawn_case
from gearstiff.workflow.pair.curve import make_request
from gearstiff.workflow.study.plan import Entry

Cases = list[tuple[Entry, Solved]]
ANCHORS = 60  # pairs across the shipped range, on which a small study's fit is held to the shipped
FEWEST_UNASKED = 3  # cases; `fit: auto` leaves the formula alone with fewer
TABLE_COLUMNS = (
    "pressure_angle_deg gear_ratio A B Cz Calpha Cu n0 case pinion_teeth gear_teeth force_N "
    "single_pair_rms_error_pct single_pair_largest_error_pct cases cycle_rms_error_pct "
    "worst_mean_error_pct"
)


def is_usable(entry: Entry, solved: Solved) -> bool:
    return entry.solver == "fem" and is_standard(solved.cycle.pair)


def _anchors(ranges: dict[str, Any]) -> list[Solved]:
    """Their results are left blank, since the shipped formula stands in for FE."""
    spans = {name: ranges[name] for name in Ranges.model_fields if name in ranges}
    limits = Ranges.read(spans | {"youngs_modulus_GPa": [210 / ranges["modulus_ratio"][1], 210]})
    anchors = []
    for point in np.random.default_rng(0).random((ANCHORS, DIMENSIONS)).tolist():
        with suppress(InputError):  # a few cannot mesh
            single, cycle = (
                make_request(drawn_case(case_at(limits, point)), 7, alone)
                for alone in (True, False)
            )
            anchors.append(Solved(single, np.ones(7), cycle, np.ones(7), np.empty(0)))
    return anchors


def _sampled_ranges(sample: dict[str, Any]) -> dict[str, Any]:
    ranges = sample["ranges"]
    ratios = {"gear_ratio": ranges["teeth"], "modulus_ratio": ranges["youngs_modulus_GPa"]}
    return ranges | {name: [1, high / low] for name, (low, high) in ratios.items()}


def extended_part(cases: Cases, study: dict[str, Any]) -> dict[str, Any]:
    training = [(entry, solved) for entry, solved in cases if entry.group != HELD_OUT]
    pairs, sample, wish = [solved for _, solved in training], study["sample"], study["fit"]
    if wish == "extended" and not pairs:
        raise TooLittleData(
            "too little data to fit the extended formula: it needs unrelieved spur pairs in plane "
            "strain, with addendum 1, dedendum 1.25 and a Poisson's ratio of 0.3"
        )
    fewest = {"extended": 1, "formula": 1, "auto": FEWEST_UNASKED}.get(wish, np.inf)
    if len(pairs) < fewest:
        before = shipped("extended")["extended"]
        return before | {"source": "shipped", "kept_shipped": list(model.TERMS)}
    if sample and sample["training"] >= FEWEST_PAIRS and determines_everything(pairs):
        fit = {"source": "this study", **fit_extended(pairs, _sampled_ranges(sample))}
    else:
        before = shipped("extended")["extended"]
        fit = fit_extended(pairs, before["ranges"], before, _anchors(before["ranges"]))
        fit = {"source": "this study, held to the shipped fit", **fit}
    left_out = fit["left_out"]
    groups = {
        "training": [solved for index, solved in enumerate(pairs) if index not in left_out],
        "held_out": [solved for entry, solved in cases if entry.group == HELD_OUT],
    }
    fit["left_out"] = list(dict.fromkeys(training[index][0].case.name for index in left_out))
    return fit | {name: extended_errors(fit, own) for name, own in groups.items() if own}


def _table_rows(cases: Cases, fit: dict[str, Any]) -> Iterator[dict[str, Any]]:
    groups: dict[tuple[float, float], Cases] = defaultdict(list)
    for entry, solved in cases:
        ratio = entry.case.gear.teeth / entry.case.pinion.teeth
        groups[round(pressure_angle_deg(solved.cycle.pair), 9), ratio].append((entry, solved))
    for (angle, ratio), members in sorted(groups.items()):
        case, force = members[0][0].case, members[0][1].cycle.force_N
        yield table_row(fit, [solved for _, solved in members]) | {
            "pressure_angle_deg": angle,
            "gear_ratio": ratio,
            "case": case.name,
            "pinion_teeth": case.pinion.teeth,
            "gear_teeth": case.gear.teeth,
            "force_N": float(force),
        }


def write_formula_table(folder: Path, cases: Cases, fit: dict[str, Any]) -> None:
    write_csv(folder / "formula_table.csv", TABLE_COLUMNS.split(), _table_rows(cases, fit))
