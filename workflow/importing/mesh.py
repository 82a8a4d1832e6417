"""One gear mesh on its way from another program's file to a case."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from gearstiff.workflow.inputs.keys.flat import flatten, nested


@dataclass(frozen=True)
class Wishes:
    """What the user adds to the file."""

    torque_Nm: float | None = None  # on the input
    load_case: int | None = None  # counted from 1


@dataclass
class Mesh:
    name: str
    values: dict[str, Any] = field(default_factory=dict)  # by flat key
    marks: dict[str, str] = field(default_factory=dict)  # of the values that are not the file's own
    remarks: list[str] = field(default_factory=list)
    stated: dict[str, float] = field(
        default_factory=dict
    )  # the file's results, as keys of geometry
    missing_load: str = "the file states none"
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
        lists = {key: value for key, value in self.values.items() if key.endswith(".body")}
        data = nested(flatten({k: v for k, v in self.values.items() if k not in lists}))
        for key, rings in lists.items():
            data[key.partition(".")[0]]["body"] = rings
        return {"name": self.name} | data


Meshes = Iterator[tuple[str, Callable[[Mesh], None]]]  # each one's name, and what fills it
