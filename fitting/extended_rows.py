"""Many solved pairs as one set of arrays, on which the extended formula is quick to try."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask, Points
from gearstiff.analytic.contact.complementarity import solve_springs
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.extended.form import TERMS, ExtendedFormula
from gearstiff.analytic.methods.extended.letters import (
    LETTERS,
    OF_A_PAIR,
    body_twist,
    letters,
    modulus_MPa,
    slice_letters,
)
from gearstiff.analytic.methods.extended.method import engaged
from gearstiff.analytic.methods.polynomial import Polynomial
from gearstiff.analytic.results.request import Request
from gearstiff.fitting.formula import on_inner_path
from gearstiff.fitting.general import Solved

NUMBERS = [(part, term) for part, terms in TERMS.items() for term in terms]
REACH = 60  # times the load F / (E b m): over twice what the softest teeth deflect
ABSENT = {"gap": np.inf, "lever": 1.0, "width": 1.0, "n": 0.0, "N": 0.0}  # by what a slice has


def formula_of(values: Floats) -> ExtendedFormula:
    """Each number may be an array, to try many formulas at once."""
    parts: dict[str, dict[str, float]] = {part: {} for part in TERMS}
    for (part, term), value in zip(NUMBERS, values, strict=True):
        if np.any(value):
            parts[part][term] = value
    return ExtendedFormula({part: Polynomial(terms) for part, terms in parts.items()})


def values_of(fit: Mapping[str, Any]) -> Floats:
    parts = ExtendedFormula.from_coefficients({"extended": fit}).parts
    return np.array([parts[part].terms.get(term, 0.0) for part, term in NUMBERS])


@dataclass(frozen=True)
class Rows:
    """A row for each position of each pair, and a column for each slice. E b and the load are 1."""

    pair: Integers
    gear: Integers  # pairs that differ only in their load have one number
    alone: Mask  # whether the row is of a single pair
    unequal: Mask  # whether its gears differ in their teeth
    position: Floats
    variables: dict[str, Floats]
    gap: Floats
    lever: Floats
    width: Floats
    twist: Floats
    deflection: Floats  # by FE

    @classmethod
    def of(cls, pairs: Sequence[Solved], most_positions: int = 1000) -> "Rows":
        """A helical pair counts by its cycle alone."""
        blocks, gears = [], dict[GearPair, int]()
        gear = np.array([gears.setdefault(solved.cycle.pair, len(gears)) for solved in pairs])
        for number, solved in enumerate(pairs):
            if not solved.single.pair.helix_angle:
                inner = on_inner_path(solved.single.pair, solved.single.position)
                blocks.append(_block(number, solved.single, solved.single_error, inner))
            some = slice(None, None, -(-len(solved.cycle.position) // most_positions))
            blocks.append(_block(number, solved.cycle, solved.cycle_error, some))
        columns = max(block["gap"].shape[1] for block in blocks)
        for block in blocks:
            padding = [(0, 0), (0, columns - block["gap"].shape[1])]
            block |= {n: np.pad(block[n], padding, constant_values=v) for n, v in ABSENT.items()}
        rows = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
        variables = {letter: rows.pop(letter) for letter in LETTERS}
        return cls(gear=gear[rows["pair"]], variables=variables, **rows)

    def predicted(self, values: Floats) -> Floats:
        formula = formula_of(values)
        # The floor only keeps the optimiser's trial steps solvable.
        teeth = np.maximum(formula.pair_compliance(self.variables), 0.1) / self.width
        approach = solve_springs(teeth, self.gap, self.lever, 1.0).approach
        in_series = np.ravel(formula.in_series(self.variables)) + self.twist
        return approach - (self.gap / self.lever).min(1) + in_series

    def errors(self, values: Floats) -> Floats:
        """Relative, in stiffness."""
        return self.deflection / self.predicted(values) - 1

    def weights(self, single_pair: float) -> Floats:
        """Each pair counts once. `single_pair` is the weight of that error, over the cycle's."""
        part = 2 * self.pair + self.alone
        return np.where(self.alone, single_pair, 1) / np.sqrt(
            np.bincount(part)[part] * (1 + single_pair**2)
        )

    def cycle_mean(self, values: Floats) -> Floats:
        """The mean over each pair's cycle of a value per row."""
        cycle = self.pair[~self.alone]
        return np.bincount(cycle, values[~self.alone]) / np.bincount(cycle)

    def first_harmonic(self, values: Floats) -> Points:
        varying, angle = values - self.cycle_mean(values)[self.pair], 2 * np.pi * self.position
        return 2 * (
            self.cycle_mean(varying * np.cos(angle)) + 1j * self.cycle_mean(varying * np.sin(angle))
        )

    def by_pair(self) -> dict[str, Floats]:
        first = np.unique(self.pair, return_index=True)[1]
        return {letter: self.variables[letter][first, 0] for letter in OF_A_PAIR}

    def one_line(self, values: Floats) -> Floats:
        """The compliance that it gives each helical pair."""
        return formula_of(values).mean_compliance(self.by_pair(), self.cycle_mean(self.twist))

    def one_line_errors(self, values: Floats) -> Floats:
        """Relative, in the mean stiffness."""
        return 1 / self.one_line(values) / self.cycle_mean(1 / self.deflection) - 1


def _block(number: int, whole: Request, error: Floats, rows: Any) -> dict[str, Any]:
    request = replace(whole, position=whole.position[rows])
    pair, count, slices = request.pair, len(request.position), engaged(request, request.position)
    load, closing = request.load_MPa / modulus_MPa(pair), slices.gap / slices.approach.lever
    within_reach = closing < closing.min(1, keepdims=True) + REACH * load
    slices = slices.columns(closing.argsort(1)[:, : within_reach.sum(1).max()])
    known = letters(pair, request.load_MPa)
    return {letter: np.full((count, 1), value) for letter, value in known.items()} | {
        **slice_letters(slices),
        "pair": np.full(count, number),
        "alone": np.full(count, request.single_pair),
        "unequal": np.full(count, pair.pinion.shape.teeth != pair.gear.shape.teeth),
        "position": request.position,
        "gap": slices.gap / load,
        "lever": slices.approach.lever,
        "width": slices.weight,
        "twist": np.full(count, body_twist(pair)),
        "deflection": (error[rows] - closing.min(1)) / load,
    }
