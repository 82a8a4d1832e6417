"""From the keys of a drawing to those that describe the gears: module, shift, diameters, torque."""

from collections.abc import Collection
from math import acos, atan, cos, degrees, isclose, radians, tan
from typing import Any

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import GeometryError, InputError
from gearstiff.analytic.geometry.thickness import shift_of_span, shift_of_thickness
from gearstiff.analytic.geometry.tooth import involute_function
from gearstiff.analytic.geometry.transverse import tight_centre_distance
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.shapes import first, nominal_shape
from gearstiff.workflow.inputs.keys.case import Case, GearInput
from gearstiff.workflow.inputs.reading.units import NM_PER_KW_AND_RPM

Readings = dict[str, float]  # one quantity, by the keys that fix it


def as_drawn(typed: Case, automatic: Collection[tuple[str, str]]) -> Case:
    """`automatic` holds each (gear, key) that was given as `auto`."""
    case = typed.model_copy(update=_normal_system(typed))
    case = _each_gear(case, lambda name: {"profile_shift": _shift(case, name, automatic)})
    if free := [name for name in GEAR_NAMES if (name, "profile_shift") in automatic]:
        case = _each_gear(case, lambda name: _shift_for_centres(case, name, free))
    case = _each_gear(case, lambda name: _root(case, name))
    case = _each_gear(case, lambda name: _tip(case, name, automatic))
    case = _each_gear(case, lambda name: _bore(case, name))
    case = case.model_copy(update=_load(case))
    # What was derived must keep to the same limits as what is typed.
    return typed if case == typed else Case.validated(case.model_dump(exclude_unset=True))


def _each_gear(case: Case, changes: Any) -> Case:
    updates = {
        name: {k: v for k, v in changes(name).items() if v is not None} for name in GEAR_NAMES
    }
    gears = {name: getattr(case, name).model_copy(update=updates[name]) for name in GEAR_NAMES}
    return case.model_copy(update=gears)


def agreed(
    quantity: str, readings: Readings, within: float, relative: float = 0, note: str = ""
) -> float | None:
    """The first reading, if all the others are the same but for rounding. `note` ends the error."""
    for key, value in readings.items():
        (first_key, first_value), *_ = readings.items()
        if not isclose(value, first_value, abs_tol=within, rel_tol=relative):
            raise InputError(
                f"{first_key} and {key} are both given, and disagree: they make the {quantity} "
                f"{first_value:.5g} and {value:.5g}; keep one{note}",
                key,
            )
    return next(iter(readings.values()), None)


def _normal_system(case: Case) -> dict[str, float]:
    cosine, modules, angles = cos(radians(case.helix_angle_deg)), {}, {}
    if case.module_mm:
        modules["module_mm"] = case.module_mm
    if case.transverse_module_mm:
        modules["transverse_module_mm"] = case.transverse_module_mm * cosine
    if "pressure_angle_deg" in case.model_fields_set:
        angles["pressure_angle_deg"] = case.pressure_angle_deg
    if transverse := case.transverse_pressure_angle_deg:
        angles["transverse_pressure_angle_deg"] = degrees(atan(tan(radians(transverse)) * cosine))
    found = {
        "module_mm": agreed("normal module", modules, 0, 1e-3),
        "pressure_angle_deg": agreed("normal pressure angle", angles, 0.02),
    }
    return {key: value for key, value in found.items() if value is not None}


def _transverse_angle(case: Case) -> float:
    return atan(tan(radians(case.pressure_angle_deg)) / cos(radians(case.helix_angle_deg)))


def _shift(case: Case, name: str, automatic: Collection[tuple[str, str]]) -> float | None:
    given: GearInput = getattr(case, name)
    angle, readings = radians(case.pressure_angle_deg), {}
    if "profile_shift" in given.model_fields_set:
        readings[f"{name}.profile_shift"] = given.profile_shift
    if given.tooth_thickness_mm:
        thickness = given.tooth_thickness_mm / case.module_mm
        readings[f"{name}.tooth_thickness_mm"] = shift_of_thickness(thickness, angle)
    if given.span_mm:
        readings[f"{name}.span_mm"] = shift_of_span(
            given.span_mm / case.module_mm,
            given.span_teeth,
            given.teeth,
            angle,
            _transverse_angle(case),
        )
        if abs(readings[f"{name}.span_mm"]) > (3 if given.span_teeth else 1.5):
            raise InputError(
                f"{name}.span_mm = {given.span_mm:g} would need a profile shift of "
                f"{readings[f'{name}.span_mm']:.2f}; check it, and give span_teeth",
                f"{name}.span_mm",
            )
    elif given.span_teeth:
        raise InputError(f"{name}.span_teeth needs span_mm", f"{name}.span_teeth")
    if readings and (name, "profile_shift") in automatic:
        raise InputError(
            f"{name}.profile_shift is auto, but {next(iter(readings))} already determines it; keep "
            "one",
            f"{name}.profile_shift",
        )
    measured = [key for key in readings if not key.endswith("profile_shift")]
    note = ""
    if measured and given.thickness_allowance_mm:  # which a drawing's span often holds already
        nominal = diagnostic("nominal-thickness", measured[0], gear=name)
        note = f". Note that {nominal}"
        if len(readings) == 1:
            warn(nominal)
    return agreed("profile shift", readings, 0.005, note=note)


