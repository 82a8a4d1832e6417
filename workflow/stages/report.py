"""Write report.html and its figures."""

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from gearstiff.workflow.report.page import Block, Paragraph, guarded, write_page
from gearstiff.workflow.report.results import Results
from gearstiff.workflow.study.plan import failures


def _blocks(results: Results) -> Iterator[Block]:
    study = results.plan["study"]
    if study["description"]:
        yield Paragraph(study["description"])
    if failed := failures(results.folder):
        yield Paragraph(f"{len(failed)} case(s) have no results; Provenance lists them.", "fault")
    if doubts := results.plan["warnings"]:
        yield Paragraph("Check the units. " + " ".join(doubts[:10]), "fault")
    own = dict.fromkeys("formula_paper" if name == "paper" else name for name in study["report"])
    for name in ("ranking", *own, "coefficients", "curves", "trends", "contact", "provenance"):
        yield from guarded(import_module(f"gearstiff.workflow.report.{name}").chapter(results))


def run(folder: Path) -> None:
    results = Results(folder)
    write_page(folder, results.plan["name"], _blocks(results))
