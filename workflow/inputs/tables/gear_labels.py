"""The words by which a table names one gear of a pair."""

import re
from functools import cache

from gearstiff.workflow.inputs.reading.forms import key_form, plain
from gearstiff.workflow.inputs.reading.vocabulary import meanings, words

SIDES = {"pinion": "pinion", "sun": "pinion", "gear": "gear", "planet": "gear", "ring": "gear"}
ANY_GEAR = (
    "gear",
    "rad",
    "齿轮",
    "歯車",
    "engrenage",
)  # which with a letter beside it may well name a pair


class Renamed(str):
    """A cell as it was typed, which is read as what it `means`."""

    means: str

    @classmethod
    def of(cls, typed: str, means: str) -> "Renamed":
        cell = cls(typed)
        cell.means = means
        return cell


def meant(cell: object) -> str:
    return cell.means if isinstance(cell, Renamed) else str(cell)


@cache
def labels() -> dict[str, str]:
    """Each gear's role, by every name of it: with a number, and with words like "gear" after it."""
    found: dict[str, str] = {}
    for name, role in meanings("gears").items():
        number = "12"[SIDES[role] == "gear"]
        for more in ("", "gear", "wheel", "data", "geardata"):
            found |= {name + more: role, name + more + number: role}
    firsts = (f"{name}1" for name in (*ANY_GEAR, "wheel"))
    return found | dict.fromkeys(firsts, "pinion")


def role_named(text: object) -> str | None:
    """A key of `SIDES`, if the text is such a label and nothing else."""
    return labels().get(key_form(meant(text)))


def gear_named(text: object) -> str | None:
    """ "pinion" or "gear", if the text is such a label and nothing else."""
    return SIDES.get(role_named(text) or "")


def splits(form: str) -> list[tuple[str, str]]:
    """Each way to take a gear's name off either end of a heading: its role, and what is left."""
    found = []
    for size in range(min(len(form) - 1, 20), 1, -1):
        if role := labels().get(form[:size]):
            found += [(role, form[size:].removeprefix(f)) for f in ("", *words("fillers"))]
        if role := labels().get(form[-size:]):
            found += [(role, form[:-size].removesuffix(f)) for f in ("", *words("fillers"))]
    return list(dict.fromkeys(found))


@cache
def _one_gear() -> str:
    names = [name for name in meanings("gears") if name not in ANY_GEAR]
    return "|".join(name.replace("gear", " ?gear") for name in [*names, "idler"])


def mentions_one_gear(text: object) -> bool:
    """As "pinion side" does. "Gear A" does not, since it may well name a pair."""
    return bool(re.search(rf"(?<![a-z])({_one_gear()})(?![a-z])", plain(meant(text))))


def calls_it_one_gear(name: str) -> bool:
    """As "stage 1 pinion" and "wheel B" do, but not "sun 2018 rig"."""
    pattern = rf"(.*[^a-z])?({_one_gear()})( gear)?([^a-z]+\w{{0,2}})?|gear"
    return bool(re.fullmatch(pattern, plain(name).strip()))


def names_the_driver(heading: object) -> bool:
    """Some of these words may also name the pinion, unless they head a gear's name or a mark."""
    return key_form(meant(heading)) in words("driver")


def says_yes(cell: object) -> bool | None:
    """None if it is no such mark."""
    answer = meanings("answers").get(key_form(cell))
    return None if answer is None else answer == "yes"
