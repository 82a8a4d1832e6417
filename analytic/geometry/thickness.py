"""The profile shift x that a measured tooth thickness implies. Lengths are in normal modules.

    normal tooth thickness:   s = pi/2 + 2 x tan(alpha)
    span over k teeth:        W = cos(alpha) (pi (k - 1/2) + |z| inv(alpha_t)) + 2 x sin(alpha)

A ring's span is over k spaces, which its shift narrows, so there x has the other sign.
"""

from math import cos, pi, sin, tan

from gearstiff.analytic.geometry.tooth import involute_function


def shift_of_thickness(thickness: float, pressure_angle: float) -> float:
    return (thickness - pi / 2) / (2 * tan(pressure_angle))


def shift_of_span(
    span: float, spanned: int | None, teeth: int, pressure_angle: float, transverse_angle: float
) -> float:
    """One tooth more or less is over four modules of shift, so `spanned` may be left out."""
    pitches = span / (pi * cos(pressure_angle)) + 0.5
    pitches -= abs(teeth) * involute_function(transverse_angle) / pi
    excess = (pitches - (spanned or round(pitches))) * pi * cos(pressure_angle)
    return excess / (2 * sin(pressure_angle)) * (1 if teeth > 0 else -1)
