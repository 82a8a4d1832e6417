"""What would cost accuracy or time is said, and the default method always applies."""

import os
import subprocess
import sys

import numpy as np
import psutil
import pytest

import gearstiff
from gearstiff.fitting.errors import noise_errors
from gearstiff.workflow.pair import cost
from support import case, cli, command, saved

SMALL = {"face_width_mm": 6, "force_N": 1500, "both": {"teeth": 19, "bore_diameter_mm": 20}}


@pytest.mark.parametrize(
    ("changes", "method"),
    [({}, "fem"), ({"helix_angle_deg": 15}, "fem-3d"), ({"lead_mismatch_um": 5}, "fem-3d")],
)
def test_the_default_method_fits_the_pair(changes, method):
    assert gearstiff.curve(case(**SMALL, **changes), positions=2).method == method


def test_a_small_tip_clearance_is_reported_and_doubted():
    assert gearstiff.geometry(case())["tip_clearance_mm"] == pytest.approx(0.25 * 2)
    tight = case(rack={"tip_radius": 0}, gear={"tip_diameter_mm": 64.7})
    assert gearstiff.geometry(tight)["tip_clearance_mm"] == pytest.approx(60 - 32.35 - 27.5)
    for warnings in (gearstiff.geometry(tight)["warnings"], gearstiff.curve(tight, "iso").warnings):
        assert "give gear.tip_diameter_mm" in warnings[-1]
    rows = gearstiff.compare(tight, 8).rows
    assert next(row for row in rows if row["method"] == "energy")["status"] == "ok"


@pytest.mark.parametrize(
    ("changes", "method", "positions", "words"),
    [
        ({"helix_angle_deg": 3}, "slicing", 4, "several times"),
        ({"lead_mismatch_um": 3}, "slicing", 4, "several times"),
        ({"helix_angle_deg": 20}, "slicing", 9000, "is left out"),
        ({"gear": {"web": {"width_mm": 2, "rim_thickness_mm": 5}}}, "iso", 4, "web.width_mm"),
        ({"gear": {"web": {"width_mm": 8, "rim_thickness_mm": 1}}}, "iso", 4, "rim_thickness_mm"),
        ({**SMALL, "plane": "stress"}, "fem-3d", 2, "has no effect"),
        (
            {"both": {"teeth": 900, "bore_diameter_mm": 900}, "force_N": 1e5},
            "fem",
            8,
            "farther out",
        ),
    ],
)
def test_a_cap_that_binds_says_so(changes, method, positions, words):
    assert any(words in w for w in gearstiff.curve(case(**changes), method, positions).warnings)


def test_errors_in_what_excites_noise():
    wave = np.cos(np.linspace(0, 2 * np.pi, 40, endpoint=False))
    assert list(noise_errors(7 + 1.5 * wave, 20 + wave).values()) == pytest.approx([50, 50])
    row = next(row for row in gearstiff.compare(case(), 20).rows if row["method"] == "general")
    assert abs(row["transmission_peak_to_peak_error_pct"]) < 3


@pytest.mark.filterwarnings("error")
def test_long_work_is_announced_before_it_starts():
    with pytest.raises(UserWarning, match="100,000 positions by fem-3d will take roughly"):
        gearstiff.curve(case(helix_angle_deg=20, face_width_mm=60), positions=100_000)


def test_work_beyond_the_memory_is_refused():
    with pytest.raises(gearstiff.InputError, match="GB of memory"):
        cost.check_memory("this", 1e9)


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_progress_is_shown_on_a_terminal(in_tmp):
    terminal, stderr = os.openpty()
    words = command("curve", saved(in_tmp / "a.json", case()), "--positions", 100_000)
    with subprocess.Popen(words, stderr=stderr, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(stderr)
        shown = b""
        while b"%" not in shown:
            shown += os.read(terminal, 1000)  # raises if the command ends without a bar
        process.kill()
    os.close(terminal)
    assert b"Working on a.json" in shown


def on_a_terminal(*arguments):
    terminal, own = os.openpty()
    env = os.environ | {"TERM": "xterm"}
    return subprocess.Popen(command(*arguments), stdout=own, stderr=own, env=env), terminal, own


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
@pytest.mark.parametrize("positions", [4, 100])
def test_a_terminal_gets_the_summary_first_and_a_pipe_the_rows(in_tmp, positions):
    words = "curve", saved(in_tmp / "a.json", case()), "--method", "iso", "--positions", positions
    process, terminal, own = on_a_terminal(*words)
    process.wait()
    shown = os.read(terminal, 10_000).decode()
    assert shown.index("stiffness: mean") < 200 and ("position " in shown) == (positions == 4)
    assert cli(*words).stdout.split()[0] == "position"
    os.close(terminal), os.close(own)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_a_relief_shows_its_steps_and_takes_its_workers_with_it_when_killed(in_tmp):
    file = saved(in_tmp / "a.json", case(helix_angle_deg=15, **SMALL))
    process, terminal, own = on_a_terminal("relief", file, "--mismatch-range=-9,9")
    os.close(own)
    shown = b""
    while b"  checks" not in shown:
        shown += os.read(terminal, 1000)  # raises if the command ends without that bar
    workers = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    process.wait()
    alive = psutil.wait_procs(workers, timeout=5)[1]
    assert b"  search" in shown and all(p.status() == psutil.STATUS_ZOMBIE for p in alive)
    os.close(terminal)
