"""A process that solves for the page, so that no solution can freeze or end the server.

It keeps the solver's caches from one call to the next. A call is cancelled by ending the process.
"""

import asyncio
import multiprocessing
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from gearstiff.analytic.errors import GearstiffError, InputError
from gearstiff.analytic.progress import listener
from gearstiff.workflow.parallel import end_with

Result = TypeVar("Result")
PROGRESS_EVERY_S = 0.3


class Failed(Exception):
    """A call that gave no result. `keys` has the input at fault in each line, if it is known."""

    def __init__(self, message: str, *keys: str | None) -> None:
        super().__init__(message)
        self.keys = keys


class Cancelled(Exception):
    pass


@dataclass(frozen=True)
class Progress:
    label: str
    share: float

    def __str__(self) -> str:
        return f": {self.label}, {100 * self.share:.0f} %" if self.label else "…"


class _Reporter:
    """Tells the server how far the outermost loop is."""

    def __init__(self, send: Callable[[Progress], None]) -> None:
        self.send, self.said_at, self.is_busy = send, time.monotonic(), threading.Lock()

    def __call__(self, steps: Collection[Any], label: str) -> Iterator[Any]:
        if not self.is_busy.acquire(blocking=False):
            yield from steps
            return
        try:
            for done, step in enumerate(steps):
                if time.monotonic() > self.said_at + PROGRESS_EVERY_S:
                    self.send(Progress(label, done / len(steps)))
                    self.said_at = time.monotonic()
                yield step
        finally:
            self.is_busy.release()


def _answer_calls(server: Any, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then ends us
    threading.Thread(target=end_with, args=[parent], daemon=True).start()
    while True:
        try:
            function, arguments = server.recv()
        except EOFError:
            return
        listener.set(_Reporter(server.send))
        try:
            server.send(function(*arguments))
        except InputError as error:
            server.send(Failed(str(error), error.key, *error.further_keys))
        except GearstiffError as error:
            server.send(Failed(str(error)))
        except Exception as error:
            traceback.print_exc()
            server.send(Failed(f"an unexpected {error!r} occurred; the terminal has its details"))


class Worker:
    """Its process starts with the first call, and again after it has been ended."""

    def __init__(self) -> None:
        self._process: Any = None
        self._pipe: Any = None
        self._turn = asyncio.Lock()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")  # the server has threads, so it cannot fork
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(
            target=_answer_calls, args=[theirs, os.getpid()], daemon=True
        )
        self._process.start()
        theirs.close()

    async def run(
        self,
        function: Callable[..., Result],
        *arguments: Any,
        progress: Callable[[Progress], None] = lambda _: None,
    ) -> Result:
        async with self._turn:
            if not (self._process and self._process.is_alive()):
                self._start()
            try:
                await asyncio.to_thread(self._pipe.send, (function, arguments))
                while isinstance(reply := await asyncio.to_thread(self._pipe.recv), Progress):
                    progress(reply)
            except (EOFError, OSError):
                if not self._process:
                    raise Cancelled from None
                self.cancel()
                reply = Failed("the solver ended without a result, perhaps for lack of memory")
        if isinstance(reply, Failed):
            raise reply
        return reply

    def cancel(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
