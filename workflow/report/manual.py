"""The manual that ships with the package, as text or as a site for a browser."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from platformdirs import user_cache_path

import gearstiff
from gearstiff.analytic.errors import GearstiffError, InputError
from gearstiff.workflow.files import PACKAGE, digest
from gearstiff.workflow.inputs.reading.spelling import nearest

OVERVIEW = "readme"
DOCS = PACKAGE / "docs"
NOT_SOURCES = ("_build", "gallery", "__pycache__")


def pages() -> dict[str, Path]:
    """By name, in the order of the manual."""
    listed = re.findall(r"^[a-z][\w/-]+$", (DOCS / "index.md").read_text("utf-8"), re.M)
    paths = (DOCS / f"{name}.md" for name in listed if not name.startswith(NOT_SOURCES))
    return {OVERVIEW: PACKAGE / "README.md"} | {path.stem: path for path in paths}


def page_name(wish: str) -> str:
    name = Path(wish.strip().lower()).stem
    if name not in pages():
        raise InputError(f"the manual has no page {wish!r}; {nearest(name, pages())}")
    return name


def title_of(path: Path) -> str:
    return str(re.findall(r"^# (.*)", path.read_text("utf-8"), re.M)[0])


def site_page(name: str) -> Path:
    """The page's HTML file. The site is built on first use, and kept in the user's cache."""
    stamps = [(str(path), path.stat().st_mtime_ns) for path in _sources()]
    cache = user_cache_path("gearstiff")
    site = cache / f"manual-{gearstiff.__version__}-{digest(stamps)}"
    if not site.is_dir():
        try:
            cache.mkdir(parents=True, exist_ok=True)
            _build(site)
        except OSError:  # a home that cannot be written
            _build(site := Path(tempfile.mkdtemp(prefix="gearstiff-")) / "manual")
    source = DOCS / "index.md" if name == OVERVIEW else pages()[name]
    return site / source.relative_to(DOCS).with_suffix(".html")


def _sources() -> list[Path]:
    files = (path for path in sorted(DOCS.rglob("*")) if path.is_file())
    kept = (path for path in files if set(NOT_SOURCES).isdisjoint(path.relative_to(DOCS).parts))
    return [pages()[OVERVIEW], *kept]


def _build(site: Path) -> None:
    """From a copy, since Sphinx writes beside its sources. The gallery's examples are not run."""
    with tempfile.TemporaryDirectory(dir=site.parent) as scratch:
        docs, html = Path(scratch, "docs"), Path(scratch, "html")
        for path in _sources():
            copy = scratch / path.relative_to(PACKAGE)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
        sphinx = [sys.executable, "-P", "-m", "sphinx", "--quiet", "--define", "plot_gallery=0"]
        done = subprocess.run(
            [*sphinx, "--doctree-dir", str(docs / "_build"), str(docs), str(html)],
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        if done.returncode:
            raise GearstiffError(f"Sphinx could not build the manual:\n{done.stderr.strip()}")
        if not site.is_dir():  # another call may have been quicker
            html.rename(site)
