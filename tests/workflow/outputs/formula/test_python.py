"""The module that `formula --python` writes, against the product."""

import json
import re
import runpy
import subprocess
import sys

import numpy as np
import pytest

import gearstiff
from exported import POSITIONS, arguments, check_equal, named_arguments, with_relief
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.upkeep.worked_examples import HELICAL
from support import (
    RELEASED,
    ROOT,
    case,
    cli,
    saved,
    undercut_helical_case,
    unseen_cases,
    unseen_of_kind,
)

pytestmark = pytest.mark.filterwarnings("error")


def function(coefficients=None):
    gearstiff.write_python("k.py", coefficients)
    return runpy.run_path("k.py")["mesh_stiffness"]


def test_it_gives_the_method_for_many_pairs_at_once(in_tmp):
    fit = json.loads(json.dumps(shipped("extended")))
    fit["extended"]["terms"]["Cu"][0]["coefficient"] = 0.2
    own = saved(in_tmp / "own.json", fit)
    undercut = {"teeth": [17, 24], "pressure_angle_deg": [14.5, 17], "relative_load": [1e-3, 2e-3]}
    cases = unseen_cases(30, 3) + unseen_cases(15, 4, **undercut)
    columns = np.array(list(map(arguments, cases)), float).T[..., None]
    found = function(own)(POSITIONS, *columns, full_output=True)._asdict()
    check_equal(found, [gearstiff.curve(c, "extended", POSITIONS, coefficients=own) for c in cases])


@pytest.mark.parametrize("kind", ["racks", "rings", "helical"])
def test_and_for_other_racks_rings_helices_and_relief(in_tmp, kind):
    mesh_stiffness, positions = function(), POSITIONS[::5]
    for data in with_relief(unseen_of_kind(kind, 24, 2)):
        found = mesh_stiffness(
            positions, *arguments(data), **named_arguments(data), full_output=True
        )
        curve = gearstiff.curve(data, "extended", positions)
        check_equal({name: each[None] for name, each in found._asdict().items()}, [curve])
        mean = curve.details.get("one_line_mean_stiffness_N_per_m", np.nan)
        assert found.km[0] == pytest.approx(mean, rel=1e-6, nan_ok=True)


def test_the_defaults_are_the_products(in_tmp):
    mesh_stiffness = function()
    ring = {
        "teeth": -42,
        "bore_diameter_mm": None,
        "outer_diameter_mm": 110,
        "rack": {"addendum": 0.7},
    }
    data = case(
        None, {"teeth": 20, "bore_diameter_mm": 20}, ring, material={}, pressure_angle_deg=25
    )
    found = mesh_stiffness(0.3, 20, -42, 2, 25, 20, 5912, 20, 110, addendum2=0.7)
    assert np.ndim(found) == 0
    assert found == pytest.approx(gearstiff.curve(data, "extended", [0.3]).stiffness_N_per_m[0])
    forces = [500, 8000]
    found = mesh_stiffness(0, 17, 70, 2, 17, 20, forces, 14, 70, -0.2, helix=15, full_output=True)
    curves = [gearstiff.curve(undercut_helical_case(force), "extended", 1) for force in forces]
    assert found.km == pytest.approx([c.details["one_line_mean_stiffness_N_per_m"] for c in curves])


@pytest.mark.parametrize(
    ("sizes", "named", "words"),
    [
        ((30, 30, 30, 30), {"helix": 40}, "helix_angle_deg = 40 is outside"),
        ((30, 200, 30, 200), {}, "teeth = 200 is outside"),
        ((30, -80, 30, 170), {"addendum2": 0.8}, "rim = 1.25"),
        ((22, -80, 22, 185), {"addendum2": 1.1}, "its mate's involute"),
        ((30, 30, 30, 30), {"centres": 59}, "cannot mesh"),
        ((30, 30, 30, 58), {}, "cannot mesh"),
    ],
)
def test_what_is_beyond_the_range_is_said(in_tmp, sizes, named, words):
    with pytest.warns() as said:
        found = function()(0, *sizes[:2], 2, 20, 20, 5000, *sizes[2:], **named)
    assert any(words in str(each.message) for each in said)
    assert np.isnan(found) == (words == "cannot mesh")


def test_what_is_wrong_is_refused(in_tmp):
    usual = 0, 30, 30, 2, 20, 20, 5000, 30, 30
    with pytest.raises(ValueError, match="needs a helix angle"):
        function()(*usual, gap=4)
    with pytest.raises(ValueError, match="above 0"):
        function()(*usual, E1=-1)
    old = function(RELEASED / "0.2.0/extended.json")
    assert old(*usual) == pytest.approx(function()(*usual), rel=0.01)
    with pytest.raises(ValueError, match="from before the formula took"):
        old(*usual, helix=10)


def test_the_manuals_example_loads_nothing_but_numpy(in_tmp):
    assert cli("formula", "--python", "mesh_stiffness.py").returncode == 0
    example = re.search(
        r"```python\n(.*?)```", (ROOT / "docs/theory/extended.md").read_text(), re.S
    )[1]
    script = "import sys; sys.modules.update(gearstiff=None, scipy=None)\n" + example
    command = [sys.executable, "-W", "error", "-c", script + "print(helical.k[50])"]
    said = subprocess.run(command, capture_output=True, check=True).stdout
    assert float(said) == pytest.approx(
        gearstiff.curve(HELICAL, "extended", [0]).stiffness_N_per_m[0]
    )


@pytest.mark.parametrize("name", ["my-gears.py", "k.txt", "class.py", "numpy.py", "warnings.py"])
def test_a_name_that_cannot_be_imported_is_refused(in_tmp, name):
    with pytest.raises(gearstiff.InputError, match=r"imports a module by|would hide"):
        gearstiff.write_python(name)
