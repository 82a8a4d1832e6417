"""The page of a pair's tolerances: the bands of its results, and which deviation matters."""

from collections.abc import Iterator
from functools import partial

from gearstiff.analytic.design.results import CORNER
from gearstiff.analytic.wording.design import RESULT_WORDS, sized, variable_words
from gearstiff.workflow.outputs.design_plots import bands_figure, sensitivities_figure
from gearstiff.workflow.outputs.words import capital, named
from gearstiff.workflow.pair.tolerance import Scatter
from gearstiff.workflow.report import design_tables as tables
from gearstiff.workflow.report.page import Block, Heading, Paragraph, Plot, Table
from gearstiff.workflow.report.pair_page import over_torque
from gearstiff.workflow.report.pair_page.findings import MODELS

BAND_NAMES = {"nominal": "nominal", "p5": "5 %", "p50": "median", "p95": "95 %"}
RANKED = {
    "peak_to_peak_um": "TE, peak to peak",
    "peak_pressure_MPa": "Flank pressure",
    "root_stress_MPa": "Root stress",
    "face_load_factor": "Face load factor",
    CORNER: "Share on a tip corner",
}
SAMPLING = (
    "Each deviation is normal about the nominal value, with its tolerance at three standard "
    "deviations, and is cut off there. A class's form deviations are taken as crownings, and a "
    "pitch deviation as one tooth that is out of place."
)


def chapters(scatter: Scatter) -> Iterator[Block]:
    yield from (Heading("Summary"), _summary(scatter))
    yield from tables.warnings_chapter(scatter.diagnostics)
    yield from _bands(scatter)
    yield from _ranking(scatter)
    yield from tables.drawing_chapter(scatter.case)
    yield Heading("The sampling")
    worst = max(error for name, error in scatter.confirmed_within.items() if name != CORNER)
    yield Paragraph(SAMPLING)
    yield Paragraph(
        f"The samples follow a Sobol sequence with the seed {scatter.seed}, and are solved by a "
        f"quick model that is exact for the nominal pair. Full solves of "
        f"{scatter.confirmed_samples} samples, at the edges and in the middle of the bands, "
        f"confirm it within {100 * worst:.1f} %."
    )


def _summary(scatter: Scatter) -> Table:
    name = scatter.minimise
    nominal, low, _, high = (sized(name, each, "µm") for each in scatter.objective.values())
    rows = [
        [f"{capital(RESULT_WORDS[name])}, weighted mean", f"{nominal} for the nominal pair"],
        ["The same, for 90 % of the pairs", f"{low} to {high}"],
        [
            "The deviation that matters most to it",
            variable_words(next(iter(scatter.sensitivities))),
        ],
    ]
    if scatter.share_beyond_limits is not None:
        rows.append(["Pairs that break any limit", f"{100 * scatter.share_beyond_limits:.3g} %"])
    rows += [
        [
            f"Pairs with a {RESULT_WORDS[key]} over {sized(key, scatter.limits[key], 'µm')}",
            f"{100 * share:.3g} %",
        ]
        for key, share in scatter.share_beyond.items()
    ]
    caption = f"Of {scatter.samples:,} pairs within the tolerances, by {MODELS[scatter.method]}."
    return Table(caption, [], rows, (0, 1), style="summary")


def _bands(scatter: Scatter) -> Iterator[Block]:
    yield Heading("The scatter of the results")
    caption = (
        f"The bands against the torque; TE is the transmission error. "
        f"{over_torque.key_to(scatter.case)}"
    )
    yield Plot("bands", caption, partial(bands_figure, scatter))
    rows = [
        [
            *(cells if band == "nominal" else [""] * len(cells)),
            label,
            *(tables.result_cell(name, point[name][band]) for name in tables.RESULT_COLUMNS),
        ]
        for cells, point in zip(tables.point_cells(scatter.points), scatter.points, strict=True)
        for band, label in BAND_NAMES.items()
    ]
    header = [*tables.POINT_COLUMNS, "", *tables.RESULT_COLUMNS.values()]
    yield Table("The percentiles at each point of the duty.", header, rows, ())


def _ranking(scatter: Scatter) -> Iterator[Block]:
    yield Heading("Which deviation matters")
    caption = (
        f"The effect on the {RESULT_WORDS[scatter.minimise]}. A total effect is the share of the "
        "variance that involves a deviation. Deviations act together, so the shares may add up to "
        "over 100 %."
    )
    yield Plot("effects", caption, partial(sensitivities_figure, scatter))
    rows = [
        [
            capital(variable_words(key)),
            f"± {scatter.tolerances[key]:g} {named(key)[1]}".strip(),
            *(f"{100 * scatter.sensitivities_by_result[name][key]:.0f}" for name in RANKED),
        ]
        for key in scatter.sensitivities
    ]
    yield Table(
        "The total effect on each result, in %.",
        ["Deviation", "Tolerance", *RANKED.values()],
        rows,
        style="unwrapped",
    )
