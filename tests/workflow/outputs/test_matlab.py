import json
import re
import shutil
import subprocess

import numpy as np
import pytest
from scipy.io import loadmat, savemat

import gearstiff
from gearstiff.workflow.inputs.keys.coefficients import shipped
from support import ROOT, case, cli, saved, unseen_cases

needs_octave = pytest.mark.skipif(
    not shutil.which("octave-cli"), reason="needs Octave (octave-cli)"
)
POSITIONS = np.linspace(-1.3, 1.1, 49)


def octave(script):
    done = subprocess.run(
        ["octave-cli", "--norc", "--eval", script], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


def arguments(data):
    def both(read):
        return [read(data[name]) for name in ("pinion", "gear")]

    return [
        *both(lambda gear: gear["teeth"]),
        *(data[key] for key in ("module_mm", "pressure_angle_deg", "face_width_mm", "force_N")),
        *both(lambda gear: gear["bore_diameter_mm"]),
        *both(lambda gear: gear["profile_shift"]),
        *both(lambda gear: gear["material"]["youngs_modulus_GPa"]),
        *both(lambda gear: gear["rack"]["tip_radius"]),
    ]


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
    found = loadmat("out.mat")
    for name, key in (
        ("k", "stiffness_N_per_m"),
        ("te", "transmission_error_um"),
        ("kt", "tangent_stiffness_N_per_m"),
    ):
        assert found[name] == pytest.approx(np.array([getattr(c, key) for c in curves]), rel=1e-6)


@needs_octave
def test_the_manuals_example_its_defaults_and_its_warnings(in_tmp):
    gearstiff.write_matlab("mesh_stiffness.m")
    example = re.search(r"```matlab\n(.*?)```", (ROOT / "docs/extended.md").read_text(), re.S)[1]
    # Octave's own extensions would not run in MATLAB.
    extension = "'Octave:language-extension'"
    strict = (
        f"warning('error', {extension}); nargin('mesh_stiffness'); warning('off', {extension});"
    )
    done = octave(strict + example + "disp(k(1) / 1e6)")
    gears = {"pinion": {"teeth": 23}, "gear": {"teeth": 57, "bore_diameter_mm": 60}}
    data = case(module_mm=3, face_width_mm=30, force_N=7711, material={}, **gears)
    expected = gearstiff.curve(data, "extended", [0]).stiffness_N_per_m[0] / 1e6
    assert float(done.stdout) == pytest.approx(expected, rel=1e-4) and "warning" not in done.stderr
    assert (
        "teeth = 200 is outside"
        in octave("mesh_stiffness(0, 30, 200, 2, 20, 20, 5000, 30, 200);").stderr
    )
    assert octave("disp(mesh_stiffness(0, 30, 30, 2, 20, 20, 5000, 30, 58))").stdout == "NaN\n"


@pytest.mark.parametrize("name", ["my-gears.m", "2nd.m", "k.txt"])
def test_a_name_that_matlab_cannot_call_is_refused(in_tmp, name):
    with pytest.raises(gearstiff.InputError, match="names a function after its file"):
        gearstiff.write_matlab(name)


def test_a_damaged_coefficient_file_never_reaches_the_code(in_tmp):
    fit = json.loads(json.dumps(shipped("extended")))
    fit["extended"]["terms"]["Cz"][0]["term"] = "t; disp(1)"
    with pytest.raises(gearstiff.InputError, match="unknown term"):
        gearstiff.write_matlab("k.m", saved(in_tmp / "own.json", fit))
