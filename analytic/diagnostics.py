"""The one type of warning. It has a code, the input key that it concerns, and its values.

`wording` has the sentence for each code. Programs, our own included, go by the code.
"""

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from gearstiff.analytic.wording.catalogue import WORDING

EITHER = re.compile(r"\[([^|\]]*)\|([^\]]*)\]")  # [on the terminal|on a page]


@dataclass(frozen=True)
class Diagnostic:
    """A warning in a form that a program can test.

    Attributes
    ----------
    code
        The kind of warning. A code never changes, but its sentence may.
    key
        The input that it concerns, such as ``pinion.tip_relief``, or ``None``.
    message
        The sentence for the terminal, which may name keys and commands.
    plain
        The same sentence without keys and commands. It is not in the JSON.
    values
        The numbers and names in the sentence.
    case
        In a study, the name of the case.

    Examples
    --------
    >>> import gearstiff
    >>> curve = gearstiff.curve(gearstiff.example("first-gear"))
    >>> [each.code for each in curve.diagnostics]
    ['tip-corner']
    """

    code: str
    key: str | None = None
    values: Mapping[str, Any] = field(default_factory=dict, hash=False)
    case: str | None = None  # its name, in a study

    @property
    def message(self) -> str:
        """The sentence for the terminal, where it may name keys, commands and options."""
        return self._worded(on_a_page=False)

    @property
    def plain(self) -> str:
        """The sentence for a page, whose reader may never have seen a case file."""
        return self._worded(on_a_page=True)

    def _worded(self, on_a_page: bool) -> str:
        values = {
            name: value._worded(on_a_page) if isinstance(value, Diagnostic) else value
            for name, value in self.values.items()
        }
        template = EITHER.sub(r"\2" if on_a_page else r"\1", WORDING[self.code])
        text = template.format(key=self.key, um="µm" if on_a_page else "um", **values)
        return text if self.case is None else f"case {self.case}: {text}"

    def __str__(self) -> str:
        return self.message

    def __getitem__(self, name: str) -> Any:
        """So that the same code reads it and its JSON."""
        return self.to_dict()[name]

    def to_dict(self) -> dict[str, Any]:
        """Return plain lists and numbers, as ``--json`` prints them."""
        values = {
            k: v.to_dict() if isinstance(v, Diagnostic) else v for k, v in self.values.items()
        }
        named = {} if self.case is None else {"case": self.case}
        return {
            "code": self.code,
            "key": self.key,
            "message": self.message,
            "values": values,
        } | named

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Diagnostic":
        values = {
            k: cls.from_dict(v) if isinstance(v, dict) else v for k, v in data["values"].items()
        }
        return cls(data["code"], data["key"], values, data.get("case"))


def diagnostic(code: str, key: str | None = None, **values: Any) -> Diagnostic:
    plain = {name: each.item() if hasattr(each, "item") else each for name, each in values.items()}
    return Diagnostic(code, key, plain)


def distinct(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """These diagnostics, without any that reads the same as an earlier one."""
    return list({each.message: each for each in diagnostics}.values())


def reported(diagnostics: Iterable[Diagnostic]) -> dict[str, Any]:
    """The two fields that every result has."""
    each = distinct(diagnostics)
    return {"warnings": [one.message for one in each], "diagnostics": each}


class GearstiffWarning(UserWarning):
    """A Python warning that belongs to no result, such as a guess made in reading a file.

    Parameters
    ----------
    message
        The sentence.
    diagnostic
        The `Diagnostic`, which is kept as an attribute.

    Examples
    --------
    >>> import gearstiff
    >>> import warnings
    >>> with warnings.catch_warnings(action="error", category=gearstiff.GearstiffWarning):
    ...     case = gearstiff.load_case(gearstiff.example("first-gear"))  # raises on any guess
    """

    def __init__(self, message: str, diagnostic: Diagnostic | None = None) -> None:
        super().__init__(message)
        self.diagnostic = diagnostic


class AlsoReported(GearstiffWarning):
    """One that a result holds too, so that a command need not print it twice."""


_kept: ContextVar[list[Diagnostic] | None] = ContextVar("kept", default=None)


def warn(said: Diagnostic, stacklevel: int = 0) -> None:
    """Through Python's warnings. By default each is shown once, wherever it comes from."""
    if (kept := _kept.get()) is not None:
        kept.append(said)
    kind = GearstiffWarning if kept is None else AlsoReported
    warnings.warn(kind(said.message, said), stacklevel=stacklevel + 1)


@contextmanager
def kept_warnings() -> Iterator[list[Diagnostic]]:
    """What `warn` is given meanwhile goes into this list too, for a result to report."""
    kept: list[Diagnostic] = []
    token = _kept.set(kept)
    try:
        yield kept
    finally:
        _kept.reset(token)
