"""Ties two parts whose layers differ, as in a mortar method: by an L2 projection.

The follower's displacement along the axis is the least-squares fit to the leader's:

    <N_f, N_f> u_f = <N_f, N_l> u_l.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from gearstiff.analytic.arrays import Complexes, Floats, Integers
from gearstiff.fem.flank import Splines, gauss_points


@dataclass(frozen=True)
class Projection:
    """The projection of one set of face splines onto another, over a part of the axis."""

    fitted: Integers  # those of the follower's splines that lie there
    matrix: Complexes  # (those, spline of the leader)
    count: int  # of all the follower's splines

    @classmethod
    def of(
        cls,
        follower: Splines,
        leader: Splines,
        bounds: Floats,
        factor: Callable[[Floats], Complexes] = np.ones_like,
    ) -> "Projection":
        """`bounds` are the ends of one or more stretches. `factor(z)` multiplies the leader."""
        z, lengths = gauss_points(np.union1d(follower.knots, leader.knots))
        there = np.searchsorted(bounds, z) % 2 == 1
        there &= (follower.knots[0] < z) & (z < follower.knots[-1])
        z, lengths = z[there], lengths[there, None]
        values = follower.values(z)
        fitted = np.flatnonzero((lengths * values).sum(0) > 1e-9)
        tested = (lengths * values[:, fitted]).T
        wanted = factor(z)[:, None] * leader.values(z)
        return cls(
            fitted, np.linalg.solve(tested @ values[:, fitted], tested @ wanted), values.shape[1]
        )

    def joined(self, stiffness: Floats) -> tuple[Complexes, Complexes]:
        """The follower's `stiffness` as the leader feels it, and how all of the follower moves.

        Unknowns run over the three displacements, and over the splines for each. Any after those
        are passed on as they are.
        """
        further = np.arange(3 * self.count, len(stiffness))
        tied = np.r_[np.add.outer(self.count * np.arange(3), self.fitted).ravel(), further]
        free = np.setdiff1d(np.arange(len(stiffness)), tied)
        led = block_diag(*[self.matrix] * 3, np.eye(len(further)))
        follows = np.zeros((len(stiffness), led.shape[1]), led.dtype)
        follows[tied] = led
        relaxed = np.linalg.solve(stiffness[np.ix_(free, free)], stiffness[np.ix_(free, tied)])
        follows[free] = -relaxed @ follows[tied]
        return follows.conj().T @ stiffness @ follows, follows
