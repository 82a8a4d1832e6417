"""Warnings that are the case's and not the method's: its clearance, its load, its tip corners."""

from math import cos

import numpy as np

from gearstiff.analytic.contact import hertz
from gearstiff.analytic.geometry.assembly import INTERFERENCE_TOLERANCE, fillet_overlap
from gearstiff.analytic.geometry.gaps import corner_reach, ground_off
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.validity import named_gears
from gearstiff.analytic.positions import wrapped
from gearstiff.analytic.results.curve import ON_A_FINER_MESH, Curve, Request

LARGEST_PRESSURE = 0.015  # of the softer gear's modulus; case-hardened steel yields near this
LARGEST_DEFLECTION = 0.05  # modules
LARGEST_BENDING = 0.2  # modules, of a shaft
LEAST_CLEARANCE = 0.1  # modules
SHARP_FILLET = 0.02  # modules from its start to its end
CONVERGED = 0.025  # 3 %, less what the forecast of a finer mesh may itself be off
CORNER_SHARE = 1e-4  # of the load; less than this on a tip corner counts as none
CORNER_WARNING = "a sharp tip corner carries load"


def case_warnings(request: Request, curve: Curve) -> list[str]:
    return [
        *_beyond_elasticity(request, curve),
        *clearance_warnings(request.pair),
        *_loaded_corner(request, curve),
        *_not_converged(curve),
        *_beyond_the_watched_pairs(request, curve),
        *_at_the_base_circle(request.pair, curve),
        *_sharp_root(request.pair, curve),
        *_bent_far(request.pair, curve),
    ]


def clearance_warnings(pair: GearPair) -> list[str]:
    return [
        f"the tip clearance over the {name} is only {clearance * pair.module_mm:.3g} mm, or "
        f"{clearance:.3f} modules; if the drawing shortens the tip, give {name}.tip_diameter_mm, "
        "since the contact ratio and the stiffness depend on it"
        for name, clearance in zip(("pinion", "gear"), pair.tip_clearances, strict=True)
        if clearance < LEAST_CLEARANCE - 1e-9
    ] + [
        f"the {mate}'s tip overlaps the {name}'s fillet by {1e3 * depth * pair.module_mm:.3g} um; "
        "contact there is left out, which matters most at a light load; "
        f"{'deepen the relief' if pair.has_relief else 'add tip_relief'}, or shorten the tip"
        for side, (name, mate) in enumerate((("pinion", "gear"), ("gear", "pinion")))
        if (depth := fillet_overlap(pair, side)) > INTERFERENCE_TOLERANCE
    ]


def _loaded_corner(request: Request, curve: Curve) -> list[str]:
    share = curve.tip_corner_load_share
    if share is None or share.max() <= CORNER_SHARE:
        return []
    return [
        f"{CORNER_WARNING}, up to {100 * share.max():.3g} % of it, and peak_pressure_MPa leaves "
        f"out the pressure on that edge; {_lack_of_relief(request, curve)}"
    ]


def _lack_of_relief(request: Request, curve: Curve) -> str:
    pair, per_module = request.pair, 1e3 * request.pair.module_mm
    if not pair.has_relief:
        return "add tip_relief, which `gearstiff relief` chooses"
    # At the start of the path the gear's tip touches, and at its end the pinion's.
    ends, zero = np.array(pair.rolls(np.array(pair.path))), sum(g.flank.zero for g in pair.gears)
    gear, pinion = (per_module * (ground_off(pair, ends, np.zeros(2)) - zero)).round(3) + 0.0
    twist = request.load_MPa * pair.ring_compliance * cos(pair.base_helix_angle) ** 2
    sound = curve.healthy_transmission_error_um
    deflection = (curve.transmission_error_um if sound is None else sound).max() - per_module * (
        twist + zero
    )
    if pair.has_faults and min(pinion, gear) >= deflection:
        return "the relief is deep enough for sound teeth, but not for these faults"
    sizes = f"{pinion:.3g} um at the pinion's tip and {gear:.3g} um at the gear's"
    if min(pinion, gear) < deflection:
        fault = f"is too shallow, with {sizes}, where the teeth yield by about {deflection:.3g} um"
    else:
        fault = (
            f"has {sizes}, but is too short, or the load too uneven, to keep contact off the edge"
        )
    return f"the given relief {fault}; `gearstiff relief` chooses one"


