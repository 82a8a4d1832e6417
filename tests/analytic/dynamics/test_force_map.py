"""The force map against `curve`, which it inverts, and against the symmetries of a mesh."""

import json
from copy import deepcopy
from functools import cache
from math import cos, pi, radians, sin

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearstiff
from support import ROOT, at_share_of_its_loads, case, ring_case

THINNED = {"thickness_allowance_mm": -0.05}
RELIEF = THINNED | {"tip_relief": {"amount_um": 20, "length_mm": 3}}
SPALL = {"tooth": 2, "spall": {"diameter_mm": 61, "length_mm": 0.6, "depth_um": 30}}
FAULTS = [{"tooth": 1, "crack": {"depth_mm": 1.5}}, SPALL]
PAIRS = {
    "plain": (case(THINNED), None),
    "relieved": (case(RELIEF), None),
    "ring": (ring_case(), None),
    "helical": (case(RELIEF | {"lead_crowning_um": 6}, helix_angle_deg=15), None),
    "on shafts": (json.loads((ROOT / "tests/data/shafts.json").read_text())[2]["case"], None),
    "faulty": (case(pinion={"faults": FAULTS, "runout": {"amount_um": 20}}), None),
    "energy": (case(RELIEF), "energy"),
    "general": (case(RELIEF), "general"),
    "extended": (case(helix_angle_deg=20), "extended"),
    "slicing": (case(RELIEF, helix_angle_deg=20), "slicing"),
}


@cache
def map_of(name):
    return gearstiff.force_map(*PAIRS[name])


def angle_of(position, teeth=30):
    return 2 * pi * np.asarray(position) / teeth


@pytest.mark.parametrize("name", PAIRS)
def test_it_inverts_the_curve_where_it_was_not_built(name):
    (data, method), force, rng = PAIRS[name], map_of(name), np.random.default_rng(7)
    for share in (0.107, 0.29, 0.83, 1.37, 2.9):
        loaded = data | {"torque_Nm": None, "force_N": share * force.force_N}
        position = rng.uniform(-1, 4, 25) + force.period_cycles
        error = gearstiff.curve(loaded, method, position).transmission_error_um
        found = force(angle_of(position, force.pinion_teeth), error)
        assert found == pytest.approx(share * force.force_N, rel=0.005)


@settings(max_examples=25)
@given(st.sampled_from(["plain", "relieved", "energy", "general"]), st.floats(-20, 20))
def test_it_is_continuous_and_rises_and_is_zero_in_the_backlash(name, angle):
    force, (data, method) = map_of(name), PAIRS[name]
    approach = np.linspace(-force.backlash_um - 35, 35, 20_001)
    values = force(angle, approach)
    steps = np.diff(values)
    assert steps.min() >= 0 and steps.max() < 2e-6 * 600e6 * np.diff(approach)[0]
    assert (steps[(values[1:] > 0) | (values[:-1] < 0)] > 0).all()
    touch = gearstiff.curve(data, method, [angle * 30 / (2 * pi)]).unloaded_transmission_error_um
    assert force(angle, touch - 0.1) == 0 < force(angle, touch + 0.1)
    assert not values[(approach < 0) & (approach > -force.backlash_um)].any()


def test_it_takes_numbers_and_arrays():
    force = map_of("plain")
    grid = force(np.array([[0.0], [0.1]]), [1, 5, 9])
    assert grid.shape == (2, 3) and isinstance(force(0.1, 5), float) and force(0.1, 5) == grid[1, 1]
    assert np.isnan(force(np.nan, 5)) and np.isnan(force(0, np.nan))


def test_beyond_the_last_load_it_keeps_the_slope_and_says_so():
    force, data = map_of("plain"), PAIRS["plain"][0]
    last = gearstiff.curve(data | {"force_N": 3 * force.force_N}, None, [0.0])
    with pytest.warns(UserWarning, match="extrapolated with its last slope"):
        beyond = force(0, last.transmission_error_um[0] + 50)
    assert beyond == pytest.approx(last.force_N + 50e-6 * last.tangent_stiffness_N_per_m[0], 1e-6)


def test_the_backlash_is_the_thinning_of_the_teeth():
    expected = 2 * 50 * cos(radians(20))
    assert map_of("plain").backlash_um == pytest.approx(expected, rel=0.005)
    helical = gearstiff.force_map(case(THINNED, helix_angle_deg=30), "extended")
    assert helical.backlash_um == pytest.approx(expected, rel=0.005)
    assert any("no backlash" in warning for warning in map_of("ring").warnings)


