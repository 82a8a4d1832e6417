"""Fit the extended formula in stages, so that a later kind of pair moves no earlier numbers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import partial
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats, Mask
from gearstiff.analytic.methods.extended.form import MEAN, PARABOLA, TERMS, TERMS_BY_KIND, kind_of
from gearstiff.analytic.methods.extended.ranges import range_diagnostics, ranged_inputs
from gearstiff.analytic.methods.polynomial import monomial
from gearstiff.fitting.bootstrap import from_lower_triangle, lower_triangle, resampled_covariance
from gearstiff.fitting.extended_rows import NUMBERS, Rows, values_of
from gearstiff.fitting.general import Solved

ROUGHLY = {(PARABOLA, "nn"): -0.03, (PARABOLA, ""): 0.08, (MEAN, "O"): 1.0}
START = np.array([ROUGHLY.get(number, 0.0) for number in NUMBERS])
POSITIONS = 20  # of a cycle, at most, that the fit looks at
ANCHOR_WEIGHT = 3  # so that the anchors count for about as many pairs as the shipped fit had
WORST_RMS_PCT = 3.5  # a pair that the fit misses by more does not widen the range
# Of their standard errors. Another machine's meshes move the numbers by less, and change no digit.
SAME_FIT = 0.05
# An error of 25 % in a helical pair's first harmonic counts as much as 1 % in its stiffness.
HARMONIC_WEIGHT = 0.04
SLIGHT_HARMONIC = 3e-3  # of the mean deflection; the error of a lesser one counts against this
Residuals = Callable[[Rows, Floats], Floats]


def _of_spur_pairs(rows: Rows, values: Floats, single_pair: float) -> Floats:
    return rows.weights(single_pair) * rows.errors(values)


def _of_helical_pairs(rows: Rows, values: Floats) -> Floats:
    predicted = rows.predicted(values)
    ours, theirs = map(rows.first_harmonic, (predicted, rows.deflection))
    size = abs(theirs) + SLIGHT_HARMONIC * rows.cycle_mean(rows.deflection)
    harmonic = HARMONIC_WEIGHT * (ours - theirs) / size
    return np.r_[rows.weights(0) * (rows.deflection / predicted - 1), harmonic.real, harmonic.imag]


@dataclass(frozen=True)
class Stage:
    kinds: tuple[str, ...]
    residuals: Residuals

    def pairs(self, among: Sequence[Solved]) -> list[Solved]:
        return [solved for solved in among if kind_of(solved.cycle.pair) in self.kinds]

    @property
    def numbers(self) -> Mask:
        return np.array([any(p in TERMS_BY_KIND[kind] for kind in self.kinds) for p, _ in NUMBERS])

    def determined_by(self, pairs: Sequence[Solved]) -> bool:
        of_stage = self.pairs(pairs)
        return bool(of_stage and _with_data(Rows.of(of_stage, 1))[self.numbers].all())


STAGES = (
    Stage(("standard",), partial(_of_spur_pairs, single_pair=1)),
    # A ring's tip is seldom that of the standard rack, so it tells of the racks' factors too.
    Stage(("racks", "rings"), partial(_of_spur_pairs, single_pair=0.3)),
    Stage(("helical",), _of_helical_pairs),
)
SPUR_STAGES = STAGES[:2]  # whose covariance a fit keeps, for the table's uncertainties
OF_THE_MEAN = np.array([part == MEAN for part, _ in NUMBERS])


@dataclass(frozen=True)
class Estimate:
    values: Floats
    errors: Floats  # standard errors; NaN for the numbers that keep their start
    covariance: Floats  # from the choice of gears

    @classmethod
    def kept(cls, values: Floats) -> "Estimate":
        return cls(values, np.full(len(values), np.nan), np.zeros((len(values), len(values))))


def _with_data(rows: Rows) -> Mask:
    """The numbers whose terms some pair of the study sets off from the reference gear."""

    def varies(term: str) -> bool:
        return bool(np.max(np.abs(monomial(term, rows.variables))) > 1e-6)

    unlike = rows.unequal.any() or varies("e")  # a shift alone tells too little of Cu
    return np.array([varies(term) and (part != "Cu" or unlike) for part, term in NUMBERS])


def _least_squares(
    residuals: Residuals, rows: Rows, anchors: Rows | None, start: Floats, free: Mask
) -> Estimate:
    from scipy.optimize import least_squares  # slow to load, and not every study needs it

    def filled(fitted: Floats, into: Floats) -> Floats:
        values = into.copy()
        values[free] = fitted
        return values

    def of_all(fitted: Floats) -> Floats:
        values = filled(fitted, start)
        held = np.sqrt(ANCHOR_WEIGHT) * residuals(anchors, values) if anchors else []
        return np.r_[residuals(rows, values), held]

    kept = Estimate.kept(start)
    if not free.any():
        return kept
    found = least_squares(of_all, start[free], x_scale="jac", ftol=1e-7)
    values = filled(found.x, start)
    # The positions of one pair err together, so only the pairs count as independent.
    independent = rows.pair.max() + 1 - free.sum() * (not anchors)
    variance = (residuals(rows, values) ** 2).sum() / independent
    errors = np.sqrt(variance * np.diag(np.linalg.pinv(found.jac.T @ found.jac)))
    if any(residuals is stage.residuals for stage in SPUR_STAGES):
        kept.covariance[np.ix_(free, free)] = resampled_covariance(found.jac, found.fun, rows.gear)
    return Estimate(values, filled(errors, kept.errors), kept.covariance)


def _fitted(stage: Stage, pairs: Sequence[Solved], anchors: Rows | None, start: Floats) -> Estimate:
    """The one line for the mean comes last, so that it cannot bend the rest."""
    rows = Rows.of(pairs, POSITIONS)
    free = stage.numbers & _with_data(rows)
    found = _least_squares(stage.residuals, rows, anchors, start, free & ~OF_THE_MEAN)
    if (in_the_line := free & OF_THE_MEAN).any():
        if anchors:
            anchors = replace(anchors, deflection=anchors.one_line(start)[anchors.pair])
        line = _least_squares(Rows.one_line_errors, rows, anchors, found.values, in_the_line)
        found = replace(line, errors=np.fmax(found.errors, line.errors))
    return replace(found, values=np.array([float(f"{value:.4g}") for value in found.values]))


def _without_strays(
    stage: Stage,
    pairs: list[Solved],
    anchors: Sequence[Solved],
    known: Floats,
    ranges: Mapping[str, Any],
) -> tuple[Estimate, list[Solved]]:
    """The fit, and the pairs in it. With `anchors` it is held to the `known` numbers."""
    start, held = np.where(stage.numbers, START, known), None
    if anchors:
        start, held = known, Rows.of(anchors, POSITIONS)
        held = replace(held, deflection=held.predicted(known))
    found = _fitted(stage, pairs, held, start)
    rows = Rows.of(pairs, POSITIONS)
    missed = 100 * np.sqrt(rows.cycle_mean(rows.errors(found.values) ** 2)) > WORST_RMS_PCT
    kept = [
        solved
        for solved, is_missed in zip(pairs, missed, strict=True)
        if not (is_missed and any(range_diagnostics(solved.cycle, ranges)))
    ]
    if not kept:
        found = Estimate.kept(known)
    elif len(kept) < len(pairs):
        found = _fitted(stage, kept, held, start)
    if not anchors and (abs(found.values - known) < SAME_FIT * found.errors)[stage.numbers].all():
        found = replace(found, values=known)
    return found, kept


def fit_extended(
    pairs: Sequence[Solved],
    ranges: Mapping[str, Any],
    shipped: Mapping[str, Any],
    anchors: Sequence[Solved] = (),
) -> dict[str, Any]:
    """A stage without pairs keeps the `shipped` numbers, and one with `anchors` is held to them.

    Any other is fitted from nothing. `ranges` are those that hold already; the pairs widen them.
    """
    values, errors, kept = values_of(shipped), np.full(len(NUMBERS), np.nan), list[Solved]()
    covariance = covariance_of(shipped)
    for stage in STAGES:
        if of_stage := stage.pairs(pairs):
            found, of_stage = _without_strays(stage, of_stage, stage.pairs(anchors), values, ranges)
            values, errors, kept = found.values, np.fmax(errors, found.errors), kept + of_stage
            # A fit that is held to the shipped one also inherits its choice of gears.
            covariance[stage.numbers] *= bool(stage.pairs(anchors)) or not of_stage
            covariance += found.covariance
    terms: dict[str, list[Any]] = {part: [] for part in TERMS}
    for (part, term), value, error in zip(NUMBERS, values, errors, strict=True):
        rounded = None if np.isnan(error) else float(f"{error:.2g}")
        terms[part].append({"term": term, "coefficient": float(value), "standard_error": rounded})
    taken = set(map(id, kept))
    return {
        "terms": terms,
        "kept_shipped": [
            p for p, of_stage in terms.items() if all(t["standard_error"] is None for t in of_stage)
        ],
        "ranges": _widened(ranges, kept),
        "left_out": [index for index, solved in enumerate(pairs) if id(solved) not in taken],
        "covariance": [lower_triangle(covariance[s.numbers][:, s.numbers]) for s in SPUR_STAGES],
    }


def covariance_of(fit: Mapping[str, Any]) -> Floats:
    """The covariance of all the fitted numbers. A file from before release 0.4.0 has none."""
    covariance = np.zeros((len(NUMBERS), len(NUMBERS)))
    for stage, rows in zip(SPUR_STAGES, fit.get("covariance", ()), strict=False):
        covariance[np.ix_(stage.numbers, stage.numbers)] = from_lower_triangle(rows)
    return covariance


def _widened(ranges: Mapping[str, Any], pairs: Sequence[Solved]) -> dict[str, list[float]]:
    spans = {name: list(limits) for name, limits in ranges.items()}
    for name, _, value, _ in (each for solved in pairs for each in ranged_inputs(solved.cycle)):
        spans[name].append(value)
    return {
        n: [_rounded(min(v), ROUND_FLOOR), _rounded(max(v), ROUND_CEILING)]
        for n, v in spans.items()
    }


def _rounded(limit: float, outwards: str) -> float:
    return float(Context(prec=3, rounding=outwards).create_decimal(f"{limit:.6g}"))
