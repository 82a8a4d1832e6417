"""Using the cores that BLAS would have used, but for whole gears and positions at a time."""

import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from functools import lru_cache
from typing import Any

from threadpoolctl import ThreadpoolController

from gearstiff.fem.forks import in_each_fork

MOST_THREADS = 4  # more would only queue for Python's lock


class _Limit:
    """Shared by all of a host's threads, so that only the last to leave lifts it."""

    lock = threading.Lock()
    users = 0
    limits: Any = None


@in_each_fork
def _forget_other_threads() -> None:
    if _Limit.users:
        _Limit.limits.restore_original_limits()
    _Limit.lock, _Limit.users = threading.Lock(), 0


@lru_cache(maxsize=1)
def _controller(modules: int) -> ThreadpoolController:
    """The search for libraries is slow, and only an import of further `modules` can bring one."""
    return ThreadpoolController()


def _unseen_threads() -> int:
    """The threads of a BLAS that threadpoolctl does not know, such as Apple's Accelerate."""
    for name in ("VECLIB_MAXIMUM_THREADS", "OMP_NUM_THREADS"):
        if (wish := os.environ.get(name, "")).isdecimal() and int(wish):
            return int(wish)
    return os.cpu_count() or 1


@contextmanager
def one_blas_thread() -> Iterator[int]:
    """Our matrices are small: more threads only slow them, and change the last digits.

    Yields how many threads BLAS had.
    """
    import scipy.linalg  # noqa: F401 (it has a BLAS of its own, and only a loaded one is limited)

    with _Limit.lock:
        if not _Limit.users:
            _Limit.limits = _controller(len(sys.modules)).limit(limits=1, user_api="blas")
        _Limit.users += 1
    try:
        yield _Limit.limits.get_original_num_threads().get("blas") or _unseen_threads()
    finally:
        with _Limit.lock:
            _Limit.users -= 1
            if not _Limit.users:
                _Limit.limits.restore_original_limits()


@contextmanager
def parallel_map() -> Iterator[Callable[..., Iterable[Any]]]:
    with one_blas_thread() as threads:
        if threads == 1:
            yield map
            return
        pool = ThreadPoolExecutor(min(threads, MOST_THREADS))

        def mapped(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
            futures = [pool.submit(copy_context().run, function, item) for item in items]
            return (future.result() for future in futures)

        try:
            yield mapped
        finally:
            pool.shutdown(cancel_futures=True)
