import re
from math import cos, hypot, log, pi, radians, sin, tan

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearstiff
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.upkeep.formula_page import EXAMPLE, extended_page
from support import FE_REFERENCE, ROOT, case, check_extended, unseen_cases

PAGE = (ROOT / "docs/extended.md").read_text()


def test_the_page_is_the_shipped_fit_of_twenty_numbers():
    assert extended_page(shipped()) == PAGE
    assert sum(map(len, shipped()["extended"]["terms"].values())) == 20


def test_the_worked_example_follows_from_the_page_alone():
    teeth, shifts, moduli = np.array([[23, 57], [0.2, -0.2], [206e3, 170e3]])
    alpha, modulus = radians(22.5), 2 / sum(1 / moduli)
    w, bore, root = modulus / moduli / 2, np.array([5, 10]), teeth / 2 + shifts - 1.25
    base, tip = teeth / 2 * cos(alpha), teeth / 2 + shifts + 1
    reach = (np.sqrt(tip**2 - base**2) - base * tan(alpha)) / (pi * cos(alpha))
    middle = (reach[0] - reach[1]) / 2
    rolls = base * tan(alpha) + np.array([1, -1]) * middle * pi * cos(alpha)
    depth = tip - np.array(list(map(hypot, rolls, base))) - 1
    known = {
        "n": 1.6535 * (np.array([-0.4, 0.6]) - middle) / sum(reach),
        "t": w @ (30 / teeth) - 1,
        "z": w @ np.log(teeth / 30),
        "a": log(tan(alpha) / tan(radians(20))),
        "u": log(4 * rolls.prod() / rolls.sum() / sin(alpha)) - w @ np.log(teeth),
        "d": w @ depth,
        "s": w[0] * depth[0] - w[1] * depth[1],
        "e": w[0] - w[1],
        "x": w @ (30 * shifts * (2 - shifts) / teeth),
        "b": w @ (55 / 30 * bore / root) ** 2 - 1,
        "r": 0.3 - 0.38,
        "q": log(9000 / (modulus * 30 * 3) / 0.000739),
    }
    printed = {
        name: eval(re.sub(r" ([a-z])\b", r" * \1", text), known)
        for name, text in re.findall(r"^(A|B|K|C[a-z]+) += (.*)", PAGE, re.M)
    }
    tooth_pair = printed.pop("A") * known["n"] ** 2 + printed.pop("B")
    shared = printed.pop("K")
    for factor in printed.values():
        tooth_pair = tooth_pair * factor
    rings = sum(2 * w * 1.3 * base**2 * (bore**-2.0 - root**-2) / (2 * pi))
    stiffness = 1e3 * modulus * 30 / (rings + shared + 1 / sum(1 / (1 / tooth_pair - shared)))
    assert f"**{stiffness / 1e6:.1f} MN/m**" in PAGE
    assert gearstiff.curve(EXAMPLE, "extended", [-0.4]).stiffness_N_per_m == pytest.approx(
        stiffness
    )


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
        ({"center_distance_mm": 60.5}, "center_distance_mm"),
        ({"plane": "stress"}, "plane"),
    ],
)
def test_outside_its_range_it_names_the_input(changes, words):
    assert any(words in w for w in gearstiff.curve(case(**changes), "extended").warnings)
