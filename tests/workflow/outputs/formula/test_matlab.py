import json
import re

import numpy as np
import pytest
from scipy.io import loadmat, savemat

import gearstiff
from exported import POSITIONS, arguments, check_equal, named_arguments, with_relief
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.upkeep.worked_examples import HELICAL, RING
from support import (
    RELEASED,
    ROOT,
    case,
    cli,
    needs_octave,
    octave,
    saved,
    undercut_helical_case,
    unseen_cases,
    unseen_of_kind,
)


@needs_octave
def test_octave_gives_the_python_method_for_many_pairs_at_once(in_tmp):
    fit = json.loads(json.dumps(shipped("extended")))
    fit["extended"]["terms"]["Cu"][0]["coefficient"] = 0.2
    own = saved(in_tmp / "own.json", fit)
    assert cli("formula", "--matlab", "k_own.m", "--coefficients", own).returncode == 0
    undercut = {"teeth": [17, 24], "pressure_angle_deg": [14.5, 17], "relative_load": [1e-3, 2e-3]}
    cases = unseen_cases(40, 3) + unseen_cases(15, 4, **undercut)
    savemat("in.mat", {"n": POSITIONS[None], "p": np.array(list(map(arguments, cases)), float)})
    done = octave(
        "load in.mat; c = num2cell(p, 1); [k, te, kt] = k_own(n, c{:}); save -v7 out.mat k te kt"
    )
    assert "warning" not in done.stderr
    curves = [gearstiff.curve(data, "extended", POSITIONS, coefficients=own) for data in cases]
    check_equal(loadmat("out.mat"), curves)


@needs_octave
def test_and_for_other_racks_rings_helices_and_relief(in_tmp):
    gearstiff.write_matlab("k_all.m")
    cases = [data for kind in ("racks", "rings", "helical") for data in unseen_of_kind(kind, 24, 2)]
    cases, positions = with_relief(cases), POSITIONS[::5]
    named = {n: [[named_arguments(data)[n]] for data in cases] for n in named_arguments(cases[0])}
    savemat(
        "in.mat", {"n": positions[None], "p": np.array(list(map(arguments, cases)), float), **named}
    )
    options = ", ".join(f"'{name}', {name}" for name in named)
    done = octave(
        f"load in.mat; c = num2cell(p, 1); [k, te, kt, km] = k_all(n, c{{:}}, {options}); "
        "save -v7 out.mat k te kt km"
    )
    assert "warning" not in done.stderr
    curves = [gearstiff.curve(data, "extended", positions) for data in cases]
    check_equal(found := loadmat("out.mat"), curves)
    means = [c.details.get("one_line_mean_stiffness_N_per_m", np.nan) for c in curves]
    assert found["km"][:, 0] == pytest.approx(means, rel=1e-6, nan_ok=True)
    assert np.isfinite(means).sum() == 12


@needs_octave
@pytest.mark.parametrize("force", [500, 8000])
def test_the_one_line_of_an_undercut_pinion(in_tmp, force):
    gearstiff.write_matlab("k_cut.m")
    data = undercut_helical_case(force)
    line = gearstiff.curve(data, "extended", 1).details["one_line_mean_stiffness_N_per_m"]
    call = f"k_cut(0, 17, 70, 2, 17, 20, {force}, 14, 70, -0.2, 0, 'helix', 15)"
    said = octave(f"[~, ~, ~, km] = {call}; fprintf('%.9g', km)").stdout
    assert float(said) == pytest.approx(line, rel=1e-6)


@needs_octave
def test_a_rings_default_round_is_the_largest_that_fits(in_tmp):
    gearstiff.write_matlab("k_ring.m")
    ring = {
        "teeth": -42,
        "bore_diameter_mm": None,
        "outer_diameter_mm": 110,
        "rack": {"addendum": 0.7},
    }
    data = case(
        pinion={"teeth": 20, "bore_diameter_mm": 20}, gear=ring, material={}, pressure_angle_deg=25
    )
    done = octave(
        "fprintf('%.9g', k_ring(0.3, 20, -42, 2, 25, 20, 5912, 20, 110, 'addendum2', 0.7))"
    )
    assert float(done.stdout) == pytest.approx(
        gearstiff.curve(data, "extended", [0.3]).stiffness_N_per_m[0]
    )