def _shift_for_centres(case: Case, name: str, free: list[str]) -> dict[str, float]:
    if len(free) > 1 or not case.center_distance_mm:
        raise InputError(
            "profile_shift: auto needs center_distance_mm, and the other gear's shift",
            "center_distance_mm",
        )
    if name not in free:
        return {}
    teeth, angle = case.pinion.teeth + case.gear.teeth, _transverse_angle(case)
    bases = abs(teeth) * case.module_mm / (2 * cos(radians(case.helix_angle_deg))) * cos(angle)
    if case.center_distance_mm <= bases:
        raise GeometryError(
            f"center_distance_mm must be over {bases:.5g} for these teeth", "center_distance_mm"
        )
    opened = involute_function(acos(bases / case.center_distance_mm)) - involute_function(angle)
    total = opened * teeth / (2 * tan(radians(case.pressure_angle_deg)))
    return {
        "profile_shift": round(total - case.pinion.profile_shift - case.gear.profile_shift, 10)
        + 0.0
    }


def _radius(case: Case, given: GearInput, diameter_mm: float) -> float:
    """From the pitch circle outwards into the teeth's tips, in modules."""
    pitch = abs(given.teeth) / (2 * cos(radians(case.helix_angle_deg)))
    return (diameter_mm / (2 * case.module_mm) - pitch) * (1 if given.teeth > 0 else -1)


def _root(case: Case, name: str) -> dict[str, Any]:
    given: GearInput = getattr(case, name)
    if not given.root_diameter_mm:
        return {}
    dedendum = given.profile_shift - _radius(case, given, given.root_diameter_mm)
    readings = {f"{name}.root_diameter_mm": round(dedendum, 9)}
    if (stated := given.rack.dedendum or case.rack.dedendum) is not None:
        readings["rack.dedendum"] = stated
    if not 0.2 <= dedendum <= 2.5:
        raise InputError(
            f"{name}.root_diameter_mm = {given.root_diameter_mm:g} would need a dedendum of "
            f"{dedendum:.3g} modules; check it and the profile shift",
            f"{name}.root_diameter_mm",
        )
    return {"rack": given.rack.model_copy(update={"dedendum": agreed("dedendum", readings, 0.005)})}


def _tip(case: Case, name: str, automatic: Collection[tuple[str, str]]) -> dict[str, Any]:
    given: GearInput = getattr(case, name)
    alteration = given.tip_alteration_mm
    if (name, "tip_alteration_mm") in automatic:
        pinion, gear = (nominal_shape(case, each) for each in (case.pinion, case.gear))
        centres = gear.sign * (case.center_distance_mm or 0) / case.module_mm
        spread = (centres or tight_centre_distance(pinion, gear)) - pinion.pitch_radius
        alteration = case.module_mm * min(spread - gear.pitch_radius - pinion.shift - gear.shift, 0)
    if alteration is None:
        return {}
    height = first(given.rack.addendum, case.rack.addendum, 1.0) + given.profile_shift
    pitch = given.teeth / cos(radians(case.helix_angle_deg))
    readings = {f"{name}.tip_diameter_mm": given.tip_diameter_mm} if given.tip_diameter_mm else {}
    readings[f"{name}.tip_alteration_mm"] = abs(
        case.module_mm * (pitch + 2 * height) + 2 * alteration
    )
    return {"tip_diameter_mm": agreed("tip diameter", readings, 0.01 * case.module_mm)}


def _bore(case: Case, name: str) -> dict[str, Any]:
    keys = ("bore_diameter_mm", "shaft_diameter_mm")
    readings = {f"{name}.{k}": size for k in keys if (size := getattr(getattr(case, name), k))}
    return {"bore_diameter_mm": agreed("bore diameter", readings, 0, 0.005)}


def _load(case: Case) -> dict[str, float]:
    pitch_m = case.pinion.teeth * case.module_mm / (2e3 * cos(radians(case.helix_angle_deg)))
    cosine = cos(radians(case.helix_angle_deg)) * cos(radians(case.pressure_angle_deg))
    if case.power_kW and not case.speed_rpm:
        raise InputError("a power needs the pinion's speed_rpm, to give the torque", "speed_rpm")
    per_unit = {
        "force_N": pitch_m * cosine,
        "torque_Nm": 1.0,
        "tangential_force_N": pitch_m,
        "gear_torque_Nm": case.pinion.teeth / abs(case.gear.teeth),
        "power_kW": NM_PER_KW_AND_RPM / (case.speed_rpm or 1),
    }
    readings = {k: load * each for k, each in per_unit.items() if (load := getattr(case, k))}
    torque = agreed("pinion's torque in N m", readings, 0, 0.01)
    torque = torque or _greatest_of_the_duty(case)
    return {"torque_Nm": torque} if torque and not (case.force_N or case.torque_Nm) else {}


def _greatest_of_the_duty(case: Case) -> float:
    """On the case's loaded flank, unless the duty loads only the other."""
    torques = [point.torque_Nm for point in case.duty]
    on_its_flank = [torque for torque in torques if (torque > 0) == (case.flank == "drive")]
    return max(map(abs, on_its_flank or torques), default=0.0)
