"""The inputs that a table gives in other terms than a case has."""

from contextlib import suppress
from math import cos, isclose, radians
from typing import Any

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.checks import Stated
from gearstiff.workflow.inputs.building.shapes import ASSUMED_RIM, assumed_outside_mm
from gearstiff.workflow.inputs.reading.text import parse_number
from gearstiff.workflow.inputs.reading.units import SHEET_TOLERANCE

Data = dict[str, Any]
RINGS_DEPTH = 2.5  # modules of diameter, by which its root lies beyond its reference circle


def put_pinions_speed(data: Data, stated: Stated) -> None:
    teeth = [abs(data[gear].get("teeth") or 0) for gear in GEAR_NAMES]
    if not (speed := stated[""].get("gear_speed_rpm")) or not all(teeth):
        return
    implied = abs(speed) * teeth[1] / teeth[0]
    data["speed_rpm"] = own = data.get("speed_rpm") or implied
    if not isclose(own, implied, rel_tol=SHEET_TOLERANCE):
        raise InputError(
            f"the gear's speed of {speed:g} rpm and the numbers of teeth give {implied:.5g} rpm "
            f"for the pinion, but its speed is stated as {own:g} rpm",
            "speed_rpm",
        )


def put_outside_diameters(data: Data) -> None:
    """The same words name an external gear's tip and a ring's rim."""
    module = (data.get("module_mm") or 0) / cos(radians(data.get("helix_angle_deg") or 0))
    for name in GEAR_NAMES:
        gear, keys = data[name], ("outer_diameter_mm", "tip_diameter_mm")
        typed, meant = keys if (teeth := gear.get("teeth") or 0) > 0 else keys[::-1]
        if not (gear.get(typed) and module) or gear.get(meant):
            continue
        beyond = gear[typed] / module - abs(teeth)
        if abs(beyond - 2) < 2 if teeth > 0 else beyond > RINGS_DEPTH:
            gear[meant] = gear.pop(typed)
            warn(diagnostic("outside-diameter", gear=name, meant=meant))


def put_rings_outside(data: Data) -> None:
    ring, helix = data["gear"], data.get("helix_angle_deg") or 0
    with suppress(InputError):  # a study's own values are still text, and may be no numbers
        teeth, helix = parse_number(ring.get("teeth")), parse_number(helix)
        module = parse_number(data.get("module_mm") or 0) or parse_number(
            data.get("transverse_module_mm")
        ) * cos(radians(helix))
        is_held = (
            ring.get("outer_diameter_mm")
            or parse_number(ring.get("bore_diameter_mm", 0)) > -teeth * module
        )
        if teeth < 0 and not is_held:
            root = parse_number(ring.get("root_diameter_mm", 0))
            ring["outer_diameter_mm"] = outside = assumed_outside_mm(teeth, module, helix, root)
            warn(
                diagnostic(
                    "assumed-ring-diameter",
                    "gear.outer_diameter_mm",
                    diameter_mm=outside,
                    modules=ASSUMED_RIM,
                )
            )


def put_dedenda(data: Data, stated: Stated) -> None:
    """From the mate's addendum and the clearance, unless the table has them."""
    if (clearance := stated[""].get("clearance_factor")) is None:
        return
    racks = [data.get("rack", {}) | data[gear].get("rack", {}) for gear in GEAR_NAMES]
    for name, rack, mates in zip(GEAR_NAMES, racks, racks[::-1], strict=True):
        if "dedendum" not in rack and "root_diameter_mm" not in data[name]:
            data[name].setdefault("rack", {})["dedendum"] = mates.get("addendum", 1) + clearance
