"""Displacement and stress at one position, as a VTU file for ParaView."""

from os import PathLike
from pathlib import Path

import meshio
import numpy as np

from gearstiff.analytic.arrays import Floats, Points
from gearstiff.analytic.result import Request
from gearstiff.fem.fields import contact_fields
from gearstiff.workflow.api import make_request
from gearstiff.workflow.files import atomic
from gearstiff.workflow.inputs.build import CaseSource
from gearstiff.workflow.method_table import METHODS
from gearstiff.workflow.methods import check_applies


def write_vtu(
    case: CaseSource, path: str | PathLike[str], position: float = 0.0, *, single_pair: bool = False
) -> None:
    """Both gears, in mm, with `displacement_um`, `stress_MPa` and `von_mises_MPa` at the nodes."""
    request = make_request(case, [position], single_pair)
    check_applies(METHODS["fem"], request)
    mesh = _plane_mesh(request)
    with atomic(Path(path)) as partial:
        mesh.write(partial, file_format="vtu")


def _in_space(points: Points) -> Floats:
    return np.column_stack([points.real, points.imag, np.zeros(len(points))])


def _plane_mesh(request: Request) -> meshio.Mesh:
    pinion, gear = fields = contact_fields(request)
    stress = np.hstack([field.stress_MPa for field in fields]).T
    return meshio.Mesh(
        _in_space(np.r_[pinion.points_mm, gear.points_mm]),
        [("triangle6", np.vstack([pinion.triangles, gear.triangles + len(pinion.points_mm)]))],
        point_data={
            "displacement_um": _in_space(np.r_[pinion.displacement_um, gear.displacement_um]),
            "stress_MPa": np.pad(stress, [(0, 0), (0, 2)]),  # VTK's order: xx yy zz xy yz xz
            "von_mises_MPa": np.r_[pinion.von_mises_MPa, gear.von_mises_MPa],
        },
        cell_data={"gear": [np.repeat([1, 2], [len(field.triangles) for field in fields])]},
    )
