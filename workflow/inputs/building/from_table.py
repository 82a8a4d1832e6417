"""A case from a table's row: its open units are settled, and what else it states is checked."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import deepcopy
from math import isclose
from typing import Any

from gearstiff.analytic.diagnostics import Diagnostic, diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.checks import Finding, Stated, findings, with_hand
from gearstiff.workflow.inputs.building.defaults import with_fitting_defaults
from gearstiff.workflow.inputs.building.implied import (
    put_dedenda,
    put_outside_diameters,
    put_pinions_speed,
    put_rings_outside,
)
from gearstiff.workflow.inputs.building.ring_shift import with_rings_shift_settled
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.reading.document import refuse
from gearstiff.workflow.inputs.reading.units import INCH
from gearstiff.workflow.inputs.tables.stated import POSITIVE_TEETH, STATED, Millimetres, Unitless

Data = dict[str, Any]
Reader = Callable[[Data], Case]
STANDARD = {"addendum": (1.0,), "dedendum": (1.25, 1.157, 1.167, 1.2, 1.35, 1.4)}  # modules
TALLEST = 1.7  # modules; no addendum or dedendum in use is more
UNITS = {"modules": 0.0, "millimetres": 1.0, "inches": INCH}  # in millimetres; 0 keeps the number


def case_from_table(data: Data, read: Reader) -> Case:
    stated = {gear: data[gear].pop(STATED, {}) for gear in GEAR_NAMES} | {"": data.pop(STATED)}
    put_pinions_speed(data, stated)
    put_outside_diameters(data)
    put_rings_outside(data)
    if stated["gear"].get(POSITIVE_TEETH):
        data = with_rings_shift_settled(data, lambda each: read(_without_heights(each)))
    data = _with_heights_in_modules(data, read, stated)
    put_dedenda(data, stated)
    case = with_hand(read(data), stated)
    found = _findings(case, stated)
    refuse([each for each in found if isinstance(each, InputError)])
    for each in found:
        assert isinstance(each, Diagnostic)
        warn(each)
    return case


def _findings(case: Case, stated: Stated) -> list[Finding]:
    """None for a pair that cannot mesh, which is refused for that."""
    try:
        pair = with_fitting_defaults(case).pair
    except InputError:
        return []
    return findings(case, pair, stated)


def _heights(data: Data) -> Iterator[tuple[str, str, float]]:
    """Each gear's addendum and dedendum that may not be in modules."""
    for gear in GEAR_NAMES:
        for key, value in (data.get("rack", {}) | data[gear].get("rack", {})).items():
            if isinstance(value, Unitless | Millimetres):
                yield gear, key, value


def _without_heights(data: Data) -> Data:
    without = deepcopy(data)
    for gear, key, _ in _heights(data):
        for section in (without, without[gear]):
            section.get("rack", {}).pop(key, None)
    return without


def _converted(data: Data, bare: Case, unit_mm: float) -> Data:
    """A height in millimetres is measured from the reference circle, and so holds the shift."""
    data = deepcopy(data)
    for gear, key, value in list(_heights(data)):
        if scale := 1.0 if isinstance(value, Millimetres) else unit_mm:
            shift = getattr(bare, gear).profile_shift * (-1 if key == "addendum" else 1)
            data[gear].setdefault("rack", {})[key] = round(
                value * scale / bare.module_mm + shift, 6
            )
            data.get("rack", {}).pop(key, None)
    return data


def _with_heights_in_modules(data: Data, read: Reader, stated: Stated) -> Data:
    if not (heights := list(_heights(data))):
        return data
    bare = read(_without_heights(data))
    readings = {unit: _converted(data, bare, size) for unit, size in UNITS.items()}
    open_ = [(gear, key) for gear, key, value in heights if isinstance(value, Unitless)]
    unit = min(readings, key=lambda unit: _oddities(readings[unit], open_, read, stated))
    if unit != "modules":
        gear, key = open_[0]
        typed = (data.get("rack", {}) | data[gear].get("rack", {}))[key]
        warn(
            diagnostic(
                "height-unit",
                f"{gear}.rack.{key}",
                what=key,
                unit=unit,
                typed=typed,
                modules=readings[unit][gear]["rack"][key],
            )
        )
    _note_long_and_short(readings[unit], bare)
    return readings[unit]


def _note_long_and_short(data: Data, bare: Case) -> None:
    first, second = (data[gear].get("rack", {}).get("addendum", 1) for gear in GEAR_NAMES)
    if abs(first - second) > 0.05 and not (bare.pinion.profile_shift or bare.gear.profile_shift):
        warn(
            diagnostic(
                "unequal-addenda",
                "pinion.profile_shift",
                first=first,
                second=second,
                shift=(first - second) / 2,
                other_shift=(second - first) / 2,
            )
        )


def _oddities(
    reading: Data, open_: list[tuple[str, str]], read: Reader, stated: Stated
) -> tuple[bool, int, bool]:
    """The less, the likelier. Of equals the first counts, which is that in modules."""
    racks = {gear: reading.get("rack", {}) | reading[gear].get("rack", {}) for gear in GEAR_NAMES}
    sizes = [(key, racks[gear][key]) for gear, key in open_]
    unusual = not all(
        any(isclose(size, usual, abs_tol=0.006) for usual in STANDARD[key]) for key, size in sizes
    )
    with suppress(InputError):
        if all(0.4 < size <= TALLEST for _, size in sizes):
            return False, len(_findings(read(deepcopy(reading)), stated)), unusual
    return True, 0, True
