import json
import os
import re
import subprocess
import sys

import meshio
import numpy as np
import pytest

from gearstiff.workflow.commands.main import COMMANDS
from support import case, cli, saved


@pytest.fixture
def case_file(in_tmp):
    return saved(in_tmp / "a.json", case())


def test_curve_prints_one_json_object(case_file):
    done = cli("curve", case_file, "--positions", 4, "--json")
    data = json.loads(done.stdout)
    assert (
        data["method"] == "fem"
        and data["position"] == [-0.5, -0.25, 0, 0.25]
        and data["warnings"] == []
    )
    assert data["transmission_error_um"][2] == pytest.approx(20.464, rel=0.01)
    assert {
        "contact_ratio",
        "stiffness_N_per_m",
        "tangent_stiffness_N_per_m",
        "details",
        "load_share",
        "peak_pressure_MPa",
    } <= data.keys()


def test_single_pair_positions_span_the_path(case_file):
    data = json.loads(
        cli(
            "curve", case_file, "--method", "energy", "--single-pair", "--positions", 3, "--json"
        ).stdout
    )
    assert data["position"] == pytest.approx([-1.6535 / 2, 0, 1.6535 / 2], abs=1e-4)


def test_geometry_and_methods(case_file):
    data = json.loads(cli("geometry", case_file, "--json").stdout)
    assert data["contact_length_mm"] == pytest.approx(
        {"min": 20, "mean": 33.07, "max": 40}, rel=1e-4
    )
    assert "root_diameter_mm" in cli("geometry", case_file).stdout
    assert cli("methods").stdout.count("Unverified") == 2


def test_compare_gives_a_table_and_a_plot(case_file):
    done = cli("compare", case_file)
    assert re.search(r"^published +\d", done.stdout, re.M)
    assert (case_file.parent / "a-compare.png").read_bytes().startswith(b"\x89PNG")


def test_vtu_holds_both_gears_touching(case_file):
    assert cli("curve", case_file, "--at=0", "--vtu", "a.vtu").returncode == 0
    mesh = meshio.read("a.vtu")
    hottest = mesh.points[mesh.point_data["von_mises_MPa"].argmax()]
    assert np.hypot(*hottest[:2]) == pytest.approx(30, abs=0.2)
    assert set(mesh.cell_data["gear"][0]) == {1, 2}


def test_init_writes_files_that_work_and_never_overwrites(in_tmp):
    assert cli("init").returncode == 0
    assert cli("curve", "case.yaml", "--plot", "a.svg").returncode == 0
    (in_tmp / "case.yaml").write_text("mine")
    done = cli("init")
    assert done.returncode == 2 and (in_tmp / "case.yaml").read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["curve", "missing.yaml"], "missing.yaml: cannot be read"),
        (["curve", "a.json", "--method", "energie"], "did you mean energy"),
        (["curve", "a.json", "--positions", "0"], "positions = 0"),
        (["curve", "a.json", "--at=0,nan"], "finite"),
        (["curve", "a.json", "--at=3", "--single-pair"], "a.json: no teeth touch at position 3"),
        (["curve", "a.json", "--csv", "a.json"], "already an input"),
        (["curve", "a.json", "--csv", "k.csv", "--plot", "k.bmp"], ".png"),
        (["curve", "a.json", "--method", "fitted", "--coefficients", "a.json"], "format_version"),
        (["curve", "a.json", "--method", "energy", "--option", "beam=bsae"], "did you mean base"),
        (["run", "papr"], "did you mean paper"),
        (["verify", "."], "database.csv is missing"),
    ],
)
def test_bad_input_gives_one_message_and_writes_nothing(case_file, arguments, words):
    done = cli(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr and done.stderr.count("\n") == 1
    assert list(case_file.parent.iterdir()) == [case_file]


def test_a_formula_loads_no_heavy_library(case_file):
    script = "import gearstiff, sys; gearstiff.curve('a.json', 'energy'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"gmsh", "skfem", "pandas", "matplotlib", "snakemake", "scipy"} & set(loaded)


def test_missing_system_libraries_give_the_install_command(case_file):
    (case_file.parent / "gmsh.py").write_text(
        "raise OSError('libGLU.so.1: cannot open shared object file')"
    )
    done = cli("curve", case_file)
    assert (
        done.returncode == 1
        and "apt-get install libglu1-mesa" in done.stderr
        and "Traceback" not in done.stderr
    )


@pytest.mark.parametrize("columns", ["50", "80", "200"])
def test_the_help_groups_the_commands_and_cuts_no_line(columns):
    shown = cli("--help", env=os.environ | {"COLUMNS": columns}).stdout
    assert "..." not in shown.partition("\n")[2]
    for purpose, group in COMMANDS.items():
        listed = " ".join(shown.partition(f"\n{purpose}:")[2].partition("\n\n")[0].split())
        for name, command in group.items():
            assert f"{name} {command.__doc__.splitlines()[0]}" in listed
