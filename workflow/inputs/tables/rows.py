"""A table's rows as gear pairs: one pair a row, or the pinion's row and then the gear's."""

from dataclasses import dataclass, replace
from math import isclose
from typing import Any

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.keys.flat import LOADS, Flat, flatten
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.sections import shown
from gearstiff.workflow.inputs.reading.units import SHEET_TOLERANCE
from gearstiff.workflow.inputs.tables.gear_labels import (
    calls_it_one_gear,
    gear_named,
    mentions_one_gear,
    role_named,
)
from gearstiff.workflow.inputs.tables.planets import suns_speed_against_carrier, with_torque_alone
from gearstiff.workflow.inputs.tables.stated import (
    FIXED,
    PLANETS,
    POSITIVE_TEETH,
    STATED,
    find_table_key,
    table_keys,
)

MEND = "put each pair in one row, with the columns pinion.teeth and gear.teeth"
TORQUE, HELIX, MODULE, TEETH = (
    ("torque_Nm",),
    ("helix_angle_deg",),
    ("module_mm",),
    ("pinion", "teeth"),
)
GEAR_TEETH, GEAR_TORQUE, POWER = ("gear", "teeth"), ("gear_torque_Nm",), ("power_kW",)
WIDTH, SPEED = ("face_width_mm",), ("speed_rpm",)


@dataclass(frozen=True)
class Record:
    number: int
    values: dict[str, Any]  # by header
    notes: list[str]
    gear_is_ring: bool = False  # as the header has it

    def take(self, values: dict[str, Any]) -> None:
        for key, value in values.items():
            if self.values.setdefault(key, value) != value:
                raise InputError(
                    f"gives the {key} as {value}, but another cell gives it as {self.values[key]}"
                )

    @property
    def labels(self) -> list[str]:
        named = [v for k, v in self.values.items() if key_form(k) in ("name", "group")]
        return named + [note for note in self.notes if gear_named(note)]

    @property
    def has_one_tooth_number(self) -> bool:
        return any(key_form(name) == "teeth" for name in self.values)

    @property
    def role(self) -> str | None:
        return next(filter(None, map(role_named, self.labels)), None)

    @property
    def gear(self) -> str | None:
        return next(filter(None, map(gear_named, self.labels)), None)


def as_mates(records: list[Record]) -> list[Record]:
    """In a language that we do not know, the two columns of a data sheet are the two gears."""
    if len(records) != 2 or not all(r.has_one_tooth_number and not r.gear for r in records):
        return records
    first, second = (record.values for record in records)
    if any(second.get(key, first.get(key)) != first.get(key) for key in MODULE):
        return records
    names = [shown.repr(values.get("name", "")) for values in (first, second)]
    warn(diagnostic("columns-as-gears", columns=" and ".join(names)))
    return [
        replace(r, values=r.values | {"name": name})
        for r, name in zip(records, GEAR_NAMES, strict=True)
    ]


def pairs_from_rows(records: list[Record], is_sheet: bool = False) -> list[tuple[int, Flat]]:
    """Each pair's row number, and what it sets."""
    pairs = _pairs(records, is_sheet)
    for _, flat in pairs:
        flat.setdefault((STATED, "from"), "a table")  # so that its inputs check each other
    return pairs


