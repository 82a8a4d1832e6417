"""`gearstiff import`: a commented case file for each mesh of a gearbox, and a study of them all."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError, NotApplicable
from gearstiff.analytic.results.shown import Shown
from gearstiff.workflow.files import write_text
from gearstiff.workflow.importing.completing import complete
from gearstiff.workflow.importing.kisssoft import is_kisssoft, kisssoft_meshes
from gearstiff.workflow.importing.mesh import Mesh, Wishes, has_items
from gearstiff.workflow.importing.planetary import stages_among
from gearstiff.workflow.importing.rexs.file import unpacked
from gearstiff.workflow.importing.rexs.stages import rexs_meshes
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.text import read_bytes

LONGEST_REMARK = 1000


@dataclass(frozen=True, repr=False)
class Imported(Shown):
    """The files that `import_gears` wrote.

    Its plot draws the gears of each mesh.

    Attributes
    ----------
    cases
        The case files that can be solved, each with its notes.
    study
        The study file that lists them.
    refused
        The reason for each mesh that cannot be modelled, by its name.
    to_mend
        The case files of those meshes, each with its notes. The cause is the first note.
    stages
        The file of each whole planetary stage, with its notes. It is for `planetary`.
    assumed
        For each of these files, the keys whose values the source does not state, and where each
        value comes from.

    Examples
    --------
    >>> import gearstiff
    >>> imported = gearstiff.import_gears(gearstiff.example("gearbox"), "stage", torque_Nm=80)
    >>> imported.refused
    {}
    """

    cases: dict[Path, list[str]]
    study: Path
    refused: dict[str, str]
    to_mend: dict[Path, list[str]] = field(default_factory=dict)
    stages: dict[Path, list[str]] = field(default_factory=dict)
    assumed: dict[Path, dict[str, str]] = field(default_factory=dict)

    def summary(self) -> list[str]:
        refused = [f"{name} is refused: {reason}." for name, reason in self.refused.items()]
        return [f"{self.study} lists {len(self.cases)} mesh(es).", *refused]

    def to_dataframe(self) -> Any:
        """A row for each case file, with ``file``, ``solves`` and ``notes``."""
        import pandas as pd

        files = self.cases | self.to_mend
        rows = [(str(path), path in self.cases, " | ".join(files[path])) for path in files]
        return pd.DataFrame(rows, columns=["file", "solves", "notes"])


@checks_types
def import_gears(
    file: str | PathLike[str],
    folder: str | PathLike[str] | None = None,
    *,
    torque_Nm: float | None = None,
    load_case: int | None = None,
) -> Imported:
    """Write case files and a study from a REXS model or a KISSsoft calculation.

    An existing file is never overwritten.

    Parameters
    ----------
    file
        The REXS or KISSsoft file.
    folder
        Where to write. By default it is the file's name, followed by ``-cases``.
    torque_Nm
        The torque on the input shaft in N m, in place of the file's own load.
    load_case
        The number of one load case of a REXS spectrum, from 1. By default each mesh gets the one
        that loads it most.

    Returns
    -------
    Imported
        The files that were written, with notes on what was assumed or left out.

    Examples
    --------
    >>> import gearstiff
    >>> imported = gearstiff.import_gears(gearstiff.example("gearbox"))
    >>> [path.name for path in imported.cases]
    ['mesh-1.yaml']
    """
    if torque_Nm is not None and not (isfinite(torque_Nm) and torque_Nm > 0):
        raise InputError(f"the torque, {torque_Nm:g} N m, must be over 0")
    source = Path(file)
    with located(source):
        meshes, stages, refused = _read(unpacked(read_bytes(source)), Wishes(torque_Nm, load_case))
        if not meshes:
            reasons = "; ".join(f"{name}: {reason}" for name, reason in refused.items())
            raise InputError(f"holds no gear mesh that can be modelled. {reasons}".strip())
    target = Path(folder if folder is not None else f"{source.stem}-cases")
    files = {target / f"mesh-{number}.yaml": mesh for number, mesh in enumerate(meshes, 1)}
    whole = {target / f"stage-{number}.yaml": each for number, each in enumerate(stages, 1)}
    study = target / "study.yaml"
    if taken := [str(path) for path in (*files, *whole, study) if path.exists()]:
        raise InputError(
            f"{', '.join(taken)} would be overwritten; move them, or name another folder"
        )
    origin, result = f"# Imported from {_one_line(source.name)}.", Imported({}, study, refused)
    for path, mesh in files.items():
        head = [origin, "format_version: 1"]
        if cause := refused.get(mesh.name):
            head.insert(0, f"# Refused as it stands: {cause}")
            result.to_mend[path] = [f"refused as it stands: {cause}", *_notes(mesh)]
        else:
            result.cases[path] = _notes(mesh)
        write_text(path, "\n".join([*head, *_lines(mesh), ""]))
    for path, stage in whole.items():
        result.stages[path] = _notes(stage)
        write_text(path, "\n".join([origin, "format_version: 1", *_lines(stage), ""]))
    result.assumed.update({path: _marks(mesh) for path, mesh in (files | whole).items()})
    write_text(study, _study(origin, source.stem, files, refused))
    return result


def _study(origin: str, name: str, files: dict[Path, Mesh], refused: dict[str, str]) -> str:
    lines = [f"{origin} It holds its own copy of each case.", "format_version: 1", "fit: none"]
    lines += [f"name: {_text(_one_line(name))}", "report: [gearbox]"]
    orders = {m.name: float(f"{m.order:.9g}") for m in files.values() if m.order}
    lines += [f"mesh_orders: {_text(orders)}  # per turn of the input shaft"] * bool(orders)
    lines.append("cases:")
    for path, mesh in files.items():
        if mesh.name in refused:
            lines.append(f"  # {path.name} is left out, since it is refused as it stands.")
        else:
            lines += [("    " if n else "  - ") + line for n, line in enumerate(_lines(mesh))]
    return "\n".join([*lines, ""])


def _read(data: bytes, wishes: Wishes) -> tuple[list[Mesh], list[Mesh], dict[str, str]]:
    """The distinct meshes, the planetary stages, and why some meshes are refused."""
    # Only ASCII keys and numbers are read from KISSsoft's lines, so any code page will do.
    wide = data.startswith((b"\xff\xfe", b"\xfe\xff")) or b"\0" in data[:200]
    text = data.decode("utf-16" if wide else "latin-1", "replace").replace("\r", "\n")
    text = text.removeprefix("\u00ef\u00bb\u00bf").replace("\u00c2", "")  # UTF-8's BOM and ¶
    meshes: list[Mesh] = []
    with_twins: list[Mesh] = []
    refused: dict[str, str] = {}
    names: set[str] = set()
    found = kisssoft_meshes(text, wishes) if is_kisssoft(text) else rexs_meshes(data, wishes)
    for label, fill in found:
        mesh = Mesh(_one_line(label))
        while mesh.name in names:
            mesh.name += f" ({len(names) + 1})"
        names.add(mesh.name)
        cause = _filled(mesh, fill)
        with_twins.append(mesh)
        twin = next((each for each in meshes if each.values == mesh.values), None)
        if twin and refused.get(twin.name) == cause:
            twin.remarks += [*mesh.remarks, f"it also stands for {mesh.name}, which is identical"]
            continue
        refused |= {mesh.name: cause} if cause else {}
        meshes += [mesh] if mesh.values else []
    return meshes, list(stages_among(with_twins)), refused


def _filled(mesh: Mesh, fill: Callable[[Mesh], None]) -> str | None:
    """The first cause for which it is refused. All that can be read is kept even then."""
    causes = []
    for step in (fill, complete):
        try:
            step(mesh)
        except NotApplicable as error:
            return _one_line(str(error), LONGEST_REMARK)
        except InputError as error:
            causes.append(_one_line(str(error), LONGEST_REMARK))
    return next(iter(causes), None)


def _one_line(text: str, longest: int = 150) -> str:
    """A name from the file must not end a comment, or steer a terminal."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:longest]


