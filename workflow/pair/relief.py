"""Choosing the tip relief that flattens the transmission error."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.errors import InputError, NotApplicable
from gearstiff.analytic.geometry.gear import TipRelief
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.case_warnings import CORNER_SHARE
from gearstiff.analytic.positions import cycle_positions, wrapped
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.result import Curve, Request
from gearstiff.workflow.inputs.build import CaseSource, check_load, load_case, loaded
from gearstiff.workflow.inputs.doubts import case_doubts
from gearstiff.workflow.pair.cost import check_cost
from gearstiff.workflow.pair.crowning import choose_crowning
from gearstiff.workflow.pair.evaluate import evaluate, reference_method
from gearstiff.workflow.pair.method_table import METHODS

GRID, CLOSE_GRID = 12, 8
HARRIS_LOADS = (0.02, 0.25, 0.5, 0.75, 1.0, 1.25)  # of the greatest load
STRESSES = ("pinion_root_stress_MPa", "gear_root_stress_MPa", "peak_pressure_MPa")
Model = Callable[[Request], Curve]


@dataclass(frozen=True, eq=False)
class Relief:
    """The same relief on both gears. Errors are peak to peak, at the worst of `forces_N`."""

    amount_um: float
    length_mm: float
    exponent: float
    forces_N: list[float]
    fe_method: str
    unrelieved_error_um: float  # by FE
    predicted_error_um: float  # by slicing
    fe_error_um: float
    tip_corner_contact: bool  # by FE
    warnings: list[str]
    harris: list[Curve]  # by FE, from a light load to an overload
    map_amounts_um: Floats
    map_lengths_mm: Floats
    map_error_um: Floats  # a row per amount
    map_corner_contact: Any
    map_method: str
    lead_crowning_um: float | None  # on both gears, if a range of mismatch was given
    face_load_factor: float | None  # with that crowning, at the worst mismatch
    uncrowned_face_load_factor: float | None
    stresses_before: dict[str, float]  # by FE, the greatest at the greatest load
    stresses_after: dict[str, float]
    close_amounts_um: Floats  # a finer map around the choice, by FE
    close_lengths_mm: Floats
    close_error_um: Floats
    close_corner_contact: Any

    def to_dict(self) -> dict[str, Any]:
        """As `--json` prints it."""
        harris = [
            {key: c.to_dict()[key] for key in ("force_N", "position", "transmission_error_um")}
            for c in self.harris
        ]
        return {
            k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in vars(self).items()
        } | {"harris": harris}


@dataclass(frozen=True)
class _Problem:
    """A design is (amount, length), both in modules."""

    pair: GearPair
    forces: list[float]
    exponent: float
    mismatches_um: list[float]  # the last is the one that the Harris map shows

    def request(self, design: Any, force: float, count: int, mismatch: int = -1) -> Request:
        relief = TipRelief(float(design[0]), float(design[1]), self.exponent) if design[0] else None
        pinion, gear = (replace(g, tip_relief=relief) for g in self.pair.gears)
        # A corner may touch only briefly, around the ends of the path.
        ends = np.add.outer(
            self.pair.path, np.linspace(-0.02, 0.02, 5 if not self.pair.helix_angle else 0)
        )
        return Request(
            replace(
                self.pair, pinion=pinion, gear=gear, lead_mismatch_um=self.mismatches_um[mismatch]
            ),
            force,
            np.sort(np.r_[cycle_positions(count), wrapped(ends.ravel())]),
        )

    def judge(self, model: Model, design: Any, count: int) -> tuple[float, float]:
        """The worst peak-to-peak error in um, and the greatest share of load on a tip corner."""
        runs = product(self.forces, range(len(self.mismatches_um)))
        curves = [model(self.request(design, force, count, index)) for force, index in runs]
        error = max(np.ptp(curve.transmission_error_um) for curve in curves)
        return float(error), float(max(np.max(np.asarray(c.tip_corner_load_share)) for c in curves))


def relief(
    case: CaseSource,
    load_range: Sequence[float] = (1, 1),
    exponent: float = 1,
    mismatch_range_um: Sequence[float] | None = None,
) -> Relief:
    """The tip relief with the least peak-to-peak transmission error and no tip-corner contact.

    `load_range` is the least and greatest load, as fractions of the case's. `exponent` is 1 for
    linear relief and 2 for parabolic. Any relief that the case already has is replaced.
    With the least and greatest lead mismatch, `mismatch_range_um`, the crowning is chosen first.
    """
    checked = load_case(case)
    problem = _problem(checked, load_range, exponent)
    crowning, given = None, problem.pair
    if mismatch_range_um is not None:
        crowning = choose_crowning(problem.pair, problem.forces[-1], mismatch_range_um)
        problem = replace(problem, pair=crowning.pair, mismatches_um=crowning.mismatches_um)
    pair = problem.pair
    fe_method = METHODS["fem-3d"] if crowning else reference_method(pair)
    plane = fe_method.name == "fem"

    def fe(request: Request) -> Curve:
        return evaluate(fe_method, request)

    def sliced(request: Request) -> Curve:
        return evaluate(
            METHODS["slicing"],
            request,
            {"source": "fem", "coupling": "none" if plane else "fitted"},
        )

    coarse, fine = (40, 200) if plane else (12, 48)
    check_cost(
        fe_method.name,
        pair,
        2 * GRID**2 * coarse * len(problem.forces[::2]) * len(problem.mismatches_um),
        {},
    )
    # The worst load of a range is nearly always one of its ends; the check tries the middle too.
    ends, mapper = replace(problem, forces=problem.forces[::2]), sliced if plane else fe
    amounts, lengths = _axes(problem, mapper)
    errors, corners = np.array(
        [[ends.judge(mapper, (a, n), coarse) for n in lengths] for a in tracked(amounts, "map")]
    ).transpose(2, 0, 1)

    def score(design: Any) -> float:
        return _score(*ends.judge(fe, design, coarse), errors.max())

    design = _search(score, amounts, lengths, _score(errors, corners, errors.max()))
    design = _clear_of_corners(problem, fe, design, fine)
    error, corner = problem.judge(fe, design, fine)
    harris = [
        fe(problem.request(design, share * problem.forces[-1], fine))
        for share in tracked(HARRIS_LOADS, "Harris map")
    ]
    unrelieved, microns = problem.judge(fe, (0, 0), fine)[0], 1e3 * pair.module_mm
    before = _stresses(replace(problem, pair=given), fe, (0, 0), fine)
    warnings = case_doubts(checked) + harris[HARRIS_LOADS.index(1)].warnings
    if design[1] > 0.99 * lengths[-1]:
        warnings.append("the length is the longest that was searched; a longer one may do better")
    if corner > CORNER_SHARE:
        warnings.append("no relief was found that keeps the load off the tip corners")
    if error > unrelieved:
        warnings.append("keeping the load off the tip corners raises the transmission error")
    near = np.linspace(-1, 1, CLOSE_GRID)
    near_amounts = design[0] + min(1.5 * amounts[0], 0.9 * design[0]) * near
    near_lengths = np.linspace(
        max(design[1] - 1.5 * lengths[0], design[1] / 2),
        min(design[1] + 1.5 * lengths[0], lengths[-1]),
        CLOSE_GRID,
    )
    near_errors, near_corners = np.transpose(
        [
            [ends.judge(fe, (a, n), coarse) for n in near_lengths]
            for a in tracked(near_amounts, "close map")
        ],
        (2, 0, 1),
    )
    crowning_um, crowned_factor, uncrowned_factor = crowning.results if crowning else [None] * 3
    return Relief(
        float(design[0] * microns),
        float(design[1] * pair.module_mm),
        float(exponent),
        problem.forces,
        fe_method.name,
        unrelieved,
        problem.judge(sliced, design, fine)[0],
        error,
        corner > CORNER_SHARE,
        warnings,
        harris,
        amounts * microns,
        lengths * pair.module_mm,
        errors,
        corners > CORNER_SHARE,
        "slicing" if plane else fe_method.name,
        crowning_um,
        crowned_factor,
        uncrowned_factor,
        before,
        _stresses(problem, fe, design, fine),
        near_amounts * microns,
        near_lengths * pair.module_mm,
        near_errors,
        near_corners > CORNER_SHARE,
    )


def _stresses(problem: _Problem, fe: Model, design: Any, count: int) -> dict[str, float]:
    mismatches = range(len(problem.mismatches_um))
    curves = [fe(problem.request(design, problem.forces[-1], count, index)) for index in mismatches]
    return {key: float(max(getattr(curve, key).max() for curve in curves)) for key in STRESSES}


def _problem(case: CaseSource, load_range: Sequence[float], exponent: float) -> _Problem:
    pair, force = loaded(load_case(case))
    if pair.has_faults:
        raise InputError(
            "a relief is chosen for sound gears; remove faults, pitch errors and runout"
        )
    if len(load_range) != 2 or not 0 < load_range[0] <= load_range[1] <= 10:
        raise InputError(
            f"load_range = {list(load_range)} must be LOW,HIGH, as fractions of the case's load: "
            "0.5,1"
        )
    if not 0.5 <= exponent <= 10:
        raise InputError(f"exponent = {exponent:g} must be from 0.5 to 10")
    forces = sorted(
        {float(force * share) for share in np.linspace(load_range[0], load_range[1], 3)}
    )
    for each in forces:
        check_load(pair, each)
    return _Problem(pair, forces, exponent, [pair.lead_mismatch_um])


def _axes(problem: _Problem, model: Model) -> tuple[Floats, Floats]:
    """Amounts up to twice the teeth's deflection, and lengths up to half the path or more."""
    pair, request = problem.pair, problem.request((0, 0), problem.forces[-1], 16)
    twist = request.load_MPa * pair.ring_compliance * np.cos(pair.base_helix_angle) ** 2
    deflection = model(request).transmission_error_um.max() / (1e3 * pair.module_mm) - twist
    flank = min(gear.shape.tip_roll - gear.shape.form_roll for gear in pair.gears)
    share = np.clip(0.25 + 0.3 * problem.exponent, 0.55, 1)
    longest = min(share * pair.contact_ratio * pair.base_pitch, flank)
    if deflection <= 0:
        raise NotApplicable("the teeth hardly deflect at this load, so there is nothing to relieve")
    steps = np.linspace(0, 1, GRID + 1)[1:]
    return (1 + problem.exponent**0.5) * deflection * steps, longest * steps


