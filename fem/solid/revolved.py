"""The Fourier element of a solid of revolution: three radial nodes, times splines along the axis.

Round the axis it moves as a wave exp(i order angle), with the angle clockwise. Each node has a
radial, a tangential and an axial displacement. The tangential one lags by a quarter wave, which
makes every matrix real. A matrix is a sum of four terms: value with value, value with slope in z,
slope with value, and slope with slope.
"""

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.fem.flank import Splines, gauss_points, quadratic_interpolation

DIED_AWAY = 5.5  # order times ln(radius): what lies deeper changes a wave's compliance by 0.2 %


def along_axis(face: Splines, z: Floats, weights: Floats) -> Floats:
    """The four terms' integrals along the axis, as (term, spline, spline)."""
    both = face.values(z), face.values(z, 1)
    return np.array([one.T @ (weights[:, None] * other) for one in both for other in both])


def in_section(ends: Floats, moduli: Floats) -> Floats:
    """An element's matrices per radian, as a polynomial in the order.

    The axes are the power of the order, from the square down, the term, and two unknowns.
    """
    radius, lengths = gauss_points(ends, 4)
    step = 1e-3 * abs(ends[1] - ends[0])
    value, ahead, behind = (
        quadratic_interpolation(ends, radius + shift).T.toarray() for shift in (0, step, -step)
    )
    slope, over_radius, none = (ahead - behind) / (2 * step), value / radius[:, None], 0 * value

    def terms(order: int) -> Floats:
        around = order * over_radius
        # Rows are the strains rr, tt, zz, rt, tz and rz; columns the three displacements.
        of_value = [
            [slope, none, none],
            [over_radius, around, none],
            [none, none, none],
            [-around, slope - over_radius, none],
            [none, none, -around],
            [none, none, slope],
        ]
        of_slope = np.zeros(np.shape(of_value))
        of_slope[[2, 4, 5], [2, 1, 0]] = value
        both = np.array([of_value, of_slope]).transpose(0, 3, 1, 4, 2).reshape(2, -1, 6, 9)
        stressed = (lengths * abs(radius))[:, None, None] * (moduli @ both)
        return np.einsum("apsi,bpsj->abij", both, stressed).reshape(4, 9, 9)

    before, level, after = map(terms, (-1, 0, 1))
    return np.array([(after + before) / 2 - level, (after - before) / 2, level])
