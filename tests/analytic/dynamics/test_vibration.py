"""The response over speed against an independent integration, and against exact results."""

import json
import re
from dataclasses import replace
from functools import cache
from itertools import repeat
from math import pi, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import PchipInterpolator

import gearstiff
from gearstiff.analytic.dynamics import steady
from gearstiff.analytic.dynamics.cycle_map import Bend, CycleMap, Level
from gearstiff.analytic.dynamics.oscillator import Oscillator
from gearstiff.analytic.dynamics.sweep import sweep
from support import ROOT, case, ring_case

REFERENCE = json.loads((ROOT / "tests/data/vibration.json").read_text())
PLAIN, RELIEVED = (entry["case"] for entry in REFERENCE)
LEVERS = 1.5e-3 * np.cos(np.radians(20)) * np.array([25, 50])
MASS = 1 / (LEVERS**2 / [0.0006, 0.008]).sum()


@cache
def plain_map():
    return gearstiff.force_map(PLAIN)


def swept(speeds, damping=0.05, **changes):
    return sweep(Oscillator(plain_map(), MASS, damping, **changes), np.array(speeds, float), [])


def with_pinion(data, **changes):
    return data | {"pinion": data["pinion"] | changes}


def on_a_table(data, forces, positions, speeds):
    """The sweep on a force that is a monotone cubic between these loads, at even positions."""
    position = np.linspace(-0.5, 0.5 - 1e-7, positions + 1)
    curves = [gearstiff.curve(data | {"force_N": force}, None, position) for force in forces]
    touch = curves[0].unloaded_transmission_error_um
    known = np.array([touch, *(curve.transmission_error_um for curve in curves)])
    wanted, found = 6000 * np.r_[0.1, np.linspace(0.5, 1.5, 51), 3], []
    for errors in known.T:
        fine = np.linspace(errors[0], errors[-1], 3000)
        found.append(np.interp(wanted, PchipInterpolator(errors, [0, *forces])(fine), fine))
    tangents = np.gradient(wanted)[:, None] / np.gradient(np.transpose(found), axis=0)
    levels = map(Level, wanted, repeat(position), np.transpose(found), tangents, repeat(touch))
    ours = gearstiff.force_map(data)
    table = replace(ours.drive, maps=[CycleMap.of(list(levels), [Bend()] * (len(wanted) - 1))])
    return sweep(Oscillator(replace(ours, drive=table), MASS, 0.07), np.array(speeds, float), [])


@pytest.mark.parametrize("entry", REFERENCE, ids=lambda entry: entry["case"]["name"])
def test_the_independent_integration(entry):
    expected = entry["steady"]
    found = gearstiff.vibration(entry["case"], expected["speed_rpm"], entry["damping_ratio"])
    sound = slice(entry["case"] is RELIEVED, None)  # the next test has the one value left out
    for prefix in ("", "falling_"):
        factor, error = (getattr(found, prefix + k) for k in ("dynamic_factor", "rms_error_um"))
        assert getattr(found, f"{prefix}steady").all()
        assert factor == pytest.approx(expected["dynamic_factor"], rel=0.03)
        assert error[sound] == pytest.approx(expected["rms_error_um"][sound], rel=0.03)


def test_the_references_lowest_speed_with_relief_holds_the_error_of_its_18_loads():
    """There the eighth harmonic resonates, which stems from a kink between two of those loads."""
    expected = REFERENCE[1]["steady"]
    theirs = on_a_table(RELIEVED, 18_000 * (np.arange(1, 19) / 18) ** 2, 200, expected["speed_rpm"])
    assert theirs.rms_error_um == pytest.approx(expected["rms_error_um"], rel=0.01)
    close = 6000 * np.r_[0.1, 0.5, np.linspace(0.9, 1.1, 11), 1.5, 3]
    converged = on_a_table(RELIEVED, close, 400, [2000]).rms_error_um
    assert gearstiff.vibration(RELIEVED, 2000, 0.07).rms_error_um == pytest.approx(converged, 0.01)
    assert converged > 1.05 * expected["rms_error_um"][0]


def test_a_small_excitation_has_the_linear_response_and_its_natural_frequency():
    """A whole overlap ratio leaves the stiffness all but constant, and runout is a pure sine."""
    data = case(helix_angle_deg=np.degrees(np.arcsin(pi / 10)), pinion={"runout": {"amount_um": 4}})
    data["pinion"]["inertia_kg_m2"], data["gear"]["inertia_kg_m2"] = 0.3, 0.6
    curve, damping = gearstiff.curve(data, "slicing", 20), 0.1
    mass = 0.2 / (1e-3 * curve.torsional_lever_mm) ** 2
    natural = sqrt(curve.tangent_stiffness_N_per_m.mean() / mass)
    ratio = np.array([0.5, 1, 2])
    found = gearstiff.vibration(data, ratio * natural * 30 / pi, damping, "slicing")
    assert found.natural_frequency_Hz == pytest.approx(natural / (2 * pi), rel=0.002)
    assert found.resonance_rpm == pytest.approx(60 * found.natural_frequency_Hz / 30)
    excitation = curve.unloaded_transmission_error_um.std()
    gain = 1 / np.hypot(1 - ratio**2, 2 * damping * ratio)
    assert found.rms_error_um == pytest.approx(excitation * gain, rel=0.01)


