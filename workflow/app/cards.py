"""The cards, tables and notes in which results stand."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from nicegui import ui

from gearstiff.workflow.app.charts import Options
from gearstiff.workflow.app.controls import with_props
from gearstiff.workflow.app.messages import (
    sentence,
)


@contextmanager
def card(title: str, style: str = "") -> Iterator[ui.element]:
    """Yields the line of its title, which may take controls."""
    with ui.element("section").classes(f"card {style}"):
        with ui.element().classes("line") as line:
            ui.label(title).classes("strong").props("role=heading aria-level=3")
        yield line


def chart(title: str, options: Options) -> ui.echart:
    return with_props(ui.echart(options), role="img", aria_label=f"Chart: {title}")


def redraw(shown: ui.echart, options: Options) -> None:
    if shown.options != options:
        shown.props["options"] = options


def table_rows(rows: Sequence[Sequence[str]]) -> list[dict[str, Any]]:
    return [{str(n): cell for n, cell in enumerate(row)} | {"id": k} for k, row in enumerate(rows)]


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> ui.table:
    columns = [
        {"name": str(n), "field": str(n), "label": words, "align": "right" if n else "left"}
        for n, words in enumerate(header)
    ]
    return ui.table(columns=columns, rows=table_rows(rows)).props("flat dense wrap-cells")


def notes(texts: Sequence[str], style: str = "") -> None:
    for text in texts:
        ui.label(sentence(text)).classes(f"said {style}")
