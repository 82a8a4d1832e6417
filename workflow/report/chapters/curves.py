"""Each case's stiffness by FE, and by the formulas that come nearest."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from gearstiff.analytic.errors import GearstiffError
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.report.chapters.ranking import judged_rows
from gearstiff.workflow.report.page import Block, Heading, Paragraph, Plot
from gearstiff.workflow.report.results import Results, full_cycle, single_pair

MOST_CASES, FORMULAS_DRAWN = 24, 3
MARGINS = {"left": 0.11, "right": 0.98, "bottom": 0.28, "top": 0.84, "wspace": 0.25}


def chapter(results: Results) -> Iterator[Block]:
    checked = judged_rows(results).dropna(subset="rms_error_pct")
    cases = results.cases.loc[checked["case_id"].unique()].drop_duplicates("case")
    if cases.empty:
        return
    yield Heading("Curves per case")
    yield Paragraph(
        "Each figure compares the FE solution with the formulas that come closest to it. Where a "
        "caption gives two values, the first is the pinion's and the second is the gear's."
    )
    shown = cases.iloc[:: -(-len(cases) // MOST_CASES)]
    if len(shown) < len(cases):
        yield Paragraph(
            f"This chapter shows {len(shown)} of the {len(cases)} cases. The command “gearstiff "
            "compare” plots any of the others."
        )
    rows = results.rows(shown.index)
    for case_id, case in shown.iterrows():
        own = rows[rows["case_id"] == case_id]
        best = checked[checked["case_id"] == case_id].sort_values("rms_error_pct", kind="stable")
        # On a plain spur pair, slicing only repeats the method that it slices.
        labels = list(best.drop_duplicates("rms_error_pct")["method"].head(FORMULAS_DRAWN))
        is_damaged = results.request(case_id, 1, True).pair.has_faults
        alone = "Single tooth pair, damaged" if is_damaged else "Single tooth pair"
        parts = {"Full mesh cycle": full_cycle(own), alone: single_pair(own)}
        figure, axes = drawing.panels(1, 2, height=3.6, **MARGINS)
        for each, (title, part) in zip(axes, parts.items(), strict=True):
            _draw(each, results, part, labels)
            each.set(xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS)
            each.set_title(title, y=1)  # a stated height spares measuring every tick
            each.locator_params(nbins=4)
        drawing.legend_below(figure)
        figure.suptitle(drawing.literal(case["case"]), fontweight="bold")
        yield Plot(f"case-{case_id}", _caption(case), figure)


def _draw(axes: Any, results: Results, rows: pd.DataFrame, labels: list[str]) -> None:
    first = rows.iloc[0]
    axes.plot(
        rows["position"], rows["stiffness_N_per_m"] / 1e6, **drawing.method_style(first["solver"])
    )
    alone = first["kind"] == "single_pair"
    # A helical pair's curve is smooth, and its slices are slow.
    count = 30 if first["helix_angle_deg"] == 0 else 9
    cycles = 1 if alone else round(np.ptp(rows["position"]))
    request = results.request(first["case_id"], count if alone or cycles > 1 else 5 * count, alone)
    for label in labels:
        with suppress(GearstiffError):  # the cross-check has the reason
            stiffness = results.curve(label, request).stiffness_N_per_m
            axes.plot(request.position, stiffness / 1e6, **drawing.method_style(label))


def _caption(case: pd.Series) -> str:
    helix = f"the helix angle is {case['helix_angle_deg']:g}°"
    plane = f"plane {case['plane']} is assumed"
    kind = plane if case["solver"] == "fem" else helix
    held = case["gear_bore_diameter_mm" if case["gear_teeth"] > 0 else "gear_outer_diameter_mm"]
    return (
        f"Case “{case['case']}” has {case['pinion_teeth']}/{case['gear_teeth']} teeth, a module "
        f"of {case['module_mm']:.4g} mm, a pressure angle of {case['pressure_angle_deg']:.3g}° "
        f"and a face width of {case['face_width_mm']:.4g} mm. The gears are held at diameters of "
        f"{case['pinion_bore_diameter_mm']:.4g}/{held:.4g} mm. The normal force is "
        f"{case['force_N']:.5g} N, and {kind}."
    )
