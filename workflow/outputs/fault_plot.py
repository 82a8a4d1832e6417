"""A faulty pair's revolution, with the healthy curve behind it, and its spectrum."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.results.curve import Curve, spectrum
from gearstiff.workflow.outputs import drawing

HEALTHY = {"color": "#56b4e9", "linewidth": 2.2, "label": "healthy"}
FAULTY = {"color": "black", "linewidth": 1, "label": "with the faults"}
CLOSE_UP = 2.5  # cycles to each side
HARMONICS = 4


def faulty_figure(curve: Curve) -> Figure:
    figure, (whole, close, error, orders) = drawing.panels(2, 2, height=3.1)
    order = curve.position.argsort()
    position = curve.position[order]
    stiffness = [
        np.asarray(each)[order] / 1e6
        for each in (curve.healthy_stiffness_N_per_m, curve.stiffness_N_per_m)
    ]
    errors = [
        np.asarray(each)[order]
        for each in (curve.healthy_transmission_error_um, curve.transmission_error_um)
    ]
    for axes, both in ((whole, stiffness), (error, errors)):
        for values, style in zip(both, (HEALTHY, FAULTY), strict=True):
            axes.plot(position, values, **style)
    unloaded = curve.unloaded_transmission_error_um[order]
    if unloaded.any():
        error.plot(position, unloaded, color="#d55e00", linewidth=1, label="unloaded")

    worst, period = position[abs(stiffness[1] / stiffness[0] - 1).argmax()], curve.period_cycles
    around = (position - worst + period / 2) % period - period / 2
    near = np.flatnonzero(abs(around) <= CLOSE_UP)
    near = near[around[near].argsort()]
    for values, style in zip(stiffness, (HEALTHY, FAULTY), strict=True):
        close.plot(worst + around[near], values[near], **style)
    whole.set(xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS)
    close.set(xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS, title="Around the largest change")
    error.set(xlabel=drawing.POSITION, ylabel=drawing.TRANSMISSION_ERROR)
    _draw_spectrum(orders, curve)
    drawing.legend_below(figure)
    return figure


def _draw_spectrum(axes: Any, curve: Curve) -> None:
    period, per_cycle = curve.period_cycles, len(curve.position) / (np.ptp(curve.position) + 1e-9)
    harmonics = min(HARMONICS, int((per_cycle - 1) / 2))
    try:
        healthy, faulty = (
            abs(spectrum(curve, np.asarray(each), harmonics))[1:]
            for each in (curve.healthy_transmission_error_um, curve.transmission_error_um)
        )
    except InputError:
        faulty = np.zeros(0)
    if not faulty.any():
        axes.text(0.5, 0.5, "The spectrum needs a whole revolution.", ha="center")
        axes.set_axis_off()
        return
    on_gear = period == abs(curve.gear_teeth) != curve.pinion_teeth
    name, teeth = ("gear", period) if on_gear else ("pinion", curve.pinion_teeth)
    orders, floor = np.arange(1, len(faulty) + 1) * teeth / period, 1e-4 * faulty.max()
    for amplitude, style in ((healthy, HEALTHY | {"linewidth": 4}), (faulty, FAULTY)):
        axes.vlines(orders, floor, np.maximum(amplitude, floor), **style)
    axes.set(yscale="log", ylim=(floor, None), ylabel="Amplitude of TE (µm)")
    axes.set(xlabel=f"Order of the {name}; the mesh order is {teeth}")
