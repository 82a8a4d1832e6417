"""From a case as written to the gear pair and force that the methods take."""

from collections.abc import Mapping, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.assemble import check_load
from gearstiff.workflow.inputs.building.defaults import with_fitting_defaults
from gearstiff.workflow.inputs.building.drawn import as_drawn
from gearstiff.workflow.inputs.keys.case import AUTOMATIC, Case
from gearstiff.workflow.inputs.keys.flank_keys import MEASURED
from gearstiff.workflow.inputs.keys.flat import RUN_KEYS, Flat, nested, overlay
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.inputs.reading.document import TABLE_SUFFIXES, located, read_document
from gearstiff.workflow.inputs.reading.forms import is_stage, key_form
from gearstiff.workflow.inputs.reading.sections import Section
from gearstiff.workflow.inputs.tables.stated import FIXED, STATED

CaseSource = Case | Mapping[str, Any] | str | PathLike[str]


@checks_types
def load_case(source: CaseSource, columns: Mapping[str, str] | None = None) -> Case:
    """Read a case, and check that its gears can be cut and can mesh.

    Parameters
    ----------
    source
        A YAML or JSON file, a table of one pair, or a mapping with the keys of a case file. Each
        key ends in its unit.
    columns
        For a table: the key that each unknown heading stands for.

    Returns
    -------
    Case
        The checked case, which every call accepts.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.load_case(
    ...     {
    ...         "module_mm": 3,
    ...         "face_width_mm": 30,
    ...         "torque_Nm": 250,
    ...         "pinion": {"teeth": 23, "bore_diameter_mm": 30},
    ...         "gear": {"teeth": 57, "bore_diameter_mm": 60},
    ...     }
    ... )
    >>> case.gear.teeth
    57
    """
    check_columns(source, columns)
    if isinstance(source, Case):
        return source
    if isinstance(source, Mapping):
        return _checked(source, Path())
    with located(source):
        if is_table(source):
            return case_of_rows(table_rows(Path(source), columns), Path(source))
        return case_of_document(read_document(Path(source)), Path(source))


def check_columns(source: object, columns: Mapping[str, str] | None) -> None:
    if columns and not (isinstance(source, str | PathLike) and is_table(source)):
        raise InputError(
            "columns can be mapped to keys only in a table, that is, in a CSV or xlsx file",
            "columns",
        )


def check_is_no_study(data: Mapping[str, Any]) -> None:
    if {"cases", "base", "table"} & data.keys():
        raise InputError("this is a study, not a case; use `gearstiff run`")


def case_of_document(data: Mapping[str, Any], path: Path) -> Case:
    check_is_no_study(data)
    return _checked(data, path.parent)


def is_table(path: str | PathLike[str]) -> bool:
    return Path(path).suffix.lower() in TABLE_SUFFIXES


def read_case(data: Mapping[str, Any], folder: Path) -> Case:
    """`folder` is where the files that it names are found."""
    if is_stage(data):
        raise InputError("this is a planetary stage, not a pair; use `gearstiff planetary`")
    if isinstance(data.get(STATED), dict):
        from gearstiff.workflow.inputs.building.from_table import case_from_table  # slow to load

        return case_from_table(dict(data), partial(read_case, folder=folder))
    tidy = with_its_tables(data, folder)
    automatic = [
        (name, key)
        for name in GEAR_NAMES
        for key in AUTOMATIC
        if str(tidy.get(name, {}).get(key)).strip().lower() == "auto"
    ]
    for name, key in automatic:
        del tidy[name][key]
    return as_drawn(Case.validated(tidy), automatic)


def with_its_tables(
    data: Mapping[str, Any],
    folder: Path,
    model: type[Section] = Case,
    gears: Sequence[str] = GEAR_NAMES,
) -> dict[str, Any]:
    """Under the documented keys, and with each table's content in place of its name."""
    tidy = model.tidy({key: _read_if_a_duty(key, value, folder) for key, value in data.items()})
    if any(_names_a_file(tidy.get(name, {})) for name in gears):
        from gearstiff.workflow.inputs.tables.profile_file import with_profiles

        tidy = with_profiles(tidy, folder, gears)
    return tidy


def _names_a_file(gear: Mapping[str, Any]) -> bool:
    has_words = isinstance(gear.get("pitch_errors_um"), str | Mapping)
    flanks = gear, gear.get("coast", {})
    return has_words or any("file" in each.get(key, ()) for each in flanks for key in MEASURED)


def _read_if_a_duty(key: object, value: Any, folder: Path) -> Any:
    if key_form(key) != "duty" or not isinstance(value, str):
        return value
    from gearstiff.workflow.inputs.tables.duty_file import read_duty  # slow to load

    with located(folder / value, "duty"):
        return read_duty(folder / value)


def table_rows(table: Path, columns: Mapping[str, str] | None) -> list[Flat]:
    from gearstiff.workflow.inputs.tables.table import read_table_cases  # slow to load

    return [flat for _, flat in read_table_cases(table, columns=columns)]


def is_a_stages_sheet(rows: Sequence[Flat]) -> bool:
    return bool(rows) and FIXED in rows[0]


def case_of_rows(rows: Sequence[Flat], table: Path) -> Case:
    if is_a_stages_sheet(rows):
        raise InputError(
            "this is a planetary stage; use `gearstiff planetary`, or `gearstiff run` for its 2 "
            "gear pairs"
        )
    if len(rows) != 1:
        raise InputError(f"this is a table of {len(rows)} gear pairs; use `gearstiff run`")
    return _checked(case_data(rows[0]), table.parent)


def case_data(row: Flat) -> dict[str, Any]:
    """A table's row, without what only a study takes."""
    return {key: value for key, value in nested(overlay({}, row)).items() if key not in RUN_KEYS}


def _checked(data: Mapping[str, Any], folder: Path) -> Case:
    case = read_case(data, folder)
    pair = build(case)[0]
    if case.pinion.coast or case.gear.coast:
        build(case.on_the_other_flank())
    for number, point in enumerate(case.duty, 1):
        with located(f"duty.{number}"):
            check_load(
                pair, pair.force_from_torque(abs(point.torque_Nm)), f"duty.{number}.torque_Nm"
            )
    if case.design.vary or case.tolerances:
        from gearstiff.workflow.inputs.building import (
            varied,  # whose table of keys is slow to build
        )

        varied.stated_bounds(case)
        varied.stated_tolerances(case)
    return case


def build(case: Case) -> tuple[GearPair, float]:
    """The gear pair, checked, and the normal force in N, which is 0 for a case without a load."""
    built = with_fitting_defaults(case)
    return built.pair, built.force_N


def loaded(case: Case) -> tuple[GearPair, float]:
    pair, force = build(case)
    if not force:
        raise InputError(
            "the load is missing; add force_N, torque_Nm, or power_kW with speed_rpm", "torque_Nm"
        )
    return pair, force
