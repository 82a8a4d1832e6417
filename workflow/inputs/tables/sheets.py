"""Tables with the inputs down a column, turned so that they run along a row like any other."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.limits import MAX_COLUMNS
from gearstiff.workflow.inputs.reading.units import is_known_unit, is_no_unit, unit_form
from gearstiff.workflow.inputs.reading.workbook import MERGED, Row
from gearstiff.workflow.inputs.tables.gear_labels import meant, names_the_driver
from gearstiff.workflow.inputs.tables.notation import DIAMETER_SIGNS
from gearstiff.workflow.inputs.tables.unknown_words import (
    LEAST_LABELS,
    SYMBOL,
    by_its_symbol,
    meanings_of,
    words_and_unit,
)
from gearstiff.workflow.inputs.tables.words import Heading, column_of, is_other, with_unit

LABELS_WITHIN = 4  # columns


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


@dataclass(frozen=True)
class Sheet:
    header: Row
    units: list[Any]  # for each of its headings
    body: list[Row]
    titles: list[Any]  # the cells above the inputs


def turned(rows: list[Row]) -> Sheet:
    """The labels, with their symbols, become the header, and each design a row."""
    if rows[-1][0] > 2 * MAX_COLUMNS:
        raise InputError(f"has inputs down to row {rows[-1][0]:,}; the limit is {2 * MAX_COLUMNS}")
    columns = [_column(rows, index) for index in range(max(len(row) for _, row in rows))]
    within = range(min(LABELS_WITHIN, len(columns)))
    labels = [
        i
        for i in within
        if inputs_among(columns[i]) >= LEAST_LABELS and not _holds_units(columns[i])
    ]
    known = [any(inputs_among([columns[i][n]]) for i in labels) for n in range(len(columns[0]))]
    others = [i for i in range(len(columns)) if i not in labels]
    units = [i for i in others if _holds_units(columns[i])]
    texts = [i for i in others if i not in units and _holds_remarks(columns[i], known)]
    values = [i for i in others if i > labels[0] and i not in units + texts]
    # Words that we do not know stand beside their symbols.
    words = [i for i in texts if i < min(values, default=0) and _is_filled(columns[i], known)]
    words = words[-1:] if _holds_symbols(columns[labels[0]]) and len(labels) == 1 else []
    labels = words + sorted(labels, key=lambda i: _holds_symbols(columns[i]))
    header, stated = list[Any]([None] * len(known)), list[Any]([None] * len(known))
    start = known.index(True)
    for n in range(len(known)):
        cells = [column[n] for column in columns]
        # Above the first input that we know, a number shows one that we do not.
        if (
            n < start
            and any(_is_number(cells[i]) for i in values)
            and _is_under_names(columns, values, n)
        ):
            start = n
        if n >= start and any(cells[i] is not None for i in values):
            remarks = [cells[i] for i in texts if i not in words]
            stated[n] = _unit([cells[i] for i in units], remarks, n)
            header[n] = _label(
                [_text(cells[i]) for i in labels if cells[i] is not None], stated[n], n
            )
    # The row above the first input names the designs or the gears, unless that input does.
    if above := [n for n in range(start) if any(columns[i][n] is not None for i in values)]:
        if "name" in header or len(above) > 1:
            raise InputError(
                f"row {above[0] + 1} stands above the inputs, and may change what a column means; "
                "keep one row of names"
            )
        header[above[0]] = "name"
    named = header.index("name") + 1 if "name" in header else 0
    titles = [cell for column in columns for cell in column[: max(start, named)]]
    return Sheet((labels[0] + 1, header), stated, [(i + 1, columns[i]) for i in values], titles)


def _unit(cells: list[Any], remarks: list[Any], n: int) -> str | None:
    """Of one row, from its cells in the columns of units, or else from a remark."""
    stated = [_text(cell) for cell in cells if cell is not None and not is_no_unit(cell)]
    for remark in (each for each in remarks if isinstance(each, str)):
        unit = re.sub("^(in|en) (?=.)", "", remark)
        stated += [unit] if is_known_unit(unit) and len(unit) > 1 else []
    if len(set(map(unit_form, stated))) > 1:
        raise InputError(f"row {n + 1} is given in both {stated[0]} and {stated[-1]}; keep one")
    return next(iter(stated), None)


def _label(texts: list[str], unit: str | None, n: int) -> str | None:
    """The words. A symbol beside them may name the gear, but must not mean something else."""
    if not texts:
        return None
    words, *symbols = texts
    if not (column := column_of(words)):
        if is_other(words) or meant(words).startswith("#") or names_the_driver(words):
            return words
        return next(filter(None, (by_its_symbol(words, s, unit) for s in symbols)), words)
    if column.key == "name":
        return "name"
    for symbol in symbols:
        readings = list(meanings_of(symbol, column.unit or unit))
        alike = [
            r for r in readings if _is_part_of(r.key, column.key) or _is_part_of(column.key, r.key)
        ]
        if readings and not alike and not isinstance(words, Heading):
            raise InputError(
                f"row {n + 1}: {words!r} means {column.key}, but {symbol!r} means "
                f"{readings[0].key}; make them agree"
            )
        if alike:
            key = max(column.key, alike[0].key, key=len)
            with located(f"row {n + 1}"):
                column = with_unit(replace(column, key=key), words_and_unit(symbol)[1])
    return Heading.holding(words, column)


def _is_part_of(key: str, longer: str) -> bool:
    """As teeth is of gear.teeth, and speed_rpm of gear_speed_rpm."""
    return longer in (key, f"pinion.{key}", f"gear.{key}", f"gear_{key}") or longer.endswith(
        f".{key}"
    )


def _holds_symbols(cells: list[Any]) -> bool:
    texts = [words_and_unit(cell)[0] for cell in cells if isinstance(cell, str) and column_of(cell)]
    return 2 * sum(len(text) < 4 and bool(SYMBOL.fullmatch(text)) for text in texts) > len(texts)


def _is_filled(cells: list[Any], known: list[bool]) -> bool:
    return 2 * sum(
        c is not None for c, is_input in zip(cells, known, strict=True) if is_input
    ) > sum(known)


def _is_number(cell: Any) -> bool:
    return bool(re.match(rf"[-+\u2212.,{DIAMETER_SIGNS}]? ?\d", str(cell)))


def _is_under_names(columns: list[list[Any]], values: list[int], n: int) -> bool:
    return any(cell is not None for i in values for cell in columns[i][:n])


def _text(cell: Any) -> str:
    return cell if isinstance(cell, str) else str(cell)


def _holds_units(cells: list[Any]) -> bool:
    filled = [cell for cell in cells if isinstance(cell, str) and not is_no_unit(cell)]
    return 2 * sum(map(is_known_unit, filled)) > len(filled) > 0 and not any(
        isinstance(cell, int | float) for cell in cells
    )


def _holds_remarks(cells: list[Any], known: list[bool]) -> bool:
    return not any(
        _is_number(cell) for cell, is_input in zip(cells, known, strict=True) if is_input
    )


@contextmanager
def places_turned_back(active: bool) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if not active:
            raise
        swap = {"row": "column", "column": "row"}
        text = re.sub(r"\b(row|column)(?=s? \d|(?<=, column) )", lambda m: swap[m[1]], str(error))
        raise type(error)(text, key=error.key) from error
