"""Lets the same Markdown serve a repository's reader and Sphinx, with no use of the network."""

import re
import shutil
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.writers.html5 import HTML5Translator

from gearstiff.workflow.inputs.studies.starter import GALLERY
from gearstiff.workflow.report.mathematics import mathml

# Where a link leads in the repository, and where it leads on the site.
MOVED = {"examples/README.rst": "gallery/index.rst", "../../README.md": "../index.md"}


def place_in_gallery(script: str) -> int:
    return GALLERY.index(Path(script).stem)


def _copy_examples(app: Sphinx, config: Config) -> None:
    copy = Path(app.srcdir, config.sphinx_gallery_conf["examples_dirs"])
    shutil.copytree(Path(app.srcdir, "examples"), copy, dirs_exist_ok=True)
    if str(config.plot_gallery) in ("0", "False"):
        for name in GALLERY:
            _show_stored_picture(copy / f"{name}.py")


def _show_stored_picture(script: Path) -> None:
    """An example that is not run shows the picture that `make snapshot` drew with it."""
    picture = f"figures/{script.stem}.png"
    _, about, code = script.read_text("utf-8").split('"""', 2)
    shown = f'"""{about}\n.. image:: /{picture}\n"""'
    script.write_text(f'{shown}{code}\n# sphinx_gallery_thumbnail_path = "{picture}"\n', "utf-8")


def _for_the_site(app: Sphinx, name: str, source: list[str]) -> None:
    if name == "index":
        readme = Path(app.srcdir).parent / "README.md"
        source[0] = readme.read_text("utf-8").replace("](docs/", "](") + "\n" + source[0]
    source[0] = re.sub(r"(?<=\d) %", "\N{NO-BREAK SPACE}%", source[0])
    for old, new in MOVED.items():
        source[0] = source[0].replace(old, new)


def _inline_math(writer: HTML5Translator, node: nodes.math) -> None:
    writer.body.append(mathml(node.astext()))
    raise nodes.SkipNode


def _block_math(writer: HTML5Translator, node: nodes.math_block) -> None:
    writer.body.append(f'<div class="equation">{mathml(node.astext(), display=True)}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _copy_examples, priority=1)
    app.connect("source-read", _for_the_site)
    app.add_html_math_renderer("mathml", (_inline_math, None), (_block_math, None))
    return {"parallel_read_safe": True}
