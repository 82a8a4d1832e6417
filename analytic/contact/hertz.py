"""Hertz's line contact between two flanks, for a load F per length, in any consistent units.

    half width  a = sqrt(4 F R / (pi E*)),    peak pressure  p = sqrt(F E* / (pi R)),

where 1 / R = 1 / R1 + 1 / R2 is the relative curvature, and 1 / E* = 1 / E1' + 1 / E2'.
"""

from math import pi

import numpy as np

from gearstiff.analytic.arrays import Floats

LEAST_RADIUS = 0.02


def relative_radius(rolls: Floats | tuple[Floats, Floats]) -> Floats:
    """R in modules. It has a floor for the base circle, where the involute has a cusp."""
    return np.maximum(rolls[0] * rolls[1] / (rolls[0] + rolls[1] + 1e-30), LEAST_RADIUS)


def half_width(line_load: Floats | float, radius: Floats, contact_modulus: float) -> Floats:
    """Half the contact width, in any consistent units."""
    return np.sqrt(4 * line_load * radius / (pi * contact_modulus))


def peak_pressure(line_load: Floats | float, radius: Floats, contact_modulus: float) -> Floats:
    return np.sqrt(line_load * contact_modulus / (pi * radius))
