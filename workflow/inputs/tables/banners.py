"""What stands above a table's header: a title, which is passed over, or the gears' names."""

from itertools import pairwise
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.keys.flat import LOADS, Key
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.sections import shown
from gearstiff.workflow.inputs.reading.spelling import is_unit
from gearstiff.workflow.inputs.reading.workbook import MERGED, Row
from gearstiff.workflow.inputs.tables.gear_labels import gear_named, mentions_one_gear
from gearstiff.workflow.inputs.tables.stated import table_keys

MEND = "say it in the header itself, as in pinion.teeth, or remove it"
OUR_UNITS = ("mm", "um", "deg", "nm", "gpa")
SAME_FOR_BOTH = {"name", "group", "module_mm", "pressure_angle_deg", "center_distance_mm"}


def qualified_header(above: list[Row], header: Row) -> Row:
    """The header, with a gear's name before each key that stands under that name."""
    names = list(header[1])
    for row in above:
        filled = {i: cell for i, cell in enumerate(row[1]) if cell not in (None, MERGED)}
        if not filled or _is_title(filled, row, header):
            continue
        for index, cell in filled.items():
            name = header[1][index] if index < len(names) else None
            if not gear_named(cell) and not (
                is_unit(cell) and key_form(name).endswith(key_form(cell))
            ):
                raise InputError(
                    f"row {row[0]}, column {index + 1}: {shown.repr(cell)} stands above the header "
                    f"and may change what a column means; {MEND}"
                )
        names = _under_gears(row, names, [i for i, cell in filled.items() if gear_named(cell)])
    return header[0], names


def _key(cell: Any) -> Key | None:
    return table_keys().get(key_form(cell)) if isinstance(cell, str) else None


def _is_title(filled: dict[int, Any], row: Row, header: Row) -> bool:
    """Free text that starts at the table's left edge, and says nothing of any column."""
    columns = [index for index, cell in enumerate(header[1]) if cell is not None]
    if min(filled) > columns[0]:
        return False
    first, merged = filled[min(filled)], row[1].count(MERGED)
    if str(first).startswith("#") and not mentions_one_gear(first):
        return True
    if len(filled) == 1:
        over_names = not merged and key_form(header[1][columns[0]]) in ("name", "group")
        over_all = min(filled) + merged >= columns[-1]
        return over_names or over_all or not _may_qualify(first)
    if any(map(_may_qualify, filled.values())):
        return False
    # Directly above the header, only a title that its commas have split is taken for one.
    keys = (_key(header[1][index]) for index in filled if index in columns[1:])
    is_split = max(filled) - min(filled) < len(filled) and not any(
        k and len(k.paths) > 1 for k in keys
    )
    return row[0] < header[0] - 1 or is_split


def _may_qualify(cell: Any) -> bool:
    form = key_form(cell)
    foreign_unit = is_unit(cell) and len(form) > 1 and form not in OUR_UNITS
    is_input = _key(cell) and form not in ("name", "group")
    return bool(gear_named(cell) or mentions_one_gear(cell) or is_input or foreign_unit)


def _under_gears(row: Row, names: list[Any], starts: list[int]) -> list[Any]:
    """A name reaches as far as its merged cell, or else up to the next name."""
    number, cells = row
    qualified = list(names)
    for start, end in pairwise([*starts, len(names)]):
        merged = 0
        while cells[start + merged + 1 : start + merged + 2] == [MERGED]:
            merged += 1
        open_ended = not merged and start == starts[-1]
        earlier = [_key(name) for name in names[starts[0] : start]]
        for index in range(start, min(start + merged + 1, end) if merged else end):
            if key := _key(names[index]):
                with located(f"row {number}, column {index + 1}"):
                    in_doubt = open_ended and index > start and key not in earlier
                    qualified[index] = _for_gear(names[index], key, cells[start], in_doubt)
    return qualified


def _for_gear(name: str, key: Key, label: str, in_doubt: bool) -> str:
    """`in_doubt`: the column follows the last name, and may lie beyond what that name covers."""
    gear, owners = gear_named(label), {path[0] for path in key.paths}
    own = _key(f"{gear}.{name}")
    if gear == "gear" and name == "torque_Nm" and not in_doubt:
        return "gear_torque_Nm"
    if own and not in_doubt:
        return own.name
    is_pinions_load = gear == "pinion" and key.paths[0] in LOADS
    if owners == {gear} or owners <= SAME_FOR_BOTH or is_pinions_load:
        return name
    if own or (in_doubt and not owners & set(GEAR_NAMES)):
        raise InputError(
            f"it is unclear whether {label!r} above the header covers {name!r}; {MEND}"
        )
    raise InputError(
        f"{name!r} stands under {label!r}, but is not an input of that gear alone; {MEND}"
    )
