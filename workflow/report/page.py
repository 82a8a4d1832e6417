"""The blocks that a report is made of, and the one self-contained page that shows them."""

import base64
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import isnan
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined
from matplotlib.figure import Figure

from gearstiff.analytic.errors import GearstiffError
from gearstiff.workflow.files import atomic, write_text
from gearstiff.workflow.outputs.drawing import rendered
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


@dataclass(frozen=True)
class Plot:
    name: str  # of its file in figures/
    caption: str
    figure: Figure


Block = Heading | Paragraph | Table | Plot
Item = dict[str, Any]


def guarded(chapter: Iterable[Block]) -> Iterator[Block]:
    """A chapter that cannot be finished for these cases says so, and the report goes on."""
    try:
        yield from chapter
    except GearstiffError as error:
        yield Paragraph(f"The rest of this chapter is left out: {error}", "fault")


def number(value: float, form: str = ".1f") -> str:
    return "\u2013" if isnan(value) else format(value, form).replace("-", "\u2212")


def drawn(folder: Path, blocks: Iterable[Block]) -> list[Item]:
    """The blocks as the page's template takes them. Each plot is also kept in figures/."""
    return [_item(folder, block) for block in blocks]


def write_page(folder: Path, title: str, items: Sequence[Item]) -> None:
    kept = {folder / item["file"] for item in items if item.get("file")}
    for old in set(own_figures(folder)) - kept:
        old.unlink()
    write_text(folder / "report.html", _html(title, items))


def lone_page(title: str, blocks: Iterable[Block]) -> str:
    """A page that keeps no figure beside it."""
    return _html(title, [_item(None, block) for block in blocks])


def _html(title: str, items: Sequence[Item]) -> str:
    source = Path(__file__).with_name("page.html.j2").read_text("utf-8")
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    return environment.from_string(source).render(title=title, items=items)


def _item(folder: Path | None, block: Block) -> Item:
    if not isinstance(block, Plot):
        return {"kind": type(block).__name__, **vars(block)}
    path = (folder or Path()) / f"figures/gs-{block.name}.svg"
    image = rendered(block.figure, path.suffix, mark(path.name))
    item = {"kind": "Plot", "caption": block.caption, "data": base64.b64encode(image).decode()}
    if folder is None:
        return item | {"file": ""}
    if path.exists() and not is_ours(path):
        return item | {"file": f"not saved, since a file of yours is named {path.name}"}
    with atomic(path) as partial:
        partial.write_bytes(image)
    return item | {"file": path.relative_to(folder).as_posix()}
