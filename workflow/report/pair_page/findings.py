"""What was found for the pair: its summary, stiffness, stresses, pattern and vibration."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearstiff.analytic.contact.pattern import pattern_of
from gearstiff.analytic.dynamics.sweep import Vibration
from gearstiff.analytic.results.curve import (
    GEAR_NAMES,
    SHAFT_KEYS,
    SHAFT_MISMATCH,
    Curve,
    stiffness_loss,
)
from gearstiff.analytic.results.key_figures import key_figures
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.curve_plots import comparison_figure, curve_figure
from gearstiff.workflow.outputs.dynamics_plots import vibration_figure
from gearstiff.workflow.outputs.pattern_plot import pattern_figure
from gearstiff.workflow.pair.compare import Comparison
from gearstiff.workflow.pair.curve import DEFAULT_POSITIONS
from gearstiff.workflow.pair.method_errors import shown_status
from gearstiff.workflow.pair.pattern import contact_pattern
from gearstiff.workflow.report.page import Block, Heading, Paragraph, Plot, Table, number

HARMONICS, FORMULAS_DRAWN = 5, 3
ERRORS = {
    "Mean stiffness": "mean_error_pct",
    "Stiffness, RMS": "rms_error_pct",
    "Stiffness, worst position": "largest_error_pct",
    "Peak-to-peak TE": "transmission_peak_to_peak_error_pct",
    "First harmonic of TE": "transmission_harmonic_1_error_pct",
}
SOUND = " These results are for undamaged teeth."
MODELS = {"fem": "plane finite elements", "fem-3d": "solid finite elements"}
ROOT_STRESS = {
    "Maximum by FE (MPa)": ("greatest_MPa", ".0f"),
    "At position n": ("position", ".2f"),
    "At diameter (mm)": ("diameter_mm", ".2f"),
    "Distance from mid face (mm)": ("face_mm", ".1f"),
    "Nominal stress by ISO 6336-3 (MPa)": ("iso_nominal_MPa", ".0f"),
}


def summary(curve: Curve, drawn: dict[str, Any], further_rows: dict[str, str]) -> Table:
    found = key_figures(vars(curve))
    mean, least, greatest = (
        found[f"{n}_stiffness_N_per_m"] / 1e6 for n in ("mean", "least", "greatest")
    )
    tangent = curve.tangent_stiffness_N_per_m.mean() / 1e6
    rows = {
        "Mean mesh stiffness": f"{mean:,.1f} MN/m",
        "Mean stiffness per unit face width": f"{mean / drawn['contact_width_mm']:.2f} N/(mm µm)",
        "Mesh stiffness, minimum to maximum": f"{least:,.1f} to {greatest:,.1f} MN/m",
        "Mean tangent stiffness, for vibration": f"{tangent:,.1f} MN/m",
        "Transmission error, peak to peak": f"{found['transmission_error_peak_to_peak_um']:.3g} µm",
        "Transmission error, first harmonic": f"{found['transmission_error_harmonic_1_um']:.3g} µm",
        "Maximum flank pressure": f"{found['peak_pressure_MPa']:,.0f} MPa",
    }
    if (loss := stiffness_loss(curve)) is not None and loss.max() > 0:
        rows["Maximum loss of stiffness by the faults"] = f"{100 * loss.max():.3g} %"
    for name in GEAR_NAMES:
        stress = found[f"{name}_root_stress_MPa"]
        text = "unbounded at the crack tip" if np.isnan(stress) else f"{stress:,.0f} MPa"
        rows[f"Root stress of the {name}"] = text
    rows["Face load factor"] = f"{found['face_load_factor']:.2f}"
    rows["Transverse contact ratio"] = f"{drawn['contact_ratio']:.3f}"
    if drawn["overlap_ratio"]:
        rows["Overlap ratio"] = f"{drawn['overlap_ratio']:.3f}"
        rows["Total contact ratio"] = f"{drawn['total_contact_ratio']:.3f}"
        rows["Total length of the contact lines"] = "{min:,.1f} to {max:,.1f} mm".format(
            **drawn["contact_length_mm"]
        )
        rows["Fluctuation of this length and of the stiffness"] = (
            f"{drawn['contact_length_fluctuation_pct']:.1f} % and "
            f"{curve.stiffness_fluctuation_pct:.1f} %"
        )
    caption = (
        f"At a pinion torque of {drawn['torque_Nm']:,.5g} N m, the normal force is "
        f"{drawing.force_text(curve.force_N)}. The results were computed with "
        f"{MODELS[curve.method]}. The mesh stiffness is the force divided by the whole deflection, "
        "which includes the gear bodies and any flank modification. It can therefore be much lower "
        "than that of ISO 6336-1."
    )
    return Table(caption, [], list((rows | further_rows).items()), (0, 1), style="summary")


def dynamic_factors(swept: Vibration, case: Case) -> dict[str, str]:
    """The summary's rows. A machine passes through every lower speed, both up and down."""
    passed = swept.speed_rpm <= (case.speed_rpm or 0)
    factors = np.maximum(swept.dynamic_factor, swept.falling_dynamic_factor)[passed]
    teeth = "undamaged teeth and " * build(case)[0].has_faults
    damping = (
        f"a damping ratio of {case.damping_ratio:g}" if case.damping_ratio else "assumed damping"
    )
    return {
        f"Dynamic factor, with {teeth}{damping}": f"{factors[-1]:.2f}",
        f"Maximum dynamic factor up to {case.speed_rpm:,.6g} rpm": (
            f"{factors.max():.2f}, at {swept.speed_rpm[factors.argmax()]:,.0f} rpm"
        ),
    }


