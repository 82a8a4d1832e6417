"""Tables with the inputs down a column, turned so that they run along a row like any other."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.limits import MAX_COLUMNS
from gearstiff.workflow.inputs.reading.units import is_known_unit, is_no_unit
from gearstiff.workflow.inputs.reading.workbook import MERGED, Row
from gearstiff.workflow.inputs.tables.gear_labels import Renamed, meant
from gearstiff.workflow.inputs.tables.notation import DIAMETER_SIGNS
from gearstiff.workflow.inputs.tables.words import column_of

LABELS_WITHIN = 4  # columns
LEAST_LABELS = 3


def inputs_among(cells: list[Any]) -> int:
    return len({c.key for cell in cells if isinstance(cell, str) and (c := column_of(cell))})


def _column(rows: list[Row], index: int) -> list[Any]:
    """With a place for every row of the file, so that the numbers in messages hold."""
    cells = [None] * rows[-1][0]
    for number, row in rows:
        cells[number - 1] = row[index] if index < len(row) and row[index] != MERGED else None
    return cells


def inputs_down(rows: list[Row]) -> int:
    return max(inputs_among(_column(rows, i)) for i in range(LABELS_WITHIN)) if rows else 0


def turned(rows: list[Row]) -> list[Row]:
    """The labels, with their symbols and units, become the header, and each design a row."""
    if rows[-1][0] > 2 * MAX_COLUMNS:
        raise InputError(f"has inputs down to row {rows[-1][0]:,}; the limit is {2 * MAX_COLUMNS}")
    columns = [_column(rows, index) for index in range(max(len(row) for _, row in rows))]
    texts = [
        i
        for i in range(min(LABELS_WITHIN, len(columns)))
        if inputs_among(columns[i]) >= LEAST_LABELS
    ]
    labels = [i for i in texts if not _holds_units(columns[i])]
    known = [any(inputs_among([columns[i][n]]) for i in labels) for n in range(len(columns[0]))]
    later = range(labels[0] + 1, len(columns))
    units = [i for i in later if i not in labels and _holds_units(columns[i])]
    values = [i for i in later if i not in labels + units and not _holds_remarks(columns[i], known)]
    start = known.index(True)
    # The row above the first input names the designs or the gears, unless that input does.
    named = any(_label(columns, labels, n) == "name" for n in range(len(known)) if known[n])
    above = [n for n in range(start) if any(columns[i][n] is not None for i in values)]
    header: list[Any] = [None] * len(known)
    if above:
        if named or len(above) > 1:
            raise InputError(
                f"row {above[0] + 1} stands above the inputs, and may change what a column means; "
                "keep one row of names"
            )
        header[above[0]] = "name"
    for n in range(start, len(known)):
        if any(columns[i][n] is not None for i in values):
            unit = next((columns[i][n] for i in units if is_known_unit(columns[i][n])), None)
            label = _label(columns, labels, n)
            header[n] = _reworded(label, f"{{}} [{unit}]") if unit and label else label
    return [(labels[0] + 1, header), *((index + 1, columns[index]) for index in values)]


def _reworded(label: str, form: str) -> str:
    return Renamed.of(form.replace("{}", label, 1), form.replace("{}", meant(label), 1))


def _label(columns: list[list[Any]], labels: list[int], n: int) -> str | None:
    """The words. A symbol beside them may name the gear, but must not mean something else."""
    texts = [_text(columns[i][n]) for i in labels if columns[i][n] is not None]
    if not texts or not (column := column_of(texts[0])):
        return texts[0] if texts else None
    for symbol in texts[1:]:
        other = column_of(symbol) or column
        if other.key.endswith(f".{column.key}"):
            return _reworded(texts[0], f"{other.key.partition('.')[0]} {{}}")
        if not f".{column.key}".endswith(f".{other.key}"):
            raise InputError(
                f"row {n + 1}: {texts[0]!r} means {column.key}, but {symbol!r} means {other.key}; "
                "make them agree"
            )
    return "name" if column.key == "name" else texts[0]


def _text(cell: Any) -> str:
    return cell if isinstance(cell, str) else str(cell)


def _holds_units(cells: list[Any]) -> bool:
    filled = [cell for cell in cells if isinstance(cell, str) and not is_no_unit(cell)]
    return 2 * sum(map(is_known_unit, filled)) > len(filled) > 0 and not any(
        isinstance(cell, int | float) for cell in cells
    )


def _holds_remarks(cells: list[Any], known: list[bool]) -> bool:
    inputs = [str(cell) for cell, is_input in zip(cells, known, strict=True) if is_input]
    return not any(re.match(rf"[-+\u2212.,{DIAMETER_SIGNS}]? ?\d", text) for text in inputs)


@contextmanager
def places_turned_back(active: bool) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if not active:
            raise
        swap = {"row": "column", "column": "row"}
        text = re.sub(r"\b(row|column)(?=s? \d|(?<=, column) )", lambda m: swap[m[1]], str(error))
        raise type(error)(text) from error
