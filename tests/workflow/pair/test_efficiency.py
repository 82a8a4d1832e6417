"""Losses, heat and film of pairs and stages, against closed forms and against `curve`."""

import html
import json
import shutil
from math import cos, pi, radians, sin

import numpy as np
import pandas as pd
import pytest

import browser
import gearstiff
from support import OIL, case, cli, codes, helical_stage, oiled, ring_case, saved, stage, with_keys

RELIEF = {"tip_relief": {"amount_um": 22, "length_mm": 1.5}}
DUTY = [
    {"torque_Nm": 160, "speed_rpm": 1000, "weight": 1},
    {"torque_Nm": -60, "speed_rpm": 4000, "weight": 3},
]


def fzg(teeth, module, helix, shifts, width, tip_radii):
    gears = (
        {"teeth": z, "profile_shift": x, "tip_diameter_mm": 2 * r, "bore_diameter_mm": 30}
        for z, x, r in zip(teeth, shifts, tip_radii, strict=True)
    )
    sizes = {"module_mm": module, "helix_angle_deg": helix, "face_width_mm": width}
    return sizes | {"center_distance_mm": 91.5, **dict(zip(("pinion", "gear"), gears, strict=True))}


C40 = fzg((16, 24), 4.5, 0, (0.1817, 0.1715), 40, (41.318, 59.272))


def test_stiff_teeth_that_share_equally_give_ohlendorfs_factor():
    """Under so light a load no corner touches, and two pairs share nearly equally."""
    path = gearstiff.geometry(data := case(force_N=2, material={"youngs_modulus_GPa": 1300}))[
        "path_of_contact"
    ]
    before, after = -path["start"], path["end"]
    ohlendorf = pi * 2 / 30 * (1 - before - after + before**2 + after**2)
    curve = gearstiff.curve(data, positions=400)
    places, is_loaded = curve.position[:, None] + curve.tooth_pairs, curve.load_share > 0
    # What unequal shares add is known, since sliding grows with the distance from the pitch point.
    unequal = curve.load_share - is_loaded / is_loaded.sum(1, keepdims=True)
    added = 4 * pi / 30 * (unequal * abs(places)).sum(1).mean()
    assert curve.loss_factor - added == pytest.approx(ohlendorf, rel=5e-3)
    assert curve.loss_factor == pytest.approx(ohlendorf, rel=0.05)


def test_a_helical_pair_with_an_even_load_has_its_closed_form():
    """With one whole overlap, the load per length is the same all along the path."""
    data = case(helix_angle_deg=15, face_width_mm=2 * pi / sin(radians(15)), force_N=500)
    path = gearstiff.geometry(data)["path_of_contact"]
    before, after = -path["start"], path["end"]
    base_helix = np.arcsin(sin(radians(15)) * cos(radians(20)))
    even = pi * 2 / 30 / cos(base_helix) * (before**2 + after**2) / (before + after)
    for method in ("fem-3d", "slicing"):  # whose tips are softer, and so carry less
        assert 0.88 < gearstiff.curve(data, method, 12).loss_factor / even < 1.01


def test_schlenks_coefficient_is_that_of_a_peer():
    """GEARpie's load per length is ours here, since one pair carries alone."""
    oil = OIL | {"kind": "pao", "viscosity_40_mm2_per_s": 57.8, "temperature_C": 40}
    data = with_keys(C40, {"roughness_Ra_um": 0.355})
    data |= {"oil": oil, "friction": "schlenk", "torque_Nm": 215.5, "speed_rpm": 1800}
    found = gearstiff.sliding(data, positions=8).worst["pinion"]["friction_coefficient"]
    assert found["value"] == pytest.approx(0.0256, rel=5e-3)


