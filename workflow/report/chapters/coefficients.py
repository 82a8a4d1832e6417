"""The fitted coefficients beside the 1:1 formula paper's, with its figures 8 to 10."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gearstiff.analytic.methods.formula import PUBLISHED, Formula
from gearstiff.analytic.methods.literature import FORMULA_PAPER
from gearstiff.fitting.formula import changed_fillets, tooth_stiffness
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.report.page import Block, Equations, Heading, Paragraph, Plot, Table, number
from gearstiff.workflow.report.results import Results, single_pair

PAPERS_FORM = (
    r"\frac{k_T}{E\,b} = A\,n + B \qquad "
    r"\frac{k_T}{E\,b} = C_z\,C_\alpha \left( A'\,n^2 + B' \right)"
)
FE_POINTS: dict[str, Any] = {
    "marker": "o",
    "linestyle": "",
    "color": "black",
    "markersize": 4,
    "label": "fem",
}


def chapter(results: Results) -> Iterator[Block]:
    fit = results.coefficients
    if results.plan["study"]["fit"] == "none":
        return
    if fit["source"] != "this study":
        yield Heading("Coefficients")
        yield Paragraph(
            "In this study, the method “fitted” uses the built-in coefficients, because "
            f"{fit['not_fitted_because']}."
        )
        return
    yield Heading("Comparison: the paper's own form, refitted")
    reference, valid = fit["reference"], fit["validity"]
    yield Paragraph(
        f"The coefficients in this chapter are only for comparison with {FORMULA_PAPER}, and "
        "should not be cited. The paper uses the first equation below for one tooth, and the "
        "second for one tooth pair."
    )
    yield Equations([PAPERS_FORM])
    yield Paragraph(
        "In this refit, the tooth-number factor Cz comes from gears that all have the same bore. "
        "It therefore falls as teeth are added, because the gear body grows around that bore. The "
        "Cz in the table to cite keeps the ratio of root diameter to bore diameter constant, and "
        "so it rises with the number of teeth." + _changed_fillets(fit)
    )
    yield Paragraph(
        f"The reference gear is case {reference['case']} at {reference['force_N']:g} N. The data "
        f"cover {valid['teeth'][0]:g} to {valid['teeth'][1]:g} teeth and loads of "
        f"{valid['load_N_per_mm'][0]:.0f} to {valid['load_N_per_mm'][1]:.0f} N/mm, all at a gear "
        "ratio of 1:1."
    )
    header = ["Coefficient", "Published", "Refitted", "Standard error", "RMS residual (%)"]
    caption = (
        "The published and the refitted coefficients. For the standard errors, each gear counts "
        "as one observation."
    )
    yield Table(caption, header, list(_rows(fit)))
    yield _held_out(fit["held_out"])
    formulas = {"published": PUBLISHED, "fitted": Formula.from_coefficients(fit)}
    yield _pair_plot(results, formulas)
    yield _cz_plot(fit, formulas)
    if len(fit["Calpha"]) > 1:
        yield _calpha_plot(fit, formulas)


def _changed_fillets(fit: dict[str, Any]) -> str:
    changes = [f"to {radius:.3g} at {angle}°" for angle, radius in changed_fillets(fit).items()]
    if not changes:
        return ""
    return (
        " The refitted pressure-angle factor Cα also includes the effect of a change in the root "
        "fillet, because the tool tip radius, in modules, changes from "
        f"{fit['reference']['rack_tip_radius']:.3g} {', and '.join(changes)}. The Cα in the table "
        "to cite excludes this effect."
    )


def _rows(fit: dict[str, Any]) -> Iterator[list[str]]:
    def row(label: str, part: dict[str, Any], key: str, theirs: float | None) -> list[str]:
        return [
            label,
            "none given" if theirs is None else number(theirs, ".5g"),
            number(part[key], ".5g"),
            number(part["standard_errors"][key], ".2g"),
            number(part["residuals"]["rms_error_pct"], ".2f"),
        ]

    yield from (row(f"{key}, one tooth", fit["tooth"], key, None) for key in "AB")
    yield from (
        row(f"{key}′, tooth pair", fit["pair"], key, getattr(PUBLISHED, key)) for key in "AB"
    )
    for power, term, theirs in zip(
        (3, 2, 1, 0), ("z³", "z²", "z", "constant"), PUBLISHED.cz, strict=True
    ):
        yield row(f"Cz, {term}", fit["Cz"], f"z{power}", theirs)
    for angle, part in fit["Calpha"].items():
        if "residuals" in part:
            square, constant = PUBLISHED.calpha.get(float(angle), (None, None))
            yield row(f"Cα at {angle}°, n²", part, "n2", square)
            yield row(f"Cα at {angle}°, constant", part, "n0", constant)


def _held_out(held_out: dict[str, Any]) -> Table:
    def errors(entry: dict[str, Any]) -> list[str]:
        return [number(entry.get(key, np.nan)) for key in ("rms_error_pct", "largest_error_pct")]

    rows = [[g["case"], *errors(g), g.get("note", g.get("reason", ""))] for g in held_out["gears"]]
    caption = (
        "When each gear in turn is left out of the fit and then predicted, the error in "
        "single-pair stiffness is {} % RMS and {} % at worst. Click to see the error for each gear."
    )
    header = ["Gear left out", "RMS error (%)", "Maximum error (%)", "Note"]
    return Table(caption.format(*errors(held_out)), header, rows, (0, 3), folded=True)


def _pair_plot(results: Results, formulas: dict[str, Formula]) -> Plot:
    reference = results.coefficients["reference"]

    rows = tooth_stiffness(single_pair(results.rows([reference["case_id"]])))
    figure, (axes,) = drawing.panels(width=6.5)
    axes.plot(rows["position"], rows["pair"], **FE_POINTS)
    for name, formula in formulas.items():
        values = formula.tooth_pair(
            reference["teeth"], reference["pressure_angle_deg"], rows["position"]
        )
        axes.plot(rows["position"], values, **drawing.method_style(name))
    axes.set(xlabel=drawing.POSITION, ylabel="kT / (E b) (-)")
    drawing.side_legend(figure)
    caption = (
        f"The stiffness of the reference tooth pair, as in figure 8 of {FORMULA_PAPER}. The "
        "points at the ends of the path of contact, where the tip corners touch, are left out of "
        "the fit."
    )
    return Plot("paper-figure-8", caption, figure)


def _cz_plot(fit: dict[str, Any], formulas: dict[str, Formula]) -> Plot:
    figure, (axes,) = drawing.panels(width=6.5)
    data = {fit["reference"]["teeth"]: 1.0} | {
        int(z): value for z, value in fit["Cz"]["data"].items()
    }
    axes.plot(list(data), list(data.values()), **FE_POINTS)
    teeth = np.linspace(min(data), max(data), 100)
    for name, formula in formulas.items():
        axes.plot(teeth, formula.teeth_factor(teeth), **drawing.method_style(name))
    axes.set(xlabel="Number of teeth z (-)", ylabel="Cz (-)")
    drawing.side_legend(figure)
    caption = (
        f"The tooth-number factor Cz, as in figure 9 of {FORMULA_PAPER}. The paper takes Cz from "
        "another formula. The refitted Cz comes from FE solutions with one bore diameter, so it "
        "also includes the part of the gear body's compliance that the paper's body stiffness kC "
        "misses. It is therefore not valid for other bores."
    )
    return Plot("paper-figure-9", caption, figure)


def _calpha_plot(fit: dict[str, Any], formulas: dict[str, Formula]) -> Plot:
    figure, (axes,) = drawing.panels(width=6.5, height=4)
    for angle, part in fit["Calpha"].items():
        if "data" in part:
            axes.plot(
                part["data"]["position"], part["data"]["ratio"], **FE_POINTS | {"markersize": 2.5}
            )
            position = np.linspace(min(part["data"]["position"]), max(part["data"]["position"]))
            for name, formula in formulas.items():
                if float(angle) in formula.calpha:
                    axes.plot(
                        position,
                        formula.angle_factor(float(angle), position),
                        **drawing.method_style(name),
                    )
            axes.annotate(
                f"{angle}°", (0, part["n0"]), (0, -15), textcoords="offset points", ha="center"
            )
    axes.set(xlabel=drawing.POSITION, ylabel="Cα (-)")
    drawing.side_legend(figure)
    return Plot(
        "paper-figure-10",
        f"The factor Cα at each pressure angle, as in figure 10 of {FORMULA_PAPER}.",
        figure,
    )
