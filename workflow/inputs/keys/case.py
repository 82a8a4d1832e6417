"""The case file: one gear pair and its load."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

import gearstiff
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.design_keys import DesignInput, Tolerances
from gearstiff.workflow.inputs.keys.duty_keys import DutyPointInput
from gearstiff.workflow.inputs.keys.fault_keys import (
    MM,
    FaultInput,
    MicronList,
    RunoutInput,
)
from gearstiff.workflow.inputs.keys.flank_keys import (
    CoastInput,
    Crowning,
    DeviationInput,
    EndReliefInput,
    LeadDeviationInput,
    ReliefInput,
    Slope,
    TopographyInput,
    inherited,
)
from gearstiff.workflow.inputs.keys.material_keys import MaterialInput
from gearstiff.workflow.inputs.keys.shaft_keys import ShaftInput
from gearstiff.workflow.inputs.reading.limits import (
    MAX_DUTY_POINTS,
    MAX_NAME_LENGTH,
    MAX_RINGS,
    MAX_TEETH,
)
from gearstiff.workflow.inputs.reading.sections import Number, Section, Text, Whole, Word

FORMAT_VERSION = 1
BORE = f"{MM}. The bore is held rigid; 0 is a solid gear."
MODULE = f"Normal module. {MM}; or give diametral_pitch_per_in."
FEWEST_TEETH = 5
DAMPING_RANGE = (0.001, 1.0)
AUTOMATIC = ("profile_shift", "tip_alteration_mm")  # the keys that may be given as `auto`


def _readable(version: int) -> int:
    if not 1 <= version <= FORMAT_VERSION:
        raise ValueError(
            f"is not a format that this release reads (1 to {FORMAT_VERSION}); upgrade"
        )
    return version


FormatVersion = Annotated[Whole, AfterValidator(_readable)]


class RackInput(Section):
    """The basic rack. A gear's own values override the pair's, one by one."""

    addendum: Number | None = Field(None, ge=0.1, le=2, description="In modules; default 1.")
    dedendum: Number | None = Field(None, ge=0.2, le=2.5, description="In modules; default 1.25.")
    tip_radius: Number | None = Field(
        None, ge=0, le=1, description="In modules; default 0.38, or the full round if that is less."
    )


class WebInput(Section):
    """Short for a body of one ring, in the middle of the face."""

    width_mm: Number = Field(ge=0.05, le=1e4, description=f"{MM}.")
    rim_thickness_mm: Number = Field(ge=0.05, le=1e4, description=f"{MM}, below the root circle.")


class RingInput(Section):
    """One ring of a gear's body, such as its hub or its web."""

    outer_diameter_mm: Number = Field(ge=0.1, le=3e5, description=f"{MM}.")
    width_mm: Number = Field(ge=0.05, le=1e4, description=f"{MM}.")
    offset_mm: Number = Field(0, ge=-1e4, le=1e4, description=f"{MM}, from the gear's mid face.")


class DoubleHelicalInput(Section):
    """Two helices of opposite hand. The word `true` stands for no gap."""

    switchable: ClassVar[bool] = True
    gap_mm: Number = Field(0, ge=0, le=1e4, description=f"{MM}: the groove between the helices.")


class CutterInput(Section):
    """The pinion-shaped cutter that generates an internal gear's fillet."""

    teeth: Whole = Field(ge=5, le=MAX_TEETH, description="Number of teeth of the cutter.")
    profile_shift: Number = Field(0, ge=-3, le=3, description="In normal modules.")


def _enough_teeth(teeth: int) -> int:
    if abs(teeth) < FEWEST_TEETH:
        raise ValueError(f"is too few; a gear has at least {FEWEST_TEETH} teeth")
    return teeth


