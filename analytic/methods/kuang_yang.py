"""Kuang and Yang's curve fit for one steel tooth. Not checked against the original paper.

    k = A0 + A1 x + (A2 + A3 x) (r - r_pitch) / (1 + x),

where x is the profile shift, r the radius of the contact in modules, and each A a cubic in the
tooth number.
"""

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.sharing import Springs, shared_curve
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.analytic.methods import validity
from gearstiff.analytic.positions import engage
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request

MOST_TEETH = 115
# A0 to A3, each a cubic in the tooth number.
CUBICS = np.array(
    [
        [3.867, 1.612, -0.02916, 0.0001553],
        [17.060, 0.7289, -0.01728, 0.00009993],
        [2.637, -1.222, 0.02217, -0.0001179],
        [-6.330, -1.033, 0.02068, -0.0001130],
    ]
)


def tooth_stiffness(shape: Shape, roll: Floats) -> Floats:
    """The stiffness of one tooth, in N/(mm um)."""
    if shape.teeth > MOST_TEETH:
        raise NotApplicable(
            f"the method's cubic polynomials diverge above {MOST_TEETH} teeth; use general or "
            "energy"
        )
    a0, a1, a2, a3 = CUBICS @ float(shape.teeth) ** np.arange(4)
    height = (np.hypot(roll, shape.base_radius) - shape.pitch_radius) / max(1 + shape.shift, 1e-9)
    stiffness = a0 + a1 * shape.shift + (a2 + a3 * shape.shift) * height
    if stiffness.min() <= 0:
        raise NotApplicable(
            f"the fit gives a negative stiffness for {shape.teeth} teeth and profile_shift = "
            f"{shape.shift:g}; use general or energy"
        )
    return stiffness


def kuang_yang(request: Request) -> Curve:
    pair = request.pair
    diagnostics = validity.steel_only(pair) + validity.teeth_outside(pair, (12, 100))
    diagnostics += validity.key_outside(
        "pressure_angle_deg", validity.pressure_angle_deg(pair), (20, 20)
    )
    engagement = engage(pair, request.position, request.single_pair, corner_contact=False)
    pinion, gear = (
        tooth_stiffness(g.shape, roll)
        for g, roll in zip(pair.gears, engagement.approach.rolls, strict=True)
    )
    springs = Springs(1e-3 / pinion + 1e-3 / gear)
    return shared_curve(
        "kuang-yang",
        request,
        engagement,
        springs,
        diagnostics=diagnostics,
        details={"verified": False},
    )
