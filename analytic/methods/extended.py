"""The extended formula: kT / (E b) = Cz Calpha Cu Cx Cr Cq (A n^2 + B), with coupled teeth.

docs/extended.md prints it whole. Each factor is 1 / (1 - its terms), and every letter in a term is
0 at the reference gear. Compliances here are times E b; lengths are in modules.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import hypot, log, radians, sin, tan
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.contact.sharing import Springs, shared_curve
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.pair import GearPair, tight_centre_distance
from gearstiff.analytic.methods import general, validity
from gearstiff.analytic.methods.polynomial import Polynomial, Variables
from gearstiff.analytic.positions import Engagement, engage
from gearstiff.analytic.result import Curve, Request

# Gear A of the 1:1 formula paper, at 5912 N.
TEETH, ANGLE_DEG, BORE_OVER_ROOT, TIP_RADIUS = 30, 20, 30 / 55, 0.38
LOAD, CONTACT_RATIO = 7.39e-4, 1.6535
PARABOLA, COUPLING = "parabola", "K"
TERMS = {
    PARABOLA: ("nn", ""),
    "Cz": ("t", "z"),
    "Calpha": ("a", "at"),
    "Cu": ("u", "d", "ss", "sn", "en"),
    "Cx": ("x", "xa"),
    "Cr": ("b", "r"),
    "Cq": ("q", "qa"),
    COUPLING: ("", "b", "z"),
}
FACTORS = tuple(part for part in TERMS if part.startswith("C"))
LETTERS = "ntzaudsexbrq"
RANGES = (*general.RANGES, "gear_ratio", "modulus_ratio")
LOAD_STEP = 1e-6  # for the tangent


def modulus_MPa(pair: GearPair) -> float:
    """The harmonic mean; for another Poisson's ratio or plane stress, scaled as a beam would be."""
    return 2 / sum(general.fitted_scale(gear, pair.plane) for gear in pair.gears)


def middle_position(pair: GearPair) -> float:
    """Midway between the two tip circles, on the line of action."""
    tip = (pair.pinion.shape.tip_roll - pair.pitch_roll) / pair.base_pitch
    return tip - pair.nominal_contact_ratio / 2


def scaled_position(pair: GearPair, position: Floats) -> Floats:
    """The letter n: from the middle of the path, as if that were as long as the reference's."""
    scale = CONTACT_RATIO / pair.nominal_contact_ratio
    return np.clip(scale * (position - middle_position(pair)), -1, 1)


def letters(pair: GearPair, load_MPa: float) -> dict[str, float]:
    """All but n. The softer gear counts for more in each mean."""
    modulus, shapes = modulus_MPa(pair), [gear.shape for gear in pair.gears]
    weights = np.array([modulus * general.fitted_scale(g, pair.plane) / 2 for g in pair.gears])
    teeth, shifts = np.array([(shape.teeth, shape.shift) for shape in shapes], float).T
    rolls = pair.rolls(np.array(middle_position(pair)))
    below_tips = np.array(
        [
            s.tip_radius - hypot(roll, s.base_radius) - 1
            for s, roll in zip(shapes, rolls, strict=True)
        ]
    )
    angle, bores = (
        shapes[0].rack.pressure_angle,
        np.array([s.bore_radius / s.root_radius for s in shapes]),
    )
    found = {
        "t": weights @ (TEETH / teeth) - 1,
        "z": weights @ np.log(teeth / TEETH),
        "a": log(tan(angle) / tan(radians(ANGLE_DEG))),
        "u": log(4 * hertz.relative_radius(rolls) / sin(angle)) - weights @ np.log(teeth),
        "d": weights @ below_tips,
        "s": weights @ (below_tips * [1, -1]),
        "e": weights[0] - weights[1],
        "x": weights @ (TEETH / teeth * shifts * (2 - shifts)),
        "b": weights @ (bores / BORE_OVER_ROOT) ** 2 - 1,
        "r": weights @ [s.rack.tip_radius for s in shapes] - TIP_RADIUS,
        "q": log(load_MPa / modulus / LOAD),
    }
    return {letter: float(value) for letter, value in found.items()}