@pytest.mark.parametrize("method", ["fem", "fem-3d", "slicing"])
@pytest.mark.parametrize("make", [case, ring_case])
def test_the_speeds_on_the_flank_are_those_of_involutes(make, method):
    data = oiled(make(face_width_mm=6, force_N=100))
    found, teeth = gearstiff.sliding(data, method, 24), data["gear"]["teeth"]
    roll = np.sqrt((found.pinion.diameter_mm / 2) ** 2 - (30 * cos(radians(20))) ** 2)
    own, mates = roll, ((30 + teeth) * sin(radians(20)) - roll) * 30 / teeth
    expected = {"rolling_speed_m_per_s": own * pi / 10, "specific_sliding": 1 - mates / own}
    expected["sliding_speed_m_per_s"] = abs(own - mates) * pi / 10
    for name, values in expected.items():
        ours = found.maps["pinion"][name][:, len(found.pinion.face_mm) // 2]
        loaded = np.flatnonzero(np.isfinite(ours))[4:-4]  # tip corners touch off the path
        assert len(loaded) > 0.6 * len(ours)
        assert ours[loaded] == pytest.approx(values[loaded], abs=0.02 * abs(values[loaded]).max())
    assert found.worst["pinion"]["specific_sliding"]["diameter_mm"] < 58  # in its root


@pytest.mark.parametrize("helix", [0, 15])
def test_the_worst_on_the_flank_is_the_worst_of_the_curve(helix):
    data = oiled(case(RELIEF, helix_angle_deg=helix, lead_mismatch_um=helix), friction="xu")
    flanks, curve = gearstiff.sliding(data, positions=16), gearstiff.curve(data, positions=16)
    hottest = flanks.worst["pinion"]["flash_temperature_K"]
    assert hottest["value"] == pytest.approx(curve.flash_temperature_K.max(), rel=0.03)
    assert flanks.worst["gear"]["film_ratio"]["value"] == pytest.approx(
        curve.film_thickness_um.min() / 0.2, rel=0.03
    )
    assert (abs(hottest["face_mm"]) > 5) == bool(helix)
    assert flanks.efficiency == curve.efficiency


def test_what_is_assumed_or_extrapolated_is_said():
    def said(data):
        return codes(gearstiff.curve(data, positions=4))

    assert "assumed-law" in said(oiled(case()))
    assert "outside-law" not in said(oiled(case(), friction="schlenk"))
    assert "outside-law" in said(oiled(case(force_N=500), friction="schlenk"))
    assert {"outside-law", "slow-flash"} <= {*said(oiled(case(), friction="xu", speed_rpm=20))}
    assert "unusual-oil" in said(oiled(case(), oil=OIL | {"viscosity_100_mm2_per_s": 60}))
    assert "rough-flank" in said(with_keys(oiled(case()), {"gear.roughness_Ra_um": 16}))
    assert "frictionless-loads" in codes(gearstiff.curve(case(friction=0.1), "slicing", 4))
    assert "ignores-friction" in codes(gearstiff.curve(case(friction=0.1), "iso", 4))


def test_a_polymer_gear_gets_a_temperature_only_with_its_own_data():
    polymer = {"youngs_modulus_GPa": 3}
    data = case(gear={"material": polymer}, friction=0.2, speed_rpm=1000, force_N=200)
    curve = gearstiff.curve(data, positions=4)
    assert curve.flash_temperature_K is None and "no-thermal-data" in codes(curve)
    assert curve.power_loss_W > 0
    polymer |= {"thermal_conductivity_W_per_m_K": 0.3, "specific_heat_J_per_kg_K": 1500}
    polymer["density_kg_per_m3"] = 1410
    assert gearstiff.curve(data, positions=4).flash_temperature_K.max() > 1


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (case(friction="xu", speed_rpm=100), "needs oil and pinion.roughness_Ra_um"),
        (oiled(case(), friction="xu", speed_rpm=None), "speed"),
        (case(friction="coulomb"), "schlenk"),
        (case(friction={"coefficient": 0.1, "law": "xu"}), "either a coefficient or a law"),
        (case(friction=-0.1), "friction.coefficient"),
        (oiled(case(), oil=OIL | {"viscosity_100_mm2_per_s": 200}), "less viscous"),
        (case(speed_rpm=100), "needs friction"),
        (case(friction=0.1), "needs a speed"),
    ],
)
def test_what_is_missing_or_wrong_is_named(data, words):
    with pytest.raises(gearstiff.InputError, match=words):
        gearstiff.efficiency(data, positions=4)


def test_a_dutys_mean_is_energy_out_over_energy_in():
    data = oiled(case(RELIEF), friction="schlenk", duty=DUTY)
    found = gearstiff.efficiency(data, [-60, 160], [1000, 4000], positions=20)
    on_coast = {"torque_Nm": 60, "speed_rpm": 4000, "flank": "coast", "driver": "gear"}
    driving, coasting = (
        gearstiff.curve(data | {"force_N": None} | own, positions=20).power_loss_W
        for own in ({"torque_Nm": 160, "speed_rpm": 1000}, on_coast)
    )
    assert found.power_loss_W[[1, 0], [0, 1]] == pytest.approx([driving, coasting], rel=1e-3)
    put_in = 160 * 1000 * pi / 30 + 3 * (60 * 4000 * pi / 30 + coasting)
    assert 1 - found.mean_efficiency == pytest.approx((driving + 3 * coasting) / put_in, rel=1e-3)
    assert found.mean_power_loss_W == pytest.approx((driving + 3 * coasting) / 4, rel=1e-3)
    # Schlenk's coefficient falls with the fifth root of the speed.
    slow, fast = 1 - found.efficiency[1]
    assert slow / fast == pytest.approx(4**0.2, rel=0.01)


