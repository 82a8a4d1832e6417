import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearstiff
from support import FE_REFERENCE, case, check_extended, ring_case, unseen_cases


def test_every_factor_is_one_at_the_reference_gear():
    details = gearstiff.curve(case(), "extended").details
    assert [details[f] for f in ("Cz", "Calpha", "Cu", "Cx", "Cr", "Cq")] == pytest.approx([1] * 6)


def test_pairs_that_no_study_has_seen():
    check_extended(unseen_cases(25, 2026))


def test_against_the_independent_solver():
    judged = 0
    for entry in FE_REFERENCE:
        curve = gearstiff.curve(entry["case"], "extended", entry["cycle"]["position"])
        if not curve.warnings:
            judged += 1
            expected = np.mean(entry["cycle"]["transmission_error_um"])
            assert curve.transmission_error_um.mean() == pytest.approx(expected, rel=0.03)
    assert judged >= 4


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_exchanging_the_gears_mirrors_the_single_pair(seed):
    (data,) = unseen_cases(1, seed)
    other = data | {"pinion": data["gear"], "gear": data["pinion"]}
    one, two = (gearstiff.curve(d, "extended", 9, single_pair=True) for d in (data, other))
    assert one.stiffness_N_per_m == pytest.approx(two.stiffness_N_per_m[::-1])


def test_the_tangent_is_near_that_of_fe():
    ours, solved = (gearstiff.curve(case(), m, [-0.5, 0]) for m in ("extended", "fem"))
    assert ours.tangent_stiffness_N_per_m == pytest.approx(
        solved.tangent_stiffness_N_per_m, rel=0.02
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {
                "pinion": {"teeth": 17, "bore_diameter_mm": 15},
                "gear": {"teeth": 160, "bore_diameter_mm": 150},
            },
            "gear ratio",
        ),
        (
            {"gear": {"material": {"youngs_modulus_GPa": 40}}, "force_N": 2000},
            "ratio of the moduli",
        ),
        ({"center_distance_mm": 61}, "center_distance_mm"),
        ({"rack": {"addendum": 0.7, "dedendum": 1}}, "pinion's addendum"),
        ({"rack": {"dedendum": 1.5, "tip_radius": 0.25}}, "gear.rack.dedendum minus"),
        ({"helix_angle_deg": -40}, "helix_angle_deg = 40"),
        ({"helix_angle_deg": 10, "face_width_mm": 60}, "face_width_mm"),
        ({"helix_angle_deg": 10, "double_helical": {"gap_mm": 8}}, "gap_mm"),
        ({"helix_angle_deg": 10, "lead_mismatch_um": 5}, "mismatch"),
        ({"plane": "stress"}, "plane"),
    ],
)
def test_outside_its_range_it_names_the_input(changes, words):
    assert any(words in w for w in gearstiff.curve(case(**changes), "extended").warnings)


@pytest.mark.parametrize(
    ("ring", "words"),
    [
        ({"outer_diameter_mm": 170}, "rim"),
        ({"teeth": -260, "outer_diameter_mm": 545}, "ring's number of teeth = 260"),
        ({"teeth": -41, "outer_diameter_mm": 107}, "between the ring and the pinion"),
    ],
)
def test_a_ring_outside_its_range_is_named(ring, words):
    assert any(words in w for w in gearstiff.curve(ring_case(gear=ring), "extended").warnings)