@dataclass(frozen=True)
class ExtendedFormula:
    parts: Mapping[str, Polynomial]

    @classmethod
    def from_coefficients(cls, fit: Mapping[str, Any]) -> "ExtendedFormula":
        return cls({part: Polynomial.from_terms(fit["extended"]["terms"][part]) for part in TERMS})

    def factor(self, name: str, variables: Variables) -> Any:
        return 1 / (1 - self.parts[name](variables))

    def tooth_pair(self, variables: Variables) -> Any:
        """kT / (E b)."""
        stiffness = self.parts[PARABOLA](variables)
        for name in FACTORS:
            stiffness = stiffness * self.factor(name, variables)
        return stiffness

    def shared(self, variables: Variables) -> Any:
        """K: the part of a tooth pair's compliance that moves its neighbours too."""
        return self.parts[COUPLING](variables)


def engaged(request: Request) -> Engagement:
    engagement = engage(request.pair, request.position, request.single_pair, corner_contact=True)
    return engagement.within(general.SOFTEST_TEETH * request.load_MPa / modulus_MPa(request.pair))


def _curve(formula: ExtendedFormula, request: Request, engagement: Engagement) -> Curve:
    pair, modulus = request.pair, modulus_MPa(request.pair)
    known = letters(pair, request.load_MPa)
    variables = known | {"n": scaled_position(pair, engagement.position)}
    shared = formula.shared(variables)
    own = 1 / formula.tooth_pair(variables) - shared
    if not (np.all(own > 0) and all(np.all(formula.factor(f, variables) > 0) for f in FACTORS)):
        raise NotApplicable("the formula's stiffness is not positive for this pair; use fem")
    factors = {name: float(formula.factor(name, known | {"n": 0.0})) for name in FACTORS}
    springs = Springs(own / modulus, body=shared / modulus + pair.ring_compliance)
    return shared_curve("extended", request, engagement, springs, details=factors | {"K": shared})


def extended(request: Request, coefficients: Mapping[str, Any]) -> Curve:
    formula, engagement = ExtendedFormula.from_coefficients(coefficients), engaged(request)
    # Cq stiffens the teeth as the load grows, which the springs' own slope does not show.
    curve, heavier = (
        _curve(formula, replace(request, force_N=request.force_N * factor), engagement)
        for factor in (1, 1 + LOAD_STEP)
    )
    step_m = 1e-6 * (heavier.transmission_error_um - curve.transmission_error_um)
    return replace(
        curve,
        tangent_stiffness_N_per_m=LOAD_STEP * request.force_N / step_m,
        warnings=list(range_warnings(request, coefficients["extended"]["ranges"])),
    )


def ranged_inputs(request: Request) -> dict[str, list[float]]:
    """The pair's values of each of `RANGES`."""
    pair = request.pair
    shapes = [gear.shape for gear in pair.gears]
    teeth, moduli = [s.teeth for s in shapes], [g.material.youngs_modulus_MPa for g in pair.gears]
    return {
        "teeth": [*teeth],
        "pressure_angle_deg": [validity.pressure_angle_deg(pair)],
        "profile_shift": [shape.shift for shape in shapes],
        "root_to_bore": [shape.root_radius / shape.bore_radius for shape in shapes],
        "rack_tip_radius": [shape.rack.tip_radius for shape in shapes],
        "relative_load": [request.load_MPa / pair.mean_modulus_MPa],
        "gear_ratio": [max(teeth) / min(teeth)],
        "modulus_ratio": [max(moduli) / min(moduli)],
    }


def range_warnings(request: Request, ranges: Mapping[str, Any]) -> Iterator[str]:
    yield from general.range_warnings(request, ranges)
    inputs = ranged_inputs(request)
    for name, label in (("gear_ratio", "gear ratio"), ("modulus_ratio", "ratio of the moduli")):
        yield from validity.outside(label, inputs[name][0], ranges[name])
    pair = request.pair
    opened = pair.centre_distance - tight_centre_distance(pair.pinion.shape, pair.gear.shape)
    yield from validity.outside(
        "center_distance_mm beyond that of no backlash, in modules,", max(opened, 0), (0, 0.1)
    )
