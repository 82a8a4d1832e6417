"""A study's key `sample`: the ranges from which gear pairs are drawn, and how many."""

from typing import Annotated

from pydantic import AfterValidator, Field

from gearstiff.workflow.inputs.reading.limits import MAX_CASES, MAX_TEETH
from gearstiff.workflow.inputs.reading.sections import Number, Section, Whole

TRAINING, HELD_OUT = "training", "held out"
FURTHER_KINDS = ("racks", "rings", "helical")


def _span(lowest: float, highest: float) -> AfterValidator:
    def check(values: list[float]) -> list[float]:
        if len(values) != 2 or not lowest <= values[0] <= values[1] <= highest:
            raise ValueError(f"must be [low, high], from {lowest:g} to {highest:g}")
        return values

    return AfterValidator(check)


class Ranges(Section):
    """The ranges of a sample. Each is a list of its lowest and its highest value."""

    teeth: Annotated[list[Number], _span(5, MAX_TEETH)] = Field(
        description="The range of the number of teeth."
    )
    pressure_angle_deg: Annotated[list[Number], _span(8, 32)] = Field(
        description="The range of the pressure angle."
    )
    profile_shift: Annotated[list[Number], _span(-3, 3)] = Field(
        description="The range of the profile shift coefficient."
    )
    root_to_bore: Annotated[list[Number], _span(1.01, 50)] = Field(
        description="The range of the root diameter divided by the bore diameter."
    )
    rack_tip_radius: Annotated[list[Number], _span(0, 1)] = Field(
        description="The range of the rack's tip radius, in modules."
    )
    relative_load: Annotated[list[Number], _span(1e-9, 0.01)] = Field(
        description="The range of the load, as F / (E b m)."
    )
    youngs_modulus_GPa: Annotated[list[Number], _span(0.05, 1300)] = Field(
        description="The range of Young's modulus."
    )


class Counts(Section):
    training: Whole = Field(
        ge=1, le=MAX_CASES, description="The number of pairs that the formula is fitted to."
    )
    held_out: Whole = Field(
        ge=1, le=MAX_CASES, description="The number of further pairs that it is tested on."
    )

    def count(self, group: str) -> int:
        return self.training if group == TRAINING else self.held_out


class FurtherKind(Counts):
    seed: Whole | None = Field(
        None,
        ge=0,
        le=10**9,
        description="The seed of the random numbers. The default is the sample's.",
    )


class Racks(FurtherKind):
    """External spur pairs with other teeth than the standard rack's. Lengths are in modules."""

    addendum: Annotated[list[Number], _span(0.5, 2)] = Field(
        description="The range of the addendum."
    )
    clearance: Annotated[list[Number], _span(0, 0.5)] = Field(
        description="The range of a gear's dedendum minus its mate's addendum."
    )
    centres_opened: Annotated[list[Number], _span(0, 1)] = Field(
        description="The range of the amount by which the centre distance exceeds that without "
        "backlash."
    )


class Rings(FurtherKind):
    """Spur pairs whose gear is internal. Lengths are in modules."""

    teeth: Annotated[list[Number], _span(20, MAX_TEETH)] = Field(
        description="The range of the internal gear's number of teeth, counted as positive."
    )
    rim: Annotated[list[Number], _span(0.5, 100)] = Field(
        description="The range of the rim thickness."
    )
    profile_shift: Annotated[list[Number], _span(-3, 3)] = Field(
        description="The range of the internal gear's profile shift coefficient."
    )
    tip_shortening: Annotated[list[Number], _span(0, 0.4)] = Field(
        description="The range of the amount by which its tip is shortened."
    )


class Helical(FurtherKind):
    """Single and double helical discs. Lengths are in modules."""

    helix_angle_deg: Annotated[list[Number], _span(0.1, 50)] = Field(
        description="The range of the helix angle."
    )
    face_width: Annotated[list[Number], _span(1, 100)] = Field(
        description="The range of the face width, without the gap."
    )
    helix_gap: Annotated[list[Number], _span(0, 20)] = Field(
        description="The range of the gap between two helices."
    )
    positions: Whole | None = Field(
        None,
        ge=4,
        le=1000,
        description="The number of positions per mesh cycle. The default is the study's.",
    )


class Sample(Counts):
    """A sample draws external spur pairs on the standard rack, and may add other kinds."""

    seed: Whole = Field(1, ge=0, le=10**9, description="The seed of the random numbers.")
    ranges: Ranges = Field(description="The ranges from which every kind of pair is drawn.")
    racks: Racks | None = Field(None, description="Further pairs on other racks.")
    rings: Rings | None = Field(
        None, description="Further pairs with an internal gear. Some of them have other racks."
    )
    helical: Helical | None = Field(
        None,
        description="Further helical pairs. Some of them have other racks or an internal gear.",
    )

    @property
    def kinds(self) -> dict[str, Counts]:
        """By name, which is empty for external spur pairs on the standard rack."""
        further = {name: getattr(self, name) for name in FURTHER_KINDS}
        return {"": self} | {name: kind for name, kind in further.items() if kind}
