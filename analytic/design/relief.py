"""Judging a tip relief, and searching for the best."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.model import Model
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.flank import EdgeRelief
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.case_diagnostics import CORNER_SHARE
from gearstiff.analytic.positions import cycle_positions, wrapped
from gearstiff.analytic.progress import counted
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Extent, Request

GRID, CLOSE_GRID = 12, 8
SEARCHED_CELLS = (2.5, 1.5)  # of the map, to either side of the best amount and length so far
ROUNDED = (0.997, 1)  # a user may round the amount down by this much


@dataclass(frozen=True)
class Problem:
    """A design is (amount, length), both in modules, or None for the pair's own relief."""

    pair: GearPair
    forces: list[float]
    exponent: float
    mismatches_um: list[float]  # the last is the one that the Harris map shows

    def relieved(self, design: Any) -> GearPair:
        if design is None:
            return self.pair
        amount, length = map(float, design)
        relief = EdgeRelief(amount, length, self.exponent) if amount else None
        pinion, gear = (each.ground(tip_relief=relief) for each in self.pair.gears)
        return replace(self.pair, pinion=pinion, gear=gear)

    def request(self, design: Any, force: float, count: int, mismatch: int = -1) -> Request:
        # A corner may touch only briefly, around the ends of the path.
        ends = np.add.outer(
            self.pair.path, np.linspace(-0.02, 0.02, 5 if not self.pair.helix_angle else 0)
        )
        return Request(
            replace(self.relieved(design), lead_mismatch_um=self.mismatches_um[mismatch]),
            force,
            np.sort(np.r_[cycle_positions(count), wrapped(ends.ravel())]),
        )

    def requests(self, design: Any, count: int, extent: Extent) -> list[Request]:
        """One for each load and mismatch. Those of the greatest load come last."""
        runs = product(self.forces, range(len(self.mismatches_um)))
        return [replace(self.request(design, f, count, n), extent=extent) for f, n in runs]

    def judge(
        self, model: Model, design: Any, count: int, extent: Extent = Extent.TRIAL
    ) -> tuple[float, float]:
        return worst(list(map(model, self.requests(design, count, extent))))


def worst(curves: list[Curve]) -> tuple[float, float]:
    """The greatest peak-to-peak error in um, and the greatest share of load on a tip corner."""
    error = max(np.ptp(curve.transmission_error_um) for curve in curves)
    return float(error), float(max(np.max(np.asarray(c.tip_corner_load_share)) for c in curves))


def map_axes(problem: Problem, model: Model) -> tuple[Floats, Floats]:
    """Amounts up to twice the teeth's deflection, and lengths up to half the path or more."""
    pair, request = problem.pair, problem.request((0, 0), problem.forces[-1], 16)
    twist = request.load_MPa * pair.twist_compliance * np.cos(pair.base_helix_angle) ** 2
    error_um = model(replace(request, extent=Extent.CONTACT)).transmission_error_um
    deflection = error_um.max() / (1e3 * pair.module_mm) - twist
    flank = min(gear.shape.tip_roll - gear.shape.form_roll for gear in pair.gears)
    share = np.clip(0.25 + 0.3 * problem.exponent, 0.55, 1)
    longest = min(share * pair.contact_ratio * pair.base_pitch, flank)
    if deflection <= 0:
        raise NotApplicable("the teeth hardly deflect at this load, so there is nothing to relieve")
    steps = np.linspace(0, 1, GRID + 1)[1:]
    return (1 + problem.exponent**0.5) * deflection * steps, longest * steps


def penalised(error: Any, corner: Any, penalty: float) -> Any:
    return error + (corner > CORNER_SHARE) * penalty * (1 + corner)


def search(
    score: Callable[[Any], float],
    start: Floats,
    axes: tuple[Floats, Floats],
    tries: tuple[int, int],
) -> Floats:
    """The best length for each amount, then the best amount, both by Brent's method.

    The error has a sharp, curved valley, in which a search in both at once stalls. `axes` are the
    map's amounts and lengths, and `tries` the trials of each.
    """
    from scipy.optimize import minimize_scalar  # slow to load, so only where a search runs

    tried = [(score(start), *start)]

    def along(function: Callable[[float], float], variable: int) -> float:
        axis, middle = axes[variable], min(tried)[1 + variable]
        reach = SEARCHED_CELLS[variable] * axis[0] * np.array([-1, 1])
        options = {"maxiter": tries[variable], "xatol": 1e-3 * axis[0]}
        bounds = np.clip(middle + reach, 0.1 * axis[0], axis[-1])
        return float(minimize_scalar(function, bounds=bounds, options=options).fun)

    def at_best_length(amount: float) -> float:
        def trial(length: float) -> float:
            tried.append((score((amount, length)), amount, length))
            return tried[-1][0]

        count_amount()
        return along(trial, 1)

    with counted(tries[0], "search") as count_amount:
        along(at_best_length, 0)
    return np.array(min(tried)[1:])


def clear_of_corners(problem: Problem, fe: Model, design: Floats, count: int) -> Floats:
    """The optimum often lies on the edge of corner contact, so back off until FE sees none."""
    for growth in (1.003, 1.01, 1.02, 1.04, 1.07, 1.1, 1.15, 1.2, 1.3, 1.5):
        deeper = design * [growth, 1]
        if problem.judge(fe, deeper * ROUNDED, count, Extent.CONTACT)[1] <= CORNER_SHARE:
            return deeper
    return design
