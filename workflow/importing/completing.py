"""What a file leaves out is assumed, and said; what it states of its own results is compared."""

from contextlib import suppress
from math import floor, isclose
from pathlib import Path

from gearstiff.analytic.errors import FilletInterference, InputError
from gearstiff.analytic.geometry.internal import InternalShape
from gearstiff.analytic.geometry.rack import full_round_radius
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.importing.mesh import Mesh
from gearstiff.workflow.inputs.building.assemble import assemble
from gearstiff.workflow.inputs.building.build import load_case, read_case
from gearstiff.workflow.inputs.building.defaults import with_fitting_defaults
from gearstiff.workflow.inputs.building.shapes import (
    ASSUMED_RIM,
    DEDENDUM,
    assumed_outside_mm,
    first,
    nominal_shape,
)
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.flat import LOADS
from gearstiff.workflow.pair.geometry import geometry

ASSUMED_LOAD_MPA = 100  # tangential force over module and width
TIP_STEP, MOST_TIP_STEPS = 0.02, 25  # modules
LOOSE_BACKLASH = 0.25  # modules
ROUNDED_RADIUS = 0.01  # modules by which a stated full round may exceed the true one


def unchecked(mesh: Mesh) -> Case:
    """With a drawing's keys resolved, whether or not its gears can mesh."""
    return read_case(mesh.case(), Path())


def complete(mesh: Mesh) -> None:
    """Raises an `InputError` if the gears cannot mesh, and leaves in `mesh` all that was found."""
    _assume_pair(mesh)
    for gear in GEAR_NAMES:
        _assume_gear(mesh, gear)
    try:
        for gear in GEAR_NAMES:
            _fit_tip_radius(mesh, gear)
        _shorten_assumed_tips(mesh)
        while mesh.later:
            mesh.later[0]()
            del mesh.later[0]
    finally:
        if mesh.later:
            mesh.left(
                "the flank modifications or the shafts, which can be read only once the gear "
                "geometry is valid"
            )
        for gear in GEAR_NAMES:
            held = {f"{gear}.bore_diameter_mm", f"{gear}.shaft.sections"} & mesh.values.keys()
            if mesh.values.get(f"{gear}.teeth", 0) > 0 and not held:
                mesh.remarks.append(
                    f"assumed: the {gear} is solid, and held at half its root diameter"
                )
    mesh.remarks += map(str, with_fitting_defaults(load_case(mesh.case())).notes)
    _compare(mesh)


def _assume_pair(mesh: Mesh) -> None:
    values = mesh.values
    for key, default in (("pressure_angle_deg", 20), ("helix_angle_deg", 0)):
        if key not in values:
            mesh.put(key, default, "assumed")
    if "center_distance_mm" not in values:
        mesh.remarks.append("assumed: the centre distance that leaves no backlash")
    missing = [g for g in GEAR_NAMES if not {f"{g}.profile_shift", f"{g}.span_mm"} & values.keys()]
    for gear in missing:
        if gear == missing[-1] and "center_distance_mm" in values:
            mesh.put(f"{gear}.profile_shift", "auto", "derived from the centre distance")
        else:
            mesh.put(f"{gear}.profile_shift", 0, "assumed")
    if not any(key in values for (key,) in LOADS):
        width = min(values.get(f"{gear}.face_width_mm", 0) for gear in GEAR_NAMES)
        force = float(ASSUMED_LOAD_MPA * values.get("module_mm", 0) * width)
        mark = f"assumed, since {mesh.missing_load}; give the load with --torque-Nm"
        mesh.put("tangential_force_N", force or None, mark)


