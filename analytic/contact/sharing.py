"""Load sharing between tooth pairs or slices, for every method that is not plane FE."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats, Mask
from gearstiff.analytic.contact.complementarity import Equilibrium, solve_contact, solve_springs
from gearstiff.analytic.errors import ConvergenceError
from gearstiff.analytic.positions import Engagement
from gearstiff.analytic.result import Curve, Request

Flattening = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Springs:
    """Deflection = compliance x loads + flattening(loads) + body x total load.

    Loads are F / (b m) in MPa and deflections are in modules. `compliance` has a row per
    position and either one value per spring or, if they are coupled, a matrix.
    """

    compliance: Floats
    flattening: Flattening | None = None
    body: float = 0.0


def share_load(
    springs: Springs, gap: Floats, lever: Floats, force: float, start: Floats | None = None
) -> Equilibrium:
    """Close the gaps until the springs carry `force`, by Newton's method from the loads `start`."""
    if springs.flattening is None:
        state = _solve(springs.compliance, np.zeros(gap.shape), gap, lever, force, None)
    else:
        state = _iterate(springs.compliance, springs.flattening, gap, lever, force, start)
    approach = state.approach + springs.body * force
    return Equilibrium(
        state.loads, approach, 1 / (1 / state.tangent + springs.body), state.residual
    )


def _iterate(
    compliance: Floats,
    flattening: Flattening,
    gap: Floats,
    lever: Floats,
    force: float,
    start: Floats | None,
) -> Equilibrium:
    loads = np.full(gap.shape, force / np.isfinite(gap).sum(1).mean()) if start is None else start
    touching = None if start is None else start > 0
    for _ in range(60):
        about = np.maximum(loads, 1e-9 * force)
        deflection = flattening(about)
        slope = (flattening(about * (1 + 1e-6)) - deflection) / (1e-6 * about)
        # A flatter slope would make the steps unstable. It does not change where they end.
        slope = np.maximum(slope, 0.2 * deflection / about)
        state = _solve(compliance, slope, gap + deflection - slope * about, lever, force, touching)
        # Newton creeps up a square root, so where a load has leapt, follow that root instead.
        rooted = (slope * about < 0.6 * deflection) & (state.loads > 2 * about)
        reached = 1 + slope * (state.loads - about) / deflection
        better = np.where(
            rooted, np.clip(about * reached**2, state.loads, force / 100 + state.loads), state.loads
        )
        if np.abs(better - loads).sum(1).max() < 3e-4 * force:  # the error is about its square
            return state
        loads, touching = better, state.loads > 0
    raise ConvergenceError("the load sharing did not converge")


def _solve(
    compliance: Floats,
    slope: Floats,
    gap: Floats,
    lever: Floats,
    force: float,
    touching: Mask | None,
) -> Equilibrium:
    if compliance.ndim == 2:
        return solve_springs(compliance + slope, gap, lever, force)
    matrix = compliance.copy()
    np.einsum("pii->pi", matrix)[...] += slope
    if touching is None:
        touching = solve_springs(np.einsum("pii->pi", matrix), gap, lever, force).loads > 0
    return solve_contact(matrix, gap, lever, force, touching)


def shared_curve(
    method: str, request: Request, engagement: Engagement, springs: Springs, **extra: Any
) -> Curve:
    """The curve of a spur pair whose tooth pairs are the given springs."""
    approach = engagement.approach
    state = share_load(springs, approach.gap, approach.lever, request.load_MPa)
    return request.answer(
        method,
        state.approach,
        approach.closing.min(1),
        state.tangent,
        tooth_pairs=engagement.tooth_pairs,
        load_share=state.loads * approach.lever / request.load_MPa,
        **extra,
    )
