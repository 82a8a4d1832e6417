"""From the keys for what is ground off a gear's flanks to its one `Flank`."""

from dataclasses import replace
from math import pi, radians

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.errors import GeometryError, InputError
from gearstiff.analytic.geometry.flank import Deviation, EdgeRelief, Flank, Topography
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.workflow.inputs.building.bodies import Face, own_faces_mm
from gearstiff.workflow.inputs.building.shapes import flank_diameters, roll_at
from gearstiff.workflow.inputs.keys.case import Case, GearInput
from gearstiff.workflow.inputs.keys.flank_keys import DeviationInput, ReliefInput, TopographyInput

ASSUMED_RELIEF = 0.3  # base pitches


def with_flank(gear: Gear, case: Case, name: str, face: Face) -> Gear:
    given: GearInput = getattr(case.as_loaded(), name)
    coast = getattr(case, name).coast if case.flank == "coast" else None

    def owner(key: str) -> str:
        """The section in which the user wrote this key."""
        return f"{name}.coast" if coast and getattr(coast, key) else name

    shape, module, end = gear.shape, case.module_mm, given.end_relief
    per_um, (low, high) = 1e-3 / module, own_faces_mm(case, given, face)
    flank = Flank(
        (shape.form_roll, shape.tip_roll),
        (low / module, high / module),
        None if face.gap_mm is None else face.gap_mm / module,
        tip_relief=_relief(given.tip_relief, shape, f"{owner('tip_relief')}.tip_relief", module),
        root_relief=_relief(
            given.root_relief, shape, f"{owner('root_relief')}.root_relief", module, at_tip=False
        ),
        profile_crowning=given.profile_crowning_um * per_um,
        profile_slope=given.profile_slope_um * per_um,
        crowning=given.lead_crowning_um * per_um,
        helix_slope=given.helix_slope_um * per_um,
        twist=given.twist_um * per_um,
    )
    if end and end.amount_um:
        relief = EdgeRelief(end.amount_um * per_um, end.length_mm / module, end.exponent)
        flank = replace(flank, end_relief=relief)
    if lead := given.lead_deviation:
        z = _on_face(lead.face_mm, f"{owner('lead_deviation')}.lead_deviation", module, flank.faces)
        depths = per_um * np.array(lead.depth_um)[z.argsort()]
        trace = Deviation(tuple(np.sort(z).tolist()), tuple(depths.tolist()))
        flank = replace(flank, lead_deviation=trace)
    tables = []
    if listed := given.profile_deviation:
        rolls, depths = _by_roll(
            listed, shape, f"{owner('profile_deviation')}.profile_deviation", module
        )
        tables.append(Deviation(tuple(rolls.tolist()), tuple(depths.tolist())))
    if given.topography:
        grid = _topography(given, shape, owner("topography"), module, flank.faces)
        if np.ptp(grid.depths, axis=1).any():
            flank = replace(flank, topography=grid)
        else:  # so that the plane methods take it too
            tables.append(Deviation(grid.rolls, tuple(row[0] for row in grid.depths)))
    return replace(gear, flank=replace(flank, deviation=_summed(gear, tables)))


def _relief(
    given: ReliefInput | None, shape: Shape, place: str, module_mm: float, at_tip: bool = True
) -> EdgeRelief | None:
    if not given or not given.amount_um:
        return None
    length = None if given.length_mm is None else given.length_mm / module_mm
    if given.start_diameter_mm:
        start = roll_at(shape, given.start_diameter_mm / (2 * module_mm))
        reach = shape.tip_roll - start if at_tip else start - shape.form_roll
        if not shape.form_roll < start < shape.tip_roll:
            raise GeometryError(
                f"{place}.start_diameter_mm is not on the involute", f"{place}.start_diameter_mm"
            )
        if length is not None and abs(reach - length) > 0.02:
            raise InputError(
                f"{place}.length_mm and start_diameter_mm are both given, and disagree: they make "
                f"the length {length * module_mm:.4g} and {reach * module_mm:.4g} mm; keep one",
                f"{place}.length_mm",
            )
        length = reach
    if length is None:
        length = ASSUMED_RELIEF * 2 * pi * shape.base_radius / shape.teeth
        length = min(length, shape.tip_roll - shape.form_roll)
    amount = 1e-3 * given.amount_um / module_mm
    return EdgeRelief(amount, length, given.exponent) if length else None


