"""The coefficient of friction in oil, and the ranges that each law was fitted on."""

from math import hypot, pi, sqrt

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.lubrication.oil import KINDS, Oil
from gearstiff.analytic.lubrication.rolling import Rolling

RMS_PER_RA = sqrt(pi / 2)  # of a normal distribution of heights
XU = (-8.916465, 1.03303, 1.036077, -0.354068, 2.812084, -0.100601, 0.752755, -0.390958, 0.620305)
# By law and quantity. They are as commonly quoted, and were not checked against the originals.
RANGES = {
    "schlenk": {"load per width": (150, np.inf, "N/mm"), "pitch line speed": (0, 50, "m/s")},
    "xu": {
        "pressure": (500, 2500, "MPa"),
        "entrainment speed": (1, 20, "m/s"),
        "relative radius": (5, 80, "mm"),
        "slide-to-roll ratio": (0, 1, ""),
        "combined RMS roughness": (0, 0.4, "micrometres"),
        "viscosity": (8, 60, "mPa s"),
    },
}


def schlenk(at_pitch_point: Rolling, load_N_per_mm: Floats, oil: Oil, mean_Ra_um: float) -> Floats:
    """The mean of a mesh by ISO/TR 14179-2, from the transverse normal force per width."""
    severity = load_N_per_mm / (2 * at_pitch_point.entrainment_m_per_s * at_pitch_point.radius_mm)
    by_oil = (1e3 * oil.viscosity_Pa_s()) ** -0.05 * KINDS[oil.kind].friction_factor
    return np.asarray(0.048 * severity**0.2 * mean_Ra_um**0.25 * by_oil)


def xu(contact: Rolling, viscosity_mPa_s: float, rms_um: float) -> Floats:
    """The local coefficient of Xu and Kahraman, a fit to simulations of one 75W90 oil."""
    b1, b2, b3, b4, b5, b6, b7, b8, b9 = XU
    pressure, speed = contact.pressure_MPa / 1e3, contact.entrainment_m_per_s
    slip, radius = contact.sliding_m_per_s / speed, contact.radius_mm / 1e3
    shear = slip * pressure * np.log10(max(viscosity_mPa_s, 1))
    rough = np.exp(min(rms_um, 5))  # against an overflow; far less is refused, as it locks the mesh
    exponent = b1 + b4 * shear + b5 * np.exp(-shear) + b9 * rough
    return np.exp(exponent) * pressure**b2 * slip**b3 * speed**b6 * viscosity_mPa_s**b7 * radius**b8


def combined_rms_um(roughness_Ra_um: tuple[float, float]) -> float:
    return RMS_PER_RA * hypot(*roughness_Ra_um)
