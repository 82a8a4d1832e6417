"""A measured profile in a table, read into the case so that the case stands alone."""

from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.result import GEAR_NAMES
from gearstiff.workflow.inputs.reading.document import Faults, located
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.sections import shown
from gearstiff.workflow.inputs.reading.units import is_known_unit
from gearstiff.workflow.inputs.reading.vocabulary import quantity_named
from gearstiff.workflow.inputs.reading.workbook import Row
from gearstiff.workflow.inputs.tables.cells import CellReader
from gearstiff.workflow.inputs.tables.grid import (
    HEADER_WITHIN,
    check_widths,
    is_comment,
    read_grid,
)
from gearstiff.workflow.inputs.tables.header import with_unit
from gearstiff.workflow.inputs.tables.words import (
    LONGEST_HEADING,
    Column,
    is_other,
    names_and_units,
)

KEYS = {"diameter": "diameter_mm", "dia": "diameter_mm", "depth": "depth_um"}
SECTION = "profile_deviation"


def with_profiles(tidy: dict[str, Any], folder: Path) -> dict[str, Any]:
    """`tidy` is a case under its documented keys, and `folder` is where its file lies."""
    for name in GEAR_NAMES:
        deviation = tidy.get(name, {}).get(SECTION, {})
        if "file" in deviation:
            if len(deviation) > 1:
                raise InputError(f"{name}.{SECTION} has a file and lists; keep one")
            path = folder / str(deviation["file"])
            with located(path):
                tidy[name][SECTION] = _lists(path)
    return tidy


def _column(heading: Any) -> Column | None:
    if not isinstance(heading, str) or len(heading) > LONGEST_HEADING:
        return None
    for word, key in KEYS.items():  # as in "DiameterMM", with nothing before the unit
        if is_known_unit(unit := key_form(heading).removeprefix(word)) and unit != key_form(
            heading
        ):
            return Column(f"{SECTION}.{key}", unit)
    for name, unit in [(heading, ""), *names_and_units(heading)]:
        if (key := KEYS.get(key_form(name)) or quantity_named(name) or "") in KEYS.values():
            return Column(f"{SECTION}.{key}", unit if is_known_unit(unit) else None)
    return None


def _known(cells: list[Any]) -> int:
    return len({column.key for cell in cells if (column := _column(cell))})


def _header(row: Row, units: list[Any]) -> dict[int, Column | None]:
    header: dict[int, Column | None] = {}
    for index, cell in ((i, c) for i, c in enumerate(row[1]) if c is not None):
        with located(f"row {row[0]}, column {index + 1}"):
            column = _column(cell)
            if not column and not (is_comment(cell) or is_other(cell)):
                raise InputError(
                    f"{shown.repr(cell)} is neither the diameter nor the depth; to pass it over, "
                    "start its name with #"
                )
            if column and column.key in (other.key for other in header.values() if other):
                raise InputError(f"the column {shown.repr(cell)} is given twice; remove one")
            header[index] = column and with_unit(column, dict(enumerate(units)).get(index))
    return header


def _lists(path: Path) -> dict[str, list[float]]:
    grid = read_grid(path, lambda rows: max((_known(cells) for _, cells in rows), default=0))
    rows = [row for row in grid.rows if not is_comment(next(c for c in row[1] if c is not None))]
    start = next((n for n, row in enumerate(rows[:HEADER_WITHIN]) if _known(row[1]) == 2), None)
    if start is None:
        raise InputError("needs a header with the columns diameter_mm and depth_um")
    body = rows[start + 1 :]
    if grid.delimiter == ",":
        check_widths(rows[start], body)
    has_units = bool(body) and all(is_known_unit(c) for c in body[0][1] if c is not None)
    header = _header(rows[start], body.pop(0)[1] if has_units else [])
    if not body:
        raise InputError("has no rows under its header")
    reader, faults = CellReader.of(header, rows[:start], body, grid.delimiter), Faults()
    lists: dict[str, list[float]] = {key: [] for key in KEYS.values()}
    for number, cells in body:
        for index in sorted({*header, *(i for i, c in enumerate(cells) if c is not None)}):
            if index in header and not header[index]:
                continue
            column, cell = header.get(index), dict(enumerate(cells)).get(index)
            with faults.kept(), located(f"row {number}, column {index + 1}"):
                found = {} if cell is None else reader.values(column, cell)
                value = next(iter(found.values()), None)
                if not column or not isinstance(value, float):
                    raise InputError("each row needs one diameter and one depth")
                lists[column.quantity].append(value)
    faults.check()
    return lists
