"""The contact problem on a compliance matrix, solved for many positions at once.

Find loads >= 0 and an approach such that
    residual = compliance @ loads + gap - approach * lever >= 0,
    loads * residual = 0,    lever @ loads = force.
"""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Floats, Mask
from gearstiff.analytic.errors import ConvergenceError

TOLERANCE = 1e-10


@dataclass(frozen=True)
class Equilibrium:
    """The first axis of each array runs over the positions."""

    loads: Floats
    approach: Floats
    tangent: Floats  # d(force) / d(approach)
    residual: Floats


def solve_contact(
    compliance: Floats, gap: Floats, lever: Floats, force: float, guess: Mask | None = None
) -> Equilibrium:
    """Active sets by block pivoting. Points with an infinite gap never touch."""
    reachable = np.isfinite(gap)
    active = reachable.copy() if guess is None else guess & reachable
    gap = np.where(reachable, gap, 0.0)
    count, size = gap.shape
    result = Equilibrium(np.zeros(gap.shape), np.zeros(count), np.zeros(count), np.zeros(gap.shape))
    fewest, stalled = np.full(count, size + 1), np.zeros(count, int)
    todo = np.arange(count)
    for _ in range(50 + 20 * size):
        empty = todo[~active[todo].any(1)]
        active[empty] = reachable[empty]
        trial = _solve_on(active[todo], compliance[todo], gap[todo], lever[todo], force)
        result.loads[todo], result.residual[todo] = trial.loads, trial.residual
        result.approach[todo], result.tangent[todo] = trial.approach, trial.tangent
        pulling = trial.loads < -TOLERANCE * force
        overlapping = trial.residual < -TOLERANCE * abs(trial.approach[:, None])
        wrong = np.where(active[todo], pulling, overlapping & reachable[todo])
        faults = wrong.sum(1)
        stalled[todo] = np.where(faults < fewest[todo], 0, stalled[todo] + 1)
        fewest[todo] = np.minimum(fewest[todo], faults)
        # Swapping every wrong point can cycle; swapping only the first cannot (Murty's rule).
        wrong &= (stalled[todo, None] < 5) | (wrong.cumsum(1) == 1)
        active[todo] ^= wrong
        todo = todo[faults > 0]
        if not todo.size:
            if not np.all(result.tangent > 0):
                break
            np.maximum(result.loads, 0, out=result.loads)
            result.residual[~reachable] = np.inf
            return result
    raise ConvergenceError("the contact solve found no equilibrium")


def _solve_on(
    active: Mask, compliance: Floats, gap: Floats, lever: Floats, force: float
) -> Equilibrium:
    """The equilibrium in which just the active points touch, whether they press or pull."""
    # An idle point gets the equation 1 x load = 0, so that every position has the same size.
    matrix = compliance * (active[:, :, None] & active[:, None, :])
    np.einsum("pii->pi", matrix)[~active] = 1.0
    solved = np.linalg.solve(matrix, np.stack([lever, gap], -1) * active[..., None])
    # The loads are linear in the approach, which the balance of force then fixes.
    per_approach, per_gap = solved[..., 0], solved[..., 1]
    tangent = (lever * per_approach).sum(1)
    approach = (force + (lever * per_gap).sum(1)) / tangent
    loads = approach[:, None] * per_approach - per_gap
    residual = (compliance @ loads[..., None])[..., 0] + gap - approach[:, None] * lever
    return Equilibrium(loads, approach, tangent, residual)


def solve_springs(compliance: Floats, gap: Floats, lever: Floats, force: float) -> Equilibrium:
    """The same problem for uncoupled springs, exactly: they close in the order of their gaps."""
    closing, rate = gap / lever, lever**2 / compliance
    order = closing.argsort(1)
    sorted_closing, sorted_rate = (np.take_along_axis(x, order, 1) for x in (closing, rate))
    # Were only the first k springs there, they would give the k-th value; the true one is least.
    approach = ((force + (sorted_rate * sorted_closing).cumsum(1)) / sorted_rate.cumsum(1)).min(1)
    overlap = approach[:, None] * lever - gap
    loads = np.maximum(overlap, 0) / compliance
    return Equilibrium(loads, approach, (rate * (overlap > 0)).sum(1), np.maximum(-overlap, 0))
