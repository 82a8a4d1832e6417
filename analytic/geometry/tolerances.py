"""The tolerances of a class of ISO 1328-1:2013, in micrometres.

We have not seen the standard. The formulas were read in two open implementations, which reproduce
the values printed in KISSsoft's reports and in ISO/TR 6336-30.
"""

from math import floor, sqrt

RANGES = {"teeth": (5, 1000), "diameter": (5, 15_000), "module": (0.5, 70), "width": (4, 1200)}


def class_tolerances(
    tolerance_class: int, diameter_mm: float, module_mm: float, width_mm: float
) -> dict[str, float]:
    """From the reference diameter, the normal module and the face width."""
    d, m, b = diameter_mm, module_mm, width_mm
    cumulative = 0.002 * d + 0.55 * sqrt(d) + 0.7 * m + 12
    of_class_5 = {
        "single_pitch_um": 0.001 * d + 0.4 * m + 5,
        "cumulative_pitch_um": cumulative,
        "profile_slope_um": 0.001 * d + 0.4 * m + 4,
        "profile_form_um": 0.55 * m + 5,
        "helix_slope_um": 0.05 * sqrt(d) + 0.35 * sqrt(b) + 4,
        "helix_form_um": 0.07 * sqrt(d) + 0.45 * sqrt(b) + 4,
        "runout_um": 0.9 * cumulative,
    }
    scale = 2 ** ((tolerance_class - 5) / 2)
    return {name: _rounded(scale * value) for name, value in of_class_5.items()}


def _rounded(value: float) -> float:
    steps_per_um = 1 if value > 10 else 2 if value >= 5 else 10
    return floor(value * steps_per_um + 0.5) / steps_per_um
