"""Where a component lies in the gearbox, and on which shaft."""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.workflow.importing.rexs.model import Component, Model

DEEPEST = 20  # frames within frames


@dataclass(frozen=True)
class Frame:
    origin: Floats
    axes: Floats  # u, v and w, as rows

    @property
    def axis(self) -> Floats:
        return self.axes[0]


def shaft_of(model: Model, part: Component) -> Component | None:
    """The shaft that it is a part of, or else the one that a fit or a key joins it to."""
    holders = model.related(part, "part", "assembly")
    holders += model.related(part, "outer_part", "inner_part")
    holders += model.related(part, "inner_part", "outer_part")
    return next((holder for holder in holders if holder.kind == "shaft"), None)


def _axes(component: Component) -> Floats | None:
    u, w = (np.array(component.vector(f"{name}_axis_vector")) for name in "uw")
    if u.shape != (3,) or not u.any():
        return None
    u = u / np.linalg.norm(u)
    if w.shape != (3,) or not np.cross(w, u).any():
        w = np.eye(3)[2 - abs(u[::-1]).argmin()]
    v = np.cross(w, u) / np.linalg.norm(np.cross(w, u))
    return np.array([u, v, np.cross(u, v)])


def frame_of(model: Model, component: Component, depth: int = 0) -> Frame | None:
    """In the gearbox's own coordinates, if the file places it."""
    origin, axes = component.vector("support_vector", "place_mm"), _axes(component)
    reference = component.number("reference_component_for_position")
    if len(origin) != 3 or depth > DEEPEST:
        return None
    outer = model.components.get(f"{reference or 0:.0f}")
    frame = Frame(np.zeros(3), np.eye(3))
    if outer and outer is not component and outer.kind != "gear_unit":
        if not (found := frame_of(model, outer, depth + 1)):
            return None
        frame = found
    axes = np.eye(3) if axes is None else axes
    return Frame(frame.origin + origin @ frame.axes, axes @ frame.axes)


def axis_of(model: Model, component: Component) -> Floats:
    """Its own, or else its shaft's. A file that places nothing has all axes alike."""
    for each in (component, shaft_of(model, component)):
        if each and (axes := _axes(each)) is not None:
            return frame.axis if (frame := frame_of(model, each)) else axes[0]
    return np.eye(3)[0]


def sense(axis: Floats) -> int:
    """Whether it points the way that we count turning about all axes parallel to it."""
    return 1 if axis[np.flatnonzero(abs(axis) > 0.1)[0]] > 0 else -1


def place_on_shaft(model: Model, gear: Component) -> float | None:
    """Of its mid face. Version 1.0 gives that of its edge."""
    place = gear.number("u_coordinate_on_shaft", "place_mm")
    if place is not None and model.version in ("1.0", "1.0.0"):
        place += (gear.number("face_width", "width_mm") or 0) / 2
    return place


def centre_of(model: Model, gear: Component) -> Floats | None:
    place = place_on_shaft(model, gear)
    if own := frame_of(model, gear):
        return own.origin
    shaft = shaft_of(model, gear)
    if shaft and place is not None and (frame := frame_of(model, shaft)):
        return frame.origin + place * frame.axis
    return None


def place_along(model: Model, part: Component, shaft: Component) -> float | None:
    """Of a gear, a load, a bearing or a joint, along this shaft's own axis."""
    joints = model.related(part, "outer_part", "assembly") if part.kind.endswith("_gear") else []
    own, frame = frame_of(model, part), frame_of(model, shaft)
    places = [
        _stated_place(model, part, shaft),
        float((own.origin - frame.origin) @ frame.axis) if own and frame else None,
        # A key or a fit need not lie under the gear's mid face, so its place counts last.
        place_on_shaft(model, part) if joints else None,
        *(_stated_place(model, joint, shaft) for joint in joints),
    ]
    return next((place for place in places if place is not None), None)


def _stated_place(model: Model, part: Component, shaft: Component) -> float | None:
    for side in ("inner", "outer"):
        if shaft in model.related(part, "assembly", f"{side}_part"):
            stated = part.number(f"u_coordinate_on_shaft_{side}_side", "place_mm")
            if stated is not None:
                return stated
    return place_on_shaft(model, part) if shaft in model.related(part, "part", "assembly") else None
