"""A stage as its users meet it: refusals, speeds, files, sheets, studies and imports."""

import html
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.path import Path as Polygon
from scipy.io import loadmat

import gearstiff
from gearstiff.analytic.design import scatter
from gearstiff.analytic.planetary.assembly import planet_angles
from gearstiff.workflow.inputs.building.stage import built_stage
from gearstiff.workflow.inputs.building.stage_source import load_stage
from gearstiff.workflow.outputs.gear_outline import placed_stage, whole_outline
from support import cli, saved, stage

SHEET = """\
,Sun,Planet,Ring
Teeth,25,25,75
Module,2,2,2
Face width,20,20,20
Bore diameter,25,30,
Tip diameter,,,147.2
Outer diameter,,,171
Planets,4,,
Hold,,,mean
Radial stiffness (N/µm),100,500,
Torque (Nm),376,,
Speed (rpm),1200,,0
"""


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (
            stage(planets=3),
            r"do not divide by 3.*\[0, 118.8, 241.2\].*sun 26 teeth and the ring -76",
        ),
        (stage(planets={"angles_deg": [0, 100, 200]}), r"multiples of 3.6.*\[0, 100.8, 201.6\]"),
        (stage(planets={"angles_deg": [0, 36, 180]}), r"collide.*more than 65.37 degrees apart"),
        (stage(planets={"angles_deg": [0, 0]}), "collide"),
        (stage("five-floating", planets=8), "collide.*at most 7"),
        (stage(planets=10), "less than or equal to 9"),
        (stage(planets={"count": 4, "pin_errors_um": [1, 2]}), "each of the 4 planets, but has 2"),
        (stage(planets={"count": 4, "faulty": 5}), "from 1 to 4"),
        (stage(planets=None), "planets is missing"),
        (stage(sun={"radial_stiffness_N_per_um": 0}, planets=1), "sun cannot float"),
        (stage(planet={"radial_stiffness_N_per_um": 0}), "lets no planet carry"),
        (stage(ring={"teeth": 75}), "ring.teeth = 75 .* write -75"),
        (stage(ring={"teeth": -71, "tip_diameter_mm": None}), "ring does not fit.*it -75 teeth"),
        (stage(ring={"teeth": -79, "tip_diameter_mm": None}), "ring does not fit.*it -75 teeth"),
        (stage(ring={"outer_diameter_mm": None}), "^ring.outer_diameter_mm is missing"),
        (stage(planet={"bore_diameter_mm": 46}), "planet.bore_diameter_mm"),
        (stage(planet={"shaft": {}}), "planet.shaft is not modelled"),
        (stage(sun={"teth": 3}), "unknown key 'sun.teth'"),
        (stage(driver="ring"), "ring is fixed"),
        (stage(torque_Nm=None), "the load is missing"),
    ],
)
def test_a_stage_that_cannot_be_built_is_refused_by_cause(data, words):
    with pytest.raises(gearstiff.InputError, match=words) as error:
        gearstiff.planetary(data, positions=1)
    assert "pinion" not in f"{error.value} {error.value.key}"


@given(st.integers(12, 90), st.integers(12, 60), st.integers(2, 9), st.integers(0, 1))
def test_the_spacing_and_the_teeth_that_a_refusal_offers_can_be_assembled(sun, planet, count, odd):
    ring = sun + 2 * planet + odd
    try:
        planet_angles(sun, ring, count, ())
    except gearstiff.GeometryError as error:
        offered = json.loads(re.search(r"\[.*\]", str(error))[0])
        angles = np.degrees(planet_angles(sun, ring, count, offered))
        assert abs(angles - 360 * np.arange(count) / count).max() <= 180.001 / (sun + ring)
        new_sun = re.search(r"sun (\d+) teeth", str(error))
        new_ring = int(re.search(r"ring -(\d+)", str(error))[1])
        assert (int(new_sun[1] if new_sun else sun) + new_ring) % count == 0
    else:
        assert (sun + ring) % count == 0


