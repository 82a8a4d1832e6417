"""The gear train of a model: which parts turn as one, and the meshes between them."""

from dataclasses import dataclass

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.importing.rexs.model import Component, Model
from gearstiff.workflow.importing.rexs.places import axis_of, frame_of, sense

CYLINDRICAL = "cylindrical_stage"
SPLINE = "involute_spline_connection"
JOINTS = ("coupling", "_fit", "_connection")  # endings of the kinds that pass torque on
HOLDERS = ("shaft", "planet_carrier")  # whose parts turn with them
MOST_MESHES = 300


@dataclass(frozen=True, eq=False)
class Stage:
    component: Component
    gears: tuple[Component, Component]

    @property
    def is_cylindrical(self) -> bool:
        return self.component.kind == CYLINDRICAL


@dataclass(frozen=True)
class Train:
    """A body is a set of parts that turn as one, and is known by one of them."""

    model: Model
    stages: list[Stage]
    bodies: dict[Component, Component]  # by part
    casing: Component | None
    carriers: dict[Stage, Component]
    planets: set[Component]  # their bodies

    @classmethod
    def of(cls, model: Model, case: int | None = None) -> "Train":
        stages, joined = stages_of(model), _joined(model, case)
        bodies = {part: joined[part] for part in joined}
        casings = (bodies[c] for c in model.components.values() if c.kind == "gear_casing")
        carried = _carried(model, bodies, casing := next(casings, None))
        carriers = {
            stage: carrier
            for stage in stages
            for gear in stage.gears
            if (carrier := carried.get(bodies[gear]))
        }
        return cls(model, stages, bodies, casing, carriers, set(carried))

    def sense(self, part: Component) -> int:
        return sense(axis_of(self.model, part))


def stages_of(model: Model) -> list[Stage]:
    found = {
        roles["stage"]: Stage(roles["stage"], (roles["gear_1"], roles["gear_2"]))
        for roles in model.of_kind("stage")
        if {"stage", "gear_1", "gear_2"} <= roles.keys() and roles["stage"].kind != SPLINE
    }
    if len(found) > MOST_MESHES:
        raise InputError(f"holds more than the limit of {MOST_MESHES} gear meshes")
    return list(found.values())


def _passes_torque(joint: Component, shift: int, case: int | None) -> bool:
    if not joint.kind.endswith(JOINTS) or joint.number("rotational_stiffness", case=case) == 0:
        return False
    engaged = joint.flags("is_engaged", case)  # one for each speed of a change-speed gearbox
    return engaged[min(max(shift, 1), len(engaged)) - 1] if engaged else True


def _joined(model: Model, case: int | None) -> DisjointSet:
    parts = list(model.components.values())
    units = (c.number("gear_shift_index", case=case) for c in parts if c.kind == "gear_unit")
    joined, shift = DisjointSet(parts), round(next(units, None) or 1)
    planets = {roles.get("shaft") for roles in model.of_kind("planet_shaft")}
    together = [[part for part in parts if part.kind == "gear_casing"]]
    for roles in model.of_kind("assembly", "ordered_assembly"):
        holder, part = roles.get("assembly"), roles.get("part")
        if holder and part and holder.kind in (*HOLDERS, "gear_casing") and part not in planets:
            together.append([holder, part])
    for roles in model.of_kind("side", "connection", "coupling"):
        joint = roles.get("assembly")
        if joint and _passes_torque(joint, shift, case):
            together.append([part for part in roles.values() if part is not joint])
    for roles in model.of_kind("stage"):
        if "stage" in roles and roles["stage"].kind == SPLINE:
            together.append(list(roles.values()))
    for stage in (part for part in parts if part.kind == "planetary_stage"):
        own = (
            r for r in model.relations_of(stage) if r.kind in ("planet_carrier_shaft", "planet_pin")
        )
        together.append([r.roles["shaft"] for r in own if "shaft" in r.roles])
    for group in together:
        for part in group[1:]:
            joined.merge(group[0], part)
    return joined


def _carried(
    model: Model, bodies: dict[Component, Component], casing: Component | None
) -> dict[Component, Component]:
    """Each planet's carrier: the body that holds its bearing, and turns about another axis."""
    carriers = {bodies[c] for c in bodies if c.kind in ("planet_carrier", "side_plate")}
    pins = {roles.get("shaft") for roles in model.of_kind("planet_pin")}
    shafts: dict[Component, list[Component]] = {}
    for part in (part for part in bodies if part.kind == "shaft"):
        shafts.setdefault(bodies[part], []).append(part)
    carried = {}
    for roles in model.of_kind("side"):
        ends = [roles[side] for side in ("inner_part", "outer_part") if side in roles]
        for planet, holder in (ends, ends[::-1]) if len(ends) == 2 else ():
            own, other = bodies[planet], bodies[holder]
            if own in (other, casing, *carriers) or other is casing:
                continue
            if holder in pins or _turns_off_axis(model, planet, holder, shafts.get(other, [])):
                carried[own] = other
    for roles in model.of_kind("planet_shaft"):
        stage, shaft = roles.get("planetary_stage"), roles.get("shaft")
        for relation in model.relations_of(stage) if stage else ():
            if shaft and relation.kind == "planet_carrier_shaft" and "shaft" in relation.roles:
                carried.setdefault(bodies[shaft], bodies[relation.roles["shaft"]])
    return carried


def _turns_off_axis(
    model: Model, planet: Component, holder: Component, shafts: list[Component]
) -> bool:
    if not (own := frame_of(model, planet)):
        return holder.kind == "side_plate"
    frames = filter(None, (frame_of(model, shaft) for shaft in shafts))
    return any(np.linalg.norm(np.cross(f.origin - own.origin, own.axis)) > 1 for f in frames)
