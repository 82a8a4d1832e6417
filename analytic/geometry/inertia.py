"""How much of a gear turns with it. Lengths are in modules."""

from math import pi

import numpy as np

from gearstiff.analytic.geometry.blank import Ring
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.tooth import Shape


def polar_moment(pair: GearPair, gear: Gear) -> float:
    """The integral of r^2 over the teeth and the body. A seat on a shaft counts as filled."""
    shape, blank = gear.shape, gear.blank or (Ring(0, pair.span, 0),)
    hole = 0.0 if gear.is_solid or gear.shaft else shape.bore_radius
    circles = np.array([hole, *(ring.outer_radius for ring in blank[:-1]), shape.root_radius])
    body = abs(np.diff(pi / 2 * circles**4)) @ [ring.width for ring in blank]
    return float(body) + _of_the_teeth(shape) * (blank[-1].width - (pair.helix_gap or 0.0))


def _of_the_teeth(shape: Shape) -> float:
    """The polar moment of all teeth per width, from the root circle to the tip."""
    flank = shape.involute(np.linspace(shape.form_roll, shape.tip_roll, 100))
    outline = np.r_[shape.fillet(np.linspace(0, 1, 100)), flank]
    radius, half_angle = abs(outline), abs(np.angle(outline / (1j * shape.sign)))
    return float(abs(shape.teeth * np.trapezoid(2 * half_angle * radius**3, radius)))
