"""Cases from a CSV file or an xlsx workbook, one gear pair a row."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.document import located
from gearstiff.workflow.inputs.gear_labels import gear_named
from gearstiff.workflow.inputs.keys import LOADS, Flat, all_keys, find_key
from gearstiff.workflow.inputs.limits import MAX_COLUMNS, MAX_ROWS
from gearstiff.workflow.inputs.sections import shown
from gearstiff.workflow.inputs.spelling import key_form
from gearstiff.workflow.inputs.table_banners import qualified_header
from gearstiff.workflow.inputs.table_rows import Record, pairs_from_rows
from gearstiff.workflow.inputs.text import could_be_thousands, decode, parse_number, read_bytes
from gearstiff.workflow.inputs.workbook import Row, Unreadable, workbook_sheets

TEXT_KEYS = ("name", "group", "solver", "plane", "doublehelical")
NOTES = ("note", "notes", "comment", "comments", "remark", "remarks", "description")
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
        cases = pairs_from_rows(list(_records(filled, delimiter)))
    return ((f"{path}, row {number}", flat) for number, flat in cases)


def _trimmed(cell: Any) -> Any:
    return (cell.strip().strip("\u200b") or None) if isinstance(cell, str) else cell


def _known(row: Row) -> int:
    """Counts the keys in a row. A gear's name alone stands above a header or in a row's cell."""
    texts = (cell for cell in row[1] if isinstance(cell, str))
    return sum(key_form(text) in all_keys() and not gear_named(text) for text in texts)


def _best_header(rows: list[Row]) -> int:
    return max(map(_known, rows[:HEADER_WITHIN]), default=0)


def _choose_sheet(sheets: dict[str, list[Row]], wanted: str | None) -> list[Row]:
    if wanted is not None:
        if wanted not in sheets:
            raise InputError(f"has no sheet {wanted!r}; its sheets are {', '.join(sheets)}")
        return sheets[wanted]
    tables = [name for name, rows in sheets.items() if _best_header(rows) > 1]
    if len(tables) > 1:
        raise InputError(
            f"has tables on the sheets {', '.join(tables)}; name one with `sheet:` in the study"
        )
    return sheets[tables[0]] if tables else max(sheets.values(), key=_best_header, default=[])


def _split(text: str) -> tuple[list[Row], str]:
    """With the delimiter that finds the most known keys in one row."""

    def rows(part: str, delimiter: str) -> list[Row]:
        reader = csv.reader(io.StringIO(part), delimiter=delimiter, skipinitialspace=True)
        try:
            return list(enumerate(reader, 1))
        except csv.Error as error:
            raise InputError(f"row {reader.line_num} is not valid CSV ({error})") from error

    head = "\n".join(text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    delimiter = max(",;\t|", key=lambda mark: _best_header(rows(head, mark)))
    return rows(text, delimiter), delimiter


def _records(rows: list[Row], delimiter: str) -> Iterator[Record]:
    if not _best_header(rows):
        raise InputError(
            "has no header row with keys such as module_mm; `gearstiff init` writes a template"
        )
    best = _best_header(rows)
    start = next(index for index, row in enumerate(rows) if _known(row) == best)
    body = [row for row in rows[start + 1 :] if not _is_remark(row)]
    if not 0 < len(body) <= MAX_ROWS:
        raise InputError(f"has {len(body):,} rows under its header; it needs 1 to {MAX_ROWS:,}")
    header = _header(qualified_header(rows[:start], rows[start]), body)
    if _repeats_units(body[0], header):
        body = body[1:]
    if delimiter == ",":
        _check_widths(rows[start], body)
    numbers = [
        c
        for _, cells in body
        for i, c in enumerate(cells)
        if header.get(i) and key_form(header[i]) not in TEXT_KEYS
    ]
    decimal = _decimal_mark([cell for cell in numbers if isinstance(cell, str)], delimiter)
    for number, cells in body:
        values = {}
        for index, cell in enumerate(cells):
            if cell is not None and header.get(index, "") is not None:
                name = header.get(index) or ""
                with located(f"row {number}, column {name or index + 1}"):
                    values[name] = _value(name, cell, decimal)
        if values:
            notes = [c for i, c in enumerate(cells) if c is not None and header.get(i, "") is None]
            yield Record(number, values, [str(note) for note in notes if isinstance(note, str)])


def _is_remark(row: Row) -> bool:
    filled = [cell for cell in row[1] if cell is not None and not isinstance(cell, Unreadable)]
    return len(filled) == 1 and str(filled[0]).startswith("#")


def _header(row: Row, body: list[Row]) -> dict[int, str | None]:
    """Each named column's key, or None for a column to pass over."""
    header: dict[int, str | None] = {}
    for index, cell in enumerate(row[1]):
        with located(f"row {row[0]}, column {index + 1}"):
            if cell is not None and index >= MAX_COLUMNS:
                raise InputError(f"is beyond the limit of {MAX_COLUMNS} columns")
            if isinstance(cell, Unreadable):
                raise InputError(cell.cause)
            if cell is None or str(cell).startswith("Unnamed: "):
                if index == 0 and _counts_rows(body):
                    header[index] = None
            elif key_form(cell) in NOTES or (
                str(cell).startswith("#") and key_form(cell) not in all_keys()
            ):
                header[index] = None
            elif find_key(str(cell)) in (find_key(name) for name in header.values() if name):
                raise InputError(f"the column {cell!r} is given twice; remove one")
            else:
                header[index] = " ".join(str(cell).split())
    return header


