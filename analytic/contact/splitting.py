"""The problem of `problem` for thousands of gaps on one matrix, by Peaceman-Rachford splitting.

Active sets need a factorisation for every gap. Splitting needs one inverse for all of them, since
it treats the matrix and the contact conditions in turns. With a diagonal matrix D, each round is

    f = the loads nearest to D^-1 (v - g) that press, carry the force and feel their springs u,
    x = (C + D)^-1 (2 D f - v),
    v = v + 2 D (x - f),

and it ends when x = f. Here a pair has its one motion, and each point has a spring with the
logarithm of Hertz's line contact:

    u = f (c + k ln(top w / f)) / w,

where w is the point's share of the face. Above the load per width `top`, the spring is linear.
Arrays have the axes (position, point, case).
"""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.contact.problem import UNSTABLE
from gearstiff.analytic.errors import ConvergenceError

TOLERANCE = 1e-3  # of the springs' deflection
DAMPING = 0.9  # of each step; undamped rounds may cycle
USUAL_ROUNDS, MOST_ROUNDS = 30, 300
CHUNK_ENTRIES = 40_000  # of v, so that a round stays in the processor's cache


def single(values: Floats) -> Floats:
    """In single precision, which is ample here and halves the time."""
    return np.asarray(values, np.float32)


@dataclass(frozen=True)
class Splitting:
    matrix: Floats  # C, without the springs
    lever: Floats
    weight: Floats  # w
    spring: Floats  # c
    softening: Floats  # k
    top: float

    @cached_property
    def _metric(self) -> Floats:
        """D. The rounds converge fastest with the geometric mean of the extreme eigenvalues."""
        own = self.spring / self.weight
        coupling = np.linalg.eigvalsh(self.matrix[0] / np.sqrt(np.outer(own[0], own[0])))[-1]
        return own * np.sqrt(1 + coupling)

    @cached_property
    def _reflection(self) -> tuple[Floats, Floats]:
        """D (C + D)^-1, and the compliance that is taken out of C since all points share it."""
        metric, lever, identity = self._metric, self.lever, np.eye(self.lever.shape[1])
        whole = self.matrix + (self.spring / self.weight)[..., None] * identity
        stiffness = (lever * np.linalg.solve(whole, lever[..., None])[..., 0]).sum(1)
        shared = 1 / stiffness - 1 / (lever**2 / metric).sum(1)
        whole -= shared[:, None, None] * lever[:, :, None] * lever[:, None, :]
        inverse = np.linalg.inv(whole + metric[..., None] * identity)
        return (metric[..., None] * inverse).astype(np.float32), shared

    def solve(self, gap: Floats, force: Floats) -> tuple[Floats, Floats, Floats]:
        """The loads, the approach (position, case) and the residual. Each case has a `force`."""
        size = max(CHUNK_ENTRIES // gap[0].size, 1)
        parts = [self._part(slice(n, n + size), gap, force) for n in range(0, len(gap), size)]
        loads, approach, residual = map(np.concatenate, zip(*parts, strict=True))
        return loads, approach + self._reflection[1][:, None] * force, residual

    def _part(self, rows: slice, gaps: Floats, forces: Floats) -> tuple[Floats, Floats, Floats]:
        metric, reflection, force = self._metric[rows], self._reflection[0][rows], single(forces)
        lever = single(self.lever[rows, :, None])
        first_touch = (gaps[rows] / lever).min(1, keepdims=True)
        gap = single(gaps[rows] - first_touch * lever)
        # The loads are held as D f, which is a length, like v.
        torque = single(self.lever[rows] / metric)[:, None]
        rate = torque * lever.swapaxes(1, 2)
        per_width = (metric * self.weight[rows])[..., None]
        top, softening = (
            single(self.top * per_width),
            single(self.softening[rows, :, None] / per_width),
        )
        allowed = TOLERANCE * force / rate.sum(-1, keepdims=True)
        v, secant = np.zeros(gap.shape, np.float32), np.ones(gap.shape, np.float32)
        approach = 2 * force / rate.sum(-1, keepdims=True)
        for count in range(MOST_ROUNDS):
            opening = v - gap
            # Newton's steps to the approach that balances. One keeps up with the rounds, but may
            # cycle where a point is about to touch.
            for _ in range(1 if 0 < count < USUAL_ROUNDS else 6):
                overlap = opening + approach * lever
                closed = secant * (overlap > 0)
                stiffness = rate @ closed
                missing = force - torque @ (closed * overlap)
                approach += missing / np.where(stiffness > 0, stiffness, rate.mean())
            overlap = opening + approach * lever
            loads = secant * np.maximum(overlap, 0)
            step = reflection @ (2 * loads - v) - loads
            if (abs(step) < allowed).all():
                return loads / metric[..., None], (approach + first_touch)[:, 0], -overlap
            v += 2 * DAMPING * step
            secant = 1 / (1 - softening * np.log(np.clip(loads / top, 1e-4, 1)))
        raise ConvergenceError(UNSTABLE)
