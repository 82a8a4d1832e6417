"""Saved KISSsoft calculations of a gear pair (.Z12) or a planetary stage (.Z14)."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from math import cos, degrees, pi

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.importing.mesh import Mesh

NUMBER_LINE = re.compile(
    r"^([\w.\[\]]+)=([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)[;¶]?[ \t]*$", re.M
)
MESHES = {"Z012": ["gear pair"], "Z014": ["sun and planet", "planet and ring"]}
GEAR_KEYS = {
    "face_width_mm": "b",
    "tip_diameter_mm": "da.nul",
    "root_diameter_mm": "df.nul",
    "rack.tip_radius": "Tool.RefProfile.rhofP",
    "material.poisson_ratio": "mat.ny",
}


def is_kisssoft(text: str) -> bool:
    return bool(re.search(r"^ZS\.Geo\.mn=", text, re.M))


def kisssoft_meshes(text: str) -> Iterator[tuple[str, Callable[[Mesh], None]]]:
    """Only lines that hold one number are read. A key that repeats counts as it first stands."""
    numbers = {key: float(value) for key, value in reversed(NUMBER_LINE.findall(text))}
    stated = re.search(r"^MODULE=(Z\d+)", text, re.M)
    kind = stated[1] if stated else "Z014" if numbers.get("ZR[2].z", 0) < 0 else "Z012"
    if kind not in MESHES:
        raise InputError(f"is a KISSsoft calculation of the kind {kind}; only Z12 and Z14 are read")
    for index, name in enumerate(MESHES[kind]):
        yield name, partial(_fill, numbers, index, kind == "Z014")


def _fill(numbers: dict[str, float], index: int, planetary: bool, mesh: Mesh) -> None:
    for key in ("ZS.Geo.mn", *(f"ZR[{i}].{part}" for i in (index, index + 1) for part in "zb")):
        if not numbers.get(key):
            raise InputError(f"{key} is missing or 0")
    module, helix = numbers["ZS.Geo.mn"], numbers.get("ZS.Geo.beta", 0.0)
    mesh.put("module_mm", module)
    if angle := numbers.get("ZS.Geo.alfn"):
        mesh.put("pressure_angle_deg", round(degrees(angle), 4))
    mesh.put(
        "helix_angle_deg", round(degrees(helix), 4), "assumed" * ("ZS.Geo.beta" not in numbers)
    )
    mesh.put("center_distance_mm", abs(numbers.get(f"ZP[{index}].a", 0)) or None)
    power, speed = numbers.get("ZS.Pnominal"), numbers.get("ZR[0].nnominal")
    torque = 3e4 / pi * power / speed if power and speed else numbers.get("ZR[0].Tnominal")
    if torque and (teeth := numbers.get("ZR[0].z")):
        planets = max(numbers.get("ZS.AnzahlZwi", 1), 1) if planetary else 1
        shared = f", shared equally by {planets:g} planets" * planetary
        force = abs(2e3 * torque * cos(helix) / (teeth * module * planets))
        mesh.put("tangential_force_N", force, f"derived from the nominal load{shared}")
    for name, number in (("pinion", index), ("gear", index + 1)):
        prefix = f"ZR[{number}]."
        own = {key.removeprefix(prefix): v for key, v in numbers.items() if key.startswith(prefix)}
        _gear(mesh, name, own, module)
    mesh.remarks.append("not carried over: any tooth modifications, tip chamfers and allowances")
    mesh.remarks += ["assumed: a single helix, and its hand"] * bool(helix)


def _gear(mesh: Mesh, name: str, own: dict[str, float], module: float) -> None:
    mesh.put(f"{name}.teeth", round(own["z"]))
    mesh.put(f"{name}.profile_shift", own.get("x.nul"))
    for key, theirs in GEAR_KEYS.items():
        mesh.put(f"{name}.{key}", abs(own.get(theirs, 0)) or None)
    mesh.put(f"{name}.material.youngs_modulus_GPa", own.get("mat.E", 0) / 1e3 or None)
    held = "bore_diameter_mm" if own["z"] > 0 else "outer_diameter_mm"
    mesh.put(f"{name}.{held}", abs(own.get("di", 0)) or None)
    if own["z"] < 0 and (cutter := own.get("Tool.PinionCutter.z0")):
        mesh.put(f"{name}.cutter.teeth", round(cutter))
        mesh.put(f"{name}.cutter.profile_shift", own.get("Tool.PinionCutter.x0") or None)
    if 0 < own.get("bs", 0) < own["b"] and own.get("sRfac"):
        mesh.put(f"{name}.web.width_mm", own["bs"])
        mark = "derived; if the bore above is the rim's inner face, give the hub's instead"
        mesh.put(f"{name}.web.rim_thickness_mm", own["sRfac"] * module, mark)
