"""From a shaft's keys to the gear's seat and its `Shaft`, or to the cause of a bad layout."""

from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from math import isclose

from gearstiff.analytic.errors import GeometryError, InputError
from gearstiff.analytic.geometry.blank import Blank, Ring
from gearstiff.analytic.geometry.gear import Gear, Material
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.shaft import (
    SAME_PLACE,
    Bearing,
    Shaft,
    ShaftLoad,
    Stretch,
    stretches_within,
)
from gearstiff.analytic.geometry.tooth import THINNEST_RIM, Shape
from gearstiff.workflow.inputs.building.bodies import Face, own_faces_mm
from gearstiff.workflow.inputs.building.shapes import material_of
from gearstiff.workflow.inputs.keys.case import Case, GearInput
from gearstiff.workflow.inputs.keys.shaft_keys import ShaftInput

# In modules. The teeth need this much rim of their own, so a thicker shaft is bonded only up to it.
LEAST_RIM = 0.3
ROUNDED_ROOT = 0.01  # modules by which a shaft that is cut to the root may seem thicker
SLENDEREST = 500  # length over the least diameter
LARGEST_OTHER_LOAD = 1000  # times the mesh's force


@dataclass(frozen=True)
class Layout:
    """One gear's shaft, as its keys have it."""

    given: ShaftInput
    name: str
    module_mm: float
    origin_mm: float  # of z, on the shaft
    material: Material  # the gear's
    may_float: bool  # since the mesh puts no net thrust on it

    @classmethod
    def of(cls, case: Case, name: str, face: Face, material: Material) -> "Layout | None":
        gear: GearInput = getattr(case, name)
        if not gear.shaft:
            return None
        origin_mm = gear.shaft.gear_at_mm - sum(own_faces_mm(case, gear, face)) / 2
        may_float = bool(case.double_helical) or not case.helix_angle_deg
        return cls(gear.shaft, name, case.module_mm, origin_mm, material, may_float)

    def place(self, at_mm: float) -> float:
        return round((at_mm - self.origin_mm) / self.module_mm, 9) + 0.0

    def in_mm(self, place: float) -> str:
        return f"{round(place * self.module_mm + self.origin_mm, 6) + 0.0:.6g}"

    @property
    def length_mm(self) -> float:
        return sum(section.length_mm for section in self.given.sections)

    @property
    def stretches(self) -> tuple[Stretch, ...]:
        ends = pairwise(accumulate((s.length_mm for s in self.given.sections), initial=0.0))
        found, shafts = [], material_of(self.given.material, self.material)
        for section, (low, high) in zip(self.given.sections, ends, strict=True):
            material = material_of(section.material, shafts)
            radii = (
                round(diameter / 2 / self.module_mm, 11)
                for diameter in (section.diameter_mm, section.inner_diameter_mm)
            )
            modulus = material.youngs_modulus_MPa / self.material.youngs_modulus_MPa
            places = self.place(low), self.place(high)
            found.append(
                Stretch(*places, next(radii), next(radii), modulus, material.poisson_ratio)
            )
        return tuple(found)

    def seated(self, shape: Shape, gear: GearInput, width_mm: float) -> Shape:
        """With its bore on the shaft, in the middle of the ring that sits there."""
        self._check_sections()
        offset_mm = gear.body[0].offset_mm if gear.body else 0.0
        width_mm = gear.body[0].width_mm if gear.body else width_mm
        middle = self.place(self.given.gear_at_mm + offset_mm)
        half = width_mm / 2 / self.module_mm
        if middle - half < self.place(0) - SAME_PLACE or (
            middle + half > self.place(self.length_mm) + SAME_PLACE
        ):
            raise GeometryError(
                f"{self.name}.shaft.gear_at_mm = {self.given.gear_at_mm:g} puts the {self.name} "
                f"beyond the shaft's end: it would sit from {self.in_mm(middle - half)} to "
                f"{self.in_mm(middle + half)} mm, on a shaft of {self.length_mm:g} mm",
                f"{self.name}.shaft.gear_at_mm",
            )
        there = stretches_within(self.stretches, middle - SAME_PLACE, middle + SAME_PLACE)
        radius = max(each.radius for each in there)
        diameter_mm = 2 * radius * self.module_mm
        if gear.bore_diameter_mm and not isclose(gear.bore_diameter_mm, diameter_mm, rel_tol=0.005):
            raise InputError(
                f"{self.name}.bore_diameter_mm and {self.name}.shaft are both given, and disagree: "
                f"they make the seat {gear.bore_diameter_mm:g} and {diameter_mm:g} mm; a gear on a "
                "shaft needs no bore",
                f"{self.name}.bore_diameter_mm",
            )
        if radius < 0.01 * shape.root_radius:
            raise InputError(
                f"the {self.name}'s shaft, of {diameter_mm:g} mm, is under 1 % of the root "
                "diameter; give diameter_mm in millimetres",
                f"{self.name}.shaft.sections",
            )
        return replace(shape, bore_radius=min(radius, round(shape.root_radius - LEAST_RIM, 11)))

    def _check_sections(self) -> None:
        sections, place = self.given.sections, f"{self.name}.shaft.sections"
        for number, section in enumerate(sections, 1):
            if section.diameter_mm - section.inner_diameter_mm < 2 * THINNEST_RIM * self.module_mm:
                raise GeometryError(
                    f"{place}.{number}: inner_diameter_mm = {section.inner_diameter_mm:g} leaves "
                    f"no wall inside diameter_mm = {section.diameter_mm:g}",
                    f"{place}.{number}.inner_diameter_mm",
                )
        for number, both in enumerate(pairwise(sections), 1):
            wall = min(s.diameter_mm for s in both) - max(s.inner_diameter_mm for s in both)
            if wall < 2 * THINNEST_RIM * self.module_mm:
                raise GeometryError(
                    f"{place}.{number} and {number + 1} are not connected, since one lies inside "
                    "the other's bore",
                    f"{place}.{number}",
                )
        if self.length_mm > SLENDEREST * min(section.diameter_mm for section in sections):
            raise InputError(
                f"the {self.name}'s shaft is over {SLENDEREST} times as long as it is thick; "
                "check the units of its sections",
                f"{self.name}.shaft.sections",
            )

    def shaft(self, gear: Gear, span: float) -> Shaft:
        """Without its loads, which `loads` gives once the force is known."""
        blank = gear.blank or (Ring(gear.shape.root_radius, span, 0.0),)
        self._check_room(blank, gear.shape)
        low, high = blank[0].faces
        touching = stretches_within(self.stretches, low - SAME_PLACE, high + SAME_PLACE)
        seat = gear.shape.bore_radius
        highest = max(seat, round(blank[0].outer_radius - LEAST_RIM, 11))
        return Shaft(
            self.stretches,
            min(max(each.radius for each in touching), highest),
            self._on_the_shaft(self.given.torque_at_mm, "torque_at_mm"),
            self._bearings(),
        )

    def _check_room(self, blank: Blank, shape: Shape) -> None:
        """The shaft may fill the first ring, but must pass under each further one."""
        floors = [blank[0].outer_radius, *(ring.outer_radius for ring in blank[:-1])]
        for index, (ring, floor) in enumerate(zip(blank, floors, strict=True)):
            low, high = ring.faces
            for each in stretches_within(self.stretches, low + SAME_PLACE, high - SAME_PLACE):
                place = f"{self.name}.shaft.sections.{self.stretches.index(each) + 1}"
                size = f"diameter_mm = {2 * each.radius * self.module_mm:g}"
                if each.radius > shape.root_radius + ROUNDED_ROOT and ring is blank[-1]:
                    raise GeometryError(
                        f"{place}: {size} is larger than the {self.name}'s root diameter "
                        f"({2 * shape.root_radius * self.module_mm:.5g} mm); where the teeth are "
                        "cut into the shaft, give the root diameter",
                        f"{place}.diameter_mm",
                    )
                if each.radius > floor + ROUNDED_ROOT:
                    raise GeometryError(
                        f"{place}: {size} runs into the {self.name}'s body, at the diameter of "
                        f"{2 * floor * self.module_mm:.5g} mm",
                        f"{place}.diameter_mm",
                    )
                if not index and each.inner_radius > shape.bore_radius - THINNEST_RIM:
                    raise GeometryError(
                        f"{place}.inner_diameter_mm leaves no wall under the {self.name}; use "
                        f"less than {2 * (shape.bore_radius - THINNEST_RIM) * self.module_mm:.4g}",
                        f"{place}.inner_diameter_mm",
                    )

    def _on_the_shaft(self, at_mm: float, key: str) -> float:
        slack = SAME_PLACE * self.module_mm
        if not -slack <= at_mm <= self.length_mm + slack:
            raise GeometryError(
                f"{self.name}.shaft.{key} = {at_mm:g} is off the shaft, which runs from 0 to "
                f"{self.length_mm:g} mm",
                f"{self.name}.shaft.{key}",
            )
        return self.place(min(max(at_mm, 0), self.length_mm))

    def _compliance(self, stiffness_N_per_um: float | None) -> float:
        if stiffness_N_per_um is None:
            return 0.0
        return self.material.youngs_modulus_MPa * self.module_mm / (1e3 * stiffness_N_per_um)

    def _locating(self) -> int | None:
        bearings, place = self.given.bearings, f"{self.name}.shaft.bearings"
        marked = [n for n, each in enumerate(bearings) if each.locating]
        able = marked or [n for n, each in enumerate(bearings) if each.locating is None]
        if len(marked) > 1 or not (able or self.may_float):
            raise GeometryError(
                f"{place} needs exactly one locating bearing, but has {len(marked)}; if two "
                "bearings are adjusted against each other, mark the one that takes the axial force",
                place,
            )
        locating = next(iter(able), None)
        for index, each in enumerate(bearings):
            if each.axial_stiffness_N_per_um and index != locating:
                taker = f"bearing {able[0] + 1}" if able else "none"
                raise InputError(
                    f"{place}.{index + 1} has an axial_stiffness_N_per_um, but {taker} "
                    "takes the axial force; mark the right one with locating: true",
                    f"{place}.{index + 1}.axial_stiffness_N_per_um",
                )
        return locating

    def _bearings(self) -> tuple[Bearing, ...]:
        found: list[Bearing] = []
        locating = self._locating()
        for index, each in enumerate(self.given.bearings):
            place = self._on_the_shaft(each.at_mm, f"bearings.{index + 1}.at_mm")
            for number, earlier in enumerate(found, 1):
                if abs(earlier.place - place) < 10 * SAME_PLACE:
                    raise GeometryError(
                        f"{self.name}.shaft.bearings.{number} and {index + 1} are at the same "
                        f"place, {each.at_mm:g} mm; move one, or give them as a single bearing "
                        "with twice the stiffness",
                        f"{self.name}.shaft.bearings.{index + 1}.at_mm",
                    )
            axial = self._compliance(each.axial_stiffness_N_per_um) if index == locating else None
            found.append(Bearing(place, self._compliance(each.radial_stiffness_N_per_um), axial))
        return tuple(found)

    def loads(self, pair: GearPair, force_N: float) -> tuple[ShaftLoad, ...]:
        """A case without a load has none."""
        if force_N and self.given.loads_at_torque_Nm:
            force_N = pair.force_from_torque(self.given.loads_at_torque_Nm)
        per_force = 1 / force_N if force_N else 0.0
        for number, load in enumerate(self.given.loads, 1):
            if (times := abs(load.force_N) * per_force) > LARGEST_OTHER_LOAD:
                raise InputError(
                    f"{self.name}.shaft.loads.{number}.force_N is {times:.2g} times the mesh "
                    f"force, over the limit of {LARGEST_OTHER_LOAD}; check the units of both",
                    f"{self.name}.shaft.loads.{number}.force_N",
                )
        return tuple(
            ShaftLoad(
                self._on_the_shaft(load.at_mm, f"loads.{number}.at_mm"),
                load.force_N * per_force,
                1e3 * load.moment_Nm / self.module_mm * per_force,
            )
            for number, load in enumerate(self.given.loads, 1)
        )
