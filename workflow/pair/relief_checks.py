"""The figures that `relief` reports. Each comes from a true solve, at more positions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.design.duty_model import Point
from gearstiff.analytic.design.results import Results, results_of
from gearstiff.analytic.positions import cycle_positions
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Extent, Request
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.inputs.building.varied import with_values
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.pair.duty import at_points, flanks_of
from gearstiff.workflow.pair.evaluate import solver
from gearstiff.workflow.pair.method_table import PLANE, SLICING, Method
from gearstiff.workflow.pair.relief_search import AMOUNT, with_ends_of_path

HARRIS_LOADS = (0.02, 0.25, 0.5, 0.75, 1.0, 1.25)  # of the greatest load


@dataclass(frozen=True)
class Checks:
    """Each can run beside the others, and gives some results by their keys."""

    method: Method
    points: Sequence[Point]  # the last has the greatest load, and the mismatch of the Harris map

    def before(self, given: Case) -> dict[str, Any]:
        found = self._judged("before", self._curves(given, self.points, Extent.STRESS))
        errors = found["before"]["peak_to_peak_um"]
        if given.pinion.tip_relief or given.gear.tip_relief:
            curves = self._curves(with_values(given, {AMOUNT: 0}), self.points, Extent.CONTACT)
            errors = results_of(curves)["peak_to_peak_um"]
        return found | {"unrelieved_error_um": float(errors.max())}

    def after(self, chosen: Case) -> dict[str, Any]:
        curves = self._curves(chosen, self.points, Extent.CONVERGENCE)
        return self._judged("after", curves) | {"diagnostics": curves[-1].diagnostics}

    def harris(self, chosen: Case) -> dict[str, Any]:
        last = self.points[-1]
        loads = [replace(last, force_N=share * last.force_N) for share in HARRIS_LOADS]
        return {"harris": self._curves(chosen, loads, Extent.STRESS)}

    def by_slicing(self, chosen: Case) -> dict[str, Any]:
        options = {"source": "fem", "coupling": "none" if self.method is PLANE else "fitted"}
        pair, errors = build(chosen)[0], []
        tilt_um = 0.0
        if pair.has_shaft:  # of which slices know only the mismatch, which grows with the load
            (few,) = at_points(flanks_of(chosen), self.points[-1:], cycle_positions(4))
            tilt_um = float(np.mean(np.asarray(few.shaft_mismatch_um))) / few.force_N
        for point in self.points:
            own = point.applied(pair)
            own = replace(own, lead_mismatch_um=own.lead_mismatch_um + tilt_um * point.force_N)
            request = Request(own, point.force_N, self._positions(chosen), extent=Extent.CONTACT)
            errors.append(np.ptp(solver(SLICING, options)(request).transmission_error_um))
        return {"predicted_error_um": float(max(errors))}

    def _positions(self, case: Case) -> Floats:
        return with_ends_of_path(build(case)[0], 200 if self.method is PLANE else 48)

    def _curves(self, case: Case, points: Sequence[Point], extent: Extent) -> list[Curve]:
        return at_points(flanks_of(case), points, self._positions(case), extent, self.method)

    def _judged(self, name: str, curves: list[Curve]) -> dict[str, Any]:
        results: Results = results_of(curves)
        del results["first_harmonic_um"]  # which needs even positions
        centres = [0.0 if c.load_centre_mm is None else c.load_centre_mm.mean() for c in curves]
        return {name: results, f"load_centre_{name}_mm": float(max(centres, key=abs))}
