"""The keys of a drawing, against published data sheets and first principles."""

from math import cos, pi, radians, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearstiff
from support import case, ring_case

# The NREL gearbox's third stage, from its KISSsoft report.
NREL = {"module_mm": 14, "face_width_mm": 360, "center_distance_mm": 861, "helix_angle_deg": 10}
SHIFTED = {
    "pinion": {"teeth": 24, "profile_shift": 0.48},
    "gear": {"teeth": 95, "profile_shift": 0.6691},
}


def nrel(pinion=None, gear=None):
    return NREL | {
        "pinion": SHIFTED["pinion"] | (pinion or {}),
        "gear": SHIFTED["gear"] | (gear or {}),
    }


def both(found, key):
    return [found[name][key] for name in ("pinion", "gear")]


@pytest.mark.parametrize(
    "data",
    [
        nrel(
            {"profile_shift": None, "span_mm": 154.167}, {"profile_shift": None, "span_mm": 542.49}
        ),
        nrel({"span_mm": 154.167, "span_teeth": 4}, {"profile_shift": "auto"}),
        nrel(
            {"profile_shift": None, "tooth_thickness_mm": 14 * (pi / 2 + 0.96 * tan(radians(20)))}
        ),
    ],
)
def test_the_shift_from_a_span_a_thickness_or_the_centres(data):
    assert both(gearstiff.geometry(data), "profile_shift") == pytest.approx(
        [0.48, 0.6691], abs=1e-4
    )


def test_tips_that_keep_the_clearance():
    found = gearstiff.geometry(nrel(*[{"tip_alteration_mm": "auto"}] * 2))
    assert both(found, "tip_diameter_mm") == pytest.approx([380.747, 1395.376], abs=2e-3)
    assert both(found, "normal_tip_thickness_mm") == pytest.approx([8.800, 11.034], abs=2e-3)
    assert found["tip_clearance_mm"] == pytest.approx(3.5) and "force_N" not in found


@given(st.floats(-0.6, 0.1), st.floats(0, 30))
def test_a_ring_takes_its_shift_and_root_from_the_drawing(shift, helix):
    data = ring_case(gear={"profile_shift": shift, "outer_diameter_mm": 230}, helix_angle_deg=helix)
    data["gear"]["rack"]["addendum"] = 0.7
    found = gearstiff.geometry(data)
    data["gear"] |= {"profile_shift": "auto", "root_diameter_mm": found["gear"]["root_diameter_mm"]}
    again = gearstiff.geometry(data | {"center_distance_mm": found["center_distance_mm"]})["gear"]
    assert (again["profile_shift"], again["dedendum"]) == pytest.approx((shift, 1.25), abs=1e-7)


@pytest.mark.parametrize(
    "load",
    [
        {"power_kW": 5 * pi, "speed_rpm": 1500},
        {"power_hp": 5 * pi / 0.7457, "speed_rpm": 1500, "torque_Nm": 100},
        {"gear_torque_Nm": 150},
        {"tangential_force_N": 1e5 / 30},
    ],
)
def test_each_kind_of_load_in_the_transverse_system(load):
    data = case(gear={"teeth": 45}, force_N=None, module_mm=None, helix_angle_deg=30, **load)
    found = gearstiff.geometry(
        data | {"transverse_module_mm": 2, "transverse_pressure_angle_deg": 22}
    )
    assert (found["torque_Nm"], found["pinion"]["pitch_diameter_mm"]) == pytest.approx(
        (100, 60), rel=1e-5
    )
    assert found["transverse_pressure_angle_deg"] == pytest.approx(22)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (case(torque_Nm=100), "force_N and torque_Nm .* 166.66 and 100"),
        (case(transverse_module_mm=3), "module_mm and transverse_module_mm .* 2 and 3"),
        (nrel({"span_mm": 155}), "profile_shift and pinion.span_mm .* 0.48 and 0.56"),
        (case(rack={"dedendum": 1.25}, gear={"root_diameter_mm": 54}), "1.5 and 1.25"),
        (case(gear={"tip_diameter_mm": 64, "tip_alteration_mm": -0.2}), "64 and 63.6"),
        (case(both={"profile_shift": "auto"}, center_distance_mm=61), "the other gear's shift"),
        (case(force_N=None, power_kW=3), "speed_rpm"),
        (case(force_N=None), "load is missing"),
        (case(gear={"backlash_mm": 0.02}), "negative thickness_allowance_mm"),
        (case(modul=2, gear={"teth": 3}), r"(?s)teth.*modul"),
    ],
)
def test_keys_that_disagree_show_both(data, words):
    with pytest.raises(gearstiff.InputError, match=words):
        gearstiff.curve(data, "iso", 1)


def test_an_allowance_gives_backlash_and_keeps_the_contact_ratio():
    sound, thin = (gearstiff.geometry(case(both={"thickness_allowance_mm": a})) for a in (0, -0.04))
    assert (sound["backlash_mm"], thin["backlash_mm"]) == pytest.approx((0, 0.08))
    assert thin["contact_ratio"] == pytest.approx(sound["contact_ratio"])


