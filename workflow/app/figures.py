"""The figures and the curves that the page shows of a design."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.planetary.result import Planetary
from gearstiff.analytic.planetary.stage import MEMBER_NAMES
from gearstiff.analytic.results.curve import GEAR_NAMES, Curve
from gearstiff.analytic.results.key_figures import key_figures
from gearstiff.analytic.wording.design import figure
from gearstiff.workflow.outputs.words import capital, heading, value_text

Result = Curve | Planetary
STIFFNESS, ERROR, STRESS, SHARES = (
    "Mesh stiffness",
    "Transmission error",
    "Root stress",
    "Load sharing",
)
UNITS = {STIFFNESS: "MN/m", ERROR: "µm", STRESS: "MPa", SHARES: "Share of the torque"}

LOSSES: dict[str, Callable[[Any], Any]] = {
    "power_loss_W": float,
    "flash_temperature_K": np.nanmax,
    "film_thickness_um": np.nanmin,
}
GEOMETRY = (
    *("torque_Nm", "force_N", "contact_ratio", "overlap_ratio", "center_distance_mm"),
    *("working_pressure_angle_deg", "tip_clearance_mm", "backlash_mm"),
)
OF_A_GEAR = ("profile_shift", "tip_diameter_mm", "root_diameter_mm")


@dataclass(frozen=True)
class Figure:
    words: str
    unit: str
    value: float

    @property
    def text(self) -> str:
        if self.value >= 100:
            return f"{self.value:.0f}"
        return f"{self.value:#.3g}".rstrip(".") if self.unit else f"{self.value:.3f}"


def _root_stresses(result: Result) -> dict[str, Floats]:
    names = GEAR_NAMES if isinstance(result, Curve) else MEMBER_NAMES
    found = {capital(name): getattr(result, f"{name}_root_stress_MPa") for name in names}
    return {name: values for name, values in found.items() if values is not None}


def figures_of(result: Result) -> list[Figure]:
    found = _of_a_pair(result) if isinstance(result, Curve) else _of_a_stage(result)
    if result.efficiency is not None:
        found.append(Figure("Mesh loss", "%", 100 * (1 - result.efficiency)))
    return [each for each in found if not np.isnan(each.value)]


def _of_a_pair(curve: Curve) -> list[Figure]:
    known = key_figures(vars(curve))
    stresses = {capital(name): known[f"{name}_root_stress_MPa"] for name in GEAR_NAMES}
    return [
        Figure("Mean stiffness", "MN/m", known["mean_stiffness_N_per_m"] / 1e6),
        *_of_any(known["transmission_error_peak_to_peak_um"], known["peak_pressure_MPa"], stresses),
        Figure("Face load factor", "", known["face_load_factor"]),
    ]


def _of_a_stage(stage: Planetary) -> list[Figure]:
    pressure = np.max(np.array([stage.sun_mesh_pressure_MPa, stage.ring_mesh_pressure_MPa]))
    stresses = {name: float(np.nanmax(each)) for name, each in _root_stresses(stage).items()}
    return [
        Figure("Mesh load factor", "", stage.mesh_load_factor.max()),
        *_of_any(float(np.ptp(stage.transmission_error_um)), pressure, stresses),
    ]


def _of_any(error_um: float, pressure_MPa: float, stresses: dict[str, float]) -> list[Figure]:
    return [
        Figure("Peak-to-peak TE", "µm", error_um),
        Figure("Flank pressure", "MPa", pressure_MPa),
        *(Figure(f"{name} root stress", "MPa", stress) for name, stress in stresses.items()),
    ]


def further_figures(curve: Curve, geometry: dict[str, Any]) -> list[list[str]]:
    """Those of a pair that have no tile, as rows of words and a value."""
    per_width = curve.stiffness_N_per_m.mean() / 1e6 / geometry["contact_width_mm"]
    tangent = curve.tangent_stiffness_N_per_m.mean() / 1e6
    exact = {key: geometry[key] for key in GEOMETRY}
    exact |= {f"{gear}.{key}": geometry[gear][key] for key in OF_A_GEAR for gear in GEAR_NAMES}
    losses = {k: worst(v) for k, worst in LOSSES.items() if (v := getattr(curve, k)) is not None}
    return [
        ["Mean stiffness per face width (N/(mm µm))", f"{per_width:.2f}"],
        ["Mean tangent stiffness, for vibration (MN/m)", f"{tangent:.1f}"],
        *([heading(key), value_text(round(value, 3) + 0.0)] for key, value in exact.items()),
        *([heading(key), figure(key, value)] for key, value in losses.items()),
    ]


def curves_of(result: Result) -> dict[str, dict[str, Floats]]:
    """For each chart, its lines by their names."""
    found = {ERROR: {"FE": result.transmission_error_um}, STRESS: _root_stresses(result)}
    if isinstance(result, Curve):
        return {STIFFNESS: {"FE": result.stiffness_N_per_m / 1e6}} | found
    shares = {f"Planet {n}": share for n, share in enumerate(result.planet_share.T, 1)}
    meshes = {
        "Sun, planet 1": result.sun_mesh_stiffness_N_per_m[:, 0] / 1e6,
        "Ring, planet 1": result.ring_mesh_stiffness_N_per_m[:, 0] / 1e6,
    }
    return {SHARES: shares, STIFFNESS: meshes} | found