def test_a_slow_pair_follows_its_static_curve():
    static = gearstiff.curve(PLAIN, positions=400).transmission_error_um
    found = swept([20])
    assert found.dynamic_factor == pytest.approx(1, abs=0.005) and not found.contact_lost.any()
    assert found.rms_error_um == pytest.approx(static.std(), rel=0.003)
    assert found.signal(revolutions=1).error_um.mean() == pytest.approx(static.mean(), rel=0.003)


def test_it_converges_in_the_time_step():
    speeds = [300, 3000, 6500, 12_000, 60_000]
    usual, fine = swept(speeds), swept(speeds, refinement=4)
    assert usual.rms_error_um == pytest.approx(fine.rms_error_um, rel=0.004)
    assert usual.dynamic_factor == pytest.approx(fine.dynamic_factor, rel=0.004)


def test_scipy_finds_the_same_motion_when_the_teeth_part():
    found, force = swept([13_000]), plain_map()
    signal, speed = found.signal(), 13_000 * pi / 30
    damping = 2 * 0.05 * sqrt(MASS * force.mean_tangent_stiffness_N_per_m)

    def motion(t, state):
        return state[1], (1e6 * (6000 - force(speed * t, state[0])) - damping * state[1]) / MASS

    time, error = signal.time_s[:600], signal.error_um[:600]
    start = error[1], (error[2] - error[0]) / time[2]
    theirs = solve_ivp(motion, time[[1, -1]], start, t_eval=time[1:], rtol=1e-6, atol=1e-4).y[0]
    assert found.contact_lost.all() and error[1:] == pytest.approx(theirs, abs=0.03 * error.std())
    assert signal.force_N.mean() == pytest.approx(6000, rel=0.002)
    second = np.diff(signal.error_um, 2) * 1e-6 * signal.sample_rate_Hz**2
    assert signal.acceleration_m_per_s2[1:-1] == pytest.approx(second, abs=0.01 * second.std())


def test_the_jump_has_its_hysteresis_however_few_the_speeds():
    dense, sparse = swept(np.arange(8000, 15_001, 250), 0.03), swept([15_000, 10_000, 8000], 0.03)
    at = list(dense.speed_rpm).index(10_000)
    # Parting teeth soften the mesh, so the loud branch leans towards lower speeds.
    assert dense.falling_rms_error_um[at] > 2 * dense.rms_error_um[at]
    assert dense.falling_contact_lost[at] and not dense.contact_lost[at]
    assert sparse.falling_rms_error_um[1] == pytest.approx(dense.falling_rms_error_um[at], 0.01)
    assert sparse.rms_error_um[1] == pytest.approx(dense.rms_error_um[at], rel=0.01)


def test_the_parametric_resonance_at_twice_the_natural_frequency_is_caught():
    """Mathieu: it sets in once the stiffness' relative amplitude passes four times the damping."""
    swing = np.hypot(*gearstiff.curve(PLAIN).fourier(1, tangent=True)[1:])[0]
    threshold = swing / plain_map().mean_tangent_stiffness_N_per_m / 4
    speed = 2 * swept([1000]).resonance_rpm
    loud, quiet = swept([speed], 0.4 * threshold), swept([speed], 2 * threshold)
    assert (loud.repeats_after, quiet.repeats_after) == (2, 1) and loud.steady.all()
    assert any("subharmonic" in warning for warning in loud.warnings) and not quiet.warnings
    spectrum = loud.signal().spectrum
    assert "false sidebands" in loud.signal(revolutions=1).warnings[0]
    assert spectrum.pinion_order[1 + spectrum.error_um[1:].argmax()] == pytest.approx(12.5)


def test_a_motion_that_never_repeats_is_marked():
    # Runout throws a lightly loaded, heavy gear across its backlash, as in an idling gearbox.
    rattling = with_pinion(PLAIN | {"force_N": 100}, runout={"amount_um": 200})
    found = gearstiff.vibration(rattling, [16_000, 20_000, 24_000], 0.01, "energy")
    assert not found.steady.all() and (found.steady == (found.repeats_after > 0)).all()
    assert any("no steady state" in warning for warning in found.warnings)
    signal = found.signal(found.speed_rpm[~found.steady][0], revolutions=2)
    first, second = np.split(signal.error_um, 2)
    assert not signal.steady and (first - second).std() > 0.1 * first.std()


