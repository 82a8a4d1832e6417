"""The extended formula on other racks, rings and helices; and what it keeps of release 0.2.0."""

import json
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearstiff
from gearstiff.analytic.methods.extended import method
from gearstiff.workflow.inputs.keys.coefficients import shipped
from support import (
    INTERNAL_REFERENCE,
    RELEASED,
    ROOT,
    case,
    ring_case,
    saved,
    undercut_helical_case,
    unseen_cases,
    unseen_of_kind,
)

OLD_FILE = RELEASED / "0.2.0/extended.json"
seeds = st.integers(0, 10**6)


def stiffness(data, method="extended", positions=12, **options):
    return gearstiff.curve(data, method, positions, **options).stiffness_N_per_m


def rms_error(data):
    ours = gearstiff.curve(data, "extended", 12)
    assert not [warning for warning in ours.warnings if "range" in warning]
    return np.sqrt(np.mean((ours.stiffness_N_per_m / stiffness(data, None) - 1) ** 2))


def test_the_released_numbers_and_range_stay():
    then, now = json.loads(OLD_FILE.read_text())["extended"], shipped()["extended"]
    assert then["ranges"].items() <= now["ranges"].items()
    for part, terms in then["terms"].items():
        assert [t["coefficient"] for t in now["terms"][part]] == [t["coefficient"] for t in terms]


@settings(max_examples=15)
@given(seeds, st.floats(0, 0.099))
def test_every_new_factor_is_exactly_one_on_the_released_range(seed, opened):
    (data,) = unseen_cases(1, seed, pressure_angle_deg=[17, 24])
    data["center_distance_mm"] = gearstiff.geometry(data)["center_distance_mm"] + 2 * opened
    curve = gearstiff.curve(data, "extended", 12)
    new = [curve.details[name] for name in ("Ch", "Co", "Ci", "Cbeta", "Ki", "P")]
    assert new == [1, 1, 1, 1, 0, 0]
    assert (curve.stiffness_N_per_m == stiffness(data, coefficients=OLD_FILE)).all()


def test_an_old_file_gives_what_it_gave_beyond_its_range_too():
    rack = {"addendum": 1.2, "dedendum": 1.5, "tip_radius": 0.25}
    data = case(gear={"teeth": 45}, rack=rack, material={}, center_distance_mm=75.5)
    curve = gearstiff.curve(data, "extended", 4, coefficients=OLD_FILE)
    by_the_release = [386573177.17, 380901477.71, 274488304.28, 379741780.68]
    assert curve.stiffness_N_per_m == pytest.approx(by_the_release)
    for words in ("addendum", "dedendum", "center_distance_mm"):
        assert any(words in warning for warning in curve.warnings)
    assert "Ch" not in gearstiff.formula(OLD_FILE) and "Cbeta" in gearstiff.formula()


@pytest.mark.parametrize("data", [ring_case(), case(helix_angle_deg=15)])
def test_an_old_file_says_how_to_get_rings_and_helices(data):
    with pytest.raises(gearstiff.NotApplicable, match="run its study again"):
        stiffness(data, coefficients=OLD_FILE)


@pytest.mark.parametrize(("section", "key"), [("terms", "Ci"), ("ranges", "rim")])
def test_a_file_that_has_lost_a_part_is_refused(tmp_path, section, key):
    fit = json.loads(json.dumps(shipped("extended")))
    del fit["extended"][section][key]
    with pytest.raises(gearstiff.InputError, match=f"{key}.* is missing"):
        stiffness(case(), coefficients=saved(tmp_path / "own.json", fit))


@cache
def unseen_errors(kind):
    count = 3 if kind == "helical" else 16
    return np.array([rms_error(data) for data in unseen_of_kind(kind, count, 0)])


@pytest.mark.parametrize("kind", ["racks", "rings", "helical"])
def test_no_pair_that_no_study_has_seen_is_far_off(kind):
    assert unseen_errors(kind).max() < 0.04


@pytest.mark.parametrize(
    ("kind", "pooled"), [("racks", 0.015), ("rings", 0.015), ("helical", 0.02)]
)
def test_together_they_meet_the_target(kind, pooled):
    assert np.sqrt(np.mean(unseen_errors(kind) ** 2)) < pooled


@pytest.mark.parametrize("addendum", [0.8, 1.4])
@pytest.mark.parametrize("clearance", [0.15, 0.45])
def test_the_corners_of_the_racks_range(addendum, clearance):
    rack = {"addendum": addendum, "dedendum": addendum + clearance}
    if rack["dedendum"] < 1.7:  # a deeper root has no room for it
        rack["tip_radius"] = 0.2
    data = case(gear={"teeth": 60, "bore_diameter_mm": 60}, rack=rack)
    assert rms_error(data) < 0.03
    assert (gearstiff.geometry(data)["contact_ratio"] > 2) == (addendum > 1)


