"""One gear of a REXS stage: its teeth, its tools and its material."""

from contextlib import suppress
from dataclasses import dataclass
from math import cos, isclose, radians, tan

from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.importing.ledger import unexplained
from gearstiff.workflow.importing.mesh import Mesh
from gearstiff.workflow.importing.rexs.bodies import put_body
from gearstiff.workflow.importing.rexs.model import Component, Model
from gearstiff.workflow.inputs.keys.material_keys import DENSITIES

GENERATED = "generated_addendum_modification_coefficient"
TOOL_RADII = {  # in modules, and in millimetres
    "tip_radius_factor tip_corner_radius_factor_reference_profile": "",
    "tip_radius tip_corner_radius_reference_profile tip_corner_radius_cutter": "radius_mm",
}
TOOL_ADDENDA = {
    "addendum_coefficient_reference_profile": "",
    "addendum_reference_profile": "height_mm",
}
USABLE_TIPS = "usable_addendum_circle_diameter active_tip_diameter"
RESULTS = {
    "pitch_diameter_mm": "reference_circle_diameter reference_diameter_cylindrical_gear",
    "base_diameter_mm": "base_circle_diameter base_diameter",
}
Step = tuple[Component, Component | None]  # a tool, and the settings with which it cuts


@dataclass(frozen=True)
class Gear:
    model: Model
    mesh: Mesh
    name: str  # pinion or gear
    part: Component
    loaded: tuple[str, str]  # left or right, and how that is known
    in_stage: Component | None = None  # its data in this mesh

    @cached_property
    def flanks(self) -> list[Component]:
        """The loaded one first."""
        sides = sorted(("left", "right"), key=lambda side: side != self.loaded[0])
        return [flank for side in sides for flank in self.model.related(self.part, "gear", side)]

    @cached_property
    def steps(self) -> list[Step]:
        """Those that make the loaded flank."""
        return self._steps_of(self.flanks[:1])

    def _steps_of(self, flanks: list[Component]) -> list[Step]:
        """Up to version 1.2 a tool belongs to the gear."""
        found = [
            (tool, relation.roles.get("manufacturing_settings"))
            for owner in (*flanks, self.part)
            for relation in self.model.relations_of(owner)
            for tool in relation.roles.values()
            if tool.kind.endswith("_tool")
        ]
        return list(dict.fromkeys(found))

    @property
    def module(self) -> float:
        return self.part.number("normal_module", "module_mm") or 1.0

    def of_flank(self, attribute: str, key: str = "") -> float | None:
        values = [v for flank in self.flanks if (v := flank.number(attribute, key)) is not None]
        if values and not isclose(min(values), max(values), abs_tol=1e-6):
            self.mesh.left(
                f"the {self.name}'s asymmetric teeth, whose {attribute} is {values[0]:g} on the "
                f"loaded flank and {values[-1]:g} on the other; the loaded flank's value is used "
                "for both"
            )
        return next(iter(values), None)

    def set(self, key: str, value: float | None, mark: str = "") -> None:
        self.mesh.put(f"{self.name}.{key}", value, mark)

    def get(self, key: str) -> float | None:
        return self.mesh.values.get(f"{self.name}.{key}")

    def put(self) -> None:
        self.set("teeth", self.part.teeth or None)
        for size in ("face_width", "tip_diameter", "root_diameter"):
            self.set(f"{size}_mm", abs(self.part.number(size, "size_mm") or 0) or None)
        for key, attributes in RESULTS.items():
            if value := self.part.first(attributes, key):
                self.mesh.stated[f"{self.name}.{key}"] = abs(value)
        self._put_thickness()
        self._put_tip()
        self._put_tools()
        self._put_usable_tip()
        self._put_depth()
        for material in self.model.linked(self.part, "material")[:1]:
            self._put_material(material)
        put_body(self.model, self.mesh, self.name, self.part)

    def _put_thickness(self) -> None:
        shift = self.of_flank("addendum_modification_coefficient")
        in_mm = self.of_flank("addendum_modification", "shift_mm")
        self.set(
            "profile_shift", shift if shift is not None or in_mm is None else in_mm / self.module
        )
        span = self.part.number("span_measurement", "span_mm")
        spanned = self.part.number("number_of_teeth_for_span_measurement")
        if self.get("profile_shift") is None and span:
            self.set("span_mm", abs(span))
            self.set("span_teeth", round(abs(spanned or 0)) or None)

    def _put_tip(self) -> None:
        self.set("rack.addendum", self.of_flank("addendum_coefficient_basic_profile") or None)
        height = self.part.first("tooth_tip_height addendum_basic_profile", "height_mm")
        if height and not (self.get("tip_diameter_mm") or self.get("rack.addendum")):
            self.set(
                "tip_diameter_mm", abs(self._pitch_mm + 2 * height), "derived from the addendum"
            )
        self.set("tip_chamfer_mm", self.of_flank("tooth_tip_chamfer", "chamfer_mm") or None)
        if form := abs(self.part.number("tip_form_diameter", "diameter_mm") or 0):
            if not (tip := self.get("tip_diameter_mm")):
                self.set(
                    "tip_diameter_mm", form, "derived: the tip form diameter, where the flank ends"
                )
                self.mesh.drop(f"{self.name}.tip_chamfer_mm")
            elif (lost := (tip - form) / 2 * (-1 if self.part.is_ring else 1)) > 1e-6:
                self.set("tip_chamfer_mm", lost, "derived from the tip form diameter")

    def _put_usable_tip(self) -> None:
        for part in filter(None, (self.part, self.in_stage)):
            if not self.get("tip_diameter_mm") and (usable := part.first(USABLE_TIPS, "d_mm")):
                self.set("tip_diameter_mm", abs(usable), "derived: the usable tip diameter")
                self.mesh.drop(f"{self.name}.tip_chamfer_mm")

    def _put_depth(self) -> None:
        """It gives the tip or the root, where the file has only the other."""
        if not (depth := abs(self.part.number("tooth_depth", "depth_mm") or 0)):
            return
        tip, root = (
            self._circle("tip_diameter_mm", "addendum", 1),
            self._circle("root_diameter_mm", "dedendum", -1),
        )
        across, mark = 2 * depth * (-1 if self.part.is_ring else 1), "derived from the tooth depth"
        if root and not self.get("tip_diameter_mm"):
            self.set("tip_diameter_mm", root + across, mark)
        elif tip and not (
            root or self.get("rack.dedendum") or f"{self.name}.tip_diameter_mm" in self.mesh.marks
        ):
            self.set("root_diameter_mm", tip - across, mark)
        elif not (tip and root):
            self.mesh.left(
                f"the {self.name}'s tooth_depth of {depth:g} mm, which determines neither its tip "
                "diameter nor its root diameter"
            )

    def _circle(self, key: str, height: str, sense: int) -> float | None:
        """The diameter as stated, or else from the rack and the shift."""
        shift, factor = self.get("profile_shift"), self.get(f"rack.{height}")
        if self.get(key) or shift is None or not factor:
            return self.get(key)
        return abs(self._pitch_mm + 2 * self.module * (shift + sense * factor))

    @property
    def _pitch_mm(self) -> float:
        helix = self.part.number("helix_angle_reference_diameter", "helix_angle_deg") or 0
        return self.part.teeth * self.module / cos(radians(helix))

    def _of_tool(self, tool: Component, names: dict[str, str]) -> float | None:
        """In the gear's modules."""
        module = tool.number("normal_module", "module_mm") or self.module
        sizes = [(tool.first(each, key), 1.0 if key else module) for each, key in names.items()]
        return next((size * mm / self.module for size, mm in sizes if size is not None), None)

    def _generated_shift(self, settings: Component | None) -> float | None:
        owners = [settings] if settings else self.flanks[:1]
        return next((owner.number(GENERATED) for owner in owners), None)

    def _depth(self, step: Step) -> float:
        """To which the tool cuts under the datum line of the nominal shift, in modules."""
        shift, generated = self.get("profile_shift"), self._generated_shift(step[1])
        fed = 0.0 if shift is None or generated is None else shift - generated
        return (addendum + fed) if (addendum := self._of_tool(step[0], TOOL_ADDENDA)) else 0.0

    def _put_tools(self) -> None:
        """The tool that cuts deepest leaves the root and the fillet."""
        if not self.steps:
            return
        tool, settings = step = max(
            self.steps, key=lambda s: (self._depth(s), "grind" not in s[0].kind)
        )
        target = settings and settings.number("target_tooth_root_diameter", "diameter_mm")
        if target and not self.get("root_diameter_mm"):
            self.set("root_diameter_mm", abs(target))
        if not self.get("root_diameter_mm"):
            self.set("rack.dedendum", self._depth(step) or None)
        self.set("rack.tip_radius", self._of_tool(tool, TOOL_RADII))
        teeth, in_mm = tool.number("number_of_teeth"), tool.number("addendum_modification", "x_mm")
        shift = tool.number("addendum_modification_coefficient") or (in_mm or 0) / self.module
        if teeth and self.part.is_ring:
            self.set("cutter.teeth", round(abs(teeth)))
            self.set("cutter.profile_shift", shift or None)
        elif teeth:
            self.mesh.left(
                f"the fillet of the {self.name}'s cutter wheel; the fillet of a rack is used "
                "instead"
            )
        self._note_other_angle(tool)
        self._note_thinning()
        own, others = (
            [essentials(tool) for tool, _ in steps]
            for steps in (self.steps, self._steps_of(self.flanks[1:]))
        )
        if others and others != own:
            self.mesh.left(f"the tools of the {self.name}'s other flank, which differ")

    def _note_other_angle(self, tool: Component) -> None:
        own, angle = (
            each.number("normal_pressure_angle", "a_deg")
            for each in (tool, (self.flanks or [tool])[0])
        )
        if own and angle and abs(own - angle) > 0.01:
            self.mesh.left(f"the pressure angle of the {self.name}'s tool, {own:g} degrees")

    def _note_thinning(self) -> None:
        shift, generated = self.get("profile_shift"), self._generated_shift(self.steps[-1][1])
        if shift is not None and generated is not None and abs(generated - shift) > 1e-4:
            angle = radians(self.of_flank("normal_pressure_angle", "angle_deg") or 20)
            change = 2 * self.module * tan(angle) * (generated - shift)
            self.mesh.left(f"the {self.name}'s thickness allowance of {change:.3g} mm")

    def _put_material(self, material: Component) -> None:
        modulus = material.number("elastic_modulus", "youngs_modulus_GPa")
        ratio, shear = material.number("poisson_ratio"), material.number("shear_modulus", "G_GPa")
        self.set("material.youngs_modulus_GPa", modulus or None)
        self.set("material.poisson_ratio", ratio)
        self._put_density(material)
        if ratio is None and modulus and shear:
            self.set(
                "material.poisson_ratio", modulus / (2 * shear) - 1, "derived from the two moduli"
            )
        if not modulus:
            name = material.word("material_designation") or material.name
            self.mesh.left(f"the {self.name}'s material, {name}, which has no elastic_modulus")

    def _put_density(self, material: Component) -> None:
        """Only `vibration` needs it, so a wrong one must not cost the case."""
        with suppress(InputError):
            density = material.number("density", "density_kg_per_m3")
            if not density or DENSITIES[0] <= density <= DENSITIES[1]:
                return self.set("material.density_kg_per_m3", density or None)
        return self.mesh.left(
            f"the {self.name}'s density, which is not plausible in the unit given"
        )

    def usable_face(self) -> tuple[float, float]:
        """From the mid face, along its own axis."""
        half = (self.get("face_width_mm") or 0) / 2
        half -= self.part.number("chamfer_at_tooth_end", "chamfer_mm") or 0
        start, end = (
            self.of_flank(f"facewidth_usable_{each}", "z_mm") for each in ("start", "end")
        )
        if start == end:  # both left out, or both 0
            return -half, half
        ends = sorted([-half if start is None else start, half if end is None else end])
        return max(ends[0], -half), min(ends[1], half)

    def modifications(self, flank: Component) -> list[Component]:
        parts = self.model.related(flank, "origin", "referenced")
        return [part for part in parts if not part.kind.endswith("_tool")]

    def differs_from(self, other: "Gear") -> bool:
        def described(gear: Gear) -> list[object]:
            parts = [
                gear.part,
                *gear.flanks[:1],
                *(m for f in gear.flanks[:1] for m in gear.modifications(f)),
            ]
            return [essentials(part) for part in parts]

        return described(self) != described(other)


def essentials(part: Component) -> tuple[str, dict[str, object]]:
    """Without its place, its hand and whatever cannot change a result."""
    placed = ("helix_angle", "u_coordinate", "support_vector", "u_axis", "w_axis", "reference_comp")
    return part.kind, {
        name: value
        for name, (value, _) in part.attributes.items()
        if unexplained("rexs", name, value) and not name.startswith(placed)
    }
