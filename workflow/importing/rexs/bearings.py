"""The bearings that hold a shaft: their places, their stiffnesses, and which one locates it."""

import re
from dataclasses import dataclass
from itertools import product
from math import inf
from statistics import fmean

from gearstiff.workflow.importing.ledger import in_lines
from gearstiff.workflow.importing.rexs.model import Component, Model
from gearstiff.workflow.importing.rexs.places import place_along

RIGID_FROM = 1e9  # N/um; programs write such a number for a bearing that does not give
NOT_MODELLED = re.compile("clearance|backlash|misalignment|preload|bending_stiffness")
ONE_PLACE_MM = 0.5
SOFTEST = 1e-3  # N/um
AXES = {"radial": "vw", "axial": "u"}


@dataclass(frozen=True)
class Bearing:
    part: Component
    place: float  # along the shaft's own axis
    holder: Component
    case: int | None = None

    def stiffness(self, direction: str) -> float:
        """Infinite if the file gives none, or a rigid one."""
        own, found = self._stated(f"{direction}_stiffness"), self.at_operating_point(direction)
        value = found if found is not None and not (own and own < RIGID_FROM) else own
        return inf if value is None or value >= RIGID_FROM else value

    def at_operating_point(self, direction: str) -> float | None:
        """The radial one is the mean of its two directions. Version 1.0 writes dF for f."""
        names = (
            f"operating_point_stiffness_{f}_{a}_d_{a}" for a in AXES[direction] for f in ("f", "df")
        )
        values = [value for value in map(self._stated, names) if value is not None]
        return fmean(values) if values else None

    def _stated(self, attribute: str) -> float | None:
        value = self.part.number(attribute, "stiffness_N_per_um", self.case)
        return None if value is None else abs(value)

    @property
    def is_radial(self) -> bool:
        is_thrust = self.part.word("bearing_type").startswith("axial_")
        takes_force = self.part.flag("radial_force_absorption") is not False
        return takes_force and not is_thrust and self.stiffness("radial") >= SOFTEST

    def not_modelled(self) -> list[str]:
        values = ((name, value) for name, (value, _) in self.part.attributes.items())
        stated = [(n, v) for n, v in values if NOT_MODELLED.search(n) and str(v).strip("0.-")]
        return in_lines(
            f"these values of {self.part.name}", [(n, v) for n, v in stated if v is not False]
        )


def bearings_of(model: Model, shaft: Component, case: int | None) -> list[Bearing]:
    """All that have a place, along the shaft."""
    found = []
    for roles in (
        relation.roles for relation in model.relations_of(shaft) if relation.kind == "side"
    ):
        part = roles.get("assembly")
        holder = roles.get("outer_part" if roles.get("inner_part") is shaft else "inner_part")
        if not (part and holder and "bearing" in part.kind):
            continue
        if (place := place_along(model, part, shaft)) is not None:
            found.append(Bearing(part, place, holder, case))
    return sorted(found, key=lambda each: each.place)


def supporting(bearings: list[Bearing]) -> list[Bearing]:
    """One on another shaft holds this one only if the casing does not; else it is a load."""
    radial = [each for each in bearings if each.is_radial]
    fixed = [each for each in radial if each.holder.kind != "shaft"]
    return fixed if len(grouped(fixed)) > 1 else radial


def grouped(bearings: list[Bearing]) -> list[list[Bearing]]:
    """Those at one place act as one."""
    groups: list[list[Bearing]] = []
    for each in bearings:
        if groups and each.place - groups[-1][0].place < ONE_PLACE_MM:
            groups[-1].append(each)
        else:
            groups.append([each])
    return groups


def locating(groups: list[list[Bearing]], thrust: float) -> list[Bearing]:
    """The group that takes `thrust`, which is along the shaft's own axis. Thrust bearings lead."""
    sense = "positive" if thrust > 0 else "negative"
    for is_radial, wanted in product((False, True), ("both_directions", sense, "")):
        for group in (group for group in groups if group[0].is_radial == is_radial):
            able = [each for each in group if each.stiffness("axial") >= SOFTEST]
            takes = (each.part.word("axial_force_absorption") for each in able)
            if wanted in takes and (wanted or not is_radial):
                return able
    return []
