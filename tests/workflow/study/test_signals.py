"""A study's data set: its records against `vibration`, its labels, and what a rerun does."""

import shutil
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.io import loadmat
from scipy.stats import kurtosis

import browser
import gearstiff
from gearstiff.analytic.dynamics.indicators import indicators
from support import case, codes, needs_octave, octave

CRACK = {"faults": [{"tooth": 3, "crack": {"depth_mm": 2}}]}
BASE = case({"inertia_kg_m2": 4e-4, "teeth": 20, "bore_diameter_mm": 20}, CRACK, backlash_um=100)
SIGNALS = {"speeds_rpm": [3000], "sample_rate_Hz": 60_000, "duration_s": 0.1, "repeats": 2}
SMALL = {"fit": "none", "positions": 4, "single_pair_positions": 3}
STUDY = SMALL | {"base": BASE | {"force_N": [2500, 4000]}, "signals": SIGNALS}
STUDY["sweep"] = {"pinion.faults.1.crack.depth_mm": [0, 2]}
QUICK = SMALL | {"base": BASE | {"solver": "slicing", "name": "=a"}}


def record(run, row):
    return loadmat(run.folder / row["file"], squeeze_me=True)


def contents(run):
    return {path.name: path.read_bytes() for path in run.folder.glob("signals/*.mat")}


@pytest.fixture(scope="module")
def cracks(tmp_path_factory):
    run = gearstiff.run(STUDY, tmp_path_factory.mktemp("cracks"))
    assert not run.failures
    return run


def test_each_case_load_and_repeat_has_a_labelled_record(cracks):
    labels = cracks.to_dataframe("signals")
    assert len(labels) == len(contents(cracks)) == labels["start_angle_deg"].nunique() == 8
    depth = labels["pinion.faults.1.crack.depth_mm"]
    assert (labels["fault"] == np.where(depth > 0, "crack", "none")).all()
    assert {*labels["force_N"]} == {2500, 4000} and {*labels["pinion_teeth"]} == {20}
    for _, row in labels.iterrows():
        found = record(cracks, row)
        assert found["force_N"].shape == (6000,) and "simulated" in found["note"]
        assert found["force_N"].mean() == pytest.approx(row["force_N"], rel=2e-3)
        shaken = found["acceleration_m_per_s2"].astype(float)
        assert row["kurtosis"] == pytest.approx(kurtosis(shaken, fisher=False), rel=1e-4)
    for name in ("sideband_level_dB", "envelope_level"):
        assert labels[name][depth > 0].min() > labels[name][depth == 0].max()


def test_a_record_at_a_lighter_load_than_its_maps_is_the_signal_of_vibration(cracks):
    row = cracks.to_dataframe("signals").query("fault == 'crack' and force_N == 2500").iloc[0]
    found = record(cracks, row)
    signal = gearstiff.vibration(BASE | {"force_N": 2500}, 3000).signal()
    theirs = np.interp(
        found["pinion_angle_deg"], signal.pinion_angle_deg, signal.error_um, period=360
    )
    assert (found["error_um"] - theirs).std() < 0.03 * theirs.std()


def test_the_faults_share_their_sound_cycle_and_the_loads_their_map(cracks):
    mapped = "".join(path.read_text() for path in cracks.folder.glob("logs/solve-*"))
    assert 6 < len(list(cracks.folder.glob("cache/maps/*"))) <= mapped.count("mapping a cycle") < 20


def test_the_report_shows_examples_and_indicators(cracks, tmp_path):
    page = (cracks.folder / "report.html").read_text("utf-8")
    for words in ("no path through bearings", "signal-examples", "indicators-1", "Kurtosis"):
        assert words in page
    assert not shutil.which("chromium") or browser.faults(page, tmp_path) == []


@needs_octave
def test_octave_opens_a_record(cracks):
    row = cracks.to_dataframe("signals").iloc[0]
    printed = octave(
        f"r = load('{cracks.folder / row['file']}'); disp(std(r.acceleration_m_per_s2, 1))"
    )
    assert float(printed.stdout) == pytest.approx(row["rms_m_per_s2"], rel=1e-3)


