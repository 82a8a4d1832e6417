"""A table's rows as gear pairs: one pair a row, or the pinion's row and then the gear's."""

import warnings
from dataclasses import dataclass
from math import isclose
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.result import GEAR_NAMES
from gearstiff.workflow.inputs.keys.flat import Flat, all_keys, find_key, flatten
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.spelling import key_form
from gearstiff.workflow.inputs.tables.gear_labels import (
    calls_it_one_gear,
    gear_named,
    mentions_one_gear,
)

MEND = "put each pair in one row, with the columns pinion.teeth and gear.teeth"
TORQUE, HELIX, MODULE, TEETH = (
    ("torque_Nm",),
    ("helix_angle_deg",),
    ("module_mm",),
    ("pinion", "teeth"),
)
WIDTH, SPEED = ("face_width_mm",), ("speed_rpm",)
TORQUE_TOLERANCE = 0.03  # for rounding, and for the losses that a data sheet may count


@dataclass(frozen=True)
class Record:
    number: int
    values: dict[str, Any]  # by header
    notes: list[str]

    @property
    def labels(self) -> list[str]:
        named = [v for k, v in self.values.items() if key_form(k) in ("name", "group")]
        return named + [note for note in self.notes if gear_named(note)]

    @property
    def has_one_tooth_number(self) -> bool:
        return any(key_form(name) == "teeth" for name in self.values)

    @property
    def gear(self) -> str | None:
        return next(filter(None, map(gear_named, self.labels)), None)


def pairs_from_rows(records: list[Record], is_sheet: bool = False) -> list[tuple[int, Flat]]:
    """Each pair's row number, and what it sets."""
    lone = [record for record in records if record.has_one_tooth_number]
    couples = list(zip(lone[::2], lone[1::2], strict=False))
    mates = [(b, a) if b.gear == "pinion" else (a, b) for a, b in couples]
    if lone and 2 * len(mates) == len(records) and all(_are_named_mates(*each) for each in mates):
        return [(pinion.number, _joined(pinion, gear)) for pinion, gear in mates]
    for record in lone:
        if label := next(filter(calls_it_one_gear, record.labels), None):
            raise InputError(
                f"row {record.number}: {label!r} names one gear, but a row is a pair, and "
                f"`teeth` would set both of its gears; {MEND}"
            )
    for first, second in couples:
        if _may_mesh(first, second) and _torques_balance(first, second):
            raise InputError(
                f"rows {first.number} and {second.number} have the torques of two gears in mesh, "
                f"but a row is a pair, and `teeth` would set both of its gears; {MEND}"
            )
    if is_sheet and any(record.gear for record in lone):
        raise InputError("each column may be one gear or a pair; name them Pinion and Gear")
    if any(r.gear for r in lone) or (len(records) == 2 and couples and _may_mesh(*couples[0])):
        warnings.warn(
            "each row of the table is read as a pair of two equal gears; if a row is one gear, "
            f"{MEND}",
            stacklevel=2,
        )
    return [(record.number, _flat(record, record.values)) for record in records]


def _are_named_mates(first: Record, second: Record) -> bool:
    """ "Gear 1" and "Gear 2" may be two pairs, unless their torques say otherwise."""
    if (first.gear, second.gear) != GEAR_NAMES:
        return False
    return any(map(mentions_one_gear, first.labels)) or _torques_balance(first, second)


def _may_mesh(first: Record, second: Record) -> bool:
    one, other = (_flat(record, record.values) for record in (first, second))
    return one.get(MODULE) == other.get(MODULE) and one[TEETH] != other[TEETH]


def _torques_balance(first: Record, second: Record) -> bool:
    one, other = (_flat(record, record.values) for record in (first, second))
    if TORQUE not in one or TORQUE not in other or one[TORQUE] == other[TORQUE]:
        return False
    return isclose(one[TORQUE] * other[TEETH], other[TORQUE] * one[TEETH], rel_tol=TORQUE_TOLERANCE)


def _flat(record: Record, values: dict[str, Any]) -> Flat:
    with located(f"row {record.number}"):
        return flatten(values)


def _own(record: Record, gear: str) -> Flat:
    values = {}
    for name, value in record.values.items():
        if key_form(f"{gear}.{name}") in all_keys() and name != TORQUE[0]:
            values[f"{gear}.{name}"] = value
        elif find_key(name).paths[0][0] in GEAR_NAMES:
            raise InputError(f"row {record.number} is the {gear}'s, but sets {name!r}; {MEND}")
        elif not gear_named(value):
            values[name] = value
    return _flat(record, values)


def _joined(first: Record, second: Record) -> Flat:
    pinion, gear = _own(first, "pinion"), _own(second, "gear")
    place = f"rows {first.number} and {second.number}"
    if TORQUE in gear:
        ratio = abs(gear["gear", "teeth"]) / (pinion["pinion", "teeth"] or 1)
        on_gear, expected = gear.pop(TORQUE), ratio * pinion.get(TORQUE, 0)
        if not isclose(on_gear, expected, rel_tol=TORQUE_TOLERANCE):
            raise InputError(
                f"{place}: the gear's torque, {on_gear:g} N m, is not the pinion's times the "
                "ratio; give the pinion's, and leave the gear's empty"
            )
    if SPEED in gear and SPEED in pinion:  # the gear's follows from the ratio
        ratio = abs(gear[SPEED] * gear["gear", "teeth"] / (pinion[SPEED] * pinion[TEETH] or 1))
        if isclose(ratio, 1, rel_tol=TORQUE_TOLERANCE):
            del gear[SPEED]
    elif SPEED in gear:
        raise InputError(f"{place}: give the pinion's speed, and not the gear's alone")
    widths = [
        own.pop((name, *WIDTH), None) for name, own in zip(GEAR_NAMES, (pinion, gear), strict=True)
    ]
    if len(given := set(widths) - {None}) == 1:
        pinion[WIDTH] = given.pop()
    elif given:
        pinion |= {(name, *WIDTH): width for name, width in zip(GEAR_NAMES, widths, strict=True)}
    if HELIX in pinion and gear.get(HELIX) == -pinion[HELIX]:  # a mate has the other hand
        del gear[HELIX]
    for path in pinion.keys() & gear.keys():
        if pinion[path] != gear[path]:
            raise InputError(
                f"{place}: the pinion and the gear share one {path[0]}, but have "
                f"{pinion[path]} and {gear[path]}; keep one"
            )
    return gear | pinion
