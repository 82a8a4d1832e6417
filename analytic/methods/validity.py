"""Warnings for inputs outside the range that a method was made for."""

from collections.abc import Sequence
from math import cos, degrees, pi

import numpy as np

from gearstiff.analytic.contact import hertz
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.result import Curve, Request

LARGEST_PRESSURE = 0.015  # of the softer gear's modulus; case-hardened steel yields near this
LARGEST_DEFLECTION = 0.05  # modules


def outside(quantity: str, value: float, limits: Sequence[float]) -> list[str]:
    low, high = limits
    slack = 1e-6 * abs(value) + 1e-12
    if low - slack <= value <= high + slack:
        return []
    allowed = f"{low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
    if np.isinf(high):
        allowed = f"at least {low:.4g}"
    return [f"{quantity} = {value:.4g} is outside the method's range ({allowed})"]


def named_gears(pair: GearPair) -> list[tuple[str, Gear]]:
    return [("pinion", pair.pinion), ("gear", pair.gear)]


def teeth_outside(pair: GearPair, limits: Sequence[float]) -> list[str]:
    return [w for n, g in named_gears(pair) for w in outside(f"{n}.teeth", g.shape.teeth, limits)]


def shifts_outside(pair: GearPair, limits: Sequence[float]) -> list[str]:
    gears = named_gears(pair)
    return [w for n, g in gears for w in outside(f"{n}.profile_shift", g.shape.shift, limits)]


def bores_outside(pair: GearPair, limits: Sequence[float]) -> list[str]:
    ratios = {n: g.shape.root_radius / g.shape.bore_radius for n, g in named_gears(pair)}
    label = "root diameter / {}.bore_diameter_mm"
    return [w for name, ratio in ratios.items() for w in outside(label.format(name), ratio, limits)]


def steel_only(pair: GearPair) -> list[str]:
    """For constants that hold for steel and have no modulus in them."""
    warnings = []
    for name, gear in named_gears(pair):
        modulus = gear.material.youngs_modulus_MPa / 1e3
        if not 150 <= modulus <= 260:
            raise NotApplicable(
                f"the method's constants are for steel, and {name}.material.youngs_modulus_GPa "
                f"= {modulus:g}; use general or energy"
            )
        warnings += outside(f"{name}.material.youngs_modulus_GPa", modulus, (195, 215))
    return warnings


def pressure_angle_deg(pair: GearPair) -> float:
    return degrees(pair.pinion.shape.rack.pressure_angle)


def beyond_elasticity(request: Request, curve: Curve) -> list[str]:
    """Warnings that hold for any method: the load is too high for linear elasticity."""
    pair, warnings = request.pair, []
    lines = (
        max(pair.contact_ratio, 1) if pair.overlap_ratio >= 1 else max(pair.contact_ratio // 1, 1)
    )
    radius = hertz.relative_radius(pair.rolls(np.array(np.mean(pair.path))))
    load = (
        request.load_MPa * cos(pair.base_helix_angle) ** 2 / (1 if request.single_pair else lines)
    )
    pressure = float(np.sqrt(load * pair.contact_modulus_MPa / (pi * radius)))
    if pressure > LARGEST_PRESSURE * min(g.material.youngs_modulus_MPa for g in pair.gears):
        warnings.append(
            f"the Hertz pressure, {pressure:.0f} MPa, is over {100 * LARGEST_PRESSURE:g} % of "
            "Young's modulus: the flanks probably yield, and linear elasticity no longer holds"
        )
    twist = request.load_MPa * pair.ring_compliance
    deflection = 1e3 * request.force_N / curve.stiffness_N_per_m.min() / pair.module_mm - twist
    if deflection > LARGEST_DEFLECTION:
        warnings.append(
            f"the teeth deflect by {100 * deflection:.1f} % of the module, beyond the "
            f"{100 * LARGEST_DEFLECTION:g} % within which linear elasticity is trusted"
        )
    return warnings
