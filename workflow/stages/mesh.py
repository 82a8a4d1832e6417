"""Mesh each gear shape of a batch."""

from pathlib import Path

from gearstiff.analytic.errors import ConvergenceError
from gearstiff.fem.plane.bodies import bodies
from gearstiff.workflow.files import write_text
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.study.cache import Cache
from gearstiff.workflow.study.layout import batch_file
from gearstiff.workflow.study.plan import read_entries


def run(folder: Path, batch: str) -> None:
    cache = Cache(folder)
    for entry in read_entries(folder / batch_file(batch, "jsonl")):
        if entry.solver == "fem":
            try:
                meshes = map(cache.mesh, bodies(build(entry.case)[0], entry.refinement))
                print(entry.case.name, [len(mesh.triangles) for mesh in meshes], "triangles")
            except ConvergenceError as error:
                print(entry.case.name, error)  # the solve stage meets it again and reports it
    write_text(folder / batch_file(batch, "meshed"), "")
