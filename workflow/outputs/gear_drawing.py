"""The two gears in mesh, with the path of contact the bodies' section and any shafts."""

from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from gearstiff.analytic.geometry.blank import Ring
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.positions import cycle_positions
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.analytic.results.request import Extent, Request
from gearstiff.workflow.inputs.building.build import CaseSource, build
from gearstiff.workflow.inputs.building.stage import built_stage
from gearstiff.workflow.inputs.building.stage_source import load_pair_or_stage
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.stage import StageCase
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.gear_outline import FILLS, placed_pair, whole_outline
from gearstiff.workflow.outputs.shaft_drawing import EDGE, RED, STEEL, draw_bent_line, draw_shaft
from gearstiff.workflow.outputs.stage_drawing import HELD, stage_drawing
from gearstiff.workflow.pair.evaluate import evaluate
from gearstiff.workflow.pair.method_table import SOLID

BLUE = "#0072b2"
BENT_POSITIONS = 4


@checks_types
def write_drawing(case: CaseSource | StageCase, path: str | PathLike[str]) -> None:
    """Draw the gears in mesh, a section through their bodies, and any shafts.

    Parameters
    ----------
    case
        A case file, a mapping with the same keys, or a `Case`. It may also be a planetary stage.
    path
        The file to write. Its name ends in ``.png``, ``.svg`` or ``.pdf``.

    Examples
    --------
    >>> import gearstiff
    >>> gearstiff.write_drawing(gearstiff.example("as-drawn"), "pair.png")
    """
    checked = load_pair_or_stage(case)
    if isinstance(checked, StageCase):
        figure = stage_drawing(built_stage(checked).stage)
    else:
        figure = _on_its_shafts(checked)
    figure.suptitle(drawing.literal(checked.name))
    drawing.save(figure, Path(path))


def _on_its_shafts(case: Case) -> Figure:
    (pair, force), shafts = build(case), None
    if pair.has_shaft and force:
        request = Request(
            pair.healthy(), force, cycle_positions(BENT_POSITIONS), extent=Extent.STRESS
        )
        shafts = evaluate(SOLID, request).shafts
    return pair_figure(pair, shafts)


def draw_gears(axes: Any, pair: GearPair, position: float, scale: float = 1.0) -> None:
    placed = placed_pair(pair, position)
    for side in (1, 0):
        gear, centre, turn = placed[side]
        shape, colour, centre = gear.shape, FILLS[side], scale * centre
        points = centre + scale * turn * whole_outline(gear)
        held = Circle((centre.real, centre.imag), scale * abs(shape.bore_radius), edgecolor=RED)
        if shape.sign < 0:
            held.set(facecolor=colour, linewidth=2)
            axes.add_patch(held)
        fill = colour if shape.sign > 0 else "white"
        axes.fill(points.real, points.imag, facecolor=fill, edgecolor=EDGE, linewidth=0.6)
        if shape.sign > 0:
            held.set(hatch="///", facecolor="white")
            if gear.shaft:
                held.set(hatch="", facecolor=STEEL, edgecolor=EDGE)
            axes.add_patch(held)
    axes.set_aspect(1)
    axes.grid(False)


def _draw_section(axes: Any, pair: GearPair) -> None:
    """Each gear from where it is held to its tips, with the pitch point at height 0."""
    module, cosine = pair.module_mm, np.cos(pair.working_pressure_angle)
    for side, (gear, colour) in enumerate(zip(pair.gears, FILLS, strict=True)):
        shape = gear.shape
        blank = gear.blank or (Ring(shape.root_radius, pair.span, 0),)
        radii = [
            shape.bore_radius,
            *(r.outer_radius for r in blank),
            shape.tip_radius + gear.beyond_flank,
        ]
        heights = (1, -1)[side] * module * (np.array(radii) - shape.base_radius / cosine)
        for ring, low, high in zip((*blank, blank[-1]), heights, heights[1:], strict=False):
            style = {"facecolor": colour, "edgecolor": EDGE, "linewidth": 0.6, "alpha": 0.75}
            axes.fill_between(module * np.array(ring.faces), low, high, **style)
        faces = module * np.array(blank[0].faces)
        if not gear.shaft:
            axes.plot(faces, heights[[0, 0]], color=RED, linewidth=2.5, label=HELD[gear.hold.kind])
        axes.fill([], [], facecolor=colour, edgecolor=EDGE, label=GEAR_NAMES[side])
    if gap := pair.helix_gap:
        depth = module * (pair.pinion.shape.tip_radius - pair.pinion.shape.root_radius) / 2
        axes.fill_between(module * gap * np.array([-0.5, 0.5]), -depth, depth, color="white")
    axes.set_aspect(1, adjustable="datalim")
    axes.set(
        title="Section through the bodies", xlabel="Across the face (mm)", ylabel="Radial (mm)"
    )
    axes.grid(False)


def _two_panels(figure: Figure, place: Any) -> list[Any]:
    return [drawing.plain(figure.add_subplot(cell)) for cell in place.subgridspec(1, 2)]


def pair_figure(
    pair: GearPair, bent: dict[str, Any] | None = None, gears: bool = True, shafts: bool = True
) -> Figure:
    """`bent` is `Curve.shafts`."""
    sides = [side for side, gear in enumerate(pair.gears) if gear.shaft and shafts]
    heights = [*((3.5, 2.7) if gears else ()), *(2.9 for _ in sides)]
    figure = drawing.Picture(figsize=(drawing.PAGE_WIDTH, sum(heights) + 0.4), layout="constrained")
    grid = figure.add_gridspec(len(heights), 1, height_ratios=heights)
    if gears:
        _draw_in_mesh(*_two_panels(figure, grid[0]), pair=pair)
        _draw_section(drawing.plain(figure.add_subplot(grid[1])), pair)
    for row, side in enumerate(sides, len(heights) - len(sides)):
        name, gear, (layout, line) = (
            GEAR_NAMES[side],
            pair.gears[side],
            _two_panels(figure, grid[row]),
        )
        draw_shaft(layout, pair, gear, FILLS[side])
        layout.set_title(f"The {name} on its shaft")
        line.set(title="Deflection and bearing forces", visible=bool(bent))
        if bent:
            draw_bent_line(line, pair, gear, bent[name])
    drawing.legend_below(figure)
    return figure


def _draw_in_mesh(*panels: Any, pair: GearPair) -> None:
    whole, close = panels
    path = pair.module_mm * pair.base_pitch * np.array(pair.path)
    for axes in (whole, close):
        draw_gears(axes, pair, pair.path[0] + 0.15, pair.module_mm)
        axes.plot(path, [0, 0], color=BLUE, linewidth=2.5, label="path of contact")
    close.plot(0, 0, "ko", markersize=4, label="pitch point")
    around = max(0.7 * np.ptp(path), 3.5 * pair.module_mm) * np.array([-1, 1])
    close.set(xlim=path.mean() + around, ylim=around, xlabel="Along the line of action (mm)")
    close.set_title(f"Contact ratio {pair.contact_ratio:.3f}")
    whole.set(title=f"{pair.pinion.shape.teeth} and {pair.gear.shape.teeth} teeth", xlabel="mm")
