"""The only process pool: for work in which Python's lock keeps threads from running at once.

Only our own commands and jobs allow it, since forking is no thing to do to someone else's program.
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
from dataclasses import dataclass
from typing import Any, TypeVar

from gearstiff.analytic.progress import listener

Item = TypeVar("Item")
Result = TypeVar("Result")
MOST_UNASKED = 4  # workers, unless a job is given its cores


@dataclass(frozen=True)
class _Allowance:
    workers: int
    meanwhile: Callable[[], object] | None


_allowed = ContextVar[_Allowance | None]("allowed", default=None)
_work: list[Any] = []  # in a worker: the function and its items


def _can_fork() -> bool:
    """Only Linux does so safely."""
    return sys.platform == "linux" and hasattr(os, "fork")


@contextmanager
def processes_allowed(
    cores: int | None = None, meanwhile: Callable[[], object] | None = None
) -> Iterator[None]:
    """Without `cores`, the workers are only forked, so the work need not be picklable.

    `meanwhile` is called whenever a core would otherwise be idle.
    """
    if cores is None:
        cores = min(len(os.sched_getaffinity(0)), MOST_UNASKED) if _can_fork() else 1
    token = _allowed.set(_Allowance(cores, meanwhile) if cores > 1 else None)
    try:
        yield
    finally:
        _allowed.reset(token)


def end_with(parent: int) -> None:
    """A parent that is killed cannot stop its workers."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os._exit(1)


def _start_worker(function: Callable[[Any], Any], items: Sequence[Any], parent: int) -> None:
    from threadpoolctl import threadpool_limits

    threading.Thread(target=end_with, args=[parent], daemon=True).start()
    _work[:] = function, items
    _allowed.set(None)
    listener.set(None)
    threadpool_limits(1)


def _work_on(index: int) -> Any:
    function, items = _work
    return function(items[index])


@contextmanager
def process_map(
    function: Callable[[Item], Result], items: Sequence[Item]
) -> Iterator[Iterator[Result]]:
    """A `map` whose work has begun when the block does. Each result must be picklable."""
    if not ((allowed := _allowed.get()) and items):
        yield map(function, items)
        return
    context = multiprocessing.get_context("fork" if _can_fork() else "spawn")
    workers = min(len(items), allowed.workers)
    pool = ProcessPoolExecutor(workers, context, _start_worker, (function, items, os.getpid()))
    try:
        results = pool.map(_work_on, range(len(items)))
        if len(items) == 1 and allowed.meanwhile:
            allowed.meanwhile()
        yield results
    finally:
        pool.shutdown(cancel_futures=True)
