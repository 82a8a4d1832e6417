"""Plots of one curve, of several side by side, and of the load on the plane of action."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearstiff.analytic.results.curve import Curve
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.fault_plot import faulty_figure
from gearstiff.workflow.pair.method_table import shown_name

MOST_IN_ONE_PANEL = 4
RESULTS = {
    "stiffness_N_per_m": (1e6, drawing.STIFFNESS),
    "transmission_error_um": (1, drawing.TRANSMISSION_ERROR),
}


def _is_taken(axes: Any, style: Mapping[str, Any]) -> bool:
    """Whether a line looks like this already, as when two curves come from one method."""
    solid = [line.get_color() for line in axes.lines if line.get_linestyle() == "-"]
    return style["linestyle"] == "-" and style["color"] in solid


def _draw_each(axes: Any, curves: Mapping[str, Curve], result: str = "stiffness_N_per_m") -> None:
    scale, name = RESULTS[result]
    for label, curve in curves.items():
        order = curve.position.argsort()
        style = drawing.method_style(label if label in drawing.LABELS else curve.method)
        if _is_taken(axes, style):
            style |= {"color": f"C{len({str(line.get_color()) for line in axes.lines}) - 1}"}
        style |= {
            "label": drawing.literal(shown_name(label)),
            "marker": "o" if len(order) < 10 else None,
        }
        axes.plot(curve.position[order], getattr(curve, result)[order] / scale, **style)
    axes.set(xlabel=drawing.POSITION, ylabel=name)


def draw_curves(axes: Any, curves: Mapping[str, Curve]) -> None:
    _draw_each(axes, curves)
    axes.legend(frameon=False, fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5))


def draw_stiffness(axes: Any, curve: Curve) -> None:
    _draw_each(axes, {curve.method: curve})
    order = curve.position.argsort()
    secant = axes.lines[-1]
    secant.set_label("secant")
    style = {"color": secant.get_color(), "linestyle": ":", "linewidth": 1.3, "label": "tangent"}
    axes.plot(curve.position[order], curve.tangent_stiffness_N_per_m[order] / 1e6, **style)
    axes.legend(frameon=False)


def comparison_figure(curves: Mapping[str, Curve]) -> Figure:
    """A few curves share two panels. Of more, each gets a panel beside the first."""
    if len(curves) <= MOST_IN_ONE_PANEL:
        figure, both = drawing.panels(1, 2, height=3.3)
        for axes, result in zip(both, RESULTS, strict=True):
            _draw_each(axes, curves, result)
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
    if curve.healthy_stiffness_N_per_m is not None and not curve.single_pair:
        return faulty_figure(curve)
    sliced = (
        curve.line_load_N_per_mm is not None
        and curve.line_load_N_per_mm.shape[-1] > 1
        and len(curve.position) > 3
    )
    stressed = curve.pinion_root_stress_MPa is not None
    figure, panels = drawing.panels(1 + (sliced or stressed), 2, height=3.3)
    for unused in panels[2 + sliced + stressed :]:
        unused.remove()
    draw_stiffness(panels[0], curve)
    panels[0].set_title(
        f"By {shown_name(curve.method)}, at {drawing.force_text(curve.force_N)}", fontsize=10
    )
    _draw_each(panels[1], {curve.method: curve}, "transmission_error_um")
    if stressed:
        _draw_root_stress(panels[2], curve)
    if sliced:
        draw_plane_of_action(panels[2 + stressed], curve)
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
    axes.set(xlabel=drawing.POSITION, ylabel="Maximum root stress (MPa)", ylim=(0, None))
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
