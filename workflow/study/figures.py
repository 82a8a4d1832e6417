"""The report's figures on disk. Each carries a mark, so that no one else's is ever touched."""

import re
from pathlib import Path


def mark(name: str) -> str:
    """It holds the file's own name, so a copy that a user keeps is no longer ours."""
    return f"gearstiff wrote this for report.html as {name}."


def is_ours(path: Path) -> bool:
    with path.open("rb") as file:
        return mark(path.name).encode() in file.read(2000)


def own_figures(folder: Path) -> list[Path]:
    # Release 0.1.0 left no mark, but its report names each figure.
    report = folder / "report.html"
    page = report.read_text("utf-8", "replace") if report.is_file() else ""
    named = set(re.findall(r"<code>figures/(gs-[^<]*)</code>", page))
    found = (path for path in folder.glob("figures/gs-*.svg") if path.is_file())
    return [path for path in found if path.name in named or is_ours(path)]
