"""A duty, the coast flanks' own keys, and the tolerances of a class."""

import html
import re

import numpy as np
import pandas as pd
import pytest
import yaml

import gearstiff
from gearstiff.analytic.geometry.tolerances import class_tolerances
from gearstiff.analytic.positions import cycle_positions
from gearstiff.workflow.pair.duty import at_points, flanks_of, points_at
from support import ROOT, case, cli, saved

RELIEF = {"tip_relief": {"amount_um": 20, "length_mm": 3, "exponent": 2}}
SHEET = "module_mm,face_width_mm,z1,z2,torque_Nm"
DUTY = [
    {"torque_Nm": 60, "speed_rpm": 12000, "weight": 30},
    {"torque_Nm": 160.5, "speed_rpm": 4000, "weight": 12.5},
    {"torque_Nm": -120, "speed_rpm": 3000, "weight": 57.5},
]


def error_um(data, method=None):
    return gearstiff.curve(data, method, 8).transmission_error_um


def test_the_coast_flank_has_its_own_keys_and_inherits_the_rest():
    own = RELIEF | {"profile_slope_um": 5}
    both = case(own | {"coast": {"tip_relief": {"amount_um": 8}, "profile_slope_um": 0}})
    behind = case({"tip_relief": RELIEF["tip_relief"] | {"amount_um": 8}})
    assert error_um(both) == pytest.approx(error_um(case(own)))
    assert error_um(both | {"flank": "coast"}) == pytest.approx(error_um(behind))
    assert error_um(behind) != pytest.approx(error_um(case(own)), rel=0.02)


def test_the_force_map_takes_the_coast_keys_behind_the_backlash():
    plain = case(backlash_um=50)
    sloped = case(pinion={"coast": {"profile_slope_um": 30}}, backlash_um=50)
    one, other = (gearstiff.force_map(each, "energy") for each in (plain, sloped))
    assert other(0.0, 10) == one(0.0, 10) > 0
    assert one(0.0, -55) < 0 == other(0.0, -55)


def test_a_coast_trace_may_be_a_file(in_tmp):
    (in_tmp / "t.csv").write_text("diameter_mm,depth_um\n55,7\n65,7\n")
    data = case(pinion={"coast": {"profile_deviation": "t.csv"}}, flank="coast")
    assert error_um(data) == pytest.approx(error_um(case()) + 7, abs=0.01)


@pytest.mark.parametrize("key", ["lead_crowning_um", "profile_crowning_um"])
def test_a_negative_crowning_is_a_hollow_flank(key):
    along = np.linspace(-1, 1, 201)
    depths = (6 * (1 - along**2)).tolist()
    if key == "lead_crowning_um":
        trace = {"lead_deviation": {"face_mm": (10 * along).tolist(), "depth_um": depths}}
    else:
        drawn = gearstiff.geometry(case())["pinion"]
        ends = [drawn[f"{end}_diameter_mm"] for end in ("form", "tip")]
        rolls = np.sqrt(np.square(ends) - drawn["base_diameter_mm"] ** 2) / 2
        places = np.linspace(*rolls, 201).tolist()
        trace = {"profile_deviation": {"roll_length_mm": places, "depth_um": depths}}
    hollow, traced = (error_um(case(pinion=each), "slicing") for each in ({key: -6}, trace))
    assert hollow == pytest.approx(traced, abs=0.02)


