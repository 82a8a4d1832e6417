"""The headings of a measured trace, a topography or a list of pitch errors."""

import re
from typing import Any

from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.units import is_known_unit
from gearstiff.workflow.inputs.reading.vocabulary import meanings, quantity_named
from gearstiff.workflow.inputs.tables.words import LONGEST_HEADING, names_and_units

DEPTH, DEVIATION, EXCESS = DEPTHS = "depth_um", "deviation_um", "excess_um"
CUMULATIVE, SINGLE = "cumulative_um", "single_um"


def measured_quantity(word: str) -> str | None:
    if re.fullmatch("[Ff]_?p[ik]?", word):  # the letter case tells them apart
        return CUMULATIVE if word[0] == "F" else SINGLE
    usual = quantity_named(word)
    return meanings("measured").get(key_form(word)) or (
        usual if usual in ("diameter_mm", DEPTH) else None
    )


def quantity_and_unit(heading: Any) -> tuple[str, str | None] | None:
    if not isinstance(heading, str) or len(heading) > LONGEST_HEADING:
        return None
    form = key_form(heading)  # as in "DiameterMM", with nothing before the unit
    joined = [
        (form[:-n], form[-n:]) for n in (2, 3, 4) if len(form) > n + 2 and is_known_unit(form[-n:])
    ]
    for name, unit in [(heading, ""), *names_and_units(heading), *joined]:
        if quantity := measured_quantity(name):
            return quantity, unit if is_known_unit(unit) else None
    return None