class GearInput(Section):
    teeth: Annotated[Whole, AfterValidator(_enough_teeth)] = Field(
        json_schema_extra={
            "not": {"exclusiveMinimum": -FEWEST_TEETH, "exclusiveMaximum": FEWEST_TEETH}
        },
        ge=-MAX_TEETH,
        le=MAX_TEETH,
        description="Number of teeth; negative for an internal gear.",
    )
    bore_diameter_mm: Number | None = Field(None, ge=0, le=2e5, description=BORE)
    profile_shift: Number = Field(
        0, ge=-3, le=3, description="In normal modules; or auto, from the centre distance."
    )
    tip_diameter_mm: Number | None = Field(
        None, ge=0.2, le=3e5, description=f"{MM}; default d + 2 m (addendum + shift)."
    )
    tip_relief: ReliefInput | None = None
    lead_crowning_um: Crowning = Field(
        0, description="Parabolic; depth at both ends of the face, in micrometres."
    )
    material: MaterialInput = MaterialInput.model_construct()
    rack: RackInput = RackInput.model_construct()
    web: WebInput | None = None
    face_width_mm: Number | None = Field(
        None, ge=0.2, le=1e4, description=f"{MM}; default: the pair's."
    )
    axial_offset_mm: Number = Field(
        0, ge=-1e4, le=1e4, description=f"{MM}: where the mid face lies."
    )
    body: tuple[RingInput, ...] = Field(
        (),
        max_length=MAX_RINGS,
        description="A list of rings from the bore outwards, without the rim.",
    )
    outer_diameter_mm: Number | None = Field(
        None, ge=0.2, le=4e5, description=f"{MM}. Where an internal gear is held rigid."
    )
    cutter: CutterInput | None = None
    faults: tuple[FaultInput, ...] = Field(
        (), max_length=MAX_TEETH, description="A list; each has a tooth and one kind of fault."
    )
    pitch_errors_um: MicronList = Field(
        (), description="One for each tooth, cumulative; positive stands proud."
    )
    runout: RunoutInput | None = None
    profile_deviation: DeviationInput | None = None
    shaft_diameter_mm: Number | None = Field(
        None, gt=0, le=2e5, description="Where a solid gear is held."
    )
    span_mm: Number | None = Field(None, gt=0, le=3e5, description="The base tangent length.")
    span_teeth: Whole | None = Field(None, ge=1, le=MAX_TEETH, description="That the span covers.")
    tooth_thickness_mm: Number | None = Field(
        None, gt=0, le=500, description="Normal, on the reference circle."
    )
    thickness_allowance_mm: Number = Field(
        0, ge=-20, le=0, description="Normal; it is negative, and thins the tooth."
    )
    root_diameter_mm: Number | None = Field(
        None, gt=0, le=3e5, description="In place of the dedendum."
    )
    tip_alteration_mm: Number | None = Field(
        None,
        ge=-200,
        le=200,
        description="Radial; negative shortens. Or auto, to keep the clearance.",
    )
    tip_chamfer_mm: Number = Field(0, ge=0, le=200, description=f"{MM}; radial.")
    tip_rounding_mm: Number = Field(0, ge=0, le=200, description=f"{MM}; radial.")
    root_relief: ReliefInput | None = None
    profile_crowning_um: Crowning = Field(
        0, description="Parabolic; depth at both ends of the involute."
    )
    end_relief: EndReliefInput | None = None
    helix_slope_um: Slope = Field(0, description="The depth grows by this from -z to +z.")
    profile_slope_um: Slope = Field(
        0, description="The depth grows by this from the start of the involute to the tip."
    )
    twist_um: Slope = Field(0, description="The profile slope at +z less that at -z.")
    topography: TopographyInput | None = None
    shaft: ShaftInput | None = None
    inertia_kg_m2: Number | None = Field(
        None, gt=0, le=1e9, description="Of all that turns with the gear; default: its own body."
    )
    lead_deviation: LeadDeviationInput | None = None
    coast: CoastInput | None = None
    tolerance_class: Whole | None = Field(None, ge=1, le=11, description="Of ISO 1328-1:2013.")

    def on_its_coast_flank(self) -> Self:
        stated = {key: value for key, value in self.coast or () if value is not None}
        changes = {key: inherited(value, getattr(self, key)) for key, value in stated.items()}
        return self.model_copy(update=changes | {"coast": None})

    @model_validator(mode="after")
    def _coast_reliefs_are_whole(self) -> Self:
        coast = self.on_its_coast_flank()
        needs = {"tip_relief": [], "root_relief": [], "end_relief": ["length_mm"]}
        for name, further in needs.items():
            for key in ("amount_um", *further):
                if (relief := getattr(coast, name)) and key not in relief.model_fields_set:
                    place = f"coast.{name}.{key}"
                    raise InputError(f"needs {place}, since its drive flank has none", place)
        return self