def test_a_solid_gear_is_held_at_half_its_root_and_says_so():
    solid, held = (
        case(gear={"bore_diameter_mm": 0}),
        case(gear={"bore_diameter_mm": None, "shaft_diameter_mm": 27.5}),
    )
    one, other = (gearstiff.curve(data, "energy", 4) for data in (solid, held))
    assert one.stiffness_N_per_m == pytest.approx(other.stiffness_N_per_m)
    assert "half its root diameter" in one.warnings[0] and not other.warnings
    assert (
        not gearstiff.curve(solid, "iso", 4).warnings and not gearstiff.geometry(solid)["warnings"]
    )


@pytest.mark.parametrize("key", ["tip_chamfer_mm", "tip_rounding_mm"])
def test_a_broken_edge_shortens_the_path(key):
    broken, short = (
        gearstiff.geometry(case(both=tip)) for tip in ({key: 0.2}, {"tip_diameter_mm": 63.6})
    )
    assert broken["contact_ratio"] == pytest.approx(short["contact_ratio"])
    assert (broken["gear"]["tip_diameter_mm"], broken["tip_clearance_mm"]) == pytest.approx(
        (64, 0.5)
    )


def test_a_rounded_tip_carries_a_finite_pressure():
    data = case(both={"tip_rounding_mm": 0.3})
    start = gearstiff.geometry(data)["path_of_contact"]["start"]
    default, fine = (
        gearstiff.curve(data, "fem", [start - 0.03, -0.5], refinement=r) for r in (1, 3)
    )
    assert default.peak_pressure_MPa == pytest.approx(fine.peak_pressure_MPa, rel=0.03)
    assert default.peak_pressure_MPa[0] > 1.5 * default.peak_pressure_MPa[1]
    assert not default.tip_corner_load_share.any()


def test_a_slight_overlap_warns_and_a_relief_removes_it():
    """GEARpie's H951, whose tips reach 2 um into the fillets."""
    data = {"module_mm": 1.75, "face_width_mm": 21.24, "torque_Nm": 200, "center_distance_mm": 91.5}
    data |= {"helix_angle_deg": 15, "rack": {"tip_radius": 0.38}}
    data["pinion"] = {"teeth": 38, "profile_shift": 1.6915, "tip_diameter_mm": 76.23}
    data["gear"] = {"teeth": 57, "profile_shift": 2.0003, "tip_diameter_mm": 111.734}
    assert "overlaps the pinion's fillet by 2.2" in " ".join(gearstiff.geometry(data)["warnings"])
    assert gearstiff.geometry(data | {"torque_Nm": 5})["gear"] == gearstiff.geometry(data)["gear"]
    with pytest.raises(gearstiff.GeometryError, match="interferes"):
        gearstiff.geometry(data | {"rack": {"tip_radius": 0.45}})
    for name in ("pinion", "gear"):
        data[name]["tip_relief"] = {"amount_um": 20, "length_mm": 1}
    assert "overlaps" not in " ".join(gearstiff.geometry(data)["warnings"])


def test_each_modification_of_the_profile_is_the_gap_that_it_describes():
    base, tip = 30 * cos(radians(20)), np.sqrt(32**2 - (30 * cos(radians(20))) ** 2)
    form = np.sqrt(gearstiff.geometry(case())["pinion"]["form_diameter_mm"] ** 2 / 4 - base**2)
    position = np.linspace(-0.8, 0.8, 9)
    roll = 30 * np.sin(radians(20)) + position * 2 * pi * base / 30
    expected = {
        "tip_relief": (
            {"amount_um": 9, "start_diameter_mm": 2 * np.hypot(tip - 3, base)},
            9 * (1 - (tip - roll) / 3),
        ),
        "root_relief": ({"amount_um": 9, "length_mm": 4}, 9 * (1 - (roll - form) / 4)),
        "profile_crowning_um": (9, 9 * (2 * (roll - form) / (tip - form) - 1) ** 2),
    }
    for key, (value, gap) in expected.items():
        curve = gearstiff.curve(case(pinion={key: value}), "energy", position, single_pair=True)
        assert curve.unloaded_transmission_error_um == pytest.approx(np.maximum(gap, 0), abs=1e-3)


def test_a_deep_end_relief_narrows_the_face():
    ends = {"end_relief": {"amount_um": 1000, "length_mm": 4}}
    loads = gearstiff.curve(case(pinion=ends), "slicing", [0.0]).line_load_N_per_mm.sum((0, 1))
    assert np.flatnonzero(loads).tolist() == list(range(8, 32))


def test_a_span_beside_an_allowance_is_said_to_be_nominal():
    thinned = {"span_mm": 154.167, "thickness_allowance_mm": -0.5}
    with pytest.warns(gearstiff.GearstiffWarning, match="span_mm is read as the nominal value"):
        gearstiff.load_case(nrel(thinned | {"profile_shift": None}))
    with pytest.raises(gearstiff.InputError, match=r"disagree.* includes the allowance"):
        gearstiff.load_case(nrel(thinned | {"span_mm": 153.7}))