def _pairs(records: list[Record], is_sheet: bool) -> list[tuple[int, Flat]]:
    lone = [record for record in records if record.has_one_tooth_number]
    by_role = {record.role: record for record in lone}
    if len(records) == 3 and by_role.keys() == {"sun", "planet", "ring"}:
        return _planetary(by_role["sun"], by_role["planet"], by_role["ring"])
    couples = list(zip(lone[::2], lone[1::2], strict=False))
    mates = [(b, a) if b.gear == "pinion" else (a, b) for a, b in couples]
    if lone and 2 * len(mates) == len(records) and all(_are_named_mates(*each) for each in mates):
        return [
            (pinion.number, _per_planet(_joined(pinion, gear), pinion.role))
            for pinion, gear in mates
        ]
    for record in lone:
        if label := next(filter(calls_it_one_gear, record.labels), None):
            raise InputError(
                f"row {record.number}: {label!r} names one gear, but each row is read as a gear "
                f"pair, and `teeth` would set both of its gears; {MEND}"
            )
    for first, second in couples:
        if _may_mesh(first, second) and _torques_balance(first, second):
            raise InputError(
                f"rows {first.number} and {second.number} have the torques of two gears in mesh, "
                "but each row is read as a gear pair, and `teeth` would set both of its gears; "
                f"{MEND}"
            )
    if is_sheet and any(record.gear for record in lone):
        raise InputError(
            "it is unclear whether each column is one gear or a pair; name them Pinion and Gear"
        )
    if any(r.gear for r in lone) or (len(records) == 2 and couples and _may_mesh(*couples[0])):
        warn(diagnostic("equal-gears", mend=MEND))
    flats = [_with_ring(_flat(r, r.values), r.gear_is_ring) for r in records]
    return [(r.number, _per_planet(flat, None)) for r, flat in zip(records, flats, strict=True)]


def _with_ring(flat: Flat, is_ring: bool) -> Flat:
    if not is_ring or flat.get(GEAR_TEETH, 0) <= 0:
        return flat
    return flat | {GEAR_TEETH: -flat[GEAR_TEETH], ("gear", STATED, POSITIVE_TEETH): True}


def _per_planet(flat: Flat, role: str | None) -> Flat:
    """A central gear's load is shared by its planets. `role` is that of the pinion."""
    planets = flat.get(PLANETS)
    if planets is None:
        if role == "sun":
            warn(diagnostic("load-per-planet", "planets"))
        return flat
    if planets < 1 or planets % 1:
        raise InputError(f"planets = {planets:g} must be a whole number of at least 1")
    shared = (GEAR_TORQUE,) if flat.get(GEAR_TEETH, 0) < 0 else (TORQUE, POWER)
    if planets > 1 and any(load in flat for load in shared):
        warn(diagnostic("shared-by-planets", "planets", planets=planets))
    return flat | {load: flat[load] / planets for load in shared if load in flat}


def _planetary(sun: Record, planet: Record, ring: Record) -> list[tuple[int, Flat]]:
    """Both meshes carry the same force, which the sun's load gives, or else the ring's."""
    speed, fixed = suns_speed_against_carrier(sun.values, planet.values, ring.values)
    # A mark names the gear that drives: the sun is the pinion of its mesh, and the ring the gear.
    marked = [r.gear for r in (sun, ring) if r.values.get("driver") is True]
    driver = {"driver": marked[0]} if marked else {}
    sun, planet, ring = (
        replace(
            r,
            values={k: v for k, v in with_torque_alone(r.values).items() if not isinstance(v, bool)}
            | driver,
        )
        for r in (sun, planet, ring)
    )
    loads = {path[0] for path in LOADS}

    def idle(record: Record) -> Record:
        kept = {
            k: v for k, v in record.values.items() if find_table_key(k).paths[0][0] not in loads
        }
        return replace(record, values=kept)

    of_stage = {
        name: value
        for record in (ring, planet, sun)
        for name, value in idle(record).values.items()
        if not _is_own(name, "gear") and name not in ("name", "helix_angle_deg", "ratio")
    }
    if "helix_angle_deg" in sun.values and "helix_angle_deg" not in planet.values:
        of_stage["helix_angle_deg"] = -sun.values["helix_angle_deg"]
        of_stage["helix_angle_deg"] *= -1 if any("hand" in r.values for r in (sun, planet)) else 1
    sun, planet = (
        replace(each, values={k: v for k, v in (of_stage | each.values).items() if k != "ratio"})
        for each in (sun, idle(planet))
    )
    if WIDTH[0] in sun.values:
        planet.values.setdefault(WIDTH[0], sun.values[WIDTH[0]])
    is_loaded = sun.values != idle(sun).values
    first = _per_planet(_joined(sun, planet), "sun")
    second = _per_planet(_joined(planet, idle(ring) if is_loaded else ring), None)
    teeth = [abs(record.values["teeth"]) or 1 for record in (sun, planet, ring)]
    if is_loaded:
        scales: Flat = {TORQUE: teeth[1] / teeth[0]}
        second |= {p: first[p] * scales.get(p, 1) for p in LOADS if p in first}
    elif GEAR_TORQUE in second:
        first[GEAR_TORQUE] = second[GEAR_TORQUE] * teeth[1] / teeth[2]
    if speed:
        first[SPEED], second[SPEED] = speed, speed * teeth[0] / teeth[1]
    return [
        (sun.number, first | {("name",): "sun and planet", FIXED: fixed}),
        (ring.number, second | {("name",): "planet and ring"}),
    ]


