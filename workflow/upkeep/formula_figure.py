"""The drawing that goes with the extended formula's symbols."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Circle

from gearstiff.analytic.geometry.gaps import closest_approach, flank_point
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.gear_drawing import BLUE, draw_gears
from gearstiff.workflow.outputs.shaft_drawing import RED
from gearstiff.workflow.pair.curve import make_request

PAIR = {
    "module_mm": 1,
    "pressure_angle_deg": 22,
    "face_width_mm": 10,
    "force_N": 1000,
    "pinion": {"teeth": 18, "bore_diameter_mm": 6},
    "gear": {"teeth": 24, "bore_diameter_mm": 7},
}
POSITION = 0.22
BOX = {"facecolor": "white", "edgecolor": "none", "pad": 1.2}


def _size(
    axes: Any, text: str, start: complex, end: complex, style: str = "<->", at: float = 0.5
) -> None:
    arrow = {"arrowstyle": style, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.9}
    axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=arrow)
    middle = start + at * (end - start)
    axes.text(
        middle.real, middle.imag, text and f"${text}$", ha="center", va="center", bbox=BOX, size=12
    )


def _along(axes: Any, text: str, start: float, end: float, height: float) -> None:
    """A length on the line of action, drawn beside it."""
    axes.vlines([start, end], 0, height, color="black", linewidth=0.4)
    _size(axes, text, start + 1j * height, end + 1j * height)


def _name(axes: Any, text: str, point: complex, place: complex) -> None:
    arrow = {"arrowstyle": "-", "linewidth": 0.6}
    where = (point.real, point.imag), (place.real, place.imag)
    axes.annotate(text, *where, ha="center", bbox=BOX, arrowprops=arrow, size=11)


def _whole(axes: Any, pair: GearPair) -> None:
    shape, start, end = pair.pinion.shape, -pair.pitch_roll, pair.line_length - pair.pitch_roll
    centres = complex(start, -shape.base_radius), complex(end, pair.gear.shape.base_radius)
    for centre, gear in zip(centres, pair.gears, strict=True):
        style: dict[str, Any] = {"fill": False, "linestyle": "--", "linewidth": 0.6}
        axes.add_patch(Circle((centre.real, centre.imag), gear.shape.base_radius, **style))
    radii = {"h": shape.bore_radius, "f": shape.root_radius, "a": shape.tip_radius}
    for (name, radius), angle in zip(radii.items(), (-30, -85, -148), strict=True):
        tip = centres[0] + radius * np.exp(1j * np.radians(angle))
        _size(axes, f"r_{{{name},1}}", centres[0], tip, "->", 1.5 if name == "h" else 0.7)
    _size(axes, "r_{b,1}", centres[0], start, "->", 0.6)
    _size(axes, "r_{b,2}", centres[1], end, "->", 0.8)
    _size(axes, r"a_\mathrm{work}", *centres, at=0.6)
    corner, angle = (centres[1].real, centres[1].imag), np.degrees(pair.working_pressure_angle)
    axes.add_patch(Arc(corner, 10, 10, theta1=270 - angle, theta2=270))
    _name(axes, r"$\alpha_w$", centres[1] - 0.9 - 4.9j, centres[1] - 5.8 - 3.8j)
    axes.plot([start, end], [0, 0], color=BLUE, linewidth=2)
    _name(axes, "line of action, $L$", 0.75 * end, 13 - 6j)
    axes.set_title("Pinion 1 below, and gear 2 above")


def _close(axes: Any, pair: GearPair) -> None:
    start, end, pitch = -pair.pitch_roll, pair.line_length - pair.pitch_roll, pair.base_pitch
    first, last = pitch * np.array(pair.path)
    axes.plot([start, end], [0, 0], "|-", color=BLUE, linewidth=1)
    axes.plot([first, last], [0, 0], color=BLUE, linewidth=3)
    axes.plot(0, 0, "ko", markersize=4)
    axes.plot(pitch * POSITION, 0, "o", color=RED, markersize=5)
    _along(axes, "", 0, POSITION * pitch, 1.2)
    axes.text(POSITION * pitch / 2, 1.45, r"$n\,p_b$", ha="center", size=12)
    _along(axes, r"\rho_{2,0}", POSITION * pitch, end, 2.0)
    _along(axes, r"\rho_{a,2}", first, end, 2.7)
    _along(axes, r"\varepsilon_\alpha\,p_b", first, last, 3.4)
    _along(axes, r"\rho_{1,0}", start, POSITION * pitch, -1.6)
    _along(axes, r"\rho_{\mathrm{mid},1}", start, (first + last) / 2, -2.3)
    _along(axes, r"\rho_{a,1}", start, last, -3.0)
    _along(axes, r"\rho_{c,1}", last, end, -3.0)
    ahead, shape = np.array([POSITION + 1]), pair.pinion.shape
    nearest = closest_approach(pair, ahead)
    corner = flank_point(shape, nearest.rolls[0], pair.rolls(ahead)[0])[0]
    corner += start - 1j * shape.base_radius
    across = corner + np.array([0, 1]) * nearest.gap * nearest.normal
    axes.plot(across.real, across.imag, color=RED, linewidth=2.5)
    _name(axes, "gap of\npair 1", across.mean(), 3.7 - 2.3j)
    _name(axes, "pitch point", 0, -1.1 + 1.2j)
    axes.set(
        title="Along the line of action; pair 0 is at position $n$",
        xlim=(-3.7, 4.9),
        ylim=(-3.7, 4),
    )


def geometry_figure() -> Figure:
    pair = make_request(PAIR, 1, False).pair
    figure, panels = drawing.panels(1, 2, width=4.6, height=5)
    for axes, draw in zip(panels, (_whole, _close), strict=True):
        draw_gears(axes, pair, POSITION)
        axes.axis("off")
        draw(axes, pair)
    return figure
