"""The bands of the tolerances, against quadrature and against true solves of the samples."""

import json
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.stats import truncnorm

import browser
import gearstiff
from gearstiff.analytic.design import sampler
from gearstiff.analytic.design.scatter import samples
from support import case, cli, saved, with_keys

RELIEF = {"tip_relief": {"amount_um": 17, "length_mm": 2.5}}
HELICAL = case(RELIEF, {"lead_crowning_um": 4}, helix_angle_deg=18, face_width_mm=12, force_N=3000)
PERCENTILES = ("p5", "p50", "p95")


def results(data, positions):
    curve = gearstiff.curve(data, None, positions)
    return {
        "peak_to_peak_um": np.ptp(curve.transmission_error_um),
        "peak_pressure_MPa": curve.peak_pressure_MPa.max(),
        "pinion_root_stress_MPa": curve.pinion_root_stress_MPa.max(),
        "face_load_factor": curve.face_load_factor or 1,
        "tip_corner_load_share": curve.tip_corner_load_share.max(),
    }


def check_bands(point, true, names, rel):
    for name in names:
        bands = np.percentile(true[name], (5, 50, 95))
        assert [point[name][each] for each in PERCENTILES] == pytest.approx(bands, rel=rel), name


def test_one_key_against_quadrature():
    limits = {"limits": {"face_load_factor": 1.25}}
    data = HELICAL | {
        "lead_mismatch_um": 3,
        "tolerances": {"lead_mismatch_um": 15},
        "design": limits,
    }
    found, nodes = gearstiff.tolerance(data, 1024, positions=16), np.linspace(-15, 15, 31)
    solved = [results(data | {"lead_mismatch_um": 3 + each}, 16) for each in nodes]
    even = 5 * truncnorm.ppf((np.arange(4000) + 0.5) / 4000, -3, 3)
    true = {name: np.interp(even, nodes, [each[name] for each in solved]) for name in solved[0]}
    (point,) = found.points
    check_bands(point, true, list(true)[:4], 0.02)
    assert {name: point[name]["nominal"] for name in true} == pytest.approx(solved[15], 1e-4)
    assert found.share_beyond_limits == pytest.approx(
        np.mean(true["face_load_factor"] > 1.25), abs=0.03
    )
    assert 0.1 < found.share_beyond_limits < 0.9


def test_a_class_against_true_solves_of_its_samples_on_the_coast_flank():
    data = with_keys(HELICAL, {"pinion.tolerance_class": 7, "pinion.coast.lead_crowning_um": 1})
    data |= {"tolerances": {"gear.twist_um": 9, "pinion.profile_slope_um": 0}}
    found = gearstiff.tolerance(data | {"duty": [{"torque_Nm": -70}]}, 6, seed=5, positions=16)
    allowed = gearstiff.geometry(data)["pinion"]["tolerances"]
    assert found.tolerances == {
        "pinion.profile_crowning_um": allowed["profile_form_um"],
        "pinion.helix_slope_um": allowed["helix_slope_um"],
        "pinion.lead_crowning_um": allowed["helix_form_um"],
        "gear.twist_um": 9,
    }
    coast = data | {"flank": "coast", "force_N": None, "torque_Nm": 70}
    keys = [key.replace(".", ".coast.") for key in found.tolerances]
    solved = [
        results(with_keys(coast, dict(zip(keys, row + np.array([0, 0, 1, 0]), strict=True))), 16)
        for row in samples(np.array([*found.tolerances.values()]), 6, 5)
    ]
    true = {name: [each[name] for each in solved] for name in solved[0]}
    check_bands(found.points[0], true, list(true)[:4], 0.04)
    assert max(found.confirmed_within.values()) < 0.05


def test_true_solves_correct_a_model_that_they_do_not_confirm(monkeypatch):
    """On conforming flanks, a hollow profile moves the contact far, and the tooth bends anew."""
    relief = {"amount_um": 9, "length_mm": 1.6, "exponent": 2}
    ring = {"teeth": -100, "tip_alteration_mm": "auto", "outer_diameter_mm": 116}
    data = {"module_mm": 1, "face_width_mm": 10, "force_N": 6000, "pressure_angle_deg": 15}
    data |= {"pinion": {"teeth": 48, "bore_diameter_mm": 18}, "gear": ring | {"tip_relief": relief}}
    toleranced = data | {"tolerances": {(key := "pinion.profile_crowning_um"): 8}}
    found = gearstiff.tolerance(toleranced, 16, positions=24)
    solved = [results(with_keys(data, {key: e}), 24) for (e,) in samples(np.array([8.0]), 16, 0)]
    true = {name: [each[name] for each in solved] for name in solved[0]}
    check_bands(found.points[0], true, list(true)[:3], sampler.CONFIRMED)
    assert "unconfirmed-band" not in {each.code for each in found.diagnostics}

    monkeypatch.setattr(sampler, "CORRECTED_AT", ())
    uncorrected = gearstiff.tolerance(toleranced, 16, positions=24)
    assert "unconfirmed-band" in {each.code for each in uncorrected.diagnostics}


