from math import pi

import numpy as np
import pytest

import gearstiff
from gearstiff.analytic.methods.formula import PUBLISHED
from support import case

FORMULAS = [
    method["name"] for method in gearstiff.methods() if not method["name"].startswith("fem")
]


def test_published_by_hand():
    body = 4 * pi * 200e3 / 2.6 * 20 * 15**2 / (27.5**2 - 15**2)
    tooth = 200e3 * 20 * 1.0004 * np.array([0.075527, 2 * (0.075527 - 0.026337 / 4)])
    curve = gearstiff.curve(case(), "published", [0, 0.5])
    assert curve.stiffness_N_per_m == pytest.approx(1e3 / (2 / body + 1 / tooth), rel=1e-4)
    assert curve.warnings == []


@pytest.mark.parametrize(
    ("angle", "a", "b"), [(14.5, -1.5717e-2, 5.7305e-2), (25, -6.5036e-2, 8.8033e-2)]
)
def test_the_signs_of_calpha_reproduce_the_papers_pair_curves(angle, a, b):
    n = np.linspace(0, 0.65, 5)
    assert PUBLISHED.tooth_pair(30, angle, n) == pytest.approx(a * n**2 + b, rel=0.02)


def test_kuang_yang_at_the_pitch_point():
    curve = gearstiff.curve(case(), "kuang-yang", [0], single_pair=True)
    assert curve.stiffness_N_per_m[0] / 2e7 == pytest.approx(15.1, abs=0.05)


def test_cai_averages_to_the_iso_mean():
    iso = gearstiff.curve(case(), "iso", 1).details["c_gamma_alpha"]
    assert gearstiff.curve(case(), "cai", 5000).stiffness_N_per_m.mean() == pytest.approx(
        2e7 * iso, rel=1e-3
    )


@pytest.mark.parametrize("method", FORMULAS)
def test_every_formula_repeats_and_is_the_same_for_similar_gears(method):
    position = np.linspace(-0.49, 0.47, 13)
    small = gearstiff.curve(case(), method, position)
    scaled = case(module_mm=6, face_width_mm=60, force_N=9 * 5912, both={"bore_diameter_mm": 90})
    large = gearstiff.curve(scaled, method, position + 3)
    assert large.stiffness_N_per_m == pytest.approx(3 * small.stiffness_N_per_m, rel=1e-6)
    assert small.stiffness_N_per_m * small.transmission_error_um == pytest.approx(5912e6)


@pytest.mark.parametrize(
    ("method", "changes", "word"),
    [
        ("published", {"gear": {"teeth": 45}}, "gear ratio"),
        ("published", {"force_N": 1000}, "N/mm"),
        ("fitted", {"pressure_angle_deg": 22.5}, "Calpha"),
        ("iso", {"gear": {"teeth": 40, "profile_shift": 0.3}}, "profile_shift"),
        ("iso", {"center_distance_mm": 61.2}, "contact ratio"),
        ("iso-fourier", {"pressure_angle_deg": 25}, "pressure_angle_deg"),
        ("energy", {"gear": {"bore_diameter_mm": 50}}, "gear.bore_diameter_mm"),
        ("energy", {"gear": {"teeth": 200, "bore_diameter_mm": 200}}, "gear.teeth"),
        ("energy", {"gear": {"web": {"width_mm": 5, "rim_thickness_mm": 4}}}, "web"),
        ("slicing", {"lead_mismatch_um": 100}, "spreads load along its length"),
        ("slicing", {"helix_angle_deg": 30, "face_width_mm": 8}, "like a plate"),
        ("weber", {"gear": {"bore_diameter_mm": 10}}, "gear.bore_diameter_mm"),
        ("kuang-yang", {"gear": {"teeth": 110}}, "gear.teeth"),
        ("cai", {"gear": {"teeth": 40, "profile_shift": 0.2}}, "profile_shift"),
    ],
)
def test_outside_its_range_a_method_names_the_input(method, changes, word):
    assert any(word in warning for warning in gearstiff.curve(case(**changes), method, 8).warnings)


@pytest.mark.parametrize(
    ("method", "changes", "word"),
    [
        ("published", {"both": {"teeth": 150}}, "not positive"),
        ("kuang-yang", {"gear": {"teeth": 140}}, "diverge"),
        ("kuang-yang", {"material": {"youngs_modulus_GPa": 70}}, "steel"),
        ("iso-fourier", {"pressure_angle_deg": 14.5, "both": {"teeth": 60}}, "contact ratio"),
    ],
)
def test_a_meaningless_answer_is_refused(method, changes, word):
    with pytest.raises(gearstiff.NotApplicable, match=word):
        gearstiff.curve(case(**changes), method, 8)
