"""How much a least-squares fit depends on the choice of gears: the cluster bootstrap.

Whole gears are drawn with replacement, since the positions and loads of one gear err together.
Each draw is refitted by one Gauss-Newton step: with gear g drawn w_g times, the numbers move by
-(sum of w_g J_g' J_g)^-1 (sum of w_g J_g' r_g), where r are the residuals and J their Jacobian.
"""

from collections.abc import Sequence

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers

DRAWS = 400


def resampled_covariance(jacobian: Floats, residuals: Floats, gear: Integers) -> Floats:
    """`gear` numbers the first rows from 0. Any further rows stay in every draw."""
    scale = np.linalg.norm(jacobian, axis=0)
    jacobian, count = jacobian / scale, int(gear.max()) + 1
    owner = np.r_[gear, np.full(len(residuals) - len(gear), count)]
    rows = [owner == each for each in range(count + 1)]
    hessians = np.array([jacobian[of_gear].T @ jacobian[of_gear] for of_gear in rows])
    gradients = np.array([jacobian[of_gear].T @ residuals[of_gear] for of_gear in rows])
    drawn = np.random.default_rng(0).multinomial(count, np.full(count, 1 / count), DRAWS)
    drawn = np.c_[drawn, np.ones(DRAWS)]
    inverses = np.linalg.pinv(np.tensordot(drawn, hessians, 1), hermitian=True)
    steps = np.einsum("dij,dj->di", inverses, drawn @ gradients) / scale
    return np.atleast_2d(np.cov(steps.T))


def lower_triangle(covariance: Floats) -> list[list[float]]:
    """As a coefficient file holds it."""
    return [[float(f"{x:.4g}") for x in row[:count]] for count, row in enumerate(covariance, 1)]


def from_lower_triangle(rows: Sequence[Sequence[float]]) -> Floats:
    lower = np.array([[*row, *[0.0] * (len(rows) - len(row))] for row in rows])
    return lower + np.tril(lower, -1).T
