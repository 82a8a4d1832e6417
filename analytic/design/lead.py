"""Choosing the lead correction that spreads the load best: a crowning and, on shafts, a slope."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize, minimize_scalar

from gearstiff.analytic.contact.model import Model
from gearstiff.analytic.design.relief import Problem
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.positions import cycle_positions
from gearstiff.analytic.progress import counted
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Extent, Request

POSITIONS = 8
LARGEST_MISMATCH_UM = 1000
MOST_TRIALS = 60


@dataclass(frozen=True)
class Duty:
    """The loads and mismatches that a lead correction must serve. The greatest of each is last."""

    forces_N: Sequence[float]
    mismatches_um: Sequence[float]
    model: Model  # which must give the load across the face

    def curves(self, pair: GearPair, positions: int = POSITIONS) -> list[Curve]:
        requests = (
            _request(replace(pair, lead_mismatch_um=mismatch), force, positions)
            for force, mismatch in product(self.forces_N, self.mismatches_um)
        )
        return list(map(self.model, requests))

    def face_load_factor(self, pair: GearPair) -> float:
        return max(curve.face_load_factor or np.inf for curve in self.curves(pair))


def _request(pair: GearPair, force_N: float, positions: int) -> Request:
    return Request(pair, force_N, cycle_positions(positions), extent=Extent.CONTACT)


def mismatch_ends(range_um: Sequence[float]) -> list[float]:
    if (
        len(range_um) != 2
        or not -LARGEST_MISMATCH_UM <= range_um[0] <= range_um[1] <= LARGEST_MISMATCH_UM
    ):
        raise InputError(
            f"mismatch_range_um = {list(range_um)} must be LOW,HIGH in micrometres, within "
            f"{LARGEST_MISMATCH_UM} of 0: -10,10",
            "mismatch_range_um",
        )
    return sorted(set(map(float, range_um)), key=lambda value: (abs(value), value))


def corrected(pair: GearPair, crowning_um: float, slope_um: float = 0.0) -> GearPair:
    """Both gears get the crowning and, on shafts, the pinion the slope. All else is kept."""
    per_um = 1e-3 / pair.module_mm
    pinion, gear = (each.ground(crowning=float(crowning_um) * per_um) for each in pair.gears)
    if pair.has_shaft:
        pinion = pinion.ground(helix_slope=float(slope_um) * per_um)
    return replace(pair, pinion=pinion, gear=gear)


def choose_lead(pair: GearPair, duty: Duty) -> tuple[float, float]:
    """The crowning and the slope, in um, with the least face load factor at the worst of `duty`."""
    plain = duty.model(_request(corrected(pair, 0), duty.forces_N[-1], 1))
    deflection_um = 1e6 * plain.force_N / plain.stiffness_N_per_m[0]
    with counted(MOST_TRIALS, "lead correction") as count_trial:

        def face_load(crowning_um: float, slope_um: float = 0.0) -> float:
            count_trial()
            return duty.face_load_factor(corrected(pair, crowning_um, slope_um))

        if pair.has_shaft:
            slope = _centring_slope(pair, duty, deflection_um)
            return _with_slope(face_load, slope, deflection_um + np.ptp(duty.mismatches_um))
        # Half the mismatch is about right for both gears together; a tilting body may want more.
        most = (abs(duty.mismatches_um[-1]) + deflection_um) / 2
        best = minimize_scalar(face_load, bounds=(0, most), options={"xatol": 0.003 * most})
        return float(min((face_load(0), 0.0), (best.fun, best.x))[1]), 0.0


def _with_slope(
    face_load: Callable[[float, float], float], slope: float, scale_um: float
) -> tuple[float, float]:
    """It starts from the slope that centres the load, since far from that all slopes are bad."""
    step = 0.05 * (scale_um + abs(slope))
    corners = np.array([[0, 0], [1, 0], [0, 1]]) * step + [0, slope]
    options = {
        "initial_simplex": corners,
        "xatol": 0.05 * step,
        "fatol": 1e-3,
        "maxfev": MOST_TRIALS,
    }
    crowning, slope = minimize(
        lambda x: face_load(abs(x[0]), x[1]), corners[0], method="Nelder-Mead", options=options
    ).x
    return float(abs(crowning)), float(slope)


def _centring_slope(pair: GearPair, duty: Duty, deflection_um: float) -> float:
    def off_centre(slope_um: float) -> float:
        curves = duty.curves(corrected(pair, 0, slope_um), POSITIONS // 2)
        centres = [np.mean(np.asarray(curve.load_centre_mm)) for curve in curves]
        return float(max(centres) + min(centres))

    # A slope that deepens towards +z moves the load towards -z.
    reach = np.copysign(deflection_um, sense := off_centre(0))
    while off_centre(reach) * sense > 0:
        if abs(reach) >= LARGEST_MISMATCH_UM:
            return float(np.copysign(LARGEST_MISMATCH_UM, reach))
        reach *= 2
    return float(brentq(off_centre, 0, reach, xtol=0.02 * deflection_um))


@dataclass(frozen=True)
class Lead:
    duty: Duty
    crowning_um: float
    slope_um: float

    @classmethod
    def chosen(
        cls, problem: Problem, mismatch_range_um: Sequence[float] | None, model: Model
    ) -> "Lead":
        on_shafts, mismatches = problem.pair.has_shaft, problem.mismatches_um
        if mismatch_range_um is not None:
            mismatches = mismatch_ends(mismatch_range_um)
        # The shafts' tilt grows with the load, so there the lightest load matters too.
        duty = Duty(problem.forces[::2] if on_shafts else problem.forces[-1:], mismatches, model)
        return cls(duty, *choose_lead(problem.pair, duty))

    def applied(self, problem: Problem) -> Problem:
        pair = corrected(problem.pair, self.crowning_um, self.slope_um)
        return replace(problem, pair=pair, mismatches_um=list(self.duty.mismatches_um))

    def results(
        self, given: GearPair, chosen: GearPair, fe: Model, positions: int
    ) -> dict[str, Any]:
        duty = replace(self.duty, model=fe)
        before, after = (duty.curves(each, positions) for each in (given, chosen))
        found = {
            "lead_crowning_um": self.crowning_um,
            "uncrowned_face_load_factor": max(c.face_load_factor or np.inf for c in before),
            "face_load_factor": max(c.face_load_factor or np.inf for c in after),
        }
        if not given.has_shaft:
            return found
        return found | {
            "helix_slope_um": self.slope_um,
            "load_centre_before_mm": _farthest_centre(before),
            "load_centre_after_mm": _farthest_centre(after),
        }


def _farthest_centre(curves: list[Curve]) -> float:
    return max((float(np.mean(np.asarray(curve.load_centre_mm))) for curve in curves), key=abs)
