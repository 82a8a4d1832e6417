"""What a table may state beside the keys of a case. `building/checks.py` holds the pair to it."""

from functools import cache

from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.keys.flat import Key, all_keys, find_key
from gearstiff.workflow.inputs.reading.forms import key_form

STATED = "stated by the table"  # a section of the pair, and of each gear
POSITIVE_TEETH = "positive teeth"  # of a ring, whose shift may then be counted either way
PLANETS = STATED, "planets"
FIXED = STATED, "fixed"  # the first pair of a planetary stage's sheet has it
OF_A_GEAR = ("pitch_diameter_mm", "base_diameter_mm", "whole_depth_mm", "hand", "material_name")
OF_THE_PAIR = (
    "ratio",
    "contact_ratio",
    "overlap_ratio",
    "total_contact_ratio",
    "clearance_factor",
    "planets",
    "gear_speed_rpm",
)


class Unitless(float):
    """A length whose unit the table does not give."""


class Millimetres(float):
    """An addendum or a dedendum that is not in modules."""


@cache
def table_keys() -> dict[str, Key]:
    """A stated value without its gear may be either gear's, so it sets neither."""
    keys = [Key(name, ((STATED, name),)) for name in OF_A_GEAR + OF_THE_PAIR]
    keys += [Key(f"{g}.{name}", ((g, STATED, name),)) for g in GEAR_NAMES for name in OF_A_GEAR]
    return {key_form(key.name): key for key in keys} | all_keys()


def find_table_key(name: str) -> Key:
    return table_keys().get(key_form(name)) or find_key(name)
