"""The optimiser, judged by `curve` on the case with its values put back."""

import json
from itertools import product

import numpy as np
import pandas as pd
import pytest
import yaml

import browser
import gearstiff
from gearstiff.analytic.progress import listener
from support import ROOT, case, cli, codes, ring_case, saved, with_keys

REFERENCE = json.loads((ROOT / "tests/data/design.json").read_text())
BOTH = {"tip_relief.amount_um": [1, 40], "tip_relief.length_mm": [0.5, 5]}
NO_CORNER = {"tip_corner_load_share": 0.01}
DUTY = [{"torque_Nm": 80, "weight": 2}, {"torque_Nm": 160}]


def problem(base=None, duty=DUTY, **design):
    return (base or case()) | {"duty": duty, "design": {"vary": BOTH, "limits": NO_CORNER} | design}


def by_curve(data, values, positions=100):
    """The weighted peak-to-peak error, and the curve of each point."""
    data = with_keys(data, values) | {"force_N": None}
    curves = [
        gearstiff.curve(
            data
            | {
                "torque_Nm": abs(p["torque_Nm"]),
                "flank": "coast" if p["torque_Nm"] < 0 else "drive",
            },
            None,
            positions,
        )
        for p in data["duty"]
    ]
    errors = [np.ptp(curve.transmission_error_um) for curve in curves]
    return np.average(errors, weights=[p.get("weight", 1) for p in data["duty"]]), curves


@pytest.mark.parametrize("entry", REFERENCE, ids=lambda entry: entry["case"]["name"])
def test_it_meets_a_brute_force_search(entry):
    best = gearstiff.optimise(entry["case"], positions=48)
    objective, curves = by_curve(entry["case"], best.values, 48)
    assert (
        best.objective == pytest.approx(objective, 1e-3) and objective < 1.05 * entry["objective"]
    )
    for name, limit in entry["case"]["design"]["limits"].items():
        assert max(getattr(curve, name).max() for curve in curves) <= limit
    for point, curve in zip(best.after, curves, strict=True):
        for name in ("peak_pressure_MPa", "pinion_root_stress_MPa", "gear_root_stress_MPa"):
            assert point[name] == pytest.approx(getattr(curve, name).max(), 1e-3)


def test_no_design_on_a_grid_beats_it_on_a_ring_and_the_seed_repeats_it():
    data = problem(ring_case(), DUTY[1:], limits={}, minimise="first_harmonic_um")
    best, again = (gearstiff.optimise(data, seed=3, positions=24) for _ in range(2))
    for values in product(np.linspace(1, 40, 5), np.linspace(0.5, 5, 5)):
        (curve,) = by_curve(data, dict(zip(BOTH, values, strict=True)), 24)[1]
        assert best.objective < abs(np.fft.rfft(curve.transmission_error_um)[1]) / 12
    assert again.to_dict() == best.to_dict()


def test_each_flank_gets_the_design_of_its_own_load():
    alone = [gearstiff.optimise(case(duty=[{"torque_Nm": t}])) for t in (160, 60)]
    data = case(duty=[{"torque_Nm": 160}, {"torque_Nm": -60}], design={"limits": NO_CORNER})
    best = gearstiff.optimise(data)
    assert best.objective == pytest.approx(by_curve(data, best.values)[0], 1e-6)
    for point, other in zip(best.after, alone, strict=True):
        assert point["peak_to_peak_um"] < other.objective + 0.1 and "assumed-limits" in codes(other)
    drive, coast = (best.values[f"pinion.{flank}tip_relief.amount_um"] for flank in ("", "coast."))
    assert 0.2 < coast / drive < 0.6


def test_a_coast_relief_follows_the_length_that_it_inherits():
    base = case({"tip_relief": {"amount_um": 18, "start_diameter_mm": 62}})
    base["pinion"]["coast"] = {"tip_relief": {"amount_um": 9}}
    data = problem(
        base, [{"torque_Nm": -90}], vary={"tip_relief.length_in": [0.02, 0.2]}, limits={}
    )
    best = gearstiff.optimise(data)
    relief = {"amount_um": 18, "length_mm": best.values["tip_relief.length_mm"]}
    assert best.objective == pytest.approx(by_curve(data, {"tip_relief": relief})[0], 1e-6)
    assert best.bounds["tip_relief.length_mm"] == pytest.approx([0.508, 5.08])


def test_a_slope_cancels_a_mismatch_on_each_flank():
    vary = {"pinion": {"helix_slope_um": [-30, 30], "coast": {"helix_slope_um": [-30, 30]}}}
    duty = [{"torque_Nm": 80}, {"torque_Nm": -80}]
    base = case(lead_mismatch_um=14, face_width_mm=10)
    best = gearstiff.optimise(
        problem(base, duty, vary=vary, minimise="face_load_factor", limits={}), positions=8
    )
    assert list(best.values.values()) == pytest.approx([-14, 14], abs=0.5)