def test_a_pitch_deviation_is_one_tooth_out_of_place():
    data = case(RELIEF, tolerances={"gear.single_pitch_um": 9})
    found = gearstiff.tolerance(data, 5, positions=24)
    faults = ([{"tooth": 0, "pitch_error_um": e}] for (e,) in samples(np.array([9.0]), 5, 0))
    solved = [results(with_keys(data, {"gear.faults": each}), 24) for each in faults]
    true = {name: [each[name] for each in solved] for name in solved[0]}
    check_bands(found.points[0], true, list(true)[:3], 0.04)
    assert (
        found.points[0]["peak_to_peak_um"]["p50"]
        > 1.1 * found.points[0]["peak_to_peak_um"]["nominal"]
    )


def test_the_wider_of_two_like_deviations_ranks_first_and_an_idle_one_last():
    tolerances = {
        "gear.tip_relief.exponent": 0.01,
        "pinion.profile_slope_um": 3,
        "gear.profile_slope_um": 9,
    }
    found = gearstiff.tolerance(case(RELIEF, tolerances=tolerances), 16).sensitivities
    assert list(found) == list(tolerances)[::-1] and found["gear.tip_relief.exponent"] < 0.02


def test_the_memory_does_not_grow_with_the_samples():
    def peak(count):
        tracemalloc.start()
        gearstiff.tolerance(data, count, positions=8)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    data = case(tolerances={"gear.profile_slope_um": 5})
    gearstiff.tolerance(data, 1)
    assert peak(2048) < 1.02 * peak(512)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tolerance")
    data = case(RELIEF | {"tolerance_class": 5}, face_width_mm=8, force_N=None)
    data |= {
        "duty": [{"torque_Nm": 60, "speed_rpm": 900}],
        "design": {"limits": {"root_stress_MPa": 330}},
    }
    flags = (
        "--samples",
        32,
        "--positions",
        8,
        "--json",
        "--page",
        "a.html",
        "--csv",
        "a.csv",
        "--plot",
        "a.png",
    )
    done = cli("tolerance", saved(folder / "a.json", data), *flags, cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder, json.loads(done.stdout)


def test_the_command_gives_its_bands_over_torque(written):
    folder, printed = written
    assert pd.read_csv(folder / "a.csv")["face_load_factor_p95"][0] == pytest.approx(
        printed["points"][0]["face_load_factor"]["p95"]
    )
    factors = [row["face_load_factor"]["p95"] for row in printed["over_torque"]]
    assert len(factors) == 5 and factors == sorted(factors, reverse=True)
    assert "nominal-in-the-plane" in [each["code"] for each in printed["diagnostics"]]


@browser.needed
def test_its_page_is_fit_to_send(written, tmp_path):
    assert browser.faults((written[0] / "a.html").read_text("utf-8"), tmp_path, legible=True) == []


@pytest.mark.parametrize(
    ("tolerances", "arguments", "key", "words"),
    [
        ({}, {}, "tolerances", "has no tolerances"),
        ({"module_mm": 1}, {}, "tolerances", "not the key of a flank"),
        ({"twist_um": -1}, {}, "tolerances.twist_um", "greater than or equal to 0"),
        ({"gear.tip_relief.amount_um": 3}, {}, "tolerances", "no such relief"),
        ({"twist_um": 1, "gear.twist_in": 1e-4}, {}, "tolerances", "same thing"),
        ({"twist_um": 1}, {"samples": 10**9}, "samples", "1 to 100,000"),
        ({"twist_um": 1}, {"samples": 0}, "samples", "1 to 100,000"),
        ({"twist_um": 1}, {"pitch_errors": True}, "pitch_errors", "tolerance_class"),
    ],
)
def test_bad_input_is_refused_by_cause(tolerances, arguments, key, words):
    with pytest.raises(gearstiff.InputError, match=words) as refused:
        gearstiff.tolerance(case(tolerances=tolerances), **arguments)
    assert refused.value.key == key


@pytest.mark.parametrize("key", ["gear.single_pitch_um", "gear.profile_slope_um"])
def test_a_corner_that_touches_between_the_positions_does_not_discredit_the_band(key):
    pinion, gear = {"teeth": 33}, {"teeth": 60, "profile_shift": 0.07}
    data = case(None, pinion, gear, pressure_angle_deg=14.5, force_N=20, tolerances={key: 0.005})
    coarse, fine = (gearstiff.curve(data, None, n).tip_corner_load_share.max() for n in (16, 1000))
    found = gearstiff.tolerance(data, 16, positions=16)
    assert coarse == 0 and found.confirmed_within["tip_corner_load_share"] < 0.05
    assert found.points[0]["tip_corner_load_share"]["p50"] == pytest.approx(fine, abs=0.05)
