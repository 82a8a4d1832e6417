"""A stage from a file, a mapping, or a sheet with a Sun, a Planet and a Ring."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any, TypeGuard

from gearstiff.analytic.diagnostics import distinct, kept_warnings, warn
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.planetary.kinematics import Kinematics
from gearstiff.workflow.inputs.building.build import build, is_table, read_case
from gearstiff.workflow.inputs.building.stage import read_stage
from gearstiff.workflow.inputs.building.stage_names import as_in_the_stage, renamed
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.flat import RUN_KEYS, Flat, nested, overlay
from gearstiff.workflow.inputs.keys.stage import SHARED, StageCase
from gearstiff.workflow.inputs.reading.document import located, read_document
from gearstiff.workflow.inputs.reading.forms import is_stage
from gearstiff.workflow.inputs.tables.stated import FIXED, PLANETS

StageSource = StageCase | Mapping[str, Any] | str | PathLike[str]
Columns = Mapping[str, str] | None
OF_ITS_PAIRS = ("shared-by-planets", "load-per-planet")  # warnings that do not concern the stage


def holds_a_stage(source: object, columns: Columns = None) -> TypeGuard[StageSource]:
    """What cannot be read is left to the reader of pairs, which says why."""
    if not isinstance(source, str | PathLike):
        return isinstance(source, StageCase) or (isinstance(source, Mapping) and is_stage(source))
    with suppress(InputError), warnings.catch_warnings(action="ignore"), kept_warnings():
        if is_table(source):
            return is_a_stages_sheet(_rows(Path(source), columns))
        return is_stage(read_document(Path(source)))
    return False


def load_stage(source: StageSource, columns: Columns = None) -> StageCase:
    if isinstance(source, StageCase):
        return source
    if isinstance(source, Mapping):
        return read_stage(source, Path())
    with located(source):
        if is_table(source):
            return _from_sheet(Path(source), columns)
        return read_stage(read_document(Path(source)), Path(source).parent)


def _rows(table: Path, columns: Columns) -> list[Flat]:
    from gearstiff.workflow.inputs.tables.table import read_table_cases  # slow to load

    return [flat for _, flat in read_table_cases(table, columns=columns)]


def is_a_stages_sheet(rows: Sequence[Flat]) -> bool:
    return bool(rows) and FIXED in rows[0]


def _from_sheet(table: Path, columns: Columns) -> StageCase:
    meshes = []
    with warnings.catch_warnings(action="ignore"):
        with kept_warnings() as said:
            rows = _rows(table, columns)
        if not is_a_stages_sheet(rows):
            raise InputError(
                "this table is no planetary stage, which has a row or a column for each of Sun, "
                "Planet and Ring"
            )
        for mesh, flat in enumerate(rows):
            data = {k: v for k, v in nested(overlay({}, flat)).items() if k not in RUN_KEYS}
            with kept_warnings() as of_mesh, as_in_the_stage(mesh):
                meshes.append(read_case(data, table.parent))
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
