"""A gear's section from a case's keys."""

from dataclasses import replace
from math import copysign, cos, radians, sin, sqrt, tan

import numpy as np

from gearstiff.analytic.errors import GeometryError, InputError
from gearstiff.analytic.geometry.gear import Gear, Material
from gearstiff.analytic.geometry.internal import InternalShape, ShapedInternal
from gearstiff.analytic.geometry.rack import ISO_53_TIP_RADIUS, Rack, full_round_radius
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.workflow.inputs.keys.case import Case, GearInput
from gearstiff.workflow.inputs.keys.material_keys import MaterialInput

STEEL = Material(206e3, 0.3)
DEDENDUM = 1.25  # modules
SOLID_BORE = 0.5  # of the root diameter
ASSUMED_RIM = 4  # modules, of a ring whose file does not give its outside
USED_ROUNDING = 0.5  # of its radius along the flank; no contact gets farther round


def first(*values: float | None) -> float:
    return float(next(value for value in values if value is not None))


def material_of(given: MaterialInput, otherwise: Material) -> Material:
    modulus = given.youngs_modulus_GPa and 1e3 * given.youngs_modulus_GPa
    return Material(
        first(modulus, otherwise.youngs_modulus_MPa),
        first(given.poisson_ratio, otherwise.poisson_ratio),
    )


def nominal_shape(case: Case, given: GearInput) -> Shape:
    """Without its thickness allowance, and with its whole tip."""
    angle, helix = radians(case.pressure_angle_deg), radians(case.helix_angle_deg)
    if case.flank == "coast":  # whose mirror image is the drive flank of the other hand
        helix = 0.0 - helix
    dedendum = first(given.rack.dedendum, case.rack.dedendum, DEDENDUM)
    fitting = min(ISO_53_TIP_RADIUS, full_round_radius(angle, dedendum))
    rack = Rack(angle, dedendum, first(given.rack.tip_radius, case.rack.tip_radius, fitting))
    datum, sign = given.teeth / (2 * cos(helix)) + given.profile_shift, copysign(1, given.teeth)
    tip = datum + first(given.rack.addendum, case.rack.addendum, 1.0)
    if given.tip_diameter_mm is not None:
        tip = sign * given.tip_diameter_mm / (2 * case.module_mm)
    held_mm = given.outer_diameter_mm or given.bore_diameter_mm
    held = sign * held_mm / (2 * case.module_mm) if held_mm else SOLID_BORE * (datum - dedendum)
    # Rounded, so that similar gears of any size are the same shape and share their FE work.
    sizes = given.teeth, rack, helix, float(given.profile_shift), round(tip, 11), round(held, 11)
    if sign > 0:
        return Shape(*sizes)
    ring = InternalShape(*sizes)
    if given.cutter:
        ring = ShapedInternal(*sizes, given.cutter.teeth, float(given.cutter.profile_shift))
    return _with_fitting_round(ring, case, given)


def _with_fitting_round(shape: Shape, case: Case, given: GearInput) -> Shape:
    """A ring's default fillet is the largest that fits its root."""
    is_default = given.rack.tip_radius is None and case.rack.tip_radius is None
    if is_default and isinstance(shape, InternalShape):
        return shape.with_round(max(shape.largest_round(), 0))
    return shape


def cut_shape(case: Case, given: GearInput) -> Shape:
    """An allowance is cut by feeding the tool deeper, which also lowers the root."""
    shape = nominal_shape(case, given)
    deeper = given.thickness_allowance_mm / (2 * case.module_mm * tan(shape.rack.pressure_angle))
    if not deeper:
        return shape
    return _with_fitting_round(replace(shape, shift=shape.shift + deeper), case, given)


def assumed_outside_mm(
    teeth: float, module_mm: float, helix_deg: float, root_mm: float | None
) -> float:
    usual_mm = module_mm * (abs(teeth) / cos(radians(helix_deg)) + 2 * DEDENDUM)
    return (root_mm or usual_mm) + 2.0 * ASSUMED_RIM * module_mm


def roll_at(shape: Shape, radius: float) -> float:
    return shape.sign * sqrt(max(radius**2 - shape.base_radius**2, 0))


def flank_diameters(shape: Shape, module_mm: float) -> list[float]:
    ends = shape.involute(np.array([shape.form_roll, shape.tip_roll]))
    return sorted((2 * module_mm * abs(ends)).tolist())


def with_broken_edge(gear: Gear, given: GearInput, name: str, module_mm: float) -> Gear:
    """The shape then ends where the flank does. What lies above that carries nothing."""
    if given.tip_chamfer_mm and given.tip_rounding_mm:
        raise InputError(
            f"{name} has both tip_chamfer_mm and tip_rounding_mm; keep one",
            f"{name}.tip_rounding_mm",
        )
    shape, lost = gear.shape, (given.tip_chamfer_mm or given.tip_rounding_mm) / module_mm
    if not lost or abs(shape.tip_radius) <= abs(shape.base_radius):
        return gear
    start = roll_at(shape, shape.tip_radius - lost)
    if start < shape.form_roll + 0.05:
        raise GeometryError(
            f"the {name}'s tip chamfer or rounding leaves no flank; check its unit",
            f"{name}.tip_{'rounding' if given.tip_rounding_mm else 'chamfer'}_mm",
        )
    end, rounding = start, None
    if given.tip_rounding_mm:
        radius = lost / (1 - sin(np.arctan(shape.tip_roll / shape.base_radius)))
        end = min(float(shape.roll(shape.arc(start) + USED_ROUNDING * radius)), shape.tip_roll)
        rounding = start, radius
    tip = round(shape.sign * abs(complex(end, shape.base_radius)), 11)
    shortened = replace(shape, tip_radius=tip)
    return replace(gear, shape=shortened, beyond_flank=shape.tip_radius - tip, rounding=rounding)
