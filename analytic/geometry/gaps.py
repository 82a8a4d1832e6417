"""Exact gaps between the two flanks of a tooth pair, on and off the line of action.

Each gear has a line frame: its centre at the origin and the line of action at height r_b, running
along the real axis towards the mate. The two frames differ by half a turn, so one complex number
gives the outward contact normal in both.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearstiff.analytic.arrays import Floats, Points
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.tooth import Shape

WATCHED_GAP = 0.02  # modules: about twice what teeth deflect at the greatest loads in use


@dataclass(frozen=True)
class Approach:
    """Where the flanks are nearest. Lengths are in modules; `rolls[0]` is on the pinion."""

    gap: Floats  # along the normal, relief included; infinite where the flanks do not face
    rolls: Floats
    normal: Points
    lever: Floats  # the normal's moment arm on the pinion, in base radii

    @property
    def closing(self) -> Floats:
        """The transmission error at which the gap closes."""
        return self.gap / self.lever


def flank_point(shape: Shape, roll: Floats, nominal_roll: Floats) -> Points:
    """A point of the involute that crosses the line of action at `nominal_roll`."""
    return (roll + 1j * shape.base_radius) * np.exp(1j * (roll - nominal_roll) / shape.base_radius)


def nominal_approach(pair: GearPair, position: Floats) -> Approach:
    """The textbook view: contact on the line of action alone, and relief read off there."""
    rolls = np.array(pair.rolls(position))
    relief = pair.pinion.relief(rolls[0]) + pair.gear.relief(rolls[1])
    for roll, gear in zip(rolls, pair.gears, strict=True):
        np.clip(roll, gear.shape.form_roll, gear.shape.tip_roll, out=roll)
    gap = np.where(pair.on_path(position), relief, np.inf)
    return Approach(gap, rolls, np.ones(gap.shape, complex), np.ones(gap.shape))


def closest_approach(pair: GearPair, position: Floats) -> Approach:
    """The true nearest points: on the line of action, at a corner, or in a relieved zone."""
    best, nominal = nominal_approach(pair, position), pair.rolls(position)
    for side, gear in enumerate(pair.gears):
        candidates = [_nearest_tip_roll(pair, side, nominal[side])]
        if pair.line_length - pair.gears[1 - side].shape.tip_roll < gear.shape.form_roll:
            candidates.append(np.full(position.shape, gear.shape.form_roll))
        for roll in candidates:
            gap, foot, normal = _gap_to_mate(pair, side, roll, nominal[side])
            nearer = gap < best.gap - 1e-12
            best.gap[nearer], best.normal[nearer] = gap[nearer], normal[nearer]
            best.rolls[side][nearer], best.rolls[1 - side][nearer] = roll[nearer], foot[nearer]
    point = flank_point(pair.pinion.shape, best.rolls[0], nominal[0])
    lever = (point / best.normal).imag / pair.pinion.shape.base_radius
    facing = np.isfinite(best.gap) & (lever > 0.3)
    gap = np.where(facing, np.maximum(best.gap, 0), np.inf)
    return Approach(gap, best.rolls, best.normal, np.where(facing, lever, 1.0))


@lru_cache(maxsize=64)
def corner_reach(pair: GearPair) -> float:
    """Base pitches past the path within which a tip corner is watched.

    External flanks part quickly. Conforming ones part slowly, and may even near each other again
    where the two tip circles cross.
    """
    if not pair.is_internal:
        return 1.0
    past = np.arange(0, pair.pinion.shape.teeth / 2 - pair.contact_ratio, 0.02)
    ends = np.array([pair.path[0] - past, pair.path[1] + past])
    near = (closest_approach(pair, ends).closing < WATCHED_GAP).any(0)
    return max(1.0, round(float(past[near].max(initial=0)) + 0.1, 2))


def _gap_to_mate(
    pair: GearPair, side: int, roll: Floats, nominal_roll: Floats
) -> tuple[Floats, Floats, Points]:
    """Distance from a flank point to the mate's flank, the roll at its foot, and the normal."""
    gear, mate = pair.gears[side], pair.gears[1 - side]
    base = mate.shape.base_radius
    point = pair.line_length + 1j * pair.base_radii - flank_point(gear.shape, roll, nominal_roll)
    # The normal of an involute is tangent to its base circle.
    tangent = mate.shape.sign * np.sqrt(np.maximum(abs(point) ** 2 - base**2, 1e-30))
    turn = np.angle(point / (tangent + 1j * base))
    foot = pair.line_length - nominal_roll + base * turn
    gap = tangent - foot
    on_flank = (foot >= mate.shape.form_roll) & (foot <= mate.shape.tip_roll) & (gap > -1e-6)
    on_flank &= abs(point) > abs(base)
    gap = np.where(on_flank & (gap < 1), gap + gear.relief(roll) + mate.relief(foot), np.inf)
    return gap, foot, np.exp(1j * turn)


def _nearest_tip_roll(pair: GearPair, side: int, nominal_roll: Floats) -> Floats:
    """The tip corner or, with relief, the point of the relieved zone nearest to the mate."""
    gear: Gear = pair.gears[side]
    tip = gear.shape.tip_roll
    if gear.tip_relief is None:
        return np.full(nominal_roll.shape, tip)
    step = gear.tip_relief.length / 2
    best = np.full(nominal_roll.shape, tip - step)
    for _ in range(7):
        grid = best[..., None] + step * np.linspace(-1, 1, 7)
        grid = np.clip(grid, tip - gear.tip_relief.length, tip)
        gap = _gap_to_mate(pair, side, grid, nominal_roll[..., None])[0]
        best = np.take_along_axis(grid, gap.argmin(-1)[..., None], -1)[..., 0]
        step /= 3
    return best
