"""A gear's shaft in a REXS model, as the keys of a case. A shaft never has its mesh refused."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.importing.completing import unchecked
from gearstiff.workflow.importing.rexs import bearings, sections
from gearstiff.workflow.importing.rexs.forces import ShaftLoading, Wrench, mesh_wrench
from gearstiff.workflow.importing.rexs.gears import Gear
from gearstiff.workflow.importing.rexs.leftovers import report_shaft
from gearstiff.workflow.importing.rexs.model import Component
from gearstiff.workflow.importing.rexs.places import axis_of, place_along, shaft_of
from gearstiff.workflow.inputs.building.assemble import cut_gear
from gearstiff.workflow.inputs.building.bodies import common_face
from gearstiff.workflow.inputs.building.shapes import cut_shape

LEFT_OUT = "the bearings' clearance and tilt stiffness, the housing, and the compliance of any fit"


def put_shaft(gear: Gear, loading: ShaftLoading, along: Floats) -> None:
    """`along` is the direction of the case's z."""
    if loading.own[0] in loading.train.carriers:
        return _leave(gear, "the supports of a planetary stage are not modelled")
    outline = sections.sections_of(gear.model, loading.shaft)
    every = bearings.bearings_of(gear.model, loading.shaft, loading.load.case)
    groups = bearings.grouped(bearings.supporting(every))
    halves = [g for s in loading.own for g in s.gears if shaft_of(gear.model, g) is loading.shaft]
    places = [place_along(gear.model, half, loading.shaft) for half in halves]
    if not outline:
        _leave(gear, "the file gives it no sections")
    elif len(groups) < 2:
        _leave(gear, "the file places fewer than two radial bearings on it")
    elif None in places:
        _leave(gear, "the file does not place the gear on it")
    else:
        sense = 1 if axis_of(gear.model, loading.shaft) @ along > 0 else -1
        middle = float(np.mean(np.array(places, float)))
        gear.mesh.later.insert(
            0, partial(_put_checked, _Reader(gear, loading, along, sense, middle), outline, groups)
        )


def _leave(gear: Gear, cause: str) -> None:
    gear.mesh.left(f"the compliance of the {gear.name}'s shaft and bearings, since {cause}")


def _put_checked(
    reader: "_Reader", outline: list[sections.Section], groups: list[list[bearings.Bearing]]
) -> None:
    gear, mesh = reader.gear, reader.gear.mesh
    before = dict(mesh.values), dict(mesh.marks), list(mesh.remarks)
    is_sound = not _refusal(
        gear
    )  # a gear that is refused anyway keeps its shaft, for when it is mended
    reader.put(outline, groups)
    if is_sound and (cause := _refusal(gear)):
        mesh.values, mesh.marks, mesh.remarks = before
        _leave(gear, f"it is refused as it stands: {cause}")


def _refusal(gear: Gear) -> str:
    try:
        case = unchecked(gear.mesh)
        cut_gear(case, gear.name, common_face(case))
    except InputError as error:
        return str(error)
    return ""


def _stiffness(group: list[bearings.Bearing], direction: str) -> dict[str, float]:
    """As a bearing's key; none if it is rigid."""
    whole = sum(each.stiffness(direction) for each in group)
    return (
        {f"{direction}_stiffness_N_per_um": float(f"{whole:.6g}")}
        if whole < bearings.RIGID_FROM
        else {}
    )


