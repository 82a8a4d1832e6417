"""The Harris map of a chosen relief, and the maps over amount and length."""

from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from gearstiff.workflow.outputs import drawing

if TYPE_CHECKING:
    from gearstiff.workflow.pair.relief import Relief

MARGINS = {"left": 0.045, "right": 0.985, "bottom": 0.12, "top": 0.86, "wspace": 0.24}


def draw_harris_map(axes: Any, relief: "Relief") -> None:
    curves = list(zip(relief.harris, drawing.shades(len(relief.harris)), strict=True))
    for curve, colour in reversed(curves):
        label = drawing.force_text(curve.force_N)
        axes.plot(curve.position, curve.transmission_error_um, color=colour, label=label)
    axes.set(xlabel=drawing.POSITION, ylabel=drawing.TRANSMISSION_ERROR)
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.2 * (high - low))
    axes.legend(frameon=False, loc="upper center", ncols=3)


def relief_figure(relief: "Relief") -> Figure:
    figure, (harris, chart, close) = drawing.panels(1, 3, 5.6, 4.6, **MARGINS)
    draw_harris_map(harris, relief)
    harris.set_title(f"Harris map, by {relief.fe_method}")
    whole = relief.map_lengths_mm, relief.map_amounts_um, relief.map_error_um
    _draw_map(chart, relief, whole, relief.map_corner_contact)
    chart.set_title(f"By {relief.map_method} (hatched: tip corner contact)")
    near = relief.close_lengths_mm, relief.close_amounts_um, relief.close_error_um
    _draw_map(close, relief, near, relief.close_corner_contact)
    close.set_title(f"Near the chosen relief, by {relief.fe_method}")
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
