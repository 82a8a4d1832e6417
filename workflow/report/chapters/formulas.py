"""The table to cite, the extended formula behind it, and the printed formula beside that."""

from collections.abc import Iterator
from contextlib import suppress
from math import prod
from typing import Any

import numpy as np
import pandas as pd

from gearstiff.analytic.errors import GearstiffError
from gearstiff.analytic.wording.design import listed
from gearstiff.fitting.formula_table import effective
from gearstiff.fitting.ranking import rank_methods
from gearstiff.workflow.inputs.keys.sample import HELD_OUT
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.formula import table
from gearstiff.workflow.pair.reference_pair import like_gear_a
from gearstiff.workflow.report.chapters import extended_fit
from gearstiff.workflow.report.chapters.ranking import COLUMNS, judged_rows
from gearstiff.workflow.report.mathematics import Math
from gearstiff.workflow.report.page import Block, Equations, Heading, Paragraph, Plot, Table, number
from gearstiff.workflow.report.results import Results, full_cycle
from gearstiff.workflow.study.database import read_table

FORMULAS = {"published": "Published", "fitted": "Refitted", "extended": "Extended"}
MEASURES = (
    "Mesh stiffness, RMS",
    "Mean stiffness, worst case",
    "Single tooth pair, RMS",
    "Peak-to-peak TE",
    "First harmonic of TE",
)
CITED = (
    "Case",
    "$\\alpha$ (°)",
    "Ratio",
    "Teeth",
    "Basic rack",
    "$A$",
    "$B$",
    "$C_z$",
    "$C_\\alpha$",
    "$n_0$",
)
MOST_ROWS, MOST_ANGLES = 300, 6


def chapter(results: Results) -> Iterator[Block]:
    fit = results.coefficients["extended"]
    if fit["source"] == "shipped":
        return
    rows = read_table(results.folder / "formula_table.csv").to_dict("records")
    if rows:
        yield from _cited(rows)
    yield Heading("The extended formula")
    yield from extended_fit.blocks(fit)
    if rows:
        yield _design_charts(fit, sorted({row["pressure_angle_deg"] for row in rows}))
    yield Heading("Comparison with the published formula")
    judged = judged_rows(results)
    yield from _side_by_side(results, judged[judged["method"].isin(FORMULAS)])


def _cited(rows: list[dict[str, Any]]) -> Iterator[Block]:
    yield Heading("The table to cite")
    yield Paragraph(
        Math(
            "The equation below gives the stiffness $k_T$ of one tooth pair at the position $n$, "
            "which is measured in base pitches from the pitch point. The stiffness peaks at "
            "$n_0$. $C_z$ is the tooth-number factor, $C_\\alpha$ is the pressure-angle factor, "
            "$E$ is Young's modulus, and $b$ is the face width."
        )
    )
    yield Equations([table.EQUATION])
    shown = rows[:MOST_ROWS]
    cells = [
        [row["case"], *(cell.replace("-", "−") for cell in own)]
        for row, own in zip(shown, table.cells(shown), strict=True)
    ]
    count = f"{len(shown)} of the {len(rows)} rows" if len(shown) < len(rows) else "all rows"
    caption = (
        f"This table shows {count} of formula_table.csv. Each row applies to the gears and the "
        "load of its case."
    )
    yield Table(caption, list(map(Math, CITED)), cells, folded=len(shown) > 25, style="cited")
    yield Paragraph(" ".join(table.NOTES))


