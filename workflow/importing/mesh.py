"""One gear mesh on its way from another program's file to a case."""

from dataclasses import dataclass, field
from math import cos, radians
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import FilletInterference
from gearstiff.analytic.result import GEAR_NAMES
from gearstiff.workflow.inputs.building.assemble import assemble
from gearstiff.workflow.inputs.building.build import load_case, read_case
from gearstiff.workflow.inputs.keys.flat import LOADS, flatten, nested

ASSUMED_LOAD_MPA = 100  # tangential force over module and width
ASSUMED_RIM = 4  # modules


@dataclass
class Mesh:
    name: str
    values: dict[str, Any] = field(default_factory=dict)  # by flat key
    marks: dict[str, str] = field(
        default_factory=dict
    )  # of the values that the file does not state
    remarks: list[str] = field(default_factory=list)

    def put(self, key: str, value: Any, mark: str = "") -> None:
        if value is not None:
            self.values[key] = float(f"{value:.9g}") if isinstance(value, float) else value
            self.marks |= {key: mark} if mark else {}

    def case(self) -> dict[str, Any]:
        return {"name": self.name} | nested(flatten(self.values))

    def complete(self) -> None:
        """Assume what the file leaves out, and raise an `InputError` if the gears cannot mesh."""
        values, module = self.values, self.values["module_mm"]
        for key, default in (("pressure_angle_deg", 20), ("helix_angle_deg", 0)):
            if key not in values:
                self.put(key, default, "assumed")
        if "center_distance_mm" not in values:
            self.remarks.append("assumed: the centre distance that leaves no backlash")
        missing = [g for g in GEAR_NAMES if f"{g}.profile_shift" not in values]
        for gear in missing:
            if gear == missing[-1] and "center_distance_mm" in values:
                self.put(f"{gear}.profile_shift", "auto", "derived from the centre distance")
            else:
                self.put(f"{gear}.profile_shift", 0, "assumed")
        for gear in GEAR_NAMES:
            self._complete_gear(gear)
        if not any(key in values for (key,) in LOADS):
            width = min(values[f"{gear}.face_width_mm"] for gear in GEAR_NAMES)
            mark = "assumed, since the file gives this mesh no load"
            self.put("tangential_force_N", float(ASSUMED_LOAD_MPA * module * width), mark)
        try:
            assemble(read_case(self.case(), Path()))
        except FilletInterference as error:
            clearing = error.clearing_diameter_mm
            if clearing and "gear.tip_diameter_mm" not in values:
                del values["gear.tip_alteration_mm"], self.marks["gear.tip_alteration_mm"]
                self.put("gear.tip_diameter_mm", clearing, "assumed: it clears the pinion's fillet")
            load_case(self.case())

    def _complete_gear(self, gear: str) -> None:
        values, module = self.values, self.values["module_mm"]
        defaults = {"rack.tip_radius": "a rack tip radius of up to 0.38 modules"}
        defaults["material.youngs_modulus_GPa"] = "steel of 206 GPa"
        if f"{gear}.root_diameter_mm" not in values:
            defaults["rack.dedendum"] = "a dedendum of 1.25 modules"
        if lacking := [text for key, text in defaults.items() if f"{gear}.{key}" not in values]:
            self.remarks.append(f"assumed for the {gear}: {', '.join(lacking)}")
        if f"{gear}.tip_diameter_mm" not in values:
            mark = "assumed: an addendum of one module, shortened to keep the clearance"
            self.put(f"{gear}.tip_alteration_mm", "auto", mark)
        if (teeth := values[f"{gear}.teeth"]) < 0 and f"{gear}.outer_diameter_mm" not in values:
            pitch = -teeth / cos(radians(values["helix_angle_deg"]))
            root = values.get(f"{gear}.root_diameter_mm", module * (pitch + 2.5))
            mark = f"assumed: a rim of about {ASSUMED_RIM} modules"
            self.put(f"{gear}.outer_diameter_mm", root + 2.0 * ASSUMED_RIM * module, mark)
        if teeth > 0 and f"{gear}.bore_diameter_mm" not in values:
            self.remarks.append(f"assumed: the {gear} is solid, and held at half its root diameter")
