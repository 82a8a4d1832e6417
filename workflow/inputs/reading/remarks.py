"""What a reader has to say of a file that it does not refuse."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_kept: ContextVar[list[str] | None] = ContextVar("remarks", default=None)


class Remark(UserWarning):
    pass


def remark(text: str) -> None:
    if (kept := _kept.get()) is not None:
        kept.append(text)
    warnings.warn(text, Remark, stacklevel=1)


@contextmanager
def remarks_kept() -> Iterator[list[str]]:
    """They are still warned of."""
    kept: list[str] = []
    token = _kept.set(kept)
    try:
        yield kept
    finally:
        _kept.reset(token)
