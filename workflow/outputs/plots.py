"""Plots of curves, reliefs and the load on the plane of action, for the commands."""

from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure

from gearstiff.analytic.contact.pattern import Pattern
from gearstiff.analytic.dynamics.force_map import ForceMap
from gearstiff.analytic.dynamics.signal import Signal
from gearstiff.analytic.dynamics.sweep import Vibration
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.shown import Shown
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.design_plots import bands_figure, optimum_figure
from gearstiff.workflow.outputs.dynamics_plots import map_figure, signal_figure, vibration_figure
from gearstiff.workflow.outputs.fault_plot import faulty_figure
from gearstiff.workflow.outputs.pattern_plot import pattern_figure
from gearstiff.workflow.pair.method_table import shown_name

if TYPE_CHECKING:
    from gearstiff.workflow.pair.relief import Relief

    Drawable = Shown | Mapping[str, Curve] | Pattern

MOST_IN_ONE_PANEL = 4
RELIEF_MARGINS = {"left": 0.045, "right": 0.985, "bottom": 0.12, "top": 0.86, "wspace": 0.24}


@checks_types
def write_plot(result: "Drawable", path: str | PathLike[str], title: str = "") -> None:
    """Draw any result, or `Comparison.curves`, as PNG, SVG or PDF."""
    figure = figure_of(result)
    figure.suptitle(drawing.literal(title))
    drawing.save(figure, Path(path))


def figure_of(result: "Drawable") -> Figure:
    drawers: dict[type, Callable[[Any], Figure]] = {
        Curve: curve_figure,
        Mapping: comparison_figure,
        Pattern: pattern_figure,
        ForceMap: map_figure,
        Vibration: vibration_figure,
        Signal: signal_figure,
    }
    # These classes are slow to import.
    by_name: dict[str, Any] = {
        "Relief": _relief_figure,
        "Optimum": optimum_figure,
        "Scatter": bands_figure,
    }
    own = (draw for kind, draw in drawers.items() if isinstance(result, kind))
    if not (draw := next(own, by_name.get(type(result).__name__))):
        raise InputError(f"a {type(result).__name__} is no result that can be drawn", "result")
    return draw(result)


def _curves_figure(curves: Mapping[str, Curve], panels: int = 2) -> Figure:
    rows = 1 + (panels > 2)
    figure, (stiffness, error, *_) = drawing.panels(rows, 2, height=3.3)
    for unused in figure.axes[panels:]:
        unused.remove()
    for label, curve in curves.items():
        order = curve.position.argsort()
        style = drawing.method_style(label if label in drawing.LABELS else curve.method)
        style |= {
            "label": drawing.literal(shown_name(label)),
            "marker": "o" if len(order) < 10 else None,
        }
        stiffness.plot(curve.position[order], curve.stiffness_N_per_m[order] / 1e6, **style)
        error.plot(curve.position[order], curve.transmission_error_um[order], **style)
    stiffness.set(xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS)
    error.set(xlabel=drawing.POSITION, ylabel=drawing.TRANSMISSION_ERROR)
    return figure


