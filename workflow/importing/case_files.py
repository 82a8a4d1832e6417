"""`gearstiff import`: a commented case file for each mesh of a gearbox, and a study of them all."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import write_text
from gearstiff.workflow.importing.kisssoft import is_kisssoft, kisssoft_meshes
from gearstiff.workflow.importing.mesh import Mesh
from gearstiff.workflow.importing.rexs import rexs_meshes
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.text import read_bytes
from gearstiff.workflow.pair.geometry import geometry

LOOSE_BACKLASH = 0.25  # modules


@dataclass(frozen=True)
class Imported:
    cases: dict[Path, list[str]]  # with what was assumed, derived or not carried over
    study: Path
    refused: dict[str, str]  # the stages that make no sense, and why


def import_gears(file: str | PathLike[str], folder: str | PathLike[str] | None = None) -> Imported:
    """Read a REXS model or a saved KISSsoft calculation. Nothing is ever overwritten."""
    source = Path(file)
    with located(source):
        meshes, refused = _read(read_bytes(source))
        if not meshes:
            reasons = "; ".join(f"{name}: {reason}" for name, reason in refused.items())
            raise InputError(f"holds no gear mesh that can be modelled. {reasons}".strip())
    target = Path(folder if folder is not None else f"{source.stem}-cases")
    paths = [target / f"mesh-{number}.yaml" for number in range(1, len(meshes) + 1)]
    study = target / "study.yaml"
    if taken := [str(path) for path in (*paths, study) if path.exists()]:
        raise InputError(
            f"{', '.join(taken)} would be overwritten; move them, or name another folder"
        )
    origin = f"# Imported from {_one_line(source.name)}."
    for path, mesh in zip(paths, meshes, strict=True):
        write_text(path, "\n".join([origin, "format_version: 1", *_lines(mesh), ""]))
    listed = [("  - ", "    ")[n > 0] + line for m in meshes for n, line in enumerate(_lines(m))]
    head = [f"{origin} It holds its own copy of each case.", "format_version: 1", "fit: none"]
    write_text(
        study, "\n".join([*head, f"name: {_text(_one_line(source.stem))}", "cases:", *listed, ""])
    )
    notes = (
        [*(f"{k} = {m.values[k]}: {v}" for k, v in m.marks.items()), *m.remarks] for m in meshes
    )
    return Imported(dict(zip(paths, notes, strict=True)), study, refused)


def _read(data: bytes) -> tuple[list[Mesh], dict[str, str]]:
    # Only ASCII keys and numbers are read from KISSsoft's lines, so any code page will do.
    wide = data.startswith((b"\xff\xfe", b"\xfe\xff")) or b"\0" in data[:200]
    text = re.sub("[\r\u00c2]", "", data.decode("utf-16" if wide else "latin-1", "replace"))
    meshes: list[Mesh] = []
    refused: dict[str, str] = {}
    for label, fill in kisssoft_meshes(text) if is_kisssoft(text) else rexs_meshes(data):
        mesh, taken = Mesh(_one_line(label)), {*refused, *(each.name for each in meshes)}
        if mesh.name in taken:
            mesh.name += f" ({len(taken) + 1})"
        try:
            fill(mesh)
            mesh.complete()
        except InputError as error:
            refused[mesh.name] = _one_line(str(error), 1000)
            continue
        found = geometry(mesh.case())
        if (backlash := found["backlash_mm"]) > LOOSE_BACKLASH * mesh.values["module_mm"]:
            mesh.remarks.append(f"doubtful: the shifts leave {backlash:.3g} mm of backlash")
        mesh.marks = {key: _one_line(mark, 300) for key, mark in mesh.marks.items()}
        mesh.remarks = [_one_line(remark, 300) for remark in dict.fromkeys(mesh.remarks)]
        if twin := next((each for each in meshes if each.values == mesh.values), None):
            twin.remarks.append(f"it also stands for {mesh.name}, which is the same")
        else:
            meshes.append(mesh)
    return meshes, refused


def _one_line(text: str, longest: int = 150) -> str:
    """A name from the file must not end a comment, or steer a terminal."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:longest]


def _text(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _lines(mesh: Mesh) -> list[str]:
    def written(data: dict[str, Any], above: str) -> Iterator[str]:
        indent = "  " * above.count(".")
        for key, value in sorted(data.items(), key=lambda item: isinstance(item[1], dict)):
            if isinstance(value, dict):
                yield f"{indent}{key}:"
                yield from written(value, f"{above}{key}.")
            else:
                mark = mesh.marks.get(above + key)
                yield f"{indent}{key}: {_text(value)}" + (f"  # {mark}" if mark else "")

    return [*written(mesh.case(), ""), *(f"# {remark}" for remark in mesh.remarks)]
