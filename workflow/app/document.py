"""The case on the page: its keys as the user stated them, with nothing derived.

A document is never changed in place, so an earlier one serves to undo a change.
"""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from gearstiff.analytic.planetary.stage import MEMBER_NAMES
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.varied import EXTENTS
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.flat import FRICTIONS, LOADS
from gearstiff.workflow.inputs.keys.stage import StageCase
from gearstiff.workflow.inputs.reading.forms import is_stage
from gearstiff.workflow.inputs.reading.sections import Section
from gearstiff.workflow.inputs.reading.text import PLAIN
from gearstiff.workflow.outputs.words import SWITCHES, flat

Document = dict[str, Any]
Place = tuple[str | int, ...]  # the keys that lead to a value, and the index in any list
Changes = Mapping[Place, Any]  # None removes a value
LONGEST_NUMBER = 30  # characters


def model_of(document: Mapping[str, Any]) -> type[Section]:
    return StageCase if is_stage(document) else Case


def gears_of(document: Mapping[str, Any]) -> tuple[str, ...]:
    return MEMBER_NAMES if is_stage(document) else GEAR_NAMES


def key_of(place: Place) -> str:
    """As errors and warnings name it, with the items of a list counted from 1."""
    return ".".join(str(part + 1) if isinstance(part, int) else part for part in place)


def value_at(document: Document, place: Place) -> Any:
    found: Any = document
    try:
        for part in place:
            found = found[part]
    except (LookupError, TypeError):
        return None
    return found


def with_numbers(value: Any) -> Any:
    """Text that is plainly a number becomes one. Any other is left for the readers to judge."""
    if isinstance(value, Mapping):
        return {key: each if key == "name" else with_numbers(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(with_numbers, value))
    if isinstance(value, str) and len(value) < LONGEST_NUMBER and PLAIN.fullmatch(value):
        return int(value) if value.lstrip("+-").isdecimal() else float(value)
    return value


def _rivals(place: Place) -> list[Place]:
    """The keys that state the same thing in another way."""
    *above, last = place
    if last in EXTENTS and str(above[-1]) in ("tip_relief", "root_relief"):
        return [(*above, EXTENTS[str(last)])]
    return [each for group in (LOADS, FRICTIONS) if place in group for each in group]


def _remove(document: Document, place: Place) -> None:
    """A section that this leaves empty goes too, unless it says something by being there."""
    if value_at(document, place) is None:
        return
    above = place[:-1]
    del (section := value_at(document, above))[place[-1]]
    if above and not section and isinstance(above[-1], str) and f"{above[-1]}." not in SWITCHES:
        _remove(document, above)


def changed(document: Document, changes: Changes) -> Document:
    document = deepcopy(document)
    for place, value in changes.items():
        if value is None:
            _remove(document, place)
            continue
        section: Any = document
        for part in place[:-1]:
            section = section[part] if isinstance(part, int) else section.setdefault(part, {})
        section[place[-1]] = value
        for rival in set(_rivals(place)) - {place}:
            _remove(document, rival)
    return document


def differences(documents: list[Document]) -> dict[str, list[Any]]:
    """Each key on which they differ, with its value in each."""
    values = [dict(flat(each)) for each in documents]
    keys = dict.fromkeys(key for each in values for key in each)
    rows = {key: [each.get(key) for each in values] for key in keys}
    return {key: row for key, row in rows.items() if any(each != row[0] for each in row)}
