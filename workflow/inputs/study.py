"""The study file: which gear pairs to solve, and what to make of them."""

from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from gearstiff.analytic.errors import InputError
from gearstiff.fitting.general import FEWEST_PAIRS
from gearstiff.workflow.files import PACKAGE
from gearstiff.workflow.inputs.case import FORMAT_VERSION, FormatVersion
from gearstiff.workflow.inputs.document import TABLE_SUFFIXES, located, read_document
from gearstiff.workflow.inputs.limits import MAX_NAME_LENGTH, MAX_STUDY_POSITIONS
from gearstiff.workflow.inputs.sampling import Sample
from gearstiff.workflow.inputs.sections import Number, Section, Text, Whole, Word
from gearstiff.workflow.inputs.spelling import key_form, nearest

BUILT_IN = {
    path.stem: path for path in sorted((PACKAGE / "workflow/inputs/built_in").glob("*.yaml"))
}
SolverName = Literal["fem", "fem-3d", "slicing"]
Solver = Annotated[SolverName, Word]
Chapter = Annotated[Literal["paper", "validation", "general", "helical", "faults"], Word]


class RunSettings(Section):
    """What a study may set for each case, beside the case's own keys."""

    group: Text = Field("", max_length=MAX_NAME_LENGTH, description="A label for related cases.")
    solver: Solver | None = Field(None, description="The method that fills the database.")
    positions: Whole | None = Field(None, ge=4, le=MAX_STUDY_POSITIONS)


class Study(Section):
    format_version: FormatVersion = FORMAT_VERSION
    name: Text = Field("", max_length=MAX_NAME_LENGTH, description="The report's title.")
    description: str = ""
    base: dict[str, Any] = Field({}, description="Keys that every case starts from.")
    cases: list[dict[str, Any]] = Field([], description="Each holds what differs from base.")
    sweep: dict[str, Any] = Field({}, description="Lists of values; every combination is a case.")
    table: Text | None = Field(None, description="A CSV or xlsx file with one case a row.")
    sheet: Text | None = Field(None, description="Of the xlsx file, if several hold tables.")
    encoding: Text | None = Field(None, description="Of the CSV file, if not UTF or cp1252.")
    sample: Sample | None = Field(None, description="Draw further cases from ranges.")
    positions: Whole = Field(60, ge=4, le=MAX_STUDY_POSITIONS, description="Per mesh cycle.")
    single_pair_positions: Whole = Field(
        21, ge=3, le=MAX_STUDY_POSITIONS, description="Along the path of contact."
    )
    refinement: Number = Field(1, ge=0.5, le=4, description="Divides every element size.")
    fit: Annotated[Literal["auto", "formula", "extended", "general", "slicing", "none"], Word] = (
        Field("auto", description="auto fits A, B, Cz and Calpha if the cases allow it.")
    )
    report: list[Chapter] = Field([], description="Further chapters for the report.")


def study_path(source: str | PathLike[str]) -> Path:
    if isinstance(source, str) and source in BUILT_IN:
        return BUILT_IN[source]
    path = Path(source)
    if not path.suffix and not path.is_file():
        hint = nearest(path.name, BUILT_IN)
        raise InputError(f"{source} is neither a study file nor a built-in study; {hint}")
    return path


def read_study(path: Path) -> Study:
    """A case file counts as a study of that one case, and a table as a study of its rows."""
    if path.suffix.lower() in (*TABLE_SUFFIXES, ".txt"):
        return Study.read({"table": path.name, "fit": "none"})
    with located(path):
        data = read_document(path)
        if {"pinion", "gear"} <= set(map(key_form, data)):
            data = {"cases": [data]}
        study = Study.read(data)
        if study.fit == "general" and (not study.sample or study.sample.training < FEWEST_PAIRS):
            raise InputError(
                "too little data to fit the general formula: it needs a sample with training: "
                f"{FEWEST_PAIRS} or more; start from `gearstiff init --study general`"
            )
        return study
