"""The report's figures on disk. Each carries a mark, so that no one else's is ever touched."""

import re
from contextlib import suppress
from pathlib import Path

from gearstiff.workflow.files import read_json
from gearstiff.workflow.study.layout import PLAN


def mark(name: str) -> str:
    """It holds the file's own name, so a copy that a user keeps is no longer ours."""
    return f"gearstiff wrote this for report.html as {name}."


def is_ours(path: Path) -> bool:
    with path.open("rb") as file:
        return mark(path.name).encode() in file.read(2000)


def named_figures(folder: Path) -> list[Path]:
    """Those that the folder's report says it has."""
    report = folder / "report.html"
    page = report.read_text("utf-8", "replace") if report.is_file() else ""
    return [folder / name for name in re.findall(r"<code>(figures/gs-[^</]*)</code>", page)]


def own_figures(folder: Path) -> list[Path]:
    found = [path for path in folder.glob("figures/gs-*.svg") if path.is_file()]
    unmarked = []
    with suppress(OSError, ValueError, KeyError):
        # Release 0.1.0 left no mark, but it removed every other such file when it last ran.
        if read_json(folder / PLAN)["versions"]["gearstiff"] == "0.1.0":
            unmarked = named_figures(folder)
            last_run = (folder / "logs/snakemake.log").stat().st_mtime
            unmarked = unmarked or [path for path in found if path.stat().st_mtime <= last_run]
    return [path for path in found if path in unmarked or is_ours(path)]
