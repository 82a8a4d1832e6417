"""The general formula: its held-out errors, and Cz and Calpha as continuous curves."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gearstiff.analytic.methods.extended.letters import BORE_OVER_ROOT
from gearstiff.analytic.methods.formula import PUBLISHED, body_stiffness
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request
from gearstiff.fem.plane.sweep import fem
from gearstiff.workflow.inputs.keys.sample import HELD_OUT, TRAINING
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.pair.reference_pair import like_gear_a
from gearstiff.workflow.report.chapters.coefficients import FE_POINTS
from gearstiff.workflow.report.page import Block, Heading, Paragraph, Plot, Table, number
from gearstiff.workflow.report.results import Results

MEASURES = (
    ("Single tooth pair, RMS error", "single_pair", "rms_error_pct", 0.5),
    ("Single tooth pair, maximum error", "single_pair", "largest_error_pct", 2),
    ("Mean over the mesh cycle, worst gear pair", "cycle_mean", "largest_error_pct", 2),
    ("RMS error over the mesh cycle, worst gear pair", "cycle_rms", "largest_error_pct", 3),
)


def chapter(results: Results) -> Iterator[Block]:
    if not (fit := results.coefficients.get("general")):
        return
    yield Heading("The general formula")
    yield Paragraph(
        f"The general formula has {len(fit['tooth'])} terms for a tooth and "
        f"{len(fit['coupling'])} for the coupling between teeth. The terms were selected and "
        f"fitted on {fit['training']['pairs']} training pairs. They were then tested on "
        f"{fit['held_out']['pairs']} held-out pairs, which took no part in the fit. A further "
        f"{fit['skipped'][TRAINING]} training pairs and {fit['skipped'][HELD_OUT]} held-out pairs "
        "were skipped because they could not mesh."
    )
    rows = [
        [
            label,
            *(number(abs(fit[group][part][key]), ".2f") for group in ("training", "held_out")),
            f"{target:g}",
        ]
        for label, part, key, target in MEASURES
    ]
    caption = (
        "The error in stiffness relative to FE, in %. The training pairs are concentrated towards "
        "the edges of the sampled ranges."
    )
    if refused := fit["training"]["refused"] + fit["held_out"]["refused"]:
        yield Paragraph(
            f"The formula has no stable solution for {refused} pairs, which are left out of the "
            "table below.",
            "fault",
        )
    yield Table(caption, ["", "Training", "Held out", "Target"], rows)
    yield Table(
        "The ranges from which the inputs were sampled.",
        ["Input", "From", "To"],
        [[k, f"{a:g}", f"{b:g}"] for k, (a, b) in fit["ranges"].items()],
    )
    terms = [
        [part, t["term"] or "1", number(t["coefficient"], ".7g"), f"{t['standard_error']:g}"]
        for part in ("tooth", "coupling")
        for t in fit[part]
    ]
    yield Table(
        "The terms of the formula. The command “gearstiff manual general” defines the symbols.",
        ["Part", "Term", "Coefficient", "Standard error"],
        terms,
        (0, 1),
        folded=True,
    )
    yield _corrections(results)
    yield _ratio(results)


def _solve(results: Results, method: str, request: Request) -> Curve:
    return fem(request) if method == "fem" else results.curve(method, request)


def _tooth_pair(results: Results, method: str, **changes: Any) -> Any:
    """The 1:1 formula paper's kT at n = 0 and 0.5: the stiffness with its kC taken out."""
    curve = _solve(results, method, like_gear_a([0, 0.5], True, **changes))
    return 1 / (
        1e3 / curve.stiffness_N_per_m - 2 / body_stiffness(200e3 / 2.6, 20, BORE_OVER_ROOT, 1)
    )


def _corrections(results: Results) -> Plot:
    figure, (cz, calpha) = drawing.panels(1, 2, width=5.4)
    styles = {"general": drawing.method_style("general"), "fem": FE_POINTS}
    for method, teeth, angles in (
        ("general", range(17, 151, 2), np.linspace(14.5, 28, 28)),
        ("fem", [17, 24, 30, 45, 70, 100, 150], [14.5, 17, 20, 22.5, 25, 28]),
    ):
        reference = _tooth_pair(results, method)
        cz.plot(
            teeth,
            [_tooth_pair(results, method, teeth=(z, z))[0] / reference[0] for z in teeth],
            **styles[method],
        )
        ratios = np.array(
            [_tooth_pair(results, method, angle=angle) / reference for angle in angles]
        )
        calpha.plot(angles, ratios[:, 0], **styles[method])
        calpha.plot(
            angles,
            ratios[:, 1],
            **styles[method]
            | ({"linestyle": "--", "label": "general, n = 0.5"} if method != "fem" else {}),
        )
    stated = np.linspace(20, 100)
    cz.plot(stated, PUBLISHED.teeth_factor(stated), **drawing.method_style("published"))
    printed = drawing.method_style("published") | {
        "marker": "s",
        "linestyle": "",
        "label": "published, n = 0",
    }
    calpha.plot(
        list(PUBLISHED.calpha), [terms[1] for terms in PUBLISHED.calpha.values()], **printed
    )
    cz.set(xlabel="Number of teeth z (-)", ylabel="Cz (-)")
    calpha.set(xlabel="Pressure angle (°)", ylabel="Cα (-)")
    drawing.side_legend(figure)
    caption = (
        "The tooth-number factor Cz and the pressure-angle factor Cα, at the pitch point unless "
        "the legend says otherwise. The gears are variants of gear A, the reference gear, and "
        "keep its ratio of root diameter to bore diameter."
    )
    return Plot("general-corrections", caption, figure)


def _ratio(results: Results) -> Plot:
    figure, (single, cycle) = drawing.panels(1, 2, width=5.4)
    for method, mates, style in (
        ("general", range(18, 151, 3), drawing.method_style("general")),
        ("fem", [18, 30, 45, 60, 90, 120, 150], FE_POINTS),
    ):
        for axes, positions, alone in ((single, [0.0], True), (cycle, 60, False)):
            means = [
                _solve(
                    results, method, like_gear_a(positions, alone, (30, z))
                ).stiffness_N_per_m.mean()
                for z in mates
            ]
            axes.plot(np.array(mates) / 30, np.array(means) / 1e6, **style)
    single.set(
        title="Single pair at the pitch point", xlabel="Gear ratio (-)", ylabel=drawing.STIFFNESS
    )
    cycle.set(title="Mean over the cycle", xlabel="Gear ratio (-)", ylabel=drawing.STIFFNESS)
    drawing.side_legend(figure)
    return Plot(
        "general-ratio",
        "The effect of the gear ratio on the stiffness. The pinion of gear pair A meshes with "
        "larger and smaller gears.",
        figure,
    )