def comparison_figure(curves: Mapping[str, Curve]) -> Figure:
    """A few curves share two panels. Of more, each gets a panel beside the first."""
    if len(curves) <= MOST_IN_ONE_PANEL:
        figure = _curves_figure(curves)
        drawing.legend_below(figure)
        return figure
    (name, reference), *others = curves.items()
    rows = -(-len(others) // 4)
    figure, panels = drawing.panels(rows, 4, width=3, height=2.3)
    for axes, (label, curve) in zip(panels, others, strict=False):
        colour = drawing.method_style(curve.method)["color"]
        for each, style in (
            (reference, {"color": "black", "linewidth": 2}),
            (curve, {"color": colour}),
        ):
            order = each.position.argsort()
            axes.plot(each.position[order], each.stiffness_N_per_m[order] / 1e6, **style)
        axes.set_title(drawing.literal(shown_name(label)), fontsize=10)
    limits = np.array([axes.get_ylim() for axes in panels[: len(others)]])
    for index, axes in enumerate(panels):
        axes.set(ylim=(limits.min(), limits.max()), visible=index < len(others))
    figure.supxlabel(f"{drawing.POSITION}; the black line is {drawing.literal(name)}", fontsize=10)
    figure.supylabel(drawing.STIFFNESS, fontsize=10)
    return figure


def curve_figure(curve: Curve) -> Figure:
    if curve.period_cycles > 1 and not curve.single_pair:
        return faulty_figure(curve)
    sliced = (
        curve.line_load_N_per_mm is not None
        and curve.line_load_N_per_mm.shape[-1] > 1
        and len(curve.position) > 3
    )
    stressed, order = curve.pinion_root_stress_MPa is not None, curve.position.argsort()
    figure = _curves_figure({curve.method: curve}, 2 + sliced + stressed)
    style: dict[str, Any] = drawing.method_style(curve.method) | {
        "linestyle": ":",
        "label": "tangent",
        "linewidth": 1.3,
    }
    figure.axes[0].plot(
        curve.position[order], curve.tangent_stiffness_N_per_m[order] / 1e6, **style
    )
    figure.axes[0].legend(figure.axes[0].lines, ["secant", "tangent"], frameon=False)
    figure.axes[0].set_title(
        f"By {shown_name(curve.method)}, at {drawing.force_text(curve.force_N)}", fontsize=10
    )
    if stressed:
        _draw_root_stress(figure.axes[2], curve)
    if sliced:
        draw_plane_of_action(figure.axes[2 + stressed], curve)
    return figure


def _draw_root_stress(axes: Any, curve: Curve) -> None:
    order = curve.position.argsort()
    for (name, found), colour in zip(
        (curve.root_stress or {}).items(), drawing.GEAR_COLOURS, strict=True
    ):
        if (stress := getattr(curve, f"{name}_root_stress_MPa")) is None:
            continue
        label = f"{name}: {found['greatest_MPa']:.4g} MPa"
        axes.plot(curve.position[order], stress[order], color=colour, label=label)
        axes.plot(found["position"], found["greatest_MPa"], "o", color=colour)
        if nominal := found.get("iso_nominal_MPa"):
            label = f"by ISO 6336-3: {nominal:.4g} MPa"
            axes.axhline(nominal, color=colour, linestyle="--", linewidth=1, label=label)
    axes.set(xlabel=drawing.POSITION, ylabel="Greatest root stress (MPa)", ylim=(0, None))
    axes.legend(frameon=False, loc="lower center")


def draw_plane_of_action(axes: Any, curve: Curve) -> None:
    """The load that each point of the plane of action carries as a contact line passes it."""
    assert curve.line_load_N_per_mm is not None and curve.line_position is not None
    faces = np.asarray(curve.face_position_mm)
    loads, where = (
        np.reshape(x, (-1, len(faces))).T for x in (curve.line_load_N_per_mm, curve.line_position)
    )
    along = np.linspace(where[loads > 0].min() - 0.05, where[loads > 0].max() + 0.05, 200)
    image = [
        np.interp(along, np.sort(n), load[n.argsort()], 0, 0)
        for n, load in zip(where, loads, strict=True)
    ]
    # The gap between two helices stays blank.
    for part in np.split(
        np.arange(len(faces)), 1 + np.flatnonzero(np.diff(faces) > 1.5 * (faces[1] - faces[0]))
    ):
        drawn = axes.pcolormesh(
            faces[part],
            along,
            np.transpose(image)[:, part],
            cmap="magma_r",
            vmin=0,
            vmax=np.max(image),
            rasterized=True,
        )
    axes.figure.colorbar(drawn, ax=axes, label="Line load (N/mm)")
    axes.set(xlabel="Across the face (mm)", ylabel="Along the path (base pitches)")
    axes.grid(False)


def _relief_figure(relief: "Relief") -> Figure:
    figure, (harris, chart, close) = drawing.panels(1, 3, 5.6, 4.6, **RELIEF_MARGINS)
    for curve, colour in reversed(
        list(zip(relief.harris, drawing.shades(len(relief.harris)), strict=True))
    ):
        harris.plot(
            curve.position,
            curve.transmission_error_um,
            color=colour,
            label=drawing.force_text(curve.force_N),
        )
    harris.set(
        title=f"Harris map, by {relief.fe_method}",
        xlabel=drawing.POSITION,
        ylabel=drawing.TRANSMISSION_ERROR,
    )
    low, high = harris.get_ylim()
    harris.set_ylim(low, high + 0.2 * (high - low))
    harris.legend(frameon=False, loc="upper center", ncols=3)
    whole = relief.map_lengths_mm, relief.map_amounts_um, relief.map_error_um
    _draw_map(chart, relief, whole, relief.map_corner_contact)
    chart.set_title(f"By {relief.map_method}; hatched: a tip corner touches")
    near = relief.close_lengths_mm, relief.close_amounts_um, relief.close_error_um
    _draw_map(close, relief, near, relief.close_corner_contact)
    close.set_title(f"Around the choice, by {relief.fe_method}")
    return figure


def _draw_map(axes: Any, relief: "Relief", errors: tuple[Any, ...], corners: Any) -> None:
    filled = axes.contourf(*errors, 14, cmap="YlGnBu")
    axes.figure.colorbar(filled, ax=axes, label="Peak-to-peak transmission error (µm)")
    axes.contourf(*errors[:2], corners, [0.5, 1.5], colors="none", hatches=["///"])
    label = f"chosen: {relief.amount_um:.3g} µm over {relief.length_mm:.3g} mm"
    star = {"color": "#d7191c", "markersize": 15, "clip_on": False, "label": label}
    axes.plot(relief.length_mm, relief.amount_um, "*", **star)
    axes.legend(loc="upper left", framealpha=0.95)
    axes.set(xlabel="Relief length (mm)", ylabel="Relief amount (µm)")
    axes.grid(False)
