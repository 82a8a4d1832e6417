"""Shafts and the whole flank, through the commands, tables and studies."""

import json
import re
from math import pi, sqrt

import numpy as np
import pandas as pd
import pytest
import yaml

import gearstiff
from gearstiff.analytic.design.duty_model import Point
from gearstiff.workflow.pair.relief_search import lead_correction
from support import ROOT, case, cli, ring_case, saved

WIDE_PINION = json.loads((ROOT / "tests/data/shafts.json").read_text())[0]["case"]
SHAFT = {
    "sections": [{"length_mm": 80, "diameter_mm": 30}],
    "gear_at_mm": 70,
    "torque_at_mm": 0,
    "bearings": [{"at_mm": 5, "radial_stiffness_N_per_um": 300}, {"at_mm": 45}],
}
OVERHUNG = case(pinion={"shaft": SHAFT}, face_width_mm=12, force_N=3000)


def crowning_and_slope(data, *forces):
    return list(lead_correction(gearstiff.load_case(data), list(map(Point, forces))).values())


def ground(data, slope_um, **both):
    pinion = data["pinion"] | both | {"helix_slope_um": slope_um}
    return data | {"pinion": pinion, "gear": data["gear"] | both}


def test_the_lead_correction_centres_the_load_of_a_wide_pinion():
    crowning, slope = crowning_and_slope(WIDE_PINION, WIDE_PINION["force_N"])
    corrected = ground(WIDE_PINION, slope, lead_crowning_um=crowning)
    before, after = (gearstiff.curve(each, positions=12) for each in (WIDE_PINION, corrected))
    assert before.load_centre_mm.mean() < -1.8 and abs(after.load_centre_mm.mean()) < 0.5
    assert after.face_load_factor < 1.1 < 1.3 < before.face_load_factor


def test_relief_starts_from_the_users_design_and_what_it_prints_gives_what_it_claims(in_tmp):
    own = {
        "helix_slope_um": -6,
        "lead_crowning_um": 2,
        "tip_relief": {"amount_um": 5, "length_mm": 1},
    }
    given = OVERHUNG | {"gear": OVERHUNG["gear"] | own}
    printed = cli("relief", saved(in_tmp / "a.json", given)).stdout
    lines = yaml.safe_load(printed.partition("Put these")[0])
    both, pinion = lines["On both gears"], lines["On the pinion alone"]
    pasted = given | {"pinion": given["pinion"] | both | pinion, "gear": given["gear"] | both}
    curves = [gearstiff.curve(each, positions=48) for each in (given, pasted)]

    def claimed(pattern):
        return [float(number) for number in re.search(pattern, printed, re.DOTALL).groups()]

    factors = claimed(r"face load factor: (\S+) and (\S+)")
    assert factors == pytest.approx([c.face_load_factor for c in curves], abs=0.006)
    assert claimed(r"load centre: (\S+) and (\S+)") == pytest.approx(
        [c.load_centre_mm.mean() for c in curves], abs=0.01
    )
    errors = claimed(r"before, by fem-3d: (\S+).*after, by fem-3d: (\S+)")
    assert errors == pytest.approx([np.ptp(c.transmission_error_um) for c in curves], abs=0.1)
    assert claimed(r"pinion root stress: (\S+) and (\S+)") == pytest.approx(
        [c.pinion_root_stress_MPa.max() for c in curves], rel=0.01
    )
    assert factors[1] < 1.1 < factors[0] and errors[1] < errors[0]


def test_over_a_range_of_loads_the_slope_lies_between_those_of_its_ends():
    light, both, heavy = (
        crowning_and_slope(OVERHUNG, *forces) for forces in ([900], [900, 3000], [3000])
    )
    assert heavy[1] < both[1] < light[1] < 0


def test_the_pattern_of_a_spur_pair_is_hertzs_pressure():
    pattern, shape = gearstiff.contact_pattern(case()), gearstiff.geometry(case())
    flank, radius = pattern.pinion, 30 * np.sin(np.radians(20)) / 2
    at_pitch = np.interp(60, flank.diameter_mm, flank.pressure_MPa[:, 3])
    assert at_pitch == pytest.approx(sqrt(5912 / 20 * 200e3 / (2 * 0.91 * pi * radius)), rel=0.005)
    lowest = (
        shape["pinion"]["base_diameter_mm"],
        4 * radius + 2 * shape["base_pitch_mm"] * shape["path_of_contact"]["start"],
    )
    marked = flank.diameter_mm[flank.pressure_MPa.any(1)]
    assert marked[[0, -1]] == pytest.approx([np.hypot(*lowest), 64], abs=0.06)