def test_against_the_independent_solvers():
    disc = json.loads((ROOT / "tests/data/bodies.json").read_text())[0]
    for entry in (*INTERNAL_REFERENCE, disc):
        curve = gearstiff.curve(entry["case"], "extended", entry["cycle"]["position"])
        expected = np.mean(entry["cycle"]["transmission_error_um"])
        assert curve.transmission_error_um.mean() == pytest.approx(expected, rel=0.03)


@settings(max_examples=10)
@given(seeds)
def test_a_helical_pair_is_like_its_mirror_image_and_its_exchange(seed):
    (data,) = unseen_of_kind("helical", 1, seed)
    position = np.linspace(-0.5, 0.4, 6)
    ours = stiffness(data, positions=position)
    assert stiffness(
        data | {"helix_angle_deg": -data["helix_angle_deg"]}, positions=position
    ) == pytest.approx(ours, rel=1e-4)
    if data["gear"]["teeth"] > 0:
        exchanged = data | {"pinion": data["gear"], "gear": data["pinion"]}
        # The torque is held on the pinion, so a tip corner's lever is not quite the same.
        assert stiffness(exchanged, positions=-position) == pytest.approx(ours, rel=5e-3)


def test_relief_on_a_helical_pair_follows_fe():
    relief = {"tip_relief": {"amount_um": 20, "length_mm": 2.5}}
    data = case(relief, helix_angle_deg=15, face_width_mm=16, force_N=4700)
    ours, solved = (gearstiff.curve(data, method, 8) for method in ("extended", None))
    assert ours.transmission_error_um == pytest.approx(solved.transmission_error_um, rel=0.04)
    assert "one_line_mean_stiffness_N_per_m" not in ours.details


def test_positions_are_alike_however_many_are_solved_at_once(monkeypatch):
    data = ring_case(helix_angle_deg=20, double_helical={"gap_mm": 2})
    whole = gearstiff.curve(data, "extended", 9)
    monkeypatch.setattr(method, "SLICES_AT_ONCE", 200)
    parts = gearstiff.curve(data, "extended", 9)
    assert parts.stiffness_N_per_m == pytest.approx(whole.stiffness_N_per_m)
    assert parts.load_share == pytest.approx(whole.load_share)
    assert whole.load_share.sum(1) == pytest.approx(1)


@pytest.mark.parametrize("change", [-0.2, 0.2])
def test_general_warns_truthfully_of_another_rack(change):
    """It says 2 to 3 % for each 0.1 modules, of the addenda and of the dedenda."""
    data = case(rack={"addendum": 1 + change, "dedendum": 1.25 + change, "tip_radius": 0.25})
    curve = gearstiff.curve(data, "general", 12)
    assert any("2 to 3 % too high for each 0.1" in warning for warning in curve.warnings)
    error = curve.stiffness_N_per_m.mean() / stiffness(data, "fem").mean() - 1
    assert 0.015 < error / (2 * change / 0.1) < 0.03


LARGE = {"teeth": 120, "bore_diameter_mm": 120}
MIDDLING = {"teeth": 45, "bore_diameter_mm": 50}
UNDERCUT = {"teeth": 17, "bore_diameter_mm": 15, "profile_shift": -0.2}


@pytest.mark.parametrize(
    "data",
    [
        case(LARGE, helix_angle_deg=33, double_helical={"gap_mm": 1}),
        case(MIDDLING, helix_angle_deg=30, double_helical=True),
        case(pinion=UNDERCUT, helix_angle_deg=10, pressure_angle_deg=17, force_N=1500),
        undercut_helical_case(500),
        undercut_helical_case(8000),
        ring_case(gear={"outer_diameter_mm": 205}, helix_angle_deg=25, face_width_mm=10),
    ],
    ids=["steep double helix", "no gap", "undercut", "and light", "and heavy", "narrow ring"],
)
def test_the_one_line_at_the_edges_of_its_range(data):
    ours, solved = gearstiff.curve(data, "extended", 8), stiffness(data, None, 8).mean()
    assert not [warning for warning in ours.warnings if "range" in warning]
    assert ours.details[method.ONE_LINE] == pytest.approx(solved, rel=0.04)
    assert ours.stiffness_N_per_m.mean() == pytest.approx(solved, rel=0.04)
