"""Exact gaps between the two flanks of a tooth pair, on and off the line of action.

Each gear has a line frame: its centre at the origin and the line of action at height r_b, running
along the real axis towards the mate. The two frames differ by half a turn, so one complex number
gives the outward contact normal in both.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from gearstiff.analytic.arrays import Floats, Points
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.tooth import Shape

FAR = 0.1  # modules: across a wider gap the nearest point is a corner, which the first grid holds
WATCHED_GAP = 0.02  # modules: about twice what teeth deflect at the greatest loads in use


@dataclass(frozen=True)
class Approach:
    """Where the flanks are nearest. Lengths are in modules; `rolls[0]` is on the pinion."""

    gap: Floats  # along the normal, with what is ground off; infinite where the flanks do not face
    rolls: Floats
    normal: Points
    lever: Floats  # the normal's moment arm on the pinion, in base radii
    ends: Floats  # [side, low or high]: the rolls between which each flank is unbroken

    @property
    def closing(self) -> Floats:
        """The transmission error at which the gap closes."""
        return self.gap / self.lever


def flank_point(shape: Shape, roll: Floats, nominal_roll: Floats) -> Points:
    """A point of the involute that crosses the line of action at `nominal_roll`."""
    return (roll + 1j * shape.base_radius) * np.exp(1j * (roll - nominal_roll) / shape.base_radius)


def ground_off(pair: GearPair, rolls: Floats, z: Floats | None) -> Floats:
    return pair.pinion.flank.depth(rolls[0], z) + pair.gear.flank.depth(rolls[1], z)


def nominal_approach(pair: GearPair, position: Floats, z: Floats | None = None) -> Approach:
    """The textbook view: contact on the line of action alone, and relief read off there."""
    rolls = np.array(pair.rolls(position))
    relief = ground_off(pair, rolls, z)
    ends = np.reshape([gear.ends for gear in pair.gears], (2, 2) + (1,) * position.ndim)
    on_flanks = np.clip(rolls, ends[:, 0], ends[:, 1])
    gap = np.where((abs(on_flanks - rolls) <= 1e-9 * pair.base_pitch).all(0), relief, np.inf)
    ones, ends = np.ones(gap.shape), np.broadcast_to(ends, (2, 2, *gap.shape))
    return Approach(gap, on_flanks, ones + 0j, ones, ends)


def closest_approach(pair: GearPair, position: Floats, z: Floats | None = None) -> Approach:
    """The true nearest points: on the line of action, at a corner, or in a relieved zone.

    `z` is that of each position's section.
    """
    best, nominal = nominal_approach(pair, position, z), pair.rolls(position)
    for side, gear in enumerate(pair.gears):
        (low, high), relief = gear.ends, gear.flank.tip_relief
        relieved = np.clip(gear.shape.tip_roll - (relief.length if relief else 0), low, high)
        candidates = [_nearest_roll(pair, side, nominal[side], z, relieved, high)]
        if pair.line_length - pair.gears[1 - side].ends[1] < low or gear.piece:
            candidates.append(np.full(position.shape, low))
        if gear.flank.is_rough:
            peaks = np.clip(gear.flank.peaks, low, high)
            candidates.append(_nearest_roll(pair, side, nominal[side], z, low, high, 200, peaks))
        for roll in candidates:
            gap, foot, normal = _gap_to_mate(pair, side, roll, nominal[side], z)
            nearer = gap < best.gap - 1e-12
            best.gap[nearer], best.normal[nearer] = gap[nearer], normal[nearer]
            best.rolls[side][nearer], best.rolls[1 - side][nearer] = roll[nearer], foot[nearer]
    point = flank_point(pair.pinion.shape, best.rolls[0], nominal[0])
    lever = (point / best.normal).imag / pair.pinion.shape.base_radius
    facing = np.isfinite(best.gap) & (lever > 0.3)
    # A measured flank's zero only turns the gear, whichever way the normal points.
    zero = pair.pinion.flank.zero + pair.gear.flank.zero
    gap = np.where(facing, best.gap + zero * (lever - 1), np.inf)
    return Approach(gap, best.rolls, best.normal, np.where(facing, lever, 1.0), best.ends)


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
    pair: GearPair, side: int, roll: Floats, nominal_roll: Floats, z: Floats | None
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
    on_flank = (foot >= mate.ends[0]) & (foot <= mate.ends[1]) & (gap > -1e-6)
    on_flank &= abs(point) > abs(base)
    relieved = np.maximum(gap, 0) + gear.flank.depth(roll, z) + mate.flank.depth(foot, z)
    return np.where(on_flank & (gap < 1), relieved, np.inf), foot, np.exp(1j * turn)


def _nearest_roll(
    pair: GearPair,
    side: int,
    nominal_roll: Floats,
    z: Floats | None,
    low: float,
    high: float,
    tries: int = 7,
    peaks: ArrayLike = (),
) -> Floats:
    """The point of this stretch of flank that is nearest to the mate, on ever finer grids.

    The first also tries the `peaks` of a rough flank, which may stand between its points.
    """
    step = (high - low) / 2
    best = np.full(nominal_roll.shape, high - step)
    near, further = np.ones(best.shape, bool), np.subtract(peaks, high - step)
    for count in (tries, 7, 7, 7, 7, 7, 7) if step else ():
        offsets, further = np.r_[step * np.linspace(-1, 1, count), further], further[:0]
        grid = np.clip(best[near, None] + offsets, low, high)
        sections = None if z is None else z[near, None]
        gap = _gap_to_mate(pair, side, grid, nominal_roll[near, None], sections)[0]
        best[near] = np.take_along_axis(grid, gap.argmin(-1)[:, None], -1)[:, 0]
        near[near] = gap.min(-1) < FAR
        step /= (count - 1) / 2
    return best
