"""Whether two gears can run together."""

from math import acos, ceil, pi

import numpy as np

from gearstiff.analytic.errors import FilletInterference, GeometryError
from gearstiff.analytic.geometry.internal import ShapedInternal
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.tooth import Shape, involute_function
from gearstiff.analytic.geometry.transverse import tight_centre_distance

# In modules. Drawings round shifts to three or four decimals, which must not count as a jam.
JAM_TOLERANCE = 2e-3
INTERFERENCE_TOLERANCE = 1e-4
SLIGHT_OVERLAP = 3e-3  # standard rings overlap by this much, and it only gets a warning
TOOTH_PAIR_COMPLIANCE = 14  # a usual one, times E b


def check_pair(pair: GearPair, allowed: float = INTERFERENCE_TOLERANCE) -> None:
    """Raise a `GeometryError` that names the cause if two sound gears cannot mesh.

    A tip may overlap a fillet by `allowed`.
    """
    shapes = {"pinion": pair.pinion.shape, "gear": pair.gear.shape}
    _check_centres(pair)
    if pair.is_internal:
        _check_ring_tip(pair, allowed)
        _check_crossing_tips(pair)
    for name, mate in (("pinion", "gear"), ("gear", "pinion")):
        _check_tip(pair, shapes[name], shapes[mate], name, mate, allowed)
    _check_contact_ratio(pair)
    for name, gear in zip(shapes, pair.gears, strict=True):
        flank = gear.shape.tip_roll - gear.shape.form_roll
        if (relief := gear.flank.tip_relief) and relief.length > flank:
            raise GeometryError(
                f"{name}.tip_relief.length_mm = {relief.length * pair.module_mm:g} is "
                f"longer than the involute; use at most {flank * pair.module_mm:.3g}",
                f"{name}.tip_relief.length_mm",
            )


def harmless_overlap(pair: GearPair, force_N: float) -> float:
    """A slight one that is less than the teeth deflect. A force of 0 is one that is not known."""
    load = force_N / (pair.mean_modulus_MPa * pair.face_width_mm * pair.module_mm)
    return max(INTERFERENCE_TOLERANCE, min(TOOTH_PAIR_COMPLIANCE * load or np.inf, SLIGHT_OVERLAP))


def _check_centres(pair: GearPair) -> None:
    tight = tight_centre_distance(pair.pinion.shape, pair.gear.shape)
    if pair.centre_distance < tight - JAM_TOLERANCE or (
        not pair.is_internal and pair.centre_distance < pair.base_radii + 1e-9
    ):
        raise GeometryError(
            f"center_distance_mm = {abs(pair.centre_distance) * pair.module_mm:g} jams the teeth; "
            f"use at {'most' if pair.is_internal else 'least'} {abs(tight) * pair.module_mm:.6g}, "
            "or lower the profile shifts",
            "center_distance_mm",
        )
    if abs(pair.centre_distance) < abs(pair.base_radii) + 1e-9:
        raise GeometryError(
            f"center_distance_mm = {-pair.centre_distance * pair.module_mm:g} leaves the pinion "
            f"out of mesh; without backlash it is {-tight * pair.module_mm:.6g}",
            "center_distance_mm",
        )


def _check_ring_tip(pair: GearPair, allowed: float) -> None:
    """A full addendum often reaches under the pinion's involute."""
    pinion, ring = pair.pinion.shape, pair.gear.shape
    clearing = abs(pair.line_length - pinion.form_roll + 1j * ring.base_radius)
    diameter = ceil(2e3 * clearing * pair.module_mm) / 1e3
    mend = f"raise gear.tip_diameter_mm to {diameter:.10g}, which clears the pinion's fillet"
    if ring.tip_radius >= ring.base_radius:
        raise FilletInterference(
            f"the internal gear's tip ({-2 * ring.tip_radius * pair.module_mm:.5g} mm) lies inside "
            f"its base circle, where it has no involute; {mend}",
            clearing_diameter_mm=diameter,
            key="gear.tip_diameter_mm",
        )
    if -ring.tip_radius < clearing:
        depth = fillet_overlap(pair, 0)
        if depth > allowed + max(pair.gear.flank.zero, 0):
            raise FilletInterference(
                f"the internal gear's tip interferes with the pinion's fillet by "
                f"{depth * pair.module_mm * 1e3:.3g} um; {mend}",
                clearing_diameter_mm=diameter,
                key="gear.tip_diameter_mm",
            )


