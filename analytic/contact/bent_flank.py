"""How far a contact differs from Hertz's where the modified profile bends within its width.

A slice takes the modification's depth d at its nearest point alone. To first order, the true
contact deflects further by the mean of d(x) - d(0) over Hertz's pressure. That is large where a
wide contact lies on the start of a linear relief. Large values err high, as the pressure shifts.
"""

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.geometry.gaps import closest_approach
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request

ANGLES = np.pi * np.arange(1, 9) / 9  # of Gauss-Chebyshev quadrature, whose weight is Hertz's
PLACES, WEIGHTS = np.cos(ANGLES), 2 / 9 * np.sin(ANGLES) ** 2
WORTH_A_WARNING = 0.025  # of the deflection


def bent_flank_diagnostics(request: Request, curve: Curve) -> list[Diagnostic]:
    """On a helix, only a few slices of a line lie on the bend at once."""
    pair = request.pair
    is_modified = any(gear.flank.varies_along_profile for gear in pair.gears)
    if pair.helix_angle or pair.has_faults or request.cycles > 1 or not is_modified:
        return []
    missed = missed_deflection(request, curve).max()
    return [diagnostic("bent-flank", missed_pct=100 * missed)] if missed > WORTH_A_WARNING else []


def missed_deflection(request: Request, curve: Curve) -> Floats:
    """At each position of a spur pair, as a share of the deflection."""
    pair, shares = request.pair, np.asarray(curve.load_share)
    row, column = np.nonzero(shares > 0)
    position = curve.position[row] + np.asarray(curve.tooth_pairs)[column]
    rolls, share = closest_approach(pair, position).rolls, shares[row, column]
    radius = hertz.relative_radius(rolls)
    half = hertz.half_width(share * request.load_MPa, radius, pair.contact_modulus_MPa)
    further = np.zeros(len(row))
    for gear, roll in zip(pair.gears, rolls, strict=True):
        # The contact stays centred, so it reaches no farther than the flank's nearer end.
        room = abs(roll - np.array(gear.flank.rolls)[:, None]).min(0)
        reach = np.minimum(half * abs(gear.shape.base_radius) / np.maximum(abs(roll), 1e-9), room)
        depths = gear.flank.depth(roll[:, None] + reach[:, None] * PLACES)
        further += depths @ WEIGHTS - gear.flank.depth(roll)
    deflection = 1e3 * request.force_N / curve.stiffness_N_per_m / pair.module_mm
    return np.bincount(row, share * further, len(shares)) / deflection
