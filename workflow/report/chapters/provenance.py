"""What produced the report."""

from collections.abc import Iterator, Sequence

from gearstiff.analytic.methods.literature import SUBJECTS, opening
from gearstiff.workflow.files import file_digest
from gearstiff.workflow.report.page import Block, Heading, Table
from gearstiff.workflow.report.results import Results
from gearstiff.workflow.study.layout import DATA
from gearstiff.workflow.study.receipts import failures


def chapter(results: Results) -> Iterator[Block]:
    yield Heading("Provenance")
    if failed := failures(results.folder):
        rows = [[failure["case"], failure["reason"]] for failure in failed]
        yield Table("The cases that have no results.", ["Case", "Reason"], rows, (0, 1))
    plan, study = results.plan, results.plan["study"]
    facts: list[Sequence[object]] = [
        ["Cases solved, counting each load", len(results.cases)],
        [
            "Positions per mesh cycle; positions for a single tooth pair",
            f"{study['positions']}; {study['single_pair_positions']}",
        ],
        ["FE mesh refinement", f"{study['refinement']:g}"],
        ["Packages", ", ".join(f"{name} {version}" for name, version in plan["versions"].items())],
        ["Digest of the source code", plan["code_digest"]],
        *([f"SHA-256 of {name}", file_digest(results.folder / name)] for name in DATA),
        *([opening(name), subject] for name, subject in SUBJECTS.items()),
    ]
    yield Table(
        "How these results were produced, and the papers that the report refers to. The file "
        "manifest.json records the run, with the full inputs of every case.",
        ["Item", "Value"],
        facts,
        (0, 1),
    )
