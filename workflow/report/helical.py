"""The helical study: its two sources, and what the solid model says of slicing."""

from collections.abc import Iterator

from gearstiff.workflow.report import contact_line_paper, relief_paper, solids
from gearstiff.workflow.report.page import Block, guarded
from gearstiff.workflow.report.results import Results


def chapter(results: Results) -> Iterator[Block]:
    for part in (solids, contact_line_paper, relief_paper):
        yield from guarded(part.chapter(results))
