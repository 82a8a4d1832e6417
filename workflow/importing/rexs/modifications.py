"""What is ground off a gear's loaded flank."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.importing.completing import unchecked
from gearstiff.workflow.importing.rexs.faces import Face
from gearstiff.workflow.importing.rexs.gears import Gear, essentials
from gearstiff.workflow.importing.rexs.model import Component
from gearstiff.workflow.importing.rexs.slopes import SENSES, put_slopes
from gearstiff.workflow.inputs.building.assemble import cut_gear
from gearstiff.workflow.inputs.building.bodies import common_face
from gearstiff.workflow.inputs.building.shapes import roll_at

EXPONENTS = {"linear": 1, "parabolic": 2, "circular": 2}  # so flat an arc is a parabola
SIDES = ("datum_face", "non_datum_face")
PROFILE = ("tip_relief", "root_relief", "profile_crowning")
READ = (*PROFILE, "helix_crowning", *SENSES, *(f"end_relief_{side}" for side in SIDES))
DEPTHS = ("relief_depth", "crowning_amount", "crowning_at_")  # within the names of attributes
POINTS = 41
SAME_UM = 0.05


def put_modifications(gear: Gear, face: Face) -> None:
    own, *others = [gear.modifications(flank) for flank in gear.flanks] or [[]]
    for other in others:
        described = [essentials(part) for part in own]
        lone = [part.kind for part in other if essentials(part) not in described]
        if lone or len(own) != len(other):
            gear.mesh.remarks.append(
                f"the {gear.name}'s two flanks are modified differently; the {gear.loaded[0]} "
                f"flank is read, which is the loaded one {gear.loaded[1]}"
            )
            for kind in dict.fromkeys(lone):
                gear.mesh.left(f"the {kind} of the {gear.name}'s other flank")
    parts = _added(gear, [part for part in own if part.kind in READ])
    for part in parts:
        depths = (part.number(a) for a in list(part.attributes) if any(w in a for w in DEPTHS))
        if any((depth or 0) < 0 for depth in depths):
            gear.mesh.remarks.append(
                f"assumed: the {gear.name}'s {part.kind} removes material, although its value is "
                "negative"
            )
    _put_crowning(gear, face, [part for part in parts if part.kind == "helix_crowning"])
    _put_end_relief(gear, face, [part for part in parts if part.kind.startswith("end_relief")])
    put_slopes(gear, face, [part for part in parts if part.kind in SENSES])
    if profile := [_Profile.of(part) for part in parts if part.kind in PROFILE]:
        gear.mesh.later.append(partial(_put_profile, gear, [p for ps in profile for p in ps]))


def _added(gear: Gear, parts: list[Component]) -> list[Component]:
    """Ours always add up. Of two of a kind that do not, the first is taken."""
    kept: list[Component] = []
    for part in parts:
        adds, is_profile = part.flag("is_additive_modification"), part.kind in PROFILE
        kin = [other for other in kept if (other.kind in PROFILE) == is_profile]
        if not adds and any(other.kind == part.kind for other in kin):
            gear.mesh.left(
                f"the {gear.name}'s second {part.kind}, {part.name}, which is not marked as "
                "additive"
            )
            part.used.update(part.attributes)
            continue
        if adds is False and any("crowning" in each.kind for each in (part, *kin)) and kin:
            gear.mesh.remarks.append(f"assumed: the {gear.name}'s {part.kind} adds to the others")
        kept.append(part)
    return kept


def _exponent(part: Component, attribute: str, usual: int) -> tuple[int, str]:
    """And a mark, unless the file's shape is one of ours."""
    shape = part.word(attribute)
    if shape in EXPONENTS:
        return EXPONENTS[shape], ""
    if shape:
        return 2, f"assumed to be parabolic, although the file gives the shape {shape}"
    return usual, "assumed to be linear" if usual == 1 else ""


