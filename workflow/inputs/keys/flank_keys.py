"""The keys for what is ground off a gear's flanks."""

from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from gearstiff.workflow.inputs.keys.fault_keys import MicronList, listed
from gearstiff.workflow.inputs.keys.undefined_points import (
    with_undefined_points_filled,
    without_undefined_points,
)
from gearstiff.workflow.inputs.reading.sections import Number, Section, Text

MOST_POINTS, MOST_GRID_LINES = 10_000, 500
MEASURED = ("profile_deviation", "lead_deviation", "topography")  # which may name a file
ALONG_PROFILE = ("diameter_mm", "roll_length_mm", "roll_angle_deg")
Slope = Annotated[Number, Field(ge=-1000, le=1000)]
Crowning = Annotated[Number, Field(ge=-1000, le=1000)]
Lengths = Annotated[tuple[Number, ...], BeforeValidator(listed)]


class ReliefInput(Section):
    """A relief of the profile. Without its length or its start, it is 0.3 base pitches long."""

    amount_um: Number = Field(ge=0, le=5000, description="The maximum depth of the relief.")
    length_mm: Number | None = Field(
        None, ge=0, le=500, description="The length along the line of action."
    )
    exponent: Number = Field(
        1, ge=0.5, le=10, description="The shape of the relief: 1 is linear, and 2 is parabolic."
    )
    start_diameter_mm: Number | None = Field(
        None,
        gt=0,
        le=3e5,
        description="The diameter at which the relief starts, in place of its length.",
    )


class EndReliefInput(Section):
    """The same relief is ground at both ends of the face."""

    amount_um: Number = Field(ge=0, le=1000, description="The maximum depth of the relief.")
    length_mm: Number = Field(gt=0, le=5000, description="The length across the face.")
    exponent: Number = Field(
        1, ge=0.5, le=10, description="The shape of the relief: 1 is linear, and 2 is parabolic."
    )


class MeasuredInput(Section):
    """The same on every tooth. The name of a table's file may stand for its lists."""

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value

    @property
    def along_profile(self) -> tuple[str, tuple[float, ...]]:
        """The key that says where the depths lie on the profile, and its values."""
        given = [key for key in ALONG_PROFILE if getattr(self, key)] or ["diameter_mm"]
        if len(given) > 1:
            raise ValueError(f"has both {given[0]} and {given[1]}; keep one")
        return given[0], getattr(self, given[0])


class TraceInput(MeasuredInput):
    place: ClassVar[str]  # the key of the first number, where the trace is a list of pairs

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        if isinstance(value, list) and value:
            if all(isinstance(row, list | tuple) and len(row) == 2 for row in value):
                return {cls.place: [r[0] for r in value], "depth_um": [r[1] for r in value]}
            if all(isinstance(row, dict) and row.keys() == value[0].keys() for row in value):
                return {key: [row[key] for row in value] for key in value[0]}
        return super().from_shorthand(value)

    @model_validator(mode="before")
    @classmethod
    def _measured_points(cls, data: Any) -> Any:
        return without_undefined_points({key: listed(value) for key, value in data.items()})


def _check_trace(key: str, places: tuple[float, ...], depths: tuple[float, ...]) -> None:
    if not len(set(places)) == len(places) == len(depths) > 1:
        raise ValueError(f"needs two or more different {key}, and a depth_um for each")