def test_a_point_is_the_curve_at_its_torque_with_the_shafts_loads_following():
    data = yaml.safe_load((ROOT / "docs/examples/on-shafts.yaml").read_text())
    data |= {"lead_mismatch_um": 9}
    data["gear"] |= {"coast": {"lead_crowning_um": 7}}
    data["gear"]["shaft"]["loads"] = [{"at_mm": 100, "force_N": 3000}]
    torques = [0.3 * data["torque_Nm"], -0.6 * data["torque_Nm"]]
    loaded = gearstiff.load_case(data)
    curves = at_points(flanks_of(loaded), points_at(loaded, torques), cycle_positions(8))
    for name in ("pinion", "gear"):
        data[name]["shaft"]["loads_at_torque_Nm"] = data["torque_Nm"]
    for ours, torque, flank, mismatch in zip(
        curves, torques, ("drive", "coast"), (9, -9), strict=True
    ):
        changes = {"torque_Nm": abs(torque), "flank": flank, "lead_mismatch_um": mismatch}
        curve = gearstiff.curve(data | changes, None, 8)
        assert ours.transmission_error_um == pytest.approx(curve.transmission_error_um, 1e-4)
        assert ours.face_load_factor == pytest.approx(curve.face_load_factor, 1e-3)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("torque_Nm,speed_rpm,weight\n60,12000,30\n160.5,4000,12.5\n-120,3000,57.5\n", "utf-8-sig"),
        (
            "Lastkollektiv\r\n\r\nZeitanteil;Drehzahl;Drehmoment\r\n%;1/min;daNm\r\n30;12000;6\r\n"
            "12,5;4000;16,05\r\n57,5;3000;-12\r\n",
            "cp1252",
        ),
        (
            "Torque [kNm]\tSpeed (rpm)\tTime share\n0.06\t12000\t30%\n0.1605\t4000\t12.5 %\n"
            "\u22120.12\t3000\t57.5%\n# the end\n",
            "utf-16",
        ),
    ],
)
def test_a_duty_in_a_table(in_tmp, text, encoding):
    (in_tmp / "duty.csv").write_bytes(text.encode(encoding))
    loaded = gearstiff.load_case(saved(in_tmp / "a.json", case(duty="duty.csv")))
    assert [point.model_dump() for point in loaded.duty] == list(map(pytest.approx, DUTY))


@pytest.mark.parametrize(
    ("heading", "text"),
    [("Duty", "S1"), ("Tolerance class", "DIN 6"), ("Tolerances", "cd25"), ("Tolerance", "h7")],
)
def test_a_data_sheets_words_on_duty_and_tolerances_are_passed_over(in_tmp, heading, text):
    (in_tmp / "a.csv").write_text(f"{SHEET},{heading}\n2,20,25,40,50,{text}\n")
    with pytest.warns(gearstiff.GearstiffWarning, match=heading):
        assert gearstiff.load_case("a.csv").pinion.tolerance_class is None


def test_a_table_may_give_a_class_and_name_a_duty(in_tmp):
    (in_tmp / "duty.csv").write_text("torque_Nm\n30\n-20\n")
    (in_tmp / "a.csv").write_text(f"{SHEET},Tolerance class,Duty\n2,20,25,40,50,6,duty.csv\n")
    loaded = gearstiff.load_case("a.csv")
    assert loaded.gear.tolerance_class == 6 and len(loaded.duty) == 2


def test_a_column_that_is_not_read_is_named(in_tmp):
    (in_tmp / "duty.csv").write_text("Phase,Torque (Nm),Occurrences\ntown,60,4\n")
    with pytest.warns(gearstiff.GearstiffWarning, match="'Phase', 'Occurrences'"):
        assert gearstiff.load_case(case(duty="duty.csv")).duty[0].weight == 1


def test_without_a_load_of_its_own_a_case_takes_the_dutys_greatest():
    assert gearstiff.geometry(case(force_N=None, duty=DUTY))["torque_Nm"] == pytest.approx(160.5)


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"duty": [{"torque_Nm": 50, "weight": 0}]}, "duty", "all zero"),
        ({"duty": [DUTY[0], {"torque_Nm": 0}]}, "duty.2.torque_Nm", "neither flank"),
        ({"duty": [{"torque_Nm": -1e6}]}, "duty.1.torque_Nm", "out of mesh"),
        ({"duty": [{"torque_Nm": 5, "weight": -1}]}, "duty.1.weight", "greater than or equal"),
        ({"duty": DUTY * 100}, "duty", "at most 200"),
        ({"duty": "missing.csv"}, "duty", "cannot be read"),
        (
            {"gear": {"coast": {"tip_relief": {"length_mm": 2}}}},
            "gear.coast.tip_relief.amount_um",
            "drive flank has none",
        ),
        ({"pinion": {"coast": {"teeth": 3}}}, "pinion.coast.teeth", "unknown key"),
        (
            {"gear": {"coast": {"tip_relief": {"amount_um": 5, "start_diameter_mm": 20}}}},
            "gear.coast.tip_relief.start_diameter_mm",
            "not on the involute",
        ),
    ],
)
def test_bad_input_is_refused_by_cause(changes, key, words):
    with pytest.raises(gearstiff.InputError, match=words) as refused:
        gearstiff.load_case(case(**changes))
    assert refused.value.key == key