def _side_by_side(results: Results, rows: pd.DataFrame) -> Iterator[Block]:
    """On the pairs that the printed form takes, if there are any."""
    printed = rows[rows["method"] == "published"].dropna(subset="rms_error_pct")
    kind = "pairs" if len(printed) in (0, rows["case_id"].nunique()) else "external spur pairs"
    if len(printed):
        rows = rows[rows["case_id"].isin(printed["case_id"])]
    ranking = rank_methods(rows)
    names = [name for name in FORMULAS if name in ranking.index]
    if "extended" not in names:
        return
    errors = listed(
        [f"{ranking.loc[n, 'rms']:.1f} % for the {FORMULAS[n].lower()} formula" for n in names]
    )
    judged = f"{kind}, which were also used for fitting"
    if rows["group"].eq(HELD_OUT).any():
        judged = f"held-out {kind}, which took no part in the fit"
    yield Paragraph(
        f"The formulas are compared with FE on this study's {judged}. The RMS stiffness error "
        f"over the mesh cycle is {errors}. The published formula adds the tooth pairs as parallel "
        "springs and limits contact to the theoretical path of contact. Refitting its "
        "coefficients cannot correct either assumption. The extended formula includes the "
        "coupling between teeth and contact at the tip corners.",
        "advice",
    )
    yield Table(
        "The error of each formula relative to FE, in %. TE is the transmission error, and its "
        "two columns give the median absolute error over the cases.",
        ["Formula", "Method", "Cases", *MEASURES],
        [
            [FORMULAS[name], name, int(ranking.loc[name, "cases"])]
            + [number(ranking.loc[name, COLUMNS[m][0]], COLUMNS[m][1]) for m in MEASURES]
            for name in names
        ],
        (0, 1),
    )
    own = rows[rows["method"] == "extended"].dropna(subset="rms_error_pct")
    shown = {
        "First case": own["case_id"].iloc[0],
        "Extended formula's worst case": own.set_index("case_id")["rms_error_pct"].idxmax(),
    }
    figure, axes = drawing.panels(1, 2, 5.4, 3.3, right=0.87, **drawing.MARGINS)
    for each, (title, case_id) in zip(axes, shown.items(), strict=True):
        cycle, request = full_cycle(results.rows([case_id])), results.request(case_id, 200)
        style = drawing.method_style(cycle["solver"].iloc[0])
        each.plot(cycle["position"], cycle["stiffness_N_per_m"] / 1e6, **style)
        for name in names:
            with suppress(GearstiffError):  # the cross-check has the reason
                stiffness = results.curve(name, request).stiffness_N_per_m / 1e6
                each.plot(request.position, stiffness, **drawing.method_style(name))
        each.set(xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS)
        each.set_title(f"{title}: {drawing.literal(cycle['case'].iloc[0], 25)}", y=1)
    drawing.side_legend(figure)
    yield Plot(
        "three-formulas",
        "The mesh stiffness over one mesh cycle, by the three formulas and by FE.",
        figure,
    )


def _design_charts(fit: dict[str, Any], angles: list[float]) -> Plot:
    (flattest, steepest), (fewest, most) = (
        fit["ranges"][n] for n in ("pressure_angle_deg", "teeth")
    )
    if not 1 < len(angles) <= MOST_ANGLES:
        angles = np.linspace(flattest, steepest, 5).round(1).tolist()
    mates = np.unique(np.geomspace(fewest, most, 12).round()).astype(int).tolist()
    figure, (b, a, cz, calpha) = drawing.panels(
        2,
        2,
        5.4,
        3,
        right=0.87,
        hspace=0.28,
        **drawing.MARGINS | {"bottom": 0.09, "top": 0.97, "left": 0.08, "wspace": 0.26},
    )

    def chart(axes: Any, product: str, pairs: dict[float, Any], **style: Any) -> None:
        found = {}
        for x, (teeth, angle) in pairs.items():
            with suppress(GearstiffError):  # such gears cannot mesh
                row = effective(fit, like_gear_a(1, True, teeth, angle))
                found[x] = prod(row[name] for name in product.split())
        axes.plot(list(found), list(found.values()), **style)

    for angle, colour in zip(angles, drawing.shades(len(angles)), strict=True):
        for axes, name in ((b, "Cz Calpha B"), (a, "Cz Calpha A")):
            chart(
                axes,
                name,
                {z / 30: ((30, z), angle) for z in mates},
                color=colour,
                label=f"{angle:g}°",
            )
    chart(cz, "Cz", {z: ((z, z), 20) for z in mates}, color="black")
    steep = np.linspace(flattest, steepest, 10).tolist()
    chart(calpha, "Calpha", {angle: ((30, 30), angle) for angle in steep}, color="black")
    b.set(xlabel="Gear ratio (-)", ylabel="Peak, Cz Cα B (-)")
    a.set(xlabel="Gear ratio (-)", ylabel="Curvature, Cz Cα A (-)")
    cz.set(xlabel="Number of teeth on each gear (-)", ylabel="Cz (-)")
    calpha.set(xlabel="Pressure angle (°)", ylabel="Cα (-)")
    drawing.side_legend(figure)
    caption = (
        "These design charts come from the extended formula. The gears have no profile shift, and "
        "have the same load and the same ratio of root diameter to bore diameter as the reference "
        "gear. The pinion has 30 teeth, except in the chart of Cz."
    )
    return Plot("design-charts", caption, figure)
