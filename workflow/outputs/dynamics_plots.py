"""Plots of a force map, of a sweep over speed, and of the signal at one speed."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.dynamics.force_map import ForceMap
from gearstiff.analytic.dynamics.signal import QUANTITIES, Signal, Spectrum
from gearstiff.analytic.dynamics.sweep import Vibration
from gearstiff.workflow.outputs import drawing

SWEEPS: dict[str, dict[str, Any]] = {
    "": {"color": "#0072b2", "linewidth": 2.4, "label": "speed rising"},
    "falling_": {"color": "#d55e00", "linewidth": 1.6, "linestyle": "--", "label": "speed falling"},
}
HARMONICS = 4
ACCELERATION = "acceleration_m_per_s2"
LABELS = {
    "error_um": "Dynamic TE (µm)",
    "force_N": "Force (N)",
    ACCELERATION: "Acceleration (m/s²)",
}
OVER_SPEED = {"dynamic_factor": "Dynamic factor", "rms_error_um": "Dynamic TE, RMS (µm)"}
SPEED = "Speed of the pinion (rpm)"
ABOVE: dict[str, Any] = {
    "loc": "lower left",
    "bbox_to_anchor": (0, 1),
    "ncols": 2,
    "frameon": False,
}
LOADS_SHOWN = (0.25, 0.5, 1, 1.5, 2, 2.5, 3)
HEALTHY_CYCLES_SHOWN, MOST_POINTS = 4, 4000


def _forces(whole: ForceMap) -> tuple[Floats, Floats, Floats]:
    """Positions, approaches, and the force with a row for each position."""
    period = whole.period_cycles
    position = np.linspace(-0.5, period - 0.5, min(200 * period, MOST_POINTS) + 1)
    first, last = whole.drive.ends_um(position)
    approach = np.linspace(first.min(), last.max(), 150)
    force = whole.drive.force(position.repeat(150), np.tile(approach, len(position)))
    return position, approach, force.reshape(-1, 150)


def draw_contours(axes: Any, whole: ForceMap) -> None:
    position, approach, force = _forces(whole)
    levels = whole.force_N * np.array(LOADS_SHOWN)
    lines = axes.contour(position, approach, force.T, levels, colors=drawing.shades(len(levels)))
    axes.clabel(
        lines, fmt=drawing.force_text, manual=_label_places(position, approach, force, levels)
    )
    axes.plot(position, whole.drive.ends_um(position)[0], "k:", label="first contact")
    room = 0.05 * np.ptp(approach)  # for the top label, and to lift first contact off the axis
    axes.set(
        xlabel=drawing.POSITION,
        ylabel="Approach (µm)",
        ylim=(approach[0] - room, approach[-1] + room),
    )
    axes.legend(**ABOVE)


def map_figure(whole: ForceMap) -> Figure:
    figure, (chart, cuts) = drawing.panels(1, 2, height=3.6)
    draw_contours(chart, whole)
    position, approach, force = _forces(whole)
    middle = abs(force - whole.force_N).argmin(1)
    for row, colour in ((middle.argmin(), "#0072b2"), (middle.argmax(), "#d55e00")):
        cuts.plot(approach, force[row], color=colour, label=f"at n = {position[row]:.2f}")
    cuts.set(xlabel="Approach (µm)", ylabel="Normal force (N)", ylim=(0, whole.greatest_force_N))
    cuts.legend(**ABOVE)
    return figure


def _label_places(position: Any, approach: Any, force: Any, levels: Any) -> list[Any]:
    row = len(position) // 7
    return [(position[row], np.interp(level, force[row], approach)) for level in levels]


def vibration_figure(result: Vibration, own_rpm: float | None = None) -> Figure:
    """`own_rpm` is marked."""
    if len(set(result.speed_rpm)) == 1:
        return signal_figure(result.signal())
    figure, panels = drawing.panels(2, 1, height=2.7)
    for axes, name in zip(panels, OVER_SPEED, strict=True):
        _draw_over_speed(axes, result, name)
        if own_rpm:
            axes.axvline(own_rpm, color="#009e73", label="operating speed")
    panels[-1].set(xlabel=SPEED, ylim=(0, None))
    drawing.legend_below(figure)
    return figure


def draw_dynamic_factor(axes: Any, result: Vibration) -> None:
    _draw_over_speed(axes, result, "dynamic_factor")
    axes.set(xlabel=SPEED)
    handles, labels = axes.get_legend_handles_labels()
    once = dict(zip(labels, handles, strict=True))
    axes.legend(once.values(), once, frameon=False, fontsize="small")


def _draw_over_speed(axes: Any, result: Vibration, name: str) -> None:
    speeds, rows = np.unique(result.speed_rpm, return_index=True)
    for prefix, style in SWEEPS.items():
        values = getattr(result, prefix + name)[rows]
        axes.plot(speeds, values, marker="." if len(speeds) < 30 else None, **style)
        _mark_speeds(axes, result, prefix, rows, values)
    axes.set(ylabel=OVER_SPEED[name])
    _mark_resonances(axes, result.resonance_rpm, speeds, labelled=name == "dynamic_factor")


def _mark_speeds(axes: Any, result: Vibration, prefix: str, rows: Any, values: Any) -> None:
    repeats = getattr(result, f"{prefix}repeats_after")[rows]
    marks = {
        "contact lost": (getattr(result, f"{prefix}contact_lost")[rows], ".", "black"),
        "subharmonic": (repeats > 1, "s", "#6a3d9a"),
        "not steady": (repeats == 0, "x", "#e31a1c"),
    }
    for label, (marked, marker, colour) in marks.items():
        if marked.any():
            style = {"color": colour, "markerfacecolor": "none", "markersize": 5, "label": label}
            axes.plot(result.speed_rpm[rows][marked], values[marked], marker, **style)


def _mark_resonances(axes: Any, resonance_rpm: float, speeds: Any, labelled: bool) -> None:
    for harmonic in range(1, HARMONICS + 1):
        if speeds[0] <= (speed := resonance_rpm / harmonic) <= speeds[-1]:
            label = "resonance of a harmonic"
            axes.axvline(speed, color="grey", linestyle=":", linewidth=1, label=label)
            if labelled:
                above = {"transform": axes.get_xaxis_transform(), "ha": "center", "va": "bottom"}
                axes.text(speed, 1, str(harmonic), **above)


def draw_in_time(axes: Any, signal: Signal, name: str = ACCELERATION) -> None:
    shown = signal.time_s <= _shown_s(signal)
    axes.plot(1e3 * signal.time_s[shown], getattr(signal, name)[shown], "k", linewidth=0.8)
    axes.set(xlabel="Time (ms)", ylabel=LABELS[name])


def draw_lines(axes: Any, spectrum: Spectrum, name: str = ACCELERATION, up_to: float = 0) -> None:
    """Up to the last strong line, or to `up_to` Hz if that is more."""
    frequency, amplitudes = spectrum.frequency_Hz, getattr(spectrum, name)
    loud = spectrum.acceleration_m_per_s2 > 0.01 * spectrum.acceleration_m_per_s2.max()
    top = max(1.1 * frequency[loud].max(initial=0), up_to) or frequency[-1]
    lines = (frequency > 0) & (frequency <= top)
    floor = 1e-4 * amplitudes[lines].max(initial=1e-12)
    lines &= amplitudes > floor
    axes.vlines(frequency[lines] / 1e3, floor, amplitudes[lines], color="#0072b2", linewidth=1)
    axes.set(yscale="log", ylim=(floor, None), xlim=(0, top / 1e3))
    axes.set(xlabel="Frequency (kHz)", ylabel=LABELS[name])


def spectrum_figure(spectrum: Spectrum) -> Figure:
    figure, panels = drawing.panels(3, 1, height=2.3)
    for axes, name in zip(panels, QUANTITIES, strict=True):
        draw_lines(axes, spectrum, name)
    return figure


def signal_figure(signal: Signal) -> Figure:
    figure, panels = drawing.panels(3, 2, height=2.3)
    for name, in_time, by_frequency in zip(QUANTITIES, panels[::2], panels[1::2], strict=True):
        draw_in_time(in_time, signal, name)
        draw_lines(by_frequency, signal.spectrum, name, 3.5 * signal.mesh_frequency_Hz)
        by_frequency.set(ylabel="Amplitude")
    for axes in panels[:-2]:
        axes.set(xlabel="")
    panels[0].set_title(
        f"At {signal.speed_rpm:,.5g} rpm" + ("" if signal.steady else ", not steady")
    )
    panels[1].set_title(f"The mesh frequency is {signal.mesh_frequency_Hz / 1e3:.4g} kHz")
    return figure


def _shown_s(signal: Signal) -> float:
    """A few cycles of a motion that is alike in every cycle; else all of it."""
    spectrum = signal.spectrum
    harmonic = spectrum.frequency_Hz / signal.mesh_frequency_Hz
    between = spectrum.error_um[abs(harmonic - harmonic.round()) > 1e-6].max(initial=0)
    alike = between < 1e-3 * spectrum.error_um[1:].max(initial=0)
    return HEALTHY_CYCLES_SHOWN / signal.mesh_frequency_Hz if alike else np.inf
