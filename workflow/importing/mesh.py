"""One gear mesh on its way from another program's file to a case."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

from gearstiff.workflow.inputs.keys.flat import flatten, nested


@dataclass(frozen=True)
class Wishes:
    """What the user adds to the file."""

    torque_Nm: float | None = None  # on the input
    load_case: int | None = None  # counted from 1


def has_items(value: object) -> bool:
    """Whether it is a list of sections, such as a body's rings."""
    return isinstance(value, list) and all(isinstance(item, dict) for item in value)


@dataclass
class Mesh:
    name: str
    values: dict[str, Any] = field(default_factory=dict)  # by flat key
    marks: dict[str, str] = field(default_factory=dict)  # of the values that are not the file's own
    remarks: list[str] = field(default_factory=list)
    stated: dict[str, float] = field(
        default_factory=dict
    )  # the file's results, as keys of geometry
    order: float | None = None  # mesh cycles per turn of the gearbox's input
    missing_load: str = "the file states no load"
    # What can be read only once the teeth's geometry is known.
    later: list[Callable[[], None]] = field(default_factory=list)

    def put(self, key: str, value: Any, mark: str = "") -> None:
        if value is not None:
            self.values[key] = float(f"{value:.9g}") if isinstance(value, float) else value
            self.marks.pop(key, None)
            self.marks |= {key: mark} if mark else {}

    def drop(self, key: str) -> None:
        self.values.pop(key, None)
        self.marks.pop(key, None)

    def left(self, what: str) -> None:
        self.remarks.append(f"not carried over: {what}")

    def case(self) -> dict[str, Any]:
        data = nested(flatten({k: v for k, v in self.values.items() if not has_items(v)}))
        for key, items in self.values.items():
            if has_items(items):
                *sections, name = key.split(".")
                reduce(lambda inner, part: inner.setdefault(part, {}), sections, data)[name] = items
        return {"name": self.name} | data


Meshes = Iterator[tuple[str, Callable[[Mesh], None]]]  # each one's name, and what fills it
