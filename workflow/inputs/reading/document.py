"""YAML and JSON files as plain data. YAML scalars stay text, so `no` and `010` are not misread."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.limits import MAX_NESTING, MAX_VALUES
from gearstiff.workflow.inputs.reading.text import decode, read_bytes

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls")
NEXT_FAULT = "\n  "
MOST_FAULTS = 30
TOO_DEEP = f"is nested deeper than the limit of {MAX_NESTING} levels"


@contextmanager
def located(place: object, key: str | None = None) -> Iterator[None]:
    """Put the file, case or cell in front of any input error, and give it `key` if it has none."""
    try:
        yield
    except InputError as error:
        error.key = error.key or key
        if not str(error).startswith((f"{place}:", f"{place},")):
            error.args = (f"{place}: {error}",)
        raise


def all_of(errors: list[InputError]) -> InputError:
    """One error that names them all, and has the key of the first."""
    distinct: dict[str, InputError] = {}
    for error in errors:
        distinct.setdefault(str(error), error)
    listed = list(distinct.values())[:MOST_FAULTS]
    if more := len(distinct) - len(listed):
        listed.append(InputError(f"and {more} more"))
    whole = type(errors[0])(NEXT_FAULT.join(map(str, listed)), key=errors[0].key)
    whole.further_keys = [key for each in listed for key in (each.key, *each.further_keys)][1:]
    return whole


def refuse(errors: list[InputError]) -> None:
    if errors:
        raise all_of(errors)


class Faults:
    """Gathers what is wrong with a file, so that one message names it all."""

    def __init__(self) -> None:
        self.errors: list[InputError] = []

    def add(self, message: str, key: str | None = None) -> None:
        self.errors.append(InputError(message, key))

    @contextmanager
    def kept(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.errors.append(error)

    def check(self) -> None:
        refuse(self.errors)


def read_document(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path))
    try:
        data = json.loads(text, object_pairs_hook=_unique)
    except RecursionError as error:
        raise InputError(TOO_DEEP) from error
    except InputError:
        raise
    except ValueError:
        data = _Builder(re.sub("[\u00a0\u202f]", " ", text)).document()
    if not isinstance(data, dict):
        raise InputError("holds no `key: value` lines; `gearstiff init` writes examples")
    return data


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise InputError(f"the key {key!r} is given twice; remove one")
        mapping[key] = value
    return mapping


class _Builder:
    """Builds data from the parser's events, and stops as soon as a limit is passed."""

    def __init__(self, text: str) -> None:
        self.events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0

    def document(self) -> Any:
        try:
            starts = (e for e in self.events if isinstance(e, yaml.NodeEvent))
            documents = [data for event in starts if (data := self.node(event, 0)) is not None]
        except yaml.YAMLError as error:
            mark = getattr(error, "problem_mark", None)
            line = f"line {mark.line + 1} " if mark else ""
            problem = getattr(error, "problem", None) or "it is not text"
            if "nesting depth" in problem:  # newer parsers have a limit of their own
                raise InputError(TOO_DEEP) from error
            raise InputError(
                f"{line}is not valid YAML or JSON ({problem}); indent with spaces, not tabs, "
                "and quote text that holds a colon"
            ) from error
        if len(documents) > 1:
            raise InputError("holds several YAML documents; list the cases in a study instead")
        return documents[0] if documents else None

    def node(self, event: Any, depth: int) -> Any:
        if depth > MAX_NESTING:
            raise InputError(TOO_DEEP)
        before, value = self.values, None
        self.values += 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(
                    f"the alias *{event.anchor} does not refer to a complete anchor earlier in the "
                    "file"
                )
            value, size = self.anchors[event.anchor]
            self.values += size
        elif isinstance(event, yaml.ScalarEvent):
            empty = not event.style and event.value in ("", "~", "null", "Null", "NULL")
            value = None if empty else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.node(item, depth + 1) for item in self.children()]
        else:
            value = self.mapping(depth + 1)
        if self.values > MAX_VALUES:
            raise InputError(
                f"holds over {MAX_VALUES:,} values once its aliases are expanded; simplify it"
            )
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = value, self.values - before
        return value

    def children(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def mapping(self, depth: int) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for event in self.children():
            key, line = self.node(event, depth), event.start_mark.line + 1
            if not isinstance(key, str):
                raise InputError(f"line {line}: a key must be text")
            if key in own:
                raise InputError(f"line {line}: the key {key!r} is given twice; remove one")
            own[key] = self.node(next(self.events), depth)
        merged = own.pop("<<", [])
        for source in merged if isinstance(merged, list) else [merged]:
            if not isinstance(source, dict):
                raise InputError("`<<` must merge a mapping")
            own = source | own
        return own
