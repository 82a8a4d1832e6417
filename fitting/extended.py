"""Fit the extended formula to single pairs and whole cycles at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask
from gearstiff.analytic.contact.complementarity import solve_springs
from gearstiff.analytic.methods import extended as model
from gearstiff.analytic.methods.polynomial import Polynomial, monomial
from gearstiff.analytic.result import Request
from gearstiff.fitting.errors import spread
from gearstiff.fitting.formula import on_inner_path
from gearstiff.fitting.general import Solved

NUMBERS = [(part, term) for part, terms in model.TERMS.items() for term in terms]
START = np.array([{"nn": -0.03, "": 0.08}[t] if p == model.PARABOLA else 0.0 for p, t in NUMBERS])
WATCHED = 4  # tooth pairs, the nearest at each position
POSITIONS = 20  # of a cycle, at most, that the fit looks at
ANCHOR_WEIGHT = 3  # so that the anchors count for as many pairs as the shipped fit had
WORST_RMS_PCT = 3.5  # a pair that the fit misses by more does not widen the range


def formula_of(values: Floats) -> model.ExtendedFormula:
    parts: dict[str, dict[str, float]] = {part: {} for part in model.TERMS}
    for (part, term), value in zip(NUMBERS, values, strict=True):
        parts[part][term] = value
    return model.ExtendedFormula({part: Polynomial(terms) for part, terms in parts.items()})


def values_of(fit: Mapping[str, Any]) -> Floats:
    parts = model.ExtendedFormula.from_coefficients({"extended": fit}).parts
    return np.array([parts[part].terms.get(term, 0.0) for part, term in NUMBERS])


@dataclass(frozen=True)
class Points:
    """Positions of many pairs, a row each, for a unit E b and a unit load."""

    pair: Integers
    alone: Mask  # whether the row is of a single pair
    unequal: Mask  # whether its gears differ in their teeth
    variables: dict[str, Floats]
    gap: Floats
    lever: Floats
    rings: Floats
    deflection: Floats  # by FE

    @classmethod
    def of(cls, pairs: Sequence[Solved], most_positions: int = 1000) -> "Points":
        blocks = []
        for number, solved in enumerate(pairs):
            inner = on_inner_path(solved.single.pair, solved.single.position)
            some = slice(None, None, -(-len(solved.cycle.position) // most_positions))
            blocks.append(_block(number, solved.single, solved.single_error, inner))
            blocks.append(_block(number, solved.cycle, solved.cycle_error, some))
        rows = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
        return cls(variables={letter: rows.pop(letter) for letter in model.LETTERS}, **rows)

    def predicted(self, values: Floats) -> Floats:
        formula = formula_of(values)
        shared = formula.shared(self.variables)
        # The floor only keeps the optimiser's trial steps solvable.
        own = np.maximum(1 / formula.tooth_pair(self.variables) - shared, 0.1)
        approach = solve_springs(own, self.gap, self.lever, 1.0).approach
        return approach - (self.gap / self.lever).min(1) + shared[:, 0] + self.rings

    def errors(self, values: Floats) -> Floats:
        """Relative, in stiffness."""
        return self.deflection / self.predicted(values) - 1

    @property
    def weights(self) -> Floats:
        """Each pair counts once, half by its single pair and half by its cycle."""
        part = 2 * self.pair + self.alone
        return 1 / np.sqrt(2 * np.bincount(part)[part])

    def cycle_mean(self, values: Floats) -> Floats:
        """Of a value per row, for each pair."""
        cycle = self.pair[~self.alone]
        return np.bincount(cycle, values[~self.alone]) / np.bincount(cycle)


def _block(number: int, whole: Request, error: Floats, rows: Any) -> dict[str, Any]:
    request = replace(whole, position=whole.position[rows])
    pair, count, engagement = request.pair, len(request.position), model.engaged(request)
    modulus, approach = model.modulus_MPa(pair), engagement.approach
    load, nearest = request.load_MPa / modulus, approach.closing.argsort(1)[:, :WATCHED]

    def watched(values: Floats, absent: float) -> Floats:
        padding = [(0, 0), (0, WATCHED - nearest.shape[1])]
        return np.pad(np.take_along_axis(values, nearest, 1), padding, constant_values=absent)

    known = model.letters(pair, request.load_MPa)
    return {letter: np.full((count, 1), value) for letter, value in known.items()} | {
        "n": watched(model.scaled_position(pair, engagement.position), 0),
        "pair": np.full(count, number),
        "alone": np.full(count, request.single_pair),
        "unequal": np.full(count, pair.pinion.shape.teeth != pair.gear.shape.teeth),
        "gap": watched(approach.gap / load, np.inf),
        "lever": watched(approach.lever, 1),
        "rings": np.full(count, modulus * pair.ring_compliance),
        "deflection": (error[rows] - approach.closing.min(1)) / load,
    }


def _with_data(points: Points) -> Mask:
    """The numbers whose terms some pair of the study sets off from the reference gear."""

    def varies(term: str) -> bool:
        return bool(np.max(np.abs(monomial(term, points.variables))) > 1e-6)

    unlike = points.unequal.any() or varies("e")  # a shift alone tells too little of Cu
    return np.array([varies(term) and (part != "Cu" or unlike) for part, term in NUMBERS])


def _least_squares(points: Points, anchors: Points | None, start: Floats) -> tuple[Floats, Floats]:
    """The numbers and their standard errors, which are NaN for those that keep their start."""
    from scipy.optimize import least_squares  # slow to load, and not every study needs it

    free, sets = _with_data(points), [(points, points.weights)]
    if anchors:
        sets.append((anchors, np.sqrt(ANCHOR_WEIGHT) * anchors.weights))

    def filled(fitted: Floats, into: Floats) -> Floats:
        values = into.copy()
        values[free] = fitted
        return values

    def residuals(fitted: Floats) -> Floats:
        return np.concatenate([w * p.errors(filled(fitted, start)) for p, w in sets])

    found = least_squares(residuals, start[free], x_scale="jac", ftol=1e-7)
    # The positions of one pair err together, so only the pairs count as independent.
    pairs = points.pair.max() + 1
    variance = (found.fun[: len(points.pair)] ** 2).sum() / (pairs - free.sum() * (not anchors))
    errors = np.sqrt(variance * np.diag(np.linalg.pinv(found.jac.T @ found.jac)))
    return filled(found.x, start), filled(errors, np.full(len(start), np.nan))


def determines_everything(pairs: Sequence[Solved]) -> bool:
    return bool(_with_data(Points.of(pairs, 1)).all())


def fit_extended(
    pairs: Sequence[Solved],
    ranges: Mapping[str, Any],
    shipped: Mapping[str, Any] | None = None,
    anchors: Sequence[Solved] = (),
) -> dict[str, Any]:
    """From nothing, or from the `shipped` fit, which the pairs `anchors` then stand for.

    `ranges` are those that hold already; the pairs widen them.
    """
    start, held = (values_of(shipped) if shipped else START), None
    if anchors:
        held = Points.of(anchors, POSITIONS)
        held = replace(held, deflection=held.predicted(start))
    points = Points.of(pairs, POSITIONS)
    values, errors = _least_squares(points, held, start)
    missed = 100 * np.sqrt(points.cycle_mean(points.errors(values) ** 2)) > WORST_RMS_PCT
    beyond = [any(model.range_warnings(solved.cycle, ranges)) for solved in pairs]
    left_out = missed & beyond
    kept = [solved for solved, out in zip(pairs, left_out, strict=True) if not out]
    if not kept:
        values, errors = start, np.full(len(start), np.nan)
    elif left_out.any():
        values, errors = _least_squares(Points.of(kept, POSITIONS), held, start)
    terms: dict[str, list[Any]] = {part: [] for part in model.TERMS}
    for (part, term), value, error in zip(NUMBERS, values, errors, strict=True):
        known = {"term": term, "coefficient": float(f"{value:.4g}")}
        terms[part].append(
            known | {"standard_error": None if np.isnan(error) else float(f"{error:.2g}")}
        )
    return {
        "terms": terms,
        "kept_shipped": [
            p for p, own in terms.items() if all(t["standard_error"] is None for t in own)
        ],
        "ranges": _widened(ranges, kept),
        "left_out": np.flatnonzero(left_out).tolist(),
    }


def _widened(ranges: Mapping[str, Any], pairs: Sequence[Solved]) -> dict[str, list[float]]:
    inputs = [model.ranged_inputs(solved.cycle) for solved in pairs]
    spans = {n: [*ranges[n], *(v for own in inputs for v in own[n])] for n in model.RANGES}
    return {
        n: [_rounded(min(v), ROUND_FLOOR), _rounded(max(v), ROUND_CEILING)]
        for n, v in spans.items()
    }


def _rounded(limit: float, outwards: str) -> float:
    return float(Context(prec=3, rounding=outwards).create_decimal(f"{limit:.6g}"))


def extended_errors(fit: Mapping[str, Any], pairs: Sequence[Solved]) -> dict[str, Any]:
    """Errors in stiffness, in %; and the cycle's RMS error with each factor at 1, or K at 0."""
    points, values = Points.of(pairs), values_of(fit)

    def cycle_rms(numbers: Floats) -> dict[str, float]:
        return spread(100 * np.sqrt(points.cycle_mean(points.errors(numbers) ** 2)))

    means = points.cycle_mean(1 / points.predicted(values)) / points.cycle_mean(
        1 / points.deflection
    )
    return {
        "pairs": len(pairs),
        "single_pair": spread(100 * points.errors(values)[points.alone]),
        "cycle_mean": spread(100 * (means - 1)),
        "cycle_rms": cycle_rms(values),
        "cycle_rms_without": {
            name: cycle_rms(values * [part != name for part, _ in NUMBERS])["rms_error_pct"]
            for name in (*model.FACTORS, model.COUPLING)
        },
    }
