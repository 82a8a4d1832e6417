"""A planetary stage at position 0, with every tooth where the solver has it."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from gearstiff.analytic.arrays import Points
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.planetary.stage import Stage
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.gear_outline import FILLS, SUN, placed_stage, whole_outline
from gearstiff.workflow.outputs.shaft_drawing import EDGE, RED

HELD = {
    "rigid": "held rigid",
    "mean": "free to bend",
    "rollers": "on rollers",
    "splines": "splines",
}


def stage_drawing(stage: Stage) -> Figure:
    figure, (whole, close) = drawing.panels(1, 2, height=4.7)
    module, members = stage.sun_mesh.module_mm, placed_stage(stage)
    for axes in (whole, close):
        for number in (len(members) - 1, *range(len(members) - 1)):
            gear, centre, turn = members[number]
            fill = SUN if not number else FILLS[not gear.is_planet]
            _draw_gear(axes, gear, module * centre, module * turn, fill)
        axes.set_aspect(1)
        axes.grid(False)
        axes.set_xlabel("mm")
    for number, (_, centre, _) in enumerate(members[1:-1], 1):
        whole.text(module * centre.real, module * centre.imag, number, ha="center", va="center")
    arrow = {"arrowstyle": "->", "connectionstyle": "arc3,rad=-0.5", "shrinkA": 0, "shrinkB": 0}
    size = 0.6 * module * members[0][0].shape.bore_radius
    whole.annotate("", (size, 0), (-size, 0), arrowprops=arrow)
    whole.set_title("{}, {} and {} teeth".format(*stage.teeth))
    reach = module * (members[1][0].shape.tip_radius + 3) * np.array([-1, 1])
    close.set(xlim=reach, ylim=module * members[1][1].imag + reach, title="Planet 1 at position 0")
    drawing.legend_below(figure)
    return figure


def _draw_gear(axes: Any, gear: Gear, centre: complex, turn: complex, fill: str) -> None:
    """`turn` also scales."""
    shape, hold, radius = gear.shape, gear.hold, abs(turn * gear.shape.bore_radius)
    points, is_ring = centre + turn * whole_outline(gear), shape.sign < 0
    held = Circle((centre.real, centre.imag), radius, facecolor=fill if is_ring else "white")
    held.set(edgecolor=EDGE, linewidth=0.6, zorder=0.5 if is_ring else 1.5)
    axes.add_patch(held)
    style = {"facecolor": "white" if is_ring else fill, "edgecolor": EDGE, "linewidth": 0.6}
    axes.fill(points.real, points.imag, **style)
    around = centre + radius * np.exp(1j * np.linspace(0, 2 * np.pi, 200))
    if hold.splines:
        around = np.concatenate([np.r_[each, np.nan] for each in _splines(gear, turn)])
    dashes = {"mean": "--", "rollers": ":"}.get(hold.kind, "-")
    width = 4 if hold.splines else 1.5
    line = {"linestyle": dashes, "linewidth": width, "solid_capstyle": "butt"}
    axes.plot(around.real, around.imag, color=RED, label=HELD[hold.kind], **line)


def _splines(ring: Gear, turn: complex) -> Points:
    hold = ring.hold
    middles = 2 * np.pi * np.arange(hold.splines) / hold.splines
    angles = np.add.outer(middles, hold.spline_width * np.linspace(-0.5, 0.5, 12))
    return 1j * turn * ring.shape.bore_radius * np.exp(1j * angles)
