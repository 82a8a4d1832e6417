"""A call that runs no job changes nothing, and Snakemake's arguments mean what they always do."""

import html
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import filelock
import pandas as pd
import pytest

import gearstiff
from gearstiff.workflow.study import arguments, executors
from gearstiff.workflow.study.layout import WORK
from support import GEAR_A, ROOT, cli, saved

STUDY = {"base": GEAR_A, "positions": 4, "single_pair_positions": 3}
HEAVIER = STUDY | {"base": GEAR_A | {"force_N": 7000}}
RUN = ("run", "s.json", "--out", "out")
USERS_FILES = ("logs/report.log", "figures/gs-mine.svg", "figures/gs-contact.svg", ".partial-mine")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """A run into a folder that already held a user's files."""
    home = tmp_path_factory.mktemp("finished")
    saved(home / "s.json", STUDY)
    for name in USERS_FILES:
        (home / "out" / name).parent.mkdir(parents=True, exist_ok=True)
        (home / "out" / name).write_text("mine")
    done = cli(*RUN, cwd=home)
    assert done.returncode == 0 and "too little data" not in done.stdout, done.stderr
    return home


@pytest.fixture
def home(finished, in_tmp):
    shutil.copytree(finished, in_tmp, dirs_exist_ok=True)
    return in_tmp


def state(folder):
    return {p: (p.stat().st_mtime_ns, p.read_bytes()) for p in folder.rglob("*") if p.is_file()}


def snakemake(*words):
    return subprocess.run(
        [sys.executable, "-m", "snakemake", *words], capture_output=True, text=True
    )


def test_a_users_files_outlast_a_run_and_its_update(home):
    saved(home / "s.json", HEAVIER)
    shutil.copy(home / "out/figures/gs-case-0.svg", home / "out/figures/gs-kept.svg")
    assert "Stopped short" in (done := cli(*RUN, "--", "--until", "solve")).stdout
    assert "Done" not in done.stdout and not (home / "out/database.csv").exists()
    assert all((home / "out" / name).read_text() == "mine" for name in USERS_FILES)
    assert [path.name for path in (home / "out/logs").iterdir()] == ["report.log"]
    figures = {path.name for path in (home / "out/figures").iterdir()}
    assert figures == {"gs-mine.svg", "gs-contact.svg", "gs-kept.svg"}


@pytest.mark.parametrize(
    ("flags", "status", "printed"),
    [
        ("-n", 0, "rule solve"),
        ("--dag", 0, "digraph"),
        ("--summary", 0, "database.csv"),
        ("--help", 0, "usage: snakemake"),
        ("--lint", None, ""),
        ("--untill solve", 2, ""),
        ("no-such-target", 1, ""),
    ],
)
def test_a_call_that_runs_no_job_changes_nothing(home, flags, status, printed):
    saved(home / "s.json", HEAVIER)
    before = state(home)
    done = cli(*RUN, "--", *flags.split())
    assert status in (None, done.returncode) and printed in done.stdout, done.stderr
    assert "Done" not in done.stdout and "Traceback" not in done.stderr
    assert state(home) == before


def test_nor_does_a_finished_run_or_a_dry_one_by_hand(home):
    before = state(home / "out")
    assert "Nothing to do" in cli(*RUN).stdout
    saved(home / "s.json", HEAVIER)
    done = snakemake("-s", ROOT / "Snakefile", "-n", "--config", "study=s.json", "out=out")
    assert "rule solve" in done.stdout, done.stderr
    assert state(home / "out") == before


def test_forceall_solves_again_with_a_relative_profile_and_target(home):
    (home / "site").mkdir()
    (home / "site/config.yaml").write_text("cores: 1\n")
    done = cli(*RUN, "--", "out/database.csv", "--forceall", "--profile", "site")
    assert done.returncode == 0 and "Provided cores: 1 " in done.stderr, done.stderr
    assert "solving" in "".join(p.read_text() for p in home.glob("out/.gearstiff/logs/solve*"))


def test_a_sites_profile_wins_over_our_defaults(in_tmp, monkeypatch):
    (in_tmp / "config.yaml").write_text("cores: 1\ndefault-resources: {slurm_partition: short}\n")
    monkeypatch.setenv("SNAKEMAKE_PROFILE", str(in_tmp))
    parser, args = arguments.parsed(["--report", "r.html", "--latency-wait", "9"], in_tmp, in_tmp)
    assert (args.cores, args.report) == (1, in_tmp / "r.html")
    # As Snakemake's Slurm plugin would have them.
    vars(args).update(executor="slurm", slurm_status_command=None)
    args.slurm_init_seconds_before_status_checks = None
    monkeypatch.setattr(executors, "_slurm_keeps_accounts", lambda: False)
    executors.fill_executor_defaults(parser, args)
    assert (args.jobs, args.latency_wait, args.slurm_status_command) == (100, 9, "squeue")
    assert "short" in str(args.default_resources.args)


