"""An internal gear, as in ISO 21771: its teeth, radii and rolls are negative.

With those signs every formula of an external gear holds, and passes through the rack between
them. The tooth hangs under the centre and still points upwards. Only the fillet is its own.
"""

from dataclasses import dataclass, replace
from math import pi, sqrt
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Points
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.errors import GeometryError
from gearstiff.analytic.geometry.tooth import THINNEST_RIM, THINNEST_TIP, Shape
from gearstiff.analytic.geometry.transverse import tight_centre_distance


@dataclass(frozen=True)
class InternalShape(Shape):
    """`bore_radius` is that of the outside, which is held. The fillet is a circle."""

    @cached_property
    def undercut(self) -> bool:
        return False

    @cached_property
    def form_roll(self) -> float:
        radius = self.rack.tip_radius
        return -sqrt((self.root_radius + radius) ** 2 - self.base_radius**2) - radius

    def fillet(self, fraction: Any) -> Points:
        radius, normal = self.rack.tip_radius, np.exp(1j * self.load_angle(self.form_roll))
        centre = self.involute(self.form_roll) + radius * normal
        # The circle's normal turns from the radial direction to that of the involute.
        return centre - radius * normal * np.exp(1j * (1 - fraction) * np.angle(-centre / normal))

    def with_round(self, radius: float) -> "InternalShape":
        return replace(self, rack=replace(self.rack, tip_radius=radius))

    def _round_fits(self) -> bool:
        reaches = self.root_radius + self.rack.tip_radius < self.base_radius
        return reaches and abs(self.root_half_angle) <= pi / abs(self.teeth) + 1e-12

    def largest_round(self) -> float:
        """The largest round that fits, up to the rack's. It is negative in a pointed space."""
        low, high = 0.0, self.rack.tip_radius
        if self._round_fits():
            return high
        for _ in range(30):
            middle = (low + high) / 2
            low, high = (middle, high) if self.with_round(middle)._round_fits() else (low, middle)
        return low if self.with_round(low)._round_fits() else -1.0

    def check(self, name: str, module_mm: float) -> None:
        """A tip inside the base circle is left to `check_pair`, which knows what would clear."""
        if self.bore_radius > self.root_radius - THINNEST_RIM:
            raise GeometryError(
                f"{name}.outer_diameter_mm = {-2 * self.bore_radius * module_mm:g} lies inside the "
                f"root circle ({-2 * self.root_radius * module_mm:.5g} mm); use a larger one",
                f"{name}.outer_diameter_mm",
            )
        if (largest := self.largest_round()) < 0:
            raise GeometryError(
                f"the {name}'s tooth spaces are pointed, or end inside the base circle; lower "
                "rack.dedendum or bring profile_shift nearer to 0"
                + ", or raise cutter.teeth"
                * isinstance(self, ShapedInternal),
                f"{name}.rack.dedendum",
            )
        if largest < self.rack.tip_radius:
            raise GeometryError(
                f"{name}.rack.tip_radius = {self.rack.tip_radius:g} does not fit the root of the "
                f"internal gear; use at most {max(largest - 5e-5, 0):.4f}, or leave it out",
                f"{name}.rack.tip_radius",
            )
        if self.tip_radius >= self.base_radius:
            return
        if self.tip_roll < self.form_roll + 0.05:
            raise GeometryError(
                f"{name} has no involute flank; lower its tip_diameter_mm",
                f"{name}.tip_diameter_mm",
            )
        if self.tip_thickness < THINNEST_TIP:
            raise GeometryError(
                f"{name} has a pointed tip; raise its tip_diameter_mm", f"{name}.tip_diameter_mm"
            )


@dataclass(frozen=True)
class ShapedInternal(InternalShape):
    """The fillet is what a pinion-shaped cutter leaves, whose tip just reaches the root circle."""

    cutter_teeth: int
    cutter_shift: float

    @cached_property
    def _cutter(self) -> Shape:
        return Shape(self.cutter_teeth, self.rack, self.helix_angle, self.cutter_shift, 0, 0)

    @cached_property
    def _to_cutter(self) -> complex:
        """The vector from our centre to the cutter's, in the line frame of `gaps`."""
        bases = self.base_radius + self._cutter.base_radius
        return complex(-sqrt(tight_centre_distance(self._cutter, self) ** 2 - bases**2), bases)

    @cached_property
    def _round_centre(self) -> complex:
        """The round's centre in the cutter's line frame, while its end is on the line of action."""
        radius = -self.root_radius - abs(self._to_cutter) - self.rack.tip_radius
        base = self._cutter.base_radius
        return complex(sqrt(max(radius**2 - base**2, 0)), base)

    @cached_property
    def _pitch_point(self) -> complex:
        """The pitch point of the cutting, in the cutter's line frame."""
        return self._to_cutter * self._cutter.base_radius / self._to_cutter.imag

    @cached_property
    def form_roll(self) -> float:
        return self._to_cutter.real - self._round_centre.real - self.rack.tip_radius

    def fillet(self, fraction: Any) -> Points:
        # At the root, the round's centre is on the line of centres.
        turn = (1 - fraction) * np.angle(self._pitch_point / self._round_centre)
        centre = self._round_centre * np.exp(1j * turn)
        # A point cuts when its normal passes through the pitch point.
        outside = abs(self._round_centre) >= abs(self._pitch_point)
        normal = (centre - self._pitch_point) * (1 if outside else -1)
        point = centre + self.rack.tip_radius * normal / abs(normal)
        roll = self.form_roll + turn * self._cutter.base_radius
        return (self._to_cutter - point) * np.exp(1j * self.load_angle(roll))

    def _round_fits(self) -> bool:
        if self.cutter_teeth >= -self.teeth:
            raise GeometryError(
                "gear.cutter.teeth must be less than the number of teeth of the internal gear",
                "gear.cutter.teeth",
            )
        try:
            reaches = self._round_centre.real > 0
        except GeometryError:
            reaches = False
        if not reaches:
            raise GeometryError(
                "gear.cutter does not fit: it cannot roll in the internal gear and reach its root; "
                "lower cutter.teeth or cutter.profile_shift",
                "gear.cutter",
            )
        return super()._round_fits()
