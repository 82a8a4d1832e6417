"""A whole planetary stage, from the imported meshes that share a carrier."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.planetary.kinematics import Kinematics
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.importing.mesh import Mesh, OnACarrier, has_items
from gearstiff.workflow.inputs.building.build import load_case, loaded
from gearstiff.workflow.inputs.building.stage import read_stage
from gearstiff.workflow.inputs.keys.flank_keys import CoastInput
from gearstiff.workflow.inputs.keys.stage import SHARED

OFFSET = "axial_offset_mm"
ALONG_THE_AXIS = ("helix_slope_um", "twist_um", "face_mm", OFFSET, "offset_mm")
RIGID = (
    "assumed: the sun, the planets and the ring are supported rigidly, and their rims do not bend; "
    "give radial_stiffness_N_per_um and hold, on which the load sharing depends"
)
Placed = tuple[Mesh, OnACarrier]


def stages_among(meshes: list[Mesh]) -> Iterator[Mesh]:
    """Only a stage with one sun, one ring, and planets that each mesh with both."""
    by_carrier: dict[object, list[Placed]] = defaultdict(list)
    for mesh in meshes:
        if mesh.on_a_carrier:
            by_carrier[mesh.on_a_carrier.carrier].append((mesh, mesh.on_a_carrier))
    for number, placed in enumerate(by_carrier.values(), 1):
        with_ring = [each for each in placed if each[0].values.get("gear.teeth", 0) < 0]
        with_sun = [each for each in placed if each[0].values.get("gear.teeth", 0) > 0]
        mates, planets = (
            [{getattr(place, part) for _, place in each} for each in (with_sun, with_ring)]
            for part in ("mate", "planet")
        )
        if all(len(each) == 1 for each in mates) and planets[0] == planets[1]:
            yield _stage(Mesh(f"planetary stage {number}"), with_sun, with_ring)


def _stage(stage: Mesh, with_sun: list[Placed], with_ring: list[Placed]) -> Mesh:
    (sun_mesh, place), (ring_mesh, other) = with_sun[0], with_ring[0]
    is_swapped = place.planet_is == "pinion"
    for key, value in sun_mesh.values.items():
        if key.partition(".")[0] in SHARED:
            stage.put(key, value, sun_mesh.marks.get(key, ""))
    helix = sun_mesh.values.get("helix_angle_deg", 0) * (-1 if is_swapped else 1) + 0.0
    stage.put("helix_angle_deg", helix, sun_mesh.marks.get("helix_angle_deg", ""))
    _put_gear(stage, "sun", sun_mesh, GEAR_NAMES[is_swapped])
    _put_gear(stage, "planet", sun_mesh, place.planet_is)
    # As a pair, the ring's mesh is turned over to load the other flank. In a stage it is mirrored.
    is_turned = helix * ring_mesh.values.get("helix_angle_deg", 0) < 0
    _put_gear(stage, "ring", ring_mesh, "gear", is_turned)
    _put_other_flank(stage, ring_mesh, is_turned)
    if offset := stage.values.get(f"planet.{OFFSET}"):
        stage.put(f"ring.{OFFSET}", stage.values.get(f"ring.{OFFSET}", 0) + offset)
    _put_planets(stage, [angle for _, each in with_sun for angle in each.angles_deg])
    stage.remarks.append(RIGID)
    if any(
        each.values != group[0][0].values for group in (with_sun, with_ring) for each, _ in group
    ):
        stage.remarks.append("assumed: all planets are like the first one")
    if any("lead_mismatch_um" in each.values for each in (sun_mesh, ring_mesh)):
        stage.left("the lead mismatch, since a stage's pins do not tilt")
    stage.remarks.append("the files of its two meshes say what else is assumed or not carried over")
    try:
        _put_load(stage, sun_mesh, place, place.fixed or other.fixed)
        read_stage(stage.case(), Path())
    except InputError as error:
        stage.remarks.insert(0, f"refused as it stands: {error}")
    return stage


def _turned_over(key: str, value: Any) -> Any:
    if has_items(value):
        return [{name: _turned_over(name, each) for name, each in item.items()} for item in value]
    return (0.0 - np.array(value)).tolist() if key.rpartition(".")[2] in ALONG_THE_AXIS else value


def _of_gear(mesh: Mesh, gear: str, is_turned: bool) -> dict[str, tuple[Any, str]]:
    """Its values and their marks."""
    return {
        key.removeprefix(f"{gear}."): (
            _turned_over(key, value) if is_turned else value,
            mesh.marks.get(key, ""),
        )
        for key, value in mesh.values.items()
        if key.startswith(f"{gear}.")
    }


def _put_gear(stage: Mesh, name: str, mesh: Mesh, gear: str, is_turned: bool = False) -> None:
    for key, (value, mark) in _of_gear(mesh, gear, is_turned).items():
        stage.put(f"{name}.{key}", value, mark)


def _put_other_flank(stage: Mesh, ring_mesh: Mesh, is_turned: bool) -> None:
    """Each modification in which the planet's flank on the ring differs from that on the sun."""
    flanks = _of_gear(stage, "planet", False), _of_gear(ring_mesh, "pinion", is_turned)
    for name in CoastInput.model_fields:
        own, other = ({k: v for k, v in f.items() if k.partition(".")[0] == name} for f in flanks)
        if own == other:
            continue
        for key, (value, mark) in other.items():
            stage.put(f"planet.coast.{key}", value, mark)
        for key, (value, _) in () if other else own.items():
            is_depth = key.endswith("_um")
            stage.put(f"planet.coast.{key}", (0 * np.array(value)).tolist() if is_depth else value)


def _put_planets(stage: Mesh, angles: list[float | None]) -> None:
    known = np.array([angle for angle in angles if angle is not None])
    if len(known) < len(angles) or len(np.unique(known.round(3))) < len(known):
        stage.put("planets.count", len(angles), "assumed: evenly spaced")
        return
    stage.put("planets.count", len(angles))
    spaced = np.sort((known - known[0]).round(4) % 360)
    if not np.allclose(spaced, 360 * np.arange(len(known)) / len(known), atol=0.01):
        stage.put("planets.angles_deg", spaced.round(4).tolist())


def _put_load(stage: Mesh, sun_mesh: Mesh, place: OnACarrier, fixed: str | None) -> None:
    case, count = load_case(sun_mesh.case()), stage.values["planets.count"]
    (pair, force), sun_is = loaded(case), "gear" if place.planet_is == "pinion" else "pinion"
    sun, planet, ring = (abs(stage.values[f"{gear}.teeth"]) for gear in ("sun", "planet", "ring"))
    torque = count * force / pair.force_from_torque(1.0) * sun / case.pinion.teeth
    marks = [mark for key, mark in sun_mesh.marks.items() if key.endswith(("_N", "_Nm"))]
    stage.put("torque_Nm", torque, "".join(marks[:1]).partition(", shared equally")[0])
    stage.put("fixed", fixed or "ring", "" if fixed else "assumed")
    moving = Kinematics.of_mesh((sun, planet, ring), count, fixed or "ring", case.driver == sun_is)
    stage.put("driver", moving.driver)
    if fixed and case.speed_rpm:
        stage.put("speed_rpm", case.speed_rpm * case.pinion.teeth / moving.orders["mesh"])
    else:
        stage.put("speed_rpm", place.speed_rpm or None)
