"""A measured flank in a table, read into the case so that the case stands alone."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import accumulate, product
from pathlib import Path
from typing import Any

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.flank_keys import ALONG_PROFILE, MEASURED
from gearstiff.workflow.inputs.keys.undefined_points import UNDEFINED_UM, is_undefined
from gearstiff.workflow.inputs.reading.document import Faults, located
from gearstiff.workflow.inputs.reading.sections import shown
from gearstiff.workflow.inputs.reading.units import factor, is_known_unit, is_no_unit, unit_of
from gearstiff.workflow.inputs.reading.workbook import Row
from gearstiff.workflow.inputs.tables.cells import CellReader
from gearstiff.workflow.inputs.tables.depth_grid import from_layout, from_points, numbers_across
from gearstiff.workflow.inputs.tables.grid import (
    HEADER_WITHIN,
    check_widths,
    is_a_files_name,
    is_comment,
    read_grid,
)
from gearstiff.workflow.inputs.tables.measured_words import (
    CUMULATIVE,
    DEPTH,
    DEPTHS,
    DEVIATION,
    EXCESS,
    SINGLE,
    measured_quantity,
    quantity_and_unit,
)
from gearstiff.workflow.inputs.tables.titles import ANY, units_stated
from gearstiff.workflow.inputs.tables.words import Column, is_other, with_unit

Lists = dict[str, list[float]]
# A table needs one column of each group.
NEEDED: dict[str, tuple[tuple[str, ...], ...]] = {
    "profile_deviation": (ALONG_PROFILE, DEPTHS),
    "lead_deviation": (("face_mm",), DEPTHS),
    "topography": (ALONG_PROFILE, ("face_mm",), DEPTHS),
    "pitch_errors_um": ((CUMULATIVE, SINGLE, DEVIATION),),
}


def with_profiles(tidy: dict[str, Any], folder: Path, names: Iterable[str]) -> dict[str, Any]:
    """`tidy` is a case under its documented keys, and `folder` is where its file lies."""
    gears = {name: tidy.get(name, {}) for name in names}
    gears |= {f"{name}.coast": gear.get("coast", {}) for name, gear in gears.items()}
    for (name, keys), section in product(gears.items(), NEEDED):
        measured = keys.get(section)
        if section not in MEASURED and is_a_files_name(measured):
            measured = {"file": measured}
        if isinstance(measured, Mapping) and "file" in measured:
            key, path = f"{name}.{section}", folder / str(measured["file"])
            if len(measured) > 1:
                raise InputError(f"{key} has both a file and lists of values; keep one", key)
            with located(path, key):
                keys[section] = _read(path, section)
    return tidy


def _groups_found(cells: list[Any], section: str) -> int:
    named = {found[0] for found in map(quantity_and_unit, cells) if found}
    return sum(not named.isdisjoint(group) for group in NEEDED[section])


def _read(path: Path, section: str) -> Any:
    needed, is_grid = NEEDED[section], section == "topography"

    def score(rows: list[Row]) -> int:
        known = max((_groups_found(cells, section) for _, cells in rows), default=0)
        if is_grid and known < len(needed):  # a decimal comma splits the rows unevenly
            across = [numbers_across(cells) for _, cells in rows if any(cells)][-20:]
            return 2 * (len(set(across[-2:] + across[2:])) == 1 and across[-1] > 1) if across else 0
        return known + max(
            (sum(map(bool, map(quantity_and_unit, cells))) for _, cells in rows), default=0
        )

    grid = read_grid(path, score)
    remarks = [row for row in grid.rows if is_comment(next(c for c in row[1] if c is not None))]
    rows = [row for row in grid.rows if not is_comment(next(c for c in row[1] if c is not None))]
    comments = [
        ", ".join(str(c) for c in cells if c is not None) for _, cells in remarks[:HEADER_WITHIN]
    ]
    found = [_groups_found(cells, section) for _, cells in rows[:HEADER_WITHIN]]
    if len(needed) not in found:
        if is_grid:
            return from_layout(rows, comments, grid.delimiter)
        names = [group[0].replace(CUMULATIVE, section) for group in needed]
        raise InputError(f"needs a header with the columns {' and '.join(names)}")
    start = len(found) - 1 - found[::-1].index(len(needed))  # a title may name them too
    titles = [*comments, *(cell for _, cells in rows[:start] for cell in cells)]
    lists = _lists(rows[start], rows[start + 1 :], titles, grid.delimiter, section)
    if section not in MEASURED:
        return _pitch_errors(lists)
    lists = _as_depths(lists, path.name)
    return from_points(lists) if is_grid else lists


def _header(
    row: Row, units: list[Any], titles: list[Any], section: str
) -> dict[int, Column | None]:
    """Of several columns that say the same, such as a diameter and its roll, the first is read."""
    named = {i: found for i, cell in enumerate(row[1]) if (found := quantity_and_unit(cell))}
    keys = [key for key, _ in named.values()]
    groups = [*NEEDED[section], *[("tooth",)] * (section not in MEASURED)]
    chosen = {next((key for key in group if key in keys), None) for group in groups}
    header: dict[int, Column | None] = {}
    for index, cell in ((i, c) for i, c in enumerate(row[1]) if c is not None):
        with located(f"row {row[0]}, column {index + 1}"):
            key, unit = named.get(index, ("", None))
            header[index] = None
            if key in chosen and keys.count(key) > 1:
                raise InputError(f"the column {shown.repr(cell)} is given twice; remove one")
            if key in chosen:
                column = with_unit(Column(key, unit), dict(enumerate(units)).get(index))
                header[index] = column if column.unit else _with_titles_unit(column, titles)
            elif not (any(key in group for group in groups) or is_comment(cell) or is_other(cell)):
                wanted = " nor ".join(f"the {group[0].partition('_')[0]}" for group in groups)
                raise InputError(
                    f"{shown.repr(cell)} is neither {wanted}; to ignore it, start its name with #"
                )
    return header


def _with_titles_unit(column: Column, titles: list[Any]) -> Column:
    """A unit that names no quantity is a depth's if it is small, and else a place's."""
    stated, ours = units_stated(titles, measured_quantity), unit_of(column.key)
    unit = next((stated[key] for key in (DEPTHS if ours == "um" else ()) if key in stated), None)
    if ANY in stated and ours == ("um" if factor(stated[ANY], "length_mm") < 1 else "mm"):
        unit = unit or stated[ANY]
    return with_unit(replace(column, unit=None), stated.get(column.key, unit) if ours else None)


def _lists(top: Row, body: list[Row], titles: list[Any], delimiter: str, section: str) -> Lists:
    if delimiter == ",":
        check_widths(top, body)
    under = (
        [cell for cell in body[0][1] if cell is not None and not is_no_unit(cell)] if body else []
    )
    has_units = bool(under) and all(map(is_known_unit, under))
    header = _header(top, body.pop(0)[1] if has_units else [], titles, section)
    if not body:
        raise InputError("has no rows under its header")
    reader, faults = CellReader.of(header, titles, body, delimiter), Faults()
    lists: Lists = {column.key: [] for column in header.values() if column}
    for number, cells in body:
        for index in sorted({*header, *(i for i, c in enumerate(cells) if c is not None)}):
            if index in header and not header[index]:
                continue
            column, cell = header.get(index), dict(enumerate(cells)).get(index)
            with faults.kept(), located(f"row {number}, column {index + 1}"):
                if column and column.key in DEPTHS and section in MEASURED and is_undefined(cell):
                    lists[column.key].append(UNDEFINED_UM)
                    continue
                found = {} if cell is None else reader.values(column, cell)
                value = next(iter(found.values()), None)
                if not column or not isinstance(value, float):
                    each = (f"one {key.partition('_')[0]}" for key in lists)
                    raise InputError(f"each row needs {' and '.join(each)}")
                lists[column.key].append(value)
    faults.check()
    return lists


def _as_depths(lists: Lists, name: str) -> Lists:
    if DEVIATION in lists:
        warn(diagnostic("deviation-sign", file=name))
    key = next(key for key in DEPTHS if key in lists)
    depths = [-depth if key == EXCESS else depth for depth in lists[key]]
    return {other: values for other, values in lists.items() if other != key} | {DEPTH: depths}


def _pitch_errors(lists: Lists) -> list[float]:
    """Cumulative, from the tooth with the lowest number."""
    errors = next(values for key, values in lists.items() if key != "tooth")
    teeth = lists.get("tooth") or list(range(len(errors)))
    if sorted(teeth) != [min(teeth) + n for n in range(len(teeth))]:
        raise InputError("needs one row for each tooth, with no number missing or given twice")
    errors = [error for _, error in sorted(zip(teeth, errors, strict=True))]
    return list(accumulate(errors)) if SINGLE in lists else errors
