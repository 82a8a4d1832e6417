"""Choosing few terms from many, by sequential floating forward selection.

Each step is a least-squares fit on the normal equations X' X b = X' y.
"""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Floats


@dataclass
class NormalEquations:
    """Sums over all rows, so that the rows themselves need not be kept."""

    gram: Floats
    moments: Floats
    total: float = 0.0
    rows: int = 0

    @classmethod
    def empty(cls, columns: int) -> "NormalEquations":
        return cls(np.zeros((columns, columns)), np.zeros(columns))

    def add(self, design: Floats, target: Floats) -> None:
        self.gram += design.T @ design
        self.moments += design.T @ target
        self.total += float(target @ target)
        self.rows += len(target)

    def solve(self, chosen: list[int]) -> tuple[Floats, Floats, float]:
        """Coefficients, the inverse Gram matrix, and the residual sum of squares."""
        scale = np.sqrt(np.diag(self.gram)[chosen])
        scales = np.outer(scale, scale)
        inverse = np.linalg.inv(self.gram[np.ix_(chosen, chosen)] / scales) / scales
        values = inverse @ self.moments[chosen]
        return values, inverse, max(self.total - float(values @ self.moments[chosen]), 0.0)


def _best_addition(equations: NormalEquations, chosen: list[int]) -> int | None:
    values, inverse, _ = equations.solve(chosen)
    cross, squares = equations.gram[:, chosen], np.diag(equations.gram)
    novelty = squares - (cross @ inverse * cross).sum(1)
    usable = novelty > 1e-6 * squares  # a column that the chosen ones nearly span adds only noise
    usable[chosen] = False
    gain = (equations.moments - cross @ values) ** 2 / np.where(usable, novelty, np.inf)
    return int(gain.argmax()) if usable.any() else None


def _without_weakest(equations: NormalEquations, chosen: list[int]) -> list[int]:
    values, inverse, _ = equations.solve(chosen)
    weakest = 1 + int((values**2 / np.diag(inverse))[1:].argmin())
    return chosen[:weakest] + chosen[weakest + 1 :]


def select_terms(equations: NormalEquations, enough_rms: float, most: int) -> list[int]:
    """The fewest columns found that reach `enough_rms`. Column 0 is always kept.

    Floating selection: add the most useful column, and drop others while that beats the best
    set of the smaller size.
    """
    chosen = [0]
    best = {1: equations.solve(chosen)[2]}
    while best[len(chosen)] > enough_rms**2 * equations.rows and len(chosen) < most:
        if (column := _best_addition(equations, chosen)) is None:
            break
        chosen = [*chosen, column]
        best[len(chosen)] = equations.solve(chosen)[2]
        while len(chosen) > 2:
            fewer = _without_weakest(equations, chosen)
            if (residual := equations.solve(fewer)[2]) >= best[len(fewer)] * (1 - 1e-4):
                break
            chosen, best[len(fewer)] = fewer, residual
    return sorted(chosen)