def _are_named_mates(first: Record, second: Record) -> bool:
    """ "Gear 1" and "Gear 2" may be two pairs, unless their torques say otherwise."""
    if (first.gear, second.gear) != GEAR_NAMES:
        return False
    return any(map(mentions_one_gear, first.labels + second.labels)) or _torques_balance(
        first, second
    )


def _may_mesh(first: Record, second: Record) -> bool:
    one, other = (_flat(record, record.values) for record in (first, second))
    return one.get(MODULE) == other.get(MODULE) and one[TEETH] != other[TEETH]


def _torques_balance(first: Record, second: Record) -> bool:
    one, other = (_flat(record, record.values) for record in (first, second))
    if TORQUE not in one or TORQUE not in other or one[TORQUE] == other[TORQUE]:
        return False
    return isclose(one[TORQUE] * other[TEETH], other[TORQUE] * one[TEETH], rel_tol=SHEET_TOLERANCE)


def _flat(record: Record, values: dict[str, Any]) -> Flat:
    with located(f"row {record.number}"):
        return flatten(values, find_table_key)


def _is_own(name: str, gear: str) -> bool:
    return key_form(f"{gear}.{name}") in table_keys() and not name.startswith("torque")


def _own(record: Record, gear: str) -> Flat:
    values = {}
    for name, value in record.values.items():
        if _is_own(name, gear):
            values[f"{gear}.{name}"] = value
        elif find_table_key(name).paths[0][0] in GEAR_NAMES:
            raise InputError(f"row {record.number} describes the {gear}, but sets {name!r}; {MEND}")
        elif name == "driver":
            values[name] = {True: gear, False: GEAR_NAMES[gear == "pinion"]}.get(value, value)
        elif not gear_named(value):
            values[name] = value
    return _flat(record, values)


def _joined(first: Record, second: Record) -> Flat:
    pinion, gear = _own(first, "pinion"), _own(second, "gear")
    place = f"rows {first.number} and {second.number}"
    gear = _with_ring(gear, second.role == "ring")
    if TORQUE in gear and TORQUE not in pinion:
        gear[GEAR_TORQUE] = gear.pop(TORQUE)
    elif TORQUE in gear:
        ratio = abs(gear["gear", "teeth"]) / (pinion["pinion", "teeth"] or 1)
        on_gear, expected = gear.pop(TORQUE), ratio * pinion.get(TORQUE, 0)
        if not isclose(on_gear, expected, rel_tol=SHEET_TOLERANCE):
            raise InputError(
                f"{place}: the gear's torque, {on_gear:g} N m, is not the pinion's times the "
                "ratio; give the pinion's, and leave the gear's empty"
            )
    if SPEED in gear and SPEED in pinion:  # the gear's follows from the ratio
        ratio = abs(gear[SPEED] * gear["gear", "teeth"] / (pinion[SPEED] * pinion[TEETH] or 1))
        if isclose(ratio, 1, rel_tol=SHEET_TOLERANCE):
            del gear[SPEED]
    elif SPEED in gear:
        gear[SPEED] *= abs(gear[GEAR_TEETH]) / (pinion[TEETH] or 1)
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
                f"{place}: the pinion and the gear must have the same {path[0]}, but have "
                f"{pinion[path]} and {gear[path]}; keep one"
            )
    return gear | pinion
