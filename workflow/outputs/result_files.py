"""Writing a result without losing a user's file.

An input is never written over. An earlier result of ours is replaced. Any other file is first
given another name.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import (
    atomic,
    check_not_locked,
    check_not_protected,
    set_aside,
)
from gearstiff.workflow.inputs.reading.text import was_read
from gearstiff.workflow.outputs.own_results import is_own_result

PLOT_FORMATS = (".png", ".svg", ".pdf")


def check_format(plot: Path) -> None:
    if plot.suffix.lower() not in PLOT_FORMATS:
        raise InputError(f"{plot}: a plot's name must end in {', '.join(PLOT_FORMATS)}")


def check_replaceable(path: Path) -> None:
    if path.is_file() and was_read(path):
        raise InputError(
            f"{path} was read as an input, and a result would replace it; choose another name"
        )
    check_not_protected(path)
    check_not_locked(path)


@contextmanager
def result_file(path: Path) -> Iterator[Path]:
    check_replaceable(path)
    kept = None
    with atomic(path) as partial:
        yield partial
        if path.is_file() and path.stat().st_size and not is_own_result(path):
            kept = set_aside(path.resolve() if path.is_symlink() else path, "kept")
    if kept:
        warn(
            diagnostic("file-kept", path=str(path), kept=str(kept)),
            stacklevel=3,
        )
