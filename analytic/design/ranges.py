"""Bounds that suit a pair, for the modifications that a user leaves to us."""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.contact.frozen import FrozenLines
from gearstiff.analytic.geometry.pair import GearPair

SHORTEST_RELIEF = 0.25  # modules; a shorter one is a chamfer


@dataclass(frozen=True)
class Ranges:
    pair: GearPair
    deflection_um: float  # of the teeth alone, where the fewest of them carry the greatest load
    tilt_um: float  # about how far the gap may open across the face

    @classmethod
    def of(cls, pair: GearPair, frozen: FrozenLines, mismatch_um: float) -> "Ranges":
        """`mismatch_um` is what may come on top of the pair's own."""
        per_module, ratio = 1e3 * pair.module_mm, max(pair.contact_ratio, 1)
        lines = np.interp(pair.overlap_ratio, [0, 1], [np.floor(ratio), ratio])
        tilt = per_module * (frozen.tilt + sum(abs(gear.flank.helix_slope) for gear in pair.gears))
        tilt += abs(pair.lead_mismatch_um) + mismatch_um
        return cls(pair, float(per_module * frozen.deflection / lines), tilt)

    @property
    def relief_amount_um(self) -> tuple[float, float]:
        return 0.0, 2 * self.deflection_um

    def relief_length_mm(self, exponent: float) -> tuple[float, float]:
        """Up to half the path of contact, or more for a relief that starts gently."""
        pair, share = self.pair, float(np.clip(0.25 + 0.3 * exponent, 0.55, 1))
        flank = min(gear.shape.tip_roll - gear.shape.form_roll for gear in pair.gears)
        longest = min(share * pair.contact_ratio * pair.base_pitch, flank)
        return min(SHORTEST_RELIEF, longest / 4) * pair.module_mm, longest * pair.module_mm

    @property
    def profile_crowning_um(self) -> tuple[float, float]:
        return 0.0, 0.5 * self.deflection_um

    @property
    def lead_crowning_um(self) -> tuple[float, float]:
        return 0.0, 0.5 * (self.deflection_um + self.tilt_um)

    @property
    def helix_slope_um(self) -> tuple[float, float]:
        most = 0.5 * self.deflection_um + 1.5 * self.tilt_um
        return -most, most

    @property
    def twist_um(self) -> tuple[float, float]:
        return -0.6 * self.deflection_um, 0.6 * self.deflection_um