def test_the_commands_write_their_plots_and_tables(in_tmp):
    file = saved(in_tmp / "a.json", oiled(case(RELIEF), friction="xu", duty=DUTY))
    done = cli("efficiency", file, "--torques", "50:150:3", "--positions", 8, "--csv", "e.csv")
    assert done.returncode == 0 and "without churning" in " ".join(done.stdout.split())
    table = pd.read_csv("e.csv")
    assert len(table) == 15 and table["efficiency"].between(0.98, 1).all()
    done = cli("sliding", file, "--positions", 8, "--csv", "s.csv", "--plot", "s.png", "--json")
    thinnest = json.loads(done.stdout)["worst"]["gear"]["film_thickness_um"]["value"]
    assert pd.read_csv("s.csv")["film_thickness_um"].min() == pytest.approx(thinnest, rel=0.1)
    assert len(list(in_tmp.glob("*.png"))) == 2


def test_the_page_has_the_losses_only_where_the_case_has_friction(tmp_path):
    for data, has in ((oiled(case(RELIEF), friction="xu", duty=DUTY), True), (case(), False)):
        gearstiff.write_report(data, tmp_path / "a.html")
        page = (tmp_path / "a.html").read_text("utf-8")
        for words in ("flash temperature", "without churning", "measured losses"):
            assert (words in html.unescape(page)) == has
        assert not (has and shutil.which("chromium")) or browser.faults(page, tmp_path) == []


def test_a_study_tabulates_the_losses_and_fits_no_formula_to_friction(tmp_path):
    study = {"base": oiled(case(), friction=0.05), "sweep": {"friction.coefficient": [0.05, 0.1]}}
    study |= {"positions": 8, "single_pair_positions": 7}
    run = gearstiff.run(saved(tmp_path / "s.json", study), tmp_path / "out")
    table = pd.read_csv(run.folder / "results.csv").sort_values("friction_coefficient")
    curve = gearstiff.curve(study["base"], positions=8)
    assert table["efficiency"].iloc[0] == pytest.approx(curve.efficiency, rel=1e-6)
    assert table["power_loss_W"].iloc[1] == pytest.approx(2 * curve.power_loss_W, rel=0.02)
    assert table["film_ratio"].iloc[0] == pytest.approx(curve.film_ratio.min(), rel=1e-5)
    assert f"{100 * curve.efficiency:.3f}" in (run.folder / "report.html").read_text("utf-8")
    assert not json.loads((run.folder / "coefficients.json").read_text()).get("formula_table")


def designed(**design):
    vary = {"tip_relief.amount_um": [1, 40], "tip_relief.length_mm": [0.5, 5]}
    data = oiled(case(), friction="schlenk", design={"vary": vary, "limits": {}} | design)
    best = gearstiff.optimise(data, positions=24)
    return best, gearstiff.curve(with_keys(data, best.values), positions=24)


def test_the_optimiser_trades_noise_against_loss_heat_and_film():
    (_, quiet), (best, frugal) = designed(), designed(minimise="power_loss_W")
    assert best.after[0]["power_loss_W"] == pytest.approx(frugal.power_loss_W, rel=1e-3)
    assert frugal.power_loss_W < 0.96 * quiet.power_loss_W
    front = designed(minimise=["peak_to_peak_um", "power_loss_W"])[0].front
    losses = sorted(each.objectives["power_loss_W"] for each in front)
    assert [losses[0], losses[-1]] == pytest.approx([frugal.power_loss_W, quiet.power_loss_W], 0.03)
    limits = {"flash_temperature_K": 1.05 * quiet.flash_temperature_K.max()}
    limits["film_ratio"] = quiet.film_ratio.min() / 1.05
    best, kept = designed(minimise="peak_pressure_MPa", limits=limits)
    assert best.within_limits and kept.film_ratio.min() >= limits["film_ratio"]
    assert kept.flash_temperature_K.max() <= limits["flash_temperature_K"]
    assert not designed(limits={"film_thickness_um": 5})[0].within_limits


def test_a_design_that_lacks_the_data_for_its_goal_says_so():
    with pytest.raises(gearstiff.InputError, match="film_ratio, which needs an oil"):
        gearstiff.optimise(case(friction=0.05, design={"limits": {"film_ratio": 1}}))