def test_a_limit_that_no_design_keeps_is_named_with_the_nearest_design():
    best = gearstiff.optimise(problem(limits={"root_stress_MPa": 250, "peak_pressure_MPa": 3000}))
    said = best.diagnostics[0]
    assert (said.code, said.key) == ("limit-not-kept", "design.limits.root_stress_MPa")
    assert best.binding == ["root_stress_MPa"] and not best.within_limits
    assert best.after[1]["root_stress_MPa"] < 1.01 * best.before[1]["root_stress_MPa"]


def test_a_limit_that_binds_is_kept_and_costs_something():
    free = gearstiff.optimise(problem())
    limit = 0.8 * free.after[1]["peak_to_peak_um"]
    held = gearstiff.optimise(problem(limits=NO_CORNER | {"peak_to_peak_um": limit}))
    assert 0.98 * limit < held.after[1]["peak_to_peak_um"] <= limit
    assert "peak_to_peak_um" in held.binding
    assert held.objective > free.objective


def test_a_point_that_gets_worse_is_said():
    best = gearstiff.optimise(problem(duty=[{"torque_Nm": 15, "weight": 0}, {"torque_Nm": 160}]))
    said = next(d for d in best.diagnostics if d.values.get("result") == "peak_to_peak_um")
    assert "transmission error gets worse at 15 N m" in said.message
    assert ["peak_to_peak_um" in point["worse"] for point in best.after] == [True, False]


def test_a_long_duty_is_searched_on_a_few_loads_and_reported_at_all():
    duty = [{"torque_Nm": torque, "weight": 200 - torque} for torque in range(60, 170, 5)]
    best = gearstiff.optimise(problem(duty=duty), positions=24)
    objective = by_curve(problem(duty=duty), best.values, 24)[0]
    assert (
        best.objective == pytest.approx(objective, 1e-6) and objective < 0.5 * best.objective_before
    )
    assert len(best.after) == len(duty) and best.within_limits


@pytest.mark.parametrize("steps", [1, 25])
def test_ctrl_c_keeps_the_best_so_far(steps):
    def interrupting(each, label):
        for count, step in enumerate(each):
            if label == "search" and count == steps:
                raise KeyboardInterrupt
            yield step

    token = listener.set(interrupting)
    try:
        best = gearstiff.optimise(problem())
    finally:
        listener.reset(token)
    assert best.interrupted and codes(best)[0] == "interrupted" and best.within_limits
    assert best.objective == pytest.approx(by_curve(problem(), best.values)[0], 1e-6)


def test_a_robust_design_has_a_crowning_and_fares_better_within_the_tolerances():
    design = {
        "vary": {"pinion.lead_crowning_um": [0, 30]},
        "minimise": "face_load_factor",
        "limits": {},
    }
    data = case(face_width_mm=12, force_N=1500, tolerances={"lead_mismatch_um": 20}, design=design)
    nominal, robust = (gearstiff.optimise(data, robust=each, positions=8) for each in (False, True))
    assert (
        nominal.values["pinion.lead_crowning_um"]
        < 0.5
        < 2
        < robust.values["pinion.lead_crowning_um"]
    )
    # The factor grows with the mismatch's size, so its 95th percentile is that at 1.94 sigma.
    worst = [
        gearstiff.curve(
            with_keys(data, each.values) | {"lead_mismatch_um": 12.93}, None, 8
        ).face_load_factor
        for each in (nominal, robust)
    ]
    assert worst[1] < 0.9 * worst[0] and robust.objective > nominal.objective
    assert robust.objectives_p95["face_load_factor"] == pytest.approx(worst[1], 0.02)


def test_robust_limits_hold_for_most_of_the_pairs():
    data = problem(duty=DUTY[1:], minimise="root_stress_MPa") | {
        "tolerances": {"tip_relief.amount_um": 6}
    }
    loose = gearstiff.optimise(data, robust=True)
    data["design"]["robust_limits"] = True
    held = gearstiff.optimise(data, robust=True)
    shares = [
        gearstiff.tolerance(each.case, 256).share_beyond["tip_corner_load_share"]
        for each in (loose, held)
    ]
    assert shares[0] > 0.15 and "often-beyond-limit" in codes(loose)
    assert shares[1] < 0.1 and "often-beyond-limit" not in codes(held)


@pytest.fixture(scope="module")
def front(tmp_path_factory):
    folder = tmp_path_factory.mktemp("front")
    data = problem(case(name="<b>$x$"), minimise=["peak_to_peak_um", "first_harmonic_um"])
    (folder / "a-optimised.csv").write_text("my own notes\n")
    done = cli(
        "optimise", saved(folder / "a.json", data), "--pick", 2, "--plot", "f.png", cwd=folder
    )
    assert done.returncode == 0, done.stderr
    return folder, data, done


