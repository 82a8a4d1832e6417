"""What the page shows of an optimum, of the tolerances and of a speed sweep."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from nicegui import ui

from gearstiff.analytic.wording.design import RESULT_WORDS, figure, sized, unit
from gearstiff.workflow.app import charts
from gearstiff.workflow.app.cards import card, chart, table
from gearstiff.workflow.app.charts import Line
from gearstiff.workflow.app.controls import plain_button
from gearstiff.workflow.outputs.palette import PALETTE
from gearstiff.workflow.outputs.words import capital, heading, value_text

Apply = Callable[[dict[str, float]], None]
Rows = Sequence[dict[str, Any]]
MOST_BARS = 10


def _words(result: str) -> str:
    size = unit(result, "µm")
    return capital(RESULT_WORDS[result]) + f" ({size})" * bool(size)


def _charted(title: str, options: charts.Options) -> None:
    with card(title):
        chart(title, options)


def _by_point(
    title: str, header: list[str], points: Rows, cells: Callable[[int, str], list[str]]
) -> None:
    rows = [
        [_words(name), f"{point['torque_Nm']:.5g}", *cells(number, name)]
        for name in RESULT_WORDS
        for number, point in enumerate(points)
        if name in point and name != "root_stress_MPa"
    ]
    with card(title):
        table(["Result", "Torque (N m)", *header], rows)


def optimum(best: Any, apply: Apply) -> None:
    with ui.element().classes("cards"):
        with card("The optimum") as line:
            rows = [
                [heading(key), value_text(value), " to ".join(map(value_text, best.bounds[key]))]
                for key, value in best.values.items()
            ]
            table(["Modification", "Value", "Bounds"], rows)
            with line:
                ui.button("Apply", on_click=partial(apply, best.values)).props("unelevated no-caps")
        if len(best.front) > 1:
            _front(best, apply)
        else:
            _error_curves(best)
    _by_point(
        "Before and after",
        ["Before", "After", ""],
        best.after,
        lambda n, name: [
            *(figure(name, rows[n][name]) for rows in (best.before, best.after)),
            "worse" * (name in best.after[n]["worse"]),
        ],
    )


def _error_curves(best: Any) -> None:
    drawn = [
        Line(f"{point['torque_Nm']:.5g} N m", curve.position, curve.transmission_error_um, colour)
        for point, curve, colour in zip(best.after, best.curves, PALETTE, strict=False)
    ]
    _charted(
        "Transmission error of the optimum",
        charts.by_position(drawn, "µm"),
    )


def _front(best: Any, apply: Apply) -> None:
    across, up = ([each.judged[name] for each in best.front] for name in best.minimise)
    line = Line("Designs", across, up, has_markers=True)
    _charted("The Pareto front", charts.lines([line], *map(_words, best.minimise)))
    with card(f"The designs on the front, of which the optimum is number {best.chosen}"):
        for each in best.front:
            with ui.element().classes("line"):
                ui.label(", ".join(sized(n, v, "µm") for n, v in each.judged.items()))
                plain_button(f"Apply design {each.chosen}", partial(apply, each.values))


def scatter(found: Any, _: Apply) -> None:
    if hasattr(found, "load_factors"):
        ranked = np.sort(found.load_factors)
        line = Line("Stages", ranked, np.linspace(0, 100, len(ranked)))
        _charted(
            "Spread of the mesh load factor",
            charts.lines([line], "Mesh load factor", "Stages below it (%)"),
        )
        return
    bands = {"nominal": "Nominal", "p5": "5 %", "p50": "Median", "p95": "95 %"}
    points = found.over_torque
    drawn = [
        Line(
            words,
            [p["torque_Nm"] for p in points],
            [p[found.minimise][band] for p in points],
            colour,
            "dashed" if "%" in words else "solid",
        )
        for (band, words), colour in zip(bands.items(), PALETTE, strict=False)
    ]
    effects = dict(list(found.sensitivities.items())[:MOST_BARS])
    with ui.element().classes("cards"):
        _charted(
            capital(RESULT_WORDS[found.minimise]),
            charts.lines(drawn, "Torque (N m)", unit(found.minimise, "µm")),
        )
        names = [heading(key).partition(" (")[0] for key in effects]
        _charted(
            "Which deviation matters most",
            charts.bars(names, list(effects.values()), "Share of the variance"),
        )
    _by_point(
        "Percentiles of the manufactured pairs",
        list(bands.values()),
        found.points,
        lambda n, name: [figure(name, found.points[n][name][band]) for band in bands],
    )


def sweep(found: Any, _: Apply) -> None:
    with ui.element().classes("cards"):
        for name, title, size in (
            ("dynamic_factor", "Dynamic factor", ""),
            ("rms_error_um", "RMS of the dynamic transmission error", "µm"),
        ):
            drawn = [
                Line("Speed rising", found.speed_rpm, getattr(found, name)),
                Line(
                    "Speed falling",
                    found.speed_rpm,
                    getattr(found, f"falling_{name}"),
                    PALETTE[1],
                    "dashed",
                ),
            ]
            _charted(title, charts.lines(drawn, "Speed of the pinion (rpm)", size))
