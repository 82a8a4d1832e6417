"""The words by which a table names one gear of a pair."""

import re

from gearstiff.workflow.inputs.reading.spelling import key_form

DRIVING = "pinion|driver|driving|sun|ritzel|pignon|(input|small) ?gear"
DRIVEN = "wheel|gearwheel|driven|bull|roue|(output|large) ?gear"
EITHER = "planet|ring|annulus|idler"
ONE_GEAR = "|".join((DRIVING, DRIVEN, EITHER))
LABELS = {
    "pinion": re.compile(rf"({DRIVING})(gear)?(data)?1?|(gear|wheel|rad)1"),
    "gear": re.compile(rf"(gear|rad|{DRIVEN})(gear|wheel)?(data)?2?"),
}


def gear_named(text: object) -> str | None:
    """ "pinion" or "gear", if the text is such a label and nothing else."""
    return next((gear for gear, label in LABELS.items() if label.fullmatch(key_form(text))), None)


def mentions_one_gear(text: object) -> bool:
    """As "pinion side" does. "Gear A" does not, since it may well name a pair."""
    return bool(re.search(rf"(?<![a-z])({ONE_GEAR})(?![a-z])", str(text).lower()))


def calls_it_one_gear(name: str) -> bool:
    """As "stage 1 pinion" and "wheel B" do, but not "sun 2018 rig"."""
    pattern = rf"(.*[^a-z])?({ONE_GEAR})( gear)?([^a-z]+\w{{0,2}})?|gear"
    return bool(re.fullmatch(pattern, name.lower().strip()))