def test_the_page_has_each_point_and_warns_of_an_overload(in_tmp):
    deep = {"tip_relief": {"amount_um": 22, "length_mm": 3}}
    data = case(deep, force_N=None, torque_Nm=100, duty=[*DUTY, {"torque_Nm": 400, "weight": 0}])
    warnings = gearstiff.write_report(data, "a.html")
    assert [each[:38] for each in warnings] == ["at 400 N m, a sharp tip corner carries"]
    text = " ".join(
        html.unescape(re.sub("<.*?>", " ", (in_tmp / "a.html").read_text("utf-8"))).split()
    )
    errors = [
        np.ptp(gearstiff.curve(data | {"torque_Nm": abs(p["torque_Nm"])}).transmission_error_um)
        for p in DUTY
    ]
    assert (
        f"160.5 4,000 12.5 {errors[1]:.2f}" in text
        and f"\u2212120 3,000 57.5 {errors[2]:.2f}" in text
    )
    assert f"Weighted mean {np.dot(errors, [0.3, 0.125, 0.575]):.2f}" in text
    summary = text.partition(" Summary At ")[2].partition("The gears")[0]
    assert re.search(r"Maximum root stress over the duty cycle [\d,]+ MPa, at 400 N m", summary)


def test_a_study_takes_a_duty_and_coast_keys(in_tmp):
    (in_tmp / "duty.csv").write_text("torque_Nm\n100\n")
    base = case(force_N=None, duty="duty.csv", flank="coast")
    study = {"base": base, "sweep": {"pinion.coast.profile_slope_um": [0, 9]}, "positions": 4}
    run = gearstiff.run(saved(in_tmp / "s.json", study), "out")
    rows = pd.read_csv(run.folder / "results.csv")
    assert (
        rows["pinion_profile_slope_um"].tolist() == [0, 9]
        and rows["torque_Nm"].tolist() == [100] * 2
    )
    assert rows["mean_stiffness_N_per_m"].nunique() == 2


@pytest.mark.parametrize(
    ("sizes", "printed"),
    [  # from KISSsoft's reports and ISO/TR 6336-30
        ((6, 150, 6, 44), [11, 33, 9.5, 12, 10, 11, 30]),
        ((6, 456, 6, 44), [11, 41, 9.5, 12, 10, 12, 37]),
        ((5, 141.34, 8, 100), [8.5, None, None, 9.5, 8.0, None, None]),
    ],
)
def test_a_class_gives_the_printed_tolerances(sizes, printed):
    ours = class_tolerances(*sizes).values()
    assert [value if known else None for value, known in zip(ours, printed, strict=True)] == printed


def test_geometry_gives_them_and_warns_beyond_the_standards_range(in_tmp):
    data = case(pinion={"teeth": 25, "tolerance_class": 6}, module_mm=6, face_width_mm=44)
    drawn = gearstiff.geometry(data)
    assert (
        drawn["pinion"]["tolerances"]["cumulative_pitch_um"] == 33
        and "tolerances" not in drawn["gear"]
    )
    assert re.search(r"runout_um +30 +-", cli("geometry", saved(in_tmp / "a.json", data)).stdout)
    narrow = gearstiff.geometry(data | {"face_width_mm": 3})["diagnostics"]
    assert [each["code"] for each in narrow] == ["beyond-iso-1328"]
