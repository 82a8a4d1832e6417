"""The global search: scipy's differential evolution on a `DutyModel`, with true solves between.

Several populations first evolve apart, since one may settle in a poor valley. Their best members
then go on together. After each stage the best design is solved truly, which corrects the model.
The answer is the best design that was solved truly.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from gearstiff.analytic.arrays import Floats, Mask
from gearstiff.analytic.design.duty_model import DutyModel
from gearstiff.analytic.design.goal import BY_A_FINE_SOLVE, BY_A_TRUE_SOLVE, BY_THE_MODEL, Goal
from gearstiff.analytic.design.results import Results
from gearstiff.analytic.progress import counted

MEMBERS_PER_VARIABLE, FEWEST_MEMBERS = 6, 14
STEPS = 500  # a value is rounded to a decimal that divides its range into at least so many steps
SLIGHT = 0.01  # of its range: a value that is nearer to 0 is not worth grinding
RETRIES = 3
THRIFT = 5e-5  # of the merit: among designs within 0.2 % of each other, the least grinding wins


@dataclass(frozen=True)
class Stage:
    generations: float  # for each variable, and one more
    spread: float = 0.0  # of the ranges: half of the population starts anew so near to the best
    islands: int = 0  # new populations over the whole of the bounds
    blended: bool = False  # it starts anew between the solved designs, and not about the best
    optional: bool = False  # left out once two true solves agree


POLISH = (Stage(1, 0.02), *[Stage(1, 0.01, optional=True)] * 3)
WHOLE_SEARCH = (Stage(3.5, islands=3), Stage(2.5), Stage(2, 0.05), *POLISH)
THOROUGH = (Stage(7, islands=4), Stage(3), Stage(3, 0.1), *POLISH)  # where a design costs little
FIRST_LOOK = (Stage(2, islands=1), Stage(1))
ROBUST = (Stage(2, 0.4), Stage(1.5), *POLISH[:2])
NEARBY = (Stage(2.5, 0.1, blended=True), Stage(1.5, 0.05), *POLISH[:2])


@dataclass(frozen=True)
class Solved:
    design: Floats
    results: Results  # true, by point
    scattered: Results | None  # by the model, in a robust search

    @property
    def as_a_row(self) -> Results:
        return {name: values[None] for name, values in self.results.items()}


@dataclass
class Search:
    model: DutyModel
    bounds: Floats  # (variable, low or high)
    groups: Sequence[Mask]  # of variables that can be searched apart, as those of one flank can
    rng: np.random.Generator
    start: Floats  # a design that is worth trying
    deviations: Floats | None = None  # (sample, deviation), in a robust search
    best_so_far: Floats | None = None  # by the model, for a search that is interrupted
    solved: list[Solved] = field(default_factory=list)
    _populations: dict[int, Floats] = field(default_factory=dict)

    def run(self, goal: Goal, stages: Sequence[Stage] = WHOLE_SEARCH) -> Solved:
        """The best design that has been solved truly, in this run or an earlier one."""
        design = self.best(goal).design if self.solved else self.rounded(self.start)
        if self.solved:
            self.solve(design)
        rounds = [(_generations(s, g) + 1) * max(s.islands, 1) for s in stages for g in self.groups]
        with counted(sum(rounds), "search") as count:
            for stage in stages:
                last_two = [self._true_merit(goal, each) for each in self.solved[-2:]]
                if stage.optional and np.ptp(last_two) < 2 * THRIFT:
                    break
                for index in range(len(self.groups)):
                    design = self._evolved(goal, stage, index, design, count)
                self.solve(design)
        return self.best(goal)

    def confirmed(
        self, goal: Goal, stages: Sequence[Stage], finely: Callable[[Floats], Results]
    ) -> Solved:
        """The same, but it also keeps the limits when it is solved `finely`, if any design does."""
        best, tighter = self.run(goal, stages), goal
        for _ in range(RETRIES):
            if goal.broken(best.results):
                break
            if not goal.broken(fine := finely(best.design), BY_A_FINE_SOLVE):
                break
            # The designs solved so far may be as near to the limit, so they are set aside.
            tighter, earlier, self.solved = (
                tighter.tightened(best.results, fine),
                self.solved,
                [best],
            )
            self.run(tighter, POLISH[:2])
            failed, anew = best, self.solved[2:]
            best = min(anew, key=lambda each: self._true_merit(goal, each))
            self.solved = [s for s in earlier if not np.array_equal(s.design, failed.design)] + anew
        return best

    def so_far(self, goal: Goal) -> Floats:
        """The best design of a search that was cut short."""
        self.solve(self.rounded(self.start) if self.best_so_far is None else self.best_so_far)
        return self.best(goal).design

    def best(self, goal: Goal) -> Solved:
        return min(self.solved, key=lambda each: self._true_merit(goal, each))

    def solve(self, design: Floats) -> None:
        results = self.model.correct(design)
        self.solved.append(Solved(design, results, self._scattered(design[None])))

    def start_from(self, ranked: Floats) -> None:
        """The first of these designs become the population, in place of the islands."""
        self.start = ranked[0]
        for index, group in enumerate(self.groups):
            self._populations[index] = ranked[: _members(group), group]

    def turn_robust(self, deviations: Floats, goal: Goal) -> None:
        """Goes on from the best nominal design."""
        best, self.deviations = self.best(goal), deviations
        self.solved.clear()
        self.solve(best.design)

    def rounded(self, designs: Floats) -> Floats:
        """As a drawing would give them."""
        low, high = self.bounds.T
        per_unit = 10 ** np.ceil(np.log10(STEPS / self._ranges))
        designs = np.where(abs(designs) < SLIGHT * self._ranges, 0, designs)
        return np.clip(np.rint(designs * per_unit) / per_unit, low, high) + 0.0

    @property
    def _ranges(self) -> Floats:
        return np.maximum(np.diff(self.bounds)[:, 0], 1e-9)

    def _true_merit(self, goal: Goal, solved: Solved) -> float:
        return float(goal.merit(solved.as_a_row, solved.scattered, BY_A_TRUE_SOLVE)[0])

    def _scattered(self, designs: Floats) -> Results | None:
        if self.deviations is None:
            return None
        count = len(self.deviations)
        rows = np.hstack([designs.repeat(count, 0), np.tile(self.deviations, (len(designs), 1))])
        return {n: v.reshape(len(designs), count, -1) for n, v in self.model.results(rows).items()}

    def _merit(self, goal: Goal, designs: Floats) -> Floats:
        grinding = abs(designs - np.clip(0, *self.bounds.T)) / self._ranges
        merit = goal.merit(self.model.results(designs), self._scattered(designs), BY_THE_MODEL)
        return merit + THRIFT * grinding.mean(1)

    def _evolved(
        self, goal: Goal, stage: Stage, index: int, design: Floats, count: Callable[[], object]
    ) -> Floats:
        """The design, with the best values that were found for one group of its variables."""
        from scipy.optimize import differential_evolution  # slow to load

        group, least = self.groups[index], np.inf

        def whole(values: Floats) -> Floats:
            designs = np.tile(design, (len(values), 1))
            designs[:, group] = values
            return self.rounded(designs)

        def merits(values: Floats) -> Floats:
            nonlocal least
            count()
            found = self._merit(goal, designs := whole(values.T))
            if found.min() < least:
                least, self.best_so_far = found.min(), designs[found.argmin()]
            return found

        outcomes = [
            differential_evolution(
                merits,
                self.bounds[group],
                strategy="randtobest1bin",
                maxiter=_generations(stage, group),
                tol=0,
                mutation=(0.5, 0.9),
                recombination=0.9,
                rng=self.rng,
                polish=False,
                init=members,
                updating="deferred",
                vectorized=True,
            )
            for members in self._first_members(index, design[group], stage)
        ]
        members = np.concatenate([each.population for each in outcomes])
        order = np.concatenate([each.population_energies for each in outcomes]).argsort()
        self._populations[index] = members[order[: len(members) // len(outcomes)]]
        return whole(self._populations[index][:1])[0]

    def _blends(self, count: int) -> Floats:
        one, other = self.rng.choice([each.design for each in self.solved], (2, count))
        return one + (other - one) * self.rng.random((count, 1))

    def _first_members(self, index: int, best: Floats, stage: Stage) -> Floats:
        """As (island, member, variable). The first island holds the best design so far."""
        low, high = self.bounds[self.groups[index]].T
        size = _members(self.groups[index])
        if stage.islands:  # each a Latin hypercube
            shape = stage.islands, size, len(best)
            strata = self.rng.random(shape).argsort(1)
            members = low + (high - low) * (strata + self.rng.random(shape)) / size
        else:
            members = self._populations[index][None].copy()
        if stage.spread:
            anew = members[0, 0 if stage.blended else size // 2 :]
            anew[:] = self._blends(len(anew))[:, self.groups[index]] if stage.blended else best
            anew += stage.spread * (high - low) * self.rng.uniform(-1, 1, anew.shape)
        members[0, -1] = best
        return np.clip(members, low, high)


def _generations(stage: Stage, group: Mask) -> int:
    return round(stage.generations * (group.sum() + 1))


def _members(group: Mask) -> int:
    return max(MEMBERS_PER_VARIABLE * int(group.sum()), FEWEST_MEMBERS)
