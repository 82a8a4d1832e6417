"""The blocks that a report is made of, and the one self-contained page that shows them."""

import base64
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from importlib.metadata import version
from math import isnan
from pathlib import Path

from matplotlib.figure import Figure

from gearstiff.analytic.errors import GearstiffError
from gearstiff.workflow.files import atomic, write_text
from gearstiff.workflow.outputs.drawing import rendered
from gearstiff.workflow.outputs.result_files import result_file
from gearstiff.workflow.pair.method_table import shown_name
from gearstiff.workflow.parallel import process_map
from gearstiff.workflow.report.mathematics import mathml, shown
from gearstiff.workflow.report.template import Item as Item
from gearstiff.workflow.report.template import page_html
from gearstiff.workflow.study.figures import is_ours, mark, own_figures


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = ""


@dataclass(frozen=True)
class Table:
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    text_columns: Sequence[int] = (0,)
    folded: bool = False
    style: str = ""  # summary, sortable or unwrapped


@dataclass(frozen=True)
class Plot:
    name: str  # of its file in figures/
    caption: str
    figure: Figure | Callable[[], Figure]


@dataclass(frozen=True)
class Equations:
    rows: Sequence[str]  # in LaTeX


Block = Heading | Paragraph | Table | Plot | Equations


def guarded(chapter: Iterable[Block]) -> Iterator[Block]:
    """A chapter that cannot be finished for these cases says so, and the report goes on."""
    try:
        yield from chapter
    except GearstiffError as error:
        yield Paragraph(f"The rest of this chapter could not be computed: {error}", "fault")


def number(value: float, form: str = ".1f") -> str:
    return "\u2013" if isnan(value) else format(value, form).replace("-", "\u2212")


def drawn(folder: Path, blocks: Iterable[Block]) -> list[Item]:
    """The blocks as the page's template takes them. Each plot is also kept in figures/."""
    return [_item(folder, block) for block in blocks]


def write_page(folder: Path, title: str, items: Sequence[Item]) -> None:
    kept = {folder / item["file"] for item in items if item.get("file")}
    for old in set(own_figures(folder)) - kept:
        old.unlink()
    write_text(folder / "report.html", page_html(title, items))


def lone_items(blocks: Sequence[Block]) -> list[Item]:
    """For a page that keeps no figure beside it."""
    plots = [block for block in blocks if isinstance(block, Plot)]
    with process_map(partial(_item, None), plots) as images:
        return [next(images) if isinstance(b, Plot) else _item(None, b) for b in blocks]


def write_lone_page(path: Path, title: str, items: Sequence[Item]) -> None:
    byline = f"Written on {date.today():%Y-%m-%d} by gearstiff {version('gearstiff')}"
    with result_file(path) as file:
        file.write_bytes(page_html(title, items, "narrow", byline).encode())


def _item(folder: Path | None, block: Block) -> Item:
    if isinstance(block, Table):
        rows = [list(map(shown, _with_methods_marked(block.header, row))) for row in block.rows]
        return {"kind": "Table", **vars(block), "header": [*map(shown, block.header)], "rows": rows}
    if isinstance(block, Equations):
        return {"kind": "Equations", "rows": [mathml(row, display=True) for row in block.rows]}
    if not isinstance(block, Plot):
        return {"kind": type(block).__name__, **vars(block), "text": shown(block.text)}
    figure = block.figure if isinstance(block.figure, Figure) else block.figure()
    path = (folder or Path()) / f"figures/gs-{block.name}.svg"
    image = rendered(figure, path.suffix, mark(path.name))
    item = {"kind": "Plot", "caption": block.caption, "data": base64.b64encode(image).decode()}
    if folder is None:
        return item | {"file": ""}
    if path.exists() and not is_ours(path):
        return item | {"file": f"not saved, because one of your own files is named {path.name}"}
    with atomic(path) as unfinished:
        unfinished.write_bytes(image)
    return item | {"file": path.relative_to(folder).as_posix()}


def _with_methods_marked(header: Sequence[str], row: Sequence[object]) -> Sequence[object]:
    if header and header[0] in ("Method", "Methods"):
        return [", ".join(map(shown_name, str(row[0]).split(", "))), *row[1:]]
    return row