def test_a_folder_named_like_a_number(home):
    config = "--config", "study=s.json", "out=007"
    done = snakemake("-s", ROOT / "Snakefile", "-c1", "--until", "mesh", *config)
    assert done.returncode == 0 and list(home.glob("007/cache/meshes/*")), done.stderr


def test_as_a_module_it_leaves_the_host_where_it_is(home):
    (home / "notes.txt").write_text("host\n")
    (home / "Snakefile").write_text(
        "rule host:\n"
        "    input: 'notes.txt', 'gears/out/database.csv'\n"
        "    output: 'joined.txt'\n"
        "    shell: 'cat {input} > {output}'\n"
        "module gears:\n"
        f"    snakefile: {str(ROOT / 'Snakefile')!r}\n"
        "    config: {'study': 's.json', 'out': 'out'}\n"
        "    prefix: 'gears'\n"
        "use rule * from gears as gears_*\n"
    )
    assert snakemake("-n").returncode == 0 and not (home / "gears").exists()
    done = snakemake("-c1")
    assert done.returncode == 0, done.stderr
    assert (home / "joined.txt").read_text() == "host\n" + Path("out/database.csv").read_text()


def test_a_write_protected_output_is_not_removed(home):
    (home / "out/database.csv").chmod(0o444)
    with pytest.raises(gearstiff.InputError, match="write-protected"):
        gearstiff.run(saved(home / "s.json", HEAVIER), "out")
    assert set(pd.read_csv("out/database.csv")["force_N"]) == {5912}
    assert (home / "out/report.html").exists()


def test_a_file_system_without_locks_is_named(home, monkeypatch):
    def refuse(*_, **__):
        raise OSError(37, os.strerror(37))

    monkeypatch.setattr("filelock.FileLock.acquire", refuse)
    with pytest.raises(gearstiff.InputError, match="file system that has locks"):
        gearstiff.run(saved(home / "s.json", HEAVIER), "out")


def test_a_marker_left_on_a_file_system_without_locks_is_named(home, monkeypatch):
    monkeypatch.setattr("filelock.FileLock", filelock.SoftFileLock)
    marker = Path("out", WORK, "lock")
    marker.write_text("1\nanother-node\n")  # whether that process lives, no one here can tell
    with pytest.raises(gearstiff.InputError, match=re.escape(f"remove {marker}")):
        gearstiff.run(saved(home / "s.json", HEAVIER), "out")
    marker.unlink()
    assert gearstiff.run("s.json", "out", ["--until", "mesh"]).jobs_run > 0


def test_every_warning_of_a_curve_reaches_the_manifest_and_the_report(in_tmp):
    data = GEAR_A | {"pinion": {"teeth": 30}}
    run = gearstiff.run(saved(in_tmp / "s.json", {"base": data, "positions": 8}), "out")
    expected = gearstiff.curve(data, positions=8).diagnostics
    assert [each.code for each in expected] == ["solid-gear", "tip-corner"]
    manifest, page = ((run.folder / n).read_text("utf-8") for n in ("manifest.json", "report.html"))
    for said, kept in zip(expected, json.loads(manifest)["diagnostics"], strict=True):
        assert (said.code, said.key) == (kept["code"], kept["key"]) and kept["case"]
        assert said.message in manifest and said.plain in html.unescape(page)
    assert [each.message for each in run.diagnostics] == run.warnings


def test_the_solvers_warnings_reach_the_run(in_tmp):
    study = STUDY | {"base": GEAR_A | {"rack": {"addendum": 1.2, "tip_radius": 0}}}
    result = gearstiff.run(saved(in_tmp / "s.json", study), "out", ["--until", "solve"])
    assert not result.current and re.match(
        "case .*: the clearance at the .* tip", result.warnings[0]
    )


def test_an_edited_output_is_kept_aside_and_made_anew(home):
    original = (home / "out/database.csv").read_text()
    (home / "out/database.csv").write_text(original.replace(",", ";"))
    done = cli(*RUN, "--", "--quiet", "--until", "database")
    assert "kept as database-edited-1.csv" in done.stderr and "Stopped short" in done.stdout
    assert (home / "out/database.csv").read_text() == original
    assert (home / "out/database-edited-1.csv").read_text() == original.replace(",", ";")
