import re
from math import cos, pi, radians

import numpy as np
import pandas as pd
import pytest
from scipy.io import loadmat

import gearstiff
from support import ROOT, case, cli, saved

UNEQUAL = case(gear={"teeth": 45})


def test_torsional_stiffness_against_time(in_tmp):
    flags = (
        "--method general --positions 400 --against time --speed-rpm 1500 --torsional "
        "--harmonics 60"
    )
    done = cli(
        "curve",
        saved(in_tmp / "a.json", UNEQUAL),
        *flags.split(),
        "--csv",
        "k.csv",
        "--mat",
        "k.mat",
        "--fourier",
        "f.csv",
    )
    assert done.returncode == 0, done.stderr
    table, series, matlab = pd.read_csv("k.csv"), pd.read_csv("f.csv"), loadmat("k.mat")
    base_radius = 0.03 * cos(radians(20))
    twist = 1e-6 * table["transmission_error_um"] / base_radius
    assert (table["stiffness_Nm_per_rad"] * twist).to_numpy() == pytest.approx(5912 * base_radius)
    assert series["frequency_Hz"][1] == pytest.approx(1500 / 60 * 30)
    phase = 2 * pi * np.outer(table["time_s"], series["frequency_Hz"])
    rebuilt = np.cos(phase) @ series["cos_Nm_per_rad"] + np.sin(phase) @ series["sin_Nm_per_rad"]
    assert rebuilt == pytest.approx(table["stiffness_Nm_per_rad"].to_numpy(), rel=0.01)
    assert matlab["stiffness_Nm_per_rad"][:, 0] == pytest.approx(
        table["stiffness_Nm_per_rad"].to_numpy()
    )


def test_a_curve_is_a_periodic_function_of_the_pinion_angle():
    position = np.array([-0.31, 0.02, 0.499])
    curve, exact = (gearstiff.curve(UNEQUAL, "general", where) for where in (500, position))
    assert curve(2 * pi * (position + 7) / 30) == pytest.approx(exact.stiffness_N_per_m, rel=1e-3)
    assert curve(2 * pi * position / 30, tangent=True) == pytest.approx(
        exact.tangent_stiffness_N_per_m, rel=1e-3
    )


def test_what_has_no_meaning_is_refused(tmp_path):
    single = gearstiff.curve(UNEQUAL, "energy", 9, single_pair=True)
    with pytest.raises(gearstiff.InputError, match="does not repeat"):
        single(0.0)
    with pytest.raises(gearstiff.InputError, match="evenly spaced"):
        gearstiff.curve(UNEQUAL, "energy", [0, 0.1, 0.3]).fourier(1)
    with pytest.raises(gearstiff.InputError, match="speed"):
        gearstiff.write_csv(single, tmp_path / "k.csv", against="time")


def run_example(page, index=0):
    gearstiff.init()
    scope = {}
    exec(
        re.findall(r"```python\n(.*?)```", (ROOT / "docs/guides" / page).read_text(), re.S)[index],
        scope,
    )
    return scope


def test_the_dynamics_example_settles_about_the_static_error(in_tmp):
    x, static = 1e6 * run_example("export.md")["x"], gearstiff.curve("case.yaml")
    last = x[-len(x) // 3 :]
    assert last.min() < static.transmission_error_um.mean() < last.max() < 2 * last.mean()
