"""The built-in study, run once from nothing and then extended."""

import hashlib
import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest

import browser
import gearstiff
from support import at_ratio_12, case, check_extended, cli, unseen_cases


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    home = tmp_path_factory.mktemp("my gears")
    done = cli("run", cwd=home)
    assert done.returncode == 0, done.stderr
    return home / "results/paper"


def test_the_fit_finds_what_the_independent_solver_found(paper):
    fit = json.loads((paper / "coefficients.json").read_text())
    assert fit["pair"]["B"] == pytest.approx(0.0775, rel=0.01)
    assert fit["pair"]["A"] == pytest.approx(-0.035, rel=0.03)
    at_pitch = {angle: terms["n0"] * fit["pair"]["B"] for angle, terms in fit["Calpha"].items()}
    assert at_pitch == pytest.approx({"14.5": 0.065, "20": 0.0775, "25": 0.089}, rel=0.015)


def test_the_run_matches_the_snapshot_and_its_manifest(paper):
    assert cli("verify", paper).returncode == 0
    for name, digest in json.loads((paper / "manifest.json").read_text())["outputs"].items():
        assert hashlib.sha256((paper / name).read_bytes()).hexdigest() == digest


@pytest.mark.parametrize(
    ("name", "damage", "word"),
    [
        (
            "database.csv",
            lambda t: t.assign(
                stiffness_N_per_m=t["stiffness_N_per_m"].mask(t.index == 99, lambda k: 1.005 * k)
            ),
            "stiffness_N_per_m of A",
        ),
        ("database.csv", lambda t: t[t["case"] != "E"], "missing from database.csv: E"),
        (
            "database.csv",
            lambda t: t.assign(transmission_error_um=float("nan")),
            "transmission_error_um",
        ),
        (
            "crosscheck.csv",
            lambda t: t.assign(mean_error_pct=t["mean_error_pct"] + 1),
            "method errors",
        ),
    ],
)
def test_verify_notices_drift(paper, tmp_path, name, damage, word):
    for file in ("database.csv", "coefficients.json", "crosscheck.csv"):
        shutil.copy(paper / file, tmp_path)
    damage(pd.read_csv(paper / name)).to_csv(tmp_path / name, index=False)
    done = cli("verify", tmp_path, paper)
    assert done.returncode == 1 and word in done.stdout


def test_a_second_run_does_nothing(paper):
    before = {path: path.stat().st_mtime_ns for path in paper.glob("*.*") if path.is_file()}
    assert gearstiff.run("paper", paper).jobs_run == 0
    assert before == {path: path.stat().st_mtime_ns for path in before}


def test_every_method_has_a_row_for_every_case(paper):
    table = pd.read_csv(paper / "crosscheck.csv")
    formulas = {method["name"] for method in gearstiff.methods()} - {"fem", "fem-3d"}
    assert table["case_id"].nunique() == 35
    assert all(formulas <= set(rows["method"]) for _, rows in table.groupby("case_id"))
    assert table.loc[table["status"] != "ok", "note"].notna().all()
    assert table.loc[table["status"] != "not applicable", "rms_error_pct"].notna().all()
    published = table[table["method"] == "published"].iloc[0]
    assert (
        10 < published["two_pair_zone_mean_error_pct"] < 16
        and abs(published["one_pair_zone_mean_error_pct"]) < 4
    )


def test_the_report_holds_the_papers_figures_and_the_differences(paper):
    page = (paper / "report.html").read_text()
    assert all((paper / f"figures/gs-paper-figure-{n}.svg").exists() for n in range(3, 11))
    assert "484 MN/m" in page and "425 MN/m" in page
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    assert str(paper.parent) not in page + (paper / "manifest.json").read_text()


@browser.needed
def test_the_report_loads_with_no_network_and_nothing_is_clipped(paper, tmp_path):
    assert browser.faults((paper / "report.html").read_text("utf-8"), tmp_path) == []


def test_a_study_that_fits_leads_with_its_coefficients(paper):
    headings = re.findall("<h2.*?>(.*?)<", (paper / "report.html").read_text("utf-8"))
    assert headings.index("The extended formula") < headings.index("The designs")


