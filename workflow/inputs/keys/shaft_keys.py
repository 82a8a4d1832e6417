"""The keys of a gear's shaft. Every place is measured from the shaft's end at -z."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.fault_keys import MM
from gearstiff.workflow.inputs.keys.material_keys import MaterialInput
from gearstiff.workflow.inputs.reading.limits import MAX_LISTED
from gearstiff.workflow.inputs.reading.sections import Number, Section

Place = Annotated[Number, Field(ge=-1e5, le=1e5, description=f"{MM}, from the shaft's end at -z.")]
Stiffness = Annotated[Number | None, Field(ge=1e-3, le=1e9, description="Rigid if left out.")]


class ShaftSectionInput(Section):
    length_mm: Number = Field(gt=0, le=1e5, description=f"{MM}.")
    diameter_mm: Number = Field(ge=0.1, le=2e5, description=f"{MM}.")
    inner_diameter_mm: Number = Field(0, ge=0, le=2e5, description=f"{MM}; 0 is solid.")
    material: MaterialInput = MaterialInput.model_construct()


class BearingInput(Section):
    """It holds the mean motion of its section, and lets it tilt."""

    at_mm: Place
    locating: bool | None = Field(
        None,
        description="Whether it takes the axial force; by default the first does. If none does, "
        "the shaft floats.",
    )
    radial_stiffness_N_per_um: Stiffness = None
    axial_stiffness_N_per_um: Stiffness = None


class ShaftLoadInput(Section):
    """Another gear's or a belt's, in the plane of action."""

    at_mm: Place
    force_N: Number = Field(0, ge=-1e9, le=1e9, description="Positive as this mesh's force.")
    moment_Nm: Number = Field(
        0, ge=-1e10, le=1e10, description="Positive as that of a positive force farther along +z."
    )


class ShaftInput(Section):
    sections: tuple[ShaftSectionInput, ...] = Field(
        max_length=MAX_LISTED, description="A list, from the end at -z."
    )
    gear_at_mm: Place
    torque_at_mm: Place
    bearings: tuple[BearingInput, ...] = Field(
        max_length=MAX_LISTED, description="A list of two or more."
    )
    loads: tuple[ShaftLoadInput, ...] = Field((), max_length=MAX_LISTED, description="A list.")
    material: MaterialInput = MaterialInput.model_construct()
    loads_at_torque_Nm: Number | None = Field(
        None,
        gt=0,
        le=1e10,
        description="The pinion's torque at which the loads hold; default: the case's.",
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
