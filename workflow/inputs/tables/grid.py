"""The rows and cells of a CSV file or an xlsx workbook, whatever they mean."""

import csv
import io
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading import vocabulary
from gearstiff.workflow.inputs.reading.text import could_be_thousands, decode, read_bytes
from gearstiff.workflow.inputs.reading.workbook import Row, Unreadable, workbook_sheets

HEADER_WITHIN = 50  # rows
SAMPLED = 10_000  # characters
SPREADSHEET_ERROR = re.compile(r"#[^\Wa-z]+(/0)?[!?]|#N/?[AVD]|#{4,}")
Score = Callable[[list[Row]], int]  # how many headings it knows in the first rows


@dataclass(frozen=True)
class Grid:
    rows: list[Row]  # those that hold anything
    delimiter: str  # empty in a workbook


def read_grid(
    path: Path, score: Score, sheet: str | None = None, encoding: str | None = None
) -> Grid:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or password-protected workbook; save it as xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        rows, delimiter = _choose_sheet(workbook_sheets(data), sheet, score), ""
    else:
        text = decode(data, encoding or _code_page(data))
        delimiter = _delimiter(text, score)[1]
        rows = _split(text, delimiter)
    return Grid(_filled(rows), delimiter)


def _filled(rows: list[Row]) -> list[Row]:
    trimmed = ((number, list(map(_trimmed, cells))) for number, cells in rows)
    return [row for row in trimmed if any(cell is not None for cell in row[1])]


def _trimmed(cell: Any) -> Any:
    return (cell.strip().strip("\u200b") or None) if isinstance(cell, str) else cell


def _choose_sheet(sheets: dict[str, list[Row]], wanted: str | None, score: Score) -> list[Row]:
    if wanted is not None:
        if wanted not in sheets:
            raise InputError(f"has no sheet {wanted!r}; its sheets are {', '.join(sheets)}")
        return sheets[wanted]
    found = {name: score(rows[:HEADER_WITHIN]) for name, rows in sheets.items()}
    if len(tables := [name for name in sheets if found[name] > 1]) > 1:
        raise InputError(
            f"has tables on the sheets {', '.join(tables)}; name one with `sheet:` in the study"
        )
    return sheets[max(sheets, key=found.__getitem__)] if sheets else []


def _split(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return list(enumerate(reader, 1))
    except csv.Error as error:
        raise InputError(f"row {reader.line_num} is not valid CSV ({error})") from error


def _delimiter(text: str, score: Score) -> tuple[int, str]:
    """The one that finds the most known headings, after their number."""
    head = "\n".join(text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    return max(((score(_split(head, mark)), mark) for mark in ",;\t|"), key=lambda each: each[0])


def _code_page(data: bytes) -> str | None:
    """That of one of the vocabulary's languages, if the headings show it."""
    with suppress(UnicodeError):
        data.decode()
        return None

    def known(encoding: str) -> int:
        """Symbols are ASCII in any code page, so only the other cells tell."""
        with suppress(UnicodeError):
            cells = re.split(r'[,;\t|"\r\n(\[/]', data.decode(encoding)[:SAMPLED])
            return len({cell for cell in cells if not cell.isascii() and vocabulary.has(cell)})
        return 0

    found = {None: max(known("cp1252"), 1)} | {each: known(each) for each in vocabulary.encodings()}
    return max(found, key=found.__getitem__)


def is_a_files_name(value: Any) -> bool:
    return isinstance(value, str) and bool(re.search(r"\.[A-Za-z]{3,4}$", value.strip()))


def is_comment(cell: Any) -> bool:
    """A spreadsheet's error starts with # too, but stands for a number that is lost."""
    return str(cell).startswith("#") and not SPREADSHEET_ERROR.fullmatch(str(cell))


def is_remark(row: Row) -> bool:
    filled = [cell for cell in row[1] if cell is not None and not isinstance(cell, Unreadable)]
    return len(filled) == 1 and is_comment(filled[0])


def check_widths(header: Row, body: list[Row]) -> None:
    """A decimal comma in a comma-separated file moves every cell after it."""
    usual = max(len(header[1]), min((len(cells) for _, cells in body), default=0))
    for number, cells in body:
        if len(cells) > usual:
            raise InputError(
                f"row {number}, column {len(cells)}: the row is longer than the header; is a "
                "decimal comma splitting a number?"
            )


def decimal_mark(cells: list[Any], delimiter: str) -> str | None:
    """The mark that some number, or a comma between the cells, shows beyond doubt."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    for mark in ",.":
        pattern = rf"\S?\d*[{mark}]\d+([eE][+-]?\d+)?"
        if any(re.fullmatch(pattern, c) and not could_be_thousands(c, mark) for c in texts):
            return mark
    return "." if delimiter == "," else None
