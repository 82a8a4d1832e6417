"""For `make snapshot`: measure what the table's intervals hold, and how often they hold FE.

A pair's FE values of A and B come from its single-pair curve. Those of Cz and Calpha come from a
twin that differs only in having 30 teeth on each gear, or a pressure angle of 20 degrees: all that
the formula misses of the change in B is laid to that factor.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import partial
from typing import Any

import numpy as np

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.methods.extended.letters import ANGLE_DEG, TEETH
from gearstiff.analytic.methods.extended.ranges import range_diagnostics
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.fitting.extended_rows import values_of
from gearstiff.fitting.formula_table import COEFFICIENTS, coefficients, solved_coefficients
from gearstiff.fitting.uncertainty import LEVEL, Intervals, scales
from gearstiff.workflow.inputs.keys.sample import HELD_OUT
from gearstiff.workflow.inputs.studies.expand import meshing_draws
from gearstiff.workflow.inputs.studies.study_file import read_study, study_path
from gearstiff.workflow.pair.curve import curve, make_request
from gearstiff.workflow.pair.geometry import geometry
from gearstiff.workflow.parallel import process_map, processes_allowed

KINDS = {"standard": "", "racks": "racks", "rings": "rings"}  # each with its key in a sample
PAIRS, REFINED_PAIRS, POSITIONS, FINE = 100, 15, 21, 2
MEASURING_SEED, CHECKING_SEED = 101, 102  # neither is that of a study
Case = dict[str, Any]
Fit = Mapping[str, Any]


def fresh_cases(kind: str, count: int, seed: int) -> list[Case]:
    """From the ranges of the study `extended`."""
    sample, key = read_study(study_path("extended")).sample, KINDS[kind]
    assert sample
    seeds: dict[str, Any] = {"seed": seed}
    sample = sample.model_copy(
        update={key: getattr(sample, key).model_copy(update=seeds)} if key else seeds
    )
    return [
        c.model_dump(exclude_unset=True) for c in meshing_draws(sample, HELD_OUT, key, count)[0]
    ]


def _twins(case: Case) -> Iterator[tuple[str, Case]]:
    """Each keeps the opening of the centres, and the root over the bore. A ring has none for Cz."""
    sizes = geometry(case)
    twins: dict[str, Case] = {"Calpha": case | {"pressure_angle_deg": ANGLE_DEG}}
    if case["gear"]["teeth"] > 0:
        twins["Cz"] = deepcopy(case)
        for name in GEAR_NAMES:
            gear, root = twins["Cz"][name], sizes[name]["root_diameter_mm"]
            gear["bore_diameter_mm"] *= 1 + case["module_mm"] * (TEETH - gear["teeth"]) / root
            gear["teeth"] = TEETH
    opened = sizes["center_distance_mm"] - sizes["no_backlash_center_distance_mm"]
    for name, twin in twins.items():
        with suppress(InputError):  # it cannot be cut, or cannot mesh
            tight = geometry({k: v for k, v in twin.items() if k != "center_distance_mm"})
            yield name, twin | {"center_distance_mm": tight["center_distance_mm"] + opened}


def solved_values(fit: Fit, refinement: float, case: Case) -> dict[str, float]:
    """FE's A, B, Cz and Calpha. A factor whose twin is outside the formula's range is left out."""
    values = values_of(fit)

    def both(data: Case) -> tuple[dict[str, float], dict[str, float]]:
        request = make_request(data, POSITIONS, True)
        solved = curve(data, "fem", POSITIONS, single_pair=True, refinement=refinement)
        deflection = solved.transmission_error_um / (1e3 * request.pair.module_mm)
        return coefficients(values, request), solved_coefficients(values, request, deflection)

    ours, solved = both(case)
    found = {"A": solved["A"], "B": solved["B"]}
    for name, twin in _twins(case):
        with suppress(InputError):
            if not any(range_diagnostics(make_request(twin, 1, True), fit["ranges"])):
                ours_there, solved_there = both(twin)
                found[name] = (
                    ours[name] * solved["B"] / ours["B"] * ours_there["B"] / solved_there["B"]
                )
    return found


def _all_solved(fit: Fit, cases: Sequence[Case], refinement: float) -> list[dict[str, float]]:
    with processes_allowed(), process_map(partial(solved_values, fit, refinement), cases) as solved:
        return list(solved)


def _bounds(fit: Fit, cases: Sequence[Case], first: Any, second: Any) -> dict[str, float]:
    """Of the differences, over their scales: what a further pair stays within at the `LEVEL`."""
    shares: dict[str, list[float]] = {}
    for case, one, other in zip(cases, first, second, strict=True):
        request = make_request(case, 1, True)
        scale = scales(coefficients(values_of(fit), request), request)
        for name in (n for n in COEFFICIENTS if n in one and n in other and scale[n] > 1e-6):
            shares.setdefault(name, []).append(abs(one[name] - other[name]) / scale[name])
    return {
        n: float(f"{np.quantile(own, LEVEL, method='weibull'):.2g}") for n, own in shares.items()
    }


def _printed(fit: Fit, cases: Sequence[Case]) -> list[dict[str, float]]:
    return [coefficients(values_of(fit), make_request(case, 1, True)) for case in cases]


def _measured(fit: Fit) -> dict[str, Any]:
    misfit, refined, coarse = {}, list[Case](), list[dict[str, float]]()
    for kind in KINDS:
        cases = fresh_cases(kind, PAIRS, MEASURING_SEED)
        solved = _all_solved(fit, cases, 1)
        misfit[kind] = _bounds(fit, cases, solved, _printed(fit, cases))
        refined, coarse = refined + cases[:REFINED_PAIRS], coarse + solved[:REFINED_PAIRS]
    misfit["rings"] = misfit["racks"] | misfit["rings"]  # for Cz
    return {
        "mesh": _bounds(fit, refined, coarse, _all_solved(fit, refined, FINE)),
        "misfit": misfit,
    }


def held(intervals: Intervals, case: Case, solved: Mapping[str, float]) -> dict[str, bool]:
    """Whether each interval holds its FE value."""
    request = make_request(case, 1, True)
    row, widths = coefficients(intervals.values, request), intervals.half_widths(request)
    return {name: bool(abs(solved[name] - row[name]) <= widths[name] + 1e-9) for name in solved}


def interval_evidence(fit: Fit) -> dict[str, Any]:
    """The coverage is counted on other pairs, at twice the density of the mesh."""
    measured = _measured(fit)
    intervals = Intervals.of(fit, measured)
    cases = [case for kind in KINDS for case in fresh_cases(kind, PAIRS, CHECKING_SEED)]
    checks = list(map(partial(held, intervals), cases, _all_solved(fit, cases, FINE)))
    counts = {name: [each[name] for each in checks if name in each] for name in COEFFICIENTS}
    return measured | {
        "coverage": {n: {"pairs": len(c), "held": sum(c)} for n, c in counts.items()}
    }
