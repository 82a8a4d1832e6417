"""A flank's helix slope, profile slope and twist, each carried on to the whole flank.

The schemas do not say which way these count, so the notes name the sense that is assumed. That
of the helix slope is the one in which the slopes of a public gearbox, FVA's virtual one, answer the
bending of its own shafts.
"""

from functools import partial

from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.workflow.importing.completing import unchecked
from gearstiff.workflow.importing.rexs.faces import Face
from gearstiff.workflow.importing.rexs.gears import Gear
from gearstiff.workflow.importing.rexs.model import Component
from gearstiff.workflow.inputs.building.assemble import cut_gear
from gearstiff.workflow.inputs.building.bodies import common_face
from gearstiff.workflow.inputs.building.shapes import roll_at

SENSES = {
    "helix_slope": "a change of the helix angle towards the left hand",
    "profile_slope": "deepest at the tip",
    "profile_twist": "deepest at the tip, on the side opposite the datum face",
}


def put_slopes(gear: Gear, face: Face, parts: list[Component]) -> None:
    for part in parts:
        if not (amount_um := part.number(part.kind, "depth_um")):
            part.used.update(part.attributes)
        elif part.kind != "profile_slope" and not face.sense:
            gear.mesh.left(f"the {gear.name}'s {part.kind} of {amount_um:g} um on each helix")
            part.used.update(part.attributes)
        elif part.kind == "helix_slope":  # it turns the tooth, so the two flanks slope apart
            turn = 1 if (gear.loaded[0] == "right") != gear.part.is_ring else -1
            _add(gear, "helix_slope_um", part, turn * amount_um * _along_face(gear, face, part))
        else:
            amount_um *= _along_face(gear, face, part) if part.kind == "profile_twist" else 1
            gear.mesh.later.append(
                partial(_put_on_profile, gear, part, amount_um, _diameters(part))
            )


def _add(gear: Gear, key: str, part: Component, amount_um: float) -> None:
    mark = f"assumed: a positive {part.kind} is {SENSES[part.kind]}; check the drawing"
    gear.set(key, round((gear.get(key) or 0) + amount_um, 4), mark)


def _along_face(gear: Gear, face: Face, part: Component) -> float:
    """From the length over which the file gives it to the face of the case, from -z to +z."""
    ends = [
        part.first(f"helix_evaluation_{end} position_of_profile_twist_{side}", "place_mm")
        for end, side in (("start", "datum_face"), ("end", "non_datum_face"))
    ]
    length = gear.part.number("face_width", "width_mm") or 0
    reference = part.word("helix_evaluation_reference")
    if reference == "facewidth_usable":
        low, high = gear.usable_face()
        length = high - low
    elif reference != "facewidth" and ends[0] is not None and ends[1] is not None:
        length = abs(ends[1] - ends[0]) or length
    away_from_datum = -1 if gear.part.word("datum_face_orientation") == "positive" else 1
    return away_from_datum * face.sense * (face.high - face.low) / (length or 1)


def _diameters(part: Component) -> tuple[float | None, float | None]:
    """Between which the file gives it."""
    own = "profile_twist" if part.kind == "profile_twist" else "profile"
    last = f"diameter_where_{part.kind}_amount_is_specified {own}_evaluation_end"
    return part.first(f"{own}_evaluation_start", "size_mm"), part.first(last, "size_mm")


def _put_on_profile(
    gear: Gear, part: Component, amount_um: float, diameters: tuple[float | None, float | None]
) -> None:
    case = unchecked(gear.mesh)
    shape: Shape = cut_gear(case, gear.name, common_face(case)).shape
    start, end = (
        roll_at(shape, abs(diameter) / 2 / case.module_mm) if diameter else usual
        for diameter, usual in zip(diameters, (shape.form_roll, shape.tip_roll), strict=True)
    )
    whole = (shape.tip_roll - shape.form_roll) / abs(end - start) if end != start else 1
    key = "twist_um" if part.kind == "profile_twist" else "profile_slope_um"
    _add(gear, key, part, amount_um * whole)
