"""Whether two gears can run together."""

from math import pi

import numpy as np

from gearstiff.analytic.errors import GeometryError
from gearstiff.analytic.geometry.pair import GearPair, tight_centre_distance
from gearstiff.analytic.geometry.tooth import Shape

# In modules. Drawings round shifts to three or four decimals, which must not count as a jam.
JAM_TOLERANCE = 2e-3
INTERFERENCE_TOLERANCE = 1e-4


def check_pair(pair: GearPair) -> None:
    """Raise a `GeometryError` that names the cause if two sound gears cannot mesh."""
    shapes = {"pinion": pair.pinion.shape, "gear": pair.gear.shape}
    _check_centres(pair)
    for name, mate in (("pinion", "gear"), ("gear", "pinion")):
        _check_tip(pair, shapes[name], shapes[mate], name, mate)
    _check_contact_ratio(pair)
    for name, gear in zip(shapes, pair.gears, strict=True):
        flank = gear.shape.tip_roll - gear.shape.form_roll
        if gear.tip_relief and gear.tip_relief.length > flank:
            raise GeometryError(
                f"{name}.tip_relief.length_mm = {gear.tip_relief.length * pair.module_mm:g} is "
                f"longer than the involute; use at most {flank * pair.module_mm:.3g}"
            )


def _check_centres(pair: GearPair) -> None:
    tight = tight_centre_distance(pair.pinion.shape, pair.gear.shape)
    if pair.centre_distance < max(tight - JAM_TOLERANCE, pair.base_radii + 1e-9):
        raise GeometryError(
            f"center_distance_mm = {pair.centre_distance * pair.module_mm:g} jams the teeth; "
            f"use at least {tight * pair.module_mm:.6g}, or lower the profile shifts"
        )


def _check_tip(pair: GearPair, shape: Shape, mate: Shape, name: str, mate_name: str) -> None:
    mend = f"lower {mate_name}.tip_diameter_mm or raise center_distance_mm"
    clearance = pair.tip_clearances[mate_name == "gear"]
    if clearance < -1e-9:
        raise GeometryError(
            f"the {mate_name}'s tip interferes with the {name}'s root by "
            f"{-clearance * pair.module_mm:.3g} mm; {mend}"
        )
    if pair.line_length - mate.tip_roll < shape.form_roll:
        depth = _depth_in_fillet(pair, shape, mate)
        if depth > INTERFERENCE_TOLERANCE:
            raise GeometryError(
                f"the {mate_name}'s tip interferes with the {name}'s fillet by "
                f"{depth * pair.module_mm * 1e3:.3g} um; {mend}, or use a smaller rack.tip_radius"
            )


def _depth_in_fillet(pair: GearPair, shape: Shape, mate: Shape) -> float:
    """How far the mate's tip corner sweeps into the fillet."""
    roll = pair.line_length - mate.tip_roll + pair.base_pitch * np.linspace(-2, 4, 3000)
    corner = mate.involute(mate.tip_roll) * np.exp(-1j * mate.load_angle(pair.line_length - roll))
    corner = (pair.line_length + 1j * pair.base_radii - corner) * np.exp(
        1j * shape.load_angle(roll)
    )
    fillet = shape.fillet(np.linspace(0, 1, 1000))
    beside = (abs(corner) < abs(fillet[-1])) & (abs(np.angle(corner / 1j)) < 2 * pi / shape.teeth)
    surface = np.interp(abs(corner), abs(fillet), np.angle(fillet))
    return float(((np.angle(corner) - surface) * abs(corner))[beside].max(initial=0))


def _check_contact_ratio(pair: GearPair) -> None:
    total = pair.contact_ratio + pair.overlap_ratio
    if total < 1 or pair.contact_ratio < 0.1:
        undercut = any(gear.shape.undercut for gear in pair.gears)
        kind, value = ("total ", total) if pair.overlap_ratio else ("", total)
        if pair.contact_ratio < 0.1:
            kind, value = "transverse ", max(pair.contact_ratio, 0)
        raise GeometryError(
            f"the {kind}contact ratio is {value:.3f}, under 1, so the teeth lose contact; "
            + ("undercut shortens the path: raise profile_shift, " if undercut else "")
            + "raise the tip diameters or lower center_distance_mm"
        )
