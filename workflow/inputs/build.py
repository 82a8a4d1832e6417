"""From a case as written to the gear pair and force that the methods take."""

from collections.abc import Mapping
from functools import lru_cache
from math import cos, radians
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.assembly import check_pair
from gearstiff.analytic.geometry.gear import Gear, Material, TipRelief
from gearstiff.analytic.geometry.internal import InternalShape, ShapedInternal
from gearstiff.analytic.geometry.pair import GearPair, tight_centre_distance
from gearstiff.analytic.geometry.rack import ISO_53_TIP_RADIUS, Rack, full_round_radius
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.workflow.inputs.bodies import Face, blank_of, common_face, iso_web
from gearstiff.workflow.inputs.case import Case, GearInput
from gearstiff.workflow.inputs.document import TABLE_SUFFIXES, located, read_document
from gearstiff.workflow.inputs.faults import with_faults
from gearstiff.workflow.inputs.profile_file import with_profiles

CaseSource = Case | Mapping[str, Any] | str | PathLike[str]
LOAD_RANGE = (1e-10, 0.02)  # F / (E b m); at the upper end a tooth bends by a fifth of its width
LARGEST_OUTSIDE = 10


def load_case(source: CaseSource) -> Case:
    """A checked case from a YAML or JSON file, or from a mapping with the same keys."""
    if isinstance(source, Case):
        return source
    if isinstance(source, Mapping):
        return _checked(source, Path())
    with located(source):
        if Path(source).suffix.lower() in TABLE_SUFFIXES:
            raise InputError("this is a table of cases; use `gearstiff run`")
        data = read_document(Path(source))
        if {"cases", "base", "table"} & data.keys():
            raise InputError("this is a study, not a case; use `gearstiff run`")
        return _checked(data, Path(source).parent)


def read_case(data: Mapping[str, Any], folder: Path) -> Case:
    """`folder` is where the files that it names are found."""
    return Case.read(with_profiles(Case.tidy(data), folder))


def _checked(data: Mapping[str, Any], folder: Path) -> Case:
    case = read_case(data, folder)
    build(case)
    return case


@lru_cache(maxsize=16)
def build(case: Case) -> tuple[GearPair, float]:
    """The gear pair, checked, and the normal force in N."""
    face = common_face(case)
    pinion, gear = _gear(case, "pinion", face), _gear(case, "gear", face)
    for name, shape in (("pinion", pinion.shape), ("gear", gear.shape)):
        if shape.bore_radius / shape.root_radius < 0.01:
            raise InputError(
                f"{name}.bore_diameter_mm = {2 * shape.bore_radius * case.module_mm:g} is under "
                "1 % of the root diameter; give it in millimetres"
            )
    if gear.shape.bore_radius < -LARGEST_OUTSIDE * abs(gear.shape.root_radius):
        raise InputError(
            f"gear.outer_diameter_mm is over {LARGEST_OUTSIDE} times the root diameter; check its "
            "unit"
        )
    if case.center_distance_mm is None:
        centres = tight_centre_distance(pinion.shape, gear.shape)
    else:
        centres = gear.shape.sign * case.center_distance_mm / case.module_mm
    gap = None if face.gap_mm is None else face.gap_mm / case.module_mm
    width = face.span_mm - (face.gap_mm or 0.0)
    pair = GearPair(
        pinion, gear, case.module_mm, width, centres, case.plane, case.lead_mismatch_um, gap
    )
    check_pair(pair)
    force = case.force_N or pair.force_from_torque(case.torque_Nm or 0.0)
    check_load(pair, force)
    return pair, force


def check_load(pair: GearPair, force_N: float) -> None:
    relative = force_N / (pair.mean_modulus_MPa * pair.face_width_mm * pair.module_mm)
    if not LOAD_RANGE[0] <= relative <= LOAD_RANGE[1]:
        effect = "would bend the teeth out of mesh" if relative > 1e-3 else "is too small to solve"
        raise InputError(
            f"a force of {force_N:.4g} N {effect}: F/(E b m) is {relative:.2g}, outside "
            f"{LOAD_RANGE[0]:g} to {LOAD_RANGE[1]:g}; check the units of force_N or torque_Nm, "
            "and of the modulus"
        )


