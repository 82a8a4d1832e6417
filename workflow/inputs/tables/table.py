"""Cases from a CSV file or an xlsx workbook, in any of the layouts that engineers use."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.flat import LOADS, Flat, find_key
from gearstiff.workflow.inputs.reading.document import Faults, located
from gearstiff.workflow.inputs.reading.limits import MAX_COLUMNS, MAX_ROWS
from gearstiff.workflow.inputs.reading.sections import shown
from gearstiff.workflow.inputs.reading.spelling import key_form
from gearstiff.workflow.inputs.reading.text import (
    could_be_thousands,
    decode,
    parse_number,
    read_bytes,
)
from gearstiff.workflow.inputs.reading.units import factor, split_unit, unit_of
from gearstiff.workflow.inputs.reading.workbook import Row, Unreadable, workbook_sheets
from gearstiff.workflow.inputs.tables.header import (
    names_units,
    read_header,
)
from gearstiff.workflow.inputs.tables.rows import Record, pairs_from_rows
from gearstiff.workflow.inputs.tables.sheets import (
    LEAST_LABELS,
    inputs_among,
    inputs_down,
    places_turned_back,
    turned,
)
from gearstiff.workflow.inputs.tables.words import Column

USUAL_UNITS = ("", "mm", "deg", "rpm", "perin")  # which a heading without a unit is taken to have
HEADER_WITHIN = 50  # rows


def read_table_cases(
    path: Path, sheet: str | None = None, encoding: str | None = None
) -> Iterator[tuple[str, Flat]]:
    """Each row's place in the file, and what it sets."""
    with located(path):
        data = read_bytes(path)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("is an old or password-protected workbook; save it as xlsx or CSV")
        if data.startswith(b"PK\x03\x04"):
            rows, delimiter = _choose_sheet(workbook_sheets(data), sheet), ""
        else:
            rows, delimiter = _split(decode(data, encoding))
        rows = [(number, list(map(_trimmed, cells))) for number, cells in rows]
        filled = [row for row in rows if any(cell is not None for cell in row[1])]
        is_turned = inputs_down(filled[:MAX_COLUMNS]) > max(_best_header(filled), LEAST_LABELS - 1)
        if is_turned and delimiter == ",":
            widest = max(
                filled[:HEADER_WITHIN],
                key=lambda row: sum(isinstance(c, str) and not c[-1].isdigit() for c in row[1]),
            )
            _check_widths(widest, filled)
        filled = turned(filled) if is_turned else filled
        with places_turned_back(is_turned):
            cases = pairs_from_rows(_records(filled, delimiter), is_turned)
    return (
        (f"{path}, {'column' if is_turned else 'row'} {number}", flat) for number, flat in cases
    )


def _trimmed(cell: Any) -> Any:
    return (cell.strip().strip("\u200b") or None) if isinstance(cell, str) else cell


def _best_header(rows: list[Row]) -> int:
    return max((inputs_among(cells) for _, cells in rows[:HEADER_WITHIN]), default=0)


def _inputs_found(rows: list[Row]) -> int:
    return max(_best_header(rows), inputs_down(rows[:HEADER_WITHIN]))


def _choose_sheet(sheets: dict[str, list[Row]], wanted: str | None) -> list[Row]:
    if wanted is not None:
        if wanted not in sheets:
            raise InputError(f"has no sheet {wanted!r}; its sheets are {', '.join(sheets)}")
        return sheets[wanted]
    tables = [name for name, rows in sheets.items() if _inputs_found(rows) > 1]
    if len(tables) > 1:
        raise InputError(
            f"has tables on the sheets {', '.join(tables)}; name one with `sheet:` in the study"
        )
    return sheets[tables[0]] if tables else max(sheets.values(), key=_inputs_found, default=[])


