"""A table's rows as gear pairs: one pair a row, or the pinion's row and then the gear's."""

import warnings
from dataclasses import dataclass
from math import isclose
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.document import located
from gearstiff.workflow.inputs.gear_labels import gear_named, mentions_one_gear
from gearstiff.workflow.inputs.keys import GEARS, Flat, all_keys, find_key, flatten
from gearstiff.workflow.inputs.spelling import key_form

MEND = "put each pair in one row, with the columns pinion.teeth and gear.teeth"
TORQUE, HELIX = ("torque_Nm",), ("helix_angle_deg",)
TORQUE_TOLERANCE = 0.03  # for rounding, and for the losses that a data sheet may count


@dataclass(frozen=True)
class Record:
    number: int
    values: dict[str, Any]  # by header
    notes: list[str]

    @property
    def labels(self) -> list[str]:
        named = [v for k, v in self.values.items() if key_form(k) in ("name", "group")]
        return named + self.notes

    @property
    def has_one_tooth_number(self) -> bool:
        return any(key_form(name) == "teeth" for name in self.values)

    @property
    def gear(self) -> str | None:
        return next(filter(None, map(gear_named, self.labels)), None)


def pairs_from_rows(records: list[Record]) -> list[tuple[int, Flat]]:
    """Each pair's row number, and what it sets."""
    lone = [record for record in records if record.has_one_tooth_number]
    if len(lone) % 2 == 0 and lone == records and _alternate(records):
        return [(a.number, _joined(a, b)) for a, b in zip(records[::2], records[1::2], strict=True)]
    for record in lone:
        for label in record.labels:
            if mentions_one_gear(label) or key_form(label) == "gear":
                raise InputError(
                    f"row {record.number}: {label!r} names one gear, but a row is a pair, and "
                    f"`teeth` would set both of its gears; {MEND}"
                )
    if numbered := [record for record in lone if record.gear]:
        warnings.warn(
            f"row {numbered[0].number} of the table is named like one gear, but is read as a pair "
            f"of two equal gears; if that is wrong, {MEND}",
            stacklevel=2,
        )
    return [(record.number, _flat(record, record.values)) for record in records]


def _alternate(records: list[Record]) -> bool:
    return bool(records) and all(r.gear == GEARS[i % 2] for i, r in enumerate(records))


def _flat(record: Record, values: dict[str, Any]) -> Flat:
    with located(f"row {record.number}"):
        return flatten(values)


def _own(record: Record, gear: str) -> Flat:
    values = {}
    for name, value in record.values.items():
        if key_form(f"{gear}.{name}") in all_keys():
            values[f"{gear}.{name}"] = value
        elif find_key(name).paths[0][0] in GEARS:
            raise InputError(f"row {record.number} is the {gear}'s, but sets {name!r}; {MEND}")
        elif not gear_named(value):
            values[name] = value
    return _flat(record, values)


def _joined(first: Record, second: Record) -> Flat:
    pinion, gear = _own(first, "pinion"), _own(second, "gear")
    place = f"rows {first.number} and {second.number}"
    if TORQUE in gear:
        ratio = gear["gear", "teeth"] / (pinion["pinion", "teeth"] or 1)
        on_gear, expected = gear.pop(TORQUE), ratio * pinion.get(TORQUE, 0)
        if not isclose(on_gear, expected, rel_tol=TORQUE_TOLERANCE):
            raise InputError(
                f"{place}: the gear's torque, {on_gear:g} N m, is not the pinion's times the "
                "ratio; give the pinion's, and leave the gear's empty"
            )
    if HELIX in pinion and gear.get(HELIX) == -pinion[HELIX]:  # a mate has the other hand
        del gear[HELIX]
    for path in pinion.keys() & gear.keys():
        if pinion[path] != gear[path]:
            raise InputError(
                f"{place}: the pinion and the gear share one {path[0]}, but have "
                f"{pinion[path]} and {gear[path]}; keep one"
            )
    return gear | pinion
