"""Weber's method with Cornell's foundation, as corrected from the Weber-method paper.

The tooth is the cantilever of `beam`, and stands on a half-plane whose compliance has the form of
the foundation in `energy`, with constant L, M, P and Q. Compliances are times b, in 1/MPa.
"""

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.geometry.gear import Gear, Material
from gearstiff.analytic.methods import validity
from gearstiff.analytic.methods.beam import load_line_crossing, tooth_beam
from gearstiff.analytic.methods.energy import curve_with_terms
from gearstiff.analytic.positions import engage
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request

WIDE_FROM = 5  # face widths, in tooth thicknesses at the pitch circle
BORE_RATIOS = (1, 2)  # our own limit: beyond it the ring's twist, which the method omits, tells


def half_plane_foundation(material: Material, arm: Floats, angle: Floats, wide: bool) -> Floats:
    """`arm` is L/H: the height of the load line's crossing, in root thicknesses."""
    nu = material.poisson_ratio
    mixed = 2 * (1 - nu - 2 * nu**2) / (1 - nu**2) if wide else 2 * (1 - nu)
    bracket = 5.306 * arm**2 + mixed * arm + 1.534 * (1 + 0.4167 * np.tan(angle) ** 2 / (1 + nu))
    return np.cos(angle) ** 2 * bracket / material.plane_modulus_MPa("strain" if wide else "stress")


def _terms(gear: Gear, roll: Floats, wide: bool) -> dict[str, Floats]:
    shape, material = gear.shape, gear.material
    beam, angle = tooth_beam(shape), shape.load_angle(roll)
    modulus = material.plane_modulus_MPa("strain" if wide else "stress")
    thickness = 2 * shape.root_radius * np.sin(shape.root_half_angle)
    arm = (load_line_crossing(shape, roll) - beam.foot) / thickness
    terms = beam.terms(shape.involute(roll), angle, modulus, material.shear_modulus_MPa)
    return terms | {"foundation": half_plane_foundation(material, arm, angle, wide)}


def weber(request: Request, tooth: str = "auto") -> Curve:
    pair = request.pair
    engagement = engage(pair, request.position, request.single_pair, corner_contact=False)
    terms: dict[str, Floats] = {}
    for (name, gear), roll in zip(
        validity.named_gears(pair), engagement.approach.rolls, strict=True
    ):
        thickness = np.pi / 2 + 2 * gear.shape.shift * np.tan(gear.shape.rack.pressure_angle)
        is_wide = pair.face_width_mm > WIDE_FROM * thickness * pair.module_mm
        of_gear = _terms(gear, roll, is_wide if tooth == "auto" else tooth == "wide")
        terms |= {f"{name}_{term}": value for term, value in of_gear.items()}
    diagnostics = validity.bores_outside(pair, BORE_RATIOS)
    return curve_with_terms("weber", request, engagement, terms, "nonlinear", diagnostics)
