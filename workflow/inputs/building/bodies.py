"""From the widths, offsets and rings of a case to each gear's blank."""

from dataclasses import dataclass

from gearstiff.analytic.errors import GeometryError, InputError
from gearstiff.analytic.geometry.blank import Blank, Ring, check_blank, simplified
from gearstiff.analytic.geometry.gear import Web
from gearstiff.analytic.geometry.tooth import THINNEST_RIM, Shape
from gearstiff.workflow.inputs.keys.case import Case, GearInput

NARROWEST_MM = 0.2


@dataclass(frozen=True)
class Face:
    """The stretch of the axis over which both gears have teeth."""

    span_mm: float
    centre_mm: float
    gap_mm: float | None


def own_width_mm(case: Case, given: GearInput) -> float:
    return given.face_width_mm or case.face_width_mm or 0.0


def own_faces_mm(case: Case, given: GearInput, face: Face) -> tuple[float, float]:
    """Where a gear's teeth end, from the middle of the contact."""
    centre, half = given.axial_offset_mm - face.centre_mm, own_width_mm(case, given) / 2
    return centre - half, centre + half


def common_face(case: Case) -> Face:
    gears = [(g.axial_offset_mm, own_width_mm(case, g) / 2) for g in (case.pinion, case.gear)]
    low, high = max(c - half for c, half in gears), min(c + half for c, half in gears)
    span = round(high - low, 11)
    if span < NARROWEST_MM:
        raise GeometryError(
            "the two faces do not overlap; check axial_offset_mm and face_width_mm",
            "gear.axial_offset_mm",
        )
    if not case.double_helical:
        return Face(span, (low + high) / 2, None)
    gap = case.double_helical.gap_mm
    if not case.helix_angle_deg:
        raise InputError("double_helical needs a helix_angle_deg other than 0", "helix_angle_deg")
    if gears[0][0] != gears[1][0]:
        raise GeometryError(
            "double helical gears centre each other, so they cannot be offset; remove "
            "axial_offset_mm",
            "gear.axial_offset_mm",
        )
    if span - gap < NARROWEST_MM:
        raise GeometryError(
            f"double_helical.gap_mm = {gap:g} leaves no teeth: face_width_mm spans both helices "
            "and the gap",
            "double_helical.gap_mm",
        )
    return Face(span, (low + high) / 2, float(gap))


def blank_of(case: Case, name: str, shape: Shape, face: Face) -> Blank | None:
    """None for a plain disc that touches over its whole face."""
    given: GearInput = getattr(case, name)
    if given.web and given.body:
        raise InputError(
            f"{name}.web is short for a body of one ring; give web or body, not both", f"{name}.web"
        )

    def ring(outer_radius: float, width_mm: float, offset_mm: float = 0.0) -> Ring:
        centre_mm = given.axial_offset_mm + offset_mm - face.centre_mm
        sizes = (outer_radius, width_mm / case.module_mm, centre_mm / case.module_mm)
        return Ring(*(round(size, 11) + 0.0 for size in sizes))

    rings = [
        ring(r.outer_diameter_mm / 2 / case.module_mm, r.width_mm, r.offset_mm) for r in given.body
    ]
    if given.web:
        rim = max(given.web.rim_thickness_mm / case.module_mm, 2 * THINNEST_RIM)
        # A bore at the rim's inner face leaves the web to ISO's factor alone.
        if shape.root_radius - rim > shape.bore_radius + 2 * THINNEST_RIM:
            rings = [ring(shape.root_radius - rim, given.web.width_mm)]
    blank = (*rings, ring(shape.root_radius, own_width_mm(case, given)))
    check_blank(blank, shape, name, case.module_mm)
    blank = simplified(blank)
    is_disc = len(blank) == 1 and own_width_mm(case, given) < face.span_mm + 1e-9
    return None if is_disc else blank


def iso_web(case: Case, given: GearInput, shape: Shape) -> Web | None:
    """Of a body, the outermost ring that is narrower than the face."""
    if given.web:
        return Web(given.web.width_mm, given.web.rim_thickness_mm)
    narrow = [ring for ring in given.body if ring.width_mm < own_width_mm(case, given)]
    if not narrow:
        return None
    root_mm = shape.root_radius * case.module_mm
    return Web(narrow[-1].width_mm, root_mm - narrow[-1].outer_diameter_mm / 2)