@pytest.mark.parametrize("build", [case, ring_case])
def test_the_pattern_lies_where_nothing_is_ground_off(build):
    keys = {"helix_slope_um": 60, "face_width_mm": 24, "axial_offset_mm": 1}
    data = build(gear=keys, helix_angle_deg=15, force_N=1500)
    pattern, curve = gearstiff.contact_pattern(data), gearstiff.curve(data)
    for flank, start in ((pattern.pinion, -10), (pattern.gear, -11)):
        marked = flank.face_mm[flank.pressure_MPa.any(0)]
        assert flank.pressure_MPa.max() == pytest.approx(curve.peak_pressure_MPa.max())
        assert marked[0] == pytest.approx(start, abs=0.3) and marked[-1] < 0
    assert pattern.gear.depth_um[0] == pytest.approx(30 + 2.5 * pattern.gear.face_mm)


def test_the_commands_draw_and_save_a_pair_on_shafts(in_tmp):
    file = saved(in_tmp / "a.json", OVERHUNG)
    printed = cli("curve", file, "--positions", 4, "--csv", "k.csv").stdout
    assert all(
        words in printed
        for words in ("shaft-to-shaft", "tilt of the gear bodies", "bearing forces")
    )
    assert (pd.read_csv("k.csv")["load_centre_mm"] < 0).all()
    for _ in range(2):  # a result may replace an earlier one
        assert cli("pattern", file, "--positions", 12, "--csv", "p.csv").returncode == 0
    points, found = (
        pd.read_csv("p.csv"),
        json.loads(cli("pattern", file, "--positions", 12, "--json").stdout),
    )
    ours = points[points["flank_of"] == "gear"]["pressure_MPa"]
    assert ours.to_numpy() == pytest.approx(np.ravel(found["gear"]["pressure_MPa"]), rel=1e-5)
    assert (in_tmp / "a-pattern.png").exists()
    assert cli("geometry", file, "--plot", "g.svg").returncode == 0
    assert all(
        words in (in_tmp / "g.svg").read_text() for words in ("on its shaft", "Deflection and")
    )
    gearstiff.write_drawing(OVERHUNG | {"force_N": None}, "g.svg")
    assert "Deflection and" not in (in_tmp / "g.svg").read_text()
    gearstiff.write_report(file, "a.html")
    assert all(
        words in (in_tmp / "a.html").read_text()
        for words in ("Shaft-to-shaft", "tilt of the gear bodies")
    )


def test_a_table_holds_a_shaft_in_any_units(tmp_path):
    cells = {
        "module_mm": 2,
        "face_width_mm": 12,
        "teeth": 30,
        "Driver": "gear",
        "flank": "Coast",
        "Helix slope of pinion (um)": -4,
        "pinion.shaft.sections.1.length_in": 80 / 25.4,
        "pinion.shaft.sections.1.diameter_mm": 30,
        "pinion.shaft.gear_at_mm": 70,
        "pinion.shaft.torque_at_mm": 0,
        "pinion.shaft.bearings.1.at_mm": 5,
        "pinion.shaft.bearings.1.radial_stiffness_lbf_per_in": 1e6,
        "pinion.shaft.bearings.2.at_mm": 45,
        "pinion.shaft.bearings.2.radial_stiffness (N/m)": 2e8,
        "pinion.shaft.bearings.2.locating": "yes",
    }
    pd.DataFrame([cells]).to_csv(tmp_path / "a.csv", index=False)
    read = gearstiff.load_case(tmp_path / "a.csv")
    shaft = read.pinion.shaft
    assert (read.driver, read.flank, read.pinion.helix_slope_um) == ("gear", "coast", -4)
    assert shaft.sections[0].length_mm == pytest.approx(80) and shaft.bearings[1].locating
    assert [b.radial_stiffness_N_per_um for b in shaft.bearings] == pytest.approx(
        [175.127, 200], 1e-5
    )


def test_a_study_sweeps_a_shaft_of_many_sections(in_tmp):
    sections = [{"length_mm": 5, "diameter_mm": 30} for _ in range(16)]
    base = case(pinion={"shaft": SHAFT | {"sections": sections}}, face_width_mm=12, force_N=3000)
    sweep = {"pinion.shaft.bearings.2.at_mm": [30, 55], "pinion.shaft.sections.16.length_mm": [6]}
    study = {"base": base, "sweep": sweep, "positions": 8, "single_pair_positions": 5}
    assert not gearstiff.run(saved(in_tmp / "s.json", study), "out").failures
    rows = pd.read_csv("out/database.csv").query("kind == 'full_cycle'").groupby("case_id").first()
    shafts = [json.loads(text)["shaft"] for text in rows["pinion_shaft"]]
    assert [(s["bearings"][1]["at_mm"], s["sections"][15]["length_mm"]) for s in shafts] == [
        (30, 6),
        (55, 6),
    ]
    assert rows["shaft_mismatch_um"].iloc[0] > 2 * rows["shaft_mismatch_um"].iloc[1] > 0
    assert "ignores the shafts" in pd.read_csv("out/crosscheck.csv")["note"].iloc[0]
