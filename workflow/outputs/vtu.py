"""Displacement and stress at one position, as a VTU file for ParaView."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from gearstiff.analytic.errors import InputError, NotApplicable
from gearstiff.analytic.positions import cycle_of
from gearstiff.analytic.revolution import meetings
from gearstiff.fem.plane.fields import contact_fields
from gearstiff.fem.solid.fields import solid_fields
from gearstiff.workflow.inputs.building.build import CaseSource
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.result_files import result_file
from gearstiff.workflow.pair.cost import check_cost
from gearstiff.workflow.pair.curve import make_request
from gearstiff.workflow.pair.evaluate import check_applies, checked_options, chosen_method

VTK_ORDER = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]  # xx yy zz xy yz xz


@checks_types
def write_vtu(
    case: CaseSource,
    path: str | PathLike[str],
    position: float = 0.0,
    method: str | None = None,
    *,
    single_pair: bool = False,
    **options: Any,
) -> None:
    """Write the displacement and the stress in both gears, as a VTU file for ParaView.

    The coordinates are in mm. The nodes hold ``displacement_um``, ``stress_MPa`` and
    ``von_mises_MPa``.

    Parameters
    ----------
    case
        A case file, a mapping with the same keys, or a `Case`.
    path
        The file to write.
    position
        The position in base pitches.
    method
        ``fem`` or ``fem-3d``. The default is that of `curve`.
    single_pair
        Whether only the reference tooth pair may touch.
    **options
        The options of the method, such as ``refinement=2``. `methods` lists them.

    Examples
    --------
    >>> import gearstiff
    >>> gearstiff.write_vtu(gearstiff.example("first-gear"), "contact.vtu", position=0.1)
    """
    request = make_request(case, [position], single_pair)
    chosen = chosen_method(method, request.pair)
    if not chosen.finite_element:
        raise InputError(f"a VTU file needs fem or fem-3d, and {chosen.name} is a formula")
    check_applies(chosen, request.pair)
    if request.pair.has_open_crack:
        raise NotApplicable("a VTU file cannot show a cracked gear; it takes every other fault")
    if request.pair.has_free_rim:
        raise NotApplicable("a VTU file cannot show a rim that is free to bend; use hold: rigid")
    if request.pair.has_faults:
        cycle = 0 if single_pair else int(cycle_of(request.position)[0])
        request = replace(request, pair=meetings(request.pair, [cycle])[0])
    solve, kind = (
        (contact_fields, "triangle6") if chosen.name == "fem" else (solid_fields, "tetra10")
    )
    options = checked_options(chosen, options)
    check_cost(chosen.name, request.pair, 1, options)
    pinion, gear = fields = solve(request, **options)
    mesh = meshio.Mesh(
        np.r_[pinion.points_mm, gear.points_mm],
        [(kind, np.r_[pinion.cells, gear.cells + len(pinion.points_mm)])],
        point_data={
            "displacement_um": np.r_[pinion.displacement_um, gear.displacement_um],
            "stress_MPa": np.r_[pinion.stress_MPa, gear.stress_MPa][:, *VTK_ORDER],
            "von_mises_MPa": np.r_[pinion.von_mises_MPa, gear.von_mises_MPa],
        },
        cell_data={"gear": [np.repeat([1, 2], [len(field.cells) for field in fields])]},
    )
    with result_file(Path(path)) as partial:
        mesh.write(partial, file_format="vtu")