def test_the_seed_alone_fixes_the_bytes_and_a_rerun_makes_only_what_is_new(tmp_path):
    asked = SIGNALS | {"noise_snr_dB": 10, "speed_wander": 0.01, "tolerance_class": 5}
    one = gearstiff.run(QUICK | {"signals": asked}, tmp_path / "a", ["--cores", "1", "--quiet"])
    first, more = (
        contents(one),
        QUICK | {"signals": asked | {"repeats": 3, "speeds_rpm": [2000, 3000]}},
    )
    fresh = contents(gearstiff.run(more, tmp_path / "b"))
    assert len(fresh) == 6 and first.items() < fresh.items()
    kept, lost = (one.folder / "signals" / name for name in first)
    written = kept.stat().st_mtime_ns
    lost.write_bytes(b"cut short")
    assert contents(gearstiff.run(more, one.folder)) == fresh and kept.stat().st_mtime_ns == written
    lost.unlink()
    assert contents(gearstiff.run(more, one.folder)) == fresh
    assert (one.folder / "signals.csv").read_bytes() == (tmp_path / "b/signals.csv").read_bytes()
    assert {*pd.read_csv(one.folder / "signals.csv")["case"]} == {"'=a"}
    (one.folder / "signals/mine.mat").write_bytes(b"mine")
    other = contents(gearstiff.run(QUICK | {"signals": asked | {"seed": 1}}, one.folder))
    assert len(other) == 3 and other["mine.mat"] and not {*other.values()} & {*fresh.values()}
    assert not list(one.folder.glob("signals-*"))


def test_a_class_beyond_its_standard_is_warned_of(tmp_path):
    narrow = QUICK["base"] | {"face_width_mm": 3, "force_N": 500}
    asked = SIGNALS | {"tolerance_class": 5, "repeats": 1}
    run = gearstiff.run(QUICK | {"base": narrow, "signals": asked}, tmp_path)
    assert "beyond-iso-1328" in codes(run)


def test_noise_and_wander_have_their_stated_size(tmp_path):
    asked = SIGNALS | {"duration_s": 2, "repeats": 1, "sample_rate_Hz": 20_000, "speeds_rpm": 1200}
    clean, noisy = (
        record(run, run.to_dataframe("signals").iloc[0])
        for noise in (None, 6)
        for signals in [asked | {"speed_wander": 0.01, "noise_snr_dB": noise}]
        for run in [gearstiff.run(QUICK | {"signals": signals}, tmp_path / "a")]
    )
    for name in ("acceleration_m_per_s2", "error_um", "force_N"):
        ratio = clean[name].var() / (noisy[name] - clean[name]).var()
        assert 10 * np.log10(ratio) == pytest.approx(6, abs=0.1)
    speed = np.diff(clean["pinion_angle_deg"]) * 20_000 / 6
    assert np.sqrt(np.mean((speed / 1200 - 1) ** 2)) == pytest.approx(0.01, rel=0.3)


def test_one_shaft_serves_the_set_and_a_case_fails_once(tmp_path):
    spall = {"tooth": 1, "spall": {"diameter_mm": 41, "length_mm": 0.5, "depth_um": 5}}
    faults = {"sound": [], "spall": [spall], "lost": [{"tooth": 1, "broken": True}]}
    cases = [{"name": n, "pinion.faults": [], "gear.faults": own} for n, own in faults.items()]
    run = gearstiff.run(QUICK | {"cases": cases, "signals": SIGNALS}, tmp_path)
    labels = run.to_dataframe("signals")
    assert [each["case"] for each in run.failures] == ["lost"]
    assert {*labels["fault"]} == {"none", "spall"} and {*labels["indicator_shaft"]} == {"gear"}


def test_the_indicators_of_a_modulated_tone_are_exact_under_a_wandering_speed():
    time = np.arange(40_000) / 20_000
    turns = 20 * time + 0.3 * np.sin(5 * time)
    tone = (1 + 0.2 * np.cos(2 * np.pi * turns)) * np.sin(2 * np.pi * 30 * turns)
    found = indicators(tone, turns, 30, 20_000, 600)
    assert found["rms_m_per_s2"] == pytest.approx(np.sqrt(1.02 / 2), rel=1e-3)
    assert found["sideband_level_dB"] == pytest.approx(10 * np.log10(2 * 0.1**2), abs=0.05)
    assert found["envelope_level"] == pytest.approx(0.2, rel=0.01)


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"speeds_rpm": None}, "needs speeds_rpm"),
        ({"sample_rate_Hz": 51.2}, "not kHz"),
        ({"repeats": 10**7}, "GB of disk"),
        ({"repeats": 1000}, "0.1 GB free"),
    ],
)
def test_a_set_that_cannot_be_made_is_refused_at_once(tmp_path, monkeypatch, asked, words):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=1e8))
    with pytest.raises(gearstiff.InputError, match=words):
        gearstiff.run(QUICK | {"signals": SIGNALS | asked}, tmp_path / "a")
    assert not list(tmp_path.glob("a/cache"))
