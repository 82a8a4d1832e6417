"""Whatever a file holds on a mesh is used, is listed in ledger.yaml, or is told to the user."""

import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

import yaml

LONGEST_NAME = 200
NAMES_IN_A_LINE = 5


@cache
def _listed(program: str, part: str) -> re.Pattern[str]:
    text = files(__package__).joinpath("ledger.yaml").read_text("utf-8")
    reasons = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))[program][part]
    names = [name for listed in reasons.values() for name in listed.split()]
    return re.compile("|".join(re.escape(name).replace(r"\*", ".*") for name in names))


def is_listed(program: str, part: str, name: str) -> bool:
    return len(name) <= LONGEST_NAME and bool(_listed(program, part).fullmatch(name))


def unexplained(program: str, name: str, value: object) -> bool:
    """Whether an attribute that was not used must be reported."""
    is_nothing = str(value).strip().lower() in ("0", "0.0", "-0.0", "false", "", "none", "[]")
    harmless = is_nothing and is_listed(program, "harmless as zero", name)
    return not (harmless or is_listed(program, "cannot change our result", name))


def in_lines(owner: str, values: Iterable[tuple[str, object]]) -> list[str]:
    """Short enough that no name is cut off."""
    texts = [f"{name[:60]} = {str(value)[:20]}" for name, value in values]
    starts = range(0, len(texts), NAMES_IN_A_LINE)
    return [f"{owner}: {', '.join(texts[n : n + NAMES_IN_A_LINE])}" for n in starts]
