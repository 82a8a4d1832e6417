"""Running a study: lock its folder, plan it, start Snakemake, and say how it went."""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import GearstiffError, InputError
from gearstiff.workflow.files import PACKAGE, read_json
from gearstiff.workflow.study.executors import executor_arguments
from gearstiff.workflow.study.folder import claim, default_folder, drop_outdated, reuse_neighbours
from gearstiff.workflow.study.plan import WORK, failures, resolve, save_plan

Progress = Callable[[str, int, int], None]
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# The folder's own lock and atomic writes do the work of Snakemake's lock and metadata.
SNAKEMAKE_FLAGS = (
    "--nolock --drop-metadata --ignore-incomplete --keep-going --scheduler greedy "
    "--rerun-triggers mtime --nocolor"
)


@dataclass(frozen=True)
class Run:
    """`failures` holds `case`, `cause` (input or solver) and `reason` for each case left out."""

    folder: Path
    failures: list[dict[str, str]]
    jobs_run: int
    warnings: list[str]


def run(
    study: str | PathLike[str] = "paper",
    out: str | PathLike[str] | None = None,
    snakemake_args: Sequence[str] = (),
    progress: Progress | None = None,
) -> Run:
    """Run a built-in study or a study file. `progress` gets the stage, jobs done, and all jobs."""
    resolved = resolve(study)
    folder = Path(out) if out else default_folder(resolved.name)
    extra = [*executor_arguments(list(snakemake_args)), *snakemake_args]
    with claim(folder):
        if not out:
            reuse_neighbours(folder, resolved.entries)
        save_plan(resolved, folder)
        try:
            jobs = _snakemake(folder, extra, progress, echo=bool(snakemake_args))
        except BaseException:
            drop_outdated(folder)
            raise
        return Run(folder, failures(folder), jobs, resolved.warnings)


def plan_for_snakemake(study: str, out: str | None, workflow: Any) -> str:
    """What `run` does before Snakemake starts, for a Snakemake that was started by hand."""
    resolved = resolve(study)
    folder = Path(out) if out else default_folder(resolved.name)
    if workflow.is_main_process:
        workflow.gearstiff_lock = claim(folder)  # held for as long as Snakemake lives
        save_plan(resolved, folder)
        for warning in resolved.warnings:
            print(f"warning: {warning}", file=sys.stderr)
    return str(folder)


def _snakemake(folder: Path, extra: list[str], progress: Progress | None, echo: bool) -> int:
    arguments = ["--snakefile", str(PACKAGE / "Snakefile"), *extra]
    arguments += [*SNAKEMAKE_FLAGS.split(), "--config", "planned=1"]
    log_path, done, stage = folder / "logs/snakemake.log", 0, ""
    log_path.parent.mkdir(exist_ok=True)
    with log_path.open("w", encoding="utf-8") as log, _engine(arguments, folder) as process:
        for line in process.stdout or ():
            log.write(line)
            echo = echo and not line.startswith("usage:")
            if echo:
                sys.stderr.write(line)
            if finished := re.search(r"Finished job.*Rule: (\w+)", line):
                stage = finished[1]
            elif steps := re.match(r"(\d+) of (\d+) steps", line):
                done = int(steps[1])
                if progress and stage != "all":
                    progress(stage, done, int(steps[2]) - 1)
        status = process.wait()
    if status == 2:  # from Snakemake's argument parser
        raise InputError(log_path.read_text("utf-8").splitlines()[-1].replace(": error:", ":"))
    if status:
        raise _failure(folder, log_path)
    return max(done - 1, 0)


@contextmanager
def _engine(arguments: list[str], folder: Path) -> Iterator[subprocess.Popen[str]]:
    theirs, ours = os.pipe()
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", "gearstiff.workflow.study.engine", str(theirs), *arguments],
        cwd=folder,
        env=os.environ | ONE_THREAD | {"PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        pass_fds=[theirs],
        start_new_session=True,
        encoding="utf-8",
        errors="replace",
    )
    os.close(theirs)
    try:
        yield process
    except KeyboardInterrupt:
        # Give Snakemake time to cancel its cluster jobs.
        with suppress(ProcessLookupError, subprocess.TimeoutExpired):
            os.killpg(process.pid, signal.SIGINT)
            process.communicate(timeout=30)
        raise
    finally:
        os.close(ours)
        with process:  # closes its pipe and waits
            pass


def _failure(folder: Path, log: Path) -> GearstiffError:
    unsolved = "".join(f"\n  {f['case']}: {f['reason']}" for f in failures(folder))
    for path in (folder / WORK).glob("*.error"):
        error = read_json(path)
        return (InputError if error["bad_input"] else GearstiffError)(error["message"] + unsolved)
    return GearstiffError(f"the workflow stopped; see {log} and the logs beside it{unsolved}")