def test_slow_settling_is_not_taken_for_a_subharmonic(monkeypatch):
    speeds = swept([1000]).resonance_rpm * np.array([2, 3, 4])
    found = swept(speeds, 0.15)
    monkeypatch.setattr(steady, "TOLERANCE", 1e-6)
    assert found.rms_error_um == pytest.approx(swept(speeds, 0.15).rms_error_um, rel=0.002)
    assert (found.repeats_after == 1).all()


def test_without_backlash_the_coast_flanks_are_struck():
    tight = {key: PLAIN[key] | {"thickness_allowance_mm": 0} for key in ("pinion", "gear")}
    found = gearstiff.vibration(PLAIN | tight, 13_000, 0.03, "general")
    assert found.coast_contact.all() and found.signal().force_N.min() < 0
    assert found.signal().force_N.mean() == pytest.approx(6000, rel=0.005)


def test_a_driving_gear_is_a_driving_pinion_with_the_names_exchanged():
    exchanged = RELIEVED | {
        "pinion": RELIEVED["gear"],
        "gear": RELIEVED["pinion"],
        "driver": "gear",
    }
    exchanged, one = (with_pinion(exchanged), with_pinion(RELIEVED, tip_relief=None))
    exchanged["gear"] = one["pinion"]
    ours, theirs = (
        gearstiff.vibration(data, speed, method="general").signal()
        for data, speed in ((one, 5000), (exchanged, 2500))
    )
    assert theirs.force_N[:256] == pytest.approx(ours.force_N[:256], abs=0.01 * 6000)
    wrong_way = gearstiff.vibration(exchanged | {"driver": "pinion"}, 2500, method="general")
    assert abs(wrong_way.signal().force_N[:256] - ours.force_N[:256]).max() > 0.1 * 6000


@cache
def cracked():
    data = with_pinion(PLAIN, faults=[{"tooth": 5, "crack": {"depth_mm": 2}}])
    return gearstiff.vibration(data, 3000, method="energy")


def test_a_crack_gives_sidebands_over_whole_revolutions():
    signal = cracked().signal(sample_rate_Hz=25_600, revolutions=3)
    assert len(signal.time_s) == 3 * 512 and np.diff(signal.time_s) == pytest.approx(1 / 25_600)
    assert signal.force_N[:512] == pytest.approx(signal.force_N[512:1024], rel=1e-6)
    assert signal.pinion_angle_deg[signal.error_um[:512].argmax()] == pytest.approx(72, abs=10)
    healthy = gearstiff.vibration(PLAIN, 3000, method="energy").signal(revolutions=3).spectrum
    beside = 3 * np.array([23, 24, 26, 27])
    assert signal.spectrum.pinion_order[beside] == pytest.approx(beside / 3)
    assert signal.spectrum.error_um[beside].min() > 100 * healthy.error_um[beside].max()
    # Nothing folds back: the samples hold the lines of the spectrum, and no others.
    sampled = abs(np.fft.rfft(signal.acceleration_m_per_s2))[1:-1] * 2 / len(signal.time_s)
    lines = signal.spectrum.acceleration_m_per_s2[1:]
    assert sampled == pytest.approx(lines, abs=0.01 * lines.max())


def test_a_long_signal_at_a_low_sample_rate_is_the_short_one_repeated():
    short, long = (cracked().signal(sample_rate_Hz=5000, revolutions=n) for n in (1, 3000))
    assert long.time_s[-1] == pytest.approx(60, abs=1e-3)
    assert long.force_N[-100:] == pytest.approx(short.force_N, rel=1e-6)


def test_the_advice_on_a_signal_that_is_too_long_helps():
    with pytest.raises(gearstiff.InputError, match="sample rate under") as refusal:
        cracked().signal(revolutions=30_000)
    rate = float(re.search(r"under (\S+) Hz", str(refusal.value))[1])
    assert cracked().signal(sample_rate_Hz=0.1 * rate, revolutions=30_000).time_s[-1] > 599


@pytest.mark.parametrize("key", ["speed_rpm", "sample_rate_Hz", "revolutions"])
def test_text_for_a_signals_number_is_refused_by_name(key):
    with pytest.raises(gearstiff.InputError, match=key):
        cracked().signal(**{key: "3000"})


def test_a_sample_rate_that_loses_the_ringing_warns():
    assert "filtered out" in cracked().signal(sample_rate_Hz=4000).warnings[0]
    assert not cracked().signal().warnings
    for wrong in ({"sample_rate_Hz": 25.6}, {"revolutions": 10**6}, {"revolutions": 0.5}):
        with pytest.raises(gearstiff.InputError):
            cracked().signal(**wrong)


