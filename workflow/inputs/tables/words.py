"""What a table's heading means: our keys, ISO symbols and the usual words, each with any unit."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from gearstiff.analytic.result import GEAR_NAMES
from gearstiff.workflow.inputs.keys.flat import all_keys
from gearstiff.workflow.inputs.reading.spelling import key_form
from gearstiff.workflow.inputs.reading.units import NO_UNIT, is_known_unit, unit_of
from gearstiff.workflow.inputs.tables.gear_labels import gear_named

# By `key_form`. Left out on purpose, for having two readings: d, F, n, "diameter", "load".
WORDS = {
    "name": "design parameter variant case",
    "teeth": "z numberofteeth noofteeth noteeth toothcount toothnumber teethnumber teethcount",
    "module_mm": "m mn normalmodule",
    "transverse_module_mm": "mt",
    "diametral_pitch_per_in": "dp pd diametralpitch normaldiametralpitch",
    "pressure_angle_deg": "alpha alphan \u03b1 \u03b1n normalpressureangle",
    "transverse_pressure_angle_deg": "alphat \u03b1t",
    "helix_angle_deg": "beta \u03b2 helix",
    "face_width_mm": "b width toothwidth",
    "center_distance_mm": "a aw",
    "profile_shift": "x shift profileshiftcoefficient addendummodificationcoefficient",
    "bore_diameter_mm": "di bore innerdiameter",
    "tip_diameter_mm": "da outsidediameter",
    "root_diameter_mm": "df",
    "span_mm": "wk basetangentlength",
    "tooth_thickness_mm": "sn normaltooththickness",
    "torque_Nm": "t inputtorque",
    "tangential_force_N": "ft",
    "force_N": "fn fbn normalforce",
    "power_kW": "p",
    "speed_rpm": "inputspeed",
    "youngs_modulus_GPa": "e elasticmodulus modulusofelasticity emodulus",
    "poisson_ratio": "nu \u03bd poissonsratio",
}
# Symbols whose small letter is another quantity: a thickness, a pitch, a tooth space.
CAPITALS = {"t": "T", "p": "P", "e": "E"}
PAIRS_OWN = {"pinion": ("torque_Nm", "speed_rpm", "power_kW"), "gear": ()}
OTHER_COLUMNS = re.compile(
    r"(notes?|comments?|remarks?|description|id|no|nr|item|pos|position|rev|revision|date|project"
    r"|customer|supplier|manufacturer|price|cost|weight|mass|quantity|qty|status|author|stage"
    r"|(part|drawing|article|order|serial|item)(number|no|nr|id)?|.*(grade|quality|hardness"
    r"|treatment|lubricant|accuracy|roughness).*|steel|oil|(pinion|gear|wheel)?material[12]?)"
    r"(kg|g|eur|usd|hrc|hb|hv|um)?"
    # What follows from the inputs.
    r"|(pinion|gear|wheel)?((pitch|reference|base)(circle)?diameter(mm|in)?|(contact)?ratio)"
)


@dataclass(frozen=True)
class Column:
    key: str
    unit: str | None  # None where the heading does not say

    @property
    def is_text(self) -> bool:
        return key_form(self.key) in ("name", "group", "solver", "plane", "doublehelical")


@cache
def _quantities() -> dict[str, str]:
    """Each key by its name without the unit, and by its other words."""
    found: dict[str, str] = {}
    for form, key in all_keys().items():
        unit = unit_of(key.name)
        if not key.convert and unit and form.endswith(unit):
            found.setdefault(form.removesuffix(unit), key.name)
    return found | {word: key for key, words in WORDS.items() for word in words.split()}


def _key(text: str) -> tuple[str, bool] | None:
    """The key, and whether the text itself holds its unit."""
    form = key_form(text)
    if form in all_keys():
        return all_keys()[form].name, True
    if form in _quantities() and CAPITALS.get(form, text) in text:
        return _quantities()[form], False
    return None


def _with_gear(text: str) -> tuple[str, bool] | None:
    if found := _key(text):
        return found
    words = re.findall(r"[^\W_]+", text)
    splits = [(words[:n], words[n:]) for n in (1, 2)] + [(words[-n:], words[:-n]) for n in (1, 2)]
    readings = [(gear_named(" ".join(label)), " ".join(rest)) for label, rest in splits]
    if numbered := re.fullmatch(r"(.*\D)([12])\W*", text):
        readings.append((GEAR_NAMES[numbered[2] == "2"], numbered[1]))
    for gear, rest in readings:
        if gear and (found := _key(rest)):
            if found[0] in PAIRS_OWN[gear]:
                return found
            if own := all_keys().get(key_form(f"{gear}.{found[0]}")):
                return own.name, found[1]
    return None


@lru_cache(maxsize=4096)
def column_of(heading: str) -> Column | None:
    if len(heading) > 200 or gear_named(heading) or is_other(heading):
        return None
    if found := _with_gear(heading):
        return Column(found[0], unit_of(found[0]) if found[1] else None)
    # The unit follows after a space, a bracket or the like.
    for gap in re.finditer(r"[\s_,/(\[]+|(?=°)", heading):
        name, unit = heading[: gap.start()], heading[gap.end() :]
        name = name.removesuffix(" in") if is_known_unit(unit) else name
        if (is_known_unit(unit) or key_form(unit) in NO_UNIT) and (found := _with_gear(name)):
            if is_known_unit(unit) and not (
                found[1] and unit_of(found[0]) not in ("", key_form(unit))
            ):
                return Column(found[0], unit.strip(" )]"))
            if not is_known_unit(unit):
                return Column(found[0], unit_of(found[0]) if found[1] else None)
    return None


def is_other(heading: object) -> bool:
    """Whether this is plainly no input."""
    return bool(OTHER_COLUMNS.fullmatch(key_form(heading)))
