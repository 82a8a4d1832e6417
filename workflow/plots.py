"""Plots of stiffness curves, for the commands."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from gearstiff.analytic.result import Curve
from gearstiff.workflow import drawing


def write_plot(
    curves: Curve | Mapping[str, Curve], path: str | PathLike[str], title: str = ""
) -> None:
    """Stiffness and transmission error of one curve, or of `Comparison.curves`: PNG, SVG or PDF."""
    alone = isinstance(curves, Curve)
    named = {curves.method: curves} if isinstance(curves, Curve) else curves
    figure, (stiffness, error) = drawing.panels(1, 2, width=5.6, height=4.2)
    for label, curve in named.items():
        order = curve.position.argsort()
        style = drawing.method_style(label if label.startswith(curve.method) else curve.method)
        style |= {"label": drawing.literal(label), "marker": "o" if len(order) < 10 else None}
        position = curve.position[order]
        stiffness.plot(position, curve.stiffness_N_per_m[order] / 1e6, **style)
        error.plot(position, curve.transmission_error_um[order], **style)
        if alone:
            tangent = style | {"linestyle": ":", "label": f"{label}, tangent", "linewidth": 1.3}
            stiffness.plot(position, curve.tangent_stiffness_N_per_m[order] / 1e6, **tangent)
    stiffness.set(xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS)
    error.set(xlabel=drawing.POSITION, ylabel=drawing.TRANSMISSION_ERROR)
    drawing.side_legend(figure)
    figure.suptitle(drawing.literal(title))
    drawing.save(figure, Path(path))