def _misplaced_key(gear: GearInput) -> tuple[str, str] | None:
    """A key that does not suit this kind of gear, and the rest of the sentence that says so."""
    if gear.teeth > 0:
        if gear.outer_diameter_mm:
            return "outer_diameter_mm", (
                " is for an internal gear, whose teeth are negative; the diameter over an external "
                "gear's teeth is tip_diameter_mm"
            )
        if gear.cutter:
            return "cutter", " is for an internal gear, whose teeth are negative"
        return None
    if gear.body:
        return "body", " is for an external gear; give an internal one a web"
    if gear.shaft:
        return "shaft", " is for an external gear; an internal one is held at its outer_diameter_mm"
    if gear.outer_diameter_mm:
        return None
    if gear.bore_diameter_mm:
        return (
            "bore_diameter_mm",
            ": an internal gear is held at its outside; give outer_diameter_mm",
        )
    return "outer_diameter_mm", f" is missing; add it. {MM}. An internal gear is held rigid there."


class _Loading(type(Section)):  # type: ignore[misc]
    def __call__(cls, **keys: Any) -> Any:
        """pydantic alone would neither convert a drawing's keys nor check that the gears mesh."""
        return gearstiff.load_case(keys)


class Case(Section, metaclass=_Loading):
    """One gear pair and its load, as `load_case` returns it.

    A case cannot be changed. To vary it, change the mapping that `as_written` returns.

    Parameters
    ----------
    **keys
        The keys of a case file, each with its unit at the end of its name. They become the
        attributes of the case.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.load_case(gearstiff.example("first-gear"))
    >>> lighter = gearstiff.Case(**case.as_written() | {"torque_Nm": 100})
    >>> case.torque_Nm, lighter.torque_Nm
    (250.0, 100.0)
    """

    format_version: FormatVersion = FORMAT_VERSION
    name: Text = Field("", max_length=MAX_NAME_LENGTH)
    module_mm: Number = Field(0, ge=0.05, le=100, description=MODULE)
    pressure_angle_deg: Number = Field(20, ge=8, le=45, description="In degrees, not radians.")
    helix_angle_deg: Number = Field(
        0, ge=-50, le=50, description="In degrees; a negative angle reverses the hand."
    )
    face_width_mm: Number | None = Field(
        None, ge=0.2, le=1e4, description=f"{MM}; of both helices and their gap, if there are two."
    )
    double_helical: DoubleHelicalInput | None = None
    center_distance_mm: Number | None = Field(
        None, ge=0.2, le=3e5, description=f"{MM}; default: no backlash."
    )
    force_N: Number | None = Field(None, gt=0, le=1e9, description="Along the line of action.")
    torque_Nm: Number | None = Field(None, gt=0, le=1e10, description="On the pinion.")
    plane: Annotated[Literal["strain", "stress"], Word] = Field(
        "strain", description="Plane strain for wide faces, plane stress for narrow ones."
    )
    lead_mismatch_um: Number = Field(
        0, ge=-1000, le=1000, description="Growth of the gap from one face to the other."
    )
    rack: RackInput = RackInput.model_construct()
    material: MaterialInput = MaterialInput.model_construct()
    pinion: GearInput
    gear: GearInput
    transverse_module_mm: Number | None = Field(None, ge=0.05, le=160, description=f"{MM}.")
    transverse_pressure_angle_deg: Number | None = Field(
        None, ge=8, le=60, description="In degrees."
    )
    power_kW: Number | None = Field(None, gt=0, le=1e7, description="With the pinion's speed_rpm.")
    speed_rpm: Number | None = Field(None, gt=0, le=1e6, description="Of the pinion.")
    gear_torque_Nm: Number | None = Field(None, gt=0, le=1e10, description="On the gear.")
    tangential_force_N: Number | None = Field(
        None, gt=0, le=1e9, description="On the reference circle."
    )
    driver: Annotated[Literal["pinion", "gear"], Word] = Field(
        "pinion", description="With gear, time runs towards lower positions."
    )
    flank: Annotated[Literal["drive", "coast"], Word] = Field(
        "drive", description="coast loads the other flanks, with each gear's coast keys."
    )
    backlash_um: Number | None = Field(
        None, ge=0, le=1e5, description="The whole play along the line of action. For vibration."
    )
    damping_ratio: Number | None = Field(
        None,
        ge=DAMPING_RANGE[0],
        le=DAMPING_RANGE[1],
        description="A fraction, so 5 % is 0.05. For vibration.",
    )
    duty: tuple[DutyPointInput, ...] = Field(
        (), max_length=MAX_DUTY_POINTS, description="A list of operating points, or a table file."
    )
    design: DesignInput = DesignInput.model_construct()
    tolerances: Tolerances | None = Field(
        None, description="Flank keys or lead_mismatch_um, each with its plus-or-minus limit."
    )

    def as_written(self) -> dict[str, Any]:
        """Return the keys that were given or derived, as a mapping that reads back as this case."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True, warnings=False)

    def as_loaded(self) -> Self:
        """This case with each gear's keys describing the flank that carries the load."""
        if self.flank == "drive" or not (self.pinion.coast or self.gear.coast):
            return self
        pinion, gear = (each.on_its_coast_flank() for each in (self.pinion, self.gear))
        return self.model_copy(update={"pinion": pinion, "gear": gear})

    def on_the_other_flank(self) -> Self:
        return self.model_copy(update={"flank": "coast" if self.flank == "drive" else "drive"})

    def with_sound_teeth(self) -> Self:
        sound = {"faults": (), "pitch_errors_um": (), "runout": None}
        pinion, gear = (each.model_copy(update=sound) for each in (self.pinion, self.gear))
        return self.model_copy(update={"pinion": pinion, "gear": gear})

    @model_validator(mode="after")
    def _each_gear_is_held(self) -> Self:
        if self.pinion.teeth < 0:
            raise InputError(
                "pinion.teeth is negative; the internal gear must be the gear, so swap the two. If "
                "it drives, add driver: gear, and give its torque as gear_torque_Nm",
                "pinion.teeth",
            )
        for name, given in (("pinion", self.pinion), ("gear", self.gear)):
            if misplaced := _misplaced_key(given):
                key = f"{name}.{misplaced[0]}"
                raise InputError(key + misplaced[1], key)
        if 0 < -self.gear.teeth <= self.pinion.teeth:
            raise InputError(
                "gear.teeth: an internal gear needs more teeth than its pinion", "gear.teeth"
            )
        return self

    @model_validator(mode="after")
    def _has_widths(self) -> Self:
        if not (self.face_width_mm or (self.pinion.face_width_mm and self.gear.face_width_mm)):
            raise InputError(f"face_width_mm is missing; add it. {MM}.", "face_width_mm")
        return self

    @model_validator(mode="after")
    def _has_a_weight(self) -> Self:
        if self.duty and not any(point.weight for point in self.duty):
            raise InputError("the duty's weights are all zero; give a point a weight", "duty")
        return self

    @model_validator(mode="after")
    def _has_a_module(self) -> Self:
        if not (self.module_mm or self.transverse_module_mm):
            raise InputError(f"module_mm is missing; add it. {MODULE}", "module_mm")
        return self
