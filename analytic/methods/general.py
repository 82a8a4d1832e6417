"""The general formula: a fitted compliance per gear, around what theory knows.

docs/theory/general.md prints it whole. Compliances are times b, in 1/MPa; lengths are in modules.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import cos, log, pi, sin
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.contact.patch import ContactPatch, Site
from gearstiff.analytic.contact.sharing import Springs, shared_curve
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import ConvergenceError, NotApplicable
from gearstiff.analytic.geometry.gaps import Approach
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.analytic.methods import validity
from gearstiff.analytic.methods.polynomial import Polynomial, Variables
from gearstiff.analytic.positions import engage
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request

FITTED_POISSON_RATIO = 0.3
SOFTEST_TEETH = 100  # E b times the compliance of a tooth pair is about 15, and never near this
STATIC_VARIABLES, PATCH_VARIABLES = "zhsbgc", "twven"
RANGES = (
    "teeth",
    "pressure_angle_deg",
    "profile_shift",
    "root_to_bore",
    "rack_tip_radius",
    "relative_load",
)
VARIABLES = {"tooth": STATIC_VARIABLES + PATCH_VARIABLES, "coupling": STATIC_VARIABLES + "k"}


def virtual_gear(shape: Shape) -> Shape:
    """The spur gear that has the teeth of this gear's normal section."""
    if not shape.helix_angle:
        return shape
    cos_squared = 1 - (sin(shape.helix_angle) * cos(shape.rack.pressure_angle)) ** 2
    teeth: Any = shape.teeth / (cos_squared * cos(shape.helix_angle))
    return replace(shape, teeth=teeth, helix_angle=0.0)


def static_variables(real: Shape, roll: Floats) -> dict[str, Any]:
    """The variables that do not depend on the load. A helical gear enters as its virtual gear."""
    shape = virtual_gear(real)
    radius = np.hypot(roll, real.base_radius) - real.pitch_radius + shape.pitch_radius
    roll = np.sqrt(np.maximum(radius**2 - shape.base_radius**2, 0))
    neck, angle = shape.cut_by_round(pi / 4), shape.load_angle(roll)
    return {
        "z": log(shape.teeth / 50),
        "h": log(real.root_radius / real.bore_radius),
        "s": 1 / neck.real,
        "b": (shape.base_radius - neck.imag * np.cos(angle)) / (2 * neck.real),
        "g": angle,
        "c": 1 / (np.maximum(shape.involute(roll).real, 0) + 0.3),
    }


def patch_variables(pair: GearPair, side: int, roll: Floats, patch: ContactPatch) -> dict[str, Any]:
    shape, sign = pair.gears[side].shape, -1 if side else 1
    arc, shift = shape.arc(roll), sign * patch.shift
    to_tip = np.maximum(shape.arc(shape.tip_roll) - arc - shift, patch.width / 4)
    return {
        "t": np.log(to_tip + 0.005),  # bounded, since a corner may carry next to no load
        "w": patch.width / (4 * to_tip),
        "v": patch.width / (patch.width + arc),
        "e": shift,
        "n": sign * patch.hertz_half_width**2 / pair.pinion.shape.base_radius,
    }


def coupling_variables(shape: Shape, one: Floats, other: Floats, apart: Any) -> Variables:
    """The variables of two contacts that lie `apart` teeth from each other."""
    first, second = static_variables(shape, one), static_variables(shape, other)
    mean = {name: (first[name] + second[name]) / 2 for name in "bgc"}
    return first | mean | {"k": np.minimum(apart - 1, 1)}


def fitted_scale(gear: Gear, plane: str) -> float:
    """1/E for the material and plane that were fitted; for others, scaled as a beam would be."""
    return 1 / (gear.material.plane_modulus_MPa(plane) * (1 - FITTED_POISSON_RATIO**2))


def known_compliance(pair: GearPair, patch: ContactPatch) -> tuple[Floats, Floats]:
    """What theory knows of a contact's own compliance, and the factor on the fitted part.

    A patch that a tip cuts short lies off the line of action, which changes both moment arms.
    """
    pinion, gear = (patch.shift / g.shape.base_radius for g in pair.gears)
    half_plane = 2 / (pi * pair.contact_modulus_MPa) * patch.logarithm
    return half_plane * (1 - 2 * pinion) - 2 * pair.gear.twist_compliance * (
        pinion + gear
    ), 1 - 2 * pinion


