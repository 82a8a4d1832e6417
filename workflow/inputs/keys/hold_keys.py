"""The keys that say how a gear is held."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from gearstiff.workflow.inputs.reading.limits import MAX_SPLINES
from gearstiff.workflow.inputs.reading.sections import Number, Section, Whole, Word


class HoldInput(Section):
    """Write just the kind, as in `hold: mean`, or give the two keys of splines."""

    kind: Annotated[Literal["rigid", "mean", "rollers", "splines"] | None, Word] = Field(
        None,
        description="With `rigid`, the default, the held surface cannot deform. With `mean` it "
        "deforms freely, and only its mean motion is held. With `rollers`, the bore rests on "
        "radial springs that only push.",
    )
    splines: Whole | None = Field(
        None,
        ge=3,
        le=MAX_SPLINES,
        description="The number of evenly spaced places at which a ring is held along its "
        "circumference. The first is centred on tooth 0.",
    )
    width_deg: Number | None = Field(
        None, ge=0.1, le=120, description="The angle that each spline spans."
    )

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        return {"kind": value} if isinstance(value, str) else value

    @property
    def chosen(self) -> str:
        return self.kind or ("splines" if self.splines or self.width_deg else "rigid")

    @model_validator(mode="after")
    def _splines_are_whole(self) -> Self:
        if self.chosen != "splines":
            if self.splines or self.width_deg:
                raise ValueError(f"is {self.kind}, which takes no splines and no width_deg")
        elif not (self.splines and self.width_deg):
            raise ValueError("needs both keys of splines, as in {splines: 12, width_deg: 6}")
        elif self.splines * self.width_deg > 360 + 1e-9:
            raise ValueError(
                f"has splines that overlap; width_deg may be at most {360 / self.splines:.4g}"
            )
        return self
