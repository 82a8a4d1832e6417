"""Warnings for inputs outside the range that a method was made for."""

from collections.abc import Sequence
from math import degrees

import numpy as np

from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair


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
    shapes = {name: gear.shape for name, gear in named_gears(pair) if gear.shape.sign > 0}
    ratios = {name: shape.root_radius / shape.bore_radius for name, shape in shapes.items()}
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
