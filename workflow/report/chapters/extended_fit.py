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
    "standard": "External spur, standard basic rack",
    "racks": "Other basic racks and centre distances",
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
        "The equations below contain the fitted coefficients of the extended formula. The command "
        "“gearstiff manual extended” defines the symbols, and “gearstiff formula --latex” writes "
        "out every step of the calculation."
    )
    if fit["source"] != "this study":
        text += (
            " This study is small, so the fit is made to follow the built-in formula wherever the "
            "study has no gears of its own."
        )
    if kept := ", ".join(f"${name_of_part(part)}$" for part in fit["kept_shipped"]):
        text += f" The study has no data for {kept}, so the built-in coefficients are kept there."
    yield Paragraph(Math(typeset.inline(text)))
    equations = [level.equation("k_T"), *level.fitted()]
    yield Equations(list(typeset.rows(equations)))
    if fit["left_out"]:
        yield Paragraph(
            "The formula cannot represent the following cases, so they are left out of the fit "
            f"and do not extend its range of validity: {', '.join(fit['left_out'])}.",
            "fault",
        )
    yield _errors(fit)
    yield _numbers(fit)
    if helical := _own_errors(fit, "helical"):
        yield _beside_iso(*next(iter(helical.items())))
    ranges = [
        [words, *(end.replace("-", "−") for end in ends)] for words, *ends in limits.limits(fit)
    ]
    yield Table(
        "The range of validity. Outside it, gearstiff gives a warning.",
        limits.HEADER,
        ranges,
        folded=True,
    )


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
        "The error of the extended formula relative to FE, in %. The stiffness errors are RMS "
        "values over the mesh cycle. “By hand” means that the equations are evaluated exactly as "
        "printed. That is checked only on held-out pairs, which take no part in the fit. The last "
        "two columns give the median error in the first harmonic of the transmission error (TE), "
        "as a percentage of the FE harmonic and as a percentage of the mean deflection."
    )
    header = ["Type of pair", "Pairs", "Stiffness, all pairs", "Stiffness, worst pair"]
    header += ["Stiffness, by hand", "TE harmonic, % of FE", "TE harmonic, % of deflection"]
    return Table(caption, header, rows, (0, 1))


def _numbers(fit: dict[str, Any]) -> Table:
    rows = []
    for kind, parts in TERMS_BY_KIND.items():
        errors: dict[str, Any] = next(iter(_own_errors(fit, kind).values()), {})
        for part in (part for part in parts if part not in fit["kept_shipped"]):
            name = name_of_part(part)
            shown, meaning = f"${name}$", symbol(name)["means"]
            if part == PARABOLA:
                shown, meaning = "$A_0$, $B_0$", "The stiffness parabola of the reference pair"
            rows.append(
                [
                    Math(Typesetter().inline(shown)),
                    meaning,
                    ", ".join(
                        str(term["standard_error"] or "not refitted") for term in fit["terms"][part]
                    ),
                    number(errors.get("cycle_rms_without", {}).get(part, np.nan)),
                ]
            )
    caption = (
        "The standard errors of the coefficients in each part of the formula, in the order in "
        "which they appear in its equation. The last column gives the RMS stiffness error over "
        "the mesh cycle when that part is left out, for the type of pair that needs it."
    )
    header = ["Part", "Meaning", "Standard errors", "Error without this part (%)"]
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
        "The error in mean stiffness relative to FE, in %, for the helical pairs that were "
        f"{GROUPS[group]}. “Extended” is the extended formula's estimate of the mean without "
        "slices. “ISO” is ISO 6336, which ignores the twisting and bending of the gear bodies."
    )
    measures = [f"{f}, {m}" for f in ("Extended", "ISO") for m in ("RMS", "bias", "worst pair")]
    return Table(caption, ["Gear bodies' share of the deflection", "Pairs", *measures], rows)
