"""The tooth as a Timoshenko cantilever of varying thickness, by Castigliano's theorem.

A unit load at the angle g to the section, whose line crosses the centre line at the height h, has
the compliances

    bending:  integral of cos(g)^2 (h - y)^2 / (E I) dy,
    shear:    integral of 1.2 cos(g)^2 / (G A) dy,
    axial:    integral of sin(g)^2 / (E A) dy,

from the clamped section up to the load. They are times b, in 1/MPa.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearstiff.analytic.arrays import Floats, Points
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.faults import Crack, along_crack
from gearstiff.analytic.geometry.tooth import Shape

SHEAR_FACTOR = 1.2


@dataclass(frozen=True)
class Beam:
    """Running integrals up the tooth, so that each load point costs one interpolation."""

    height: Floats  # above the clamped section
    integrals: Floats  # of 1/A, that of the sheared area, 1/I, y/I and y^2/I
    foot: float  # distance of the clamped section from the gear's centre

    @classmethod
    def from_outline(cls, side: Points, crack_tip: complex | None = None) -> "Beam":
        """`side` runs upwards: half thickness + i distance from the gear's centre.

        Above a crack's tip, what lies beyond it on the loaded side neither bends nor shears.
        """
        height, whole = side.imag - side.imag[0], 2 * side.real
        area = whole
        if crack_tip is not None:
            shielded = np.minimum(whole, side.real + crack_tip.real)
            area = np.where(side.imag >= crack_tip.imag, shielded, whole)
        if area.min() <= 0:
            raise NotApplicable(
                "the crack leaves no load-bearing section in the beam model of the tooth; use fem"
            )
        inertia = area**3 / 12
        integrands = np.array([1 / whole, 1 / area, *(height**n / inertia for n in range(3))])
        steps = np.diff(height) * (integrands[:, 1:] + integrands[:, :-1]) / 2
        return cls(height, np.pad(steps.cumsum(1), [(0, 0), (1, 0)]), float(side.imag[0]))

    def terms(
        self, point: Points, angle: Floats, modulus: float, shear_modulus: float
    ) -> dict[str, Floats]:
        """The three compliances, for a load at `point` whose line is at this `angle` g."""
        height = point.imag - self.foot
        whole, area, i0, i1, i2 = (np.interp(height, self.height, row) for row in self.integrals)
        arm = height - point.real * np.tan(angle)
        across = np.cos(angle) ** 2
        return {
            "bending": across * (arm**2 * i0 - 2 * arm * i1 + i2) / modulus,
            "shear": SHEAR_FACTOR * across * area / shear_modulus,
            "axial": (1 - across) * whole / modulus,
        }


@lru_cache(maxsize=16)
def tooth_beam(shape: Shape, clamped_at: str = "root", crack: Crack | None = None) -> Beam:
    """The real profile from the root circle, or a pure involute from the base circle."""
    if clamped_at == "base" and shape.sign < 0:
        raise NotApplicable("an internal gear's base circle lies beyond its tip; use beam=root")
    start = shape.form_roll if clamped_at == "root" else 0.0
    side = shape.involute(np.linspace(start, shape.tip_roll, 400))
    if clamped_at == "root":
        side = np.r_[shape.fillet(np.linspace(0, 1, 200)[:-1]), side]
    # An internal gear's root circle sags towards the tooth, so its fillet first dips.
    tip = complex(along_crack(shape, crack, crack.depth)) if crack else None
    return Beam.from_outline(side[side.imag.argmin() :], tip)


def load_line_crossing(shape: Shape, roll: Floats) -> Floats:
    """Distance from the gear's centre at which the load's line crosses the tooth's centre line."""
    return shape.base_radius / np.cos(shape.load_angle(roll))
