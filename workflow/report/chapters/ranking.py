"""Which formula to trust: the methods ranked by their error against FE."""

from collections.abc import Iterator

import pandas as pd

from gearstiff.fitting.ranking import rank_methods
from gearstiff.workflow.inputs.keys.sample import HELD_OUT, TRAINING
from gearstiff.workflow.pair.method_errors import STRESS_COLUMNS
from gearstiff.workflow.pair.method_table import shown_name
from gearstiff.workflow.report.page import Block, Heading, Paragraph, Table, number
from gearstiff.workflow.report.results import Results

COLUMNS = {
    "Cycle RMS": ("rms", ".1f"),
    "Bias of mean": ("bias", "+.1f"),
    "Worst mean": ("worst_mean", "+.1f"),
    "TE peak to peak": ("transmission_peak_to_peak", ".0f"),
    "TE harm. 1": ("transmission_harmonic_1", ".0f"),
    "Largest": ("largest", "+.1f"),
    "Single pair RMS": ("single_pair", ".1f"),
    "One-pair zone RMS": ("one_pair_zone", ".1f"),
    "Two-pair zone RMS": ("two_pair_zone", ".1f"),
    "Harm. 1": ("harmonic_1", ".0f"),
    "Harm. 2": ("harmonic_2", ".0f"),
    "Harm. 3": ("harmonic_3", ".0f"),
}
FIRST_COLUMNS = 5
TRUSTED_RMS_PCT = 5
MOST_REASONS = 200


def judged_rows(results: Results) -> pd.DataFrame:
    """The cross-check, without the pairs that the group `training` gave to a fit."""
    return results.crosscheck[results.crosscheck["group"] != TRAINING]


def chapter(results: Results) -> Iterator[Block]:
    yield Heading("Which method to trust")
    rows = judged_rows(results)
    kinds = results.cases["helix_angle_deg"].eq(0).map({True: "spur", False: "helical"})
    kinds = kinds.where(results.cases["gear_teeth"] > 0, "internal " + kinds)
    groups = rows.groupby([rows["case_id"].map(kinds), "reference"], sort=False)
    for (kind, reference), group in groups:
        ranking = rank_methods(group)
        if ranking.empty:
            continue
        cases = group["case_id"].nunique()
        if groups.ngroups > 1 or kind != "spur":
            yield Heading(f"{kind.capitalize()} pairs, against {reference}", 3)
        yield Paragraph(_recommendation(results, ranking, reference, cases), "advice")
        yield from _tables(ranking, reference)
    yield from _root_stress(results, rows)
    yield from _reasons(results, rows)


def _tables(ranking: pd.DataFrame, reference: str) -> Iterator[Table]:
    def cells(row: pd.Series, headings: list[str]) -> list[str]:
        return [number(row[COLUMNS[each][0]], COLUMNS[each][1]) for each in headings]

    first, further = list(COLUMNS)[:FIRST_COLUMNS], list(COLUMNS)[FIRST_COLUMNS:]
    yield Table(
        f"Error in % against {reference}. RMS values are pooled over the cases. TE is the "
        "transmission error, which excites noise; its figures are median errors in amplitude.",
        ["Method", "Cases", "Outside its range", *first],
        [[n, int(r["cases"]), int(r["outside"]), *cells(r, first)] for n, r in ranking.iterrows()],
    )
    yield Table(
        "The same by zone, without the change-over between them, and by harmonic of the stiffness.",
        ["Method", *further],
        [[name, *cells(row, further)] for name, row in ranking.iterrows()],
        folded=True,
    )


def _root_stress(results: Results, rows: pd.DataFrame) -> Iterator[Block]:
    judged = rows.dropna(subset=list(STRESS_COLUMNS), how="all")
    if judged.empty:
        return
    yield Heading("Root stress: ISO 6336-3 against FE", 3)
    errors = judged[list(STRESS_COLUMNS)].stack().dropna()
    yield Paragraph(
        f"The nominal stress of ISO 6336-3:2006, method B, differs from the greatest tensile "
        f"fillet stress of FE by {errors.min():+.1f} to {errors.max():+.1f} % on these "
        f"{len(errors)} gears, with a median of {errors.median():+.1f} %. FE has the real load "
        "sharing, any relief, and the load's spread over the face; the standard has none of them."
    )
    table = [
        [
            results.cases.loc[row["case_id"], "case"],
            row["reference"],
            f"{row['force_N']:.5g}",
            *(number(row[column], "+.1f") for column in STRESS_COLUMNS),
        ]
        for _, row in judged.head(MOST_REASONS).iterrows()
    ]
    header = ["Case", "FE", "Force (N)", "Pinion", "Gear"]
    yield Table("Error of ISO's nominal root stress, in %.", header, table, (0, 1), folded=True)


def _recommendation(results: Results, ranking: pd.DataFrame, reference: str, cases: int) -> str:
    widest = ranking[ranking["cases"] >= 0.9 * ranking["cases"].max()]
    name, best = shown_name(widest.index[0]), widest.iloc[0]
    text = (
        f"Of the formulas, {name} comes closest to {reference} on {int(best['cases'])} of these "
        f"{cases} cases: {best['rms']:.1f} % RMS over the cycle, with its mean "
        f"{best['worst_mean']:+.1f} % off at worst."
    )
    if best["outside"]:
        text += f" {int(best['outside'])} of the cases lie outside its range."
    if name == "fitted" and results.coefficients["source"] == "this study":
        text += " It was fitted to these same gears; its held-out error is under Coefficients."
    is_refitted = results.coefficients["extended"]["source"] != "shipped"
    if name == "extended" and is_refitted and not results.crosscheck["group"].eq(HELD_OUT).any():
        text += " It was fitted to these same gears."
    if len(widest) > 1:
        text += f" Next is {shown_name(widest.index[1])}, at {widest['rms'].iloc[1]:.1f} %."
    if best["rms"] > TRUSTED_RMS_PCT:
        return (
            f"Use {reference} for gears like these: no formula is within {TRUSTED_RMS_PCT} % "
            f"RMS. {text}"
        )
    return f"Use {name} if you need a formula, and {reference} otherwise. {text}"


def _reasons(results: Results, rows: pd.DataFrame) -> Iterator[Block]:
    noted = rows[rows["status"] != "ok"]
    noted = noted.assign(case=noted["case_id"].map(results.cases["case"]))
    for status, group in noted.groupby("status"):
        table = []
        for note, alike in group.groupby("note", sort=False):
            names = list(alike["case"].unique())
            more = f" and {len(names) - 6} more" if len(names) > 6 else ""
            table.append([", ".join(alike["method"].unique()), ", ".join(names[:6]) + more, note])
        caption = (
            f"{status.capitalize()}: {len(group)} rows of crosscheck.csv, which has every reason."
        )
        yield Table(
            caption, ["Methods", "Cases", "Reason"], table[:MOST_REASONS], (0, 1, 2), folded=True
        )
