"""The relief paper redrawn: its two helical pairs, its two spur pairs, and its claims."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gearstiff.analytic.diagnostics import diagnostic
from gearstiff.analytic.geometry.flank import EdgeRelief
from gearstiff.analytic.methods.literature import RELIEF_PAPER, opening
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.report.page import Block, Heading, Paragraph, Plot, Table, number
from gearstiff.workflow.report.results import Results, full_cycle
from gearstiff.workflow.report.sources.claims import Claim, claims_table

FULL_AMOUNT_UM, FULL_LENGTH_MM = 50, 1.524
RATIOS = {"LCR": (1.58, 0.27), "HCR": (1.71, 3.19)}
TABLE_3 = {
    0.932: (221, 157),
    1.6: (189, 141),
    2.2: (137, 125),
    2.8: (127, 110),
}  # greatest and mean MN/m
# Mean and peak-to-peak MN/m, and the greatest transmission error in um.
TABLE_4 = {
    "LCR": {"": (235, 130, 6.8), " short relief": (208, 72, 5.2), " full relief": (195, 41, 4.1)},
    "HCR": {"": (482, 15, 2.1), " short relief": (455, 8, 1.8), " full relief": (431, 5, 1.6)},
}


def chapter(results: Results) -> Iterator[Block]:
    requests = {name: results.request(i, 48) for name in RATIOS for i in results.named(name)}
    if requests:
        yield Heading(f"{opening(RELIEF_PAPER)}: tip relief")
        yield claims_table(
            "Our results come from slicing with the energy method, as in the paper. LCR and HCR "
            "are the paper's helical pairs with a low and a high contact ratio.",
            (c for n, r in requests.items() for c in _claims(results, n, r)),
        )
        yield Paragraph(
            "The paper's relief of 50 µm is several times the deflection of these pairs, so it "
            "unloads the relieved zone completely. This lowers the stiffness, and can only raise "
            "the maximum transmission error. In the paper's Table 4, the pair with a face width "
            "of 200 mm has about one eighth of the ISO stiffness, and the transmission errors do "
            "not equal the force divided by the stiffness. For similar reliefs, the stiffness in "
            "its Table 3 is lower than in its Table 4, so Table 3 may describe a different pair "
            "or gear body."
        )
        if "LCR" in requests:
            yield _table_3(results, requests["LCR"])
        yield _table_4(results)
        yield from (_sweeps(results, name, request) for name, request in requests.items())
    if models := results.named("Model I", "Model II"):
        rows = results.crosscheck[results.crosscheck["case_id"].isin(models)].dropna(
            subset="rms_error_pct"
        )
        table = [
            [
                r.case,
                r.method,
                *(number(x) for x in (r.mean_error_pct, r.rms_error_pct, r.largest_error_pct)),
                "ignores the relief"
                if diagnostic("ignores-modifications").message in r.note
                else "",
            ]
            for r in rows.sort_values(["case_id", "rms_error_pct"]).itertuples()
        ]
        yield Table(
            "The error in stiffness of each method relative to plane FE, in %, for the spur pairs "
            f"with tip relief in {RELIEF_PAPER}.",
            ["Case", "Method", "Error in the mean", "RMS error", "Maximum error", "Note"],
            table,
            (0, 1, 5),
        )


def _relieved(results: Results, request: Request, amount_um: float, length_mm: float) -> Curve:
    pair = request.pair
    relief = (
        EdgeRelief(1e-3 * amount_um / pair.module_mm, length_mm / pair.module_mm)
        if amount_um * length_mm
        else None
    )
    pinion, gear = (g.ground(tip_relief=relief) for g in pair.gears)
    return results.curve("slicing", replace(request, pair=replace(pair, pinion=pinion, gear=gear)))


def _claims(results: Results, name: str, request: Request) -> Iterator[Claim]:
    source, pair, printed = f"{opening(RELIEF_PAPER)}, {name}", request.pair, RATIOS[name]
    ours = pair.contact_ratio, pair.overlap_ratio
    statement = (
        f"The transverse contact ratio is {printed[0]}, and the overlap ratio is {printed[1]}."
    )
    yield Claim(
        source, statement, f"{ours[0]:.2f} and {ours[1]:.2f}", np.allclose(ours, printed, atol=0.02)
    )
    plain, full = (
        _relieved(results, request, 0, 0),
        _relieved(results, request, FULL_AMOUNT_UM, FULL_LENGTH_MM),
    )
    before, after = plain.stiffness_N_per_m / 1e6, full.stiffness_N_per_m / 1e6
    theirs, drop = (
        1 - TABLE_4[name][" full relief"][0] / TABLE_4[name][""][0],
        1 - after.mean() / before.mean(),
    )
    yield Claim(
        source,
        f"Full relief lowers the mean stiffness by {theirs:.0%}.",
        f"{drop:.0%}",
        abs(drop / theirs - 1) < 0.25,
    )
    ours_text = f"from {np.ptp(before):.0f} to {np.ptp(after):.0f} MN/m"
    yield Claim(
        source,
        "Full relief lowers the peak-to-peak variation of the stiffness.",
        ours_text,
        np.ptp(after) < np.ptp(before),
    )
    before, after = plain.transmission_error_um, full.transmission_error_um
    ours_text = f"from {before.max():.1f} to {after.max():.1f} µm"
    yield Claim(
        source,
        "Full relief lowers the maximum transmission error.",
        ours_text,
        after.max() < before.max(),
    )


def _table_3(results: Results, request: Request) -> Table:
    rows = []
    for length, (greatest, mean) in TABLE_3.items():
        ours = _relieved(results, request, 52, length).stiffness_N_per_m / 1e6
        rows.append([f"{length:g}", greatest, f"{ours.max():.0f}", mean, f"{ours.mean():.0f}"])
    header = [
        "Relief length (mm)",
        "Maximum, published",
        "Maximum, ours",
        "Mean, published",
        "Mean, ours",
    ]
    return Table(
        f"The stiffness in MN/m with 52 µm of relief, compared with Table 3 of {RELIEF_PAPER}. We "
        "assume that this table describes the LCR pair.",
        header,
        rows,
    )


def _table_4(results: Results) -> Table:
    rows = []
    for name, printed in (
        (pair + relief, values) for pair, part in TABLE_4.items() for relief, values in part.items()
    ):
        for case_id in results.named(name):
            solid, sliced = (
                full_cycle(results.rows([case_id])),
                results.curve("slicing", results.request(case_id, 48)),
            )
            columns = [printed]
            for stiffness, error in (
                (sliced.stiffness_N_per_m, sliced.transmission_error_um),
                (solid["stiffness_N_per_m"], solid["transmission_error_um"]),
            ):
                columns.append(
                    (
                        round(stiffness.mean() / 1e6),
                        round(np.ptp(stiffness) / 1e6),
                        round(error.max(), 1),
                    )
                )
            rows.append(
                [name, *(" / ".join(map(str, values)) for values in zip(*columns, strict=True))]
            )
    header = [
        "Case",
        "Mean stiffness (MN/m)",
        "Peak-to-peak stiffness (MN/m)",
        "Maximum transmission error (µm)",
    ]
    return Table(
        f"A comparison with Table 4 of {RELIEF_PAPER}. Each cell gives the published value, our "
        "value by slicing, and our value by solid FE, in that order.",
        header,
        rows,
    )


def _sweeps(results: Results, name: str, request: Request) -> Plot:
    figure, axes = drawing.panels(2, 2, width=5.2, height=2.9)
    for share, colour in zip(np.linspace(0, 1, 6), drawing.shades(6), strict=True):
        designs = {
            "Length varied": (FULL_AMOUNT_UM, share * FULL_LENGTH_MM),
            "Amount varied": (share * FULL_AMOUNT_UM, FULL_LENGTH_MM),
        }
        for column, (title, design) in enumerate(designs.items()):
            curve = _relieved(results, request, *design)
            axes[column].plot(
                curve.position,
                curve.stiffness_N_per_m / 1e6,
                color=colour,
                label=f"{share:.0%} of full relief",
            )
            axes[column].set(title=title, xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS)
            axes[column + 2].plot(curve.position, curve.transmission_error_um, color=colour)
            axes[column + 2].set(xlabel=drawing.POSITION, ylabel=drawing.TRANSMISSION_ERROR)
    drawing.side_legend(figure)
    caption = (
        f"The effect of the length and the amount of relief on the {name} pair, computed by "
        f"slicing as in {RELIEF_PAPER}. Full relief is {FULL_AMOUNT_UM} µm over a length of "
        f"{FULL_LENGTH_MM} mm."
    )
    return Plot(f"relief-{name}", caption, figure)
