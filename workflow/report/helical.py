"""The helical study: papers 3 and 5, and what the solid model says of slicing."""

from collections.abc import Iterator

from gearstiff.workflow.report import paper_3, paper_5, solids
from gearstiff.workflow.report.page import Block, guarded
from gearstiff.workflow.report.results import Results


def chapter(results: Results) -> Iterator[Block]:
    for part in (solids, paper_3, paper_5):
        yield from guarded(part.chapter(results))
