"""Progress on a terminal, for work that turns out to take a while."""

import sys
import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from gearstiff.analytic.progress import listener

SHOWN_AFTER_S = 1.0  # with the start of Python, about two seconds into the command


@contextmanager
def progress_shown(title: str) -> Iterator[None]:
    """A bar for each loop that is under way. It leaves nothing behind, and nothing in a pipe."""
    if not sys.stderr.isatty():
        yield
        return
    from rich import progress
    from rich.console import Console

    display = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    if display.console.is_dumb_terminal:  # it cannot redraw a bar
        timer = threading.Timer(SHOWN_AFTER_S, print, [f"{title} ..."], {"file": sys.stderr})
    else:
        timer = threading.Timer(SHOWN_AFTER_S, display.start)
    display.add_task(title, total=None)

    def follow(steps: Collection[Any], label: str) -> Iterator[Any]:
        task = display.add_task(f"  {label}", total=len(steps))
        try:
            for step in steps:
                yield step
                display.advance(task)
        finally:
            display.remove_task(task)

    token = listener.set(follow)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        listener.reset(token)
        if display.live.is_started:
            display.stop()