@pytest.mark.parametrize("shift", [0, 0.4])
def test_the_mesh_is_its_own_mirror_image_where_a_tooth_points_at_the_mate(shift):
    data = case(RELIEF, {"profile_shift": shift}, {"teeth": 47, "profile_shift": -shift})
    force = gearstiff.force_map(data, "general")
    # Half of the tooth, on the reference circle, which is here the working one.
    centred = (pi / 2 + 2 * shift * np.tan(radians(20)) - 0.025) / 30
    turned = np.linspace(-0.2, 0.2, 50)
    behind = force(centred - turned, -force.backlash_um - 15)
    assert -behind == pytest.approx(force(centred + turned, 15), rel=1e-3)


@pytest.mark.parametrize("name", ["pinion", "gear"])
def test_a_misplaced_tooth_is_proud_on_one_flank_and_sunk_on_the_other(name):
    data = case(THINNED, **{name: {"faults": [{"tooth": 4, "pitch_error_um": 5}]}})
    force, healthy = (
        gearstiff.force_map(data, "energy"),
        gearstiff.force_map(case(THINNED), "energy"),
    )
    assert force(angle_of(4), 5) == pytest.approx(healthy(0, 10), rel=0.002)
    # Its back passes the pitch point half a pitch later on the pinion, and sooner on the gear.
    back, behind = angle_of(4.5 if name == "pinion" else 3.5), -force.backlash_um
    assert force(back, behind - 15) == pytest.approx(healthy(back, behind - 10), rel=0.002)


@pytest.mark.parametrize("name", ["pinion", "gear"])
@pytest.mark.parametrize("ring", [False, True])
def test_runout_closes_the_backlash_as_it_shortens_the_centre_distance(name, ring):
    runout = {name: THINNED | {"runout": {"amount_um": 40, "angle_deg": 90}}}
    force = gearstiff.force_map(ring_case(**runout) if ring else case(**runout), "energy")
    position = np.linspace(0, force.period_cycles, 400, endpoint=False)
    approach = np.linspace(-force.backlash_um - 30, 30, 2001)
    free = np.diff(approach)[0] * (force.at(position[:, None], approach) == 0).sum(1)
    # The high side faces the mate once the tooth at 90 degrees is centred there. On a ring, whose
    # teeth point inwards, that is when they are farthest from the mate.
    centred = force.period_cycles / 4 + (0.25 if name == "pinion" else -0.25)
    inwards = -1 if ring and name == "gear" else 1
    nearer = inwards * 20 * np.cos(2 * pi * (position - centred) / force.period_cycles)
    assert free == pytest.approx(force.backlash_um - 2 * sin(radians(20)) * nearer, abs=0.4)


def test_a_spall_is_on_the_drive_flank_alone_and_a_break_on_both():
    broken = {"tooth": 9, "broken": {"height_mm": 0.5}}
    faulty = gearstiff.force_map(case(THINNED, {"faults": [SPALL, broken]}), "energy")
    healthy, behind = gearstiff.force_map(case(THINNED), "energy"), -faulty.backlash_um - 15

    def loss(tooth, approach):
        angle = angle_of(tooth + np.linspace(-1.49, 1.49, 200))
        return (1 - faulty(angle, approach) / healthy(angle, approach)).max()

    assert loss(2, behind) < 0.005 and min(loss(2, 15), loss(9, 15), loss(9, behind)) > 0.2


def test_errors_that_use_up_the_backlash_do_not_jam_the_pair():
    eccentric = {"thickness_allowance_mm": -0.005, "runout": {"amount_um": 60}}
    force = gearstiff.force_map(case(pinion=eccentric), "energy")
    values = force.at(np.arange(0, 30, 0.37)[:, None], np.linspace(-60, 60, 2001))
    assert 0 <= np.diff(values).min() <= np.diff(values).max() < 40
    assert abs(values).min(1).max() < 20 and any("would jam" in w for w in force.warnings)


def test_other_loads_on_a_shaft_rise_and_fall_with_the_mesh_force():
    data = deepcopy(PAIRS["on shafts"][0])
    data["pinion"]["shaft"]["loads"] = [{"at_mm": 5, "force_N": 20_000, "moment_Nm": 300}]
    checked, position = gearstiff.load_case(data), [0.07, 0.38, 0.81]
    force = gearstiff.force_map(checked)
    light = at_share_of_its_loads(checked, force.force_N, 0.2)
    error = gearstiff.curve(light, None, position).transmission_error_um
    assert force.at(position, error) == pytest.approx(light.force_N, rel=0.005)
    only_the_mesh = checked.model_copy(update={"force_N": light.force_N, "torque_Nm": None})
    error = gearstiff.curve(only_the_mesh, None, position).transmission_error_um
    assert force.at(position, error) != pytest.approx(light.force_N, rel=0.005)


def test_on_shafts_it_says_which_approach_it_is():
    force = map_of("on shafts")
    assert force.approach_between == "seats" and map_of("plain").approach_between == "bores"
    assert any("between the seats of the two gears" in warning for warning in force.warnings)
