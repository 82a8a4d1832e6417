"""The pair's results against its torque, and at the points of its duty."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.plots import GEAR_COLOURS
from gearstiff.workflow.pair.curve import DEFAULT_POSITIONS
from gearstiff.workflow.pair.duty import HARMONICS, AtTorque, at_torques, signed_torque_Nm
from gearstiff.workflow.report.page import Block, Heading, Plot, Table, number
from gearstiff.workflow.report.pair_page.findings import SOUND

SHARES = np.r_[0.03, np.arange(1, 12) / 10]  # of the greatest torque on a flank
CHART_POSITIONS = 48
PEAK_TO_PEAK = "transmission_error_peak_to_peak_um"
COLUMNS = {
    "Error, peak to peak (µm)": (PEAK_TO_PEAK, ".2f"),
    "Error, first harmonic (µm)": ("transmission_error_harmonic_1_um", ".2f"),
    "Pressure (MPa)": ("peak_pressure_MPa", ".0f"),
    "Pinion's root (MPa)": ("pinion_root_stress_MPa", ".0f"),
    "Gear's root (MPa)": ("gear_root_stress_MPa", ".0f"),
    "Face load factor": ("face_load_factor", ".2f"),
}
MARGINS = {"left": 0.09, "right": 0.98, "bottom": 0.09, "top": 0.98, "wspace": 0.25, "hspace": 0.28}


def chapter(case: Case) -> tuple[list[Block], list[Diagnostic]]:
    """Its blocks, and what the duty's points warn of, from the heaviest down."""
    stated = [point.torque_Nm for point in case.duty]
    duty = at_torques(case, stated, DEFAULT_POSITIONS)
    marked = stated or [signed_torque_Nm(case)]
    greatest = {np.sign(torque): abs(torque) for torque in sorted(marked, key=abs)}
    torques = sorted(share * sense * most for sense, most in greatest.items() for share in SHARES)
    chart = at_torques(case, torques, CHART_POSITIONS)
    caption = "The dotted lines mark the duty." if duty else "The dotted line marks the load."
    if -1 in greatest:
        caption += " A negative torque loads the coast flanks."
    caption = f"The transmission error and the greatest stresses, against the torque. {caption}"
    blocks: list[Block] = [
        Heading("Over the torque"),
        Plot(
            "torque", caption + SOUND * build(case)[0].has_faults, partial(_figure, chart, marked)
        ),
    ]
    if duty:
        blocks.append(_table(case, duty))
    return blocks, list(_diagnostics(duty))


def _diagnostics(duty: list[AtTorque]) -> Iterator[Diagnostic]:
    for point in sorted(duty, key=lambda each: -abs(each.torque_Nm)):
        for each in point.diagnostics:
            yield diagnostic("at-torque", each.key, torque_Nm=point.torque_Nm, finding=each)


def _table(case: Case, duty: list[AtTorque]) -> Table:
    shares = np.array([point.weight for point in case.duty])
    shares = shares / shares.sum()
    values = np.array([[each.figures[key] for key, _ in COLUMNS.values()] for each in duty])

    def cells(row: Any) -> Iterator[str]:
        return (number(value, form) for value, (_, form) in zip(row, COLUMNS.values(), strict=True))

    rows = [
        [
            number(point.torque_Nm, ",.5g"),
            number(np.nan if point.speed_rpm is None else point.speed_rpm, ",.6g"),
            number(100 * share, ".3g"),
            *cells(row),
        ]
        for point, share, row in zip(case.duty, shares, values, strict=True)
    ]
    rows.append(["Weighted mean", "", "", *cells(shares @ values)])
    header = ["Torque (N m)", "Speed (rpm)", "Weight (%)", *COLUMNS]
    return Table("The points of the duty, with the transmission error and stresses.", header, rows)


def _figure(chart: list[AtTorque], marked: list[float]) -> Figure:
    figure, (error, pressure, root, face) = drawing.panels(2, 2, None, 2.9, **MARGINS)
    torques = np.array([each.torque_Nm for each in chart])
    # No line joins the two flanks.
    across = partial(np.insert, obj=np.searchsorted(torques, 0), values=np.nan)

    def draw(axes: Any, values: list[float], **style: Any) -> None:
        axes.plot(across(torques), across(np.array(values)), **{"color": "black"} | style)

    def of(key: str) -> list[float]:
        return [each.figures[key] for each in chart]

    draw(error, of(PEAK_TO_PEAK), label="peak to peak")
    for order, colour in enumerate(drawing.shades(HARMONICS + 1)[1:]):
        amplitudes = [each.harmonics_um[order] for each in chart]
        draw(error, amplitudes, color=colour, label=f"harmonic {order + 1}", linewidth=1.2)
    draw(pressure, of("peak_pressure_MPa"))
    for name, colour in zip(GEAR_NAMES, GEAR_COLOURS, strict=True):
        draw(root, of(f"{name}_root_stress_MPa"), color=colour, label=name)
    draw(face, of("face_load_factor"))
    labels = (
        drawing.TRANSMISSION_ERROR,
        "Flank pressure (MPa)",
        "Root stress (MPa)",
        "Face load factor",
    )
    for axes, label in zip(figure.axes, labels, strict=True):
        axes.set(xlabel="Torque on the pinion (N m)", ylabel=label)
        axes.set_ylim(0, (1.4 if axes is error else 1.1) * axes.dataLim.y1)
        axes.vlines(marked, *axes.get_ylim(), color="grey", linestyle=":", linewidth=1)
    error.legend(ncols=2, loc="upper center", framealpha=0.9, columnspacing=1)
    root.legend(loc="best", framealpha=0.9)
    return figure