def test_any_design_of_a_front_can_be_taken(front):
    folder, _, done = front
    printed = np.array(
        [line.split() for line in done.stdout.split("\n\n")[0].splitlines()[1:]], float
    )
    assert len(printed) > 4 and (np.diff(printed[:, 1:], axis=0) * [1, -1] >= 0).all()
    for number, error, _ in printed:
        written = yaml.safe_load((folder / f"a-optimised-{number:.0f}.yaml").read_text())
        assert by_curve(written, {})[0] == pytest.approx(error, abs=0.006)
    assert (folder / "a-optimised.yaml").read_text() == (folder / "a-optimised-2.yaml").read_text()
    assert printed[0, 1] == pytest.approx(gearstiff.optimise(problem()).objective, rel=0.02)


def test_the_table_for_the_drawing_gives_the_same_flanks(front):
    folder, data, _ = front
    rows = pd.read_csv(folder / "a-optimised.csv").to_dict("records")
    drawn = {
        f"{row['gear']}.tip_relief": {key: row[key] for key in ("amount_um", "start_diameter_mm")}
        for row in rows
    }
    written = yaml.safe_load((folder / "a-optimised.yaml").read_text())
    assert by_curve(data, drawn)[0] == pytest.approx(by_curve(written, {})[0], 1e-3)
    base, row = 60 * np.cos(np.radians(20)), rows[0]
    assert row["end_roll_length_mm"] == pytest.approx(np.sqrt(64**2 - base**2) / 2, abs=1e-4)
    assert np.radians(row["start_roll_angle_deg"]) * base / 2 == pytest.approx(
        row["start_roll_length_mm"], abs=1e-3
    )
    assert (folder / "a-optimised-kept-1.csv").read_text() == "my own notes\n"


@browser.needed
def test_its_page_is_fit_to_send(front, tmp_path):
    page = (front[0] / "a-optimised.html").read_text("utf-8")
    assert "&lt;b&gt;$x$" in page and "The trade-off" in page
    assert browser.faults(page, tmp_path, legible=True) == []


def test_a_written_case_is_replaced_until_it_is_edited(in_tmp):
    for _ in range(2):
        gearstiff.write_case(problem(), "a.yaml")
        gearstiff.write_modifications(case({"lead_crowning_um": 3}), "a.csv")
    assert len(list(in_tmp.iterdir())) == 2
    (in_tmp / "a.yaml").write_text((in_tmp / "a.yaml").read_text() + "speed_rpm: 100\n")
    with pytest.warns(gearstiff.GearstiffWarning, match="a-kept-1.yaml"):
        gearstiff.write_case(problem(), "a.yaml")
    assert gearstiff.load_case("a.yaml") == gearstiff.load_case(problem())


@pytest.mark.parametrize(
    ("design", "key", "words"),
    [
        ({"vary": {"pinion.twist_um": [5, -5]}}, "design.vary.pinion.twist_um", "wrong order"),
        ({"vary": {"pinion.twist_um": 5}}, "design.vary.pinion.twist_um", "two bounds"),
        ({"vary": {"pinion.teeth": [20, 30]}}, "design.vary", "not the key of a flank"),
        ({"vary": {"pinion.twst_um": [0, 3]}}, "design.vary", "did you mean pinion.twist_um"),
        ({"vary": {"pinion.tip_relief": [0, 3]}}, "design.vary", "tip_relief.amount_um"),
        ({"vary": {"twist_um": [0, 3], "gear.twist_um": [0, 3]}}, "design.vary", "same thing"),
        ({"vary": {"gear.tip_relief.length_mm": [1, 3]}}, "gear.tip_relief.amount_um", "missing"),
        (
            {"vary": BOTH | {"tip_relief.length_mm": [1, 30]}},
            "pinion.tip_relief.length_mm",
            "longer",
        ),
        ({"vary": {"tip_relief.amount_um": [-1, 3]}}, "pinion.tip_relief.amount_um", "equal to 0"),
        ({"vary": {"gear.coast.twist_um": [0, 3]}}, "design.vary", "no flank that is loaded"),
        ({"minimise": "noise"}, "design.minimise", "peak_to_peak_um"),
        ({"minimise": ["face_load_factor"] * 2}, "design.minimise", "list of two"),
        ({"limits": {"pressure": 3}}, "design.limits.pressure", "unknown key"),
        ({"limits": {"tip_corner_load_share": 5}}, "design.limits.tip_corner_load_share", "1 % is"),
    ],
)
def test_a_bad_problem_is_refused_by_cause(design, key, words):
    with pytest.raises(gearstiff.InputError, match=words) as refused:
        gearstiff.optimise(problem(**design))
    assert refused.value.key == key


@pytest.mark.parametrize(
    ("arguments", "key"),
    [
        ({"seed": -1}, "seed"),
        ({"positions": 1e9}, "positions"),
        ({"pick": 2}, "pick"),
        ({"robust": True}, "tolerances"),
    ],
)
def test_a_bad_argument_is_refused_by_name(arguments, key):
    with pytest.raises(gearstiff.InputError) as refused:
        gearstiff.optimise(problem(), **arguments)
    assert refused.value.key == key
