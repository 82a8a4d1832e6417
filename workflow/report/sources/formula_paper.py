"""The 1:1 formula paper regenerated: where converged FE differs from it, and its figures 3 to 7."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from gearstiff.analytic.methods.formula import PUBLISHED
from gearstiff.analytic.methods.literature import FORMULA_PAPER
from gearstiff.fitting.formula import INNER_PATH, inner_path, tooth_stiffness, usable_rows
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.report.page import Block, Heading, Plot, Table, number
from gearstiff.workflow.report.results import Results, full_cycle, single_pair

SERIES = {
    5: ("module", "ABCD", "m = {module_mm:g} mm"),
    6: ("tooth number", "AEF", "z = {pinion_teeth}"),
    7: ("pressure angle", "GAHICJ", "{pressure_angle_deg:g}°, m = {module_mm:g} mm"),
}
PRINTED_B = {"G": 5.7305e-2, "H": 8.8033e-2}  # the 1:1 formula paper, Eqs. 14 and 15


def chapter(results: Results) -> Iterator[Block]:
    rows = results.rows(results.cases.index[results.cases["case"].isin(list("ABCDEFGHIJ"))])
    if usable_rows(rows).empty:
        return
    loads = tooth_stiffness(single_pair(rows))
    gears = {
        name: loads[loads["case_id"] == results.named(name)[0]] for name in loads["case"].unique()
    }
    yield Heading(f"Comparison with {FORMULA_PAPER}")
    header = ["Quantity", "Published", "Converged FE", "Comment"]
    differences = list(_differences(gears, loads, full_cycle(rows)))
    yield Table(
        "The differences between the paper and a converged FE solution. In the paper's formula, "
        "B′ sets the stiffness of a tooth pair at the pitch point, and A′ sets its curvature "
        "along the path of contact.",
        header,
        differences,
        (0, 1, 2, 3),
    )
    if "A" in gears:
        yield _figure_3(gears["A"])
    if names := [name for name in "ABCD" if name in gears]:
        yield _figure_4(loads, names)
    for figure, (subject, members, label) in SERIES.items():
        if present := [gears[name] for name in members if name in gears]:
            yield _series(figure, subject, present, label)


def _parabola(rows: pd.DataFrame) -> tuple[float, float]:
    inner = inner_path(rows)
    square, constant = np.polyfit(inner["position"] ** 2, inner["pair"], 1)
    return square, constant


def _at(rows: pd.DataFrame, column: str, position: float) -> float:
    return float(np.interp(position, rows["position"], rows[column]))


def _differences(
    gears: dict[str, pd.DataFrame], loads: pd.DataFrame, cycles: pd.DataFrame
) -> Iterator[list[str]]:
    for name, printed in PRINTED_B.items():
        if name in gears:
            angle = gears[name]["pressure_angle_deg"].iloc[0]
            yield [
                f"B′ at {angle:g}° (gear {name})",
                f"{printed:.4f}",
                f"{_parabola(gears[name])[1]:.4f}",
                "",
            ]
    if "A" not in gears:
        return
    a = gears["A"]
    square, constant = _parabola(a)
    yield [
        "B′, gear A",
        f"{PUBLISHED.B:.4f}",
        f"{constant:.4f}",
        "The paper does not specify the root fillet. We use a tool tip radius of 0.38 modules.",
    ]
    yield [
        "A′, gear A",
        number(PUBLISHED.A, ".4f"),
        number(square, ".4f"),
        f"The fit covers the inner {INNER_PATH:.0%} of the path of contact.",
    ]
    modules = [gears[name] for name in "ABCD" if name in gears]
    yield [
        "B′ at modules " + ", ".join(f"{g['module_mm'].iloc[0]:g}" for g in modules),
        "the same for all",
        ", ".join(f"{_parabola(g)[1]:.4f}" for g in modules),
        "These gears have the same bore, so they are not geometrically similar. The paper's body "
        "stiffness kC covers only the twist of a plain ring, and the relative load F/(E b m) "
        "differs between the gears.",
    ]
    by_load = {
        force: _at(own, "stiffness_N_per_m", 0)
        for force, own in loads[loads["case"] == "A"].groupby("force_N")
    }
    low, high = min(by_load), max(by_load)
    rise = f"{100 * (by_load[high] / by_load[low] - 1):+.1f} %"
    yield [
        f"Stiffness of gear A as the load rises from {low:.0f} to {high:.0f} N",
        "unchanged",
        rise,
        "The contact band widens as the load rises.",
    ]
    scale = a["pinion_youngs_modulus_GPa"].iloc[0] * a["face_width_mm"].iloc[0]
    parallel = scale / (2 / a["body"].iloc[0] + 1 / (_at(a, "pair", -0.5) + _at(a, "pair", 0.5)))
    both = _at(cycles[cycles["case_id"] == a["case_id"].iloc[0]], "stiffness_N_per_m", -0.5) / 1e6
    yield [
        "Stiffness of gear A with two tooth pairs in contact, at n = 0.5",
        f"{parallel:.0f} MN/m, if the FE single-pair stiffnesses are added as the paper assumes",
        f"{both:.0f} MN/m",
        "A loaded tooth also deflects its neighbour.",
    ]


def _gear_stiffness(rows: pd.DataFrame, gear: str) -> pd.Series:
    return rows["force_N"] / rows[f"{gear}_deflection_um"]


def _figure_3(rows: pd.DataFrame) -> Plot:
    figure, (axes,) = drawing.panels(width=6.5)
    axes.plot(rows["position"], _gear_stiffness(rows, "pinion"), "k--", label="driving gear, k1")
    axes.plot(rows["position"], _gear_stiffness(rows, "gear"), "k:", label="driven gear, k2")
    axes.plot(rows["position"], rows["stiffness_N_per_m"] / 1e6, "k", label="pair, k")
    axes.set(xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS)
    drawing.side_legend(figure)
    return Plot(
        "paper-figure-3",
        "The stiffness of each gear and of the pair in case A, with one tooth pair loaded, as in "
        f"figure 3 of {FORMULA_PAPER}.",
        figure,
    )


def _figure_4(loads: pd.DataFrame, names: list[str]) -> Plot:
    figure, axes = drawing.panels(2, 2, width=5.2, height=3)
    for each, name in zip(axes, names, strict=False):
        by_force = dict(iter(loads[loads["case"] == name].groupby("force_N")))
        start = INNER_PATH * loads.loc[loads["case"] == name, "position"].min()
        for index, (position, colour) in enumerate(
            zip(np.linspace(start, 0, 6), drawing.shades(6), strict=True), 1
        ):
            stiffness = [
                _at(rows, "stiffness_N_per_m", position) / 1e6 for rows in by_force.values()
            ]
            each.plot(
                list(by_force), stiffness, "o-", markersize=3, color=colour, label=f"#{index}"
            )
        each.set(title=f"Gear {name}", xlabel="Force (N)", ylabel=drawing.STIFFNESS)
    drawing.side_legend(figure)
    caption = (
        f"The single-pair stiffness against load, as in figure 4 of {FORMULA_PAPER}. The six "
        "positions run from near the start of contact (#1) to the pitch point (#6)."
    )
    return Plot("paper-figure-4", caption, figure)


def _series(figure_number: int, subject: str, gears: list[pd.DataFrame], label: str) -> Plot:
    figure, axes = drawing.panels(2, 2, width=5.2, height=3)
    for rows, colour in zip(gears, drawing.shades(len(gears)), strict=True):
        first = rows.iloc[0]
        scale = first["pinion_youngs_modulus_GPa"] * first["face_width_mm"]
        curves = {
            "(a) Driven gear": _gear_stiffness(rows, "gear"),
            "(b) Driven tooth": scale * rows["driven"],
            "(c) Gear pair": rows["stiffness_N_per_m"] / 1e6,
            "(d) Tooth pair": scale * rows["pair"],
        }
        for each, (title, values) in zip(axes, curves.items(), strict=True):
            each.plot(
                rows["position"],
                values,
                color=colour,
                label=f"{first['case']}: {label.format(**first)}",
            )
            each.set(title=title, xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS)
    drawing.side_legend(figure)
    return Plot(
        f"paper-figure-{figure_number}",
        f"The effect of the {subject} on the stiffness, as in figure {figure_number} of "
        f"{FORMULA_PAPER}.",
        figure,
    )