@pytest.mark.parametrize(
    ("data", "rings"),
    [
        (case(gear={"teeth": 90, "bore_diameter_mm": 0}), [(0, 180, 20)]),
        (ring_case(gear={"profile_shift": 0, "rack": {"addendum": 0.9}}), [(160.6, 185, 20)]),
        (
            case(gear={"teeth": 90, "body": [{"outer_diameter_mm": 150, "width_mm": 5}]}),
            [(30, 150, 5), (150, 179.7, 20)],
        ),
    ],
)
def test_the_default_inertia_is_that_of_rings_out_to_the_middle_of_the_teeth(data, rings):
    data = with_pinion(data | {"material": {"density_kg_per_m3": 2700}}, inertia_kg_m2=1e6)
    found = gearstiff.vibration(data, 1000, 0.5, "iso")
    inertia = 2700e-15 * sum(pi / 32 * (out**4 - inner**4) * width for inner, out, width in rings)
    lever = 5e-4 * gearstiff.geometry(data)["gear"]["base_diameter_mm"]
    assert found.equivalent_mass_kg == pytest.approx(inertia / lever**2, rel=0.015)
    assert [w.split(".")[0] for w in found.warnings if "inertia_kg_m2" in w] == ["gear"]


@pytest.mark.parametrize(
    ("speeds", "damping", "cause"),
    [
        ([1000, -5], 0.05, "-5 rpm is impossible"),
        ([np.nan], 0.05, "impossible"),
        ([], 0.05, "list of 1 to 10,000"),
        (np.arange(1, 20_000), 0.05, "list of 1 to 10,000"),
        ([1e-3], 0.05, "too far from the resonance"),
        (np.linspace(1e5, 1e6, 10_000), 0.001, "minutes; ask for fewer"),
        ([1000], 5, "5 % is 0.05"),
        ([1000], 0, "damping_ratio"),
    ],
)
def test_absurd_sweeps_are_refused_before_any_solve(speeds, damping, cause, monkeypatch):
    monkeypatch.setattr("gearstiff.workflow.pair.vibration.force_map", None)
    with pytest.raises(gearstiff.InputError, match=cause):
        gearstiff.vibration(PLAIN, speeds, damping)


def test_a_force_beyond_the_map_is_said():
    overloaded = replace(plain_map(), force_N=15_000)
    found = sweep(Oscillator(overloaded, MASS, 0.05), np.array([13_000.0]), [])
    assert any("last slope" in warning for warning in found.warnings)


@pytest.mark.parametrize("name", ["Secant", "Tangent"])
def test_the_manual_has_the_errors_of_a_spring(name):
    """Both are straight lines through the loaded point."""
    speeds, cells = np.arange(2000.0, 18_001, 250), []
    for data in (PLAIN, RELIEVED):
        whole, curve = (
            gearstiff.force_map(data),
            gearstiff.curve(data, None, np.linspace(-0.5, 0.5, 401)),
        )
        slope = 1e-6 * (
            curve.stiffness_N_per_m if name == "Secant" else curve.tangent_stiffness_N_per_m
        )
        touch = curve.transmission_error_um - 6000 / slope
        levels = [
            Level(f, curve.position, touch + f / slope, slope, touch) for f in (1, 6000, 18_000)
        ]
        spring = replace(whole.drive, maps=[CycleMap.of(levels, [Bend()] * 2)])
        true, found = (
            sweep(Oscillator(each, MASS, 0.07), speeds, []).rms_error_um
            for each in (whole, replace(whole, drive=spring))
        )
        error = 100 * abs(found / true - 1)
        cells += [np.median(error), error.max()]
    row = re.search(rf"^\| {name} (.*)", (ROOT / "docs/guides/export.md").read_text(), re.M)[1]
    assert list(map(float, re.findall(r"[\d.]+", row))) == pytest.approx(cells, abs=1.5)


def test_a_parametric_resonance_without_backlash_is_named_and_does_not_spoil_later_speeds():
    data, speeds = case(pinion={"teeth": 14, "bore_diameter_mm": 16}), [60_000, 70_000, 110_000]
    found = gearstiff.vibration(data, speeds, method="energy")
    (said,) = (each for each in found.diagnostics if each.code == "unbounded")
    assert "110000" not in said.message and found.dynamic_factor.max() < 1e8
    alone = gearstiff.vibration(data, speeds[-1], method="energy")
    assert found.dynamic_factor[-1] == pytest.approx(alone.dynamic_factor[0], rel=0.01)
    with_backlash = gearstiff.vibration(data | {"backlash_um": 200}, speeds, method="energy")
    assert "unbounded" not in {each.code for each in with_backlash.diagnostics}