class DeviationInput(TraceInput):
    """A profile that is the same on every tooth. A table's file name may replace the section."""

    place: ClassVar[str] = "diameter_mm"
    diameter_mm: Lengths = Field((), max_length=MOST_POINTS, description="A list of diameters.")
    depth_um: MicronList = Field(
        (),
        description="A list with the depth of the missing material at each place. A negative "
        "depth stands proud.",
    )
    file: Text | None = Field(
        None, description="A table with the columns diameter_mm and depth_um."
    )
    roll_length_mm: Lengths = Field(
        (),
        max_length=MOST_POINTS,
        description="A list of roll lengths in place of the diameters. It is 0 on the base circle.",
    )
    roll_angle_deg: Lengths = Field(
        (),
        max_length=MOST_POINTS,
        description="A list of roll angles in place of the diameters. It is 0 on the base circle.",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        _check_trace(*self.along_profile, self.depth_um)
        return self


class LeadDeviationInput(TraceInput):
    """A lead trace that is the same on every tooth. A table's file name may replace the section."""

    place: ClassVar[str] = "face_mm"
    face_mm: Lengths = Field(
        (), max_length=MOST_POINTS, description="A list of distances from the gear's mid face."
    )
    depth_um: MicronList = Field(
        (),
        description="A list with the depth of the missing material at each place. A negative "
        "depth stands proud.",
    )
    file: Text | None = Field(None, description="A table with the columns face_mm and depth_um.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        _check_trace("face_mm", self.face_mm, self.depth_um)
        return self


class TopographyInput(MeasuredInput):
    """A flank that is the same on every tooth. A table's file name may replace the section."""

    diameter_mm: Lengths = Field((), max_length=MOST_GRID_LINES, description="A list of diameters.")
    face_mm: Lengths = Field(
        (), max_length=MOST_GRID_LINES, description="A list of distances from the gear's mid face."
    )
    depth_um: tuple[MicronList, ...] = Field(
        (), description="A row for each diameter, with a depth for each value of face_mm."
    )
    file: Text | None = Field(
        None, description="A table with the columns diameter_mm, face_mm and depth_um, or a grid."
    )
    roll_length_mm: Lengths = Field(
        (),
        max_length=MOST_GRID_LINES,
        description="A list of roll lengths in place of the diameters. It is 0 on the base circle.",
    )
    roll_angle_deg: Lengths = Field(
        (),
        max_length=MOST_GRID_LINES,
        description="A list of roll angles in place of the diameters. It is 0 on the base circle.",
    )

    @model_validator(mode="before")
    @classmethod
    def _in_rows(cls, data: Any) -> Any:
        """One flat list of depths, as in a table's cell, runs row by row."""
        data = {key: listed(value) for key, value in data.items()}
        depths, faces = data.get("depth_um"), data.get("face_mm")
        is_flat = isinstance(depths, list) and all(map(np.isscalar, depths))
        if is_flat and isinstance(faces, list | tuple) and faces:
            starts = range(0, len(depths), len(faces))
            data["depth_um"] = [depths[n : n + len(faces)] for n in starts]
        return with_undefined_points_filled(data)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        for key, lines in (self.along_profile, ("face_mm", self.face_mm)):
            if not len(set(lines)) == len(lines) > 1:
                raise ValueError(f"needs two or more {key}, all different")
        key, rows = self.along_profile
        if [len(row) for row in self.depth_um] != [len(self.face_mm)] * len(rows):
            raise ValueError(
                f"needs a row of depth_um for each of its {len(rows)} "
                f"{key.rpartition('_')[0].replace('_', ' ')}s, "
                f"with {len(self.face_mm)} depths in each"
            )
        return self


class CoastReliefInput(ReliefInput):
    """What it leaves out, it takes from the drive flank's relief."""

    amount_um: Number = Field(0, ge=0, le=5000, description="The maximum depth of the relief.")


class CoastEndReliefInput(EndReliefInput):
    """What it leaves out, it takes from the drive flank's relief."""

    amount_um: Number = Field(0, ge=0, le=1000, description="The maximum depth of the relief.")
    length_mm: Number = Field(0, gt=0, le=5000, description="The length across the face.")


def inherited(coast: Any, drive: Any) -> Any:
    """The coast flank's value of a key that both flanks may state."""
    if not (drive and isinstance(coast, ReliefInput | EndReliefInput)):
        return coast
    stated = coast.model_dump(exclude_unset=True)
    if isinstance(coast, ReliefInput) and stated.keys() & {"length_mm", "start_diameter_mm"}:
        stated = {"length_mm": None, "start_diameter_mm": None} | stated
    return drive.model_copy(update=stated)


class CoastInput(Section):
    """The coast flank takes these keys of a gear. A key that it leaves out is the gear's own."""

    tip_relief: CoastReliefInput | None = None
    root_relief: CoastReliefInput | None = None
    end_relief: CoastEndReliefInput | None = None
    profile_crowning_um: Crowning | None = None
    lead_crowning_um: Crowning | None = None
    profile_slope_um: Slope | None = None
    helix_slope_um: Slope | None = None
    twist_um: Slope | None = None
    profile_deviation: DeviationInput | None = None
    lead_deviation: LeadDeviationInput | None = None
    topography: TopographyInput | None = None
