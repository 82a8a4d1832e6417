"""From a case and its variables to a search, and to the true curves of what that finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from gearstiff.analytic.arrays import Floats, Mask
from gearstiff.analytic.design.duty_model import DutyModel, Point
from gearstiff.analytic.design.goal import Goal
from gearstiff.analytic.design.ranges import Ranges
from gearstiff.analytic.design.results import results_of
from gearstiff.analytic.design.search import Search, Solved, Stage
from gearstiff.analytic.positions import cycle_positions
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Extent
from gearstiff.workflow.inputs.building.varied import Variable, Varied, value_at
from gearstiff.workflow.pair.duty import at_points, flanks_of


def ranges_of(varied: Varied, model: DutyModel, mismatch_um: float = 0.0) -> dict[bool, Ranges]:
    """For each flank that the duty loads."""
    flanks = flanks_of(varied.case)
    return {side: Ranges.of(flanks(side), own, mismatch_um) for side, own in model.frozen.items()}


def new_search(
    varied: Varied, model: DutyModel, bounds: Mapping[Variable, tuple[float, float]], seed: int
) -> Search:
    """It starts from the case's own values."""
    ends = np.array([bounds[variable] for variable in varied.variables])
    given = [value_at(varied.case, each.paths[0]) or 0.0 for each in varied.variables]
    start = np.clip(given, *ends.T)
    return Search(model, ends, _groups(varied, model, ends), np.random.default_rng(seed), start)


def flanks_changed(varied: Varied, sides: Sequence[bool], ends: Floats) -> Mask:
    """Whether each variable changes each of these flanks."""
    high, each_low = ends[:, 1], np.where(np.eye(len(ends), dtype=bool), ends[:, 0], ends[:, 1])
    pairs = [varied.pair(high, side) for side in sides]
    return np.array(
        [
            [varied.pair(row, s) != pair for s, pair in zip(sides, pairs, strict=True)]
            for row in each_low
        ]
    )


def _groups(varied: Varied, model: DutyModel, ends: Floats) -> list[Mask]:
    """Each flank's variables are searched apart, unless one of them changes both flanks."""
    changes = flanks_changed(varied, list(model.frozen), ends)
    if changes.all(1).any():
        return [np.asarray(changes.any(1))]
    return [group for group in changes.T if group.any()]


@dataclass(frozen=True)
class Finder:
    """It checks what a search finds by the curves that will be reported."""

    search: Search
    varied: Varied
    points: Sequence[Point]
    positions: int
    _curves: dict[bytes, list[Curve]] = field(default_factory=dict)

    def curves(self, design: Floats) -> list[Curve]:
        if (key := design.tobytes()) not in self._curves:
            flanks, position = (
                flanks_of(self.varied.changed_case(design)),
                cycle_positions(self.positions),
            )
            self._curves[key] = at_points(flanks, self.points, position, Extent.CONVERGENCE)
        return self._curves[key]

    def find(self, goal: Goal, stages: Sequence[Stage]) -> Solved:
        return self.search.confirmed(goal, stages, lambda each: results_of(self.curves(each)))
