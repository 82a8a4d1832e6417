"""Cases from a CSV file or an xlsx workbook, in any of the layouts that engineers use."""

from collections.abc import Iterator
from pathlib import Path

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.flat import Flat
from gearstiff.workflow.inputs.reading.document import Faults, located
from gearstiff.workflow.inputs.reading.limits import MAX_COLUMNS, MAX_ROWS
from gearstiff.workflow.inputs.reading.workbook import Row
from gearstiff.workflow.inputs.tables.cells import CellReader
from gearstiff.workflow.inputs.tables.grid import (
    HEADER_WITHIN,
    check_widths,
    is_remark,
    read_grid,
)
from gearstiff.workflow.inputs.tables.header import names_units, read_header
from gearstiff.workflow.inputs.tables.renaming import (
    Columns,
    check_all_found,
    how_to_map,
    roles_among,
    with_planet_in_its_place,
    with_their_units,
    with_users_names,
)
from gearstiff.workflow.inputs.tables.rows import Record, as_mates, pairs_from_rows
from gearstiff.workflow.inputs.tables.sheets import (
    Sheet,
    inputs_among,
    inputs_down,
    places_turned_back,
    turned,
)
from gearstiff.workflow.inputs.tables.unknown_words import LEAST_LABELS, with_symbols_deciding


def read_table_cases(
    path: Path,
    sheet: str | None = None,
    encoding: str | None = None,
    columns: Columns | None = None,
) -> Iterator[tuple[str, Flat]]:
    """Each row's place in the file, and what it sets."""
    columns = columns or {}

    def inputs_found(rows: list[Row]) -> int:
        rows = with_symbols_deciding(with_users_names(rows, columns))
        return max(_best_header(rows), inputs_down(rows))

    with located(path):
        grid = read_grid(path, inputs_found, sheet, encoding)
        head = with_their_units(with_users_names(grid.rows[:MAX_COLUMNS], columns))
        check_all_found(head, columns)
        head = with_symbols_deciding(head[:HEADER_WITHIN]) + head[HEADER_WITHIN:]
        rows = with_planet_in_its_place(head) + grid.rows[MAX_COLUMNS:]
        is_turned = inputs_down(head) > max(_best_header(rows), LEAST_LABELS - 1)
        if is_turned and grid.delimiter == ",":
            widest = max(
                rows[:HEADER_WITHIN],
                key=lambda row: sum(isinstance(c, str) and not c[-1].isdigit() for c in row[1]),
            )
            check_widths(widest, rows)
        data_sheet = turned(rows) if is_turned else None
        with places_turned_back(is_turned):
            rows = [data_sheet.header, *data_sheet.body] if data_sheet else rows
            cases = pairs_from_rows(_records(rows, grid.delimiter, data_sheet), is_turned)
    return (
        (f"{path}, {'column' if is_turned else 'row'} {number}", flat) for number, flat in cases
    )


def _best_header(rows: list[Row]) -> int:
    return max((inputs_among(cells) for _, cells in rows[:HEADER_WITHIN]), default=0)


def _records(rows: list[Row], delimiter: str, sheet: Sheet | None) -> list[Record]:
    if not (best := _best_header(rows)):
        raise InputError(
            "has no header row with keys such as module_mm; `gearstiff init` writes a template. "
            + how_to_map("HEADING").replace("it is", "each heading is")
        )
    start = next(index for index, (_, cells) in enumerate(rows) if inputs_among(cells) == best)
    body = [row for row in rows[start + 1 :] if not is_remark(row)]
    if not 0 < len(body) <= MAX_ROWS:
        raise InputError(f"has {len(body):,} rows under its header; it needs 1 to {MAX_ROWS:,}")
    if delimiter == ",":
        check_widths(rows[start], body)
    roles = {roles_among(cell) for _, cells in rows[: start + 1] for cell in cells}
    if {"sun", "planet", "ring"} <= roles:
        raise InputError(
            "names a sun, a planet and a ring in one row, which are two gear pairs; give each gear "
            "a row or a column of its own, named Sun, Planet and Ring"
        )
    faults, records = Faults(), []
    units, titles = [], [cell for _, cells in rows[:start] for cell in cells]
    if sheet:
        units, titles = sheet.units, sheet.titles
    elif len(body) > 1 and names_units(body[0], rows[start]):
        units = body.pop(0)[1]
    header = read_header(rows[:start], rows[start], units, body, faults)
    reader = CellReader.of(header, titles, body, delimiter)
    headings = [" ".join(str(cell).split()) for cell in rows[start][1]]
    for number, cells in body:
        record = Record(number, {}, [], gear_is_ring="ring" in roles)
        for index, cell in enumerate(cells):
            if cell is not None and index in header and header[index] is None:
                record.notes.extend([cell] if isinstance(cell, str) else [])
            elif cell is not None:
                column = header.get(index)
                place = f"row {number}, column {headings[index] if column else index + 1}"
                with faults.kept(), located(place):
                    record.take(reader.values(column, cell))
        if record.values:
            records.append(record)
    faults.check()
    if sheet and any(column and column.by_symbol for column in header.values()):
        return as_mates(records)
    return records
