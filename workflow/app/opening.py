"""The meshes in an example or in a user's file, through the readers that the commands use."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Any

import gearstiff
from gearstiff.analytic.diagnostics import Diagnostic
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.app.document import Document, gears_of, model_of, with_numbers
from gearstiff.workflow.inputs.building.build import (
    case_of_rows,
    check_is_no_study,
    is_a_stages_sheet,
    is_table,
    table_rows,
    with_its_tables,
)
from gearstiff.workflow.inputs.building.stage_source import Columns, held_back, stage_of_rows
from gearstiff.workflow.inputs.keys.design_keys import dotted
from gearstiff.workflow.inputs.reading.document import located, read_document
from gearstiff.workflow.inputs.reading.text import reading_only

EXAMPLES = {
    "first-gear": "A spur pair",
    "helical": "A crowned and relieved helical pair",
    "as-drawn": "A pair as on its drawing, with a web",
    "on-shafts": "A pair on its shafts",
    "duty": "A duty to optimise for, with tolerances",
    "vibrating": "A pair with inertias, for the speed sweep",
    "efficiency": "A pair with friction and oil",
    "cracked": "A cracked tooth",
    "planetary": "A planetary stage",
}
CASE_SUFFIXES = (".yaml", ".yml", ".json", "")
MOST_MESHES = 500  # of a table; more cannot be picked from a list


@dataclass(frozen=True, eq=False)
class Mesh:
    label: str
    document: Document | None  # None if it cannot be read; the notes then say why
    notes: list[str] = field(default_factory=list)
    assumed: dict[str, str] = field(default_factory=dict)  # by key: what to say beside its value

    @classmethod
    def read(cls, label: str, document: Document, said: list[Diagnostic]) -> "Mesh":
        by_key = {each.key: each.plain for each in said if each.key}
        return cls(label, document, [each.plain for each in said], by_key)


@dataclass(frozen=True)
class Opened:
    source: str
    meshes: list[Mesh]


def from_example(name: str) -> Opened:
    return replace(from_file(gearstiff.example(name)), source="an example")


def from_file(path: Path, columns: Columns = None) -> Opened:
    with located(path):
        if is_table(path):
            meshes = _of_a_table(path, columns)
        elif (data := _case_in(path)) is not None:
            meshes = [_of_a_case(data, path)]
        else:
            meshes = _of_a_gearbox(path)
        if not any(mesh.document for mesh in meshes):
            raise InputError(meshes[0].notes[0] if meshes else "holds no gear pair")
    return Opened(path.name, meshes)


def from_upload(files: Mapping[str, bytes]) -> Opened:
    """One file, or a case with the tables that it names. No other file can be read."""
    with TemporaryDirectory() as folder:
        paths = {Path(folder, PureWindowsPath(name).name): data for name, data in files.items()}
        main = [path for path in paths if path.suffix.lower() in CASE_SUFFIXES] or list(paths)
        if len(main) != 1:
            raise InputError("choose one file, or one case together with the tables that it names")
        try:
            for path, data in paths.items():
                path.write_bytes(data)
        except (OSError, ValueError) as error:
            raise InputError("a file's name cannot be used; rename the file") from error

        def unplaced(text: str) -> str:
            return text.replace(str(Path(folder, "_"))[:-1], "")

        try:
            with reading_only(*paths):
                opened = from_file(main[0])
        except InputError as error:
            raise InputError(unplaced(str(error))) from None
    meshes = [
        replace(
            mesh,
            notes=list(map(unplaced, mesh.notes)),
            assumed={key: unplaced(why) for key, why in mesh.assumed.items()},
        )
        for mesh in opened.meshes
    ]
    return replace(opened, meshes=meshes)


def _case_in(path: Path) -> dict[str, Any] | None:
    """None for a gearbox's file. A REXS model may be JSON too."""
    if (suffix := path.suffix.lower()) not in CASE_SUFFIXES:
        return None
    data = read_document(path)
    return None if suffix == ".json" and "model" in data else data


def _document(data: Mapping[str, Any], folder: Path) -> Document:
    """It is not checked yet, so that a case with an error opens, and can be mended in the form."""
    document: Document = with_numbers(with_its_tables(data, folder, model_of(data), gears_of(data)))
    for section, name in ((document, "tolerances"), (document.get("design", {}), "vary")):
        if name in section:  # these may be nested, and the form lists their keys in full
            with located(name):
                section[name] = dotted(section[name])
    return document


def _of_a_case(data: Mapping[str, Any], path: Path) -> Mesh:
    check_is_no_study(data)
    with held_back() as said:
        document = _document(data, path.parent)
    return Mesh.read(path.stem, document, said)


def _of_a_table(path: Path, columns: Columns) -> list[Mesh]:
    with held_back() as of_the_table:
        rows = table_rows(path, columns)
    if is_a_stages_sheet(rows):
        with held_back() as said:
            stage = stage_of_rows(rows, path, of_the_table).as_written()
        return [Mesh.read(path.stem, stage, said)]
    if len(rows) > MOST_MESHES:
        raise InputError(
            f"has {len(rows):,} gear pairs, and the page lists up to {MOST_MESHES}; use "
            "`gearstiff run`, or save the rows that you need in a table of their own"
        )

    def meshes() -> Iterator[Mesh]:
        for number, row in enumerate(rows, 1):
            label = str(row.get(("name",)) or f"Pair {number}")
            try:
                with held_back() as said:
                    document = case_of_rows([row], path).as_written()
                yield Mesh.read(label, document, of_the_table + said)
            except InputError as error:
                yield Mesh(label, None, [str(error)])

    return list(meshes())


def _of_a_gearbox(path: Path) -> list[Mesh]:
    with TemporaryDirectory() as folder, held_back():
        imported = gearstiff.import_gears(path, folder)
        files = imported.cases | imported.stages | imported.to_mend
        with reading_only(*files):
            documents = {file: _document(read_document(file), file.parent) for file in files}
    labels = {file: str(each.get("name", file.stem)) for file, each in documents.items()}
    meshes = [
        Mesh(labels[f], documents[f], notes, imported.assumed[f]) for f, notes in files.items()
    ]
    refused = {name: why for name, why in imported.refused.items() if name not in labels.values()}
    return meshes + [Mesh(name, None, [why]) for name, why in refused.items()]
