"""The nominal tooth root stress of ISO 6336-3:2006, method B. Lengths are in modules.

sigma_F0 = F_t / (b m) x Y_F Y_S Y_beta Y_B.
"""

from dataclasses import replace
from math import cos, degrees, inf, log, pi, sin, tan
from typing import Any

import numpy as np

from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.internal import InternalShape, ShapedInternal
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.shaft import SAME_PLACE, stretches_within
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.analytic.methods import validity
from gearstiff.analytic.methods.beam import load_line_crossing
from gearstiff.analytic.results.request import Request


def _virtual_spur(shape: Shape, base_helix_angle: float) -> Shape:
    teeth: Any = shape.teeth / (cos(base_helix_angle) ** 2 * cos(shape.helix_angle))
    tip = teeth / 2 + shape.tip_radius - shape.pitch_radius
    return replace(shape, teeth=teeth, helix_angle=0.0, tip_radius=tip)


def _critical_section(shape: Shape) -> tuple[complex, float]:
    """Where the fillet's tangent is at 30 deg, or 60 on an internal gear, and its radius there."""
    rack, teeth, angle = shape.rack, shape.teeth, shape.rack.pressure_angle
    radius, normal = rack.tip_radius, pi / 3 if shape.sign > 0 else pi / 6
    if isinstance(shape, ShapedInternal):  # the rack that stands in for a pinion-shaped cutter
        overhang = max(shape.cutter_shift + rack.dedendum - radius, 0)
        radius += overhang**1.95 / (3.156 * 1.036**shape.cutter_teeth)
    # The standard's E, G, H and theta.
    flat = pi / 4 - rack.dedendum * tan(angle) - (1 - sin(angle)) * radius / cos(angle)
    height, turn = radius - rack.dedendum + shape.shift, (pi - 2 * flat) / teeth - normal
    theta = pi / 6
    for _ in range(30):
        excess = theta - 2 * height / teeth * tan(theta) + turn
        theta -= excess / (1 - 2 * height / teeth / cos(theta) ** 2)
    # With signed teeth an internal gear's radius would be smaller; KISSsoft's is this one.
    radius_there = radius + 2 * height**2 / (
        cos(theta) * (abs(teeth) * cos(theta) ** 2 - 2 * height)
    )
    if not (abs(excess) < 1e-9 and 0 < theta < pi / 2 and radius_there > 1e-3):
        raise NotApplicable("the standard's equations find no critical section on this fillet")
    point = teeth / 2 * np.exp(1j * (theta - normal)) + (height / cos(theta) - radius) * np.exp(
        -1j * normal
    )
    return complex(1j * point), radius_there


def _rim_factor(pair: GearPair, gear: Gear) -> tuple[float, list[Diagnostic]]:
    shape = gear.shape
    rim = inf if gear.is_solid else shape.root_radius - shape.bore_radius
    if gear.shaft:  # which backs the rim as far as it is solid
        middle = gear.blank[0].centre if gear.blank else 0.0
        there = stretches_within(gear.shaft.stretches, middle - SAME_PLACE, middle + SAME_PLACE)
        rim = shape.root_radius - hollow if (hollow := there[0].inner_radius) else inf
    if gear.web:
        rim = min(rim, gear.web.rim_thickness_mm / pair.module_mm)
    if shape.sign < 0:
        factor = 1.15 * log(8.324 / rim) if rim < 3.5 else 1.0
        return factor, validity.outside("the rim thickness in modules", rim, (1.75, inf))
    backup = rim / (shape.tip_radius - shape.root_radius)
    factor = 1.6 * log(2.242 / backup) if backup < 1.2 else 1.0
    return factor, validity.outside("rim thickness / tooth height", backup, (0.5, inf))


def _of_gear(request: Request, gear: Gear) -> dict[str, Any]:
    pair, module = request.pair, request.pair.module_mm
    last = gear.shape.sign * abs(complex(gear.last_roll, gear.shape.base_radius))
    involute_part = replace(gear.shape, tip_radius=last)
    virtual = _virtual_spur(involute_part, pair.base_helix_angle)
    point, radius = _critical_section(virtual)
    ratio = pair.contact_ratio / cos(pair.base_helix_angle) ** 2
    if abs(virtual.tip_radius) <= abs(virtual.base_radius):
        raise NotApplicable("the virtual spur gear's tip lies inside its base circle")
    # The load acts at the outer end of single contact.
    roll = virtual.tip_roll - (ratio - 1) * pi * cos(virtual.rack.pressure_angle)
    arm = float(load_line_crossing(virtual, np.array(roll))) - point.imag
    if arm <= 0:
        raise NotApplicable("the line of the load passes below the critical section")
    chord, cos_load_angle = 2 * point.real, cos(virtual.load_angle(roll))
    slenderness, notch = chord / arm, chord / (2 * radius)
    rim_factor, notes = _rim_factor(pair, gear)
    factors = {
        "Y_F": 6 * arm * cos_load_angle / (chord**2 * cos(virtual.rack.pressure_angle)),
        "Y_S": (1.2 + 0.13 * slenderness) * notch ** (1 / (1.21 + 2.3 / slenderness)),
        "Y_beta": 1 - min(pair.overlap_ratio, 1) * min(abs(degrees(pair.helix_angle)), 30) / 120,
        "Y_B": rim_factor,
    }
    # Teeth that stand out beyond the contact help for one module at each end.
    faces = gear.blank[-1].faces if gear.blank else (0, 0)
    helping = float(np.clip(np.multiply(faces, [-1, 1]) - pair.span / 2, 0, 1).sum())
    tangential = request.force_N / pair.force_from_torque(1e-3 * module)
    tangential /= pair.pinion.shape.pitch_radius
    nominal = tangential / ((pair.face_width + helping) * module**2)
    notes += validity.outside("the notch parameter q_s", notch, (1, 8))
    notes += validity.outside("the virtual contact ratio", ratio, (1, 2.05))
    if type(gear.shape) is InternalShape:
        notes.append(diagnostic("fillet-of-a-rack", "gear.cutter"))
    lengths = {"h_F_mm": arm * module, "s_Fn_mm": chord * module}
    return {
        "iso_nominal_MPa": nominal * float(np.prod(list(factors.values()))),
        "iso_factors": factors | lengths | {"rho_F_mm": radius * module},
        "iso_notes": [each.message for each in notes],
    }


def nominal_root_stress(request: Request) -> dict[str, dict[str, Any]]:
    """Each gear's stress, its factors and notes on their range; or else why it has none."""
    found = {}
    for name, gear in validity.named_gears(request.pair):
        try:
            found[name] = _of_gear(request, gear)
        except NotApplicable as error:
            found[name] = {"iso_notes": [str(error)]}
    return found
