"""The cylindrical stages of a REXS model."""

from collections.abc import Callable, Iterator
from functools import partial
from math import cos, radians

import numpy as np

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.importing.mesh import Mesh
from gearstiff.workflow.importing.rexs_loads import StageLoad, shaft_of, stage_loads
from gearstiff.workflow.importing.rexs_model import Component, Model, read_model

OF_GEAR = {
    "face_width_mm": "face_width",
    "tip_diameter_mm": "tip_diameter",
    "root_diameter_mm": "root_diameter",
}
OF_FLANK = {
    "profile_shift": "addendum_modification_coefficient",
    "tip_chamfer_mm": "tooth_tip_chamfer",
}
OF_TOOL = {
    "rack.dedendum": "addendum_coefficient_reference_profile",
    "rack.tip_radius": "tip_radius_factor",
}
OF_MATERIAL = {
    "material.youngs_modulus_GPa": "elastic_modulus",
    "material.poisson_ratio": "poisson_ratio",
}
MODIFICATIONS = ("relief", "crowning", "slope", "twist", "deviation", "modification")
LEAST_RIM = 0.5  # modules over a shaft; with less, the gear is cut into it


def rexs_meshes(data: bytes) -> Iterator[tuple[str, Callable[[Mesh], None]]]:
    model, stages = read_model(data), {}
    for roles in model.of_type("stage"):
        if {"stage", "gear_1", "gear_2"} <= roles.keys():
            stages[roles["stage"]] = [roles["gear_1"], roles["gear_2"]]
    loads = stage_loads(model, stages)
    for stage, gears in stages.items():
        yield stage.name, partial(_fill, model, stage, gears, loads.get(stage))


def _required(gear: Component, attribute: str, key: str = "") -> float:
    if not (value := gear.number(attribute, key)):
        raise InputError(f"{gear.name} has no {attribute}")
    return value


def _is_ring(gear: Component) -> bool:
    return gear.kind == "ring_gear" or (gear.number("number_of_teeth") or 0) < 0


def _fill(
    model: Model, stage: Component, gears: list[Component], load: StageLoad | None, mesh: Mesh
) -> None:
    if stage.kind != "cylindrical_stage":
        raise InputError(f"it is a {stage.kind}, and only cylindrical gears are modelled")
    pinion, gear = sorted(
        gears, key=lambda each: (_is_ring(each), bool(load and each is not load.driver))
    )
    modules = [_required(each, "normal_module", "module_mm") for each in (pinion, gear)]
    helices = [
        each.number("helix_angle_reference_diameter", "helix_angle_deg") for each in (pinion, gear)
    ]
    if abs(modules[0] / modules[1] - 1) > 1e-3 or np.ptp([abs(h or 0) for h in helices]) > 0.01:
        raise InputError(f"{pinion.name} and {gear.name} differ in module or in helix angle")
    mesh.put("module_mm", modules[0])
    mesh.put("helix_angle_deg", None if helices[0] is None else helices[0] + 0.0)
    flanks = model.linked(pinion, "flank") + model.linked(gear, "flank")
    _first_of(mesh, "pressure_angle_deg", flanks, "normal_pressure_angle")
    mesh.put(
        "center_distance_mm",
        abs(stage.number("center_distance", "center_distance_mm") or 0) or None,
    )
    if load:
        mesh.put(
            "torque_Nm" if load.driver is pinion else "gear_torque_Nm", load.torque_Nm, load.origin
        )
    for name, each in (("pinion", pinion), ("gear", gear)):
        _gear(model, mesh, name, each)
    places = [each.vector("support_vector") for each in (pinion, gear)]
    frames = {each.number("reference_component_for_position") for each in (pinion, gear)}
    if (
        len(axis := pinion.vector("u_axis_vector")) == len(places[0]) == len(places[1]) == 3
        and len(frames) == 1
    ):
        offset = round(float(np.subtract(places[1], places[0]) @ axis), 6)
        mesh.put("gear.axial_offset_mm", offset or None, "derived from the two gears' places")


