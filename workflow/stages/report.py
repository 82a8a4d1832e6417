"""Write report.html and its figures. Drawing is most of the work, so chapters go in parallel."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from importlib import import_module
from pathlib import Path

from gearstiff.workflow.report.page import Block, Item, Paragraph, Table, drawn, guarded, write_page
from gearstiff.workflow.report.results import Results
from gearstiff.workflow.study.receipts import failures, run_warnings

MODULES = {"paper": "formula_paper"}  # where a chapter's module is not named as users name it
SLOWEST = "curves"


@cache
def _results(folder: Path) -> Results:
    return Results(folder)


def _opening(results: Results) -> Iterator[Block]:
    if description := results.plan["study"]["description"]:
        yield Paragraph(description)
    if failed := failures(results.folder):
        yield Paragraph(f"{len(failed)} case(s) have no results; Provenance lists them.", "fault")
    if warnings := run_warnings(results.folder):
        caption = f"{len(warnings)} warning(s) on the cases, which manifest.json holds too."
        rows = [[warning] for warning in warnings]
        yield Table(caption, ["Warning"], rows, folded=len(rows) > 5)


def _chapter(folder: Path, name: str) -> list[Item]:
    module = import_module(f"gearstiff.workflow.report.{MODULES.get(name, name)}")
    return drawn(folder, guarded(module.chapter(_results(folder))))


def run(folder: Path, cores: str = "1") -> None:
    results = _results(folder)
    own = dict.fromkeys(results.plan["study"]["report"])
    names = [
        "formulas",
        "ranking",
        *own,
        "coefficients",
        "curves",
        "trends",
        "contact",
        "provenance",
    ]
    with ProcessPoolExecutor(int(cores)) as pool:
        slowest_first = sorted(names, key=lambda name: name != SLOWEST)
        chapters = {name: pool.submit(_chapter, folder, name) for name in slowest_first}
        items = [item for name in names for item in chapters[name].result()]
    write_page(folder, results.plan["name"], drawn(folder, _opening(results)) + items)
