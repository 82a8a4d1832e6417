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
    "Mesh stiffness, RMS": ("rms", ".1f"),
    "Mean stiffness, bias": ("bias", "+.1f"),
    "Mean stiffness, worst case": ("worst_mean", "+.1f"),
    "Peak-to-peak TE": ("transmission_peak_to_peak", ".0f"),
    "First harmonic of TE": ("transmission_harmonic_1", ".0f"),
    "Maximum error": ("largest", "+.1f"),
    "Single tooth pair, RMS": ("single_pair", ".1f"),
    "Single contact zone, RMS": ("one_pair_zone", ".1f"),
    "Double contact zone, RMS": ("two_pair_zone", ".1f"),
    "First harmonic": ("harmonic_1", ".0f"),
    "Second harmonic": ("harmonic_2", ".0f"),
    "Third harmonic": ("harmonic_3", ".0f"),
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
            yield Heading(f"{kind.capitalize()} pairs, compared with “{reference}”", 3)
        yield Paragraph(_recommendation(results, ranking, reference, cases), "advice")
        yield from _tables(ranking, reference)
    yield from _root_stress(results, rows)
    yield from _reasons(results, rows)


def _tables(ranking: pd.DataFrame, reference: str) -> Iterator[Table]:
    def cells(row: pd.Series, headings: list[str]) -> list[str]:
        return [number(row[COLUMNS[each][0]], COLUMNS[each][1]) for each in headings]

    first, further = list(COLUMNS)[:FIRST_COLUMNS], list(COLUMNS)[FIRST_COLUMNS:]
    yield Table(
        f"The error of each method relative to “{reference}”, in %. RMS errors are taken over the "
        "mesh cycle and over all cases, and the bias is the average signed error. TE is the "
        "transmission error, which excites noise. Its two columns give the median absolute error "
        "over the cases.",
        ["Method", "Cases", "Cases outside its range", *first],
        [[n, int(r["cases"]), int(r["outside"]), *cells(r, first)] for n, r in ranking.iterrows()],
    )
    yield Table(
        "Further errors in stiffness, in %. The zones of single and double tooth contact exclude "
        "the transitions between them. For the harmonics of the stiffness, the table gives the "
        "median absolute error in amplitude.",
        ["Method", *further],
        [[name, *cells(row, further)] for name, row in ranking.iterrows()],
        folded=True,
    )


def _root_stress(results: Results, rows: pd.DataFrame) -> Iterator[Block]:
    judged = rows.dropna(subset=list(STRESS_COLUMNS), how="all")
    if judged.empty:
        return
    yield Heading("Root stress: ISO 6336-3 compared with FE", 3)
    errors = judged[list(STRESS_COLUMNS)].stack().dropna()
    yield Paragraph(
        f"On these {len(errors)} gears, the nominal root stress of ISO 6336-3:2006, method B, "
        "differs from the maximum tensile fillet stress in the FE solution by "
        f"{errors.min():+.1f} to {errors.max():+.1f} %. The median difference is "
        f"{errors.median():+.1f} %. The FE solution includes the actual load sharing, any relief, "
        "and the load distribution across the face width. The nominal stress includes none of "
        "these."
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
    header = ["Case", "FE method", "Force (N)", "Pinion", "Gear"]
    yield Table(
        "The error of the ISO nominal root stress relative to FE, in %.",
        header,
        table,
        (0, 1),
        folded=True,
    )


def _recommendation(results: Results, ranking: pd.DataFrame, reference: str, cases: int) -> str:
    widest = ranking[ranking["cases"] >= 0.9 * ranking["cases"].max()]
    name, best = shown_name(widest.index[0]), widest.iloc[0]
    text = (
        f"The formula that comes closest to FE is “{name}”, which applies to {int(best['cases'])} "
        f"of these {cases} cases. Its RMS stiffness error over the mesh cycle is "
        f"{best['rms']:.1f} %, and its worst error in the mean stiffness is "
        f"{best['worst_mean']:+.1f} %."
    )
    if best["outside"]:
        text += f" Its range of validity excludes {int(best['outside'])} of these cases."
    if name == "fitted" and results.coefficients["source"] == "this study":
        text += (
            " It was fitted to these same gears. The chapter on the paper's own form gives its "
            "error on gears that were left out of the fit."
        )
    is_refitted = results.coefficients["extended"]["source"] != "shipped"
    if name == "extended" and is_refitted and not results.crosscheck["group"].eq(HELD_OUT).any():
        text += " It was fitted to these same gears."
    if len(widest) > 1:
        text += (
            f" The next best formula is “{shown_name(widest.index[1])}”, with an RMS error of "
            f"{widest['rms'].iloc[1]:.1f} %."
        )
    if best["rms"] > TRUSTED_RMS_PCT:
        return (
            f"Use finite elements (“{reference}”) for gears like these, because no formula has an "
            f"RMS error within {TRUSTED_RMS_PCT} %. {text}"
        )
    return (
        f"Use the method “{name}” if you need a formula, and finite elements (“{reference}”) "
        f"otherwise. {text}"
    )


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
            f"Results with the status “{status}” ({len(group)} in all). The file crosscheck.csv "
            "gives the reason for each."
        )
        yield Table(
            caption, ["Methods", "Cases", "Reason"], table[:MOST_REASONS], (0, 1, 2), folded=True
        )
