"""Real runs that are interrupted, damaged, doubled or changed, in a folder with a space."""

import json
import os
import shutil
import signal
import subprocess
import time

import pandas as pd
import psutil
import pytest

import gearstiff
from gearstiff.workflow.files import atomic
from gearstiff.workflow.study import plan
from gearstiff.workflow.study.layout import OUTPUTS
from support import GEAR_A, ROOT, cli, command, lock_as_on_windows, saved

STUDY = {
    "base": GEAR_A,
    "positions": 8,
    "single_pair_positions": 3,
    "cases": [{"name": "A"}, {"name": "B", "gear.teeth": 41}],
}
RUN = ("run", "my study.json", "--out", "my {run}")
DATABASE_ONLY = ("--", "--until", "database")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    home = tmp_path_factory.mktemp("first run")
    saved(home / RUN[1], STUDY)
    done = cli(*RUN, cwd=home)
    assert done.returncode == 0, done.stderr
    return home


@pytest.fixture
def copy(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "a copy")


def output(home, name="database.csv"):
    return (home / RUN[3] / name).read_bytes()


def start(home):
    return subprocess.Popen(
        command(*RUN),
        cwd=home,
        stderr=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        start_new_session=True,
        # A shell's background job ignores Ctrl-C, and its children would inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_stopped_at_every_stage_the_same_command_finishes(finished, tmp_path):
    saved(tmp_path / RUN[1], STUDY)
    for number, stage in enumerate(["mesh", "solve", "database", "fit", "crosscheck", "report"]):
        with start(tmp_path) as process:
            wait_for(lambda stage=stage: list((tmp_path / RUN[3]).glob(f"logs/{stage}*.log")))
            family = psutil.Process(process.pid).children(recursive=True)
            stop = (signal.SIGKILL, signal.SIGINT)[number % 2]
            os.kill(process.pid, stop)
            assert b"Traceback" not in process.communicate()[1]
        assert process.returncode == (130 if stop == signal.SIGINT else -9)
        wait_for(
            lambda family=family: not any(p.is_running() and p.status() != "zombie" for p in family)
        )
    with start(tmp_path) as process:
        time.sleep(0.1)
        wait_for(lambda: psutil.Process(process.pid).children())
        second = cli(*RUN, cwd=tmp_path)
        assert second.returncode == 2 and "another run is working" in second.stderr
        assert process.wait() == 0
    for name in OUTPUTS:
        assert output(tmp_path, name) == output(finished, name), name


def test_truncated_cache_files_are_rebuilt(finished, copy):
    sizes = {path: path.stat().st_size for path in (copy / RUN[3]).glob("cache/*/*")}
    for path, size in sizes.items():
        os.truncate(path, size // 2)
    assert cli(*RUN, *DATABASE_ONLY, cwd=copy).returncode == 0
    assert sizes == {path: path.stat().st_size for path in sizes}
    assert output(copy) == output(finished)


def test_a_deleted_output_is_made_again(finished, copy):
    (copy / RUN[3] / "crosscheck.csv").unlink()
    assert cli(*RUN, cwd=copy).returncode == 0
    assert output(copy, "crosscheck.csv") == output(finished, "crosscheck.csv")


def test_failing_cases_are_named_and_the_rest_kept_under_their_names(copy):
    names = ["../x", "=1+1", "歯車 $\\frac{$ <script>x</script>", "$(touch pwned); 'NA'"]
    cases = [{"name": name} for name in names] + [{"name": "jammed", "center_distance_mm": 59}]
    saved(copy / RUN[1], STUDY | {"name": "<b>", "cases": cases})
    done = cli(*RUN, cwd=copy)
    assert done.returncode == 2 and "case jammed: center_distance_mm = 59 jams" in done.stderr
    for table in ("database.csv", "crosscheck.csv"):
        assert list(pd.read_csv(copy / RUN[3] / table)["case"].unique()) == [
            names[0],
            "'=1+1",
            *names[2:],
        ]
    page = output(copy, "report.html").decode()
    assert "<script>x" not in page and "<b>" not in page and "歯車" in page and "jams" in page
    assert sorted(path.name for path in copy.iterdir()) == sorted(RUN[1::2])
    assert not list(copy.rglob("pwned"))


def test_edited_solver_code_is_never_stale_and_its_failures_are_reported(copy):
    package = copy / "source/gearstiff"
    shutil.copytree(ROOT / ".dev/gearstiff", package, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "results/reference", package / "results/reference")
    with (package / "fem/plane/contact.py").open("a") as file:
        file.write(
            "\nfrom gearstiff import ConvergenceError\n_solve = solve_zones\n"
            "def solve_zones(zones, flanks, load, count, *_):\n"
            "    if zones.pair.gear.shape.teeth == 41:\n"
            "        raise ConvergenceError('no luck')\n"
            "    return _solve(zones, flanks, 2 * load, count)\n"
        )
    before = pd.read_csv(copy / RUN[3] / "database.csv").query("case == 'A'")
    done = cli(*RUN, cwd=copy, env=os.environ | {"PYTHONPATH": str(package.parent)})
    after = pd.read_csv(copy / RUN[3] / "database.csv")
    assert done.returncode == 1 and "case B: no luck" in done.stderr
    assert (
        set(after["case"]) == {"A"}
        and (after["transmission_error_um"] > 1.5 * before["transmission_error_um"]).all()
    )
    assert json.loads(output(copy, "manifest.json"))["failures"][0]["case"] == "B"


def test_a_fit_that_cannot_be_made_leaves_no_stale_report(copy):
    saved(copy / RUN[1], STUDY | {"fit": "formula", "base": GEAR_A | {"force_N": 3000}})
    done = cli(*RUN, cwd=copy)
    assert done.returncode == 2 and "too little data" in done.stderr
    assert set(pd.read_csv(copy / RUN[3] / "database.csv")["force_N"]) == {3000}
    assert not (copy / RUN[3] / "report.html").exists()


def test_someone_elses_files_are_not_replaced(in_tmp):
    (in_tmp / "report.html").write_text("mine")
    with pytest.raises(gearstiff.InputError, match="not a run's folder"):
        gearstiff.run(saved(in_tmp / "s.json", STUDY), in_tmp)


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic(tmp_path / "a") as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_adding_a_case_changes_one_batch(tmp_path):
    def batches(count):
        study = {"base": GEAR_A, "sweep": {"gear.teeth": list(range(30, 30 + count))}}
        return plan.batches(plan.resolve(saved(tmp_path / "s.json", study)).entries).keys()

    assert len(batches(400)) == 8 and len(batches(401) - batches(400)) == 1


def test_plain_snakemake_runs_a_study(copy):
    snakemake = [
        command()[0],
        "-m",
        "snakemake",
        "-s",
        ROOT / "Snakefile",
        "--cores",
        "2",
        "--until",
        "database",
    ]
    done = subprocess.run(
        [*snakemake, "--config", f"study={RUN[1]}"], cwd=copy, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert (copy / "results/my study/database.csv").read_bytes() == output(copy)


@pytest.mark.parametrize("name", ["database.csv", "crosscheck.csv", "report.html"])
def test_a_rerun_that_meets_a_locked_output_names_it_and_loses_nothing(copy, monkeypatch, name):
    before = {each: output(copy, each) for each in OUTPUTS}
    saved(copy / RUN[1], STUDY | {"positions": 6})
    lock_as_on_windows(monkeypatch, copy / RUN[3] / name)
    with pytest.raises(gearstiff.InputError, match=f"{name} cannot be written"):
        gearstiff.run(copy / RUN[1], copy / RUN[3])
    assert {each: output(copy, each) for each in OUTPUTS} == before
