"""A picture of the mesh and of the stress at a contact."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from gearstiff.analytic.contact import hertz
from gearstiff.fem.plane.fields import contact_fields
from gearstiff.fem.recovery import Field
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.report.page import Block, Heading, Plot
from gearstiff.workflow.report.results import Results

QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]  # a six-node triangle as four flat ones


def chapter(results: Results) -> Iterator[Block]:
    plane = results.cases[results.cases["solver"] == "fem"]
    if plane.empty:
        return
    request = results.request(plane.index[0], [0.0])
    request = replace(request, pair=request.pair.healthy())
    pair, fields = request.pair, contact_fields(request, most_teeth=7)
    rolls = pair.rolls(np.clip(request.position, *pair.path))
    centre = complex(rolls[0][0], pair.pinion.shape.base_radius) * pair.module_mm
    half_width = hertz.half_width(
        request.load_MPa, hertz.relative_radius(rolls), pair.contact_modulus_MPa
    )[0]
    top = max(
        field.von_mises_MPa[abs(_from(centre, field)) < pair.module_mm].max() for field in fields
    )
    figure, (mesh, teeth, close) = drawing.panels(1, 3, width=3.8, height=3.8)
    for field in fields:
        at = _from(centre, field)
        mesh.triplot(at.real, at.imag, field.cells[:, :3], linewidth=0.2, color="#33415c")
        image = [_stress(axes, field, centre, top) for axes in (teeth, close)][-1]
    views = (
        (mesh, "FE mesh", 2.6),
        (teeth, "Teeth", 2.6),
        (close, "Contact", min(4 * half_width, 2)),
    )
    for axes, title, reach in views:
        limits = (-reach * pair.module_mm, reach * pair.module_mm)
        axes.set(title=title, xlim=limits, ylim=limits, aspect=1)
        axes.set(xlabel="Along the line of action (mm)", ylabel="Normal to the line of action (mm)")
        axes.grid(False)
        for artist in (*axes.lines, *axes.collections):
            artist.set_rasterized(True)
    figure.colorbar(image, ax=close, label="von Mises stress (MPa)", shrink=0.8)
    yield Heading("FE mesh and stress")
    caption = (
        f"Case “{plane['case'].iloc[0]}” is shown in contact at the pitch point, with undamaged "
        "teeth and with the pinion at the bottom. For this figure, the FE mesh is refined at the "
        "contact and loaded with the computed contact pressure."
    )
    yield Plot("contact", caption, figure)


def _from(centre: complex, field: Field) -> Any:
    return field.points_mm @ [1, 1j, 0] - centre


def _stress(axes: Any, field: Field, centre: complex, top: float) -> Any:
    at, triangles = _from(centre, field), field.cells[:, QUARTERS].reshape(-1, 3)
    return axes.tripcolor(
        at.real,
        at.imag,
        triangles,
        field.von_mises_MPa,
        shading="gouraud",
        cmap="turbo",
        vmin=0,
        vmax=top,
    )
