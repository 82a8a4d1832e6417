"""The form's fields, as the input models describe them, and the groups in which they stand."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from gearstiff.workflow.app.document import with_numbers
from gearstiff.workflow.inputs.keys.case import GearInput
from gearstiff.workflow.inputs.keys.flank_keys import CoastInput, MeasuredInput
from gearstiff.workflow.inputs.reading.sections import Section
from gearstiff.workflow.outputs.words import capital, named

Kind = Literal[
    "number", "numbers", "text", "choice", "choices", "switch",
    "measured", "section", "items", "mapping",
]  # fmt: skip
KINDS: dict[type, Kind] = {dict: "mapping", tuple: "numbers", bool: "switch", str: "text"}
OTHER, DESIGN, TOLERANCES, VIBRATION = "Other keys", "Duty and optimiser", "Tolerances", "Vibration"
# For each group, the keys of the case and those of its gears. The first does not fold away.
GROUPS = {
    "Gears": (
        "name module_mm pressure_angle_deg helix_angle_deg face_width_mm center_distance_mm "
        "speed_rpm",
        "teeth profile_shift bore_diameter_mm outer_diameter_mm",
    ),
    "Planets": ("planets fixed", "radial_stiffness_N_per_um"),
    "Load and direction": (
        "torque_Nm force_N tangential_force_N gear_torque_Nm power_kW driver flank",
        "",
    ),
    "Flank modifications": ("lead_mismatch_um", " ".join([*CoastInput.model_fields, "coast"])),
    "Teeth, as on the drawing": (
        "transverse_module_mm transverse_pressure_angle_deg double_helical rack",
        "tip_diameter_mm root_diameter_mm tip_alteration_mm tip_chamfer_mm tip_rounding_mm span_mm "
        "span_teeth tooth_thickness_mm thickness_allowance_mm rack cutter",
    ),
    "Material": ("plane material", "material"),
    "Bodies": (
        "",
        "face_width_mm axial_offset_mm shaft_diameter_mm web hold radial_stiffness_N_per_um body",
    ),
    "Shafts": ("", "shaft"),
    "Faults": ("", "pitch_errors_um faults runout waviness"),
    "Friction and oil": ("friction oil", "roughness_Ra_um"),
    VIBRATION: ("damping_ratio backlash_um torque_ripple", "inertia_kg_m2"),
    DESIGN: ("duty design", ""),
    TOLERANCES: ("tolerances", "tolerance_class"),
}
HIDDEN = ("format_version",)
LABELS = {
    "faults": "Faults of single teeth",
    "sections": "Sections",
    "bearings": "Bearings",
    "loads": "Other loads",
    "body": "Rings of the body",
    "tolerances": "Tolerances, plus or minus",
    "duty": "Operating points",
    "planets": "Number and places",
    "design": "Goal of the optimiser",
    "vary": "Modifications to vary",
    "loads_at_torque_Nm": "Torque at which the other loads apply",
    "roughness_Ra_um": "Roughness Ra",
}
# Where a key's own description speaks of a case file's syntax, or of naming a table.
HELP = {
    "vary": "Give the lower and the upper bound of each, as in 0 20. By default the usual "
    "modifications are varied.",
    "tolerances": "The plus-or-minus limit of each deviation.",
    "duty": "The torques that the pair must serve, each with its weight.",
    "design": "What the optimiser varies, and what it aims for.",
    "limits": "The limits that a design must keep. Without any, usual ones are assumed.",
    "pitch_errors_um": "The cumulative pitch deviation of each tooth, with spaces between the "
    "numbers. A tooth with a positive value stands proud.",
}


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    words: str
    unit: str
    help: str
    default: Any = None
    choices: tuple[str, ...] = ()
    inner: type[Section] | None = None  # of a section, or of a list's items

    @property
    def label(self) -> str:
        return f"{self.words} ({self.unit})" if self.unit else self.words

    def value_of(self, typed: Any) -> Any:
        """What the document holds for an entry. An empty one removes the key."""
        if not isinstance(typed, str):
            return typed or None
        if self.kind == "numbers":
            parts = [part.strip(",[]") for part in typed.replace(";", " ").split()]
            return with_numbers([part for part in parts if part]) or None
        text = typed.strip() or None
        return with_numbers(text) if self.kind == "number" else text


def text_of(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(str, value))
    return "" if value is None else f"{value:.7g}" if isinstance(value, float) else str(value)


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for each in get_args(annotation):
        yield from _parts(each)


def _kind(model: type[Section], name: str, info: FieldInfo) -> Kind:
    if section := model.subsection(name):
        return "measured" if issubclass(section, MeasuredInput) else "section"
    if model.listed_section(name):
        return "items"
    types = [get_origin(part) or part for part in _parts(info.annotation)]
    if Literal in types:
        return "choices" if tuple in types else "choice"
    return next((kind for each, kind in KINDS.items() if each in types), "number")


@cache
def fields_of(model: type[Section]) -> dict[str, Field]:
    def field(name: str, info: FieldInfo) -> Field:
        words, unit = named(name)
        if model is GearInput and name == "outer_diameter_mm":
            words = "outside of an internal gear"
        described = info if info.description else GearInput.model_fields[name]  # for a coast key
        about = HELP.get(name) or described.description or ""
        choices = [get_args(p) for p in _parts(info.annotation) if get_origin(p) is Literal]
        is_plain = isinstance(info.default, str | int | float) and name != "module_mm"
        return Field(
            name,
            _kind(model, name, info),
            LABELS.get(name, capital(words)),
            unit,
            about.replace("`", ""),
            info.default if is_plain else None,
            choices[0] if choices else (),
            model.subsection(name) or model.listed_section(name),
        )

    return {n: field(n, info) for n, info in model.model_fields.items() if n not in HIDDEN}


@cache
def groups_of(model: type[Section]) -> dict[str, tuple[list[Field], list[Field]]]:
    """A key that no group names stands in the last one, so that a new key needs no entry here."""
    own = {name: each for name, each in fields_of(model).items() if each.inner is not GearInput}
    left = own, dict(fields_of(GearInput))
    groups, needless = {}, "Shafts" if "planets" in own else "Planets"
    for title, names in GROUPS.items():
        if title != needless:
            of_case, of_gears = (
                [fields.pop(name) for name in wanted.split() if name in fields]
                for fields, wanted in zip(left, names, strict=True)
            )
            groups[title] = of_case, of_gears
    left[1].pop("shaft", None)  # a stage has none
    groups[OTHER] = list(left[0].values()), list(left[1].values())
    return {title: each for title, each in groups.items() if any(each)}
