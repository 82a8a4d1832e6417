"""A measured flank's depths as a grid: from a list of points, or from a table laid out as one."""

from collections import Counter
from itertools import product
from typing import Any

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.flank_keys import ALONG_PROFILE
from gearstiff.workflow.inputs.keys.undefined_points import UNDEFINED_UM, is_undefined
from gearstiff.workflow.inputs.reading.document import Faults, located
from gearstiff.workflow.inputs.reading.sections import shown
from gearstiff.workflow.inputs.reading.text import parse_number
from gearstiff.workflow.inputs.reading.units import factor, split_unit
from gearstiff.workflow.inputs.reading.workbook import Row, Unreadable
from gearstiff.workflow.inputs.tables.grid import HEADER_WITHIN, decimal_mark
from gearstiff.workflow.inputs.tables.measured_words import DEPTH, DEPTHS, EXCESS, measured_quantity
from gearstiff.workflow.inputs.tables.titles import ANY, quantities_named, units_stated

LARGEST_DEPTH_MM = 0.5


def from_points(lists: dict[str, list[float]]) -> dict[str, Any]:
    key = next(key for key in ALONG_PROFILE if key in lists)
    places = list(zip(lists[key], lists["face_mm"], strict=True))
    heights, faces = (sorted(set(lists[each])) for each in (key, "face_mm"))
    counts = Counter(places)
    for place in product(heights, faces):
        if counts[place] != 1:
            name = key.rpartition("_")[0].replace("_", " ")
            raise InputError(
                f"has {counts[place]} depths at the {name} {place[0]:g} and the face position "
                f"{place[1]:g} mm; a grid needs exactly one for each combination of {name} and "
                "face position"
            )
    depths = dict(zip(places, lists[DEPTH], strict=True))
    rows = [[depths[height, face] for face in faces] for height in heights]
    return {key: heights, "face_mm": faces, DEPTH: rows}


def _is_number(cell: Any) -> bool:
    try:
        parse_number(split_unit(cell)[0], "," if "," in str(cell) else ".")
    except InputError:
        return False
    return True


def numbers_across(cells: list[Any]) -> int:
    """After the first cell, which in a grid's top row is a label or empty."""
    return sum(_is_number(cell) or is_undefined(cell) for cell in cells[1:])


def from_layout(rows: list[Row], comments: list[Any], delimiter: str) -> dict[str, Any]:
    """The faces run along the top, and the diameters or rolls down the left."""
    start = next(
        (n for n, row in enumerate(rows[:HEADER_WITHIN]) if numbers_across(row[1]) > 1), None
    )
    if start is None or _is_number(rows[start][1][0]):
        raise InputError(
            "needs a header with the columns diameter_mm, face_mm and depth_um; or a top row of "
            "face_mm after an empty cell, and then a row for each diameter_mm"
        )
    texts = [*comments, *(cell for _, cells in rows[:start] for cell in cells), rows[start][1][0]]
    named = quantities_named(texts, measured_quantity)
    key = next((key for key in ALONG_PROFILE[::-1] if key in named), ALONG_PROFILE[0])
    faces, *body = _cells(rows[start:], delimiter)
    depths = [n for row in body for n, unit in row[1:] if not is_undefined(n)]
    units = _units(units_stated(texts, measured_quantity), max(map(abs, depths), default=0))

    def converted(cell: tuple[float, str | None], to: str) -> float:
        return cell[0] * factor(cell[1] or units.get(to, ""), to)

    def depth(cell: tuple[float, str | None]) -> float:
        sign = -1 if EXCESS in named else 1
        return UNDEFINED_UM if is_undefined(cell[0]) else sign * converted(cell, DEPTH)

    return {
        key: [converted(row[0], key) for row in body],
        "face_mm": [converted(cell, "face_mm") for cell in faces],
        DEPTH: [list(map(depth, row[1:])) for row in body],
    }


def _units(stated: dict[str, str], deepest: float) -> dict[str, str]:
    """By key. A unit that names no quantity is that of each one whose size it suits."""
    units = {DEPTH if key in DEPTHS else key: unit for key, unit in stated.items()}
    if not (unit := units.pop(ANY, None)):
        return units
    if (size_mm := factor(unit, "length_mm")) < 1:
        return {DEPTH: unit} | units
    if DEPTH not in units:
        suits = deepest * size_mm <= LARGEST_DEPTH_MM
        if not suits and size_mm > 1:
            raise InputError(
                f"gives the unit {unit}, but its depths are too large to be in that unit; say "
                "which unit they have, as in 'depth (um)'"
            )
        units[DEPTH] = unit if suits else "um"
        warn(diagnostic("depth-unit", stated=unit, unit=units[DEPTH]))
    return dict.fromkeys(("diameter_mm", "roll_length_mm", "face_mm"), unit) | units


def _cells(rows: list[Row], delimiter: str) -> list[list[tuple[float, str | None]]]:
    """Each number, with its own unit if it has one. The corner is left out."""
    numbers = [split_unit(cell)[0] for _, cells in rows for cell in cells]
    mark, faults = decimal_mark(numbers, delimiter) or ".", Faults()
    width = max(n for _, cells in rows for n, cell in enumerate(cells, 1) if cell is not None)
    table: list[list[tuple[float, str | None]]] = []
    for number, cells in rows:
        table.append([])
        for index in range(number == rows[0][0], width):
            with faults.kept(), located(f"row {number}, column {index + 1}"):
                cell = cells[index] if index < len(cells) else None
                is_lost = index and len(table) > 1 and is_undefined(cell)
                table[-1].append((UNDEFINED_UM, None) if is_lost else _number(cell, mark))
    faults.check()
    return table


def _number(cell: Any, mark: str) -> tuple[float, str | None]:
    if cell is None or isinstance(cell, Unreadable):
        raise InputError(cell.cause if cell else "is empty; a grid needs a number in every cell")
    text, unit = split_unit(cell)
    try:
        return parse_number(text, mark), unit
    except InputError as error:
        raise InputError(f"{shown.repr(cell)} {error}") from None
