"""A gear on its shaft to scale, with its bearings and loads; and the line to which it bends."""

from typing import Any

import numpy as np

from gearstiff.analytic.geometry.blank import Ring
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.shaft import SAME_PLACE, Shaft, stretches_within

EDGE, STEEL, RED, GREEN, ORANGE = "#33415c", "#f3efe0", "#d7191c", "#009e73", "#d55e00"
BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
# Triangles whose tip touches the point.
BELOW, ABOVE = ([(0, 0), (0.6, side), (-0.6, side), (0, 0)] for side in (-1, 1))
PLACE = "Along the shaft (mm)"


def _in_mm(pair: GearPair, shaft: Shaft, places: Any) -> Any:
    return pair.module_mm * (np.asarray(places) - shaft.ends[0])


def _radius_mm(pair: GearPair, shaft: Shaft, place: float) -> float:
    there = stretches_within(shaft.stretches, place - SAME_PLACE, place + SAME_PLACE)
    return pair.module_mm * max(each.radius for each in there)


def draw_shaft(axes: Any, pair: GearPair, gear: Gear, fill: str) -> None:
    """In section, with the mate above it."""
    shaft, module, shape = gear.shaft, pair.module_mm, gear.shape
    assert shaft
    blank = gear.blank or (Ring(shape.root_radius, pair.span, 0),)
    radii = [
        shape.bore_radius,
        *(r.outer_radius for r in blank),
        shape.tip_radius + gear.beyond_flank,
    ]
    rings = zip((*blank, blank[-1]), radii, radii[1:], strict=False)
    parts = [(ring.faces, low, high, fill) for ring, low, high in rings]
    parts += [((s.low, s.high), s.inner_radius, s.radius, STEEL) for s in shaft.stretches]
    for ends, low, high, colour in parts:
        for inner, outer in [(low, high), (-low, -high)] if low else [(-high, high)]:
            style = {"facecolor": colour, "edgecolor": EDGE, "linewidth": 0.7}
            axes.fill_between(_in_mm(pair, shaft, ends), module * inner, module * outer, **style)
    axes.plot(_in_mm(pair, shaft, shaft.ends), [0, 0], "-.", color=EDGE, linewidth=0.6)
    _draw_what_acts(axes, pair, shaft, module * radii[-1])
    _draw_force(axes, _in_mm(pair, shaft, 0), module * radii[-1], 0.4 * module * radii[-1], EDGE)
    axes.set_aspect(1, adjustable="datalim")
    axes.set(xlabel=PLACE, ylabel="mm")
    axes.grid(False)


def _draw_what_acts(axes: Any, pair: GearPair, shaft: Shaft, tip_mm: float) -> None:
    for bearing in shaft.bearings:
        locates = bearing.axial_compliance is not None
        at, radius = _in_mm(pair, shaft, bearing.place), _radius_mm(pair, shaft, bearing.place)
        style = {"color": RED, "markersize": 22, "markerfacecolor": RED if locates else "white"}
        axes.plot(at, radius, marker=ABOVE, linestyle="", **style)
        label = "locating bearing" if locates else "bearing"
        axes.plot(at, -radius, marker=BELOW, linestyle="", **style)
        axes.plot([], [], "^", label=label, **style | {"markersize": 9})
    at = _in_mm(pair, shaft, shaft.torque_place)
    axes.plot(at, 0, "o", color=GREEN, markersize=8, label="torque", clip_on=False)
    for load in shaft.loads:
        side = -1 if load.force < 0 else 1
        at, radius = _in_mm(pair, shaft, load.place), _radius_mm(pair, shaft, load.place)
        _draw_force(axes, at, side * radius, side * 0.4 * tip_mm, ORANGE)
        axes.plot([], [], color=ORANGE, label="other load")


def _draw_force(axes: Any, at: float, height: float, length: float, colour: str) -> None:
    arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.5}
    axes.annotate("", (at, height), (at, height + length), arrowprops=arrow)
    axes.update_datalim([(at, height + length)])


def draw_bent_line(axes: Any, pair: GearPair, gear: Gear, solved: dict[str, Any]) -> None:
    """`solved` is this gear's part of `Curve.shafts`. The mesh pushes it down."""
    from scipy.interpolate import Akima1DInterpolator

    shaft = gear.shaft
    assert shaft
    line = Akima1DInterpolator(
        solved["place_mm"], solved["deflection_um"], method="makima", extrapolate=True
    )
    places = np.linspace(solved["place_mm"][0], solved["place_mm"][-1], 200)
    axes.axvspan(*_in_mm(pair, shaft, gear.flank.faces), color=EDGE, alpha=0.12, linewidth=0)
    axes.axhline(0, color=EDGE, linestyle="-.", linewidth=0.6)
    axes.plot(places, line(places), color="black", linewidth=2)
    for bearing, force in zip(shaft.bearings, solved["bearing_force_N"], strict=True):
        at = _in_mm(pair, shaft, bearing.place)
        face = "white" if bearing.axial_compliance is None else RED
        axes.plot(at, line(at), marker=BELOW, color=RED, markerfacecolor=face, markersize=22)
        text = (f"{force:,.0f} N" if abs(force) >= 100 else f"{force:.3g} N").replace("-", "\u2212")
        axes.annotate(
            text, (at, line(at)), (0, -25), textcoords="offset points", ha="center", bbox=BACKING
        )
    axes.margins(0.1, 0.25)
    axes.invert_yaxis()
    axes.set(xlabel=PLACE, ylabel="Deflection (µm)")
