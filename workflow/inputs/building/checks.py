"""What a table states beside its inputs follows from them: it confirms the reading, or not."""

from collections.abc import Iterator, Mapping
from math import acos, copysign, cos, degrees, isclose, radians
from typing import Any

from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.transverse import tight_centre_distance
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.shapes import first
from gearstiff.workflow.inputs.keys.case import Case, GearInput
from gearstiff.workflow.inputs.reading.units import INCH
from gearstiff.workflow.inputs.tables.materials import is_no_steel, is_steel
from gearstiff.workflow.inputs.tables.stated import Unitless

Stated = Mapping[str, Mapping[str, Any]]  # by gear, or by "" for what names none
NOMINAL_RATIO = 0.05  # a catalogue's ratio lies this near to that of the teeth
ROUNDED = 0.002  # of a diameter, or of a ratio
ROUNDED_DEPTH, ROUNDED_CONTACT_RATIO = 0.03, 0.02  # modules; a pure number
SHORTENED_TIP = 0.3  # modules of depth, which may be owed to a tip or root that the table omits
LOOSE_CENTRES = 0.25  # modules
STIFFEST_OTHER_GPA = 190  # of what is no steel


Finding = Diagnostic | InputError  # the second refuses the table


def findings(case: Case, pair: GearPair, stated: Stated) -> list[Finding]:
    checks = _diameters, _ratio, _depths, _contact_ratios, _centres_and_tips, _materials
    return [finding for check in checks for finding in check(case, pair, stated)]


def with_hand(case: Case, stated: Stated) -> Case:
    """A right-handed pinion has a positive helix angle."""
    hands = {gear: stated[gear].get("hand") for gear in stated}
    signs = {
        gear: {"right": 1, "left": -1, "none": 0}[hand] for gear, hand in hands.items() if hand
    }
    if "gear" in signs and case.gear.teeth > 0:  # an external mate has the other hand
        signs["gear"] *= -1
    if not signs:
        return case
    if len(found := set(signs.values())) > 1:
        rule = "the same hand" if case.gear.teeth < 0 else "opposite hands"
        raise InputError(
            f"the hands, {' and '.join(filter(None, hands.values()))}, cannot mesh on "
            f"parallel axes: these gears need {rule}",
            "helix_angle_deg",
        )
    sign, angle = found.pop(), case.helix_angle_deg
    if bool(sign) != bool(angle) or angle < 0 < sign:
        raise InputError(
            f"the hand is stated as {next(filter(None, hands.values()))}, but helix_angle_deg is "
            f"{angle:g}; give the angle that goes with it",
            "helix_angle_deg",
        )
    return case.model_copy(update={"helix_angle_deg": copysign(angle, sign)}) if sign else case


def _each(stated: Stated, key: str) -> Iterator[tuple[str, list[int], Any]]:
    """A name for each stated value, and the gears that it may belong to."""
    for gear, values in stated.items():
        if key in values:
            sides = [GEAR_NAMES.index(gear)] if gear else [0, 1]
            words = key.removesuffix("_mm").removesuffix("_name").replace("_", " ")
            yield f"the {gear}'s {words}" if gear else f"the {words}", sides, values[key]


def _sizes_mm(value: float) -> list[float]:
    return [abs(value), abs(value) * INCH] if isinstance(value, Unitless) else [abs(value)]


def _rounding(size: float) -> float:
    """Half of the last digit that is written."""
    return next((0.51 * 10**-n for n in range(2) if round(size, n) == size), 0)


def _diameters(case: Case, pair: GearPair, stated: Stated) -> Iterator[Finding]:
    shapes, scale = [gear.shape for gear in pair.gears], 2 * pair.module_mm
    working = pair.centre_distance / sum(shape.pitch_radius for shape in shapes)
    radii: dict[str, list[tuple[float, ...]]] = {
        "pitch_diameter_mm": [(s.pitch_radius, s.pitch_radius * working) for s in shapes],
        "base_diameter_mm": [(s.base_radius,) for s in shapes],
    }
    for key, by_gear in radii.items():
        for name, sides, value in _each(stated, key):
            ours = [scale * abs(radius) for side in sides for radius in by_gear[side]]
            sizes = _sizes_mm(value)
            if any(abs(a - b) <= max(ROUNDED * b, _rounding(a)) for a in sizes for b in ours):
                continue
            size, side = min(
                ((size, side) for size in sizes for side in sides),
                key=lambda each: abs(each[0] - scale * abs(by_gear[each[1]][0])),
            )
            derived = scale * abs(by_gear[side][0])
            cause = _cause(case, size / derived, key.startswith("pitch"))
            yield InputError(
                f"{name} is {size:.6g} mm, but the inputs give {derived:.6g} mm; {cause}", key
            )


def _cause(case: Case, ratio: float, is_pitch: bool) -> str:
    if isclose(ratio * INCH, 1, rel_tol=0.01):
        return "it would fit in inches, so give every length its unit"
    cos_helix = cos(radians(case.helix_angle_deg)) / ratio
    if is_pitch and case.helix_angle_deg and isclose(cos_helix, 1, rel_tol=ROUNDED):
        return "it would fit if the module were the transverse one, transverse_module_mm"
    if is_pitch and 0.64 < cos_helix < 1:
        return f"it implies a helix of {degrees(acos(cos_helix)):.3g} degrees: give helix_angle_deg"
    return "check the module, the teeth and the angles"


