"""Meshes, compliances and solutions on disk, named by their content. A damaged file is rebuilt."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from gearstiff.workflow.files import atomic, digest
from gearstiff.workflow.study.sources import module_digest

if TYPE_CHECKING:
    from gearstiff.fem.mesh import SectorMesh
    from gearstiff.fem.plane.compliance import Body, FlankCompliance
    from gearstiff.fem.solid.body import SolidBody
    from gearstiff.fem.solid.compliance import SolidCompliance

Arrays = dict[str, Any]


class Cache:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.used: set[Path] = set()

    def arrays(self, path: Path, compute: Callable[[], Arrays]) -> Arrays:
        self.used.add(path)
        # A damaged archive fails its checksum, with any of a dozen kinds of error.
        with suppress(Exception), path.open("rb") as file, np.load(file) as archive:
            return dict(archive)
        arrays = compute()
        with atomic(path, named_by_content=True) as partial:
            np.savez(partial, **arrays)
        return arrays

    def mesh(self, body: "Body") -> "SectorMesh":
        import meshio

        from gearstiff.fem.mesh import SectorMesh
        from gearstiff.fem.plane.compliance import body_mesh

        path = self._path("meshes", (body.shape, float(body.refinement), body.steps), "vtu")
        self.used.add(path)
        with suppress(Exception):
            stored = meshio.vtu.read(path)
            points = stored.points[:, 0] + 1j * stored.points[:, 1]
            return SectorMesh(
                points,
                stored.cells[0].data,
                stored.point_data["boundary"],
                stored.cell_data["ring"][0],
            )
        mesh = body_mesh(body)
        points = np.column_stack([mesh.points.real, mesh.points.imag, np.zeros(len(mesh.points))])
        with atomic(path, named_by_content=True) as partial:
            cells = [("triangle6", mesh.triangles)]
            meshio.Mesh(
                points,
                cells,
                point_data={"boundary": mesh.boundary},
                cell_data={"ring": [mesh.ring]},
            ).write(partial)
        return mesh

    def compliance(self, body: "Body") -> "FlankCompliance":
        from gearstiff.fem.plane.compliance import FlankCompliance, flank_compliance

        mesh = self.mesh(body)
        path = self._path("compliances", body, "npz")
        return FlankCompliance(**self.arrays(path, lambda: vars(flank_compliance(mesh, body))))

    def solid_compliance(self, body: "SolidBody") -> "SolidCompliance":
        from gearstiff.fem.solid.compliance import SolidCompliance, solid_compliance

        path = self._path("solids", body, "npz", "gearstiff.fem.solid.compliance")
        return SolidCompliance(**self.arrays(path, lambda: vars(solid_compliance(body))))

    def _path(
        self, kind: str, subject: object, suffix: str, code: str = "gearstiff.fem.plane.compliance"
    ) -> Path:
        key = digest([repr(subject), module_digest(code)])
        return self.folder / "cache" / kind / f"{key}.{suffix}"
