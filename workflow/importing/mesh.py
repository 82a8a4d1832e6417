"""One gear mesh on its way from another program's file to a case."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

from gearstiff.workflow.inputs.keys.flat import find_stage_key, flatten, nested
from gearstiff.workflow.inputs.reading.forms import is_stage


@dataclass(frozen=True)
class Wishes:
    """What the user adds to the file."""

    torque_Nm: float | None = None  # on the input
    load_case: int | None = None  # counted from 1


def has_items(value: object) -> bool:
    """Whether it is a list of sections, such as a body's rings."""
    return isinstance(value, list) and all(isinstance(item, dict) for item in value)


@dataclass(frozen=True)
class OnACarrier:
    """The place of a mesh in a planetary stage. Each part is known by any value of its own."""

    carrier: object
    planet: object
    mate: object
    planet_is: str  # "pinion" or "gear"
    angles_deg: tuple[float | None, ...]  # of each planet that it stands for, where known
    fixed: str | None = None
    speed_rpm: float | None = None  # as a stage's own key, unless the mesh has a speed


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
    on_a_carrier: OnACarrier | None = None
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
        plain = {key: value for key, value in self.values.items() if not has_items(value)}
        data = (
            nested(flatten(plain, find_stage_key), ())
            if is_stage(plain)
            else nested(flatten(plain))
        )
        for key, items in self.values.items():
            if has_items(items):
                *sections, name = key.split(".")
                reduce(lambda inner, part: inner.setdefault(part, {}), sections, data)[name] = items
        return {"name": self.name} | data


Meshes = Iterator[tuple[str, Callable[[Mesh], None]]]  # each one's name, and what fills it