@dataclass(frozen=True)
class _Reader:
    gear: Gear
    loading: ShaftLoading
    along: Floats
    sense: int  # of the shaft's own axis against z
    middle: float  # of the gear, along that axis

    def _set(self, key: str, value: Any, mark: str = "") -> None:
        self.gear.mesh.put(f"{self.gear.name}.shaft.{key}", value, mark)

    def put(self, outline: list[sections.Section], groups: list[list[bearings.Bearing]]) -> None:
        mesh, name = self.gear.mesh, self.gear.name
        # Only the pinion's face is ever narrowed, which moves its middle.
        moved = mesh.values.get("pinion.axial_offset_mm", 0) if name == "pinion" else 0
        teeth_at, others = self.middle + self.sense * moved, self.loading.others()
        torque = self.loading.torque_place()
        places = [g[0].place for g in groups] + ([torque[0]] if torque else [])
        places += [p for part, _ in others if (p := self._place(part)) is not None]
        outline, mark = self._fitted(outline, teeth_at, places)
        start = outline[0].low if self.sense > 0 else outline[-1].high

        def at(place: float) -> float:
            return round(self.sense * (place - start), 6) + 0.0

        listed = [
            {"length_mm": round(s.high - s.low, 6), "diameter_mm": round(s.outer, 4)}
            | ({"inner_diameter_mm": round(s.inner, 4)} if s.inner else {})
            for s in outline[:: self.sense]
        ]
        self._set("sections", listed, mark)
        self._set("gear_at_mm", at(teeth_at))
        mark = f"derived: at {torque[1]}" if torque else "assumed: the file does not say"
        self._set("torque_at_mm", at(torque[0]) if torque else 0.0, mark)
        self._put_bearings(groups, at)
        self._put_loads(others, at)
        self._put_material()
        self._drop_bore(outline)
        report_shaft(self.gear.model, mesh, self.loading.shaft, f"the {name}'s shaft")
        mesh.left(LEFT_OUT)

    def _place(self, part: Component) -> float | None:
        return place_along(self.gear.model, part, self.loading.shaft)

    def _fitted(
        self, outline: list[sections.Section], teeth_at: float, places: list[float]
    ) -> tuple[list[sections.Section], str]:
        """Long enough for all that it carries, and no thicker than the root under the teeth."""
        case = unchecked(self.gear.mesh)
        given, marks = getattr(case, self.gear.name), []
        low, high = teeth_at + given.face_width_mm * np.array([-0.5, 0.5])
        seat = [low, high]
        if given.body:
            hub = given.body[0]
            seat = teeth_at + self.sense * hub.offset_mm + hub.width_mm * np.array([-0.5, 0.5])
        longer = sections.lengthened(
            outline, float(min(*seat, *places)), float(max(*seat, *places))
        )
        if (added := outline[0].low - longer[0].low + longer[-1].high - outline[-1].high) > 0.01:
            marks.append(
                f"assumed: {added:.3g} mm longer than in the file, so that it reaches all the "
                "parts on it"
            )
        root = float(np.floor(2e4 * cut_shape(case, given).root_radius * case.module_mm) / 1e4)
        cut = sections.turned_down(longer, float(low), float(high), root)
        if cut != longer:
            marks.append("derived: under the teeth, the shaft is reduced to the root diameter")
        return cut, "; ".join(marks)

    def _own_wrench(self) -> Wrench | None:
        torque = self.loading.load.torques_Nm.get(self.gear.part)
        stage = self.loading.own[0]
        return mesh_wrench(self.gear.model, stage, self.gear.part, torque) if torque else None

    def _put_bearings(self, groups: list[list[bearings.Bearing]], at: Any) -> None:
        every = bearings.bearings_of(self.gear.model, self.loading.shaft, self.loading.load.case)
        listed, marks = [{"at_mm": at(group[0].place)} for group in groups], []
        for keys, group in zip(listed, groups, strict=True):
            keys |= _stiffness(group, "radial")
        if any(
            each.at_operating_point("radial") == each.stiffness("radial")
            for g in groups
            for each in g
        ):
            marks.append(
                "derived: the stiffness at the file's operating point, as the mean of the "
                "directions v and w"
            )
        if not all("radial_stiffness_N_per_um" in each for each in listed):
            marks.append("assumed: rigid where the file gives no finite stiffness")
        marks += self._locate(listed, groups, [[each] for each in every if not each.is_radial])
        self._set("bearings", listed[:: self.sense], "; ".join(marks))
        held, mesh = {each.part for group in groups for each in group}, self.gear.mesh
        for each in every:
            if not each.is_radial:
                mesh.remarks.append(
                    f"derived: {each.part.name} is not a radial support, judging by its type or "
                    "its stiffness"
                )
            elif each.part not in held:
                mesh.left(f"the force that {each.part.name} passes on from {each.holder.name}")
                continue
            elif each.holder.kind == "shaft":
                mesh.left(f"the compliance of {each.holder.name}, which holds {each.part.name}")
            for line in each.not_modelled():
                mesh.left(line)

    def _locate(
        self,
        listed: list[dict[str, Any]],
        radial: list[list[bearings.Bearing]],
        others: list[list[bearings.Bearing]],
    ) -> list[str]:
        """Marks the bearing that takes the axial force, and returns what is to be said of that."""
        own = self._own_wrench()
        thrust = self.sense * float(own.force_N @ self.along) if own else 0
        if group := bearings.locating(others + radial, thrust):
            nearest = min(
                range(len(radial)), key=lambda n: abs(radial[n][0].place - group[0].place)
            )
            listed[nearest] |= {"locating": True} | _stiffness(group, "axial")
            moved = (
                "assumed: the nearest radial bearing locates the shaft, in place of "
                f"{group[0].part.name}"
            )
            return [] if group[0].is_radial else [moved]
        takes = {each.part.word("axial_force_absorption") for group in radial for each in group}
        if len(self.loading.own) == 1 or takes != {"no_direction"}:
            return ["assumed: the first bearing locates the shaft"]
        for keys in listed:  # a double helix may float
            keys["locating"] = False
        return []

    def _put_loads(self, others: list[tuple[Component, Wrench | None]], at: Any) -> None:
        own, listed, names, mesh = self._own_wrench(), [], [], self.gear.mesh
        for part, wrench in others:
            where = f"of {part.name} on the {self.gear.name}'s shaft"
            if not own or not wrench or (place := self._place(part)) is None:
                mesh.left(f"the force {where}")
                continue
            across = own.force_N - self.along * (own.force_N @ self.along)
            across /= np.linalg.norm(across)
            normal = np.cross(self.along, across)
            parts = {"force_N": wrench.force_N @ across, "moment_Nm": wrench.moment_Nm @ normal}
            if sizes := {k: float(f"{v:.6g}") for k, v in parts.items() if abs(v) > 1e-6}:
                listed.append({"at_mm": at(place)} | sizes)
                names.append(part.name)
            elif abs(wrench.force_N @ normal) + abs(wrench.moment_Nm @ across) > 1e-6:
                mesh.left(f"the load {where}, which acts perpendicular to the plane of action")
            if (thrust := abs(wrench.force_N @ self.along)) > 1e-6:
                mesh.left(f"the axial force {where}, {thrust:.6g} N")
        if listed:
            self._set(
                "loads", listed, f"derived from {' and '.join(names)}, in the plane of action"
            )
            self._set("loads_at_torque_Nm", unchecked(mesh).torque_Nm)

    def _put_material(self) -> None:
        for material in self.gear.model.linked(self.loading.shaft, "material")[:1]:
            modulus = material.number("elastic_modulus", "youngs_modulus_GPa")
            self._set("material.youngs_modulus_GPa", modulus or None)
            self._set("material.poisson_ratio", material.number("poisson_ratio"))

    def _drop_bore(self, outline: list[sections.Section]) -> None:
        mesh, key = self.gear.mesh, f"{self.gear.name}.bore_diameter_mm"
        seat = next(s.outer for s in outline if s.high >= self.middle or s is outline[-1])
        if abs(mesh.values.get(key, seat) - seat) > 0.01 * seat and key not in mesh.marks:
            mesh.remarks.append(
                f"assumed: the {self.gear.name} is bonded to its shaft of {seat:g} mm, though the "
                f"file gives it a bore of {mesh.values[key]:g} mm"
            )
        mesh.drop(key)