def _by_roll(
    listed: DeviationInput | TopographyInput, shape: Shape, place: str, module_mm: float
) -> tuple[Floats, Floats]:
    """Rising rolls, and the depths or the row of depths at each."""
    (key, places), sign = listed.along_profile, shape.sign
    values, ends = np.array(places), np.sort(np.abs([shape.form_roll, shape.tip_roll]))
    if key == "diameter_mm":
        rolls = np.array([roll_at(shape, value / 2 / module_mm) for value in values])
        (low, high), hint = flank_diameters(shape, module_mm), "; are they radii?"
    else:
        per_unit = 1 / module_mm if key == "roll_length_mm" else radians(abs(shape.base_radius))
        values = abs(values) if sign < 0 else values  # ISO 21771 counts a ring's as negative
        rolls, (low, high) = sign * per_unit * values, ends / per_unit
        hint = "; measure it from the base circle"
    if values.max() <= low or values.min() >= high:
        name, _, unit = key.rpartition("_")
        raise GeometryError(
            f"{place} has no {name.replace('_', ' ')} on the flank, which runs from {low:.5g} to "
            f"{high:.5g} {unit}{hint}",
            place,
        )
    # All diameters inside the base circle have one roll, for which the outermost stands.
    outermost_first = values.argsort()[::-1]
    rising, first = np.unique(rolls[outermost_first], return_index=True)
    return rising, 1e-3 / module_mm * np.array(listed.depth_um)[outermost_first[first]]


def _on_face(
    face_mm: tuple[float, ...], place: str, module_mm: float, faces: tuple[float, float]
) -> Floats:
    z = np.mean(faces) + np.array(face_mm) / module_mm
    if z.max() <= faces[0] or z.min() >= faces[1]:
        raise GeometryError(
            f"{place} has no face_mm that lies on the teeth; measure it from the middle of the "
            "gear's face width",
            f"{place}.face_mm",
        )
    return z


def _topography(
    given: GearInput, shape: Shape, name: str, module_mm: float, faces: tuple[float, float]
) -> Topography:
    assert given.topography
    rolls, depths = _by_roll(given.topography, shape, f"{name}.topography", module_mm)
    z = _on_face(given.topography.face_mm, f"{name}.topography", module_mm, faces)
    if len(rolls) < 2:
        raise GeometryError(
            f"{name}.topography needs two diameters outside the base circle", f"{name}.topography"
        )
    rows = map(tuple, depths[:, z.argsort()].tolist())
    return Topography(tuple(rolls.tolist()), tuple(np.sort(z).tolist()), tuple(rows))


def _summed(gear: Gear, tables: list[Deviation]) -> Deviation | None:
    """A rounded tip joins any measured profile."""
    if len(tables) < 2 and not gear.rounding:
        return next(iter(tables), None)
    shape = gear.shape
    marks = [np.array(gear.ends), *(np.array(table.rolls) for table in tables)]
    marks += [np.linspace(gear.rounding[0], shape.tip_roll, 400)] if gear.rounding else []
    roll = np.unique(np.concatenate(marks))
    depth = sum((table.depth(roll) for table in tables), 0 * roll)
    if gear.rounding:
        start, radius = gear.rounding
        along = np.clip(shape.arc(roll) - shape.arc(start), 0, radius)
        depth += radius - np.sqrt(radius**2 - along**2)
    return Deviation(tuple(roll.tolist()), tuple(depth.tolist()))