@needs_octave
def test_what_is_wrong_or_beyond_the_range_is_said(in_tmp):
    gearstiff.write_matlab("k_new.m")
    gearstiff.write_matlab("k_old.m", RELEASED / "0.2.0/extended.json")
    calls = {
        "k_new(0, 30, 30, 2, 20, 20, 5000, 30, 30, 'helix', 40)": "helix angle = 40 is outside",
        "k_new(0, 30, -80, 2, 20, 20, 5000, 30, 170, 'addendum2', 0.8)": "rim in modules = 1.25",
        "k_new(0, 22, -80, 2, 20, 20, 5000, 22, 185, 'addendum2', 1.1)": "its mate's involute",
        "k_new(0, 30, 30, 2, 20, 20, 5000, 30, 30, 'centres', 59)": "cannot mesh",
        "k_new(0, 30, 30, 2, 20, 20, 5000, 30, 30, 'helics', 4)": "Argument 10 must be one of",
        "k_new(0, 30, 30, 2, 20, 20, 5000, 30, 30, 'gap', 4)": "needs a helix angle",
        "k_old(0, 30, 30, 2, 20, 20, 5000, 30, 30, 'helix', 10)": "from before the formula took",
        "k_old(0, 30, 30, 2, 20, 20, 5000, 30, 30, 'addendum1', 0.9)": "addendum = 0.35 is outside",
    }
    script = "lastwarn(''); try, {}; disp(lastwarn()); catch e, disp(e.message); end;"
    said = octave(" ".join(map(script.format, calls))).stdout.splitlines()
    for words, line in zip(calls.values(), said, strict=True):
        assert words in line


@needs_octave
def test_the_manuals_example_its_defaults_and_its_warnings(in_tmp):
    gearstiff.write_matlab("mesh_stiffness.m")
    example = re.search(
        r"```matlab\n(.*?)```", (ROOT / "docs/theory/extended.md").read_text(), re.S
    )[1]
    # Octave's own extensions would not run in MATLAB.
    extension = "'Octave:language-extension'"
    strict = (
        f"warning('error', {extension}); nargin('mesh_stiffness'); warning('off', {extension});"
    )
    done = octave(strict + example + "fprintf('%g ', k(1), k_ring(51), k_helical(51), k_mean(1))")
    gears = {"pinion": {"teeth": 23}, "gear": {"teeth": 57, "bore_diameter_mm": 60}}
    data = case(module_mm=3, face_width_mm=30, force_N=7711, material={}, **gears)
    curves = [gearstiff.curve(each, "extended", [0]) for each in (data, RING, HELICAL)]
    expected = [curve.stiffness_N_per_m[0] for curve in curves]
    expected.append(curves[2].details["one_line_mean_stiffness_N_per_m"])
    assert list(map(float, done.stdout.split())) == pytest.approx(expected, rel=1e-4)
    assert "warning" not in done.stderr
    assert (
        "teeth = 200 is outside"
        in octave("mesh_stiffness(0, 30, 200, 2, 20, 20, 5000, 30, 200);").stderr
    )
    assert octave("disp(mesh_stiffness(0, 30, 30, 2, 20, 20, 5000, 30, 58))").stdout == "NaN\n"


@needs_octave
def test_a_file_may_have_the_name_of_any_function_within_it(in_tmp):
    gearstiff.write_matlab("k.m")
    names = re.findall(r"^function (?:.* = )?(\w+)\(", (in_tmp / "k.m").read_text(), re.M)
    assert "geometry" in names
    for name in names:
        gearstiff.write_matlab(f"{name}.m")
        defined = re.findall(
            r"^function (?:.* = )?(\w+)\(", (in_tmp / f"{name}.m").read_text(), re.M
        )
        assert len(set(defined)) == len(defined)
    call = "fprintf('%.9g ', {}(0.2, 30, 40, 2, 20, 20, 5000, 30, 40, 'relief1', 9));"
    assert len(set(octave(" ".join(map(call.format, names))).stdout.split())) == 1


@pytest.mark.parametrize("name", ["my-gears.m", "2nd.m", "k.txt"])
def test_a_name_that_matlab_cannot_call_is_refused(in_tmp, name):
    with pytest.raises(gearstiff.InputError, match="names a function after its file"):
        gearstiff.write_matlab(name)


def test_a_damaged_coefficient_file_never_reaches_the_code(in_tmp):
    fit = json.loads(json.dumps(shipped("extended")))
    fit["extended"]["terms"]["Cz"][0]["term"] = "t; disp(1)"
    with pytest.raises(gearstiff.InputError, match="unknown term"):
        gearstiff.write_matlab("k.m", saved(in_tmp / "own.json", fit))
