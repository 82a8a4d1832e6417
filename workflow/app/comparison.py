"""The tab that sets the pinned designs beside the present one."""

from functools import partial

from nicegui import ui

from gearstiff.workflow.app.cards import card, table
from gearstiff.workflow.app.controls import Controls, plain_button
from gearstiff.workflow.app.document import differences
from gearstiff.workflow.app.fields import text_of
from gearstiff.workflow.app.figures import figures_of
from gearstiff.workflow.app.workbench import Workbench
from gearstiff.workflow.outputs.words import heading

LONGEST_CELL = 60


def comparison(controls: Controls) -> None:
    bench = controls.bench
    controls.rebuilt(lambda: (bench.solutions, *bench.pins), partial(_build, bench))
    # A button that is built anew with each solution would lose a click at that moment.
    controls.rebuilt(lambda: [*bench.pins], partial(_buttons, bench))


def _cell(value: object) -> str:
    text = "\u2013" if value is None else text_of(value)
    return text if len(text) <= LONGEST_CELL else text[:LONGEST_CELL] + "…"


def _build(bench: Workbench) -> None:
    if not bench.pins:
        ui.label(
            "Press Pin to keep a design. Its curves then stay in the charts as dashed lines, and "
            "this tab lists how the next designs differ from it."
        ).classes("empty")
        return
    designs = {letter: pin.answer for letter, pin in bench.pins.items()}
    designs |= {"Now": bench.answer} if bench.answer else {}
    figures = [
        {f"{f.words} ({f.unit})" if f.unit else f.words: f.text for f in figures_of(each.result)}
        for each in designs.values()
    ]
    with card("Results"):
        names = dict.fromkeys(name for each in figures for name in each)
        table(["", *designs], [[n, *(_cell(each.get(n)) for each in figures)] for n in names])
    with card("Inputs that differ"):
        if rows := differences([each.document for each in designs.values()]):
            table(["", *designs], [[heading(key), *map(_cell, row)] for key, row in rows.items()])
        else:
            ui.label("The inputs are the same.").classes("about")


def _buttons(bench: Workbench) -> None:
    if not bench.pins:
        return
    with card("Pinned designs"):
        for letter, pin in bench.pins.items():
            with ui.element().classes("line start"):
                plain_button(f"Go back to {letter}", partial(bench.take, pin.step), "restore")
                plain_button(f"Unpin {letter}", partial(bench.unpin, letter), "close")
