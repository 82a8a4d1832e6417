"""The units that free text states: a title, a comment, or the corner of a grid."""

import re
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

from gearstiff.workflow.inputs.reading.forms import LONGEST_WORDS
from gearstiff.workflow.inputs.reading.units import fits, is_known_unit

ANY = ""  # stands for the quantity, where the text names none
TOKENS = re.compile(r"[-+]?\d[\d.,]*|[^\W\d_]+|[()\[\]°\"=:_]")
OPENINGS = ("(", "[", "_", "in", "en", ":")  # after which even "m" and "in" are units
ALSO_WORDS = ("m", "in", "dm", "ft", "mil", "rad", "grad", "degree")


def units_stated(
    texts: Iterable[Any], quantity_of: Callable[[str], str | None] = lambda _: None
) -> dict[str, str]:
    """By quantity. A unit belongs to the quantities named since the last unit, or else to `ANY`.

    What stands in brackets after a quantity is its unit, whether or not we know it.
    """
    found: dict[str, str] = {}
    for text in (text for text in texts if isinstance(text, str)):
        tokens, waiting = ["", *TOKENS.findall(text[:LONGEST_WORDS]), ""], list[str]()
        tokens = [t for t, after in pairwise([*tokens, ""]) if t != "_" or is_known_unit(after)]
        for n in range(1, len(tokens) - 1):
            before, word, after = tokens[n - 1 : n + 2]
            is_bracketed = before + after in ("()", "[]")
            if before[-1:].isdigit() or (after in ("=", ":") and not is_known_unit(word)):
                waiting += filter(None, [quantity_of(word)] if after == ":" else [])
            elif quantity := quantity_of(before + word) or quantity_of(word):
                waiting.append(quantity)
            elif _is_unit(before, word, after) or (
                is_bracketed and waiting and quantity_of(tokens[n - 2]) and len(word) < 4
            ):
                unit = "in" if word == '"' else word
                found |= dict.fromkeys(waiting or [ANY] * fits(unit, "length_mm"), unit)
                waiting = []
    return found


def quantities_named(texts: Iterable[Any], quantity_of: Callable[[str], str | None]) -> set[str]:
    lists = (
        TOKENS.findall(t[:LONGEST_WORDS].replace("_", " ")) for t in texts if isinstance(t, str)
    )
    names = (name for words in lists for name in (*words, *map("".join, pairwise(words))))
    return set(filter(None, map(quantity_of, names)))


def _is_unit(before: str, word: str, after: str) -> bool:
    if word == '"':
        return before + after in ("()", "[]")
    if not (is_known_unit(word) and (fits(word, "length_mm") or fits(word, "angle_deg"))):
        return False
    is_alone = not (before or after)
    is_marked = before.lower() in OPENINGS and not (after[:1].isalnum() or after == "=")
    return word.lower() not in ALSO_WORDS or is_alone or is_marked
