"""For each input that varies, the FE curves over one another."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from gearstiff.analytic.wording.design import listed
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.words import heading
from gearstiff.workflow.report.chapters.designs import MOST_ROWS
from gearstiff.workflow.report.page import Block, Heading, Paragraph, Plot
from gearstiff.workflow.report.results import Results, full_cycle, single_pair
from gearstiff.workflow.report.varied import cell, series_in, varied_inputs

MOST_FIGURES, MOST_CURVES, MOST_NAMED = 8, 8, 4
AROUND_A_FAULT = 1.5  # mesh cycles on either side
STYLES = ("-", *drawing.DASHES)  # so that the curves can be told apart in grey
MARGINS = {"left": 0.09, "right": 0.98, "bottom": 0.1, "top": 0.97, "wspace": 0.27, "hspace": 0.3}


def chapter(results: Results) -> Iterator[Block]:
    study = results.plan["study"]
    # The paper's own chapter draws its sweeps.
    if study["sample"] or "paper" in study["report"] or len(results.cases) < 2:
        return
    varied = varied_inputs(results, list(results.cases.index[:MOST_ROWS]))
    series = {key: _longest_series(varied, key) for key in varied}
    swept = [key for key, values in series.items() if len(values) > 1]
    yield Heading("The curves side by side")
    for index, key in enumerate(swept[:MOST_FIGURES], 1):
        yield _plot(
            results,
            f"sweep-{index}",
            heading(key),
            series[key].map(cell),
            _rest(varied, series[key]),
        )
    if not swept:
        names = results.cases["case"].drop_duplicates()
        yield _plot(results, "sweep-designs", "Case", names, "")
    if len(swept) > MOST_FIGURES:
        yield Paragraph(
            f"Further inputs vary but have no figure ({len(swept) - MOST_FIGURES} in all)."
        )


def _longest_series(varied: pd.DataFrame, key: str) -> pd.Series:
    """The input's values by case, where it takes the most with all else alike."""
    values = max(
        (varied.loc[own, key].drop_duplicates() for own in series_in(varied, key)), key=len
    )
    return values.sort_values() if pd.api.types.is_numeric_dtype(values) else values


def _rest(varied: pd.DataFrame, series: pd.Series) -> str:
    others = varied.loc[series.index[0]].drop(series.name)
    if not 0 < len(others) <= MOST_NAMED:
        return " All other inputs are the same."
    return (
        f" For all curves, {listed([f'“{heading(k)}” is {cell(v)}' for k, v in others.items()])}."
    )


def _plot(results: Results, name: str, title: str, labels: pd.Series, rest: str) -> Plot:
    count = len(labels)
    labels = labels.iloc[np.unique(np.linspace(0, count - 1, MOST_CURVES).round().astype(int))]
    rows, cases = results.rows(labels.index), [results.entries[n].case for n in labels.index]
    figure, (stiffness, error, alone, key) = drawing.panels(2, 2, height=2.7, **MARGINS)
    cycles = full_cycle(rows)
    if all(len(c.pinion.faults + c.gear.faults) <= 1 for c in cases):
        cycles = _around_the_fault(cycles)
    for index, (case_id, label) in enumerate(labels.items()):
        style: dict[str, Any] = {"color": drawing.shades(len(labels))[index], "linewidth": 1.5}
        style |= {"linestyle": STYLES[index % len(STYLES)], "label": drawing.literal(label, 30)}
        cycle, single = (own[own["case_id"] == case_id] for own in (cycles, single_pair(rows)))
        stiffness.plot(cycle["position"], cycle["stiffness_N_per_m"] / 1e6, **style)
        error.plot(cycle["position"], cycle["transmission_error_um"], **style)
        alone.plot(single["position"], single["stiffness_N_per_m"] / 1e6, **style)
    stiffness.set(xlabel=drawing.POSITION, ylabel="Mesh stiffness (MN/m)")
    error.set(xlabel=drawing.POSITION, ylabel=drawing.TRANSMISSION_ERROR)
    alone.set(xlabel=drawing.POSITION, ylabel="Single-pair stiffness (MN/m)")
    key.axis("off")
    names = [line.get_label() for line in alone.lines]
    key.legend(alone.lines, names, title=drawing.literal(title, 45), loc="center", frameon=False)
    some = f" Only {len(labels)} of the {count} curves are shown." if len(labels) < count else ""
    subject = "case" if title == "Case" else f"value of the input “{title}”"
    caption = f"Each curve is the FE result for one {subject}.{some}{rest}"
    if any(results.request(n, 1, True).pair.has_faults for n in labels.index):
        caption += " The single-pair stiffness is that of the damaged tooth."
    return Plot(name, caption, figure)


def _around_the_fault(cycles: pd.DataFrame) -> pd.DataFrame:
    """The cycles near the greatest loss of stiffness, with each curve continued periodically."""
    loss = 1 - cycles["stiffness_N_per_m"] / cycles["healthy_stiffness_N_per_m"]
    if not loss.max() > 1e-4:
        return cycles
    centres, parts = cycles.loc[loss.dropna().groupby(cycles["case_id"]).idxmax(), "position"], []
    if np.ptp(centres) > AROUND_A_FAULT:  # the fault itself moves
        return cycles
    for _, own in cycles.groupby("case_id"):
        period = max(np.ceil(np.ptp(own["position"])), 1)
        first = round(centres.median() / period)
        parts += [own.assign(position=own["position"] + (first + n) * period) for n in range(-3, 4)]
    whole = pd.concat(parts)
    return whole[abs(whole["position"] - centres.median()) <= AROUND_A_FAULT]
