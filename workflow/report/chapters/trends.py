"""Each method's error against tooth number, pressure angle, bore and load."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.pair.method_table import METHODS
from gearstiff.workflow.report.chapters.ranking import judged_rows
from gearstiff.workflow.report.page import Block, Heading, Plot
from gearstiff.workflow.report.results import Results

BINS = 8


def _inputs(cases: pd.DataFrame) -> dict[str, pd.Series]:
    def both(column: str) -> pd.Series:
        return np.sqrt(cases[f"pinion_{column}"] * cases[f"gear_{column}"])

    return {
        "Teeth, geometric mean of both gears (-)": both("teeth"),
        "Pressure angle (°)": cases["pressure_angle_deg"],
        "Root diameter / bore, geometric mean (-)": both("root_diameter_mm")
        / both("bore_diameter_mm"),
        "Load per face width (N/mm)": cases["force_N"] / cases["face_width_mm"],
    }


def chapter(results: Results) -> Iterator[Block]:
    rows = judged_rows(results).dropna(subset="mean_error_pct")
    # The axes are those of external gears.
    rows = rows[rows["method"].isin(METHODS) & rows["case_id"].map(results.cases["gear_teeth"] > 0)]
    if rows["case_id"].nunique() < 2:
        return
    inputs = _inputs(results.cases.query("gear_teeth > 0").loc[rows["case_id"].unique()])
    varied = {label: values for label, values in inputs.items() if values.round(6).nunique() > 1}
    if not varied:
        return
    yield Heading("Error against the inputs")
    figure, axes = drawing.panels(1 + (len(varied) > 2), min(len(varied), 2), height=3.3)
    for unused in axes[len(varied) :]:
        unused.remove()
    for each, (label, values) in zip(axes, varied.items(), strict=False):
        for method, own in rows.groupby("method", sort=False):
            style = drawing.method_style(method)
            points = pd.DataFrame(
                {"x": own["case_id"].map(values).round(6), "y": own["mean_error_pct"]}
            )
            each.plot(
                *points.head(200).T.values, ".", color=style["color"], alpha=0.3, markersize=4
            )
            few = points["x"].nunique() <= 2 * BINS
            bins = (
                points["x"].to_numpy()
                if few
                else pd.qcut(points["x"], BINS, duplicates="drop").to_numpy()
            )
            each.plot(*points.groupby(bins).median().T.values, **style)
        each.axhline(0, color="black", linewidth=0.8)
        each.set(xlabel=label, ylabel="Error in mean stiffness (%)")
    drawing.legend_below(figure)
    caption = (
        "The error of each method in the mean mesh stiffness is plotted against the inputs. Each "
        "dot is one case, and the lines join the medians. The other inputs are not held constant "
        "within a plot."
    )
    yield Plot("error-trends", caption, figure)
