"""The contact-line paper redrawn: length and stiffness over its four sweeps, and its claims."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gearstiff.analytic.geometry.contact_lines import (
    contact_length_mm,
    fluctuation_pct,
    length_summary,
)
from gearstiff.analytic.methods.literature import CONTACT_LINE_PAPER, opening
from gearstiff.analytic.results.key_figures import fluctuation_ratio_pct
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.pair.curve import make_request
from gearstiff.workflow.report.chapters.coefficients import FE_POINTS
from gearstiff.workflow.report.page import Block, Heading, Paragraph, Plot, Table
from gearstiff.workflow.report.results import Results, full_cycle
from gearstiff.workflow.report.sources.claims import Claim, claims_table

COUPLED = "slicing (fem, coupled)"
TABLE_2 = {
    16: (1.6760, 1.6411),
    20: (1.6197, 2.0032),
    24: (1.5523, 2.3822),
    31: (1.4104, 3.0165),
    35: (1.3175, 3.3594),
}
NEAR = 0.15  # how close to an integer "close to an integer" must be


@dataclass(frozen=True)
class Sweep:
    group: str
    column: str
    label: str
    length_change_mm: float | None  # from end to end, as printed
    stiffness_change: float | None  # in N/(mm um)
    moving_ratio: str  # the contact ratio that crosses an integer


SWEEPS = (
    Sweep("helix angle", "helix_angle_deg", "Helix angle (°)", None, None, "overlap_ratio"),
    Sweep("addendum", "pinion_addendum", "Addendum (modules)", 144, 8.37, "contact_ratio"),
    Sweep("face width", "face_width_mm", "Face width (mm)", 109, 3.19, "overlap_ratio"),
    Sweep("pressure angle", "pressure_angle_deg", "Pressure angle (°)", -46.98, -1.41, ""),
)


def chapter(results: Results) -> Iterator[Block]:
    tables = {sweep: _table(results, sweep) for sweep in SWEEPS}
    tables = {
        sweep: table
        for sweep, table in tables.items()
        if "solver" in table and (table["solver"] == "slicing").sum() > 2
    }
    if not tables:
        return
    yield Heading(f"{opening(CONTACT_LINE_PAPER)}: helical contact lines")
    yield claims_table(
        "The mean stiffness comes from solid FE where both ends of a sweep were solved that way, "
        "and otherwise from coupled slices. Its fluctuation always comes from coupled slices. We "
        "allow a difference of 1 % in a change of length and of 25 % in a change of stiffness. A "
        "ratio counts as “near an integer” if it is within 0.15 of one.",
        (c for s, t in tables.items() for c in _claims(s, t)),
    )
    yield Paragraph(
        "The contact-line lengths depend only on the geometry, so they must agree with the paper. "
        "The stiffness may differ, because the paper states neither the bores nor the load. With "
        "the bores that we assume, the gear bodies twist, and they bend like plates under the "
        "axial force. This matters most for narrow faces and large helix angles. At the load that "
        "we assume, the tip corners make contact beyond the theoretical path of contact. This "
        "extra contact stiffens short teeth the most. It also smooths the fluctuation, and moves "
        "its minima and maxima to slightly lower nominal contact ratios."
    )
    if SWEEPS[0] in tables:
        yield from _helix_angles(results, tables[SWEEPS[0]].index[0])
    yield _surface()
    yield from (_sweep_plot(sweep, table) for sweep, table in tables.items())


def _table(results: Results, sweep: Sweep) -> pd.DataFrame:
    """A row per case, in the order of the swept value. Stiffness is in N/(mm um)."""
    cases = results.cases[results.cases["group"] == sweep.group].sort_values(sweep.column)
    cycles, found = full_cycle(results.rows(cases.index)), {}
    for case_id, case in cases.iterrows():
        request, scale = results.request(case_id, 24), 1e6 * case["face_width_mm"]
        stiffness = cycles.loc[cycles["case_id"] == case_id, "stiffness_N_per_m"].to_numpy() / scale
        with located(f"case {case['case']}"):
            coupled = results.curve(COUPLED, request).stiffness_N_per_m / scale
        found[case_id] = {
            "mean": stiffness.mean(),
            "swing": fluctuation_ratio_pct(stiffness),
            "coupled_mean": coupled.mean(),
            "coupled_swing": fluctuation_ratio_pct(coupled),
            "length": length_summary(request.pair)["mean"],
            "length_swing": fluctuation_pct(case["contact_ratio"], case["overlap_ratio"]),
            "total_ratio": case["contact_ratio"] + case["overlap_ratio"],
        }
    return cases.join(pd.DataFrame.from_dict(found, orient="index"))


def _peak(values: Any) -> int:
    """The highest peak inside a sweep; its ends count only if it has none."""
    inner = 1 + np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:]))
    return int(inner[values[inner].argmax()] if inner.size else values.argmax())


def _claims(sweep: Sweep, table: pd.DataFrame) -> Iterator[Claim]:
    sliced, solid = (table[table["solver"] == solver] for solver in ("slicing", "fem-3d"))
    source = f"{opening(CONTACT_LINE_PAPER)}, {sweep.group}"
    length = sliced["length"].iloc[-1] - sliced["length"].iloc[0]
    spans = len(solid) > 1 and np.isclose(np.ptp(solid[sweep.column]), np.ptp(sliced[sweep.column]))
    means = solid["mean"] if spans else sliced["coupled_mean"]
    stiffness = means.iloc[-1] - means.iloc[0]
    if sweep.length_change_mm is None or sweep.stiffness_change is None:
        ours = f"{length:+.1f} mm; {stiffness:+.2f} N/(mm µm)"
        yield Claim(
            source,
            "The mean contact-line length and the mean stiffness both fall over the sweep.",
            ours,
            length < 0 and stiffness < 0,
        )
    else:
        yield Claim(
            source,
            f"The mean contact-line length changes by {sweep.length_change_mm:+g} mm over the "
            "sweep.",
            f"{length:+.1f} mm",
            abs(length / sweep.length_change_mm - 1) < 0.01,
        )
        statement = (
            f"The mean stiffness changes by {sweep.stiffness_change:+g} N/(mm µm) over the sweep."
        )
        yield Claim(
            source,
            statement,
            f"{stiffness:+.2f} N/(mm µm)",
            abs(stiffness / sweep.stiffness_change - 1) < 0.25,
        )
    for extreme, sign, column in (
        ("minimum", -1, sweep.moving_ratio),
        ("maximum", 1, "total_ratio"),
    ):
        if column:
            name = {
                "contact_ratio": "transverse contact",
                "overlap_ratio": "overlap",
                "total_ratio": "total contact",
            }[column]
            for what, measure in (
                ("contact-line length", "length_swing"),
                ("stiffness", "coupled_swing"),
            ):
                ratio = sliced[column].iloc[_peak(sign * sliced[measure].to_numpy())]
                statement = (
                    f"The fluctuation of the {what} has its {extreme} near an integer {name} ratio."
                )
                yield Claim(
                    source,
                    statement,
                    f"{extreme} at a ratio of {ratio:.2f}",
                    abs(ratio - round(ratio)) < NEAR,
                )


def _helix_angles(results: Results, case_id: int) -> Iterator[Block]:
    case = results.entries[case_id].case
    figure, (axes,) = drawing.panels(width=7)
    rows = []
    for (angle, printed), colour in zip(TABLE_2.items(), drawing.shades(len(TABLE_2)), strict=True):
        request = make_request(case.model_copy(update={"helix_angle_deg": angle}), 200, False)
        pair = request.pair
        axes.plot(
            request.position,
            contact_length_mm(pair, request.position),
            color=colour,
            label=f"{angle}°",
        )
        rows.append(
            [
                angle,
                *(
                    f"{x:.4f}"
                    for x in (printed[0], pair.contact_ratio, printed[1], pair.overlap_ratio)
                ),
            ]
        )
    header = [
        "Helix angle (°)",
        "Transverse contact ratio, published",
        "Transverse contact ratio, ours",
        "Overlap ratio, published",
        "Overlap ratio, ours",
    ]
    yield Table(
        f"The contact ratios in Table 2 of {CONTACT_LINE_PAPER}. The published value 1.6411 is a "
        "misprint, since the paper's own total contact ratio implies 1.6144.",
        header,
        rows,
    )
    axes.set(xlabel=drawing.POSITION, ylabel="Contact-line length (mm)")
    drawing.side_legend(figure)
    yield Plot(
        "contact-line-lengths",
        "The total length of the contact lines over one mesh cycle at each helix angle, as in "
        f"figure 4 of {CONTACT_LINE_PAPER}.",
        figure,
    )


def _surface() -> Plot:
    transverse, overlap = np.linspace(1, 2.5, 76), np.linspace(0.5, 4, 176)
    figure, (axes,) = drawing.panels(width=7.5, height=3.8)
    values = [[fluctuation_pct(a, b) for b in overlap] for a in transverse]
    filled = axes.contourf(
        overlap,
        transverse,
        values,
        [0, 1, 2, 4, 6, 9, 13, 20, 30, 45, 70],
        colors=drawing.shades(10)[::-1],
    )
    figure.colorbar(filled, ax=axes, label="Fluctuation of length (%)")
    axes.set(xlabel="Overlap ratio (-)", ylabel="Transverse contact ratio (-)")
    caption = (
        f"The fluctuation of the contact-line length, as in figure 5 of {CONTACT_LINE_PAPER}. It "
        "is zero where either ratio is an integer, and it has ridges where the sum of the two "
        "ratios is an integer."
    )
    return Plot("contact-line-surface", caption, figure)


def _sweep_plot(sweep: Sweep, table: pd.DataFrame) -> Plot:
    sliced, solid = (table[table["solver"] == solver] for solver in ("slicing", "fem-3d"))
    figure, (mean, length, swing) = drawing.panels(1, 3, width=4.1, height=3.3)
    x, geometry = (
        sliced[sweep.column],
        {"color": "#555555", "linestyle": ":", "label": "contact-line length"},
    )
    for axes, column in ((mean, "mean"), (swing, "swing")):
        axes.plot(x, sliced[column], **drawing.method_style("slicing"))
        axes.plot(x, sliced[f"coupled_{column}"], **drawing.method_style(COUPLED))
        axes.plot(solid[sweep.column], solid[column], **FE_POINTS | {"label": "fem-3d"})
    length.plot(x, sliced["length"], **geometry)
    swing.plot(x, sliced["length_swing"], **geometry)
    for axes, label in (
        (mean, "Mean stiffness (N/(mm µm))"),
        (length, "Mean length (mm)"),
        (swing, "Fluctuation (%)"),
    ):
        axes.set(xlabel=sweep.label, ylabel=label)
    drawing.side_legend(figure)
    caption = (
        f"The effect of the {sweep.group}, over the range studied in {CONTACT_LINE_PAPER}. The "
        "fluctuation of the stiffness or of the contact-line length is (maximum − minimum) / mean."
    )
    return Plot(f"contact-line-{sweep.group.replace(' ', '-')}", caption, figure)