def _repeats_units(row: Row, header: dict[int, str | None]) -> bool:
    """Whether the row only names the units that the keys above it end in."""
    units = {
        i: key_form(cell) for i, cell in enumerate(row[1]) if cell is not None and header.get(i)
    }
    named = {i: unit for i, unit in units.items() if unit not in ("", "unit", "units")}
    return bool(named) and all(
        unit.isalpha() and key_form(header[i]).endswith(unit) for i, unit in named.items()
    )


def _check_widths(header: Row, body: list[Row]) -> None:
    """A decimal comma in a comma-separated file moves every cell after it."""
    usual = max(len(header[1]), min((len(cells) for _, cells in body), default=0))
    for number, cells in body:
        if len(cells) > usual:
            raise InputError(
                f"row {number}, column {len(cells)}: the row is longer than the header; is a "
                "decimal comma splitting a number?"
            )


def _counts_rows(body: list[Row]) -> bool:
    """Whether the first column is the row index that pandas and R write."""
    first = [str(cells[0]) for _, cells in body]
    return any(first == list(map(str, range(start, start + len(first)))) for start in (0, 1))


def _decimal_mark(cells: list[str], delimiter: str) -> str | None:
    """The mark that some number, or a comma between the cells, shows beyond doubt."""
    for mark in ",.":
        pattern = rf"\S?\d*[{mark}]\d+([eE][+-]?\d+)?"
        if any(re.fullmatch(pattern, c) and not could_be_thousands(c, mark) for c in cells):
            return mark
    return "." if delimiter == "," else None


def _value(name: str, cell: Any, decimal: str | None) -> Any:
    if isinstance(cell, Unreadable):
        raise InputError(cell.cause)
    if not name:
        raise InputError(
            f"{shown.repr(cell)} has no header above it; is a decimal comma splitting a number?"
        )
    if key_form(name) in TEXT_KEYS:
        return str(cell)
    if decimal is None:
        # Taking thousands for decimals breaks any gear at once, but a load would pass unnoticed.
        mark, load = "," if "," in str(cell) else ".", find_key(name).paths[0] in LOADS
        decimal = {",": ".", ".": ","}[mark] if load else mark
    try:
        return parse_number(cell, decimal)
    except InputError as error:
        raise InputError(f"{shown.repr(cell)} {error}") from None