@dataclass(frozen=True)
class GeneralFormula:
    tooth: Polynomial
    coupling: Polynomial

    @classmethod
    def from_coefficients(cls, fit: Mapping[str, Any]) -> "GeneralFormula":
        return cls(*(Polynomial.from_terms(fit["general"][part]) for part in ("tooth", "coupling")))

    def lone_springs(self, pair: GearPair, position: Floats, approach: Approach) -> Springs:
        """Each contact under its own load, and the two rings that all of them share."""
        site, cos_base_helix, parts = (
            Site.of(pair, position, approach),
            cos(pair.base_helix_angle),
            [],
        )
        for gear, roll in zip(pair.gears, approach.rolls, strict=True):
            known = static_variables(gear.shape, roll)
            parts.append((roll, self.tooth.given(known), fitted_scale(gear, pair.plane)))

        def flattening(loads: Floats) -> Floats:
            patch = site.patch(loads * cos_base_helix, pair.contact_modulus_MPa)
            compliance, arm = known_compliance(pair, patch)
            for side, (roll, tooth, scale) in enumerate(parts):
                compliance = compliance + arm * scale * tooth(
                    patch_variables(pair, side, roll, patch)
                )
            return loads * cos_base_helix * compliance

        return Springs(
            np.zeros(position.shape), flattening, pair.twist_compliance * cos_base_helix**2
        )

    def between(self, pair: GearPair, one: Floats, other: Floats, apart: Integers) -> Any:
        """How far a load at the rolls `one` opens a contact at `other`, `apart` teeth away."""
        return cos(pair.base_helix_angle) * sum(
            fitted_scale(gear, pair.plane)
            * self.coupling(coupling_variables(gear.shape, one[side], other[side], apart))
            for side, gear in enumerate(pair.gears)
        )


def general(request: Request, coefficients: Mapping[str, Any]) -> Curve:
    pair, formula = request.pair, GeneralFormula.from_coefficients(coefficients)
    diagnostics = list(range_diagnostics(request, coefficients["general"]["ranges"]))
    engagement = engage(pair, request.position, request.single_pair, corner_contact=True)
    engagement = engagement.within(SOFTEST_TEETH * request.load_MPa / pair.mean_modulus_MPa)
    lone = formula.lone_springs(pair, engagement.position, engagement.approach)
    rolls, (first, second) = (
        engagement.approach.rolls,
        np.triu_indices(len(engagement.tooth_pairs), 1),
    )
    coupled = np.zeros((*rolls.shape[1:], rolls.shape[2]))
    coupled[:, first, second] = formula.between(
        pair, rolls[..., first], rolls[..., second], second - first
    )
    coupled += coupled.swapaxes(1, 2)
    try:
        curve = shared_curve(
            "general",
            request,
            engagement,
            Springs(coupled, lone.flattening, lone.body),
            diagnostics=diagnostics,
        )
    except ConvergenceError as error:
        raise NotApplicable(
            "; ".join(
                [
                    "the formula has no stable solution for this pair",
                    *map(str, diagnostics),
                    "use fem",
                ]
            )
        ) from error
    return curve


def range_diagnostics(request: Request, ranges: Mapping[str, Any]) -> Iterator[Diagnostic]:
    pair = request.pair
    yield from validity.teeth_outside(pair, ranges["teeth"])
    yield from validity.key_outside(
        "pressure_angle_deg", validity.pressure_angle_deg(pair), ranges["pressure_angle_deg"]
    )
    yield from validity.shifts_outside(pair, ranges["profile_shift"])
    yield from validity.bores_outside(pair, ranges["root_to_bore"])
    load = request.load_MPa / pair.mean_modulus_MPa
    yield from validity.outside(
        "the load (force_N or torque_Nm) as F/(E b m)", load, ranges["relative_load"]
    )
    for name, gear in validity.named_gears(pair):
        yield from validity.key_outside(
            f"{name}.rack.tip_radius", gear.shape.rack.tip_radius, ranges["rack_tip_radius"]
        )
    yield from material_departures(pair)
    if not pair.has_standard_teeth:
        yield _other_rack(pair)


def _other_rack(pair: GearPair) -> Diagnostic:
    addenda = " and ".join(f"{gear.shape.addendum:.4g}" for gear in pair.gears)
    dedenda = " and ".join(f"{gear.shape.rack.dedendum:.4g}" for gear in pair.gears)
    return diagnostic("other-rack", "rack", addenda=addenda, dedenda=dedenda)


def material_departures(pair: GearPair) -> Iterator[Diagnostic]:
    """Where the pair departs from the plane strain and Poisson's ratio of the fits."""
    if pair.plane != "strain":
        yield diagnostic("plane-stress", "plane")
    for name, gear in validity.named_gears(pair):
        ratio, fitted = gear.material.poisson_ratio, (FITTED_POISSON_RATIO,) * 2
        yield from validity.key_outside(f"{name}.material.poisson_ratio", ratio, fitted)
