"""The potential-energy method, as in Flek's review. Compliances are times b, in 1/MPa.

A tooth pair is a spring whose compliance sums the terms of `beam` and the foundation for each gear,
and the contact. Sainsot, Velex and Duverger's foundation is

    cos(g)^2 / E x (L (u / S)^2 + M u / S + P (1 + Q tan(g)^2)),

where u is the height over the root circle at which the load's line crosses the centre line, and S
the tooth's thickness on that circle.
"""

from math import inf, pi

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.contact.problem import Flattening
from gearstiff.analytic.contact.sharing import Springs, shared_curve
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods import validity
from gearstiff.analytic.methods.beam import load_line_crossing, tooth_beam
from gearstiff.analytic.positions import Engagement, engage
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request

# Sainsot, Velex and Duverger, as in Table 2 of Flek's review: rows L, M, P and Q.
SAINSOT = np.array(
    [
        [-5.574e-5, -1.9986e-3, -2.3015e-4, 4.7702e-3, 0.0271, 6.8045],
        [60.111e-5, 28.100e-3, -83.431e-4, -9.9256e-3, 0.1624, 0.9086],
        [-50.952e-5, 185.50e-3, 0.0538e-4, 53.3e-3, 0.2895, 0.9236],
        [-6.2042e-5, 9.0889e-3, -4.0964e-4, 7.8297e-3, -0.1472, 0.6904],
    ]
)
Ends = tuple[Floats | float, Floats | float]  # of a stretch of the face
BORE_RATIOS = (1.4, 7)
SMALLEST_ROOT_ANGLE = 0.02  # radians; the polynomial's 1/angle^2 terms take over below it


def foundation_compliance(gear: Gear, roll: Floats) -> Floats:
    shape = gear.shape
    ratio, angle = (shape.root_radius / shape.bore_radius) ** shape.sign, abs(shape.root_half_angle)
    L, M, P, Q = SAINSOT @ [angle**-2, ratio**2, ratio / angle, 1 / angle, ratio, 1]
    thickness = 2 * shape.root_radius * shape.root_half_angle
    arm = (load_line_crossing(shape, roll) - shape.root_radius) / thickness
    load_angle = shape.load_angle(roll)
    bracket = L * arm**2 + M * arm + P * (1 + Q * np.tan(load_angle) ** 2)
    if bracket.min() <= 0:
        raise NotApplicable(
            f"Sainsot's foundation formula turns negative for {shape.teeth} teeth on this bore; "
            "use fem"
        )
    return np.cos(load_angle) ** 2 * bracket / gear.material.youngs_modulus_MPa


def linear_contact(pair: GearPair) -> float:
    """The constant compliance of the contact, which for one material is 4 (1 - nu^2) / (pi E)."""
    return 2 / pi * sum(1 / gear.material.plane_modulus_MPa("strain") for gear in pair.gears)


def nonlinear_contact(pair: GearPair) -> Flattening:
    """1.275 F^0.9 / (E^0.9 b^0.8), in modules."""
    factor = 1.275 * pair.face_width**0.1
    return lambda loads: factor * (loads / pair.mean_modulus_MPa) ** 0.9


def tooth_terms(pair: GearPair, rolls: Floats, beam: str = "root") -> dict[str, Floats]:
    terms: dict[str, Floats] = {}
    for (name, gear), roll in zip(validity.named_gears(pair), rolls, strict=True):
        shape, material = gear.shape, gear.material
        moduli = material.youngs_modulus_MPa, material.shear_modulus_MPa
        of_gear = tooth_beam(shape, beam).terms(
            shape.involute(roll), shape.load_angle(roll), *moduli
        )
        of_gear["foundation"] = foundation_compliance(gear, roll)
        terms |= {f"{name}_{term}": value for term, value in of_gear.items()}
    return terms


