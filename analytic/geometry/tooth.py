"""One gear's transverse section, in normal modules.

Points are complex. The gear's centre is the origin, the tooth stands on the imaginary axis, and
its loaded flank faces the positive real axis. `roll` is the involute's radius of curvature, which
is also the distance along the line of action from the base circle.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import atan, cos, pi, sin, sqrt, tan
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats, Points
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.errors import GeometryError
from gearstiff.analytic.geometry.rack import Rack

THINNEST_TIP = 1e-3
THINNEST_RIM = 0.01


def involute_function(angle: float) -> float:
    return tan(angle) - angle


def first_zero(falling: Callable[[Floats], Floats], low: float, high: float) -> float:
    """Where `falling` stops being positive; `high` if it never does. Spares a scipy import."""
    for _ in range(8):
        grid = np.linspace(low, high, 65)
        past = np.flatnonzero(falling(grid)[1:] <= 0)
        if not past.size:
            break
        low, high = grid[past[0]], grid[past[0] + 1]
    return float(high)


@dataclass(frozen=True)
class Shape:
    """Everything that a gear's compliance depends on, but for its size and material."""

    teeth: int
    rack: Rack
    helix_angle: float
    shift: float
    tip_radius: float
    bore_radius: float

    @property
    def sign(self) -> int:
        """-1 for an internal gear, whose radii and rolls are negative too."""
        return 1 if self.teeth > 0 else -1

    @cached_property
    def transverse_pressure_angle(self) -> float:
        return atan(tan(self.rack.pressure_angle) / cos(self.helix_angle))

    @cached_property
    def pitch_radius(self) -> float:
        return self.teeth / (2 * cos(self.helix_angle))

    @cached_property
    def base_radius(self) -> float:
        return self.pitch_radius * cos(self.transverse_pressure_angle)

    @cached_property
    def root_radius(self) -> float:
        return self.pitch_radius + self.shift - self.rack.dedendum

    @property
    def addendum(self) -> float:
        """The addendum of the rack that would give this tip."""
        return self.tip_radius - self.pitch_radius - self.shift

    @cached_property
    def base_half_angle(self) -> float:
        """Half the angle that the tooth spans on its base circle."""
        at_pitch = (pi / 2 + 2 * self.shift * tan(self.rack.pressure_angle)) / self.teeth
        return at_pitch + involute_function(self.transverse_pressure_angle)

    @cached_property
    def tip_roll(self) -> float:
        return self.sign * sqrt(self.tip_radius**2 - self.base_radius**2)

    @cached_property
    def tip_thickness(self) -> float:
        return float(2 * self.tip_radius * self.half_angle(self.tip_roll))

    def half_angle(self, roll: Any) -> Any:
        ratio = roll / self.base_radius
        return self.base_half_angle - ratio + np.arctan(ratio)

    def load_angle(self, roll: Any) -> Any:
        """Angle between the flank's normal and the perpendicular to the tooth's centre line."""
        return roll / self.base_radius - self.base_half_angle

    def involute(self, roll: Any) -> Points:
        return (roll + 1j * self.base_radius) * np.exp(1j * self.load_angle(roll))

    def arc(self, roll: Any) -> Any:
        """Length of the involute from the base circle."""
        return roll**2 / (2 * self.base_radius)

    def roll(self, arc: Any) -> Any:
        return self.sign * np.sqrt(np.maximum(2 * self.base_radius * arc, 0))

    def fillet(self, fraction: Any) -> Points:
        """The true fillet, from the root circle (0) to the start of the involute (1)."""
        return self.cut_by_round(pi / 2 + fraction * (self._form_angle - pi / 2))

    @cached_property
    def root_half_angle(self) -> float:
        return -float(np.angle(self.fillet(0.0) / (1j * self.sign)))

    @cached_property
    def undercut(self) -> bool:
        return self._generated_roll < 0

    @cached_property
    def form_roll(self) -> float:
        """Where the involute starts."""
        if not self.undercut:
            return self._generated_roll
        return float(self._roll_at(self.cut_by_round(self._form_angle)))

    def _roll_at(self, point: Points) -> Floats:
        return np.sqrt(np.maximum(np.abs(point) ** 2 - self.base_radius**2, 0))

    def cut_by_round(self, angle: Any) -> Points:
        """The point cut by that point of the rack's tip round whose normal has this angle."""
        along, height = self.rack.round_centre
        stretch = 1 / cos(self.helix_angle)
        along = (along - self.rack.tip_radius * np.cos(angle)) * stretch
        height = height + self.shift - self.rack.tip_radius * np.sin(angle)
        # A point cuts when its normal passes through the pitch point.
        offset = height / np.tan(angle) / stretch
        turn = np.exp(-1j * (along - offset) / self.pitch_radius)
        return (offset + 1j * (self.pitch_radius + height)) * turn

    @cached_property
    def _generated_roll(self) -> float:
        rack, slope = self.rack, sin(self.transverse_pressure_angle)
        height = rack.round_centre[1] + self.shift - rack.tip_radius * sin(rack.pressure_angle)
        return self.pitch_radius * slope + height / slope

    @cached_property
    def _form_angle(self) -> float:
        start = self.rack.pressure_angle
        if not self.undercut:
            return start

        def outside_involute(angle: Floats) -> Floats:
            point = self.cut_by_round(angle)
            return pi / 2 - np.angle(point) - self.half_angle(self._roll_at(point))

        at_base = first_zero(lambda a: abs(self.cut_by_round(a)) - self.base_radius, start, pi / 2)
        return first_zero(outside_involute, start, at_base)

    def check(self, name: str, module_mm: float) -> None:
        """Raise a `GeometryError`, naming the gear, if it cannot be made."""

        def diameter(radius: float) -> str:
            return f"{2 * radius * module_mm:.5g} mm"

        if self.bore_radius > self.root_radius - THINNEST_RIM:
            raise GeometryError(
                f"{name}.bore_diameter_mm = {2 * self.bore_radius * module_mm:g} puts the bore "
                f"outside the root circle ({diameter(self.root_radius)}); use a smaller bore",
                f"{name}.bore_diameter_mm",
            )
        if self.tip_radius <= self.base_radius or self.tip_roll < self.form_roll + 0.05:
            raise GeometryError(
                f"{name} has no involute flank: its tip diameter is {diameter(self.tip_radius)}; "
                "raise tip_diameter_mm or bring profile_shift nearer to 0",
                f"{name}.tip_diameter_mm",
            )
        if self.tip_thickness < THINNEST_TIP:
            roll = first_zero(self.half_angle, 0, self.tip_roll)
            raise GeometryError(
                f"{name} has a pointed tip: its flanks meet at a diameter of "
                f"{diameter(abs(roll + 1j * self.base_radius))}, and the tip diameter is "
                f"{diameter(self.tip_radius)}; lower tip_diameter_mm, profile_shift or the "
                "addendum",
                f"{name}.tip_diameter_mm",
            )
        if self.fillet(np.linspace(0, 1, 100)).real.min() < 0.02:
            raise GeometryError(
                f"the undercut cuts through the {name}'s teeth ({self.teeth} teeth, "
                f"profile_shift = {self.shift:g}); raise either",
                f"{name}.profile_shift",
            )
