"""The keys of a duty: the operating points that a pair must serve."""

from typing import Annotated

from pydantic import AfterValidator, Field

from gearstiff.workflow.inputs.reading.sections import Number, Section


def _not_zero(torque_Nm: float) -> float:
    if not torque_Nm:
        raise ValueError("loads neither flank; leave the point out")
    return torque_Nm


class DutyPointInput(Section):
    """One operating point of a duty."""

    torque_Nm: Annotated[Number, AfterValidator(_not_zero)] = Field(
        ge=-1e10,
        le=1e10,
        description="The torque on the pinion. A negative torque loads the coast flanks.",
    )
    speed_rpm: Number | None = Field(None, ge=0, le=1e6, description="The speed of the pinion.")
    weight: Number = Field(
        1,
        ge=0,
        le=1e15,
        description="How much this point counts. Only the ratios of the weights matter, so they "
        "may be hours or percentages.",
    )
