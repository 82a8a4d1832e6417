"""Looking after a run's folder: one run at a time, and nothing stale left in it."""

import fcntl
import shutil
import time
from pathlib import Path
from typing import IO

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import atomic
from gearstiff.workflow.study.cache import solution_path
from gearstiff.workflow.study.plan import CASES, OUTPUTS, PLAN, WORK, Entry

ABANDONED_AFTER_S = 600  # a cluster job of a killed run may still be writing a younger file


def default_folder(study_name: str) -> Path:
    return Path("results") / study_name


def claim(folder: Path) -> IO[str]:
    """Locks the folder until the returned file is closed, or this process ends in any way."""
    foreign = [name for name in OUTPUTS if (folder / name).exists()]
    if foreign and not (folder / WORK).is_dir():
        raise InputError(
            f"{folder} holds a {foreign[0]} but is not a run's folder, and a run would replace "
            "it; choose another --out"
        )
    try:
        (folder / WORK).mkdir(parents=True, exist_ok=True)
        lock = (folder / WORK / "lock").open("w")
    except OSError as error:
        raise InputError(
            f"{folder} cannot be written: {error.strerror}; choose another --out"
        ) from error
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        lock.close()
        raise InputError(
            f"another run is working in {folder}; wait for it, or choose another --out"
        ) from None
    _clear_leftovers(folder)
    return lock


def _clear_leftovers(folder: Path) -> None:
    for path in (folder / WORK).glob("*.error"):
        path.unlink()
    for name in ("incomplete", "locks"):
        shutil.rmtree(folder / ".snakemake" / name, ignore_errors=True)
    for place in ("", "figures/"):
        for path in folder.glob(f"{place}.partial-*"):
            path.unlink(missing_ok=True)
    for path in folder.glob("cache/*/.partial-*"):
        if path.stat().st_mtime < time.time() - ABANDONED_AFTER_S:
            path.unlink(missing_ok=True)


def drop_outdated(folder: Path) -> None:
    """After a run has stopped short, remove the outputs that belong to earlier inputs."""
    newest = max((folder / name).stat().st_mtime for name in (PLAN, CASES))
    for path in (folder / name for name in OUTPUTS):
        if path.exists() and path.stat().st_mtime >= newest:
            newest = path.stat().st_mtime
        else:
            path.unlink(missing_ok=True)
            newest = float("inf")


def reuse_neighbours(folder: Path, entries: list[Entry]) -> None:
    """Copy solutions from the other runs in results/, so a copied study solves only what is new."""
    neighbours = [cache.parent for cache in folder.parent.glob("*/cache")]
    for entry in entries:
        target = solution_path(folder, entry.key)
        found = (path for other in neighbours if (path := solution_path(other, entry.key)).exists())
        if not target.exists() and (source := next(found, None)):
            with atomic(target) as partial:
                shutil.copyfile(source, partial)
