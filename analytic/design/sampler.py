"""The results of many sampled pairs, by a `DutyModel` that is exact for the nominal pair."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask
from gearstiff.analytic.contact.losses import LOCAL, worst
from gearstiff.analytic.design import scatter
from gearstiff.analytic.design.duty_model import DutyModel, Point
from gearstiff.analytic.design.goal import Goal, excess
from gearstiff.analytic.design.results import CORNER, GREATEST, ROOT_STRESSES, Results
from gearstiff.analytic.progress import tracked

SENSITIVITY_SAMPLES = 256
CONFIRMED_POINTS = 4
CONFIRMED = 0.1  # the error of a sample up to which true solves confirm a band
CORRECTED_AT = ((0, 2), (0, 1, 2, 3))  # standard deviations: first, and if that is not enough


@dataclass(frozen=True)
class Bands:
    results: Results  # as (percentile, point)
    objective: Floats  # by percentile
    beyond_any_limit: float  # the share of the samples
    beyond: dict[str, float]
    first_batch: tuple[Floats, Results]


@dataclass(frozen=True)
class Sampler:
    model: DutyModel
    goal: Goal
    in_duty: int  # the first points; the limits do not hold at the others
    limits: Floats  # of the deviations
    seed: int
    offsets: Results  # from the model's positions to those that are reported

    @classmethod
    def about(
        cls, nominal: Results, model: DutyModel, goal: Goal, in_duty: int, limits: Floats, seed: int
    ) -> "Sampler":
        """`nominal` holds the true results without any deviation."""
        coarse = model.correct(0 * limits)
        offsets: Results = {
            name: (nominal[name] - coarse[name]) * (name != CORNER) for name in nominal
        }
        return cls(model, goal, in_duty, limits, seed, offsets)

    def results(self, deviations: Floats, first: int | None = None) -> Results:
        found = self.model.results(deviations, first)
        found = {name: np.maximum(found[name] + self.offsets[name][:first], 0) for name in found}
        return found | {"face_load_factor": np.maximum(found["face_load_factor"], 1)}

    def bands(self, count: int) -> Bands:
        limits, histograms = self.goal.limits, None
        beyond, batches = np.zeros(len(limits) + 1), scatter.batches(self.limits, count, self.seed)
        for _, batch in zip(
            tracked(range(0, count, scatter.BATCH), "samples"), batches, strict=True
        ):
            found = self.results(batch)
            columns = np.column_stack([*found.values(), self.goal.value(found)])
            if histograms:
                histograms.add(columns)
            else:
                histograms, first = scatter.Histograms(columns), (batch, found)
            over = [excess(n, found[n][:, : self.in_duty], m).max(1) > 0 for n, m in limits.items()]
            beyond += [np.sum(each) for each in (np.any(over, 0), *over)]
        assert histograms
        percentiles, shares = histograms.percentiles(), (beyond / count).tolist()
        by_name = dict(zip(found, np.hsplit(percentiles[:, :-1], len(found)), strict=True))
        by_limit = dict(zip(limits, shares[1:], strict=True))
        return Bands(by_name, percentiles[:, -1], shares[0], by_limit, first)

    def sensitivities(self) -> dict[str, Floats]:
        """Each deviation's total effect on each result's worst value over the duty.

        For the objective, the transmission error and the loss, it is that on the weighted mean.
        """
        assert self.goal.weights is not None
        names, weights = list(self.offsets), self.goal.weights[: self.in_duty]
        at_worst = {*GREATEST, *ROOT_STRESSES, *LOCAL} - {self.goal.objective}

        def summed_up(deviations: Floats) -> Floats:
            found = self.results(deviations, self.in_duty)
            each = [worst(n, found[n], 1) if n in at_worst else found[n] @ weights for n in names]
            return np.column_stack(each)

        effects = scatter.total_effects(summed_up, self.limits, SENSITIVITY_SAMPLES, self.seed)
        return dict(zip(names, effects.T, strict=True))

    def confirmed_bands(
        self, count: int, solve: Callable[[Floats, Sequence[Point]], Results], on_every_tooth: Mask
    ) -> tuple[Bands, int, dict[str, float]]:
        """The bands, how many samples were solved truly, and each result's greatest error in them.

        While an error is over `CONFIRMED`, the model is corrected along each deviation that is
        `on_every_tooth`, and samples again. The samples that check it take no part in that.
        """
        bands = self.bands(count)
        rows, columns = self._telling(bands)
        points = [self.model.points[n] for n in columns]
        true = {
            row: solve(bands.first_batch[0][row], points)
            for row in tracked(rows, "full FE solutions")
        }
        axes = np.diag(self.limits / scatter.SIGMAS)[on_every_tooth & (self.limits > 0)]
        for knots in CORRECTED_AT if len(axes) else ():
            if max(_errors(bands, true, columns).values()) <= CONFIRMED:
                break
            self.model.correct(0 * self.limits)
            for axis in tracked([*axes, *-axes], "further FE solutions"):
                for near, far in pairwise(knots):
                    self.model.correct_beyond(near * axis, far * axis)
            bands = self.bands(count)
        return bands, len(rows), _errors(bands, true, columns)

    def _telling(self, bands: Bands) -> tuple[list[int], Integers]:
        """The samples at the edges and in the middle of the bands, and some points of the duty."""
        found = bands.first_batch[1]
        ranked = [(self.goal.value(found), share) for share in (0.05, 0.5, 0.95)]
        ranked += [(found[name].max(1), 0.95) for name in ("peak_pressure_MPa", CORNER)]
        rows = {int(values.argsort()[round(share * (len(values) - 1))]) for values, share in ranked}
        by_force = np.argsort([-each.force_N for each in self.model.points[: self.in_duty]])
        spread = np.linspace(0, self.in_duty - 1, min(CONFIRMED_POINTS, self.in_duty))
        return sorted(rows), by_force[spread.round().astype(int)]


def _errors(bands: Bands, true: Mapping[int, Results], columns: Integers) -> dict[str, float]:
    """As a share of the result's 95th percentile. That of the corner's share is one of the load."""
    errors = {}
    for name, found in bands.first_batch[1].items():
        scale = 1.0 if name == CORNER else np.maximum(bands.results[name][-1, columns], 1e-9)
        missed = np.array([each[name] - found[row, columns] for row, each in true.items()])
        errors[name] = float(np.max(abs(missed) / scale))
    return errors
