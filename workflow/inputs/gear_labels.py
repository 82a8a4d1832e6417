"""The words by which a table names one gear of a pair."""

import re

from gearstiff.workflow.inputs.spelling import key_form

DRIVING = "pinion|driver|driving|sun|ritzel"
DRIVEN = "wheel|gearwheel|driven|bull|rad"
EITHER = "planet|ring|annulus|idler"
LABELS = {
    "pinion": re.compile(rf"({DRIVING})(gear)?(data)?1?|(gear|wheel|rad)1"),
    "gear": re.compile(rf"(gear|{DRIVEN})(gear|wheel)?(data)?2?"),
}


def gear_named(text: object) -> str | None:
    """ "pinion" or "gear", if the text is such a label and nothing else."""
    return next((gear for gear, label in LABELS.items() if label.fullmatch(key_form(text))), None)


def mentions_one_gear(text: object) -> bool:
    """As "stage 1 pinion" does. "Gear A" does not, since it may well name a pair."""
    words = "|".join((DRIVING, DRIVEN, EITHER))
    return bool(re.search(rf"(?<![a-z])({words})(?![a-z])", str(text).lower()))
