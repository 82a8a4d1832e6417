"""What lies under a gear's teeth: its bore, and its body."""

from itertools import pairwise
from math import cos, radians

import numpy as np

from gearstiff.workflow.importing.mesh import Mesh
from gearstiff.workflow.importing.rexs.model import Component, Model
from gearstiff.workflow.importing.rexs.places import (
    axis_of,
    centre_of,
    frame_of,
    place_along,
    shaft_of,
)
from gearstiff.workflow.inputs.reading.limits import MAX_RINGS

LEAST_RIM = 0.5  # modules over a shaft; with less, the gear is cut into it
Ring = dict[str, float]


def put_body(model: Model, mesh: Mesh, name: str, gear: Component) -> None:
    bodies = model.linked(gear, "gear_body")[:1]
    held = "outer_diameter" if gear.is_ring else "inner_diameter"
    key = f"{name}.outer_diameter_mm" if gear.is_ring else f"{name}.bore_diameter_mm"
    stated = [abs(each.number(held, key) or 0) for each in (*bodies, gear)]
    root, module = _root_diameter(mesh, name, gear), gear.number("normal_module", "m_mm") or 0
    if any(stated):
        mesh.put(key, next(filter(None, stated)))
    elif diameter := _shaft_diameter(model, gear):
        rim = (root - np.copysign(diameter, gear.teeth)) / 2
        mark = "derived: the shaft's diameter at the gear"
        mesh.put(key, diameter if rim > LEAST_RIM * module else None, mark)
    for body in bodies:
        web, rim = (
            body.number(f"gear_body_{part}_thickness", "size_mm") for part in ("web", "rim")
        )
        rings = [] if gear.is_ring else _rings(model, body, gear, root - 2 * LEAST_RIM * module)
        if rings:
            mesh.put(
                f"{name}.body",
                rings[1:],
                f"derived from the outline of {body.name}, approximated in steps",
            )
            if rings[0]["outer_diameter_mm"]:
                mesh.put(key, rings[0]["outer_diameter_mm"])
        elif web and rim:
            mesh.put(f"{name}.web.width_mm", web)
            mesh.put(f"{name}.web.rim_thickness_mm", rim)
        elif (web or rim) or body.word("level_of_detail") == "free_geometry":
            mesh.left(f"the shape of {body.name}; the {name} is taken as a disc")
        body.word("level_of_detail")


def _root_diameter(mesh: Mesh, name: str, gear: Component) -> float:
    """About; negative for a ring."""
    if stated := mesh.values.get(f"{name}.root_diameter_mm"):
        return float(np.copysign(stated, gear.teeth))
    pitch = gear.teeth / cos(radians(gear.number("helix_angle_reference_diameter", "a_deg") or 0))
    depth = mesh.values.get(f"{name}.rack.dedendum", 1.25) - mesh.values.get(
        f"{name}.profile_shift", 0
    )
    return (gear.number("normal_module", "module_mm") or 0) * (pitch - 2 * depth)


def _shaft_diameter(model: Model, gear: Component) -> float | None:
    if not (shaft := shaft_of(model, gear)):
        return None
    place = place_along(model, gear, shaft)
    for section in model.linked(shaft, "shaft_section") if place is not None else ():
        start, length = (
            section.number(a, "z_mm") or 0 for a in ("u_coordinate_on_shaft", "length")
        )
        first, last = (section.number(f"outer_diameter_{end}", "d_mm") for end in ("begin", "end"))
        if first and place is not None and start <= place < start + length:
            return first + ((last or first) - first) * (place - start) / length
    return None


def _rings(model: Model, body: Component, gear: Component, top_mm: float) -> list[Ring]:
    """The bore, and then each ring. Empty if the body has no outline."""
    u, v = (np.array(body.vector(f"body_contour_coordinate_{axis}", "z_mm")) for axis in "uv")
    if len(u) < 3 or len(u) != len(v):
        length, outer = (body.number(size, "size_mm") for size in ("length", "outer_diameter"))
        if body.number("gear_body_web_thickness") or not (length and outer):
            return []
        inner = body.number("inner_diameter", "size_mm") or 0
        u, v = length * np.array([-0.5, 0.5, 0.5, -0.5]), np.repeat([inner / 2, outer / 2], 2)
    else:
        u = _from_mid_face(model, body, gear, u)
    radii = np.unique(np.minimum(abs(v), top_mm / 2).round(4))
    if len(radii) < 2:
        return []
    edges = np.unique([r for low, high in pairwise(radii) for r in np.linspace(low, high, 4)])
    rings = _merged([_ring(u, abs(v), low, high) for low, high in pairwise(edges)])
    if len(rings) > MAX_RINGS:
        edges = np.linspace(radii[0], radii[-1], MAX_RINGS + 1)
        rings = _merged([_ring(u, abs(v), low, high) for low, high in pairwise(edges)])
    return [{"outer_diameter_mm": 2 * float(radii[0])}, *rings]


def _from_mid_face(model: Model, body: Component, gear: Component, u: np.ndarray) -> np.ndarray:
    frame, centre = frame_of(model, body), centre_of(model, gear)
    if frame and centre is not None:
        axis = axis_of(model, gear)
        return (frame.origin - centre) @ axis + u * np.sign(frame.axis @ axis)
    return u


def _ring(u: np.ndarray, v: np.ndarray, low: float, high: float) -> Ring:
    """As wide as the outline is in the middle between two radii."""
    radius, next_u, next_v = (low + high) / 2, np.roll(u, -1), np.roll(v, -1)
    crosses = (v < radius) != (next_v < radius)
    at = u[crosses] + (next_u - u)[crosses] * (radius - v[crosses]) / (next_v - v)[crosses]
    starts, ends = np.sort(at).reshape(-1, 2).T
    width = float((ends - starts).sum())
    middle = float((ends**2 - starts**2).sum()) / (2 * width or 1)
    sizes = {"outer_diameter_mm": 2 * float(high), "width_mm": width, "offset_mm": middle}
    return {key: round(size, 3) + 0.0 for key, size in sizes.items()}


def _merged(rings: list[Ring]) -> list[Ring]:
    across = [(ring["width_mm"], ring["offset_mm"]) for ring in rings]
    return [
        r for r, own, after in zip(rings, across, [*across[1:], None], strict=True) if own != after
    ]
