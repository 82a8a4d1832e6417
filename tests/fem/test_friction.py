"""Friction in the contact, against an independent solver, statics and the other model."""

import json
from math import cos, pi, radians, tan

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearstiff
from gearstiff.workflow.report.sources import strain_gauges
from soak.draw import drawn_case
from support import ROOT, case, codes, oiled, ring_case

REFERENCE = json.loads((ROOT / "tests/data/friction.json").read_text())
ALLOWED = {"transmission_error_um": 0.015, "normal_force_N": 0.003, "loss_share": 0.03}
ALLOWED |= {"pinion_root_stress_MPa": 0.02, "gear_root_stress_MPa": 0.02}
NARROW = {"face_width_mm": 8, "force_N": 2000}
HELICAL = NARROW | {"helix_angle_deg": 20}
DRIVERS = pytest.mark.parametrize("driver", ["pinion", "gear"])


@pytest.mark.parametrize("entry", REFERENCE, ids=lambda entry: entry["case"]["name"])
def test_it_meets_the_reference(entry):
    for table in (each for each in (entry["cycle"], entry["one_pair"]) if each["position"]):
        ours = gearstiff.curve(entry["case"], positions=table["position"])
        for key in table.keys() - {"position"}:
            assert getattr(ours, key) == pytest.approx(table[key], rel=ALLOWED[key]), key


def torques_Nm(data, curve):
    """Of the two gears, by the statics of ideal involutes under the solved normal loads."""
    teeth = np.array([data[name]["teeth"] for name in ("pinion", "gear")])[:, None, None]
    base, helix = (
        np.arctan(tan(radians(20)) / cos(beta := radians(data.get("helix_angle_deg", 0)))),
        0,
    )
    radii = teeth * data["module_mm"] / cos(beta) * cos(base) / 2
    forces = curve.normal_force_N[:, None] * curve.load_share
    places = curve.position[:, None] + curve.tooth_pairs
    if beta:
        helix = np.arctan(tan(beta) * cos(base))
        loads = curve.line_load_N_per_mm.reshape(len(places), -1)
        forces = curve.normal_force_N[:, None] * loads / loads.sum(1, keepdims=True)
        places = curve.line_position.reshape(loads.shape)
    along = places * 2 * pi * radii[0] / teeth[0]
    arms = radii * tan(base) + np.array([along, -along])
    rubbing = data["friction"] * np.sign(along) * (1 if data["driver"] == "pinion" else -1)
    return (forces * (radii * cos(helix) + rubbing * arms)).sum(-1) / 1e3


@DRIVERS
@pytest.mark.parametrize(
    "data",
    [case(force_N=600), ring_case(force_N=600), case(**HELICAL | {"force_N": 200})],
    ids=["spur", "ring", "helical"],
)
def test_power_in_less_power_out_is_the_frictions_work(data, driver):
    data = data | {"friction": 0.15, "driver": driver}
    curve = gearstiff.curve(data, positions=[-0.47, -0.33, 0.13, 0.42])
    pinion, gear = torques_Nm(data, curve)
    assert pinion == pytest.approx(curve.force_N * curve.torsional_lever_mm / 1e3, rel=1e-3)
    powers = pinion, gear * data["pinion"]["teeth"] / data["gear"]["teeth"]
    put_in, taken_out = powers if driver == "pinion" else powers[::-1]
    assert curve.loss_share == pytest.approx(1 - taken_out / put_in, rel=0.01)


@DRIVERS
@pytest.mark.parametrize("friction", [0.2, "xu"])
@pytest.mark.parametrize("make", [case, ring_case])
def test_the_solid_with_held_faces_gives_the_plane_model(make, friction, driver):
    """Its change with friction must agree as well, which is a much finer test."""
    data, at = oiled(make(**NARROW), driver=driver), [-0.4, -0.1, 0.1, 0.35]
    plane, solid = (
        [gearstiff.curve(data | own, method, at, **more) for own in ({"friction": friction}, {})]
        for method, more in (("fem", {}), ("fem-3d", {"faces": "held"}))
    )
    for key, allowed in ALLOWED.items():
        assert getattr(solid[0], key) == pytest.approx(getattr(plane[0], key), rel=allowed), key
    for key in ("transmission_error_um", "pinion_root_stress_MPa", "gear_root_stress_MPa"):
        ours, theirs = (
            getattr(one, key) / getattr(other, key) - 1 for one, other in (solid, plane)
        )
        assert ours == pytest.approx(theirs, abs=0.003 + 0.05 * abs(theirs).max()), key


@pytest.mark.parametrize("data", [case(), ring_case(), case(**HELICAL)])
def test_no_friction_and_an_oil_alone_change_nothing(data):
    dry = gearstiff.curve(data, positions=6)
    assert dry.loss_share is None and dry.loss_factor > 0
    for same in (data | {"friction": 0}, oiled(data)):
        ours = gearstiff.curve(same, positions=6)
        for key in ("transmission_error_um", "pinion_root_stress_MPa", "peak_pressure_MPa"):
            assert getattr(ours, key) == pytest.approx(getattr(dry, key), rel=1e-6)


