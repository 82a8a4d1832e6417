"""The cases' results side by side, and against the inputs in which they differ."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from gearstiff.analytic.wording.friction import LEFT_OUT
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.words import heading
from gearstiff.workflow.report.page import Block, Heading, Paragraph, Plot, Table, number
from gearstiff.workflow.report.results import Results
from gearstiff.workflow.report.varied import cell, series_in, varied_inputs
from gearstiff.workflow.study.database import read_table
from gearstiff.workflow.study.receipts import run_diagnostics

Columns = dict[str, tuple[str, float, str]]  # by key: the heading, a factor and the format
COLUMNS: Columns = {
    "mean_stiffness_N_per_m": ("Mean stiff\u00adness (MN/m)", 1e-6, ".1f"),
    "transmission_error_peak_to_peak_um": ("Peak-to-peak TE (µm)", 1, ".2f"),
    "transmission_error_harmonic_1_um": ("First har\u00admonic of TE (µm)", 1, ".2f"),
    "peak_pressure_MPa": ("Flank pres\u00adsure (MPa)", 1, ".0f"),
    "pinion_root_stress_MPa": ("Pinion root stress (MPa)", 1, ".0f"),
    "gear_root_stress_MPa": ("Gear root stress (MPa)", 1, ".0f"),
    "face_load_factor": ("Face load factor", 1, ".2f"),
}
LOSSES: Columns = {
    "efficiency": ("Effi\u00adciency (%)", 100, ".3f"),
    "power_loss_W": ("Power loss (W)", 1, ".4g"),
    "loss_factor": ("Loss factor", 1, ".4f"),
    "flash_temperature_K": ("Flash tem\u00adpera\u00adture (K)", 1, ".1f"),
    "film_thickness_um": ("Film thick\u00adness (µm)", 1, ".3f"),
    "film_ratio": ("Film over rough\u00adness", 1, ".2f"),
}
CHARTED = {
    "mean_stiffness_N_per_m": "Mean stiffness (MN/m)",
    "transmission_error_peak_to_peak_um": "Peak-to-peak TE (µm)",
    "peak_pressure_MPa": "Flank pressure (MPa)",
    "root_stress_MPa": "Maximum root stress (MPa)",
}
MOST_ROWS, INPUTS_BESIDE, MOST_UNFOLDED, MOST_CHARTS, MOST_NAMED = 500, 4, 20, 3, 8
MOST_COLUMNS = 7  # of a table of inputs, beside its first


def summaries(results: Results) -> pd.DataFrame:
    found = read_table(results.folder / "results.csv").set_index("case_id").head(MOST_ROWS)
    return found.assign(case=results.cases["case"])


def warnings_table(results: Results) -> Iterator[Table]:
    if warnings := run_diagnostics(results.folder):
        caption = (
            f"Warnings about the cases ({len(warnings)} in all). They are also recorded in "
            "manifest.json."
        )
        rows = [[each.plain] for each in warnings]
        yield Table(caption, ["Warning"], rows, folded=len(warnings) > 5)


def chapter(results: Results) -> Iterator[Block]:
    found = summaries(results)
    varied = varied_inputs(results, list(found.index))
    beside = _most_telling(varied)
    yield Heading("The designs")
    yield results_table(found, varied[beside], len(results.cases))
    yield from _losses_table(found, varied[beside])
    if len(beside) < varied.shape[1]:
        yield from _input_tables(found["case"], varied.drop(columns=beside))
    yield from warnings_table(results)
    study = results.plan["study"]
    if study["report"] or study["sample"]:  # its own chapters draw what it varies
        return
    varied = varied.loc[:, varied.nunique() > 1]
    numeric = [key for key in varied if pd.api.types.is_numeric_dtype(varied[key])]
    for index, key in enumerate(numeric[:MOST_CHARTS], 1):
        caption = (
            f"The results are plotted against the input “{heading(key)}”. Lines join designs that "
            "differ only in this input."
        )
        yield Plot(f"designs-{index}", caption, _chart(found, varied, key))
    if len(numeric) > MOST_CHARTS:
        yield Paragraph(
            f"Further inputs vary but have no chart ({len(numeric) - MOST_CHARTS} in all)."
        )


def _side_by_side(
    found: pd.DataFrame, beside: pd.DataFrame, columns: Columns, title: str = "Case"
) -> tuple[list[str], list[list[Any]]]:
    """The header and the rows: each case's name, its inputs, and these results."""
    rows = [
        [
            row["case"],
            *map(cell, beside.loc[case_id]),
            *(number(factor * row[key], form) for key, (_, factor, form) in columns.items()),
        ]
        for case_id, row in found.iterrows()
    ]
    return [title, *map(heading, beside), *(label for label, _, _ in columns.values())], rows


