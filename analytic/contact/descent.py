"""The whole problem of `problem`, with its nonlinear springs u, by a damped Newton method.

The solution is a minimum of the complementary energy. Each step solves the linearised contact,
which gives a direction in which the energy falls. It is taken whole if that halves the least error
so far, and otherwise about as far as the energy falls. So the steps converge from any start.

The matrix is positive definite, so the energy is convex wherever the springs' deflections rise with
their loads. A slice's spring leaves out what the matrix counts, and under a sharp peak of load it
may fall for a stretch. The descent crosses that stretch, since it needs only the energy's slope.
"""

from dataclasses import dataclass, replace

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.complementarity import solve_linear
from gearstiff.analytic.contact.problem import (
    UNBALANCED,
    UNSTABLE,
    ContactProblem,
    Equilibrium,
    Flattening,
    flexibility,
)
from gearstiff.analytic.errors import ConvergenceError

TOLERANCE = 1e-6
ROUNDING = 1e-7  # keeps the tolerance above the last digits of a gap far wider than the deflection
SLIGHTEST = 1e-12  # of the force; under this load a spring is taken as linear
MOST_STEPS = 60  # only springs that soften without end, and so have no stable answer, get there
LONGER = 3  # times, for a step that stops short


@dataclass(frozen=True)
class Iterate:
    """Loads that are nowhere negative and carry the force, with what they do to the gaps."""

    loads: Floats
    secant: Floats  # each spring's own deflection over its load
    motion: Floats  # that leaves the least gaps under the loads, by least squares
    residual: Floats
    error: Floats  # the greatest overlap, or gap under a load, over the deflection


@dataclass(frozen=True)
class Descent:
    problem: ContactProblem
    flattening: Flattening
    tolerance: float = TOLERANCE

    def solve(self, start: Floats | None = None) -> Equilibrium:
        """Each position rests as soon as its own residual is within the tolerance."""
        problem = self.problem
        point = self._at(problem.balanced(np.ones(problem.gap.shape) if start is None else start))
        least_error, tangent = point.error, np.zeros(len(problem.gap))
        todo = np.arange(len(problem.gap))
        for _ in range(MOST_STEPS):
            slope = self._slopes(point)
            linearised = replace(problem, gap=problem.gap + (point.secant - slope) * point.loads)
            linear = solve_linear(linearised.at(todo), slope[todo], point.loads[todo] > 0)
            loads = point.loads.copy()
            loads[todo], tangent[todo] = linear.loads, linear.tangent
            # Slopes taken this near to the solution give its tangent stiffness.
            has_tangent = point.error < 3 * self.tolerance**0.5
            point = self._downhill(point, self._at(loads), least_error)
            least_error = np.minimum(least_error, point.error)
            todo = np.flatnonzero(~(has_tangent & (point.error < self.tolerance)))
            if not todo.size:
                return Equilibrium(point.loads, point.motion, tangent, point.residual)
        raise ConvergenceError(UNSTABLE)

    def _at(self, loads: Floats) -> Iterate:
        problem = self.problem
        about = np.maximum(loads, SLIGHTEST * problem.force_scale)
        secant = self.flattening(about) / about
        deflection = problem.deflection(loads) + secant * loads
        opening, free = problem.gap + deflection, problem.unsprung
        motion = problem.sprung_motion(loads)
        if free is not problem:
            motion += _within_rounding(problem, loads, opening - problem.closing(motion))
            opening -= problem.closing(motion)
        fitted = _fitted(free, loads, opening)
        residual, motion[:, problem.is_unsprung] = opening - free.closing(fitted), fitted
        wrong = np.where(loads > 0, abs(residual), -residual).max(1)
        scale = (abs(deflection) * (loads > 0)).max(1) + ROUNDING * abs(motion[:, 0])
        return Iterate(loads, secant, motion, residual, wrong / scale)

    def _slopes(self, point: Iterate) -> Floats:
        """The chord to where each spring would close its own gap, if it follows a power law.

        At the solution that is the tangent. Elsewhere the tangent would creep up the square root
        of a slice that begins to touch, and overshoot on the way down.
        """
        force = self.problem.force_scale
        about = np.maximum(point.loads, SLIGHTEST * force)
        deflection = point.secant * about
        power = np.clip((self.flattening(about * (1 + 1e-6)) / deflection - 1) / 1e-6, 0.2, 5)
        growth = np.log(np.maximum(1 - point.residual / abs(deflection), 1e-9))
        growth = np.minimum(growth / power, np.log(np.maximum(force / about, 2)))
        growth = np.where(abs(growth) < 1e-9, 1e-9, growth)
        return point.secant * np.expm1(power * growth) / np.expm1(growth)

    def _downhill(self, point: Iterate, ahead: Iterate, least_error: Floats) -> Iterate:
        """Towards `ahead`, a point at which the energy still falls, but half as steeply.

        That may lie far beyond it, where a spring is much flatter than its slope was taken to be.
        """
        if (whole := ahead.error < np.maximum(least_error / 2, self.tolerance)).all():
            return ahead
        step = ahead.loads - point.loads

        def rate(at: Iterate) -> Floats:
            return (step * np.where(self.problem.reachable, at.residual, 0)).sum(1)

        first, found = rate(point), rate(ahead)
        searching, room = ~whole & (first < 0), _room(point.loads, step)
        low, high, share = np.zeros(len(step)), np.full(len(step), np.inf), np.ones(len(step))
        at_low, at_high = first, found
        for _ in range(MOST_STEPS):
            high, at_high = np.where(found > 0, (share, found), (high, at_high))
            low, at_low = np.where(found > 0, (low, at_low), (share, found))
            searching &= (found > 0) | ((found < first / 2) & (share < room))
            if not searching.any():
                break
            passed = searching & np.isfinite(high)
            part = np.clip((0.1 * first - at_low) / np.where(passed, at_high - at_low, 1), 0.1, 0.9)
            trial = np.where(passed, low + (high - low) * part, np.minimum(LONGER * low, room))
            share = np.where(searching, trial, share)
            ahead = self._at(np.maximum(point.loads + share[:, None] * step, 0))
            found = rate(ahead)
        return ahead


def _fitted(problem: ContactProblem, loads: Floats, opening: Floats) -> Floats:
    """The motions that best close these gaps, by least squares with the loads as weights."""
    weighted = problem.motions * loads[:, None]
    inverse = flexibility(weighted @ problem.motions.swapaxes(1, 2))
    return (inverse @ (weighted @ np.where(loads > 0, opening, 0)[..., None]))[..., 0]


def _within_rounding(problem: ContactProblem, loads: Floats, opening: Floats) -> Floats:
    """The further motions on the springs that best close the gaps, and still leave them balanced.

    A very soft spring turns the last digits of its balance into a motion that matters.
    """
    free = problem.is_unsprung
    play = UNBALANCED * problem.force_scale / np.where(free, np.inf, problem.springs)
    left = opening - problem.unsprung.closing(_fitted(problem.unsprung, loads, opening))
    sizes = np.where(free, play.max(), play)
    scaled = replace(problem, motions=problem.motions * sizes[:, None])
    return (sizes * _fitted(scaled, loads, left)).clip(-play, play)


def _room(loads: Floats, step: Floats) -> Floats:
    """How many such steps leave no load negative."""
    return np.divide(loads, -step, out=np.full(loads.shape, np.inf), where=step < 0).min(1)
