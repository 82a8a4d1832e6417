import numpy as np
import pandas as pd
import pytest
from scipy.stats import linregress

from gearstiff import InputError, load_case
from gearstiff.fitting.errors import curve_errors, harmonic_errors
from gearstiff.fitting.formula import fit_formula
from gearstiff.fitting.regression import regress
from gearstiff.workflow.study.columns import input_columns
from support import case

A, B = 0.08, 0.16
CALPHA = {20: (0, 1), 25: (-0.2, 1.15)}


def cz(teeth):
    return 1 + 2e-3 * (teeth - 30) - 3e-7 * (teeth - 30) ** 3


def synthetic(gears):
    tables = []
    for number, (teeth, angle) in enumerate(gears):
        inputs = input_columns(load_case(case(pressure_angle_deg=angle, both={"teeth": teeth})))
        n = np.linspace(-0.6, 0.6, 9)
        scale = 200e3 * 20 * cz(teeth) * (CALPHA[angle][0] * n**2 + CALPHA[angle][1])
        body = 4 * np.pi * 200e3 / 2.6 * 20 / ((teeth - 2.5) ** 2 / 15**2 - 1)
        pinion, gear = (5912e3 * (1 / body + 1 / (scale * (sign * A * n + B))) for sign in (-1, 1))
        results = {
            "pinion_deflection_um": pinion,
            "gear_deflection_um": gear,
            "stiffness_N_per_m": 5912e6 / (pinion + gear),
        }
        labels = {
            "case": f"{teeth} at {angle}",
            "case_id": number,
            "kind": "single_pair",
            "solver": "fem",
        }
        tables.append(pd.DataFrame(labels | {"position": n} | results | inputs))
    return pd.concat(tables, ignore_index=True)


SERIES = [(teeth, 20) for teeth in (30, 24, 40, 55, 70, 90)]


def test_known_coefficients_are_recovered():
    fit = fit_formula(synthetic([*SERIES, (30, 25), (47, 25)]))
    assert (fit["tooth"]["A"], fit["tooth"]["B"]) == pytest.approx((A, B))
    assert (fit["pair"]["A"], fit["pair"]["B"]) == pytest.approx((-(A**2) / (2 * B), B / 2))
    assert np.polyval([fit["Cz"][f"z{p}"] for p in (3, 2, 1, 0)], [26, 80]) == pytest.approx(
        cz(np.array([26, 80]))
    )
    assert (fit["Calpha"]["25"]["n2"], fit["Calpha"]["25"]["n0"]) == pytest.approx(CALPHA[25])
    assert abs(fit["held_out"]["largest_error_pct"]) < 1e-6
    assert fit["validity"]["teeth"] == [24, 90]


def test_a_gear_left_out_takes_no_part_in_its_own_prediction():
    database = synthetic(SERIES)
    database.loc[database["case"] == "55 at 20", "stiffness_N_per_m"] /= 1.1
    gears = {gear["case"]: gear for gear in fit_formula(database)["held_out"]["gears"]}
    assert gears["55 at 20"]["rms_error_pct"] == pytest.approx(10)


def test_too_few_tooth_numbers():
    with pytest.raises(InputError, match=r"too little data to fit Cz.*has 3"):
        fit_formula(synthetic(SERIES[:3]))


def test_no_equal_gears():
    with pytest.raises(InputError, match="too little data to fit A and B"):
        fit_formula(synthetic(SERIES).assign(gear_teeth=101))


def test_standard_errors_match_scipy():
    x = np.linspace(1, 5, 30)
    y = 2 * x + np.random.default_rng(1).normal(size=30)
    theirs, ours = linregress(x, y), regress(np.column_stack([x, x**0]), y, "a line", "")
    assert ours.standard_errors == pytest.approx([theirs.stderr, theirs.intercept_stderr])


def test_error_measures():
    assert curve_errors(np.array([110.0, 160.0]), np.array([100.0, 200.0])) == pytest.approx(
        {"mean_error_pct": -10, "rms_error_pct": 250**0.5, "largest_error_pct": -20}
    )
    angle = np.arange(16) * np.pi / 8
    errors = harmonic_errors(
        5 + 1.5 * np.sin(angle) + np.cos(2 * angle), 9 + np.cos(angle) + 2 * np.cos(2 * angle)
    )
    assert errors == pytest.approx({"harmonic_1_error_pct": 50, "harmonic_2_error_pct": -50})