@pytest.mark.parametrize("fixed", ["ring", "sun", "carrier"])
def test_a_stage_has_the_classical_efficiency(fixed):
    """With the efficiency e0 of the fixed carrier, and the ratio k of ring to sun."""
    data = stage(friction=0.06, speed_rpm=1000, power_kW=None)
    e0 = gearstiff.planetary(data | {"fixed": "carrier"}, positions=12).efficiency
    k = -data["ring"]["teeth"] / data["sun"]["teeth"]
    expected = {
        "ring": {"sun": (1 + k * e0) / (1 + k), "carrier": (1 + k) / (1 + k / e0)},
        "sun": {"ring": (k + e0) / (k + 1), "carrier": (k + 1) / (k + 1 / e0)},
        "carrier": {"sun": e0, "ring": e0},
    }
    for driver, efficiency in expected[fixed].items():
        found = gearstiff.planetary(data | {"fixed": fixed, "driver": driver}, positions=12)
        assert 1 - found.efficiency == pytest.approx(1 - efficiency, rel=0.02)


@pytest.mark.parametrize("make", [stage, helical_stage])
def test_a_stages_sun_mesh_loses_what_its_pair_does(make, tmp_path):
    data = oiled(make(planets={"count": 1}, torque_Nm=50), fixed="carrier")
    found = gearstiff.planetary(data, positions=12)
    pair = {key: data[key] for key in data.keys() & gearstiff.Case.model_fields.keys()}
    pair |= {"pinion": data["sun"], "gear": data["planet"]}
    curve, meshes = gearstiff.curve(pair, positions=12), found.mesh_losses
    assert meshes["sun"]["power_loss_W"] == pytest.approx(curve.power_loss_W, rel=0.02)
    assert meshes["ring"]["power_loss_W"] < 0.6 * meshes["sun"]["power_loss_W"]
    mapped = gearstiff.efficiency(data, [data["torque_Nm"]], [3000, 6000], positions=12)
    assert mapped.efficiency[0, 0] == pytest.approx(found.efficiency, rel=1e-6)
    assert mapped.efficiency[0, 1] > found.efficiency
    gearstiff.write_page(found, tmp_path / "a.html")
    assert "without churning" in (tmp_path / "a.html").read_text("utf-8")


def test_the_flanks_can_be_shown_at_any_point_of_the_duty():
    data = oiled(case(RELIEF, {"coast": {"profile_crowning_um": 5}}), friction="xu", duty=DUTY)
    point = gearstiff.efficiency(data, [60], [1000], positions=16).duty[1]
    found = gearstiff.sliding(data, positions=16, torque_Nm=-60, speed_rpm=4000)
    assert found.power_loss_W == pytest.approx(point["power_loss_W"], rel=1e-3)
    assert "60 N m and 4000 rpm" in found.summary()[0]
    for wrong in ({"torque_Nm": 0}, {"torque_Nm": float("nan")}, {"speed_rpm": -1}):
        with pytest.raises(gearstiff.InputError):
            gearstiff.sliding(data, **wrong)


def from_a_table(folder, **columns):
    row = {"module_mm": 2, "face_width_mm": 20, "z1": 20, "z2": 40, "torque_Nm": 50} | columns
    pd.DataFrame([row]).to_csv(folder / "a.csv", index=False)
    return gearstiff.load_case(folder / "a.csv")


@pytest.mark.parametrize("friction", ["xu", 0.05])
def test_a_table_gives_the_friction_and_the_oil_in_ordinary_words(tmp_path, friction):
    words = {"Viscosity at 40 °C (cSt)": 100, "Viscosity at 100 °C (mm²/s)": 11, "Oil kind": "PAO"}
    words |= {"Oil temperature (°C)": 80, "Ra (µin)": 16, "Friction": friction, "speed_rpm": 900}
    read = from_a_table(tmp_path, **words)
    assert (read.friction.law or read.friction.coefficient) == friction
    assert [*dict(read.oil).values()] == [100, 11, None, "pao", 80]
    assert read.gear.roughness_Ra_um == pytest.approx(0.4064)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Oil", "ISO VG 220"),
        ("Oil", 220),
        ("Oil kind", "mineral"),
        ("Friction", "low"),
        ("Roughness Ra", 0.8),
        ("Roughness Ra (µm)", "0.4-0.8"),
    ],
)
def test_a_remark_that_earlier_releases_passed_over_is_still_no_error(tmp_path, heading, cell):
    with pytest.warns(gearstiff.GearstiffWarning, match="ignored"):
        assert from_a_table(tmp_path, **{heading: cell}) == from_a_table(tmp_path)
