"""What is asked first of a solved pair."""

from collections.abc import Mapping
from typing import Any

import numpy as np

GREATEST = (
    "peak_pressure_MPa",
    "pinion_root_stress_MPa",
    "gear_root_stress_MPa",
    "face_load_factor",
)


def fluctuation_ratio_pct(values: Any) -> float:
    """The greatest value less the least, over the mean."""
    return float(100 * np.ptp(values) / np.mean(values))


def key_figures(results: Mapping[str, Any]) -> dict[str, float]:
    """The key figures of results at even positions over whole cycles. What they lack is NaN."""
    stiffness, error = results["stiffness_N_per_m"], results["transmission_error_um"]
    wave = np.exp(2j * np.pi * results["position"])
    greatest = {key: np.nan if results[key] is None else np.max(results[key]) for key in GREATEST}
    if np.isnan(greatest["face_load_factor"]):  # a plane model's load is even
        greatest["face_load_factor"] = 1
    figures = {
        "mean_stiffness_N_per_m": stiffness.mean(),
        "least_stiffness_N_per_m": stiffness.min(),
        "greatest_stiffness_N_per_m": stiffness.max(),
        "transmission_error_peak_to_peak_um": np.ptp(error),
        "transmission_error_harmonic_1_um": 2 * abs(np.mean((error - error.mean()) * wave)),
    }
    return {name: float(value) for name, value in (figures | greatest).items()}