def _put_crowning(gear: Gear, face: Face, parts: list[Component]) -> None:
    """A crowning that is deeper at one face is the nearest parabola, with a lead mismatch."""
    if not parts or face.high <= face.low:
        return
    across = np.linspace(-1, 1, POINTS)
    u = (face.low + face.high) / 2 + across * (face.high - face.low) / 2
    depth = sum(_crowning_um(gear, part, u) for part in parts)
    crowning, slope, _ = fit = np.polyfit(across, depth, 2)
    mark = ""
    if (off := abs(np.polyval(fit, across) - depth).max()) > SAME_UM or abs(slope) > SAME_UM:
        mark = (
            "derived: the file's crowning is one-sided; this crowning and the lead mismatch match "
            f"it within {off:.2g} um"
        )
    if abs(slope) > SAME_UM and face.sense:
        contact = min(gear.mesh.values.get(f"{name}.face_width_mm", 0) for name in GEAR_NAMES)
        mismatch = gear.mesh.values.get("lead_mismatch_um", 0.0)
        mismatch += face.sense * 2 * float(slope) * contact / (face.high - face.low)
        gear.mesh.put("lead_mismatch_um", round(mismatch, 3), "derived from a one-sided crowning")
    elif abs(slope) > SAME_UM:
        mark = "assumed: the symmetric part of a one-sided crowning"
    gear.set("lead_crowning_um", round(max(float(crowning), 0), 4) or None, mark)


def _crowning_um(gear: Gear, part: Component, u: Floats) -> Floats:
    half = (gear.part.number("face_width", "width_mm") or 0) / 2
    datum = 1 if gear.part.word("datum_face_orientation") == "positive" else -1
    apex = part.number("helix_highest_point", "place_mm") or 0
    if (shape := part.word("shape_of_helix_crowning")) and EXPONENTS.get(shape) != 2:
        gear.mesh.left(
            f"the shape of the {gear.name}'s lead crowning, which is {shape}; a parabola is used "
            "instead"
        )
    amounts = [part.number(f"helix_crowning_amount_{side}", "depth_um") for side in SIDES]
    depth = np.zeros(len(u))
    for index, (side, towards) in enumerate(zip(SIDES, (datum, -datum), strict=True)):
        at = part.number(f"coordinate_where_helix_crowning_is_specified_{side}", "place_mm")
        reach = (towards * half if at is None else at) - apex or towards * half
        amount = amounts[1 - index] if amounts[index] is None else amounts[index]
        depth += abs(amount or 0) * np.maximum((u - apex) / reach, 0) ** 2
    return depth


def _put_end_relief(gear: Gear, face: Face, parts: list[Component]) -> None:
    """Ours is alike at both ends, and starts from the ends of the face that the case holds."""
    ends = set()
    for part in parts:
        side = part.kind.removeprefix("end_relief_")
        depth = abs(part.number(f"end_relief_depth_{side}", "depth_um") or 0)
        length = abs(part.number(f"end_relief_length_{side}", "length_mm") or 0)
        ends.add((side, depth, length, *_exponent(part, "shape_of_relief", 1)))
    if len(parts) == len(ends) == 2 and len({end[1:] for end in ends}) == 1:
        _, depth, length, exponent, mark = ends.pop()
        lost = ((gear.part.number("face_width", "width_mm") or 0) - (face.high - face.low)) / 2
        if length > lost:
            gear.set("end_relief.amount_um", depth * (1 - lost / length) ** exponent, mark)
            gear.set("end_relief.length_mm", length - lost)
            gear.set("end_relief.exponent", exponent)
    for side, depth, length, *_ in sorted(ends) if gear.get("end_relief.length_mm") is None else ():
        gear.mesh.left(
            f"the {gear.name}'s end relief of {depth:g} um over {length:g} mm at its {side}, since "
            "gearstiff models only an end relief that is the same at both ends"
        )


