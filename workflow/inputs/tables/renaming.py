"""Headings whose meaning the vocabulary alone does not give: a user's own, and a planet's."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.sections import shown
from gearstiff.workflow.inputs.reading.units import fits, is_known_unit, unit_of
from gearstiff.workflow.inputs.reading.workbook import Row
from gearstiff.workflow.inputs.tables.gear_labels import Renamed, gear_named, role_named
from gearstiff.workflow.inputs.tables.stated import find_table_key
from gearstiff.workflow.inputs.tables.unknown_words import is_rather_a_word, words_and_unit
from gearstiff.workflow.inputs.tables.words import (
    LONGEST_HEADING,
    Column,
    Heading,
    column_of,
    with_unit,
)

PASSED_OVER = "#"
Columns = Mapping[str, str]  # by heading: a key, a gear's name, or `PASSED_OVER`


def _as_pasted(heading: object) -> str:
    """Without what a shell would act on."""
    return " ".join(re.sub(r"""["'`$\\!]""", "", str(heading)).split())


def how_to_map(heading: object) -> str:
    """The closing words of a message about a heading that is not known."""
    if len(str(heading)) > LONGEST_HEADING or not (name := _as_pasted(heading)):
        return "Use its key as the heading. To ignore it, start its name with #"
    return (
        f"Say which key it is with --column '{name}=KEY', or with columns: {{'{name}': KEY}} in a "
        "study. To ignore it, give # as the key, or start its name with #"
    )


def _headings_named(name: str, rows: list[Row]) -> set[str]:
    """The closest that there are, so that D and d can be told apart. The unit may be left out."""
    texts = {
        c for _, cells in rows for c in cells if isinstance(c, str) and len(c) <= LONGEST_HEADING
    }
    if exact := {text for text in texts if _as_pasted(text) == _as_pasted(name)}:
        return exact
    form = key_form(name) or None
    return {text for text in texts if form in (key_form(text), key_form(words_and_unit(text)[0]))}


def with_users_names(rows: list[Row], columns: Columns) -> list[Row]:
    """The units are left to `with_their_units`, since these rows may be only a trial."""
    renamed: dict[str, Renamed] = {}
    for name, key in columns.items():
        column = _checked(name, key)
        for text in _headings_named(name, rows):
            renamed[text] = Heading.holding(text, column) if column else Renamed.of(text, key)
    return [(n, [renamed.get(c, c) for c in cells]) for n, cells in rows] if columns else rows


def check_all_found(rows: list[Row], columns: Columns) -> None:
    if missing := [shown.repr(name) for name in columns if not _headings_named(name, rows)]:
        raise InputError(f"has no heading {', '.join(missing)} to map to a key; check its spelling")


def _checked(heading: str, key: str) -> Column | None:
    """None for a gear's name, and for what is passed over."""
    if key == PASSED_OVER or gear_named(key):
        return None
    try:
        column = column_of(key) or Column(find_table_key(key).name, unit_of(key))
    except InputError as error:
        raise InputError(f"the column {shown.repr(heading)} is mapped to an {error}") from None
    return replace(column, unit_gives_way=True)


def with_their_units(rows: list[Row]) -> list[Row]:
    """A mapped heading's own unit holds, whichever the key ends in."""

    def settled(cell: Any) -> Any:
        if not (isinstance(cell, Heading) and cell.column.unit_gives_way):
            return cell
        unit, key = words_and_unit(cell)[1], cell.column.key
        if unit and unit_of(key) and is_rather_a_word(unit):
            warn(diagnostic("not-a-unit", key, heading=shown.repr(str(cell)), unit=unit))
            return cell
        is_symbol = is_known_unit(unit) and len(unit or "") == 1 and cell.endswith(f" {unit}")
        if is_symbol and (not fits(unit, key) or "module" in key):  # as in "Modulo m"
            return cell
        with located(f"the column {shown.repr(str(cell))}"):
            return Heading.holding(cell, with_unit(cell.column, unit))

    return [(number, list(map(settled, cells))) for number, cells in rows]


def roles_among(cell: Any) -> str | None:
    if not isinstance(cell, str):
        return None
    column = column_of(cell)
    return column.role if column else role_named(cell)


def with_planet_in_its_place(rows: list[Row]) -> list[Row]:
    """A planet is its sun's gear, but its ring's pinion."""
    roles = {roles_among(cell) for _, cells in rows for cell in cells}
    if not {"planet", "ring"} <= roles or roles & {"sun", "pinion"}:
        return rows

    def renamed(cell: Any) -> Any:
        if roles_among(cell) != "planet":
            return cell
        if not (column := column_of(cell)):
            return Renamed.of(cell, "pinion")
        key = column.key.replace("gear.", "pinion.").replace("gear_torque", "torque")
        return Heading.holding(cell, replace(column, key=key, role="pinion"))

    return [(number, list(map(renamed, cells))) for number, cells in rows]