def test_extending_a_copy_solves_only_the_new_cases(paper):
    home = paper.parents[1]
    (study,) = gearstiff.init(home, "paper")
    study.write_text(
        study.read_text()
        + "  - {name: K, pressure_angle_deg: 22.5}\n  - {name: L, gear.teeth: 45}\n"
        + "  - {name: M, pressure_angle_deg: 30}\n"
        + "  - {name: N, gear.teeth: 360, gear.bore_diameter_mm: 360}\n"
        + "  - {name: O, helix_angle_deg: 38}\n"
        + "  - {name: P, gear: {teeth: -300, outer_diameter_mm: 630, tip_diameter_mm: 597}}\n"
    )
    done = cli("run", study.name, cwd=home)
    assert done.returncode == 0 and "Calpha at 22.5 deg = 1.0" in done.stdout
    out = home / "results/my-paper"
    logs = "".join(path.read_text() for path in out.glob("logs/solve-*.log"))
    assert sorted(re.findall("solving (.*)", logs)) == list("KLMNOP")
    calpha = json.loads((out / "coefficients.json").read_text())["Calpha"]
    assert 1 < calpha["22.5"]["n0"] < calpha["25"]["n0"]
    assert (
        pd.read_csv(out / "crosscheck.csv")
        .query("case == 'L' and method == 'fitted'")["rms_error_pct"]
        .item()
        > 0
    )
    data = case(pressure_angle_deg=22.5)
    own = gearstiff.curve(data, "fitted", [0], coefficients=out / "coefficients.json")
    assert own.warnings == []
    assert own.stiffness_N_per_m == pytest.approx(
        gearstiff.curve(data, "fem", [0]).stiffness_N_per_m, rel=0.01
    )

    file = out / "coefficients.json"
    before, after = (json.loads(f.read_text())["extended"] for f in (paper / file.name, file))
    assert before["kept_shipped"] == ["Cu", "Cx", "Ch", "Co", "Ci", "Ki", "Cbeta", "P", "Em"]
    assert after["kept_shipped"] == ["Cx", "Co"]
    printed = set(re.findall(r"^  (?:1/)?(\w+) +(?:=|now ranges)", done.stdout, re.M))
    assert printed >= {"C_ratio", "C_ring", "Cbeta", "c_plate"}
    assert printed >= {"gear_ratio", "ring_teeth", "helix_angle_deg"}
    assert not printed & {"C_shift", "C_open", "rim"}
    checked = pd.read_csv(out / "crosscheck.csv").query("method == 'extended'").set_index("case")
    for name in "OP":
        assert checked.loc[name, "status"] == "ok" and checked.loc[name, "rms_error_pct"] < 3.5
    assert before["terms"]["Cu"][0]["coefficient"] != after["terms"]["Cu"][0]["coefficient"]
    assert "no data for Cshift, Copen" in re.sub("<.*?>", "", (out / "report.html").read_text())
    steep = unseen_cases(12, 1, pressure_angle_deg=[30, 30])
    tall = map(at_ratio_12, unseen_cases(12, 2, teeth=[17, 30]))
    for cases in (steep, list(tall)):
        assert any("range" in w for w in gearstiff.curve(cases[0], "extended").warnings)
        check_extended(cases, coefficients=file)
    table = pd.read_csv(out / "formula_table.csv").set_index(["pressure_angle_deg", "gear_ratio"])
    assert set(table.index) == {(a, 1) for a in (14.5, 20, 22.5, 25, 30)} | {
        (20, u) for u in (1.5, 12, -10)
    }
    assert table["single_pair_rms_error_pct"].max() < 3


def test_a_row_of_the_formula_table_gives_its_gears_stiffness(paper):
    row = pd.read_csv(paper / "formula_table.csv").set_index("case").loc["H"]
    tooth_pair = row["Cz"] * row["Calpha"] * (row["A"] * (0.3 - row["n0"]) ** 2 + row["B"])
    base = 15 * np.cos(np.radians(25))
    rings = 2 * 1.3 * base**2 * (7.5**-2 - 13.75**-2) / (2 * np.pi)
    solved = gearstiff.curve(case(pressure_angle_deg=25), "fem", [0.3], single_pair=True)
    assert 200e9 * 0.02 / (1 / tooth_pair + rings) == pytest.approx(
        solved.stiffness_N_per_m[0], rel=0.02
    )


def test_the_report_leads_with_the_table_to_cite(paper):
    headings = re.findall(r"<h2[^>]*>(.*?)</h2>", (paper / "report.html").read_text())
    assert (
        headings[0] == "The table to cite" and "Comparison with the published formula" in headings
    )
