"""Long loops say how far they are, to whoever listens. The physics itself prints nothing."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

Step = TypeVar("Step")
Listener = Callable[[Collection[Any], str], Iterable[Any]]
listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def tracked(steps: Collection[Step], label: str) -> Iterable[Step]:
    follow = listener.get()
    return follow(steps, label) if follow and len(steps) > 1 else steps


@contextmanager
def counted(most: int, label: str) -> Iterator[Callable[[], object]]:
    """For a search that has no loop of its own: call what this yields before each trial."""
    steps = (step for step in tracked(range(most), label))
    with closing(steps):
        yield lambda: next(steps, None)
