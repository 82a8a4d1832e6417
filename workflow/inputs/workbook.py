"""The cells of an xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.limits import MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES

Row = tuple[int, list[Any]]  # its number as a spreadsheet shows it, and its cells


@dataclass(frozen=True)
class Unreadable:
    """Stands for a cell whose value cannot be trusted. It is an error only if it is needed."""

    cause: str


def workbook_sheets(data: bytes) -> dict[str, list[Row]]:
    import openpyxl

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > MAX_UNPACKED_BYTES
        ):
            raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            written = openpyxl.load_workbook(io.BytesIO(data))
            visible = (sheet for sheet in written.worksheets if sheet.sheet_state == "visible")
            return {sheet.title: list(_rows(values[sheet.title], sheet)) for sheet in visible}
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"is not a readable xlsx workbook ({error}); save it again as xlsx or CSV"
        ) from error


def _rows(values: Any, written: Any) -> Iterator[Row]:
    values.reset_dimensions()  # some programs record a wrong size
    columns, merges = min(written.max_column, MAX_COLUMNS + 1), list(written.merged_cells.ranges)
    above: dict[int, list[Any]] = {}
    for number, cells in enumerate(values.iter_rows(max_col=columns), 1):
        if number > MAX_ROWS and all(cell.value is None for cell in cells):
            continue
        row = [_value(cell, written.cell(number, column)) for column, cell in enumerate(cells, 1)]
        above[number] = row
        # A cell merged down a column shows one value for all of its rows.
        for merge in merges:
            if merge.min_row < number <= merge.max_row and merge.min_col <= len(row):
                row[merge.min_col - 1] = above[merge.min_row][merge.min_col - 1]
            if merge.min_row <= number <= merge.max_row and any(row):
                for column in range(merge.min_col, min(merge.max_col, len(row))):
                    row[column] = Unreadable(
                        "is merged with the cell to its left; give each its own value"
                    )
        yield number, row


def _value(cell: Any, written: Any) -> Any:
    if cell.value is None and written.data_type == "f" and cell.data_type != "str":
        return Unreadable("is a formula with no saved result; open the workbook and save it again")
    if cell.value is not None and cell.is_date:
        return Unreadable("has been turned into a date; format the cell as a number and retype it")
    return cell.value
