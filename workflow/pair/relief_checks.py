"""The figures that `relief` reports. Each comes from a true solve, at more positions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.design.relief import Problem, worst
from gearstiff.analytic.positions import cycle_positions
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Extent, Request
from gearstiff.workflow.pair.evaluate import completed, prepared, solver
from gearstiff.workflow.pair.method_table import PLANE, SLICING, Method

HARRIS_LOADS = (0.02, 0.25, 0.5, 0.75, 1.0, 1.25)  # of the greatest load
STRESSES = ("pinion_root_stress_MPa", "gear_root_stress_MPa", "peak_pressure_MPa")


@dataclass(frozen=True)
class Checks:
    method: Method
    problem: Problem
    as_given: Problem  # without any lead correction that was chosen
    design: Floats
    positions: int

    def jobs(self) -> list[Callable[[], dict[str, Any]]]:
        """They can run side by side, the longest first. Each gives some results by their keys."""
        return [self._after, self._before, self._by_slicing]

    def _after(self) -> dict[str, Any]:
        *others, last = self.problem.requests(self.design, self.positions, Extent.STRESS)
        model, harris = prepared(self.method, last), dict[float, Curve]()
        for share in sorted(HARRIS_LOADS, key=lambda share: (share != 1, -share)):
            request = replace(last, force_N=share * last.force_N, extent=Extent.CONVERGENCE)
            harris[share] = completed(self.method, request, model(request), {})
        curves = [*map(solver(self.method, {}), others), harris[1]]
        error, corner = worst(curves)
        return {
            "fe_error_um": error,
            "corner_share": corner,
            "stresses_after": _greatest_stresses(curves),
            "harris": [harris[share] for share in HARRIS_LOADS],
        }

    def _before(self) -> dict[str, Any]:
        fe, given = solver(self.method, {}), self.as_given
        curves = list(map(fe, given.requests(None, self.positions, Extent.STRESS)))
        error, corner = worst(curves)
        unrelieved = error
        if any(gear.flank.tip_relief for gear in given.pair.gears):
            unrelieved, _ = given.judge(fe, (0, 0), self.positions, Extent.CONTACT)
        return {
            "error_before_um": error,
            "corner_share_before": corner,
            "stresses_before": _greatest_stresses(curves),
            "unrelieved_error_um": unrelieved,
        }

    def _by_slicing(self) -> dict[str, Any]:
        error, _ = self.problem.judge(self._sliced, self.design, self.positions, Extent.CONTACT)
        return {"predicted_error_um": error}

    def _sliced(self, request: Request) -> Curve:
        pair = request.pair
        if pair.has_shaft:  # of which slices know only the mismatch
            few = replace(request, position=cycle_positions(4), extent=Extent.STRESS)
            tilt = float(np.mean(np.asarray(solver(self.method, {})(few).shaft_mismatch_um)))
            pair = replace(pair, lead_mismatch_um=pair.lead_mismatch_um + tilt)
        options = {"source": "fem", "coupling": "none" if self.method is PLANE else "fitted"}
        return solver(SLICING, options)(replace(request, pair=pair))


def _greatest_stresses(curves: list[Curve]) -> dict[str, float]:
    """At the greatest load, which is that of the last curve."""
    heaviest = [curve for curve in curves if curve.force_N == curves[-1].force_N]
    return {key: float(max(getattr(curve, key).max() for curve in heaviest)) for key in STRESSES}
