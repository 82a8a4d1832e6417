"""A stage from a file, a mapping, or a sheet with a Sun, a Planet and a Ring."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.diagnostics import Diagnostic, distinct, kept_warnings, warn
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.planetary.kinematics import Kinematics
from gearstiff.workflow.inputs.building.build import (
    CaseSource,
    build,
    case_data,
    case_of_document,
    case_of_rows,
    check_columns,
    is_a_stages_sheet,
    is_table,
    load_case,
    read_case,
    table_rows,
)
from gearstiff.workflow.inputs.building.stage import read_stage
from gearstiff.workflow.inputs.building.stage_names import as_in_the_stage, renamed
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.flat import Flat
from gearstiff.workflow.inputs.keys.stage import SHARED, StageCase
from gearstiff.workflow.inputs.reading.document import located, read_document
from gearstiff.workflow.inputs.reading.forms import is_stage
from gearstiff.workflow.inputs.tables.stated import FIXED, PLANETS

StageSource = StageCase | Mapping[str, Any] | str | PathLike[str]
Columns = Mapping[str, str] | None
OF_ITS_PAIRS = ("shared-by-planets", "load-per-planet")  # warnings that do not concern the stage


def load_stage(source: StageSource, columns: Columns = None) -> StageCase:
    if isinstance(source, StageCase):
        return source
    if isinstance(source, Mapping):
        return read_stage(source, Path())
    path = Path(source)
    with located(source):
        if not is_table(path):
            return read_stage(read_document(path), path.parent)
        with held_back() as said:
            rows = table_rows(path, columns)
        return stage_of_rows(rows, path, said)


def load_pair_or_stage(source: CaseSource | StageCase, columns: Columns = None) -> Case | StageCase:
    check_columns(source, columns)
    if isinstance(source, Case | StageCase):
        return source
    if isinstance(source, Mapping):
        return load_stage(source) if is_stage(source) else load_case(source)
    path = Path(source)
    with located(source):
        if not is_table(path):
            data = read_document(path)
            return read_stage(data, path.parent) if is_stage(data) else case_of_document(data, path)
        with held_back() as said:
            rows = table_rows(path, columns)
        if is_a_stages_sheet(rows):
            return stage_of_rows(rows, path, said)
        for each in said:
            warn(each)
        return case_of_rows(rows, path)


@contextmanager
def held_back() -> Iterator[list[Diagnostic]]:
    with warnings.catch_warnings(action="ignore"), kept_warnings() as said:
        yield said


def stage_of_rows(rows: Sequence[Flat], table: Path, of_the_rows: list[Diagnostic]) -> StageCase:
    if not is_a_stages_sheet(rows):
        raise InputError(
            "this table is no planetary stage, which has a row or a column for each of Sun, "
            "Planet and Ring"
        )
    meshes, said = [], list(of_the_rows)
    for mesh, row in enumerate(rows):
        with held_back() as of_mesh, as_in_the_stage(mesh):
            meshes.append(read_case(case_data(row), table.parent))
        said += [renamed(each, mesh) for each in of_mesh]
    for each in distinct(said):
        if each.code not in OF_ITS_PAIRS:
            warn(each)
    return stage_of_sheet(rows[0], meshes[0], meshes[1], table.stem)


def stage_of_sheet(first_row: Flat, sun_mesh: Case, ring_mesh: Case, name: str) -> StageCase:
    """The two pairs have one planet's load, and their speeds are those against the carrier."""
    if PLANETS not in first_row:
        raise InputError("the number of planets is missing; add a row named Planets", "planets")
    written, count, fixed = sun_mesh.as_written(), round(first_row[PLANETS]), first_row[FIXED]
    data = {key: written[key] for key in SHARED if key in written}
    data |= {"name": name, "planets": count, "fixed": fixed, "ring": ring_mesh.as_written()["gear"]}
    data |= {"sun": written["pinion"], "planet": written["gear"]}
    for gear, mesh in (("sun", sun_mesh), ("planet", sun_mesh), ("ring", ring_mesh)):
        if mesh.face_width_mm and sun_mesh.face_width_mm != ring_mesh.face_width_mm:
            data[gear] = {"face_width_mm": mesh.face_width_mm} | data[gear]
    teeth = sun_mesh.pinion.teeth, sun_mesh.gear.teeth, -ring_mesh.gear.teeth
    moving = Kinematics.of_mesh(teeth, count, fixed, sun_drives=sun_mesh.driver == "pinion")
    if sun_mesh.speed_rpm:
        data["speed_rpm"] = sun_mesh.speed_rpm * teeth[0] / moving.orders["mesh"]
    pair, force = build(sun_mesh)
    data["torque_Nm"] = count * force / pair.force_from_torque(1.0) or None
    return read_stage(data | {"driver": moving.driver}, Path())