def stiffness(curve: Curve) -> Iterator[Block]:
    yield Heading("Stiffness and transmission error")
    caption = (
        "The secant stiffness is the force divided by the deflection. The tangent stiffness is "
        "the slope of the force-deflection curve, and applies to small vibrations. At position 0, "
        "a tooth pair is in contact at the pitch point."
    )
    yield Plot("curve", caption, partial(curve_figure, curve))
    results = (
        curve.stiffness_N_per_m / 1e6,
        curve.tangent_stiffness_N_per_m / 1e6,
        curve.transmission_error_um,
    )
    cycles = len(curve.position) // DEFAULT_POSITIONS
    terms = np.fft.rfft(results)[:, : HARMONICS * cycles + 1 : cycles]
    amplitudes = abs(terms) * np.r_[1, [2] * HARMONICS] / len(curve.position)
    rows = [[order or "mean", *(f"{a:.4g}" for a in row)] for order, row in enumerate(amplitudes.T)]
    header = [
        "Mesh harmonic",
        "Secant stiffness (MN/m)",
        "Tangent stiffness (MN/m)",
        "Transmission error (µm)",
    ]
    yield Table("The mean values and the amplitudes of the mesh harmonics.", header, rows)


def strength(curve: Curve) -> Iterator[Block]:
    yield Heading("Load, pressure and root stress")
    caption = (
        "The left plot shows how the tooth pairs share the load. The right plot shows the maximum "
        "pressure on their flanks."
    )
    yield Plot("load", caption, partial(_load_figure, curve))
    rows = [
        [
            name.capitalize(),
            *(number(found.get(key, np.nan), form) for key, form in ROOT_STRESS.values()),
            "; ".join([*_stress_range(found), *found["iso_notes"]]),
        ]
        for name, found in (curve.root_stress or {}).items()
    ]
    yield Table(
        "The maximum tensile root stress of each gear, and where it occurs.",
        ["", *ROOT_STRESS, "Notes"],
        rows,
        (0, 6),
    )


def _stress_range(found: dict[str, float]) -> list[str]:
    return [f"the range of stress is {found['range_MPa']:.4g} MPa"] if "range_MPa" in found else []


def _load_figure(curve: Curve) -> Figure:
    assert curve.load_share is not None and curve.peak_pressure_MPa is not None
    figure, (share, pressure) = drawing.panels(1, 2, height=3.1)
    loaded, first = curve.load_share.any(0), slice(DEFAULT_POSITIONS)
    offsets = np.asarray(curve.tooth_pairs)[loaded]
    for offset, values in zip(offsets, curve.load_share.T[loaded], strict=True):
        label = f"pair {offset:+d}" if offset else "reference pair"
        share.plot(curve.position[first], 100 * values[first], label=label)
    pressure.plot(curve.position, curve.peak_pressure_MPa, color="black", linewidth=1)
    share.set(xlabel=drawing.POSITION, ylabel="Share of the load (%)")
    pressure.set(xlabel=drawing.POSITION, ylabel="Maximum flank pressure (MPa)")
    pressure.set_ylim(0, 1.1 * curve.peak_pressure_MPa.max())
    drawing.legend_below(figure)
    return figure


def across_the_face(case: Case, curve: Curve) -> Iterator[Block]:
    pair = build(case)[0]
    yield Heading("Contact pattern")
    pattern = contact_pattern(case) if pair.has_faults else pattern_of(pair, curve)
    caption = (
        "The contact pattern shows the maximum pressure that each point of the flanks carries "
        "during the mesh cycle. The dashed line is the reference circle."
    )
    if pair.has_faults:
        caption += SOUND
    yield Plot("pattern", caption, partial(pattern_figure, pattern))
    if curve.shafts:
        labels = (
            "Shaft-to-shaft transmission error (µm)",
            "Distance of the load centre from mid face (mm)",
            "Lead mismatch caused by the shafts (µm)",
        )
        rows = [
            [label, *(number(sum_up(getattr(curve, key)), ".2f") for sum_up in (np.mean, min, max))]
            for label, key in zip(labels, SHAFT_KEYS, strict=True)
        ]
        yield Table(
            "The effects of shaft deflection over one mesh cycle.",
            ["", "Mean", "Minimum", "Maximum"],
            rows,
        )
        yield Paragraph(f"{SHAFT_MISMATCH}.")


def over_speed(swept: Vibration, case: Case) -> Iterator[Block]:
    yield Heading("Vibration against speed")
    yield Paragraph(" ".join(swept.summary()[1:]))
    caption = (
        f"The damping ratio is {swept.damping_ratio:g}. The dotted lines mark the speeds at which "
        "the first few mesh harmonics coincide with the natural frequency."
    )
    if build(case)[0].has_faults:
        caption += SOUND
    yield Plot("sweep", caption, partial(vibration_figure, swept, case.speed_rpm))


def formulas(comparison: Comparison) -> Iterator[Block]:
    yield Heading("Formulas compared with finite elements")
    if len(comparison.curves) == 1:
        yield Paragraph("No formula can model this pair.")
        return
    best = dict(list(comparison.curves.items())[: 1 + FORMULAS_DRAWN])
    caption = (
        f"The finite-element (FE) result and the {len(best) - 1} formulas that come closest to it."
    )
    yield Plot("compare", caption, partial(comparison_figure, best))
    rows = [
        [
            row["method"],
            *(number(row.get(key, np.nan)) for key in ERRORS.values()),
            shown_status(row),
        ]
        for row in comparison.rows
        if row["status"] != "not applicable"
    ]
    caption = (
        "The error of each formula relative to FE, in %, with the most accurate formula first. TE "
        "is the transmission error. A formula is outside its range if it was not made for such "
        "gears, or ignores a part of them such as a web or a crowning."
    )
    yield Table(caption, ["Method", *ERRORS, "Status"], rows, (0, len(ERRORS) + 1))
