"""What each column of a table holds, and in which unit."""

import re
import warnings
from difflib import get_close_matches
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.flat import all_keys, find_key
from gearstiff.workflow.inputs.reading.document import Faults, located
from gearstiff.workflow.inputs.reading.limits import MAX_COLUMNS
from gearstiff.workflow.inputs.reading.sections import shown
from gearstiff.workflow.inputs.reading.spelling import key_form
from gearstiff.workflow.inputs.reading.units import NO_UNIT, factor, is_known_unit, split_unit
from gearstiff.workflow.inputs.reading.workbook import Row, Unreadable
from gearstiff.workflow.inputs.tables.banners import qualified_header
from gearstiff.workflow.inputs.tables.sheets import (
    inputs_among,
)
from gearstiff.workflow.inputs.tables.words import Column, column_of, is_other

DESCRIBES_GEARS = re.compile(
    r"[-+]?[\d.,]+ ?[°/].*|yes|no|true|false|internal|ring|inch|inches|in"
    r"|herringbone|(double )?helical"
)
NOTES = ("note", "notes", "comment", "comments", "remark", "remarks", "description")


def read_header(
    above: list[Row], row: Row, units: Row, body: list[Row], faults: Faults
) -> dict[int, Column | None]:
    """What each named column holds, or None for a column to pass over."""
    meant = [column_of(cell) if isinstance(cell, str) else None for cell in row[1]]
    keys = [column.key if column else cell for column, cell in zip(meant, row[1], strict=True)]
    header: dict[int, Column | None] = {}
    passed_over = []
    for index, cell in enumerate(qualified_header(above, (row[0], keys))[1]):
        if cell is None or str(cell).startswith("Unnamed: "):
            if index == 0 and _counts_rows(body):
                header[index] = None
            continue
        header[index] = None
        with faults.kept(), located(f"row {row[0]}, column {index + 1}"):
            if index >= MAX_COLUMNS:
                raise InputError(f"is beyond the limit of {MAX_COLUMNS} columns")
            if isinstance(cell, Unreadable):
                raise InputError(cell.cause)
            if column := meant[index]:
                if find_key(cell) in (find_key(other.key) for other in header.values() if other):
                    raise InputError(f"the column {row[1][index]!r} is given twice; remove one")
                header[index] = _with_unit(
                    Column(cell, column.unit), dict(enumerate(units[1])).get(index)
                )
            elif key_form(cell) not in NOTES and not str(cell).startswith("#"):
                _check_is_no_input(
                    str(cell), [cells[index] for _, cells in body if index < len(cells)]
                )
                passed_over.append(shown.repr(cell))
    if passed_over and not faults.errors:
        material = "; the material is set by youngs_modulus_GPa" * (
            "material" in str(passed_over).lower()
        )
        warnings.warn(
            f"passed over, as no inputs: {', '.join(passed_over)}{material}", stacklevel=2
        )
    return header


def _check_is_no_input(heading: str, cells: list[Any]) -> None:
    """Numbers may be an input under a name that we do not know, and so are never passed over."""
    holds_numbers = any(
        re.fullmatch(r"[-+\u2212]?[\d.,' ]+([eE][-+]?\d+)?", str(split_unit(c)[0])) for c in cells
    )
    if is_other(heading):
        return
    try:
        find_key(heading)
    except InputError as error:
        alike = get_close_matches(key_form(heading), all_keys(), 1, 0.8)
        describes = any(DESCRIBES_GEARS.fullmatch(str(cell).lower()) for cell in cells)
        if holds_numbers or describes or alike or "no key is spelt like it" not in str(error):
            raise InputError(f"{error}. To pass a column over, start its name with #") from None


def _with_unit(column: Column, unit: Any) -> Column:
    if unit is not None and key_form(unit) not in NO_UNIT:
        if column.unit and factor(unit, column.key) != factor(column.unit, column.key):
            raise InputError(f"it is given in both {column.unit} and {unit}; keep one")
        column = Column(column.key, str(unit))
    factor(column.unit or "", column.key)
    return column


def names_units(row: Row, header: Row) -> bool:
    under = [
        c
        for c, name in zip(row[1], header[1], strict=False)
        if c is not None and inputs_among([name])
    ]
    units = [cell for cell in under if key_form(cell) not in ("", "unit", "units")]
    return bool(units) and all(map(is_known_unit, units))


def _counts_rows(body: list[Row]) -> bool:
    """Whether the first column is the row index that pandas and R write."""
    first = [str(cells[0]) for _, cells in body]
    return any(first == list(map(str, range(start, start + len(first)))) for start in (0, 1))