def _score(error: Any, corner: Any, penalty: float) -> Any:
    return error + (corner > CORNER_SHARE) * penalty * (1 + corner)


def _search(
    score: Callable[[Any], float], amounts: Floats, lengths: Floats, chart: Floats
) -> Floats:
    """The best length for each amount, then the best amount, both near the chart's best point.

    The error has a sharp, curved valley, in which a search in both at once stalls.
    """
    row, column = np.unravel_index(chart.argmin(), chart.shape)
    tried = [(score((amounts[row], lengths[column])), amounts[row], lengths[column])]

    def near(
        function: Callable[[float], float], middle: float, axis: Floats, cells: float, tries: int
    ) -> float:
        bounds = np.clip(middle + cells * axis[0] * np.array([-1, 1]), 0.1 * axis[0], axis[-1])
        return minimize_scalar(
            function, bounds=bounds, options={"maxiter": tries, "xatol": 1e-3 * axis[0]}
        ).fun

    def at_best_length(amount: float) -> float:
        def trial(length: float) -> float:
            tried.append((score((amount, length)), amount, length))
            return tried[-1][0]

        return near(trial, min(tried)[2], lengths, 1.5, 10)

    near(at_best_length, amounts[row], amounts, 2.5, 8)
    return np.array(min(tried)[1:])


def _clear_of_corners(problem: _Problem, fe: Model, design: Floats, count: int) -> Floats:
    """The optimum often lies on the edge of corner contact, so back off until FE sees none."""
    for growth in (1.003, 1.01, 1.02, 1.04, 1.07, 1.1, 1.15, 1.2, 1.3, 1.5):
        deeper = design * [growth, 1]
        if problem.judge(fe, deeper * [0.997, 1], count)[1] <= CORNER_SHARE:  # room for rounding
            return deeper
    return design
