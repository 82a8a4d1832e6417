"""The study file: which gear pairs to solve, and what to make of them."""

from typing import Annotated, Any, Literal

from pydantic import Field

from gearstiff.workflow.inputs.keys.case import FORMAT_VERSION, FormatVersion
from gearstiff.workflow.inputs.keys.sample import Sample
from gearstiff.workflow.inputs.reading.limits import MAX_NAME_LENGTH, MAX_STUDY_POSITIONS
from gearstiff.workflow.inputs.reading.sections import Number, Section, Text, Whole, Word

SolverName = Literal["fem", "fem-3d", "slicing"]
Solver = Annotated[SolverName, Word]
Chapter = Annotated[Literal["paper", "validation", "general", "helical", "faults", "gearbox"], Word]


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
    columns: dict[str, Text] = Field({}, description="The key for each heading that is not known.")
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
    mesh_orders: dict[str, Number] = Field(
        {}, description="For the chapter gearbox: each case's mesh cycles per turn of the input."
    )
