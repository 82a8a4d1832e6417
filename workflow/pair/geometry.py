"""The geometry of a case, in the units of a drawing."""

from math import atan, copysign, cos, degrees, tan
from typing import Any

from gearstiff.analytic.diagnostics import Diagnostic, diagnostic, reported
from gearstiff.analytic.geometry.blank import Ring
from gearstiff.analytic.geometry.contact_lines import fluctuation_pct, length_summary
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.internal import ShapedInternal
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.transverse import tight_centre_distance
from gearstiff.analytic.methods.case_diagnostics import clearance_diagnostics
from gearstiff.analytic.methods.validity import named_gears
from gearstiff.analytic.results.curve import plain
from gearstiff.workflow.inputs.building.assumptions import assumptions_of
from gearstiff.workflow.inputs.building.build import CaseSource, build, load_case
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.pair.deviations import of_the_class

THIN_TIP = 0.2  # modules


@checks_types
def geometry(case: CaseSource) -> dict[str, Any]:
    """Compute the geometry of a pair, to check it against its drawing.

    Parameters
    ----------
    case
        A case file, a mapping with the same keys, or a `Case`. It needs no load.

    Returns
    -------
    dict
        Plain numbers, each with its unit at the end of its key.

    Keys
    ----
    contact_ratio, nominal_contact_ratio
        The transverse contact ratio, and what it would be if no undercut shortened the involutes.
    overlap_ratio, total_contact_ratio
        The overlap ratio of one helix, and its sum with the transverse contact ratio.
    contact_length_mm, contact_length_fluctuation_pct
        The ``min``, ``mean`` and ``max`` of the total length of the contact lines, and its range as
        a share of its mean.
    path_of_contact
        The positions of its ``start`` and its ``end``, in base pitches.
    center_distance_mm, no_backlash_center_distance_mm
        The centre distance, and the one at which these teeth would have no backlash.
    transverse_module_mm, transverse_pressure_angle_deg, working_pressure_angle_deg
        The values in the transverse section.
    base_helix_angle_deg, base_pitch_mm
        The helix angle and the transverse pitch on the base cylinder.
    tip_clearance_mm, contact_width_mm, backlash_mm
        The smaller tip clearance, the width over which the teeth touch, and the circumferential
        backlash.
    force_N, torque_Nm
        The normal force and the pinion's torque, if the case has a load.
    pinion, gear
        Each gear's teeth, diameters, tip thickness, profile shift, rack, face and body, and whether
        it is ``undercut``. With a tolerance class, ``tolerances`` holds that class's values in µm.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.example("first-gear")
    >>> print(f"{gearstiff.geometry(case)['center_distance_mm']:.1f} mm")
    120.0 mm
    """
    checked = load_case(case)
    pair, force = build(checked)
    shape, module = pair.pinion.shape, pair.module_mm
    tight = tight_centre_distance(shape, pair.gear.shape)
    diagnostics = (
        assumptions_of(checked, sees_bore=False) + _of_the_teeth(pair) + clearance_diagnostics(pair)
    )
    tolerances = {}
    for name, _ in named_gears(pair):
        of_class, beyond = of_the_class(checked, name)
        tolerances[name] = {"tolerances": of_class} if of_class else {}
        diagnostics += beyond
    return {
        "contact_ratio": pair.contact_ratio,
        "nominal_contact_ratio": pair.nominal_contact_ratio,
        "overlap_ratio": pair.overlap_ratio,
        "total_contact_ratio": pair.contact_ratio + pair.overlap_ratio,
        "contact_length_mm": length_summary(pair),
        "contact_length_fluctuation_pct": fluctuation_pct(pair.contact_ratio, pair.overlap_ratio),
        "path_of_contact": dict(zip(("start", "end"), pair.path, strict=True)),
        "center_distance_mm": abs(pair.centre_distance) * module,
        "no_backlash_center_distance_mm": abs(tight) * module,
        "transverse_module_mm": 2 * shape.pitch_radius / shape.teeth * module,
        "transverse_pressure_angle_deg": degrees(shape.transverse_pressure_angle),
        "working_pressure_angle_deg": degrees(pair.working_pressure_angle),
        "base_helix_angle_deg": copysign(degrees(pair.base_helix_angle), checked.helix_angle_deg),
        "base_pitch_mm": pair.base_pitch * module,
        "tip_clearance_mm": min(pair.tip_clearances) * module,
        "contact_width_mm": pair.face_width_mm,
        "backlash_mm": pair.backlash * module,
        **({"force_N": force, "torque_Nm": force / pair.force_from_torque(1.0)} if force else {}),
        **{
            name: _gear(gear, getattr(checked, name).profile_shift, module)
            | {"tip_clearance_mm": clearance * module}
            | _body(pair, gear)
            | tolerances[name]
            for (name, gear), clearance in zip(named_gears(pair), pair.tip_clearances, strict=True)
        },
        **plain(reported(diagnostics)),
    }


def _gear(gear: Gear, shift: float, module: float) -> dict[str, Any]:
    shape = gear.shape
    helix_at_tip = atan(tan(shape.helix_angle) * shape.tip_radius / shape.pitch_radius)
    radii = {
        "pitch": shape.pitch_radius,
        "base": shape.base_radius,
        "tip": shape.tip_radius + gear.beyond_flank,
        "form": float(abs(shape.involute(shape.form_roll))),
        "root": shape.root_radius,
        "bore" if shape.sign > 0 else "outer": shape.bore_radius,
    }
    return {
        "teeth": shape.teeth,
        **{f"{name}_diameter_mm": 2 * abs(radius) * module for name, radius in radii.items()},
        "tip_thickness_mm": shape.tip_thickness * module,
        "normal_tip_thickness_mm": shape.tip_thickness * cos(helix_at_tip) * module,
        "profile_shift": float(shift),
        "dedendum": shape.rack.dedendum,
        "rack_tip_radius": shape.rack.tip_radius,
        "undercut": shape.undercut,
    }


def _body(pair: GearPair, gear: Gear) -> dict[str, Any]:
    """Offsets are from the middle of the contact."""
    blank, module = gear.blank or (Ring(0, pair.span, 0),), pair.module_mm
    found: dict[str, Any] = {
        "face_width_mm": blank[-1].width * module,
        "face_offset_mm": blank[-1].centre * module,
    }
    for number, ring in enumerate(blank[:-1], 1):
        sizes = {"diameter": 2 * abs(ring.outer_radius), "width": ring.width, "offset": ring.centre}
        found |= {f"body_{number}_{name}_mm": size * module for name, size in sizes.items()}
    if isinstance(gear.shape, ShapedInternal):
        found["cutter_teeth"] = gear.shape.cutter_teeth
    return found


def _of_the_teeth(pair: GearPair) -> list[Diagnostic]:
    diagnostics = []
    for name, gear in named_gears(pair):
        if gear.shape.undercut:
            diagnostics.append(diagnostic("undercut", f"{name}.profile_shift", gear=name))
        if gear.shape.tip_thickness < THIN_TIP:
            diagnostics.append(
                diagnostic(
                    "thin-tip",
                    f"{name}.tip_diameter_mm",
                    gear=name,
                    modules=gear.shape.tip_thickness,
                )
            )
    if pair.contact_ratio < pair.nominal_contact_ratio - 5e-4:
        diagnostics.append(
            diagnostic(
                "short-involutes", value=pair.contact_ratio, nominal=pair.nominal_contact_ratio
            )
        )
    return diagnostics