@settings(max_examples=12, deadline=None)
@given(st.integers(20, 45), st.integers(22, 33), st.floats(0, 0.3), st.floats(-3, 3))
def test_the_teeth_of_every_planet_fit_between_those_of_sun_and_ring(sun, planet, shift, position):
    """Without backlash, a wrong phase would make the drawn outlines cross."""
    ring = sun + 2 * planet
    angles = 360 * np.round((sun + ring) * np.array([0, 0.31, 0.68])) / (sun + ring)
    data = {"module_mm": 1, "face_width_mm": 9, "planets": {"angles_deg": angles.tolist()}}
    data |= {"sun": {"teeth": sun}, "planet": {"teeth": planet, "profile_shift": shift}}
    data["ring"] = {"teeth": -ring, "profile_shift": "auto", "outer_diameter_mm": ring + 14}
    data["ring"]["rack"] = {"addendum": 0.75, "tip_radius": 0.2}
    members = placed_stage(built_stage(load_stage(data)).stage, position)
    outlines = [centre + turn * whole_outline(gear) for gear, centre, turn in members]
    of_sun, of_ring = (Polygon(np.c_[each.real, each.imag]) for each in (outlines[0], outlines[-1]))
    for (gear, centre, turn), _ in zip(members[1:-1], angles, strict=True):
        tooth = whole_outline(gear)[:58]
        turns = np.exp(2j * np.pi * np.arange(planet) / planet)
        thinned = centre + turn * np.outer(turns, tooth - 0.02 * np.sign(tooth.real)).ravel()
        points = np.c_[thinned.real, thinned.imag]
        assert not of_sun.contains_points(points).any() and of_ring.contains_points(points).all()


@pytest.mark.parametrize(
    ("fixed", "speeds", "mesh_Hz"),
    [
        ("ring", {"sun": 1200, "carrier": 300, "ring": 0, "planet": -900}, 375),
        ("carrier", {"sun": 1200, "carrier": 0, "ring": -400, "planet": -1200}, 500),
        ("sun", {"sun": 0, "carrier": 900, "ring": 1200, "planet": 900}, 375),
    ],
)
def test_the_fixed_member_sets_the_speeds_and_not_the_loads(fixed, speeds, mesh_Hz):
    found = gearstiff.planetary(stage(fixed=fixed, speed_rpm=1200), positions=[0.1])
    assert found.speeds_rpm == pytest.approx(speeds)
    faults = {"sun_fault": 4 / 25, "planet_fault": 1 / 25, "ring_fault": 4 / 75, "mesh": 1}
    expected = {name: mesh_Hz * share for name, share in faults.items()}
    assert found.frequencies_Hz == pytest.approx(expected | {"planet_pass": speeds["carrier"] / 15})
    assert found.planet_share == pytest.approx(
        gearstiff.planetary(stage(), None, [0.1]).planet_share
    )
    assert found.sense == (-1 if fixed == "sun" else 1)


def test_a_power_is_that_of_the_member_whose_speed_is_given():
    power = stage(torque_Nm=None, power_kW=10, speed_rpm=1000)
    by_sun, by_ring = (built_stage(load_stage(power | {"fixed": f})) for f in ("ring", "sun"))
    assert (by_sun.torque_Nm, by_ring.torque_Nm) == pytest.approx((95.493, 95.493 / 3), 1e-4)


def test_the_command_writes_every_file_and_may_write_them_again(in_tmp):
    file = saved(Path("s.json"), stage(name="<b>$x$", driver="carrier"))
    files = ["--csv=k.csv", "--mat=k.mat", "--fourier=f.csv", "--plot=p.png", "--drawing=d.svg"]
    command = "planetary", file, "--positions=12", "--against=time", "--speed-rpm=1200", *files
    assert "mesh load factor reaches" in cli(*command, "--page=s.html").stdout
    found = json.loads(cli(*command, "--json").stdout)
    assert len(list(Path().iterdir())) == 7, "its own results are replaced, and not set aside"
    table, mat = pd.read_csv("k.csv"), loadmat("k.mat")
    assert np.diff(table["time_s"]) == pytest.approx(1 / 375 / 12)
    backwards = np.array(found["ring_mesh_stiffness_N_per_m"])[::-1]
    assert table["planet_3_ring_mesh_stiffness_N_per_m"].to_numpy() == pytest.approx(
        backwards[:, 2]
    )
    assert mat["ring_mesh_stiffness_N_per_m"] == pytest.approx(backwards)
    lines = pd.read_csv("f.csv")
    phase = 2 * np.pi * np.outer(table["time_s"], lines["frequency_Hz"])
    cosines, sines = (lines[f"planet_2_sun_mesh_stiffness_{f}_N_per_m"] for f in ("cos", "sin"))
    rebuilt = np.cos(phase) @ cosines + np.sin(phase) @ sines
    assert rebuilt == pytest.approx(table["planet_2_sun_mesh_stiffness_N_per_m"], rel=0.04)
    page = Path("s.html").read_text("utf-8")
    assert "<b>$x$" not in page and f"{max(found['mesh_load_factor']):.3f}" in page


