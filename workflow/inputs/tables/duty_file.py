"""A duty in a table, with a row for each operating point."""

from pathlib import Path
from typing import Any

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.document import Faults, located
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.sections import shown
from gearstiff.workflow.inputs.reading.text import parse_number
from gearstiff.workflow.inputs.reading.units import is_known_unit
from gearstiff.workflow.inputs.reading.vocabulary import meanings
from gearstiff.workflow.inputs.reading.workbook import Row
from gearstiff.workflow.inputs.tables.cells import CellReader
from gearstiff.workflow.inputs.tables.grid import HEADER_WITHIN, check_widths, is_remark, read_grid
from gearstiff.workflow.inputs.tables.words import (
    LONGEST_HEADING,
    Column,
    column_of,
    names_and_units,
    with_unit,
)

TORQUES, SPEED, WEIGHT = ("torque_Nm", "torque_lbf_in"), "speed_rpm", "weight"


def _column(heading: Any) -> Column | None:
    """A weight may have any unit, since only the ratios of the weights count."""
    if not isinstance(heading, str) or len(heading) > LONGEST_HEADING:
        return None
    names = [heading, *(name for name, _ in names_and_units(heading))]
    if any(meanings("duty").get(key_form(name)) for name in names):
        return Column(WEIGHT, None)
    column = column_of(heading)
    return column if column and column.key in (*TORQUES, SPEED) else None


def _is_header(row: Row) -> bool:
    return any(column and column.key in TORQUES for column in map(_column, row[1]))


def _known_columns(rows: list[Row]) -> int:
    return max((sum(map(bool, map(_column, cells))) for _, cells in rows), default=0)


def read_duty(path: Path) -> list[dict[str, Any]]:
    grid = read_grid(path, _known_columns)
    rows = [row for row in grid.rows if not is_remark(row)]
    tops = [n for n, row in enumerate(rows[:HEADER_WITHIN]) if _is_header(row)]
    if not tops:
        raise InputError("needs a header with the pinion's torque, such as torque_Nm")
    top, body = rows[tops[-1]], rows[tops[-1] + 1 :]
    if grid.delimiter == ",":
        check_widths(top, body)
    has_units = any(is_known_unit(cell) for _, cells in body[:1] for cell in cells if cell)
    header = _header(top, body.pop(0)[1] if has_units else [])
    if not body:
        raise InputError("has no rows under its header")
    reader, faults, points = CellReader.of(header, [], body, grid.delimiter), Faults(), []
    for number, cells in body:
        point: dict[str, Any] = {}
        for index, column in header.items():
            cell = dict(enumerate(cells)).get(index)
            with faults.kept(), located(f"row {number}, column {index + 1}"):
                point |= _values(reader, column, cell) if column else {}
        points.append(point)
    faults.check()
    return points


def _header(top: Row, units: list[Any]) -> dict[int, Column | None]:
    header: dict[int, Column | None] = {}
    for index, heading in enumerate(top[1]):
        with located(f"row {top[0]}, column {index + 1}"):
            column = _column(heading)
            if column and column.key in {each.key for each in header.values() if each}:
                raise InputError(
                    f"{shown.repr(heading)} gives the same quantity as an earlier column; remove "
                    "one"
                )
            if column and column.key != WEIGHT:
                column = with_unit(column, dict(enumerate(units)).get(index))
            header[index] = column
    if unread := [shown.repr(c) for n, c in enumerate(top[1]) if c is not None and not header[n]]:
        warn(diagnostic("passed-over", "duty", headings=", ".join(unread)))
    return header


def _values(reader: CellReader, column: Column, cell: Any) -> dict[str, Any]:
    if cell is None:
        if column.key == SPEED:
            return {}
        raise InputError(f"is empty; each point needs its {column.key.partition('_')[0]}")
    if column.key != WEIGHT:
        return reader.values(column, cell)
    try:
        return {
            WEIGHT: parse_number(
                cell.rstrip("% ") if isinstance(cell, str) else cell, reader.decimal
            )
        }
    except InputError as error:
        raise InputError(f"{shown.repr(cell)} {error}") from None
