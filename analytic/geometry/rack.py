"""The basic rack that generates a gear. Lengths are in normal modules, angles in radians."""

from dataclasses import dataclass
from math import cos, degrees, pi, sin, tan

from gearstiff.analytic.errors import GeometryError

ISO_53_TIP_RADIUS = 0.38


def full_round_radius(pressure_angle: float, dedendum: float) -> float:
    """The largest radius that fits the cutter's tip; negative if the cutter is pointed."""
    half_tip_width = pi / 4 - dedendum * tan(pressure_angle)
    return half_tip_width * cos(pressure_angle) / (1 - sin(pressure_angle))


@dataclass(frozen=True)
class Rack:
    pressure_angle: float
    dedendum: float
    tip_radius: float

    def __post_init__(self) -> None:
        largest = full_round_radius(self.pressure_angle, self.dedendum)
        angle = f"{degrees(self.pressure_angle):g} deg"
        if largest < 0:
            raise GeometryError(
                f"rack.dedendum = {self.dedendum:g} makes the basic rack pointed at {angle}; use "
                f"at most {pi / 4 / tan(self.pressure_angle) - 5e-4:.3f}",
                "rack.dedendum",
            )
        if self.tip_radius > largest + 1e-9:
            raise GeometryError(
                f"rack.tip_radius = {self.tip_radius:g} does not fit the basic rack at {angle}; "
                f"use at most {max(largest - 5e-5, 0):.4f}, or leave it out",
                "rack.tip_radius",
            )

    @property
    def round_centre(self) -> tuple[float, float]:
        """Centre of the tip round: distance from the gear tooth's middle, height over the datum."""
        height = self.tip_radius - self.dedendum
        flank = pi / 4 - height * tan(self.pressure_angle)
        return flank + self.tip_radius / cos(self.pressure_angle), height
