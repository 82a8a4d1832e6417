"""Running a study: see what is asked, update its folder, start Snakemake, and say how it went."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.diagnostics import reported
from gearstiff.analytic.errors import GearstiffError, InputError
from gearstiff.workflow.files import check_not_locked, read_json
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.inputs.studies.study_file import StudySource
from gearstiff.workflow.study.arguments import LOOK, RUN, TIDY
from gearstiff.workflow.study.engine import BAD_ARGUMENTS, VERDICT, engine
from gearstiff.workflow.study.executors import check_plugin
from gearstiff.workflow.study.folder import (
    check_outputs_are_ours,
    claimed,
    default_folder,
    log_folder,
    reuse_neighbours,
)
from gearstiff.workflow.study.layout import OUTPUTS, PLAN, WORK
from gearstiff.workflow.study.plan import Resolved, announce_study, resolve
from gearstiff.workflow.study.receipts import failures, run_diagnostics
from gearstiff.workflow.study.run_result import Run
from gearstiff.workflow.study.update import is_finished, pending_update, stand_in

Progress = Callable[[str, int, int], None]
JOB_COUNT = re.compile(r"(all|total) +(\d+)\s*")
IDLE = "idle"  # a purpose beside those of `arguments`: to run jobs, of which none is due


@checks_types
def run(
    study: StudySource = "paper",
    out: str | PathLike[str] | None = None,
    snakemake_args: Sequence[str] = (),
    progress: Progress | None = None,
    columns: Mapping[str, str] | None = None,
) -> Run:
    """Run a study: mesh, solve, fit, cross-check and report. Only new cases are solved.

    Parameters
    ----------
    study
        The name of a built-in study, a study file, a table, or a mapping with the keys of a study
        file. A single case also counts as a study.
    out
        The folder for the results. By default it is ``results/NAME``. For a mapping, NAME ends in a
        digest of its content.
    snakemake_args
        Further arguments for Snakemake, such as ``["--cores", "1"]``.
    progress
        A function that is called with the stage, the number of jobs done, and the number of all
        jobs.
    columns
        For a table: the key that each unknown heading stands for.

    Returns
    -------
    Run
        The folder, the failures and the warnings. Its ``to_dataframe()`` gives the results.

    Examples
    --------
    >>> import gearstiff
    >>> study = {
    ...     "base": gearstiff.load_case(gearstiff.example("first-gear")),
    ...     "sweep": {"gear.bore_diameter_mm": [40, 80]},
    ... }
    >>> results = gearstiff.run(study).to_dataframe()
    >>> results["mean_stiffness_N_per_m"].is_monotonic_increasing  # a larger bore is stiffer
    True
    """
    resolved, given = resolve(study, columns), list(snakemake_args)
    folder = Path(out) if out else default_folder(resolved.name)
    check_outputs_are_ours(folder)
    asked = _asked(resolved, folder, given)
    if asked["purpose"] == TIDY and (folder / PLAN).exists():
        with claimed(folder):
            _snakemake(folder, given, None)
    if asked["purpose"] != RUN:
        current = _is_current(resolved, folder)
        said = reported(run_diagnostics(folder) if current else resolved.diagnostics)
        only_looked = asked["purpose"] != IDLE
        return Run(folder, resolved.refused, 0, current=current, only_looked=only_looked, **said)
    with claimed(folder):
        for name in OUTPUTS:  # Snakemake, too, removes those that it is about to make again
            check_not_locked(folder / name)
        pending_update(resolved, folder, asked["solve_again"]).apply(folder)
        if not (out or asked["solve_again"]):
            reuse_neighbours(folder, resolved.entries)
        announce_study(resolved, folder)
        # Under --quiet, only the trial has shown the jobs.
        jobs = _snakemake(folder, given, progress) or asked.get("jobs", 0)
        said = reported(run_diagnostics(folder))
        return Run(folder, failures(folder), jobs, current=is_finished(folder), **said)


def _is_current(resolved: Resolved, folder: Path) -> bool:
    return is_finished(folder) and not pending_update(resolved, folder)


def _asked(resolved: Resolved, folder: Path, given: list[str]) -> dict[str, Any]:
    """Tries the user's arguments on a stand-in, so that a call that runs no job changes nothing."""
    if not given and not os.environ.get("SNAKEMAKE_PROFILE"):
        return {"purpose": IDLE if _is_current(resolved, folder) else RUN, "solve_again": False}
    check_plugin(given)
    with (
        stand_in(resolved, folder) as copy,
        engine(given, folder, copy, subprocess.PIPE) as process,
    ):
        printed, logged = (t.replace(str(copy), str(folder)) for t in process.communicate())
        verdict = read_json(copy / VERDICT) if (copy / VERDICT).exists() else {"purpose": LOOK}
    if process.returncode == BAD_ARGUMENTS:
        raise InputError(logged.splitlines()[-1].replace(": error:", ":"))
    if verdict["purpose"] == LOOK or process.returncode:
        sys.stdout.write(printed)
        sys.stderr.write(logged)
    if process.returncode:
        raise GearstiffError("Snakemake ended with the message above; nothing was changed")
    if verdict["purpose"] == RUN and "Nothing to be done" in printed + logged:
        return {"purpose": IDLE}
    return verdict | {"jobs": _jobs_listed((printed + logged).splitlines())}


def _jobs_listed(lines: list[str]) -> int:
    """From Snakemake's table of jobs, less the rule `all`."""
    counts = {row[1]: int(row[2]) for row in map(JOB_COUNT.fullmatch, lines) if row}
    return counts.get("total", 0) - counts.get("all", 0)


def _snakemake(folder: Path, given: list[str], progress: Progress | None) -> int:
    """Returns the number of jobs done."""
    log_path, done, stage = folder / log_folder(folder) / "snakemake.log", 0, ""
    log_path.parent.mkdir(exist_ok=True)
    with log_path.open("w", encoding="utf-8") as log, engine(given, folder, folder) as process:
        opening: list[str] = []
        for line in process.stdout or ():
            log.write(line)
            if given:
                sys.stderr.write(line)
            if finished := re.search(r"Finished job.*Rule: (\w+)", line):
                stage = finished[1]
                done += stage != "all"
            elif not done:
                opening.append(line)
            elif progress and stage != "all" and re.match(r"\d+ of \d+ steps", line):
                progress(stage, done, max(_jobs_listed(opening), done))
        if process.wait():
            log.flush()
            raise _failure(folder, log_path)
    return done


def _failure(folder: Path, log: Path) -> GearstiffError:
    unsolved = "".join(f"\n  {f['case']}: {f['reason']}" for f in failures(folder))
    for path in (folder / WORK).glob("*.error"):
        error = read_json(path)
        return (InputError if error["bad_input"] else GearstiffError)(error["message"] + unsolved)
    return GearstiffError(f"the workflow stopped; see {log} and the logs beside it{unsolved}")
