"""A relief near the deflection lets contact start as softly as it can."""

from itertools import product

import numpy as np
import pytest

import gearstiff


def relieved(amount_um=15, length_mm=2.5, power_kW=37):
    relief = {"tip_relief": {"amount_um": amount_um, "length_mm": length_mm}}
    return {
        "module_mm": 2.5,
        "helix_angle_deg": 18,
        "face_width_mm": 30,
        "power_kW": power_kW,
        "speed_rpm": 1480,
        "pinion": {"teeth": 23, "profile_shift": 0.25, "bore_diameter_mm": 28} | relief,
        "gear": {"teeth": 61, "bore_diameter_mm": 40} | relief,
    }


def test_the_default_call_gives_the_swing_of_the_first_release():
    assert np.ptp(gearstiff.curve(relieved()).transmission_error_um) == pytest.approx(
        0.55, abs=0.03
    )


@pytest.mark.parametrize(("amount_um", "length_mm"), list(product((10, 20), (1.5, 3.5))))
def test_the_tangent_is_the_slope_of_the_force(amount_um, length_mm):
    less, at, more = (
        gearstiff.curve(relieved(amount_um, length_mm, 37 * share), positions=12)
        for share in (0.99, 1, 1.01)
    )
    moved_m = 1e-6 * (more.transmission_error_um - less.transmission_error_um)
    slope = (more.force_N - less.force_N) / moved_m
    assert at.tangent_stiffness_N_per_m == pytest.approx(slope, rel=0.005)
