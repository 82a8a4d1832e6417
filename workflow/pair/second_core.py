"""Work for a copy of this process, where Python's lock would keep threads from running at once.

Only the command line allows it, since forking is no thing to do to someone else's program.
"""

import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from gearstiff.analytic.progress import listener

Item = TypeVar("Item")
Result = TypeVar("Result")
MOST_COPIES = 4
_allowed = ContextVar("allowed", default=False)
_meanwhile = ContextVar[Callable[[], object] | None]("meanwhile", default=None)
_inherited: list[Callable[[int], Any]] = []  # the work, which need not be picklable


@contextmanager
def forking_allowed(meanwhile: Callable[[], object] | None = None) -> Iterator[None]:
    """`meanwhile` is called whenever a core would otherwise be idle."""
    can = sys.platform == "linux" and hasattr(os, "fork") and len(os.sched_getaffinity(0)) > 1
    tokens = _allowed.set(can), _meanwhile.set(meanwhile)
    try:
        yield
    finally:
        _allowed.reset(tokens[0])
        _meanwhile.reset(tokens[1])


def _end_with(parent: int) -> None:
    """A parent that is killed cannot stop its copies."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os._exit(1)


def _start_copy(work: Callable[[int], Any], parent: int) -> None:
    from threadpoolctl import threadpool_limits

    threading.Thread(target=_end_with, args=[parent], daemon=True).start()
    _inherited[:] = [work]
    _allowed.set(False)
    listener.set(None)
    threadpool_limits(1)


def _work_on(index: int) -> Any:
    return _inherited[0](index)


@contextmanager
def elsewhere(
    function: Callable[[Item], Result], items: Sequence[Item]
) -> Iterator[Iterator[Result]]:
    """A `map` whose work has begun when the block does. Each result must be picklable."""
    if not (_allowed.get() and items):
        yield map(function, items)
        return
    copies = min(len(items), len(os.sched_getaffinity(0)), MOST_COPIES)
    context = multiprocessing.get_context("fork")
    inherited = (lambda n: function(items[n])), os.getpid()
    pool = ProcessPoolExecutor(copies, context, _start_copy, inherited)
    try:
        results = pool.map(_work_on, range(len(items)))
        if len(items) == 1 and (meanwhile := _meanwhile.get()):
            meanwhile()
        yield results
    finally:
        pool.shutdown(cancel_futures=True)