def crossing_clearance(pair: GearPair) -> float:
    """The clearance between an internal pair's tip corners, where the two tip circles cross."""
    pinion, ring, centres = pair.pinion.shape, pair.gear.shape, -pair.centre_distance
    inner, outer = pinion.tip_radius, -ring.tip_radius
    at_pinion = (outer**2 - centres**2 - inner**2) / (2 * centres * inner)
    if abs(at_pinion) >= 1:  # the circles never cross: the teeth never part, or never meet
        return at_pinion * np.inf
    at_ring = (outer**2 + centres**2 - inner**2) / (2 * centres * outer)
    lags = [
        involute_function(acos(shape.base_radius / shape.tip_radius))
        - involute_function(pair.working_pressure_angle)
        for shape in (pinion, ring)
    ]
    # The length of the line of action that passes until each corner is at the crossing.
    return (acos(at_pinion) + lags[0]) * pinion.base_radius + (
        acos(at_ring) + lags[1]
    ) * ring.base_radius


def _check_crossing_tips(pair: GearPair) -> None:
    if crossing_clearance(pair) < -INTERFERENCE_TOLERANCE:
        difference = -pair.gear.shape.teeth - pair.pinion.shape.teeth
        raise GeometryError(
            f"the tips collide outside the mesh, since the gears differ by only {difference} "
            "teeth; shorten both tips, or lower gear.profile_shift",
            "gear.tip_diameter_mm",
        )


def _check_tip(
    pair: GearPair, shape: Shape, mate: Shape, name: str, mate_name: str, allowed: float
) -> None:
    shorten, part = ("raise", "lower")[mate.sign > 0], ("raise", "lower")[pair.is_internal]
    mend = f"{shorten} {mate_name}.tip_diameter_mm or {part} center_distance_mm"
    clearance = pair.tip_clearances[mate_name == "gear"]
    if clearance < -1e-9:
        raise GeometryError(
            f"the {mate_name}'s tip interferes with the {name}'s root by "
            f"{-clearance * pair.module_mm:.3g} mm; {mend}",
            f"{mate_name}.tip_diameter_mm",
        )
    thinned = max(pair.gears[mate_name == "gear"].flank.zero, 0)  # if a trace's zero is real
    if (depth := fillet_overlap(pair, name == "gear")) > allowed + thinned:
        tool = " or more cutter.teeth" if isinstance(shape, ShapedInternal) else ""
        raise FilletInterference(
            f"the {mate_name}'s tip interferes with the {name}'s fillet by "
            f"{depth * pair.module_mm * 1e3:.3g} um; {mend}, or use a smaller "
            f"rack.tip_radius{tool}",
            side=int(name == "gear"),
            key=f"{mate_name}.tip_diameter_mm",
        )


def fillet_overlap(pair: GearPair, side: int) -> float:
    """How far the mate's tip, with its relief, reaches into this gear's fillet."""
    shape, mate = pair.gears[side].shape, pair.gears[1 - side]
    if pair.line_length - mate.shape.tip_roll >= shape.form_roll:
        return 0.0
    # With a relief, a point under the tip may reach farther than the corner.
    lowest = max(pair.line_length - shape.form_roll, mate.shape.form_roll)
    rolls = np.linspace(mate.shape.tip_roll, lowest, 6 if mate.flank.varies_along_profile else 1)
    depths = [_depth_in_fillet(pair, shape, mate.shape, roll) for roll in rolls]
    ground = mate.flank.depth(rolls[:, None], pair.span * np.linspace(-0.5, 0.5, 9))
    return float(max(depths - ground.min(1))) + mate.flank.zero


def _depth_in_fillet(pair: GearPair, shape: Shape, mate: Shape, at: float) -> float:
    """How far the point of the mate's involute at this roll sweeps into the fillet."""
    roll = pair.line_length - at + pair.base_pitch * np.linspace(-2, 4, 3000)
    corner = mate.involute(at) * np.exp(-1j * mate.load_angle(pair.line_length - roll))
    corner = (pair.line_length + 1j * pair.base_radii - corner) * np.exp(
        1j * shape.load_angle(roll)
    )
    fillet = shape.fillet(np.linspace(0, 1, 1000))
    radius, radii = (shape.sign * abs(points) for points in (corner, fillet))
    angle, angles = (np.angle(points / (1j * shape.sign)) for points in (corner, fillet))
    beside = (radius < radii[-1]) & (abs(angle) < 2 * pi / abs(shape.teeth))
    return float(((angle - np.interp(radius, radii, angles)) * radius)[beside].max(initial=0))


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
            + (
                "lengthen the tips or raise center_distance_mm"
                if pair.is_internal
                else "raise the tip diameters or lower center_distance_mm"
            ),
            "center_distance_mm",
        )
