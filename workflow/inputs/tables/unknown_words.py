"""What can still be read of a heading whose words we do not know: its unit and its symbol."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from gearstiff.workflow.inputs.reading import vocabulary
from gearstiff.workflow.inputs.reading.units import fits, is_known_unit, is_no_unit, unit_of
from gearstiff.workflow.inputs.reading.workbook import Row
from gearstiff.workflow.inputs.tables.gear_labels import gear_named
from gearstiff.workflow.inputs.tables.words import (
    LONGEST_HEADING,
    Column,
    Heading,
    column_of,
    is_other,
    names_and_units,
)

LEAST_LABELS = 3
SYMBOL = re.compile(r"[A-Za-zα-ω]{1,5}[12]?\*?")
AFTER_THE_WORDS = re.compile(r"(.*\S)\s*(?:[(\[]([^()\[\]]+)[)\]]|[,/] ?([^\s,]+)| in (\S+))\s*")
LIKE_A_UNIT = re.compile(r"(.*\S)[\s_]+((?:[mMkcdµμGtg]|da)(?:N|Pa|W|f|m)[.·*-]?[cmd]?m?)")
LONG_WORD = re.compile(r"[^\W\d_]{5,}")
UNIT_STEMS = re.compile("met|gram|inch|pound|ounce|newton|f[oe]{2}t|watt|pascal|ton", re.I)


def words_and_unit(heading: str) -> tuple[str, str | None]:
    """The unit may be one that we do not know. A gear's name or a symbol is none."""
    heading = unicodedata.normalize("NFKC", heading[:LONGEST_HEADING])
    if found := [each for each in names_and_units(heading) if is_known_unit(each[1])]:
        return found[0]
    if parts := AFTER_THE_WORDS.fullmatch(heading) or LIKE_A_UNIT.fullmatch(heading):
        words, unit = (part for part in parts.groups() if part)
        if not (is_no_unit(unit) or gear_named(unit) or column_of(unit) or unit.isdecimal()):
            return words, unit
    return heading, None


def is_rather_a_word(unit: str) -> bool:
    """As "effective" is, in "Width (effective)"."""
    return bool(LONG_WORD.search(unit) and not UNIT_STEMS.search(unit) and not is_known_unit(unit))


def meanings_of(symbol: str, unit: str | None) -> Iterator[Column]:
    """What the symbol may stand for. Some need their unit to tell: n in rpm is a speed."""
    symbol, own = words_and_unit(symbol)
    unit = own or unit
    number = symbol[-1:] if symbol[-1:] in ("1", "2") else ""
    key = vocabulary.symbols_by_unit().get(symbol.removesuffix(number))
    for name in key or ():
        has_its_unit = is_known_unit(unit) and fits(unit, name) if unit_of(name) else not unit
        if has_its_unit and (column := column_of(name + number)):
            yield replace(column, unit=own)
    if column := column_of(symbol):
        yield replace(column, unit=own or column.unit)


def by_its_symbol(words: str, symbol: str, unit: str | None = None) -> Heading | None:
    """`unit` is that of the row's own cell for it."""
    own = words_and_unit(words)[1]
    own = None if own and is_rather_a_word(own) else own
    for column in meanings_of(symbol, own or unit):
        stated = own or column.unit or unit
        if not is_known_unit(stated) or fits(stated, column.key) or "dendum" in column.key:
            return Heading.holding(words, replace(column, unit=own or column.unit, by_symbol=True))
    return None


def _ending_in_a_symbol(cell: Any) -> Heading | None:
    """As "Liczba zębów z" or "Larghezza b [mm]" do. A word that we know would have to agree."""
    if type(cell) is not str or len(cell) > LONGEST_HEADING or cell.startswith("#"):
        return None
    if column_of(cell) or is_other(cell):
        return None
    for name, unit in [*names_and_units(cell), (cell, "")]:
        *words, symbol = re.findall(r"[^\s,()\[\]]+", name) or [""]
        is_foreign = words and not any(column_of(w) or gear_named(w) for w in words if len(w) > 3)
        if (
            is_foreign
            and SYMBOL.fullmatch(symbol)
            and (found := by_its_symbol(symbol, f"{symbol} [{unit}]" if unit else symbol))
        ):
            return Heading.holding(cell, found.column)
    return None


def with_symbols_deciding(rows: list[Row]) -> list[Row]:
    """Only in a row or a column that reads as a list of inputs, with the teeth among them."""
    read = [[_ending_in_a_symbol(cell) or cell for cell in cells] for _, cells in rows]
    if not any(isinstance(cell, Heading) for cells in read for cell in cells):
        return rows

    def lists_inputs(cells: list[Any]) -> bool:
        found = {c for cell in cells if isinstance(cell, str) and (c := column_of(cell))}
        return len(found) >= LEAST_LABELS and any(c.quantity == "teeth" for c in found)

    width = max(map(len, read))
    down = [lists_inputs([cells[i] for cells in read if i < len(cells)]) for i in range(width)]
    return [
        (
            number,
            cells
            if lists_inputs(cells)
            else [c if d else t for c, t, d in zip(cells, typed, down, strict=False)],
        )
        for (number, typed), cells in zip(rows, read, strict=True)
    ]
