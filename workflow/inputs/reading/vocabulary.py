"""The words of vocabulary.yaml, with all languages together and each word by its `key_form`."""

from functools import cache
from importlib.resources import files
from typing import Any

import yaml

from gearstiff.workflow.inputs.reading.forms import key_form


@cache
def _languages() -> list[dict[str, Any]]:
    text = files(__package__).joinpath("vocabulary.yaml").read_text("utf-8")
    return list(yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)).values())


@cache
def meanings(part: str) -> dict[str, str]:
    """For a part that lists words under what they mean."""
    lists = (each for language in _languages() for each in language.get(part, {}).items())
    return {key_form(word): meaning for meaning, words in lists for word in words}


@cache
def words(part: str) -> dict[str, str]:
    """For a part that is a plain list: each word as it is written there."""
    return {key_form(word): word for language in _languages() for word in language.get(part, ())}


@cache
def abbreviations() -> dict[str, str]:
    return {k: v for language in _languages() for k, v in language.get("abbreviations", {}).items()}


@cache
def diameters_by_radius() -> list[tuple[str, str]]:
    """Each word for a diameter, with a word for a radius in the same language."""
    pairs = (each for language in _languages() for each in language.get("radius_for", {}).items())
    return [(key_form(diameter), key_form(word)) for diameter, words in pairs for word in words]


@cache
def symbols_by_unit() -> dict[str, list[str]]:
    """The keys for which each symbol may stand, as it is written."""
    found: dict[str, list[str]] = {}
    for key, symbols in _languages()[0]["by_unit"].items():
        for symbol in symbols:
            found.setdefault(symbol, []).append(key)
    return found


def has(text: str) -> bool:
    """Whether it holds a heading or a gear's name that is more than ASCII."""
    form = key_form(text)
    return any(word in form for word in _foreign_words())


@cache
def _foreign_words() -> list[str]:
    listed = (*meanings("quantities"), *meanings("gears"), *meanings("measured"))
    return [word for word in listed if len(word) > 1 and not word.isascii()]


def encodings() -> list[str]:
    return [language["encoding"] for language in _languages() if "encoding" in language]


def quantity_named(text: str) -> str | None:
    """The key for which a word or symbol stands."""
    form = key_form(text)
    return meanings("quantities").get(form) if words("exact").get(form, "") in text else None