def test_naming_the_other_gear_the_pinion_changes_nothing():
    """The load is light, since a loaded tip corner changes the ratio of the torques."""
    small, large = {"teeth": 21, "bore_diameter_mm": 20}, {"teeth": 47, "bore_diameter_mm": 40}
    at = np.array([-0.45, -0.05, 0.05, 0.4])
    one = gearstiff.curve(case(None, small, large, friction=0.1, force_N=600), positions=at)
    for n, (position, force) in enumerate(zip(at, one.normal_force_N, strict=True)):
        swapped = case(None, large, small, friction=0.1, driver="gear", force_N=600)
        swapped["force_N"] *= 1 - one.loss_share[n]  # which the large gear takes out
        other = gearstiff.curve(swapped, positions=[-position])
        assert other.normal_force_N == pytest.approx(force, rel=1e-3)
        assert other.loss_share == pytest.approx(one.loss_share[n], rel=5e-3)
        assert other.gear_root_stress_MPa == pytest.approx(one.pinion_root_stress_MPa[n], rel=3e-3)


def test_friction_turns_round_at_the_pitch_point():
    curve = gearstiff.curve(case(friction=0.1, force_N=600), positions=[-0.02, 0, 0.02])
    assert curve.friction_force_N / curve.normal_force_N == pytest.approx([-0.1, 0, 0.1], abs=5e-3)
    jump = curve.normal_force_N[0] / curve.normal_force_N[2]
    lean = 0.1 * tan(radians(20))
    assert jump == pytest.approx((1 + lean) / (1 - lean), rel=1e-3)


@settings(max_examples=12)
@given(
    st.integers(14, 40),
    st.sampled_from([19, 45, 110, None]),
    st.sampled_from(["pinion", "gear"]),
    st.floats(0, 40),
    st.floats(300, 12_000),
)
def test_it_converges_at_a_coefficient_of_three_tenths(teeth, mate, driver, relief, force):
    pinion = {"teeth": teeth, "bore_diameter_mm": teeth, "profile_shift": 0.3}
    pinion["tip_relief"] = {"amount_um": relief, "length_mm": 2}
    data = ring_case(pinion | {"profile_shift": 0.2, "teeth": teeth + 10})
    if mate:
        data = case(None, pinion, {"teeth": mate, "bore_diameter_mm": mate})
    curve = gearstiff.curve(data | {"friction": 0.3, "driver": driver, "force_N": force}, None, 16)
    assert 1 - curve.efficiency == pytest.approx(0.3 * curve.loss_factor, rel=0.15)
    assert "high-friction" not in codes(curve)


@pytest.mark.parametrize("more", [{}, HELICAL])
def test_a_mesh_that_would_lock_is_refused(more):
    with pytest.raises(gearstiff.InputError, match=r"would lock.*must stay under") as refused:
        gearstiff.curve(case(friction=2, **more), positions=[0.2])
    assert refused.value.key == "friction"
    assert "high-friction" in codes(gearstiff.curve(case(friction=0.5, **more), positions=4))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("roughness", [1.6, 12.5])
@pytest.mark.parametrize("method", ["fem", "fem-3d", "slicing"])
def test_a_law_that_would_lock_rough_gears_is_named_as_the_cause(roughness, method):
    data = oiled(case(**NARROW), friction="xu")
    data["gear"]["roughness_Ra_um"] = data["pinion"]["roughness_Ra_um"] = roughness
    with pytest.raises(gearstiff.InputError, match=r"law xu .* would lock.*roughness") as refused:
        gearstiff.curve(data, method, 4)
    assert refused.value.key == "friction.law"


def test_friction_at_the_anvil_moves_both_of_lisles_gauges_alike():
    """So it cannot explain why only the second reads less than we compute."""
    dry, rubbed = ([each.solved for each in strain_gauges.lisle(mu)] for mu in (0, -0.125))
    assert rubbed[1] == pytest.approx(112, rel=0.02)  # an outside FE model's
    assert rubbed[0] / dry[0] == pytest.approx(rubbed[1] / dry[1], abs=0.01)


def test_a_vanishing_crack_leaves_the_sound_tooths_friction():
    cracked = case(pinion={"faults": [{"tooth": 0, "crack": {"depth_mm": 0.05}}]})
    ours, sound = (
        gearstiff.curve(data | {"friction": 0.3}, positions=[-0.4, -0.05, 0.05])
        for data in (cracked, case())
    )
    for key in ("transmission_error_um", "normal_force_N", "loss_share"):
        assert getattr(ours, key) == pytest.approx(getattr(sound, key), rel=5e-3), key


def test_the_bearings_carry_the_friction():
    """Where one pair carries alone, the tooth force leans by the angle of friction."""
    shaft = {"sections": [{"length_mm": 80, "diameter_mm": 30}], "gear_at_mm": 40}
    shaft |= {"torque_at_mm": 0, "bearings": [{"at_mm": 0}, {"at_mm": 80}]}
    data = case(pinion={"shaft": shaft, "bore_diameter_mm": None}, friction=0.3, **NARROW)
    curve = gearstiff.curve(data, positions=[0.05])
    carried = sum(curve.shafts["pinion"]["bearing_force_N"])
    assert carried == pytest.approx(np.hypot(1, 0.3) * curve.normal_force_N.item(), rel=2e-3)


def test_it_converges_where_a_tilted_shaft_puts_all_the_load_on_one_edge():
    """A slice's own spring is least there, and friction must not make it negative."""
    data = gearstiff.load_case(drawn_case(922702961)).with_sound_teeth()
    curve = gearstiff.curve(data, positions=12)
    assert curve.face_load_factor > 5
    lost = data.friction.coefficient * curve.loss_factor
    assert 1 - curve.efficiency == pytest.approx(lost, rel=0.01)
