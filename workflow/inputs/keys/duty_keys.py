"""The keys of a duty: the operating points that a pair must serve."""

from typing import Annotated

from pydantic import AfterValidator, Field

from gearstiff.workflow.inputs.reading.sections import Number, Section


def _not_zero(torque_Nm: float) -> float:
    if not torque_Nm:
        raise ValueError("loads neither flank; leave the point out")
    return torque_Nm


class DutyPointInput(Section):
    torque_Nm: Annotated[Number, AfterValidator(_not_zero)] = Field(
        ge=-1e10, le=1e10, description="On the pinion. A negative one loads the coast flanks."
    )
    speed_rpm: Number | None = Field(None, ge=0, le=1e6, description="Of the pinion.")
    weight: Number = Field(
        1, ge=0, le=1e15, description="How much the point counts, such as its time. Default 1."
    )
