"""A table of designs, from its file to its results and its page."""

import re
import shutil
from itertools import product

import numpy as np
import pandas as pd
import pytest
from gearboxes import Planetary, imported

import browser
import gearstiff
from support import case, saved

HEADER = "name,module_mm,face_width_mm,force_N,teeth,bore_diameter_mm,helix_angle_deg,"
HEADER += "tip_relief.amount_um,tip_relief.length_mm,material.youngs_modulus_GPa\n"
ROWS = {"=deep": (0, 22), "<b>none</b>": (0, 0), "shallow": (0, 9), "helical": (12, 22)}
CHARTED = "<figcaption>The results are plotted against the input “(.*?)”"


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("designs")
    rows = (f"{name},2,20,5912,30,30,{helix},{um},3,200\n" for name, (helix, um) in ROWS.items())
    (folder / "designs.csv").write_text(HEADER + "".join(rows))
    return gearstiff.run(folder / "designs.csv", folder / "run").folder


def test_results_csv_sums_up_each_curve(run):
    table = pd.read_csv(run / "results.csv", keep_default_na=False)
    assert table["case"].tolist() == ["'=deep", *list(ROWS)[1:]]
    for (_, row), (helix, amount) in zip(table.iterrows(), ROWS.values(), strict=True):
        relief = {"tip_relief": {"amount_um": amount, "length_mm": 3}}
        curve = gearstiff.curve(case(relief, helix_angle_deg=helix), positions=60)
        stiffness, error = curve.stiffness_N_per_m, curve.transmission_error_um
        expected = {
            "mean_stiffness_N_per_m": stiffness.mean(),
            "least_stiffness_N_per_m": stiffness.min(),
            "greatest_stiffness_N_per_m": stiffness.max(),
            "transmission_error_peak_to_peak_um": np.ptp(error),
            "transmission_error_harmonic_1_um": abs(np.fft.rfft(error)[1]) / 30,
            "peak_pressure_MPa": curve.peak_pressure_MPa.max(),
            "gear_root_stress_MPa": curve.gear_root_stress_MPa.max(),
            "face_load_factor": curve.face_load_factor or 1,
            "pinion_tip_relief_amount_um": amount,
        }
        assert row[list(expected)].to_dict() == pytest.approx(expected, rel=1e-3)
        assert row["warnings"] == " | ".join(curve.warnings)


def test_the_page_opens_with_the_designs_and_charts_only_what_varies(run):
    page = (run / "report.html").read_text("utf-8")
    assert re.search("<h2.*?>(.*?)<", page)[1] == "The designs" and "<b>" not in page
    charts = re.findall(CHARTED, page)
    assert charts == ["Helix angle (°)", "Tip relief, amount (µm)"]
    trends = (run / "figures/gs-error-trends.svg").read_text("utf-8")
    assert "Root diameter" in trends and "Pressure angle" not in trends
    drawn = (run / "figures/gs-case-0.svg").read_text("utf-8")
    assert len(re.findall(r"<text", drawn.partition('id="legend_1"')[2])) == 4


@browser.needed
def test_its_table_sorts_and_nothing_is_clipped(run, tmp_path):
    page = (run / "report.html").read_text("utf-8")
    assert browser.faults(page, tmp_path) == []
    script = """[2, 2, 0].map((column) => {
      const table = frames[0].contentDocument.querySelector("table");
      table.tHead.rows[0].cells[column].click();
      return [...table.tBodies[0].rows].map((row) => row.cells[column].textContent);
    })"""
    rising, falling, names = browser.in_frames([(800, page)], script, tmp_path)
    assert rising == ["0", "9", "22", "22"] == falling[::-1] and names[2:] == ["helical", "shallow"]


def test_a_users_own_results_csv_in_an_earlier_releases_folder_is_kept(run, tmp_path):
    folder = shutil.copytree(run, tmp_path / "run")
    (folder / "manifest.json").unlink()
    (folder / "results.csv").write_text("mine")
    with pytest.warns(UserWarning, match="kept as results-edited-1.csv"):
        assert gearstiff.run(run.with_name("designs.csv"), folder).current
    assert (folder / "results-edited-1.csv").read_text() == "mine"


def test_a_baseline_is_charted_beside_designs_that_give_more(tmp_path):
    crack = [{"tooth": 0, "crack": {"depth_mm": 1}}]
    cases = [
        {"name": "baseline"},
        {"name": "wide", "pinion.face_width_mm": 30, "gear.face_width_mm": 30, "speed_rpm": 900},
        {"name": "opened", "center_distance_mm": 60.4},
        {"name": "cracked", "pinion.faults": crack},
    ]
    study = {"base": case(), "cases": cases, "fit": "none", "positions": 8}
    folder = gearstiff.run(saved(tmp_path / "s.json", study), tmp_path / "run").folder
    charts = re.findall(CHARTED, (folder / "report.html").read_text("utf-8"))
    assert sorted(charts) == [
        "Centre distance (mm)",
        "Face width (mm)",
        "Pinion, fault 1, crack, depth (mm)",
    ]
    assert pd.read_csv(folder / "results.csv")["speed_rpm"].max() == 900


def test_many_inputs_that_differ_stand_in_two_tables_and_each_line_is_named(tmp_path):
    def design(size, stiff, relief):
        scaled = {"module_mm": 2 * size, "face_width_mm": 20 * size, "force_N": 5000 * size}
        scaled |= {"bore_diameter_mm": 30 * size, "pressure_angle_deg": 18 + 2 * size}
        return scaled | {"youngs_modulus_GPa": stiff, "profile_slope_um": relief}

    cases = [design(*each) for each in product((1, 2), (200, 210), (0, 5))]
    study = {"base": {"teeth": 30}, "cases": cases, "fit": "none", "positions": 4}
    folder = gearstiff.run(saved(tmp_path / "s.json", study), tmp_path / "run").folder
    page = (folder / "report.html").read_text("utf-8")
    first = page.partition("</thead>")[0]
    assert "modulus (GPa)" in first and "Profile slope" in first and "Normal module" in first
    assert page.count("in which the designs differ") == 1 and "`" not in page
    assert not any("and so on" in each.read_text("utf-8") for each in folder.glob("figures/*"))


def test_a_gearbox_lists_its_stages(tmp_path):
    box = Planetary(3)
    box.load(box.sun, 90)
    for shaft, speed in ((box.sun, 1500), (box.ring, 0)):
        box.set(shaft, rotational_speed=speed, defines_speed="true")
    folder = gearstiff.run(imported(tmp_path, box.xml()).study, tmp_path / "run").folder
    page = (folder / "report.html").read_text("utf-8")
    rows = re.findall("<tr><td.*", page.partition("</table>")[0])
    found = [[float(cell) for cell in re.findall(r">([\d.]+)<", row)[1:]] for row in rows]
    # With the ring held, the carrier turns 24/90 times as fast as the sun.
    sun, planet, order = 1100, 1100 * 24 / 21, 24 * 66 / 90
    expected = [[sun, planet, 30, 26.25, 440, order], [planet, 400, 26.25, 82.5, 440, order]]
    assert np.array(found) == pytest.approx(np.array(expected), rel=1e-4)
    assert "The designs" not in page
