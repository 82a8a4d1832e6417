"""The keys of a gear's shaft. Every place is measured from the shaft's end at -z."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.material_keys import MaterialInput
from gearstiff.workflow.inputs.reading.limits import MAX_LISTED
from gearstiff.workflow.inputs.reading.sections import Number, Section

Place = Annotated[Number, Field(ge=-1e5, le=1e5)]
Stiffness = Annotated[Number | None, Field(ge=1e-3, le=1e9)]


class ShaftSectionInput(Section):
    """One cylindrical section of a shaft."""

    length_mm: Number = Field(gt=0, le=1e5, description="The length of the section.")
    diameter_mm: Number = Field(ge=0.1, le=2e5, description="The outside diameter.")
    inner_diameter_mm: Number = Field(
        0, ge=0, le=2e5, description="The inside diameter of a hollow section."
    )
    material: MaterialInput = Field(
        MaterialInput.model_construct(),
        description="The section's material, where it differs from the shaft's.",
    )


class BearingInput(Section):
    """A bearing holds the mean displacement of the shaft's cross-section, and lets it tilt."""

    at_mm: Place = Field(description="The bearing's distance from the shaft's end at -z.")
    locating: bool | None = Field(
        None,
        description="Whether the bearing takes the axial force. By default the first one does. If "
        "none does, the shaft floats.",
    )
    radial_stiffness_N_per_um: Stiffness = Field(
        None, description="The radial stiffness. Without it, the bearing is radially rigid."
    )
    axial_stiffness_N_per_um: Stiffness = Field(
        None,
        description="The axial stiffness of the locating bearing. Without it, the bearing is "
        "axially rigid.",
    )


class ShaftLoadInput(Section):
    """The load of another gear or of a belt, in the plane of action."""

    at_mm: Place = Field(description="The load's distance from the shaft's end at -z.")
    force_N: Number = Field(
        0,
        ge=-1e9,
        le=1e9,
        description="The force. It is positive if it acts in the same direction as the mesh force.",
    )
    moment_Nm: Number = Field(
        0,
        ge=-1e10,
        le=1e10,
        description="The bending moment. It is positive if it turns the shaft as a positive force "
        "farther along +z would.",
    )


class ShaftInput(Section):
    """A shaft with its bearings. Both shafts are measured from the same end, the one at -z."""

    sections: tuple[ShaftSectionInput, ...] = Field(
        max_length=MAX_LISTED, description="A list of the sections, from the end at -z."
    )
    gear_at_mm: Place = Field(
        description="The distance of the gear's mid face from the shaft's end at -z."
    )
    torque_at_mm: Place = Field(
        description="The distance from the end at -z at which the torque enters or leaves."
    )
    bearings: tuple[BearingInput, ...] = Field(
        max_length=MAX_LISTED, description="A list of two or more bearings."
    )
    loads: tuple[ShaftLoadInput, ...] = Field(
        (),
        max_length=MAX_LISTED,
        description="A list of other loads on the shaft. They may be up to 1000 times the mesh "
        "force.",
    )
    material: MaterialInput = Field(
        MaterialInput.model_construct(),
        description="The shaft's material, where it differs from its gear's.",
    )
    loads_at_torque_Nm: Number | None = Field(
        None,
        gt=0,
        le=1e10,
        description="The pinion's torque at which the other loads apply; they scale with the "
        "torque. The default is the case's own torque.",
    )

    @model_validator(mode="after")
    def _is_held(self) -> Self:
        if not self.sections:
            raise InputError("needs one or more sections", "sections")
        if len(self.bearings) < 2:
            raise InputError(
                "needs two or more bearings, since a bearing lets the shaft tilt", "bearings"
            )
        return self
