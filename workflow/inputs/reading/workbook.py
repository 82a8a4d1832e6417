"""The cells of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.limits import MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES
from gearstiff.workflow.inputs.reading.units import Formatted, is_known_unit

Row = tuple[int, list[Any]]  # its number as a spreadsheet shows it, and its cells
NOT_CALCULATED = re.compile(
    rb"""(fullCalcOnLoad=["'](1|true)|calc(Completed|OnSave)=["'](0|false))["']"""
)


@dataclass(frozen=True)
class Unreadable:
    """Stands for a cell whose value cannot be trusted. It is an error only if it is needed."""

    cause: str


MERGED = Unreadable("is merged with the cell to its left; give each its own value")


def workbook_sheets(data: bytes) -> dict[str, list[Row]]:
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            written = openpyxl.load_workbook(io.BytesIO(data))
            visible = (sheet for sheet in written.worksheets if sheet.sheet_state == "visible")
            trusted = _was_calculated(archive)
            return {s.title: list(_rows(values[s.title], s, trusted)) for s in visible}
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"is not a readable xlsx workbook ({error}); save it again as xlsx or CSV"
        ) from error


def _was_calculated(archive: zipfile.ZipFile) -> bool:
    """A program that cannot calculate stores 0 for each formula, and asks Excel to do it on load.

    openpyxl reports that wish even where the file lacks it, so it is read from the XML.
    """
    books = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
    return not any(NOT_CALCULATED.search(book) for book in books)


def _rows(values: Any, written: Any, calculated: bool) -> Iterator[Row]:
    values.reset_dimensions()  # some programs record a wrong size
    columns, merges = min(written.max_column, MAX_COLUMNS + 1), list(written.merged_cells.ranges)
    above: dict[int, list[Any]] = {}
    by_row = defaultdict(list)
    for merge in merges:
        for number in range(merge.min_row, min(merge.max_row, MAX_ROWS + 100) + 1):
            by_row[number].append(merge)
    for number, cells in enumerate(values.iter_rows(max_col=columns), 1):
        if number > MAX_ROWS and all(cell.value is None for cell in cells):
            continue
        row = [_value(c, written.cell(number, i), calculated) for i, c in enumerate(cells, 1)]
        above[number] = row
        # A cell merged down a column shows one value for all of its rows.
        for merge in by_row[number]:
            if merge.min_row < number and merge.min_col <= len(row):
                row[merge.min_col - 1] = above[merge.min_row][merge.min_col - 1]
            if any(row):
                for column in range(merge.min_col, min(merge.max_col, len(row))):
                    row[column] = MERGED
        yield number, row


def _value(cell: Any, written: Any, calculated: bool) -> Any:
    no_result = cell.value is None and cell.data_type != "str"
    if written.data_type == "f" and (no_result or not calculated):
        return Unreadable(
            f"{written.coordinate} is a formula that was never calculated; open the workbook in "
            "a spreadsheet program, recalculate it and save it again"
        )
    if cell.value is not None and cell.is_date:
        return Unreadable("has been turned into a date; format the cell as a number and retype it")
    return _with_its_unit(cell.value, written.number_format)


def _with_its_unit(value: Any, number_format: str) -> Any:
    """A format such as 0.00" in" shows a unit that the value does not hold."""
    if type(value) not in (int, float) or number_format == "General":
        return value
    shown = re.sub(
        r'^(General|[0#?.,]+)|["\\]|_.', "", number_format[:60].partition(";")[0]
    ).strip()
    if shown == "%" or not is_known_unit(shown):  # a percentage is stored as its fraction
        return value
    number = Formatted(value)
    number.unit = shown
    return number
