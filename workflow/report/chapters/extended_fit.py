"""A study's fit of the extended formula: its numbers, what each part is worth, and its errors."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gearstiff.analytic.methods.extended.form import MEAN, PARABOLA, PLATE, TERMS_BY_KIND
from gearstiff.fitting.extended_errors import body_share_label, errors_by_group
from gearstiff.workflow.outputs.formula import ONE_LINE, equations, tooth_pair_equation
from gearstiff.workflow.report.page import Block, Paragraph, Table, number

MEANINGS = {
    PARABOLA: "A and B",
    "Cz": "Cz, teeth",
    "Calpha": "Cα, pressure angle",
    "Cu": "Cu, ratio",
    "Cx": "Cx, shift",
    "Cr": "Cr, bore and fillet",
    "Cq": "Cq, load",
    "K": "K, coupling",
    "Ch": "Ch, tooth height",
    "Co": "Co, centre distance",
    "Ci": "Ci, ring",
    "Ki": "Ki, a ring's coupling",
    "Cbeta": "Cβ, helix and free faces",
    PLATE: "P, bodies bent as plates",
    MEAN: "Em, pairs in contact",
}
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
    equation = tooth_pair_equation(fit).replace("alpha", "α").replace("beta", "β")
    text = (
        f"{equation.replace('^2', '²')}; the command gearstiff manual extended defines the letters."
    )
    if fit["source"] != "this study":
        text += " The study is small, so its fit is held to the shipped one where it has no gears."
    if kept := ", ".join(MEANINGS[part].partition(",")[0] for part in fit["kept_shipped"]):
        text += f" It holds no data for {kept}, so the shipped numbers stay there."
    yield Paragraph(text)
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
    ranges = [[name, f"{low:.4g}", f"{high:.4g}"] for name, (low, high) in fit["ranges"].items()]
    yield Table("The range, outside which the formula warns.", ["Input", "From", "To"], ranges)


def _errors(fit: dict[str, Any]) -> Table:
    rows = [
        [
            label,
            f"{errors['pairs']} {GROUPS[group]}",
            *(number(value, ".2f") for value in errors["cycle_rms"].values()),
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
    header = ["Kind", "Pairs", "Cycle RMS", "Worst pair", "TE harm. 1", "The same, of the mean"]
    return Table(caption, header, rows, (0, 1))


def _numbers(fit: dict[str, Any]) -> Table:
    written, rows = dict(equations(fit)), []
    written[PARABOLA] = f"{written['A']} n² + {written['B']}"
    for kind, parts in TERMS_BY_KIND.items():
        errors: dict[str, Any] = next(iter(_own_errors(fit, kind).values()), {})
        for part in parts:
            known = ", ".join(str(term["standard_error"] or "kept") for term in fit["terms"][part])
            rows.append(
                [
                    MEANINGS[part],
                    written[part].replace("-", "−"),
                    "shipped value kept" if part in fit["kept_shipped"] else known,
                    number(errors.get("cycle_rms_without", {}).get(part, np.nan)),
                ]
            )
    caption = (
        "The last column is the cycle's RMS error with that factor at 1, or that sum at 0, on the "
        "kind of pair that needs it."
    )
    return Table(caption, ["", "Value", "Standard errors", "Error without it (%)"], rows, (0, 1, 2))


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
        f"Error in % in the mean stiffness of the helical pairs {GROUPS[group]}: of the one line, "
        f"{ONE_LINE}, and of ISO's c_gamma, which has neither R nor P."
    )
    measures = [f"{f}, {m}" for f in ("One line", "ISO") for m in ("RMS", "bias", "worst")]
    return Table(caption, ["Share of R + P in the deflection", "Pairs", *measures], rows)
