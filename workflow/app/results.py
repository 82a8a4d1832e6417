"""The tab with the figures, the drawing and the charts of the design."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import cycle
from math import nan

import numpy as np
from nicegui import ui

import gearstiff
from gearstiff.analytic.results.curve import GEAR_NAMES, Curve
from gearstiff.workflow.app import charts
from gearstiff.workflow.app.answers import Answer
from gearstiff.workflow.app.cards import card, chart, notes, redraw, table, table_rows
from gearstiff.workflow.app.charts import Line
from gearstiff.workflow.app.controls import Controls, icon_button, with_props
from gearstiff.workflow.app.figures import (
    SHARES,
    STIFFNESS,
    STRESS,
    UNITS,
    Result,
    curves_of,
    figures_of,
    further_figures,
)
from gearstiff.workflow.app.mesh_view import MeshView
from gearstiff.workflow.outputs.palette import PALETTE
from gearstiff.workflow.outputs.words import capital

NO_STRESS = "A cracked gear has no root stress here, since that at the crack's tip is infinite."
COLOURS = {"Gear": PALETTE[1], "Planet": PALETTE[1], "Ring": PALETTE[2]}  # even without the pinion


class Results:
    def __init__(self, controls: Controls) -> None:
        self.controls, self.bench = controls, controls.bench
        controls.rebuilt(self._shape, self._build)

    def _shape(self) -> object:
        answer = self.bench.answer
        return answer and (len(answer.scene.wheels), [f.words for f in figures_of(answer.result)])

    def _build(self) -> None:
        if not (answer := self.bench.answer):
            ui.label("The results appear here when the first solution is ready.").classes("empty")
            return
        self.controls.rebuilt(lambda: [*self.bench.pins], self._list_pins)
        with ui.element().classes("tiles"):
            self.tiles = [self._tile(each.words, each.unit) for each in figures_of(answer.result)]
        self.charts: dict[str, ui.echart] = {}
        self.remarks: dict[str, ui.label] = {}
        with ui.element().classes("cards") as cards:
            MeshView(self.controls, len(answer.scene.wheels), self._move_cursor)
            if answer.patterns:
                self._pattern()
            for title in curves_of(answer.result):
                with card(title, "picture" * (title == SHARES)) as line:
                    self.charts[title] = chart(title, {})
                    self.remarks[title] = ui.label().classes("said")
                    if title == STIFFNESS and answer.patterns:
                        with line:
                            self._formula_picker()
            if answer.patterns:
                with card("Further figures", "picture"):
                    self.further = table(["", ""], []).props("hide-header")
        self.controls.rebuilt(self._warnings, self._list_warnings)
        self.drawn: tuple[object, ...] = ()
        self.controls.follow(cards, self._draw)

    def _list_pins(self) -> None:
        with ui.element().classes("line pins"):
            for letter, pin in self.bench.pins.items():
                name = pin.step.document.get("name") or pin.step.mesh.label
                ui.label(f"Pinned as {letter}: {name}").classes("about")
                icon_button("close", f"Unpin {letter}", partial(self.bench.unpin, letter))

    def _tile(self, words: str, unit: str) -> tuple[ui.label, ui.label]:
        with ui.element().classes("tile"):
            ui.label(words).classes("about")
            value = with_props(ui.label().classes("figure"), data_unit=unit)
            return value, ui.label().classes("about")

    def _formula_picker(self) -> None:
        names = {
            each["name"]: f"{each['name']}: {re.split(r'[,.] ', each['summary'])[0]}"
            for each in gearstiff.methods()
            if not each["name"].startswith("fem")
        }
        picker = ui.select(
            names, multiple=True, on_change=self.controls.by_the_user(self.bench.show_formulas)
        )
        picker.props("dense borderless options-dense").classes("picker")
        with_props(picker, aria_label="Formulas beside FE", display_value="Formulas")
        self.controls.follow(picker, lambda: picker.set_value(list(self.bench.formulas)))

    def _pattern(self) -> None:
        with card("Contact pattern", "picture") as line:
            self.pattern = chart("Contact pattern", {})
            with line:
                gear = ui.toggle({name: capital(name) for name in GEAR_NAMES})
                gear.props("dense flat no-caps toggle-color=primary")
                gear.bind_value(self.bench.view, "flank_of").on_value_change(self._draw_pattern)

    def _draw_pattern(self) -> None:
        if self.bench.answer and (
            image := self.bench.answer.patterns.get(self.bench.view.flank_of)
        ):
            options, background = charts.flank(image)
            redraw(self.pattern, options)
            self.pattern.style["background"] = background

    def _warnings(self) -> list[str]:
        return [each.plain for each in self.bench.answer.diagnostics] if self.bench.answer else []

    def _list_warnings(self) -> None:
        if said := self._warnings():
            with card("Warnings"):
                notes(said)

    def _lines(self, answer: Answer, title: str) -> Iterator[Line]:
        own = curves_of(answer.result)[title]
        taken = {name: COLOURS.get(name, usual) for name, usual in zip(own, PALETTE, strict=False)}
        colours = cycle([each for each in PALETTE if each not in taken.values()] or PALETTE)
        for name, values in own.items():
            yield Line(name, answer.result.position, values, taken[name])
        for method, curve in answer.formulas.items():
            if isinstance(curve, Curve) and title != STRESS:
                yield Line(
                    method, curve.position, curves_of(curve)[title]["FE"], next(colours), "dotted"
                )
        for letter, pin in (pins := self._pins(answer)).items():
            position = max(pin.position, answer.result.position, key=len)
            for name, values in curves_of(pin)[title].items():
                if len(pin.position) < len(position):  # a sound pair's cycle, beside a faulty one
                    period = round(float(np.ptp(pin.position)))
                    values = np.interp(position, pin.position, values, period=period)
                is_fellow = name != "FE" and len(pins) == 1 and name in own
                colour = taken[name] if is_fellow else next(colours)
                label = letter if name == "FE" else f"{letter}: {name.lower()}"
                yield Line(label, position, values, colour, "dashed")

    def _pins(self, answer: Answer) -> dict[str, Result]:
        """A pair is compared with pairs, and a stage with stages."""
        results = {letter: pin.answer.result for letter, pin in self.bench.pins.items()}
        return {
            letter: each for letter, each in results.items() if type(each) is type(answer.result)
        }

    def _cursor(self, answer: Answer) -> charts.Options:
        positions = answer.result.position
        return charts.cursor(positions[self.bench.view.row % len(positions)])

    def _move_cursor(self) -> None:
        if answer := self.bench.answer:
            for shown in self.charts.values():
                shown.run_chart_method("setOption", {"series": [self._cursor(answer)]})

    def _draw(self) -> None:
        answer = self.bench.answer
        if not answer or self.drawn == (now := (self.bench.solutions, *self.bench.pins)):
            return
        pins = self._pins(answer)
        self.drawn, letter = now, next(iter(pins), None)
        pinned = {f.words: f.value for f in figures_of(pins[letter])} if letter else {}
        for (value, change), figure in zip(self.tiles, figures_of(answer.result), strict=True):
            value.text = figure.text
            then = pinned.get(figure.words)
            change.text = (
                f"{100 * (figure.value / then - 1):+.1f} % from {letter}".replace("-", "\u2212")
                if then
                else ""
            )
        for title, shown in self.charts.items():
            drawn = list(self._lines(answer, title)) or [
                Line("", answer.result.position[[0, -1]], [nan, nan])
            ]
            options = charts.by_position(drawn, UNITS[title])
            options["series"][0] |= self._cursor(answer)
            redraw(shown, options)
        refused = (why for why in answer.formulas.values() if isinstance(why, str))
        self.remarks[STIFFNESS].text = " ".join(why.partition(";")[0] + "." for why in refused)
        lacks_one = len(curves_of(answer.result)[STRESS]) < min(len(answer.scene.wheels), 3)
        self.remarks[STRESS].text = NO_STRESS * lacks_one
        if answer.patterns:
            self._draw_pattern()
            assert isinstance(answer.result, Curve)
            self.further.rows = table_rows(further_figures(answer.result, answer.geometry))
