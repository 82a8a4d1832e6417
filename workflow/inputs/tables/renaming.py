"""Headings whose meaning the vocabulary alone does not give: a user's own, and a planet's."""

import re
from collections.abc import Mapping
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.sections import shown
from gearstiff.workflow.inputs.reading.units import is_known_unit, unit_of
from gearstiff.workflow.inputs.reading.workbook import Row
from gearstiff.workflow.inputs.tables.gear_labels import Renamed, gear_named, role_named
from gearstiff.workflow.inputs.tables.stated import find_table_key
from gearstiff.workflow.inputs.tables.words import LONGEST_HEADING, column_of, names_and_units

PASSED_OVER = "#"
Columns = Mapping[str, str]  # by heading: a key, a gear's name, or `PASSED_OVER`


def how_to_map(heading: object) -> str:
    """The closing words of a message about a heading that is not known."""
    name = re.sub(r"""["'`$\\!]""", "", str(heading)[:60])  # the user will paste it into a shell
    return (
        f"Say which key it is with --column '{name}=KEY', or with columns: {{'{name}': KEY}} in a "
        "study. To pass it over, give # as the key, or start its name with #"
    )


def with_users_names(rows: list[Row], columns: Columns) -> list[Row]:
    meanings = {key_form(heading): _checked(heading, key) for heading, key in columns.items()}

    def renamed(cell: Any) -> Any:
        if not isinstance(cell, str) or len(cell) > LONGEST_HEADING:
            return cell
        with_units = [(name, unit) for name, unit in names_and_units(cell) if is_known_unit(unit)]
        names = [name for name, _ in with_units]
        if not (key := next(filter(None, map(meanings.get, map(key_form, [cell, *names]))), None)):
            return cell
        # The heading's own unit holds, whichever the key ends in.
        return Renamed.of(cell, f"{_quantity(key)} [{with_units[0][1]}]" if with_units else key)

    return [(number, list(map(renamed, cells))) for number, cells in rows] if columns else rows


def check_all_found(rows: list[Row], columns: Columns) -> None:
    typed = [cell for _, cells in rows for cell in cells if isinstance(cell, Renamed)]
    found = {key_form(name) for cell in typed for name, _ in [(cell, ""), *names_and_units(cell)]}
    if missing := [shown.repr(name) for name in columns if key_form(name) not in found]:
        raise InputError(f"has no heading {', '.join(missing)} to map to a key; check its spelling")


def _checked(heading: str, key: str) -> str:
    if key != PASSED_OVER and not gear_named(key) and not column_of(key):
        try:
            find_table_key(key)
        except InputError as error:
            raise InputError(f"the column {shown.repr(heading)} is mapped to an {error}") from None
    return key


def _quantity(key: str) -> str:
    column = column_of(key)
    return key_form(column.key).removesuffix(unit_of(column.key)) if column else key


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
        if column.unit is None and key.endswith("dendum"):
            return Renamed.of(cell, key.replace("rack.", ""))
        if column.unit is None or column.unit != unit_of(key):
            key = f"{_quantity(key)} [{column.unit or '-'}]"
        return Renamed.of(cell, key)

    return [(number, list(map(renamed, cells))) for number, cells in rows]
