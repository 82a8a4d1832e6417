"""The contact patch of a tooth pair, which a flank's end may cut short. Lengths are in modules."""

from dataclasses import dataclass
from math import cos

import numpy as np

from gearstiff.analytic.arrays import Floats, Mask
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.geometry.gaps import Approach
from gearstiff.analytic.geometry.pair import GearPair


@dataclass(frozen=True)
class ContactPatch:
    width: Floats
    hertz_half_width: Floats
    logarithm: Floats  # a half-plane's approach under it, in units of 2 F / (pi E' b)
    shift: Floats  # of its centre of pressure from the nearest points, towards the pinion's tip


@dataclass(frozen=True)
class Site:
    """Where a patch will form, whatever the load."""

    radius: Floats  # of the gap's curvature, across the contact line
    room: Floats  # to the nearest end of a flank; past it, minus the flanks' tilt times the radius
    away: Floats  # +1 if the pinion's tip lies away from that end, else -1
    at_tip: Mask  # whether that end is a tip, and not the start of an involute

    @classmethod
    def of(cls, pair: GearPair, position: Floats, approach: Approach) -> "Site":
        radius = hertz.relative_radius(approach.rolls) / cos(pair.base_helix_angle)
        tilt = 0 * position  # between the two flanks, where a corner touches
        ends = []  # [gear]: the lengths of flank that are left towards its tip and its root
        to_tips = []
        for gear, roll, nominal, (low, high) in zip(
            pair.gears, approach.rolls, pair.rolls(position), approach.ends, strict=True
        ):
            shape, arc = gear.shape, gear.shape.arc(roll)
            ends.append([shape.arc(high) - arc, arc - shape.arc(low)])
            to_tips.append(shape.arc(shape.tip_roll) - arc)
            tilt = (roll - nominal) / shape.base_radius - tilt
        # Towards the pinion's tip lies the gear's root, and the nearer of the two ends the patch.
        ahead, behind = np.minimum(ends[0][0], ends[1][1]), np.minimum(ends[0][1], ends[1][0])
        room = np.minimum(ahead, behind)
        return cls(
            radius,
            np.where(room > 1e-9, room, -abs(tilt) * radius * cos(pair.base_helix_angle)),
            np.where(ahead < behind, -1.0, 1.0),
            np.minimum(*to_tips) <= room + 1e-12,
        )

    def patch(self, loads: Floats, contact_modulus: float) -> ContactPatch:
        """Half-plane contact of a parabolic gap: Hertz's solution, or that with one edge fixed."""
        half = hertz.half_width(loads, self.radius, contact_modulus)
        room = np.minimum(self.room, half)
        root = np.sqrt(room**2 + 3 * half**2)
        width = np.where(room > 0, (root + room) / 1.5, 2 * half**2 / (root + abs(room)))
        inside = np.maximum(room, 0)
        logarithm = np.log(4 / width) + (0.375 * width**2 - room * width + inside**2) / half**2
        centre = width * (width - room) / (3 * width - 4 * room)
        return ContactPatch(width, half, logarithm, self.away * (centre - inside))
