"""Numbers as a drawing writes them: 15°30' RH, Ø28 H7, 30 ±0.1, 1 1/4 in and 2.5:1."""

import re
from dataclasses import dataclass

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.text import parse_number
from gearstiff.workflow.inputs.reading.units import split_unit
from gearstiff.workflow.inputs.reading.vocabulary import meanings

LONGEST = 60  # characters
NUMBER = r"\d+(?:[.,]\d+)?"
SIGN = r"[-+\u2212]"
MINUTE, SECOND = r"['\u2032\u2019]", r"(?:[\"\u2033\u201d]|'')"
MINUTES = re.compile(rf"({SIGN}?)(\d+) ?[°º] ?({NUMBER}) ?{MINUTE}(?: ?({NUMBER}) ?{SECOND})?")
INCHES = re.compile(  # a fraction needs its unit too, since 32/30 may be two widths
    rf"(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>[1-9]\d*)|(?P<number>{NUMBER}))"
    rf" ?(?:{SECOND}|in)"
)
DIAMETER_SIGNS = "Øø⌀∅ΦφФ"
DEVIATION = rf"(?:{SIGN} ?{NUMBER}|0)"
DEVIATIONS = rf"{DEVIATION} ?[/ ] ?{DEVIATION}"
FIT = r"(?:[A-Za-z]|JS|js)(?:[4-9]|1[0-6])"
TOLERANCES = (
    rf" ?(?:±|\+/?-) ?{NUMBER}°?",
    rf"(?: |(?![eE])){FIT}(?: ?\({DEVIATIONS}\))?",  # 2e5 is a number
    rf"(?: \(?| ?\(|(?=\+)){DEVIATIONS}\)?",
    rf" ?\+{NUMBER}| -0[.,]\d+",
)
# After the number or its unit, and before the end or a unit.
TOLERANCE = re.compile(rf"(?<=[\d°mn])(?:{'|'.join(TOLERANCES)})(?= ?[^\W\d]{{0,4}}$)")


@dataclass(frozen=True)
class Written:
    number: object  # still as text, if it was
    unit: str | None = None
    hand: str | None = None
    has_tolerance: bool = False


def hand_named(text: object) -> str | None:
    return meanings("hands").get(key_form(text))


def written(cell: object, unit: str) -> Written:
    """`unit` is that of the cell's key, which tells the notations that it may use."""
    if not isinstance(cell, str) or len(cell) > LONGEST:
        return Written(*split_unit(cell)) if unit else Written(cell)
    text, hand = _without_hand(cell) if unit == "deg" else (cell, None)
    text, tolerances = text.lstrip(DIAMETER_SIGNS).lstrip() if unit == "mm" else text, 0
    if unit in ("mm", "um", "deg"):
        text, tolerances = TOLERANCE.subn("", text, 1)
    if unit == "deg" and (parts := MINUTES.fullmatch(text)):
        degrees, minutes, seconds = (
            float((p or "0").replace(",", ".")) for p in parts.groups()[1:]
        )
        if max(minutes, seconds) >= 60:
            raise InputError("has 60 or more minutes or seconds")
        angle = (degrees + minutes / 60 + seconds / 3600) * (1 if parts[1] in "+" else -1)
        return Written(angle, "deg", hand, bool(tolerances))
    if unit == "mm" and (parts := INCHES.fullmatch(text)):
        fraction = int(parts["over"] or 0) / int(parts["under"] or 1)
        number = int(parts["whole"] or 0) + fraction if parts["over"] else parts["number"]
        return Written(number, "in", None, bool(tolerances))
    return Written(*split_unit(text), hand, bool(tolerances))


def _without_hand(text: str) -> tuple[str, str | None]:
    for pattern in (
        r"(?P<angle>.*[\d°'\"\u2032\u2033g])(?P<hand>\D+)",
        r"(?P<hand>\D+)(?P<angle>\d.*)",
    ):
        if (parts := re.fullmatch(pattern, text)) and (hand := hand_named(parts["hand"])):
            return parts["angle"], hand
    words = text.split(maxsplit=1)
    if len(words) == 2 and (hand := hand_named(words[1])):  # as in "15 right", which holds a g
        return words[0], hand
    return text, None


def ratio_of(cell: object, decimal: str | None) -> float:
    """From a number, or from two with a colon between them."""
    first, _, second = str(cell).partition(":")
    return parse_number(first, decimal) / (parse_number(second or 1, decimal) or float("inf"))
