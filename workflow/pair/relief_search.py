"""The two small searches of `relief`: for a lead correction, and for one relief on both gears."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.design.duty_model import DutyModel, Point
from gearstiff.analytic.design.goal import Goal
from gearstiff.analytic.design.results import CORNER, Results, results_of
from gearstiff.analytic.design.search import Stage
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.case_diagnostics import CORNER_SHARE
from gearstiff.analytic.positions import cycle_positions, wrapped
from gearstiff.analytic.results.request import Extent, Request
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.inputs.building.varied import Variable, Varied, with_values
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.pair.design_search import new_search, ranges_of
from gearstiff.workflow.pair.duty import duty_model, method_for
from gearstiff.workflow.pair.evaluate import prepared
from gearstiff.workflow.pair.method_table import PLANE, SLICING, Method

CROWNING, SLOPE, AMOUNT, LENGTH, EXPONENT = map(
    Variable.named,
    (
        "lead_crowning_um",
        "pinion.helix_slope_um",
        *(f"tip_relief.{key}" for key in ("amount_um", "length_mm", "exponent")),
    ),
)
GRID, CLOSE_GRID, MAP_POSITIONS = 12, 8, 40
LEAD_STAGES = (Stage(3, islands=1), Stage(3, 0.05), Stage(2, 0.01))
RELIEF_STAGES = (Stage(5), Stage(4, 0.05), *[Stage(2, 0.02, optional=True)] * 3)
LIGHTEST = 0.3  # of the greatest load: under lighter ones, an uneven load does no harm
ALLOWED_RISE = 0.2  # of the root stress, over the least that any relief leaves
RESERVE = 1.003  # on the amount, so that a user may round it down


def lead_correction(case: Case, points: Sequence[Point]) -> dict[Variable, float]:
    """The crowning and, on shafts, the slope with the least face load factor at the worst point."""
    has_shaft, greatest = build(case)[0].has_shaft, points[-1].force_N
    # The shafts' tilt grows with the load, so there a lighter load matters too.
    lightest = max(points[0].force_N, LIGHTEST * greatest) if has_shaft else greatest
    ends = [replace(p, force_N=force) for force in (lightest, greatest) for p in points]
    varied = Varied(case, [CROWNING, SLOPE] if has_shaft else [CROWNING])
    model = duty_model(varied, list(dict.fromkeys(ends)), ["face_load_factor"])
    mismatch = max(abs(point.mismatch_um or 0) for point in points)
    (ranges,) = ranges_of(varied, model, mismatch).values()
    bounds = {CROWNING: ranges.lead_crowning_um, SLOPE: ranges.helix_slope_um}
    best = new_search(varied, model, bounds, 0).run(Goal("face_load_factor", None, {}), LEAD_STAGES)
    return dict(zip(varied.variables, best.design.tolist(), strict=True))


@dataclass(frozen=True)
class ReliefSearch:
    """A design is the amount and the length. It is judged at the worst of the points."""

    varied: Varied
    model: DutyModel
    amounts_um: Floats
    lengths_mm: Floats

    @classmethod
    def of(cls, case: Case, points: Sequence[Point], exponent: float) -> "ReliefSearch":
        """Amounts go up to twice the teeth's deflection, or more if the relief starts gently."""
        varied = Varied(with_values(case, {EXPONENT: exponent, AMOUNT: 0}), [AMOUNT, LENGTH])
        model = duty_model(varied, points, ["root_stress_MPa"])
        (ranges,) = ranges_of(varied, model).values()
        unrelieved, pair, force = np.array([0.0, 1.0]), ranges.pair, points[-1].force_N
        if method_for(varied, points) is PLANE:
            load = force / (pair.face_width_mm * pair.module_mm)
            twist_um = 1e3 * pair.module_mm * load * pair.twist_compliance
            deflection = model.greatest_error_um(unrelieved) - twist_um
        else:  # whose bodies also bend and tilt, which asks for no relief
            factors = model.results(unrelieved[None])["face_load_factor"][0]
            deflection = ranges.deflection_um * factors[[p.force_N == force for p in points]].max()
        if deflection <= 0:
            raise NotApplicable(
                "the teeth hardly deflect at this load, so there is nothing to relieve"
            )
        steps, longest = np.linspace(0, 1, GRID + 1)[1:], ranges.relief_length_mm(exponent)[1]
        return cls(varied, model, (1 + exponent**0.5) * deflection * steps, longest * steps)

    def best(self) -> tuple[Floats, float]:
        """The best design, and the limit on the root stress that it had to keep."""
        designs = _grid(self.amounts_um, self.lengths_mm)
        chart = self.model.results(designs)
        is_free = chart[CORNER].max(1) <= max(CORNER_SHARE, chart[CORNER].max(1).min())
        limit = float((1 + ALLOWED_RISE) * chart["root_stress_MPa"].max(1)[is_free].min())
        goal = Goal("peak_to_peak_um", None, {CORNER: 0, "root_stress_MPa": limit})
        axes = {AMOUNT: self.amounts_um, LENGTH: self.lengths_mm}
        bounds = {variable: (axis[0] / 10, axis[-1]) for variable, axis in axes.items()}
        search = new_search(self.varied, self.model, bounds, 0)
        search.start_from(designs[goal.merit(chart, None, 0).argsort()])
        design = search.run(goal, RELIEF_STAGES).design
        self.model.correct(design)
        return design * [RESERVE, 1], limit

    def whole_map(self) -> dict[str, Any]:
        return self._map("map", self.amounts_um, self.lengths_mm, SLICING, source="fem")

    def close_map(self, design: Floats) -> dict[str, Any]:
        """A finer map around the design."""
        (amount, length), step = design, self.lengths_mm[0]
        reach = min(1.5 * self.amounts_um[0], 0.9 * amount)
        amounts = amount + reach * np.linspace(-1, 1, CLOSE_GRID)
        longest = min(length + 1.5 * step, self.lengths_mm[-1])
        lengths = np.linspace(max(length - 1.5 * step, length / 2), longest, CLOSE_GRID)
        return self._map("close", amounts, lengths, PLANE)

    def _map(
        self, name: str, amounts: Floats, lengths: Floats, method: Method, **options: str
    ) -> dict[str, Any]:
        """By its keys. Only in the plane is `method` quick enough to stand for the frozen model."""
        designs = _grid(amounts, lengths)
        if method_for(self.varied, self.model.points) is PLANE:
            chart = self._trials(designs, method, options)
        else:
            chart = self.model.results(designs)
        error, corner = (
            chart[key].max(1).reshape(len(amounts), -1) for key in ("peak_to_peak_um", CORNER)
        )
        return {
            f"{name}_amounts_um": amounts,
            f"{name}_lengths_mm": lengths,
            f"{name}_error_um": error,
            f"{name}_corner_contact": corner > CORNER_SHARE,
        }

    def _trials(self, designs: Floats, method: Method, options: dict[str, str]) -> Results:
        """At the two ends of the range of loads, each on a prepared model of its own."""
        ends = dict.fromkeys([self.model.points[0], self.model.points[-1]])
        pairs = [self.varied.pair(each, self.model.points[0].on_coast) for each in designs]
        position, found = with_ends_of_path(pairs[0], MAP_POSITIONS), []
        for point in ends:
            requests = [
                Request(each, point.force_N, position, extent=Extent.TRIAL) for each in pairs
            ]
            found.append(results_of(list(map(prepared(method, requests[0], options), requests))))
        return {name: np.column_stack([each[name] for each in found]) for name in found[0]}


def with_ends_of_path(pair: GearPair, count: int) -> Floats:
    """Even positions, and those at which a spur gear's corner may touch only briefly."""
    ends = np.add.outer(pair.path, np.linspace(-0.02, 0.02, 0 if pair.helix_angle else 5))
    return np.sort(np.r_[cycle_positions(count), wrapped(ends.ravel())])


def _grid(amounts: Floats, lengths: Floats) -> Floats:
    return np.stack(np.meshgrid(amounts, lengths, indexing="ij"), -1).reshape(-1, 2)
