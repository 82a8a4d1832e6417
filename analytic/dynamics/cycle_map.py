"""The force over one mesh cycle, between loads whose approach and tangent are known.

Forces are in N, approaches in µm, and positions run from -0.5 to 0.5.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gearstiff.analytic.arrays import Floats

LEAST_RISE_UM = 1e-9


class Bend(NamedTuple):
    """How the force runs between two loads."""

    roundness: float = 1.0  # of its corner; see `_sag`
    power: float = 1.0  # that makes it straight elsewhere, since a contact stiffens as it widens


@dataclass(frozen=True)
class Level:
    """One load, at positions of its own."""

    force: float
    position: Floats
    approach: Floats
    tangent: Floats
    first_touch: Floats


@dataclass(frozen=True, eq=False)
class CycleMap:
    position: Floats
    forces: Floats  # from 0, which is first touch
    approach: Floats  # (position, force)
    tangent: Floats
    bends: Floats  # a `Bend` between each two forces

    @classmethod
    def of(cls, levels: Sequence[Level], bends: Sequence[Bend]) -> "CycleMap":
        """`levels` rise in force, and have one of the `bends` between each two."""
        position, first = np.unique(np.concatenate([v.position for v in levels]), return_index=True)
        touch = np.concatenate([level.first_touch for level in levels])[first]
        approach = np.stack([touch, *(np.interp(position, v.position, v.approach) for v in levels)])
        tangent = [0 * touch, *(np.interp(position, v.position, v.tangent) for v in levels)]
        rise = LEAST_RISE_UM * np.arange(len(approach))[:, None]
        approach = np.maximum.accumulate(approach - rise) + rise
        forces = np.array([0, *(level.force for level in levels)])
        return cls(position, forces, approach.T, np.transpose(tangent), np.array([Bend(), *bends]))

    def approaches(self, position: Floats) -> Floats:
        """The approach (position, force) at each of the map's forces."""
        return self._along(self.approach, position)

    def force(self, position: Floats, approach: Floats) -> Floats:
        """The force at these flat arrays. Beyond the last load it goes on with the last slope."""
        known, tangent = self.approaches(position), self._along(self.tangent, position)
        row, within = np.arange(len(known)), np.clip(approach, known[:, 0], known[:, -1])
        low = (known[:, 1:-1] < within[:, None]).sum(1)
        start, width = known[row, low], known[row, low + 1] - known[row, low]
        roundness, power = self.bends[low].T
        forces = self.forces[[low, low + 1]]
        ends = forces**power
        slopes = tangent[row, [low, low + 1]] * power * ends / np.maximum(forces, 1e-300)
        chord = (ends[1] - ends[0]) / width
        sag = _sag(within - start, width, chord - slopes[0], slopes[1] - chord, roundness)
        inside = np.maximum(ends[0] + chord * (within - start) - sag, 0)
        beyond = tangent[:, -1] * np.maximum(approach - within, 0)
        force: Floats = inside ** (1 / power) + beyond
        return force

    def _along(self, values: Floats, position: Floats) -> Floats:
        place = np.interp(position, self.position, np.arange(len(self.position)))
        row = np.minimum(np.nan_to_num(place).astype(int), len(self.position) - 2)
        return values[row] + (place - row)[:, None] * (values[row + 1] - values[row])


def _sag(along: Floats, width: Floats, before: Floats, after: Floats, roundness: Floats) -> Floats:
    """How far the force lies under the chord, whose slope is `before` above the first tangent and
    `after` below the second.

    The force follows both tangents to where they meet. That corner is sharp where a tooth pair
    comes into contact all at once, and round where it does so by degrees.
    """
    sign = np.sign(before) * (before * after > 0)
    before, after = np.where(sign, abs(before), 1), np.where(sign, abs(after), 1)
    corner = width * after / (before + after)
    half = roundness * np.minimum(corner, width - corner)
    rounding = (
        (before + after) * np.maximum(half - abs(along - corner), 0) ** 2 / (4 * half + 1e-300)
    )
    sag: Floats = sign * (np.minimum(before * along, after * (width - along)) - rounding)
    return sag
