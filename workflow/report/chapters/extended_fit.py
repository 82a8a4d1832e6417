"""A study's fit of the extended formula: its numbers, what each part is worth, and its errors."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gearstiff.analytic.methods.extended.form import PARABOLA, TERMS_BY_KIND
from gearstiff.fitting.extended_errors import body_share_label, errors_by_group
from gearstiff.workflow.outputs.formula import limits
from gearstiff.workflow.outputs.formula.description import levels_of, name_of_part, symbol
from gearstiff.workflow.outputs.formula.typesetting import Typesetter
from gearstiff.workflow.report.mathematics import Math
from gearstiff.workflow.report.page import Block, Equations, Paragraph, Table, number

KINDS = {
    "standard": "External spur, standard rack",
    "racks": "Other racks and centre distances",
    "rings": "Internal spur",
    "helical": "Helical",
}
GROUPS = {"held_out": "held out", "training": "in the fit"}


def _own_errors(fit: dict[str, Any], kind: str) -> dict[str, Any]:
    """Without the shipped ones, which a fit repeats where it has no standard pair."""
    is_shipped = kind == "standard" and PARABOLA in fit["kept_shipped"]
    return {} if is_shipped else errors_by_group(fit, kind)


def blocks(fit: dict[str, Any]) -> Iterator[Block]:
    level, typeset = levels_of(fit)[-1], Typesetter()
    text = (
        "These are its fitted numbers. The command gearstiff manual extended defines the symbols, "
        "and gearstiff formula --latex writes every step."
    )
    if fit["source"] != "this study":
        text += " The study is small, so its fit is held to the shipped one where it has no gears."
    if kept := ", ".join(f"${name_of_part(part)}$" for part in fit["kept_shipped"]):
        text += f" It holds no data for {kept}, so the shipped numbers stay there."
    yield Paragraph(Math(typeset.inline(text)))
    equations = [level.equation("k_T"), *level.fitted()]
    yield Equations(list(typeset.rows(equations)))
    if fit["left_out"]:
        yield Paragraph(
            "The form cannot follow these cases, so they are left out of the fit and do not widen "
            f"its range: {', '.join(fit['left_out'])}.",
            "fault",
        )
    yield _errors(fit)
    yield _numbers(fit)
    if helical := _own_errors(fit, "helical"):
        yield _beside_iso(*next(iter(helical.items())))
    ranges = [
        [words, *(end.replace("-", "−") for end in ends)] for words, *ends in limits.limits(fit)
    ]
    yield Table("The range, outside which the formula warns.", limits.HEADER, ranges, folded=True)


def _errors(fit: dict[str, Any]) -> Table:
    rows = [
        [
            label,
            f"{errors['pairs']} {GROUPS[group]}",
            *(number(value, ".2f") for value in errors["cycle_rms"].values()),
            number(
                errors["by_hand"]["cycle_rms"]["rms_error_pct"] if "by_hand" in errors else np.nan,
                ".2f",
            ),
            number(errors["first_harmonic"]["median_error_pct"]),
            number(errors["first_harmonic"]["median_pct_of_deflection"], ".2f"),
        ]
        for kind, label in KINDS.items()
        for group, errors in _own_errors(fit, kind).items()
    ]
    caption = (
        "Error in % against FE. The last two columns are medians of that in the first harmonic of "
        "the transmission error: over FE's harmonic, and over the mean deflection."
    )
    header = ["Kind", "Pairs", "Cycle RMS", "Worst pair", "By hand, RMS", "TE harm. 1"]
    header.append("The same, of the mean")
    return Table(caption, header, rows, (0, 1))


def _numbers(fit: dict[str, Any]) -> Table:
    rows = []
    for kind, parts in TERMS_BY_KIND.items():
        errors: dict[str, Any] = next(iter(_own_errors(fit, kind).values()), {})
        for part in (part for part in parts if part not in fit["kept_shipped"]):
            name = name_of_part(part)
            shown, meaning = f"${name}$", symbol(name)["means"]
            if part == PARABOLA:
                shown, meaning = "$A_0$, $B_0$", "The reference pair's parabola"
            rows.append(
                [
                    Math(Typesetter().inline(shown)),
                    meaning,
                    ", ".join(str(term["standard_error"] or "kept") for term in fit["terms"][part]),
                    number(errors.get("cycle_rms_without", {}).get(part, np.nan)),
                ]
            )
    caption = (
        "The standard errors of each part's numbers, in their order. The last column is the "
        "cycle's RMS error without that part, on the kind of pair that needs it."
    )
    header = ["Part", "Meaning", "Standard errors", "Error without it (%)"]
    return Table(caption, header, rows, (0, 1, 2))


def _beside_iso(group: str, errors: dict[str, Any]) -> Table:
    rows = [
        [body_share_label(name), own["pairs"]]
        + [
            number(own[formula][f"{measure}_error_pct"], form)
            for formula in ("one_line", "iso")
            for measure, form in (("rms", ".1f"), ("mean", "+.1f"), ("largest", "+.1f"))
        ]
        for name, own in errors["mean_stiffness"].items()
    ]
    caption = (
        f"Error in % in the mean stiffness of the helical pairs {GROUPS[group]}: of our mean "
        "without slices, and of ISO 6336, whose bodies neither twist nor bend."
    )
    measures = [f"{f}, {m}" for f in ("Ours", "ISO") for m in ("RMS", "bias", "worst")]
    return Table(caption, ["The bodies' share of the deflection", "Pairs", *measures], rows)