def _text(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _remarks(mesh: Mesh) -> list[str]:
    return list(dict.fromkeys(_one_line(remark, LONGEST_REMARK) for remark in mesh.remarks))


def _marks(mesh: Mesh) -> dict[str, str]:
    return {key: _one_line(mark, LONGEST_REMARK) for key, mark in mesh.marks.items()}


def _notes(mesh: Mesh) -> list[str]:
    marked = (
        f"{key}{'' if isinstance(mesh.values[key], list) else f' = {mesh.values[key]}'}: {mark}"
        for key, mark in mesh.marks.items()
    )
    return [*(_one_line(note, LONGEST_REMARK) for note in marked), *_remarks(mesh)]


def _lines(mesh: Mesh) -> list[str]:
    marks = _marks(mesh)

    def written(data: dict[str, Any], above: str) -> Iterator[str]:
        indent = "  " * above.count(".")
        for key, value in sorted(data.items(), key=lambda item: isinstance(item[1], dict)):
            if isinstance(value, dict):
                yield f"{indent}{key}:"
                yield from written(value, f"{above}{key}.")
                continue
            mark = marks.get(above + key)
            items = value if has_items(value) else []
            yield f"{indent}{key}:{'' if items else ' ' + _text(value)}" + (
                f"  # {mark}" if mark else ""
            )
            yield from (f"{indent}  - {_text(item)}" for item in items)

    return [*written(mesh.case(), ""), *(f"# {remark}" for remark in _remarks(mesh))]