def _ratio(case: Case, pair: GearPair, stated: Stated) -> Iterator[Finding]:
    ours = abs(case.gear.teeth) / case.pinion.teeth
    for name, _, value in _each(stated, "ratio"):
        signed = case.gear.teeth / case.pinion.teeth
        off = min(abs(abs(value) / each - 1) for each in (ours, 1 / ours))
        if value < 0 < case.gear.teeth:
            yield InputError(
                f"{name} is {value:.5g}, but the teeth give {signed:.5g}; a negative ratio implies "
                "an internal gear, so give that gear a negative number of teeth and an "
                "outer_diameter_mm, or else remove the sign",
                "gear.teeth",
            )
        elif off > ROUNDED + _rounding(value) / 10 and not _is_planetary(stated):
            said = diagnostic("stated-ratio", "gear.teeth", name=name, stated=value, value=signed)
            yield InputError(said.message, said.key) if off > NOMINAL_RATIO else said


def _is_planetary(stated: Stated) -> bool:
    """Its ratio is then that of the whole stage."""
    return "planets" in stated[""]


def _depths(case: Case, pair: GearPair, stated: Stated) -> Iterator[Finding]:
    depths = [g.shape.tip_radius + g.beyond_flank - g.shape.root_radius for g in pair.gears]
    for name, sides, value in _each(stated, "whole_depth_mm"):
        off, size, ours = min(
            (abs(size / pair.module_mm - depths[side]), size, depths[side] * pair.module_mm)
            for size in _sizes_mm(value)
            for side in sides
        )
        if off > ROUNDED_DEPTH:
            said = diagnostic("stated-depth", "rack", name=name, stated_mm=size, value_mm=ours)
            yield InputError(said.message, said.key) if off > SHORTENED_TIP else said
    for name, _, value in _each(stated, "clearance_factor"):
        addendum = first(case.gear.rack.addendum, case.rack.addendum, 1.0)
        if not isclose(ours := pair.pinion.shape.rack.dedendum - addendum, value, abs_tol=0.01):
            text = f"{name} is {value:g}, but the inputs give {ours:.3g}; give the dedendum"
            yield InputError(text, "rack.dedendum")


def _contact_ratios(case: Case, pair: GearPair, stated: Stated) -> Iterator[Finding]:
    transverse, overlap = (pair.contact_ratio, pair.nominal_contact_ratio), pair.overlap_ratio
    total = tuple(each + overlap for each in transverse)
    readings = {
        "contact_ratio": transverse + total,
        "overlap_ratio": (overlap, pair.helices * overlap),
        "total_contact_ratio": total,
    }
    for key, ours in readings.items():
        for name, _, value in _each(stated, key):
            if min(abs(value - each) for each in ours) > max(
                ROUNDED_CONTACT_RATIO, _rounding(value)
            ):
                yield diagnostic("stated-contact-ratio", name=name, stated=value, value=ours[0])


def _centres_and_tips(case: Case, pair: GearPair, stated: Stated) -> Iterator[Finding]:
    """These are inputs, and so hold. Far from the usual, they tell of an input that is missing."""
    shapes, module = [gear.shape for gear in pair.gears], pair.module_mm
    tight = tight_centre_distance(*shapes)
    if pair.centre_distance - tight > LOOSE_CENTRES:
        cos_helix = tight / pair.centre_distance
        sizes = {"stated_mm": abs(pair.centre_distance) * module, "tight_mm": abs(tight) * module}
        if case.helix_angle_deg or cos_helix > 1:
            yield diagnostic("loose-centres", "center_distance_mm", **sizes)
        else:
            sizes["helix_deg"] = degrees(acos(cos_helix))
            yield diagnostic("loose-centres-or-helix", "center_distance_mm", **sizes)
    for name, gear, shape in zip(GEAR_NAMES, pair.gears, shapes, strict=True):
        given: GearInput = getattr(case, name)
        usual = shape.pitch_radius + shape.shift + first(given.rack.addendum, case.rack.addendum, 1)
        beyond = shape.tip_radius + gear.beyond_flank - usual
        has_shift = "profile_shift" in given.model_fields_set
        if given.tip_diameter_mm and not -0.5 < beyond < (0.5 if has_shift else 0.05):
            yield diagnostic(
                "unusual-tip",
                f"{name}.tip_diameter_mm",
                gear=name,
                stated_mm=given.tip_diameter_mm,
                usual_mm=2 * abs(usual) * module,
            )


def _materials(case: Case, pair: GearPair, stated: Stated) -> Iterator[Finding]:
    for name, sides, material in _each(stated, "material_name"):
        gears: list[GearInput] = [getattr(case, GEAR_NAMES[side]) for side in sides]
        moduli = [g.material.youngs_modulus_GPa or case.material.youngs_modulus_GPa for g in gears]
        key = f"{GEAR_NAMES[sides[0]]}." * (len(sides) == 1) + "youngs_modulus_GPa"
        values = {"name": name, "material": material[:60]}
        modulus = f"{GEAR_NAMES[sides[0]]}." * (len(sides) == 1) + "material.youngs_modulus_GPa"
        if is_no_steel(material) and min(each or 206 for each in moduli) > STIFFEST_OTHER_GPA:
            mend = f"give its modulus as {key}, and its poisson_ratio"
            yield InputError(f"{name}, {material[:60]!r}, is not a steel; {mend}", modulus)
        elif not all(moduli) and is_steel(material):
            yield diagnostic("assumed-steel", modulus, **values)
        elif not all(moduli) and not is_no_steel(material):
            yield diagnostic("unknown-material", modulus, **values, mend=key)
