"""The manual that ships with the package, as text or as pages for a browser."""

import base64
import re
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import PACKAGE, write_text
from gearstiff.workflow.inputs.reading.spelling import nearest

OVERVIEW = "readme"
LINK = re.compile(r'<a href="(?!http)([^"#]*)(#[^"]*)?">(.*?)</a>')


def pages() -> dict[str, Path]:
    listed = sorted((PACKAGE / "docs").glob("*.md"))
    return {OVERVIEW: PACKAGE / "README.md"} | {path.stem: path for path in listed}


def page_name(wish: str) -> str:
    name = Path(wish.strip().lower()).stem
    if name not in pages():
        raise InputError(f"the manual has no page {wish!r}; {nearest(name, pages())}")
    return name


def title_of(path: Path) -> str:
    return str(re.findall(r"^# (.*)", path.read_text("utf-8"), re.M)[0])


def write_manual(folder: Path) -> None:
    """Every page as NAME.html, with its pictures inside it."""
    from gearstiff.workflow.report.template import page_html

    for name, path in pages().items():
        items = [{"kind": "Manual", "html": _body(path)}]
        write_text(folder / f"{name}.html", page_html(title_of(path), items, "narrow manual"))


def _rendered(text: str) -> str:
    """Mathematics is marked as repositories show it: between dollar signs, or in a `math` fence."""
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    from gearstiff.workflow.report.mathematics import mathml

    def fence(renderer: Any, tokens: Any, index: int, *rest: Any) -> str:
        if tokens[index].info != "math":
            return str(type(renderer).fence(renderer, tokens, index, *rest))
        return f'<div class="equation">{mathml(tokens[index].content, display=True)}</div>\n'

    markdown = MarkdownIt().enable("table")
    markdown.use(dollarmath_plugin, allow_space=False, renderer=lambda tex, _: str(mathml(tex)))
    markdown.add_render_rule("fence", fence)
    return str(markdown.render(text))


def _body(path: Path) -> str:
    def heading(found: re.Match[str]) -> str:
        anchor = re.sub(r"[^\w -]", "", re.sub("<.*?>", "", found[2]).lower()).replace(" ", "-")
        return f'<h{found[1]} id="{anchor}">{found[2]}</h'

    def picture(found: re.Match[str]) -> str:
        data = base64.b64encode((path.parent / found[1]).read_bytes()).decode()
        return f'<img src="data:image/png;base64,{data}"'

    def link(found: re.Match[str]) -> str:
        target = (path.parent / found[1]).resolve() if found[1] else path
        if target in pages().values():
            return f'<a href="{target.stem.lower()}.html{found[2] or ""}">{found[3]}</a>'
        is_shipped = target.is_file()
        return f'<a href="{target.as_uri()}">{found[3]}</a>' if is_shipped else found[3]

    html = _rendered(path.read_text("utf-8"))
    html = re.sub(r"<h([2-6])>(.*?)</h", heading, re.sub(r"<h1>.*?</h1>", "", html, count=1))
    return LINK.sub(link, re.sub(r'<img src="(.*?)"', picture, html))
