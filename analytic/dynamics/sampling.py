"""Choosing the loads and the positions of a cycle's map, so that few solves give it accurately."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from math import sqrt

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.dynamics.cycle_map import Bend, CycleMap, Level
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.results.curve import Curve

Solve = Callable[[float, Floats], Curve]  # from a force and positions

LIGHTEST, HEAVIEST = 0.1, 3.0  # of the case's load: the map is accurate between them
FIRST_LOADS = (LIGHTEST, 0.135, 0.185, 0.255, 0.355, 0.5, 0.71, 1.0, 1.36, 1.8, 2.35, HEAVIEST)
TOUCHING_LOAD = 0.025  # shapes the start of contact, and is not checked
TOLERANCE = 0.002  # of the force
AT_THE_LOAD = 0.0003  # there a small change of the approach is all that excites a good pair
JUMP = 1.0  # the error that a step may hide, per pitch and relative change of its tangent
END = 0.5 - 1e-7  # at 0.5 itself the next cycle starts
NARROWEST = 2e-5  # pitches: the width given to a jump, in a method without tip corners
MOST_POSITIONS, MOST_PARTS, MOST_HALVINGS = 600, 6, 3
BENDS = [Bend(each, power) for each in (0, 0.35, 0.6, 0.8, 1) for power in (0.92, 0.96, 1)]
AIMED_CHECKS, OTHER_CHECKS = 10, (-0.41, -0.07, 0.26)


def first_positions(count: int) -> Floats:
    return np.linspace(-0.5, END, count + 1)


def map_cycle(solve: Solve, force_N: float, count: int) -> tuple[CycleMap, float]:
    """The map, refined from `count` even positions, and the greatest error that a check left."""
    start = first_positions(count)
    levels = []
    for share in tracked(FIRST_LOADS, "loads"):
        tolerance = AT_THE_LOAD if share == 1 else TOLERANCE
        levels.append(_level(solve, share * force_N, start, tolerance))
    kept = [_solved(solve, TOUCHING_LOAD * force_N, levels[0].position), levels[0]]
    bends, errors = [Bend()], []

    def bridge(low: Level, high: Level, halvings: int) -> None:
        best, error = _checked(solve, low, high)
        if error > TOLERANCE and halvings < MOST_HALVINGS:
            middle = _level(solve, sqrt(low.force * high.force), start)
            bridge(low, middle, halvings + 1)
            bridge(middle, high, halvings + 1)
        else:
            kept.append(high)
            bends.append(best)
            errors.append(error)

    for low, high in tracked(list(pairwise(levels)), "intermediate loads"):
        bridge(low, high, 0)
    return CycleMap.of(kept, bends), max(errors)


def _solved(solve: Solve, force: float, position: Floats) -> Level:
    curve = solve(force, position)
    tangent = 1e-6 * curve.tangent_stiffness_N_per_m
    return Level(
        force, position, curve.transmission_error_um, tangent, curve.unloaded_transmission_error_um
    )


def _level(solve: Solve, force: float, start: Floats, tolerance: float = TOLERANCE) -> Level:
    level = _solved(solve, force, start)
    while len(level.position) < MOST_POSITIONS and len(
        further := _further_positions(level, tolerance)
    ):
        more = _solved(solve, force, further)
        order = np.r_[level.position, further].argsort()
        joined = {
            name: np.r_[known, getattr(more, name)][order]
            for name, known in vars(level).items()
            if name != "force"
        }
        level = replace(level, **joined)
    return level


def _further_positions(level: Level, tolerance: float) -> Floats:
    """New positions within each step whose chord may miss the approach by too much."""
    steps = np.diff(level.position)
    slopes = np.diff(level.approach) / steps
    bends = abs(np.diff(slopes))
    around = max(abs(slopes[0] - slopes[-1]), bends[0], bends[-1])
    before, after = np.r_[around, bends], np.r_[bends, around]
    # A kink within a step bends both of its ends, and by how much tells where it lies.
    kink = before * after / (before + after + 1e-300) + 0.05 * np.maximum(before, after)
    error = steps * kink * np.maximum(level.tangent[:-1], level.tangent[1:]) / level.force
    # Two kinks may hide each other in the approach, but not in the tangent.
    error = np.maximum(error, JUMP * steps * abs(np.diff(np.log(level.tangent))))
    parts = np.minimum(np.ceil(np.sqrt(error / tolerance)), MOST_PARTS) * (steps > NARROWEST)
    inside = [
        start + step * np.arange(1, count) / count
        for start, step, count in zip(level.position[:-1], steps, parts, strict=True)
    ]
    return np.concatenate(inside)


def _checked(solve: Solve, low: Level, high: Level) -> tuple[Bend, float]:
    """The bend that best predicts the load halfway between these two, and its error.

    That load is solved mostly where the bend matters, which is where a tooth pair joins.
    """
    whole, force = CycleMap.of([low, high], [Bend()]), (low.force + high.force) / 2

    def bent(bend: Bend) -> CycleMap:
        return replace(whole, bends=np.array([Bend(), bend]))

    fine = np.union1d(whole.position, np.linspace(-0.5, END, 257))
    near = whole.approaches(fine)[:, 1:].mean(1)
    uncertainty = abs(bent(Bend(roundness=0)).force(fine, near) - whole.force(fine, near))
    position = np.union1d(_aimed(fine, uncertainty), OTHER_CHECKS)
    approach = solve(force, position).transmission_error_um
    errors = [abs(bent(each).force(position, approach) / force - 1).max() for each in BENDS]
    return BENDS[np.argmin(errors)], float(min(errors))


def _aimed(position: Floats, uncertainty: Floats) -> Floats:
    """The position where the error is likeliest, and others that share the rest of it evenly."""
    gathered = np.cumsum(uncertainty * np.gradient(position))
    shares = gathered[-1] * (np.arange(AIMED_CHECKS) + 0.5) / AIMED_CHECKS
    return position[np.r_[uncertainty.argmax(), np.searchsorted(gathered, shares)]]