def _not_converged(curve: Curve) -> list[str]:
    changes = {
        key: abs(finer / getattr(curve, key).max() - 1)
        for key, finer in curve.details.get(ON_A_FINER_MESH, {}).items()
    }
    return [
        f"the greatest {key} has not converged: it lies where a contact line ends or the load "
        f"changes sharply, and may change by {100 * change:.0f} % or more on a finer mesh; check "
        "it with the option refinement, or ease that place by grinding more off the flank there"
        for key, change in changes.items()
        if change > CONVERGED
    ]


def _beyond_the_watched_pairs(request: Request, curve: Curve) -> list[str]:
    if request.single_pair or curve.load_share is None or curve.tooth_pairs is None:
        return []
    pair, loaded = request.pair, curve.load_share > 0
    position = wrapped(request.position)[:, None] + curve.tooth_pairs
    past = np.maximum(pair.path[0] - position, position - pair.path[1]) - pair.overlap_ratio / 2
    if not (loaded & (past > corner_reach(pair))).any():
        return []
    return [
        f"tip corners touch over {corner_reach(pair):g} base pitches beyond the path of contact, "
        "and "
        "no "
        "farther pair is watched, so the stiffness may be too low; check the load"
    ]


def _at_the_base_circle(pair: GearPair, curve: Curve) -> list[str]:
    radius = hertz.relative_radius(pair.rolls(np.array(pair.path)))
    if curve.peak_pressure_MPa is None or radius.min() > hertz.LEAST_RADIUS:
        return []
    return [
        "the path of contact runs onto a base circle, where the involute has a cusp, so "
        "peak_pressure_MPa is too low there; raise the smaller gear's profile_shift"
    ]


def _sharp_root(pair: GearPair, curve: Curve) -> list[str]:
    return [
        f"the {name}'s root is a sharp corner, where the stress has no finite value, so "
        f"{name}_root_stress_MPa depends on the mesh; give its rack a tip_radius"
        for name, gear in named_gears(pair)
        if getattr(curve, f"{name}_root_stress_MPa") is not None
        and abs(np.diff(gear.shape.fillet(np.array([0.0, 1.0]))))[0] < SHARP_FILLET
    ]


def _bent_far(pair: GearPair, curve: Curve) -> list[str]:
    farthest = {n: np.abs(own["deflection_um"]).max() for n, own in (curve.shafts or {}).items()}
    return [
        f"the {name}'s shaft deflects by {1e-3 * size:.3g} mm, which is over {LARGEST_BENDING:g} "
        "modules; the change in centre distance and position that this causes is left out, so "
        "check the shaft's sizes, its loads and its bearings' stiffness"
        for name, size in farthest.items()
        if 1e-3 * size > LARGEST_BENDING * pair.module_mm
    ]


def _beyond_elasticity(request: Request, curve: Curve) -> list[str]:
    pair, warnings = request.pair, []
    lines = (
        max(pair.contact_ratio, 1) if pair.overlap_ratio >= 1 else max(pair.contact_ratio // 1, 1)
    )
    radius = hertz.relative_radius(pair.rolls(np.array(np.mean(pair.path))))
    load = (
        request.load_MPa * cos(pair.base_helix_angle) ** 2 / (1 if request.single_pair else lines)
    )
    pressure = float(hertz.peak_pressure(load, radius, pair.contact_modulus_MPa))
    if pressure > LARGEST_PRESSURE * min(g.material.youngs_modulus_MPa for g in pair.gears):
        warnings.append(
            f"the Hertz pressure, {pressure:.0f} MPa, is over {100 * LARGEST_PRESSURE:g} % of "
            "Young's modulus: the flanks probably yield, and linear elasticity no longer holds"
        )
    twist = request.load_MPa * pair.ring_compliance
    deflection = 1e3 * request.force_N / curve.stiffness_N_per_m.min() / pair.module_mm - twist
    if deflection > LARGEST_DEFLECTION:
        warnings.append(
            f"the teeth deflect by {100 * deflection:.1f} % of the module, beyond the "
            f"{100 * LARGEST_DEFLECTION:g} % within which linear elasticity is trusted"
        )
    return warnings
