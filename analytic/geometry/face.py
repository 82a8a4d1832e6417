"""Two gears across their face: the helix, the width in contact, and the mismatch of the leads."""

from dataclasses import dataclass
from math import atan, ceil, cos, tan

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.geometry.transverse import Transverse


@dataclass(frozen=True, kw_only=True)
class AcrossTheFace(Transverse):
    face_width_mm: float  # over which the teeth touch
    lead_mismatch_um: float = 0.0
    helix_gap: float | None = None  # between the two helices of a double helical pair

    @property
    def helix_angle(self) -> float:
        return self.pinion.shape.helix_angle

    @cached_property
    def base_helix_angle(self) -> float:
        return atan(tan(self.helix_angle) * cos(self.pinion.shape.transverse_pressure_angle))

    @property
    def face_width(self) -> float:
        return self.face_width_mm / self.module_mm

    @property
    def helices(self) -> int:
        return 1 if self.helix_gap is None else 2

    @property
    def span(self) -> float:
        """The width from one end of the contact to the other, with any gap between two helices."""
        return self.face_width + (self.helix_gap or 0.0)

    def axial(self, face: Floats) -> Floats:
        """Where a place on the face lies on the axis, both from the middle: the gap intervenes."""
        return face + np.sign(face) * (self.helix_gap or 0.0) / 2

    @property
    def overlap_ratio(self) -> float:
        """The overlap ratio of one helix."""
        return self.face_width / self.helices * abs(tan(self.base_helix_angle)) / self.base_pitch

    def tooth_pairs(self, margin: float = 0.0) -> Integers:
        """Offsets from the reference pair of all pairs that come within `margin` of the path."""
        reach = 0.5 + self.overlap_ratio / 2 + margin
        return np.arange(ceil(self.path[0] - reach), int(np.floor(self.path[1] + reach)) + 1)

    @property
    def has_lead_modification(self) -> bool:
        return bool(self.lead_mismatch_um) or any(g.flank.varies_across_face for g in self.gears)

    def mismatch_gap(self, z: Floats) -> Floats:
        """It is zero at the end of the face where it is least."""
        across = abs(self.lead_mismatch_um) + self.lead_mismatch_um * 2 * z / self.span
        return 1e-3 * across / 2 / self.module_mm

    @property
    def levers_mm(self) -> list[float]:
        """Each gear's torque over the normal force."""
        cos_base_helix = cos(self.base_helix_angle)
        return [
            abs(gear.shape.base_radius) * self.module_mm * cos_base_helix for gear in self.gears
        ]

    def force_from_torque(self, torque_Nm: float) -> float:
        return 1e3 * torque_Nm / self.levers_mm[0]