def _first_of(mesh: Mesh, key: str, sources: list[Component], attribute: str) -> None:
    values = [v for each in sources if (v := each.number(attribute, key)) is not None]
    differ = values and np.ptp(values) > 1e-6
    if values and (values[0] or "chamfer" not in key):
        mesh.put(key, values[0], "assumed: the first of several that differ" if differ else "")


def _gear(model: Model, mesh: Mesh, name: str, gear: Component) -> None:
    teeth = round(abs(_required(gear, "number_of_teeth")))
    mesh.put(f"{name}.teeth", -teeth if _is_ring(gear) else teeth)
    _required(gear, "face_width")
    for key, attribute in OF_GEAR.items():
        mesh.put(f"{name}.{key}", abs(gear.number(attribute, key) or 0) or None)
    flanks, tools = model.linked(gear, "flank"), model.linked(gear, "tool")[-1:]
    for keys, sources in (
        (OF_FLANK, flanks),
        (OF_TOOL, tools),
        (OF_MATERIAL, model.linked(gear, "material")),
    ):
        for key, attribute in keys.items():
            if key != "rack.dedendum" or f"{name}.root_diameter_mm" not in mesh.values:
                _first_of(mesh, f"{name}.{key}", sources, attribute)
    if _is_ring(gear) and tools and (cutter := tools[0].number("number_of_teeth")):
        mesh.put(f"{name}.cutter.teeth", round(cutter))
        mesh.put(
            f"{name}.cutter.profile_shift",
            tools[0].number("addendum_modification_coefficient") or None,
        )
    _held(model, mesh, name, gear)
    for flank in [gear, *flanks]:
        for modification in model.linked(flank, *MODIFICATIONS):
            _modification(mesh, name, modification)
    if any("tolerance_series" in attribute for attribute in gear.attributes):
        mesh.remarks.append(f"not carried over: the {name}'s thickness tolerance series")


def _modification(mesh: Mesh, name: str, part: Component) -> None:
    found = {}
    if part.kind == "tip_relief":
        found = {
            "tip_relief.amount_um": "tip_relief_depth",
            "tip_relief.start_diameter_mm": "tip_relief_datum_diameter",
        }
    elif part.kind == "helix_crowning":
        found = {"lead_crowning_um": "helix_crowning_amount_datum_face"}
    values = {
        f"{name}.{k}": abs(v) for k, a in found.items() if (v := part.number(a, k)) is not None
    }
    earlier = {key: mesh.values[key] for key in values if key in mesh.values}
    if values and len(values) == len(found) and not earlier:
        for key, value in values.items():
            mesh.put(key, value, "assumed to be linear" * key.endswith("amount_um"))
    elif not earlier or not np.allclose(list(earlier.values()), [values[key] for key in earlier]):
        mesh.remarks.append(f"not carried over: the {name}'s {part.kind}, {part.name}")


def _held(model: Model, mesh: Mesh, name: str, gear: Component) -> None:
    values, is_ring = mesh.values, _is_ring(gear)
    key, attribute = (
        ("outer_diameter_mm", "outer_diameter")
        if is_ring
        else ("bore_diameter_mm", "inner_diameter")
    )
    module, teeth = values["module_mm"], values[f"{name}.teeth"]
    pitch = teeth / cos(radians(values.get("helix_angle_deg", 0)))
    root = module * (pitch + 2 * values.get(f"{name}.profile_shift", 0) - 2.5)

    def leaves_a_rim(diameter: float | None) -> bool:
        return bool(diameter and root - np.copysign(diameter, teeth) > 2 * LEAST_RIM * module)

    if stated := abs(gear.number(attribute, key) or 0):
        return mesh.put(f"{name}.{key}", stated)
    shaft, place = shaft_of(model, gear), gear.number("u_coordinate_on_shaft", key)
    if not shaft or place is None:
        return None
    # Files put a gear's coordinate at its edge or at its middle; this lies on the face in both.
    place += values[f"{name}.face_width_mm"] / 4
    for section in model.linked(shaft, "shaft_section"):
        start, length = (section.number(a, key) or 0 for a in ("u_coordinate_on_shaft", "length"))
        diameter = section.number("outer_diameter_begin", key)
        if start <= place < start + length and leaves_a_rim(diameter):
            mesh.put(f"{name}.{key}", diameter, "derived: the shaft's diameter at the gear")
    return None