def _split(text: str) -> tuple[list[Row], str]:
    """With the delimiter that finds the most known keys in one row."""

    def rows(part: str, delimiter: str) -> list[Row]:
        reader = csv.reader(io.StringIO(part), delimiter=delimiter, skipinitialspace=True)
        try:
            return list(enumerate(reader, 1))
        except csv.Error as error:
            raise InputError(f"row {reader.line_num} is not valid CSV ({error})") from error

    head = "\n".join(text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    delimiter = max(",;\t|", key=lambda mark: _inputs_found(rows(head, mark)))
    return rows(text, delimiter), delimiter


def _records(rows: list[Row], delimiter: str) -> list[Record]:
    if not (best := _best_header(rows)):
        raise InputError(
            "has no header row with keys such as module_mm; `gearstiff init` writes a template"
        )
    start = next(index for index, (_, cells) in enumerate(rows) if inputs_among(cells) == best)
    body = [row for row in rows[start + 1 :] if not _is_remark(row)]
    if not 0 < len(body) <= MAX_ROWS:
        raise InputError(f"has {len(body):,} rows under its header; it needs 1 to {MAX_ROWS:,}")
    if delimiter == ",":
        _check_widths(rows[start], body)
    faults, records = Faults(), []
    units = body.pop(0) if len(body) > 1 and names_units(body[0], rows[start]) else (0, [])
    header = read_header(rows[:start], rows[start], units, body, faults)
    inputs = [(i, split_unit(c)[0]) for _, cells in body for i, c in enumerate(cells)]
    numbers = [
        c for i, c in inputs if isinstance(c, str) and (k := header.get(i)) and not k.is_text
    ]
    decimal = _decimal_mark(numbers, delimiter)
    stated = [key_form(column.unit or unit_of(column.key)) for column in header.values() if column]
    titles = " ".join(str(cell).lower() for _, cells in rows[:start] for cell in cells)
    in_inches = "inch" in titles or any(re.search("^in|perin|lb|psi", unit) for unit in stated)
    headings = [" ".join(str(cell).split()) for cell in rows[start][1]]
    for number, cells in body:
        values, notes = dict[str, Any](), []
        for index, cell in enumerate(cells):
            if cell is not None and index in header and header[index] is None:
                notes += [cell] if isinstance(cell, str) else []
            elif cell is not None:
                column = header.get(index)
                with (
                    faults.kept(),
                    located(f"row {number}, column {headings[index] if column else index + 1}"),
                ):
                    value = _value(column, cell, decimal, in_inches)
                    values |= {column.key: value} if column and value is not None else {}
        if values:
            records.append(Record(number, values, notes))
    faults.check()
    return records


def _is_remark(row: Row) -> bool:
    filled = [cell for cell in row[1] if cell is not None and not isinstance(cell, Unreadable)]
    return len(filled) == 1 and str(filled[0]).startswith("#")


def _check_widths(header: Row, body: list[Row]) -> None:
    """A decimal comma in a comma-separated file moves every cell after it."""
    usual = max(len(header[1]), min((len(cells) for _, cells in body), default=0))
    for number, cells in body:
        if len(cells) > usual:
            raise InputError(
                f"row {number}, column {len(cells)}: the row is longer than the header; is a "
                "decimal comma splitting a number?"
            )


def _decimal_mark(cells: list[str], delimiter: str) -> str | None:
    """The mark that some number, or a comma between the cells, shows beyond doubt."""
    for mark in ",.":
        pattern = rf"\S?\d*[{mark}]\d+([eE][+-]?\d+)?"
        if any(re.fullmatch(pattern, c) and not could_be_thousands(c, mark) for c in cells):
            return mark
    return "." if delimiter == "," else None


def _value(column: Column | None, cell: Any, decimal: str | None, in_inches: bool) -> Any:
    if isinstance(cell, Unreadable):
        raise InputError(cell.cause)
    if not column:
        raise InputError(
            f"{shown.repr(cell)} has no header above it; is a decimal comma splitting a number?"
        )
    is_listed = column.key.endswith(("pitch_errors_um", "profile_deviation", ".file", ".broken"))
    if column.is_text or is_listed or key_form(cell) == "auto":
        return str(cell)
    if cell in ("-", "\u2013", "\u2014"):
        return None
    text, unit = split_unit(cell)
    ours = unit_of(column.key)
    if (
        unit is None
        and column.unit is None
        and (ours not in USUAL_UNITS or (in_inches and ours == "mm"))
    ):
        raise InputError(f"{shown.repr(cell)} has no unit; add it to the header or to the cell")
    if decimal is None:
        # Taking thousands for decimals breaks any gear at once, but a load would pass unnoticed.
        mark, load = (
            "," if "," in str(text) else ".",
            find_key(column.key).paths[0] in (*LOADS, ("speed_rpm",)),
        )
        decimal = {",": ".", ".": ","}[mark] if load else mark
    try:
        number = parse_number(text, decimal)
    except InputError as error:
        raise InputError(f"{shown.repr(cell)} {error}") from None
    return number * factor(unit or column.unit or "", column.key)
