"""What produced the report."""

from collections.abc import Iterator, Sequence

from gearstiff.workflow.files import file_digest
from gearstiff.workflow.report.page import Block, Heading, Table
from gearstiff.workflow.report.results import Results
from gearstiff.workflow.study.plan import OUTPUTS, failures

SOURCES = (
    (
        "Paper 1",
        "An empirical formula for the meshing stiffness of 1:1 spur gears, from FE solutions",
    ),
    ("Paper 2", "J. Flek, Determination of Gear Mesh Stiffness, encyclopedia.pub"),
    ("Paper 3", "The mesh stiffness and contact-line length of helical gears, by 3D FE"),
    ("Paper 4", "Tooth deformation of spur gears by Weber's energy method"),
    ("Paper 5", "A slicing model of helical gears with profile modification"),
)


def chapter(results: Results) -> Iterator[Block]:
    yield Heading("Provenance")
    if failed := failures(results.folder):
        rows = [[failure["case"], failure["reason"]] for failure in failed]
        yield Table("Cases without results.", ["Case", "Reason"], rows, (0, 1))
    plan, study = results.plan, results.plan["study"]
    facts: list[Sequence[object]] = [
        ["Cases solved, counting each load", len(results.cases)],
        [
            "Positions per cycle; per single pair",
            f"{study['positions']}; {study['single_pair_positions']}",
        ],
        ["Mesh refinement", f"{study['refinement']:g}"],
        ["Packages", ", ".join(f"{name} {version}" for name, version in plan["versions"].items())],
        ["Digest of the source", plan["code_digest"]],
        *([f"SHA-256 of {name}", file_digest(results.folder / name)] for name in OUTPUTS[:3]),
        *(SOURCES if study["report"] else ()),
    ]
    yield Table(
        "manifest.json holds these and every resolved case.", ["Item", "Value"], facts, (0, 1)
    )
