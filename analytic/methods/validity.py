"""Diagnostics for inputs outside the range that a method was made for."""

from collections.abc import Sequence
from math import degrees

import numpy as np

from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair


def outside(
    quantity: str, value: float, limits: Sequence[float], key: str | None = None
) -> list[Diagnostic]:
    """`key` is the input that sets the `quantity`, if there is just one."""
    low, high = limits
    slack = 1e-6 * abs(value) + 1e-12
    if low - slack <= value <= high + slack:
        return []
    allowed = f"{low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
    if np.isinf(high):
        allowed = f"at least {low:.4g}"
    return [diagnostic("outside-range", key, quantity=quantity, value=value, allowed=allowed)]


def key_outside(key: str, value: float, limits: Sequence[float]) -> list[Diagnostic]:
    return outside(key, value, limits, key)


def named_gears(pair: GearPair) -> list[tuple[str, Gear]]:
    return [("pinion", pair.pinion), ("gear", pair.gear)]


def teeth_outside(pair: GearPair, limits: Sequence[float]) -> list[Diagnostic]:
    return [
        w for n, g in named_gears(pair) for w in key_outside(f"{n}.teeth", g.shape.teeth, limits)
    ]


def shifts_outside(pair: GearPair, limits: Sequence[float]) -> list[Diagnostic]:
    gears = named_gears(pair)
    return [w for n, g in gears for w in key_outside(f"{n}.profile_shift", g.shape.shift, limits)]


def bores_outside(pair: GearPair, limits: Sequence[float]) -> list[Diagnostic]:
    shapes = {name: gear.shape for name, gear in named_gears(pair) if gear.shape.sign > 0}
    ratios = {name: shape.root_radius / shape.bore_radius for name, shape in shapes.items()}
    by_key = {f"{name}.bore_diameter_mm": ratio for name, ratio in ratios.items()}
    return [
        w
        for key, ratio in by_key.items()
        for w in outside(f"root diameter / {key}", ratio, limits, key)
    ]


def steel_only(pair: GearPair) -> list[Diagnostic]:
    """Checks the moduli for a method whose constants hold only for steel."""
    diagnostics = []
    for name, gear in named_gears(pair):
        modulus = gear.material.youngs_modulus_MPa / 1e3
        if not 150 <= modulus <= 260:
            raise NotApplicable(
                f"the method's constants are for steel, and {name}.material.youngs_modulus_GPa "
                f"= {modulus:g}; use general or energy",
                f"{name}.material.youngs_modulus_GPa",
            )
        diagnostics += key_outside(f"{name}.material.youngs_modulus_GPa", modulus, (195, 215))
    return diagnostics


def pressure_angle_deg(pair: GearPair) -> float:
    return degrees(pair.pinion.shape.rack.pressure_angle)
