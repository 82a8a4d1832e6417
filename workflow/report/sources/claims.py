"""A paper's claim beside our figure."""

from collections.abc import Iterable
from dataclasses import dataclass

from gearstiff.workflow.report.page import Table


@dataclass(frozen=True)
class Claim:
    source: str
    statement: str
    ours: str
    holds: bool | None  # None: it cannot be tested from what the paper prints


def claims_table(caption: str, claims: Iterable[Claim]) -> Table:
    verdicts = {True: "holds", False: "does not hold", None: "cannot be tested"}
    rows = [
        [c.source, c.statement, c.ours, verdicts[None if c.holds is None else bool(c.holds)]]
        for c in claims
    ]
    return Table(caption, ["Source", "Claim", "Our result", "Verdict"], rows, (0, 1, 2, 3))
