"""Cai's parabola for one tooth pair, scaled to ISO's mean. Not checked against the original.

    k = c_gamma (-1.8 t^2 + 1.8 t + 0.55) / (0.85 x contact ratio),

in N/(mm um), where t runs from 0 to 1 along the path of contact.
"""

import numpy as np

from gearstiff.analytic.contact.sharing import Springs, shared_curve
from gearstiff.analytic.methods.iso import iso_values, range_diagnostics
from gearstiff.analytic.positions import engage
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request


def cai(request: Request) -> Curve:
    pair, mean = request.pair, iso_values(request)["c_gamma_alpha"]
    engagement = engage(pair, request.position, request.single_pair, corner_contact=False)
    along = np.clip((engagement.position - pair.path[0]) / pair.contact_ratio, 0, 1)
    stiffness = mean * (-1.8 * along**2 + 1.8 * along + 0.55) / (0.85 * pair.contact_ratio)
    details = {"c_gamma_alpha": mean, "verified": False}
    springs = Springs(1e-3 / stiffness)
    return shared_curve(
        "cai", request, engagement, springs, diagnostics=range_diagnostics(pair), details=details
    )
