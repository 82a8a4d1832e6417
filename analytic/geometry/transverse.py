"""Two gears in their transverse section: the line of action, and the path of contact on it.

Lengths are in normal modules. A position counts base pitches along the line from the pitch point.
"""

from dataclasses import dataclass
from math import acos, cos, pi, sqrt, tan

from gearstiff.analytic.arrays import Floats, Mask
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.errors import GeometryError
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.tooth import Shape, involute_function

SIDES = (1, -1)  # the gear's tip and tooth numbers run against the pinion's


def tight_centre_distance(pinion: Shape, gear: Shape) -> float:
    """The centre distance that leaves no backlash."""
    teeth, shifts = pinion.teeth + gear.teeth, pinion.shift + gear.shift
    target = involute_function(pinion.transverse_pressure_angle)
    target += 2 * shifts * tan(pinion.rack.pressure_angle) / teeth
    if target <= 0 and teeth < 0:
        raise GeometryError(
            f"the sum of the profile shifts, {shifts:g}, leaves teeth too thick to fit into the "
            "internal gear at any centre distance; lower profile_shift",
            "gear.profile_shift",
        )
    if target <= 0:
        raise GeometryError(
            f"the sum of the profile shifts, {shifts:g}, leaves teeth too thin to close the "
            "backlash at any centre distance; raise profile_shift",
            "gear.profile_shift",
        )
    angle = min((3 * target) ** (1 / 3), 1.4)  # above the root, from where Newton cannot overshoot
    for _ in range(12):
        angle -= (involute_function(angle) - target) / tan(angle) ** 2
    return (pinion.base_radius + gear.base_radius) / cos(angle)


@dataclass(frozen=True)
class Transverse:
    pinion: Gear
    gear: Gear
    module_mm: float
    centre_distance: float  # negative for an internal pair, as is the line's length

    @property
    def gears(self) -> tuple[Gear, Gear]:
        return self.pinion, self.gear

    @property
    def is_internal(self) -> bool:
        return self.gear.shape.sign < 0

    @property
    def has_standard_teeth(self) -> bool:
        """Addendum 1 and dedendum 1.25, as far as a drawing tells."""
        shapes = (gear.shape for gear in self.gears)
        return all(round(s.addendum, 3) == 1 and round(s.rack.dedendum, 6) == 1.25 for s in shapes)

    @cached_property
    def centres_opened(self) -> float:
        """How far the centre distance is from the one that leaves no backlash."""
        return self.centre_distance - tight_centre_distance(self.pinion.shape, self.gear.shape)

    @cached_property
    def base_radii(self) -> float:
        return self.pinion.shape.base_radius + self.gear.shape.base_radius

    @cached_property
    def working_pressure_angle(self) -> float:
        return acos(self.base_radii / self.centre_distance)

    @cached_property
    def line_length(self) -> float:
        """Length of the line of action between the two base circles."""
        return self.gear.shape.sign * sqrt(self.centre_distance**2 - self.base_radii**2)

    @cached_property
    def base_pitch(self) -> float:
        return 2 * pi * self.pinion.shape.base_radius / self.pinion.shape.teeth

    @cached_property
    def pitch_roll(self) -> float:
        return self.line_length * self.pinion.shape.base_radius / self.base_radii

    def rolls(self, position: Floats) -> tuple[Floats, Floats]:
        """Where perfect, endless involutes would touch: the roll on the pinion and on the gear."""
        on_pinion = self.pitch_roll + position * self.base_pitch
        return on_pinion, self.line_length - on_pinion

    @cached_property
    def path(self) -> tuple[float, float]:
        """First and last position of the usable path of contact, which undercut shortens."""
        pinion, gear = self.pinion.shape, self.gear.shape
        start = max(self.line_length - self.gear.last_roll, pinion.form_roll) - self.pitch_roll
        end = min(self.pinion.last_roll, self.line_length - gear.form_roll) - self.pitch_roll
        return start / self.base_pitch, end / self.base_pitch

    def on_path(self, position: Floats) -> Mask:
        return (position >= self.path[0] - 1e-9) & (position <= self.path[1] + 1e-9)

    @property
    def contact_ratio(self) -> float:
        return self.path[1] - self.path[0]

    @property
    def nominal_contact_ratio(self) -> float:
        """The contact ratio between the tip circles, blind to undercut."""
        tips = self.pinion.last_roll + self.gear.last_roll
        return (tips - self.line_length) / self.base_pitch

    @property
    def tip_clearances(self) -> tuple[float, float]:
        """The clearance between each gear's tip circle and its mate's root circle."""
        pinion, gear = self.pinion.shape, self.gear.shape
        return (
            self.centre_distance - pinion.tip_radius - self.pinion.beyond_flank - gear.root_radius,
            self.centre_distance - gear.tip_radius - self.gear.beyond_flank - pinion.root_radius,
        )

    @cached_property
    def backlash(self) -> float:
        """The circumferential backlash, on the working pitch circles."""
        tight = tight_centre_distance(self.pinion.shape, self.gear.shape)
        closed = involute_function(acos(self.base_radii / tight))
        opened = involute_function(self.working_pressure_angle) - closed
        return round(2 * self.centre_distance * opened, 9) + 0.0
