"""Where the two gears' teeth touch along the axis."""

from dataclasses import dataclass
from math import cos, radians

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.workflow.importing.mesh import Mesh
from gearstiff.workflow.importing.rexs.gears import Gear
from gearstiff.workflow.importing.rexs.places import axis_of, centre_of

SAME = 1e-4  # mm
KEPT_RIM = 1.75  # modules under the reference circle, down to which unusable ends are cut away


@dataclass(frozen=True)
class Face:
    """The stretch of a gear's teeth that the case holds, from its mid face along its own axis."""

    low: float
    high: float
    sense: int  # of that axis against the case's z; 0 in a double helix, which has both


def put_faces(mesh: Mesh, gears: list[Gear], along: Floats) -> list[Face]:
    """A flank that is usable over only a part of its face narrows the pinion to the contact."""
    senses = [1 if axis_of(gear.model, gear.part) @ along > 0 else -1 for gear in gears]
    first, second = (centre_of(gear.model, gear.part) for gear in gears)
    offset = 0.0 if first is None or second is None else round(float((second - first) @ along), 4)
    mesh.put("gear.axial_offset_mm", offset or None, "derived from the positions of the two gears")
    whole = [np.array([-0.5, 0.5]) * mesh.values.get(f"{g.name}.face_width_mm", 0) for g in gears]
    usable = [np.sort(s * np.array(g.usable_face())) for g, s in zip(gears, senses, strict=True)]
    touching, shared = (
        (max(ends[0][0], ends[1][0] + offset), min(ends[0][1], ends[1][1] + offset))
        for ends in (usable, whole)
    )
    if touching[1] > touching[0] and not np.allclose(touching, shared, atol=SAME):
        _narrow_pinion(mesh, *touching)
        whole[0] = np.array(touching)
    own = [s * ends for ends, s in zip(whole, senses, strict=True)]
    return [Face(float(min(e)), float(max(e)), s) for e, s in zip(own, senses, strict=True)]


def _narrow_pinion(mesh: Mesh, low: float, high: float) -> None:
    values, middle = mesh.values, float(low + high) / 2
    width, module = values["pinion.face_width_mm"], values.get("module_mm", 0)
    pitch = values.get("pinion.teeth", 0) / cos(radians(values.get("helix_angle_deg", 0)))
    shift = values.get("pinion.profile_shift", 0)
    under_teeth = min(
        module * (pitch + 2 * shift - 2 * KEPT_RIM),
        values.get("pinion.root_diameter_mm", np.inf) - module,
    )
    has_room = under_teeth > values.get("pinion.bore_diameter_mm", 0) + module
    if "pinion.body" in values:
        for ring in values["pinion.body"]:
            ring["offset_mm"] = round(ring.get("offset_mm", 0) - middle, 6)
    elif has_room and "pinion.web.width_mm" not in values:
        ring = {"outer_diameter_mm": round(under_teeth, 3), "width_mm": width}
        mesh.put(
            "pinion.body",
            [ring | {"offset_mm": round(-middle, 6) + 0.0}],
            "its whole width, which the body keeps",
        )
    mark = f"derived: the usable part of a face width of {width:g} mm"
    mesh.put("pinion.face_width_mm", float(high - low), mark)
    mesh.put(
        "pinion.axial_offset_mm",
        round(middle, 6) or None,
        "derived: the middle of the usable width",
    )
    if "contact_width_mm" in mesh.stated:
        del mesh.stated["contact_width_mm"]