def _assume_gear(mesh: Mesh, gear: str) -> None:
    values, module = mesh.values, mesh.values.get("module_mm", 0)
    defaults = {"rack.tip_radius": "a rack tip radius of up to 0.38 modules"}
    defaults["material.youngs_modulus_GPa"] = "steel of 206 GPa"
    if f"{gear}.root_diameter_mm" not in values:
        defaults["rack.dedendum"] = f"a dedendum of {DEDENDUM:g} modules"
    if lacking := [text for key, text in defaults.items() if f"{gear}.{key}" not in values]:
        mesh.remarks.append(f"assumed for the {gear}: {', '.join(lacking)}")
    if f"{gear}.tip_diameter_mm" not in values:
        addendum = "the" if f"{gear}.rack.addendum" in values else "an"
        height = "" if f"{gear}.rack.addendum" in values else " of one module"
        mark = f"assumed: {addendum} addendum{height}, shortened to keep the clearance"
        mesh.put(f"{gear}.tip_alteration_mm", "auto", mark)
    if (teeth := values.get(f"{gear}.teeth", 0)) < 0 and f"{gear}.outer_diameter_mm" not in values:
        helix, root = values["helix_angle_deg"], values.get(f"{gear}.root_diameter_mm")
        mark = f"assumed: a rim of about {ASSUMED_RIM} modules"
        mesh.put(f"{gear}.outer_diameter_mm", assumed_outside_mm(teeth, module, helix, root), mark)


def _fit_tip_radius(mesh: Mesh, gear: str) -> None:
    """Other programs rate a ring with a radius that its root has no room for."""
    if (stated := mesh.values.get(key := f"{gear}.rack.tip_radius")) is None:
        return
    mesh.values[key] = 0.0
    try:
        case = unchecked(mesh)
        shape = nominal_shape(case, given := getattr(case, gear))
    finally:
        mesh.values[key] = stated
    largest = full_round_radius(shape.rack.pressure_angle, first(given.rack.dedendum, DEDENDUM))
    if isinstance(shape, InternalShape):
        largest = shape.with_round(min(stated, largest)).largest_round()
    elif stated > largest + ROUNDED_RADIUS:
        return
    if 0 <= largest < stated:
        mark = f"assumed: the largest radius that fits the root, although the file gives {stated:g}"
        mesh.put(key, floor(1e4 * largest) / 1e4, mark)


def _shorten_assumed_tips(mesh: Mesh) -> None:
    """A tip that is our own assumption must not be what the pair is refused for."""
    with suppress(InputError):  # whatever else is wrong, the last check names it
        for _ in range(2 * MOST_TIP_STEPS):
            try:
                assemble(case := unchecked(mesh))
                return
            except FilletInterference as error:
                gear, clearing = GEAR_NAMES[1 - error.side], error.clearing_diameter_mm
            if not mesh.marks.get(f"{gear}.tip_alteration_mm") and not mesh.marks.get(
                f"{gear}.tip_diameter_mm", ""
            ).startswith("assumed"):
                return
            if not clearing and f"{gear}.rack.addendum" in mesh.values:
                with suppress(InputError):
                    load_case(mesh.case())  # the addendum is the file's, so the fillet gives way
                    return
            given = getattr(case, gear)
            shorter = given.tip_diameter_mm - 2 * TIP_STEP * case.module_mm * (-1) ** (
                given.teeth < 0
            )
            mate = GEAR_NAMES[gear == "pinion"]
            mesh.drop(f"{gear}.tip_alteration_mm")
            mark = f"assumed: shortened to clear the {mate}'s fillet"
            mesh.put(f"{gear}.tip_diameter_mm", clearing or shorter, mark)


def _compare(mesh: Mesh) -> None:
    found = geometry(mesh.case())
    if (backlash := found["backlash_mm"]) > LOOSE_BACKLASH * mesh.values["module_mm"]:
        mesh.remarks.append(f"doubtful: the profile shifts leave {backlash:.3g} mm of backlash")
    for key, theirs in mesh.stated.items():
        gear, _, name = key.rpartition(".")
        ours = (found[gear] if gear else found).get(name)
        if ours is not None and not isclose(ours, theirs, rel_tol=0.01, abs_tol=0.005):
            mesh.remarks.append(
                f"doubtful: the file gives {key} as {theirs:.5g}, but its dimensions give "
                f"{ours:.5g}"
            )