def test_a_sun_that_rests_off_the_axis_is_drawn_as_a_point():
    floating = {"radial_stiffness_N_per_um": 0}
    data = stage("three-in-phase", floating, planets={"pin_errors_um": [30, 0, 0]})
    orbit = gearstiff.planetary(data, positions=8).plot().axes[-1]
    assert "Orbit" in orbit.get_title() and orbit.lines[0].get_marker() == "o"


def test_the_commands_for_pairs_take_a_stage_or_name_the_one_that_does(in_tmp):
    file = saved(Path("s.json"), stage())
    assert "use `gearstiff planetary`" in cli("curve", file).stderr
    warnings = gearstiff.write_report(file, "s.html")
    page = html.unescape(Path("s.html").read_text("utf-8"))
    assert warnings and all(each[1:] in page and "_" not in each for each in warnings)
    with pytest.raises(gearstiff.NotApplicable, match="use fem or fem-3d"):
        gearstiff.planetary(file, "iso")


def test_the_spread_of_the_load_factor_is_that_of_full_solves(in_tmp):
    """The errors are so large that planets lift off."""
    data = stage("five-floating", torque_Nm=120, tolerances={"planets.pin_errors_um": 30})
    found = gearstiff.tolerance(data, samples=16, positions=4)
    errors = data["planets"]["pin_errors_um"] + scatter.samples(np.full(5, 30), 16, 0)
    true = [
        gearstiff.planetary(data | {"planets": {"pin_errors_um": each.tolist()}}, positions=4)
        for each in errors
    ]
    assert sum(not each.planet_share.all() for each in true) > 8
    assert found.load_factors == pytest.approx([s.mesh_load_factor.max() for s in true], rel=0.025)
    done = cli("tolerance", saved(Path("s.json"), data), "--samples=16", "--positions=4")
    assert f"{found.mesh_load_factor['p95']:.3f}" in done.stdout
    assert Path("s-tolerance.html").exists()


def test_a_sheet_is_the_same_stage_and_a_study_of_it_keeps_its_two_pairs(in_tmp):
    Path("sheet.csv").write_text(SHEET, "utf-8")
    ours = gearstiff.planetary("sheet.csv", positions=4)
    typed = gearstiff.planetary(stage("thin-ring", ring={"rack": {}}, planets=4), positions=4)
    assert ours.transmission_error_um == pytest.approx(typed.transmission_error_um)
    assert (ours.fixed, ours.speeds_rpm["sun"], ours.torque_Nm) == (
        "ring",
        1200,
        pytest.approx(376),
    )
    run = gearstiff.run({"table": "sheet.csv", "positions": 4, "fit": "none"})
    assert run.to_dataframe()["case"].tolist() == ["sun and planet", "planet and ring"]
    assert run.to_dataframe("stages")["mesh_load_factor"][0] == pytest.approx(
        ours.mesh_load_factor.max(), 1e-5
    )


def test_a_study_sweeps_stages_beside_pairs_and_solves_each_once(in_tmp):
    swept = stage(name="Stage") | {"sweep": {"planets.count": [2, 3, 4]}}
    del swept["module_mm"]
    pair = {"name": "Pair", "teeth": 30, "face_width_mm": 20, "torque_Nm": 100}
    study = {"base": {"module_mm": 2, "pinion.profile_shift": 0.1}, "cases": [pair, swept]}
    study |= {"positions": 4, "fit": "none"}
    Path("study.yaml").write_text(yaml.safe_dump(study))
    run = gearstiff.run("study.yaml")
    assert [each["case"] for each in run.failures] == ["Stage planets.count=3"]
    stages, curves = run.to_dataframe("stages"), run.to_dataframe("stage_curves")
    assert stages["planets"].tolist() == [2, 4] and len(run.to_dataframe()) == 5
    shares = curves[curves["case"] == "Stage planets.count=4"].pivot(
        index="position", columns="planet", values="planet_share"
    )
    assert shares.to_numpy() == pytest.approx(
        gearstiff.planetary(stage(), None, 4).planet_share, abs=1e-5
    )
    assert "Planetary stages" in (run.folder / "report.html").read_text("utf-8")
    assert gearstiff.run("study.yaml").jobs_run == 0
    Path("study.yaml").write_text(yaml.safe_dump(study | {"cases": [pair]}))
    assert not (gearstiff.run("study.yaml").folder / "stages.csv").exists()
