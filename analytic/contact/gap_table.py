"""The gaps of a tooth pair for any flanks, looked up instead of searched for.

In each of some hundred positions of a section, the table holds the exact gap between the bare
involutes at a row of points about their nearest one. The gap of modified flanks is then the least
of (bare gap + both depths) along that row. Lengths are in modules.
"""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.contact.hertz import half_width, relative_radius
from gearstiff.analytic.geometry.gaps import closest_approach, gap_to_mate
from gearstiff.analytic.geometry.pair import GearPair

ROLLS = 4000  # at which each flank's depth is taken
ROW = 128  # points
APART = 1.0  # stands for the gap of flanks that do not face each other


@dataclass(frozen=True)
class GapTable:
    """Its arrays have a row for each position."""

    rolls: Floats  # (side, ROLLS)
    places: Integers  # (side, position, point): each point's index among those rolls
    felt: Integers  # likewise: how many of those rolls to either side a contact there feels
    bare_gap: Floats
    to_tip: Floats  # along the flank, to the nearer of the two tips
    radius: Floats  # of the gap's curvature, in the section

    @classmethod
    def of(cls, bare: GearPair, position: Floats, reach: float, load: float) -> "GapTable":
        """The rows are long enough for flanks that touch within the gap `reach`.

        The contacts are as wide as under this `load`.
        """
        nearest, nominal = closest_approach(bare, position).rolls, bare.rolls(position)
        shapes = [gear.shape for gear in bare.gears]
        rolls = np.array([np.linspace(*gear.ends, ROLLS) for gear in bare.gears])
        steps = rolls[:, 1] - rolls[:, 0]

        def place(side: int, roll: Floats) -> Integers:
            return np.clip(np.rint((roll - rolls[side, 0]) / steps[side]), 0, ROLLS - 1).astype(int)

        def to_tips(both: Floats) -> Floats:
            return np.array(
                [s.arc(s.tip_roll) - s.arc(r) for s, r in zip(shapes, both, strict=True)]
            )

        # A relief moves the nearest point away from the tip, so the row lies mostly below it.
        offsets = np.sqrt(2 * reach * relative_radius(nearest))[:, None] * np.linspace(-1, 0.3, ROW)
        on_gear = to_tips(nearest).argmin(0) == 1
        places, gap = np.zeros((2, *offsets.shape), int), np.zeros(offsets.shape)
        for side, rows in enumerate((~on_gear, on_gear)):
            shape = shapes[side]
            arc = shape.arc(nearest[side, rows])[:, None] + offsets[rows]
            places[side, rows] = own = place(side, shape.roll(arc))
            gap[rows], foot, _ = gap_to_mate(
                bare, side, rolls[side, own], nominal[side][rows, None], None
            )
            places[1 - side, rows] = place(1 - side, foot)
        both = np.array([rolls[side, places[side]] for side in (0, 1)])
        gap = np.minimum(gap, APART).astype(np.float32)
        radius = relative_radius(both)
        outer = np.cos(np.pi / 6) * half_width(load, radius, bare.contact_modulus_MPa)
        bases = np.array([shape.base_radius for shape in shapes])[:, None, None]
        felt = outer * abs(bases) / np.maximum(abs(both), 1e-9) / steps[:, None, None]
        felt = np.minimum(felt, np.minimum(places, ROLLS - 1 - places)).astype(int)
        return cls(rolls, places, felt, gap, to_tips(both).min(0), radius)

    def nearest(self, pair: GearPair) -> Floats:
        """The gap, its rounding, `to_tip` and `radius`, by what all sections of `pair` share.

        A contact feels the mean depth under it, weighted by a flat punch's pressure. The rounding
        is that mean less the depth in the middle, by Gauss-Chebyshev quadrature on three points.
        """
        depths = [
            g.flank.depth(r).astype(np.float32) for g, r in zip(pair.gears, self.rolls, strict=True)
        ]
        gap = self.bare_gap + depths[0].take(self.places[0]) + depths[1].take(self.places[1])
        least, rounding = gap.argmin(1) + ROW * np.arange(len(gap)), np.zeros(len(gap))
        for depth, places, reach in zip(depths, self.places, self.felt, strict=True):
            middle, step = places.take(least), reach.take(least)
            rounding += (depth[middle - step] + depth[middle + step] - 2 * depth[middle]) / 3
        return np.array(
            [gap.take(least), rounding, self.to_tip.take(least), self.radius.take(least)]
        )