def _first(*values: float | None) -> float:
    return float(next(value for value in values if value is not None))


def addendum(case: Case, given: GearInput) -> float:
    return _first(given.rack.addendum, case.rack.addendum, 1.0)


def _gear(case: Case, name: str, face: Face) -> Gear:
    given: GearInput = getattr(case, name)
    own, shared = given.material, case.material
    material = Material(
        1e3 * _first(own.youngs_modulus_GPa, shared.youngs_modulus_GPa, 206.0),
        _first(own.poisson_ratio, shared.poisson_ratio, 0.3),
    )
    relief, module = None, case.module_mm
    if (tip := given.tip_relief) and tip.amount_um and tip.length_mm:
        relief = TipRelief(1e-3 * tip.amount_um / module, tip.length_mm / module, tip.exponent)
    shape = _shape(case, given)
    shape.check(name, module)
    web, blank = iso_web(case, given, shape), blank_of(case, name, shape, face)
    sound = Gear(shape, material, relief, given.lead_crowning_um, web, blank)
    return with_faults(sound, given, name, module, face)


def _shape(case: Case, given: GearInput) -> Shape:
    angle, helix = radians(case.pressure_angle_deg), radians(case.helix_angle_deg)
    dedendum = _first(given.rack.dedendum, case.rack.dedendum, 1.25)
    fitting = min(ISO_53_TIP_RADIUS, full_round_radius(angle, dedendum))
    rack = Rack(angle, dedendum, _first(given.rack.tip_radius, case.rack.tip_radius, fitting))
    tip = given.teeth / (2 * cos(helix)) + addendum(case, given) + given.profile_shift
    sign = 1 if given.teeth > 0 else -1
    if given.tip_diameter_mm is not None:
        tip = sign * given.tip_diameter_mm / (2 * case.module_mm)
    held = sign * _first(given.outer_diameter_mm, given.bore_diameter_mm) / (2 * case.module_mm)
    # Rounded, so that similar gears of any size are the same shape and share their FE work.
    sizes = given.teeth, rack, helix, float(given.profile_shift), round(tip, 11), round(held, 11)
    if sign > 0:
        return Shape(*sizes)
    ring = InternalShape(*sizes)
    if given.cutter:
        ring = ShapedInternal(*sizes, given.cutter.teeth, float(given.cutter.profile_shift))
    if given.rack.tip_radius is None and case.rack.tip_radius is None:
        return ring.with_round(max(ring.largest_round(), 0))
    return ring


def unit_doubts(case: Case) -> list[str]:
    """Values that can be built, but more likely stem from a slip of the unit."""
    doubts = []
    if 0.1 < abs(case.helix_angle_deg) < 0.8:
        doubts.append(
            f"helix_angle_deg = {case.helix_angle_deg:g} is very small; is it in radians?"
        )
    if case.gear.teeth < 0 and case.gear.bore_diameter_mm:
        doubts.append("gear.bore_diameter_mm is passed over, since an internal gear has no bore")
    if (width := common_face(case).span_mm) < 0.3 * case.module_mm:
        doubts.append(f"face_width_mm = {width:g} is very narrow; is it in inches?")
    for name, given in (("pinion", case.pinion), ("gear", case.gear)):
        shape = _shape(case, given)
        if (
            given.web
            and given.web.rim_thickness_mm
            > (shape.root_radius - shape.bore_radius) * case.module_mm
        ):
            doubts.append(
                f"{name}.web.rim_thickness_mm reaches past where the {name} is held, so there is "
                "no web; only iso and cai still count it"
            )
        relief, small = given.tip_relief, 0.05 * case.module_mm
        sizes = {"lead_crowning_um": (given.lead_crowning_um, "millimetres")}
        if relief:
            sizes["tip_relief.amount_um"] = relief.amount_um, "millimetres"
            sizes["tip_relief.length_mm"] = 5 * relief.length_mm, "metres"
            if relief.amount_um and not relief.length_mm:
                doubts.append(f"{name}.tip_relief.length_mm = 0, so there is no relief")
        doubts += [
            f"{name}.{key} is very small; is it in {unit}?"
            for key, (size, unit) in sizes.items()
            if 0 < size < small
        ]
    return doubts