def results_table(
    found: pd.DataFrame, beside: pd.DataFrame, count: int, title: str = "Case"
) -> Table:
    header, rows = _side_by_side(found, beside, COLUMNS, title)
    for row, warnings in zip(rows, found["warnings"], strict=True):
        row.append(len(warnings.split(" | ")) if warnings else 0)
    which = "these" if count == len(rows) else f"all {count}"
    caption = (
        "These results were computed with finite elements (FE). TE is the transmission error. "
        f"Click a column heading to sort the table. The file results.csv contains {which} rows, "
        "together with every input, the minimum and maximum stiffness, and the warnings."
    )
    return Table(caption, [*header, "Warn\u00adings"], rows, style="sortable")


def _losses_table(found: pd.DataFrame, beside: pd.DataFrame) -> Iterator[Table]:
    if known := {n: each for n, each in LOSSES.items() if n in found and found[n].notna().any()}:
        header, rows = _side_by_side(found, beside, known)
        yield Table(f"The losses of the same designs. {LEFT_OUT}", header, rows, style="sortable")


def _most_telling(varied: pd.DataFrame) -> list[str]:
    """The inputs that stand beside the results: first those that tell the most designs apart."""
    texts, chosen = varied.map(cell), list[str]()
    for _ in range(min(INPUTS_BESIDE, texts.shape[1])):
        others = (key for key in texts if key not in chosen)
        chosen.append(max(others, key=lambda key: (~texts.duplicated([*chosen, key])).sum()))
    return [key for key in varied if key in chosen]


def _input_tables(names: pd.Series, varied: pd.DataFrame) -> Iterator[Table]:
    """It runs down the page along its longer side, and is split if it is still too wide."""
    table = [["Case", *map(heading, varied)]]
    table += [[names[case_id], *map(cell, row)] for case_id, row in varied.iterrows()]
    if is_turned := varied.shape[1] > len(varied):
        table = [list(column) for column in zip(*table, strict=True)]
    caption = f"The other inputs in which the designs differ ({varied.shape[1]} in all)."
    style = "" if is_turned else "sortable"
    for start in range(1, len(table[0]), MOST_COLUMNS):
        header, *rows = ([row[0], *row[start : start + MOST_COLUMNS]] for row in table)
        yield Table(caption, header, rows, folded=len(table) > MOST_UNFOLDED, style=style)
        caption = "The other inputs, continued."


def _chart(found: pd.DataFrame, varied: pd.DataFrame, key: str) -> Figure:
    stresses = found[["pinion_root_stress_MPa", "gear_root_stress_MPa"]]
    values = found.assign(root_stress_MPa=stresses.max(axis=1), x=varied[key])
    values["mean_stiffness_N_per_m"] /= 1e6
    others = varied.drop(columns=key).map(cell)
    series = [values.loc[cases].sort_values("x") for cases in series_in(varied, key)]
    figure, panels = drawing.panels(2, 2, height=2.6)
    for axes, (column, label) in zip(panels, CHARTED.items(), strict=True):
        for rows, colour in zip(series, drawing.shades(len(series)), strict=True):
            name = _series_name(rows, others) if 1 < len(series) <= MOST_NAMED else None
            axes.plot(rows["x"], rows[column], "o-", color=colour, label=name)
        axes.set(ylabel=label)
        axes.ticklabel_format(axis="y", useOffset=False)
    figure.axes[2].set(xlabel=heading(key))
    figure.axes[3].set(xlabel=heading(key))
    drawing.legend_below(figure)
    return figure


def _series_name(rows: pd.DataFrame, others: pd.DataFrame) -> str:
    """A lone design goes by its name, and a line by the other inputs that its designs share."""
    if len(rows) == 1:
        return drawing.literal(rows["case"].iloc[0], 30).lstrip("_")
    own, rest = others.loc[rows.index[0]], others.drop(index=rows.index)
    parts = []
    while len(rest):  # until no other line fits the description
        key = (rest != own).sum().idxmax()
        parts.append(f"{heading(key)}: {own[key]}")
        rest = rest[rest[key] == own[key]]
    return "\n".join(map(drawing.literal, parts))
