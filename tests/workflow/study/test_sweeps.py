"""A study's curves over one another, its damaged tooth, and a helical pair's contact lines."""

import json
import re
import shutil
from hashlib import sha256

import numpy as np
import pandas as pd
import pytest

import browser
import gearstiff
from gearstiff.workflow.pair.curve import compared_request
from support import GEAR_A, case, cli, ring_case, saved

DEPTHS = [0.5, 1.5, 2.5]


@pytest.fixture(scope="module")
def cracks(tmp_path_factory):
    home = tmp_path_factory.mktemp("cracks")
    base = case(pinion={"faults": [{"tooth": 7, "crack": {"depth_mm": 1, "angle_deg": 45}}]})
    sweep = {"pinion.faults.1.crack.depth_mm": DEPTHS, "force_N": [3000, 6000]}
    study = {"base": base, "sweep": sweep, "positions": 8, "single_pair_positions": 7}
    return gearstiff.run(saved(home / "s.json", study), home / "out").folder


def test_the_single_pair_is_the_damaged_tooth(cracks):
    rows = pd.read_csv(cracks / "database.csv").query("force_N == 3000")
    alone = rows.query("kind == 'single_pair' and abs(position) < 1e-6")["stiffness_N_per_m"]
    assert len(alone) == 3 and (np.diff(alone) < 0).all()
    # At the pitch point, the cracked tooth carries alone in the whole revolution too.
    turning = rows.query("kind == 'full_cycle' and position == 7")["stiffness_N_per_m"]
    assert alone.to_numpy() == pytest.approx(turning.to_numpy(), rel=1e-3)


def test_each_input_that_varies_has_one_figure_with_all_its_values(cracks, tmp_path):
    figures = [path.read_text("utf-8") for path in cracks.glob("figures/gs-sweep-*.svg")]
    texts = [set(re.findall(r">([^<]+)</text>", each)) for each in figures]
    assert len(texts) == 2
    assert any({*map(str, DEPTHS)} <= own and "depth" in " ".join(own) for own in texts)
    page = (cracks / "report.html").read_text("utf-8")
    assert "that of the damaged tooth" in page
    assert not shutil.which("chromium") or browser.faults(page, tmp_path) == []


def test_an_earlier_releases_sound_single_pair_is_no_drift(cracks, tmp_path):
    for name in ("database.csv", "coefficients.json", "crosscheck.csv", "manifest.json"):
        shutil.copy(cracks / name, tmp_path)
    table, manifest = pd.read_csv(cracks / "database.csv"), json.loads((cracks / name).read_text())
    table.loc[table["kind"] == "single_pair", "stiffness_N_per_m"] *= 2
    table.to_csv(tmp_path / "database.csv", index=False)
    manifest["outputs"]["database.csv"] = sha256(
        (tmp_path / "database.csv").read_bytes()
    ).hexdigest()
    for version, passes in (("0.3.0", True), (gearstiff.__version__, False)):
        manifest["versions"]["gearstiff"] = version
        saved(tmp_path / "manifest.json", manifest)
        assert gearstiff.verify(tmp_path, cracks).passed == passes


@pytest.mark.parametrize("build", [case, ring_case])
@pytest.mark.parametrize("name", ["pinion", "gear"])
def test_a_broken_tooth_is_loaded_on_what_is_left_of_it(build, name):
    data = build(**{name: {"faults": [{"tooth": 3, "broken": {"height_mm": 0.5}}]}})
    sound, broken = (compared_request(each, 9, True) for each in (build(), data))
    end = -1 if name == "pinion" else 0
    assert broken.position[-1 - end] == pytest.approx(sound.position[-1 - end])
    side = name == "gear"
    shape, roll = broken.pair.gears[side].shape, broken.pair.rolls(broken.position)[side][end]
    assert shape.sign * np.hypot(roll, shape.base_radius) == pytest.approx(shape.tip_radius - 0.25)
    assert np.isfinite(gearstiff.compare(data, 8).rows[0]["single_pair_rms_error_pct"])


@pytest.mark.parametrize("fault", [{"broken": True}, {"pitch_error_um": 5}])
def test_without_a_damaged_flank_the_single_pair_is_sound(fault):
    data = case(pinion={"faults": [{"tooth": 3} | fault]})
    assert not compared_request(data, 9, True).pair.has_faults


def test_designs_that_differ_in_everything_share_one_figure(in_tmp):
    cases = [{"name": "_a$", "teeth": 25, "module_mm": 2.5}, {"name": "b"}]
    study = {"base": GEAR_A, "cases": cases, "positions": 8, "fit": "none"}
    (figure,) = gearstiff.run(saved(in_tmp / "s.json", study), "out").folder.glob("figures/*sweep*")
    assert ">_a$</text>" in figure.read_text("utf-8")


@pytest.mark.parametrize("more", [{}, {"double_helical": {"gap_mm": 2}}])
@pytest.mark.parametrize("method", ["extended", "slicing", "iso"])
def test_a_helical_curve_has_the_length_of_its_contact_lines(method, more):
    data = case(helix_angle_deg=22, **more)
    curve, sizes = gearstiff.curve(data, method, 40), gearstiff.geometry(data)
    across = sizes["overlap_ratio"] * ((np.arange(4000) + 0.5) / 4000 - 0.5)
    each = curve.position[:, None, None] + np.arange(-3, 4)[:, None] + across
    on_path = (sizes["path_of_contact"]["start"] < each) & (each < sizes["path_of_contact"]["end"])
    line = sizes["contact_width_mm"] / np.cos(np.radians(sizes["base_helix_angle_deg"]))
    counted = line * on_path.mean(2).sum(1)
    assert curve.contact_length_mm == pytest.approx(counted, rel=1e-3)
    for ratio, values in (("contact_length", counted), ("stiffness", curve.stiffness_N_per_m)):
        expected = 100 * np.ptp(values) / values.mean()
        assert curve.to_dict()[f"{ratio}_fluctuation_pct"] == pytest.approx(expected, rel=0.01)
    alone = gearstiff.curve(data, method, [0, 0.1], single_pair=True)
    assert alone.contact_length_mm[0] == pytest.approx(line * on_path[20, 3].mean(), rel=1e-3)
    assert gearstiff.curve(data, method, [0, 0.1]).stiffness_fluctuation_pct is None


def test_the_command_and_a_study_give_them_too(in_tmp):
    file = saved(in_tmp / "h.json", case(helix_angle_deg=22))
    said = cli("curve", file, "--method", "slicing", "--positions", "8", "--csv", "k.csv").stdout
    study = {"base": case(helix_angle_deg=22), "cases": [{"solver": "slicing"}], "positions": 8}
    folder = gearstiff.run(saved(in_tmp / "s.json", study), "out").folder
    cycle = pd.read_csv(folder / "database.csv").query("kind == 'full_cycle'")
    lengths = pd.read_csv("k.csv")["contact_length_mm"].to_numpy()
    assert cycle["contact_length_mm"].to_numpy() == pytest.approx(lengths)
    ratio = pd.read_csv(folder / "results.csv")["stiffness_fluctuation_pct"].item()
    assert f"{ratio:.3g} % in stiffness" in said
