"""How pin errors move the load between the planets, to first order, and as planets lift off.

The forces are F = F_0 + K (e + g), where e holds the pin errors. A planet that would pull lifts off
by the gap g, so that F >= 0, g >= 0 and F . g = 0. That is the least of g K g / 2 + g (F_0 + K e).
"""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Floats


@dataclass(frozen=True)
class LinearSharing:
    shares: Floats  # F_0 as (position, planet), without pin errors
    slopes: Floats  # K as (position, planet, pin)

    def load_factors(self, errors: Floats) -> Floats:
        """As (row of `errors`, position)."""
        greatest = []
        for even, slopes in zip(self.shares, self.slopes, strict=True):
            shares = even + errors @ slopes.T
            for row in np.flatnonzero((shares < 0).any(1)):
                shares[row] += slopes @ _lift(slopes, shares[row])
            greatest.append(shares.max(1))
        return errors.shape[1] * np.column_stack(greatest)


def _lift(slopes: Floats, shares: Floats) -> Floats:
    """By non-negative least squares on the root of K, which the fixed torque makes singular."""
    from scipy.optimize import nnls  # slow to load

    values, vectors = np.linalg.eigh(slopes + slopes.T)
    roots = np.sqrt(np.maximum(values, 1e-9 * values.max()) / 2)
    return nnls(roots[:, None] * vectors.T, -(vectors.T @ shares) / roots)[0]