def crack_terms(
    pair: GearPair, rolls: Floats, tooth_pairs: Integers, stretch: Ends, beam: str, sound: Floats
) -> dict[str, Floats]:
    """What a crack's reduced section adds to the `sound` compliance of these stretches of face.

    The cracked and the sound part of a stretch act in parallel.
    """
    terms, (low, high) = dict[str, Floats](), stretch
    for (name, gear), roll in zip(validity.named_gears(pair), rolls, strict=True):
        shape, added = gear.shape, np.zeros(sound.shape)
        load = shape.involute(roll), shape.load_angle(roll)
        moduli = gear.material.youngs_modulus_MPa, gear.material.shear_modulus_MPa
        for tooth, crack in gear.cracks.items():
            whole, weak = (tooth_beam(shape, beam, c).terms(*load, *moduli) for c in (None, crack))
            through = sum(weak.values()) - sum(whole.values())
            share = (np.clip(high, *crack.faces) - np.clip(low, *crack.faces)) / (high - low)
            share = share * ((tooth_pairs + tooth) % abs(shape.teeth) == 0)
            added += share * through * sound / (sound + (1 - share) * through)
        terms[f"{name}_crack"] = added
    return terms


def _spall_term(pair: GearPair, engagement: Engagement) -> Floats:
    """A spall's shorter contact line. One through the face is a gap, which the engagement holds."""
    covered, across = [], pair.span * np.linspace(-0.5, 0.5, 2001)[1::2]
    for column, offset in enumerate(engagement.tooth_pairs.tolist()):
        lost = np.zeros((len(engagement.position), len(across)), bool)
        for gear, roll in zip(pair.gears, engagement.approach.rolls[..., column], strict=True):
            for spall in gear.lost_material(offset):
                if not spall.is_through:
                    width = (spall.faces[0] < across) & (across < spall.faces[1])
                    lost |= np.outer((spall.low < roll) & (roll < spall.high), width)
        covered.append(np.minimum(lost.mean(1), 1 - 1 / len(across)))
    return np.asarray(linear_contact(pair) * (1 / (1 - np.transpose(covered)) - 1))


def energy_springs(pair: GearPair, terms: dict[str, Floats], contact: str) -> Springs:
    structure = np.sum(list(terms.values()), axis=0)
    if contact == "linear":
        return Springs(structure + linear_contact(pair))
    return Springs(structure, nonlinear_contact(pair))


def energy(request: Request, contact: str = "linear", beam: str = "root") -> Curve:
    """Whole tooth pairs act in parallel, as published, so a shared body counts twice."""
    engagement = engage(request.pair, request.position, request.single_pair, corner_contact=False)
    pair, rolls = request.pair, engagement.approach.rolls
    terms = tooth_terms(pair, rolls, beam)
    if pair.has_faults:
        sound, face = sum(terms.values()) + linear_contact(pair), (-pair.span / 2, pair.span / 2)
        terms |= crack_terms(pair, rolls, engagement.tooth_pairs, face, beam, np.asarray(sound))
        terms["spall"] = _spall_term(pair, engagement)
    return curve_with_terms(
        "energy", request, engagement, terms, contact, range_diagnostics(request.pair, beam)
    )


def curve_with_terms(
    method: str,
    request: Request,
    engagement: Engagement,
    terms: dict[str, Floats],
    contact: str,
    diagnostics: list[Diagnostic],
) -> Curve:
    """The details list each term for the reference pair, as if it carried the whole load."""
    pair = request.pair
    springs = energy_springs(pair, terms, contact)
    load = np.full(len(request.position), request.load_MPa)
    column = int(abs(engagement.tooth_pairs).argmin())  # the path may not hold the pitch point
    by_term = {name: values[:, column] for name, values in terms.items()}
    by_term["contact"] = (
        springs.flattening(load) / load if springs.flattening else linear_contact(pair) + 0 * load
    )
    details = {
        "compliance_m_per_N": {name: 1e-3 * c / pair.face_width_mm for name, c in by_term.items()}
    }
    return shared_curve(
        method, request, engagement, springs, diagnostics=diagnostics, details=details
    )


def range_diagnostics(pair: GearPair, beam: str = "root") -> list[Diagnostic]:
    diagnostics = validity.bores_outside(pair, BORE_RATIOS)
    for name, gear in validity.named_gears(pair):
        shape = gear.shape
        label = f"half the angle of the {name}'s tooth root (in rad, set by {name}.teeth)"
        diagnostics += validity.outside(
            label, abs(shape.root_half_angle), (SMALLEST_ROOT_ANGLE, inf), f"{name}.teeth"
        )
        if shape.sign < 0:
            diagnostics.append(diagnostic("ring-foundation", "gear.teeth"))
        elif beam == "base" and shape.base_radius < shape.root_radius:
            diagnostics.append(diagnostic("long-beam", gear=name))
    return diagnostics