@dataclass(frozen=True)
class _Profile:
    """A power of the roll, from where it starts to where its depth is given."""

    kind: str
    towards: int  # 1 is the tip, and -1 the root
    depth_um: float
    exponent: int
    mark: str
    start_mm: float | None  # a diameter, like the next
    given_at_mm: float | None
    length_mm: float | None = None

    @classmethod
    def of(cls, part: Component) -> list["_Profile"]:
        def size(attribute: str) -> float | None:
            return abs(part.number(attribute, "size_mm") or 0) or None

        if part.kind != "profile_crowning":
            relief = cls(
                part.kind,
                1 if part.kind == "tip_relief" else -1,
                1e3 * (size(f"{part.kind}_depth") or 0),
                *_exponent(part, "shape_of_relief", 1),
                size(f"{part.kind}_datum_diameter"),
                size(f"{part.kind}_evaluation_reference"),
                size(f"{part.kind}_datum_length"),
            )
            return [relief]
        return [
            cls(
                part.kind,
                towards,
                1e3 * (size(f"profile_crowning_at_{end}") or 0),
                *_exponent(part, "shape_of_profile_crowning", 2),
                size("profile_highest_point"),
                size(f"diameter_where_profile_crowning_{end}_is_specified"),
            )
            for end, towards in (("tip", 1), ("root", -1))
        ]

    def given_at(self, shape: Shape, module: float) -> float:
        if self.given_at_mm:
            return roll_at(shape, self.given_at_mm / (2 * module))
        return shape.tip_roll if self.towards > 0 else shape.form_roll

    def depths_um(self, start: float, end: float, roll: Floats) -> Floats:
        along = (roll - start) / (end - start or np.inf)
        return self.depth_um * np.maximum(along, 0) ** self.exponent


def _put_profile(gear: Gear, parts: list[_Profile]) -> None:
    """One relief at each end has its own keys. All else is summed into a measured profile."""
    case = unchecked(gear.mesh)
    module = case.module_mm
    shape = cut_gear(case, gear.name, common_face(case)).shape
    roll, summed = np.linspace(shape.form_roll, shape.tip_roll, POINTS), np.zeros(POINTS)
    crowned = [part.given_at(shape, module) for part in parts if part.kind == "profile_crowning"]
    for part in parts:
        end = part.given_at(shape, module)
        if part.start_mm:
            start = roll_at(shape, part.start_mm / (2 * module))
        elif part.kind == "profile_crowning":
            start = float(np.mean(crowned))
        elif part.length_mm:
            start = end - part.towards * part.length_mm / module
        else:
            gear.set(f"{part.kind}.amount_um", part.depth_um, "the file gives no length")
            gear.set(f"{part.kind}.exponent", part.exponent)
            continue
        depths = part.depths_um(start, end, roll)
        is_first = part.kind != "profile_crowning" and gear.get(f"{part.kind}.amount_um") is None
        if not (is_first and roll[0] < start < roll[-1]):
            summed += depths
            continue
        amount = round(float(depths[-1 if part.towards > 0 else 0]), 4)
        is_moved = abs(amount - part.depth_um) >= SAME_UM
        moved = (
            f"derived: the file gives {part.depth_um:g} um, measured at another diameter"
            if is_moved
            else ""
        )
        gear.set(f"{part.kind}.amount_um", amount, "; ".join(filter(None, (part.mark, moved))))
        diameter = part.start_mm or 2 * module * float(abs(shape.involute(start)))
        gear.set(f"{part.kind}.start_diameter_mm", diameter)
        gear.set(f"{part.kind}.exponent", part.exponent if part.exponent != 1 else None)
    _put_summed(gear, summed, 2 * module * abs(shape.involute(roll)))


def _put_summed(gear: Gear, depths_um: Floats, diameters_mm: Floats) -> None:
    if np.allclose(depths_um, depths_um[0] * np.linspace(-1, 1, POINTS) ** 2, atol=SAME_UM):
        gear.set("profile_crowning_um", round(float(depths_um[0]), 4) or None)
        return
    mark = "derived: the sum of the file's profile crowning and any further reliefs"
    key = f"{gear.name}.profile_deviation"
    gear.mesh.put(f"{key}.diameter_mm", diameters_mm.round(5).tolist())
    gear.mesh.put(f"{key}.depth_um", depths_um.round(3).tolist(), mark)
