"""An assumption that moves a result is said, and a default of ours refuses no ordinary pair."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearstiff
from gearstiff.workflow.study.plan import resolve
from support import case, pair_of, ring_case, saved

SHAFT = {
    "sections": [{"length_mm": 100, "diameter_mm": 30}],
    "gear_at_mm": 65,
    "torque_at_mm": 0,
    "bearings": [{"at_mm": 10}, {"at_mm": 95}],
}
NARROW = {"face_width_mm": 10, "force_N": 2000}


def said(data, method="energy"):
    return " | ".join(gearstiff.curve(data, method, 2).warnings)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (ring_case(gear={"outer_diameter_mm": 168.8}), "the gear's rim is only 0.75 modules"),
        (case(pinion={"bore_diameter_mm": 49}), "the pinion's rim is only 1.5 modules"),
    ],
)
def test_a_thin_rim_warns_that_its_support_is_rigid(data, words):
    assert all(each in said(data, "fem") for each in (words, "supports it rigidly", "unsafe"))
    assert "rim" not in said(ring_case(), "fem") + said(case(), "fem")


def test_a_shaft_that_takes_a_polymers_modulus_warns():
    def on_a_shaft(**own):
        keys = {"material": {"youngs_modulus_GPa": 3}, "shaft": SHAFT | own}
        return said(case(gear=keys, force_N=100))

    assert (
        "no material is given for the gear's shaft, so it takes the gear's own modulus of 3 GPa"
        in on_a_shaft()
    )
    assert "no material" not in on_a_shaft(material={"youngs_modulus_GPa": 3})
    assert "no material" not in said(case(gear={"shaft": SHAFT}))


@given(st.sampled_from([20, 22.5, 25]), st.floats(-0.2, 0), st.integers(70, 140))
def test_a_rings_default_fillet_fits_any_allowance(angle, allowance, teeth):
    ring = {
        "teeth": -teeth,
        "outer_diameter_mm": 2 * teeth + 25,
        "tip_diameter_mm": 2 * teeth - 2.6,
    }
    data = {
        "module_mm": 2,
        "face_width_mm": 20,
        "pressure_angle_deg": angle,
        "pinion": {"teeth": 30},
    }
    shape = pair_of(data | {"gear": ring | {"thickness_allowance_mm": allowance}}).gear.shape
    assert 0 < shape.rack.tip_radius <= shape.largest_round()


@given(st.integers(17, 45), st.integers(30, 90))
def test_whether_a_pair_can_be_built_does_not_hang_on_its_load(teeth, more):
    def built(force):
        ring = {"teeth": -teeth - more, "outer_diameter_mm": 5 * (teeth + more + 12)}
        try:
            pair_of(
                {
                    "module_mm": 5,
                    "face_width_mm": 6,
                    "force_N": force,
                    "pinion": {"teeth": teeth},
                    "gear": ring,
                }
            )
        except gearstiff.GeometryError as error:
            return str(error)
        return "built"

    assert built(1) == built(66) == built(5000) == built(None)


def test_a_shafts_other_loads_follow_the_torque_if_asked_and_warn_if_not(tmp_path):
    def data(force, torque, **more):
        shaft = (
            SHAFT | {"loads": [{"at_mm": 30, "force_N": force, "moment_Nm": force / 100}]} | more
        )
        return case(pinion={"shaft": shaft}, face_width_mm=10, force_N=None, torque_Nm=torque)

    ours, by_hand = (
        pair_of(each).pinion.shaft.loads[0]
        for each in (data(8000, 10, loads_at_torque_Nm=100), data(800, 10))
    )
    assert vars(ours) == pytest.approx(vars(by_hand))
    for study in ({"sweep": {"torque_Nm": [10, 100]}}, {"cases": [{"torque_Nm": [10, 100]}]}):
        assert (
            "loads_at_torque_Nm"
            in resolve(saved(tmp_path / "s.json", study | {"base": data(8000, 10)}))
            .diagnostics[0]
            .message
        )
        assert not resolve(
            saved(tmp_path / "s.json", study | {"base": data(8000, 10, loads_at_torque_Nm=100)})
        ).diagnostics
    assert not resolve(
        saved(tmp_path / "s.json", {"base": data(8000, 10), "sweep": {"gear.teeth": [30, 40]}})
    ).diagnostics


def test_a_double_helix_that_floats_shares_its_load_equally():
    def solved(locating, **changes):
        bearings = [{"at_mm": 10, "locating": locating}, {"at_mm": 95, "locating": False}]
        data = case(pinion={"shaft": SHAFT | {"bearings": bearings}}, helix_angle_deg=25, **NARROW)
        return gearstiff.curve(data | {"lead_mismatch_um": 15} | changes, positions=3)

    double = {"double_helical": {"gap_mm": 2}}
    held, floating = solved(True, **double), solved(False, **double)
    thrusts = [curve.shafts["pinion"]["axial_force_N"] for curve in (held, floating)]
    assert thrusts[0] > 100 and thrusts[1] < 0.05
    halves = floating.line_load_N_per_mm.sum(1).reshape(3, 2, -1).sum(-1)
    assert halves[:, 0] == pytest.approx(halves[:, 1], rel=0.1)
    assert floating.face_load_factor < held.face_load_factor
    with pytest.raises(gearstiff.GeometryError, match="exactly one locating bearing"):
        solved(False)
