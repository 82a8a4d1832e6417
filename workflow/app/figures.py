"""The figures and the curves that the page shows of a design."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import SupportsFloat

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.planetary.result import Planetary
from gearstiff.analytic.planetary.stage import MEMBER_NAMES
from gearstiff.analytic.results.curve import GEAR_NAMES, Curve
from gearstiff.workflow.outputs.words import capital

Result = Curve | Planetary
STIFFNESS, ERROR, STRESS, SHARES = (
    "Mesh stiffness",
    "Transmission error",
    "Root stress",
    "Load sharing",
)
UNITS = {STIFFNESS: "MN/m", ERROR: "µm", STRESS: "MPa", SHARES: "Share of the torque"}


@dataclass(frozen=True)
class Figure:
    words: str
    unit: str
    value: float

    @property
    def text(self) -> str:
        return (
            f"{self.value:,.0f}"
            if self.value >= 100
            else f"{self.value:#.3g}".rstrip(".")
            if self.unit
            else f"{self.value:.3f}"
        )


def _root_stresses(result: Result) -> dict[str, Floats]:
    names = GEAR_NAMES if isinstance(result, Curve) else MEMBER_NAMES
    found = {capital(name): getattr(result, f"{name}_root_stress_MPa") for name in names}
    return {name: values for name, values in found.items() if values is not None}


def figures_of(result: Result) -> list[Figure]:
    def each() -> Iterator[tuple[str, str, SupportsFloat]]:
        if isinstance(result, Curve):
            yield "Mean stiffness", "MN/m", result.stiffness_N_per_m.mean() / 1e6
            pressures = [result.peak_pressure_MPa]
        else:
            yield "Mesh load factor", "", result.mesh_load_factor.max()
            pressures = [result.sun_mesh_pressure_MPa, result.ring_mesh_pressure_MPa]
        yield "Peak-to-peak error", "µm", np.ptp(result.transmission_error_um)
        yield "Flank pressure", "MPa", np.max(np.array(pressures))
        for name, stress in _root_stresses(result).items():
            yield f"{name} root stress", "MPa", np.nanmax(stress)
        if isinstance(result, Curve):
            yield "Face load factor", "", result.face_load_factor or 1.0
        if result.efficiency is not None:
            yield "Mesh loss", "%", 100 * (1 - result.efficiency)

    return [Figure(words, unit, float(value)) for words, unit, value in each()]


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
