"""Text without what typing varies."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

LONGEST_WORDS = 300  # characters; what is longer names nothing, and is not looked at further


def plain(text: object) -> str:
    words = unicodedata.normalize("NFKC", str(text)[:LONGEST_WORDS]).lower()
    words = words.replace("centre", "center").replace("poisson's", "poisson")
    return words.replace("\u03bc", "u").replace("°", "deg").replace("%", "pct")


def key_form(key: object) -> str:
    """A key without what typing varies: letter case, spaces, punctuation, British spelling."""
    return re.sub(r"[\W_]+", "", plain(key))


def is_stage(data: Mapping[str, Any]) -> bool:
    return any(key_form(str(key).partition(".")[0]) in ("sun", "planet", "planets") for key in data)
