"""How far one stiffness curve is from another, in per cent of the reference."""

import numpy as np

from gearstiff.analytic.arrays import Floats

HARMONICS = (1, 2, 3)


def spread(errors_pct: Floats) -> dict[str, float]:
    """RMS and largest of pointwise errors. The largest keeps its sign."""
    return {
        "rms_error_pct": float(np.sqrt(np.mean(errors_pct**2))),
        "largest_error_pct": float(errors_pct[np.abs(errors_pct).argmax()]),
    }


def curve_errors(values: Floats, reference: Floats, prefix: str = "") -> dict[str, float]:
    """The error of the mean, and the spread of the pointwise errors. Empty for no points."""
    if not len(values):
        return {}
    errors = {"mean_error_pct": float(100 * (values.mean() / reference.mean() - 1))}
    errors |= spread(100 * (values / reference - 1))
    return {prefix + name: error for name, error in errors.items()}


def harmonic_errors(values: Floats, reference: Floats, cycles: int = 1) -> dict[str, float]:
    """Errors in the amplitudes of the mesh harmonics, from even samples of whole cycles."""
    ours, theirs = (np.abs(np.fft.rfft(each))[::cycles] for each in (values, reference))
    return {
        f"harmonic_{order}_error_pct": float(100 * (ours[order] / theirs[order] - 1))
        for order in HARMONICS
        if 2 * order * cycles < len(values) and theirs[order] > 1e-9 * theirs[0]
    }


def noise_errors(
    transmission_error: Floats, reference: Floats, cycles: int = 1
) -> dict[str, float]:
    """Errors in what excites noise. Empty where the reference is flat."""
    errors = {}
    if np.ptp(reference) > 1e-9 * abs(reference).max():
        errors["peak_to_peak"] = float(100 * (np.ptp(transmission_error) / np.ptp(reference) - 1))
    if (
        first := harmonic_errors(transmission_error, reference, cycles).get("harmonic_1_error_pct")
    ) is not None:
        errors["harmonic_1"] = first
    return {f"transmission_{name}_error_pct": error for name, error in errors.items()}
