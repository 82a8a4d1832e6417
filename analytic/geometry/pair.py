"""Kinematics of two gears. Lengths are in normal modules unless their name says otherwise."""

from dataclasses import dataclass, replace
from math import acos, atan, ceil, cos, lcm, pi, sqrt, tan

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.errors import GeometryError
from gearstiff.analytic.geometry.faults import Patch
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.tooth import Shape, involute_function


def tight_centre_distance(pinion: Shape, gear: Shape) -> float:
    """The centre distance that leaves no backlash."""
    teeth, shifts = pinion.teeth + gear.teeth, pinion.shift + gear.shift
    target = involute_function(pinion.transverse_pressure_angle)
    target += 2 * shifts * tan(pinion.rack.pressure_angle) / teeth
    if target <= 0 and teeth < 0:
        raise GeometryError(
            f"the sum of the profile shifts, {shifts:g}, leaves teeth too thick to fit into the "
            "internal gear at any centre distance; lower profile_shift"
        )
    if target <= 0:
        raise GeometryError(
            f"the sum of the profile shifts, {shifts:g}, leaves teeth too thin to close the "
            "backlash at any centre distance; raise profile_shift"
        )
    angle = min((3 * target) ** (1 / 3), 1.4)  # above the root, from where Newton cannot overshoot
    for _ in range(12):
        angle -= (involute_function(angle) - target) / tan(angle) ** 2
    return (pinion.base_radius + gear.base_radius) / cos(angle)


@dataclass(frozen=True)
class GearPair:
    pinion: Gear
    gear: Gear
    module_mm: float
    face_width_mm: float  # over which the teeth touch
    centre_distance: float  # negative for an internal pair, as is the line's length
    plane: str = "strain"
    lead_mismatch_um: float = 0.0
    helix_gap: float | None = None  # between the two helices of a double helical pair
    partial_fault_elsewhere: bool = False  # in a cycle other than the one looked at
    driver: str = "pinion"  # with the gear, time runs towards lower positions
    stated_backlash_um: float | None = None  # in place of that which the teeth leave

    @property
    def gears(self) -> tuple[Gear, Gear]:
        return self.pinion, self.gear

    @property
    def helix_angle(self) -> float:
        return self.pinion.shape.helix_angle

    @property
    def face_width(self) -> float:
        return self.face_width_mm / self.module_mm

    @property
    def helices(self) -> int:
        return 1 if self.helix_gap is None else 2

    @property
    def span(self) -> float:
        """From one end of the contact to the other, with the gap between two helices."""
        return self.face_width + (self.helix_gap or 0.0)

    def axial(self, face: Floats) -> Floats:
        """Where a place on the face lies on the axis, both from the middle: the gap intervenes."""
        return face + np.sign(face) * (self.helix_gap or 0.0) / 2

    @property
    def is_same_in_every_section(self) -> bool:
        shaped = self.has_partial_fault or self.has_shaft or any(gear.blank for gear in self.gears)
        return not (self.helix_angle or self.has_lead_modification or shaped)

    @property
    def faulty_teeth(self) -> list[int]:
        """The tooth counts of those gears whose teeth are not all alike."""
        return [abs(gear.shape.teeth) for gear in self.gears if gear.faults or gear.runout]

    @property
    def has_faults(self) -> bool:
        return bool(self.faulty_teeth)

    @property
    def has_partial_fault(self) -> bool:
        """Whether a spall or a break covers only part of the face."""
        damages = (fault.damage for gear in self.gears for fault in gear.faults)
        return any(isinstance(damage, Patch) and not damage.is_through for damage in damages)

    @property
    def period(self) -> int:
        """The mesh cycles after which the same teeth meet the same faults again."""
        return lcm(*self.faulty_teeth)

    def healthy(self) -> "GearPair":
        pinion, gear = (replace(each, faults=(), runout=None) for each in self.gears)
        return replace(self, pinion=pinion, gear=gear)

    def as_discs(self) -> "GearPair":
        pinion, gear = (
            replace(each, shape=each.bonded_shape, blank=None, shaft=None) for each in self.gears
        )
        return replace(self, pinion=pinion, gear=gear)

    @property
    def is_internal(self) -> bool:
        return self.gear.shape.sign < 0

    @cached_property
    def ring_compliance(self) -> float:
        """The twist of both rings, along the transverse line of action, times b, in 1/MPa."""
        return sum(gear.ring_compliance for gear in self.gears)

    @property
    def has_lead_modification(self) -> bool:
        return bool(self.lead_mismatch_um) or any(g.flank.varies_across_face for g in self.gears)

    def mismatch_gap(self, z: Floats) -> Floats:
        """It is zero at the end of the face where it is least."""
        across = abs(self.lead_mismatch_um) + self.lead_mismatch_um * 2 * z / self.span
        return 1e-3 * across / 2 / self.module_mm

    @property
    def has_shaft(self) -> bool:
        return any(gear.shaft for gear in self.gears)

    @property
    def has_relief(self) -> bool:
        return any(gear.flank.varies_along_profile for gear in self.gears)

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
    def base_helix_angle(self) -> float:
        return atan(tan(self.helix_angle) * cos(self.pinion.shape.transverse_pressure_angle))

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
        """Between each gear's tip circle and its mate's root circle."""
        pinion, gear = self.pinion.shape, self.gear.shape
        return (
            self.centre_distance - pinion.tip_radius - self.pinion.beyond_flank - gear.root_radius,
            self.centre_distance - gear.tip_radius - self.gear.beyond_flank - pinion.root_radius,
        )

    @property
    def overlap_ratio(self) -> float:
        """Of one helix."""
        return self.face_width / self.helices * abs(tan(self.base_helix_angle)) / self.base_pitch

    def tooth_pairs(self, margin: float = 0.0) -> Integers:
        """Offsets from the reference pair of all pairs that come within `margin` of the path."""
        reach = 0.5 + self.overlap_ratio / 2 + margin
        return np.arange(ceil(self.path[0] - reach), int(np.floor(self.path[1] + reach)) + 1)

    @cached_property
    def contact_modulus_MPa(self) -> float:
        return 1 / sum(1 / gear.material.plane_modulus_MPa(self.plane) for gear in self.gears)

    @cached_property
    def mean_modulus_MPa(self) -> float:
        return 2 / sum(1 / gear.material.youngs_modulus_MPa for gear in self.gears)

    @cached_property
    def backlash(self) -> float:
        """Circumferential, on the working pitch circles."""
        tight = tight_centre_distance(self.pinion.shape, self.gear.shape)
        closed = involute_function(acos(self.base_radii / tight))
        opened = involute_function(self.working_pressure_angle) - closed
        return round(2 * self.centre_distance * opened, 9) + 0.0

    @cached_property
    def backlash_um(self) -> float:
        """Along the normal force."""
        if self.stated_backlash_um is not None:
            return self.stated_backlash_um
        lean = cos(self.working_pressure_angle) * cos(self.base_helix_angle)
        return 1e3 * self.module_mm * max(self.backlash, 0.0) * lean

    @property
    def levers_mm(self) -> list[float]:
        """Each gear's torque over the normal force."""
        lean = cos(self.base_helix_angle)
        return [abs(gear.shape.base_radius) * self.module_mm * lean for gear in self.gears]

    def force_from_torque(self, torque_Nm: float) -> float:
        return 1e3 * torque_Nm / self.levers_mm[0]
