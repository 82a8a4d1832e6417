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


def encodings() -> list[str]:
    return [language["encoding"] for language in _languages() if "encoding" in language]


def quantity_named(text: str) -> str | None:
    """The key for which a word or symbol stands."""
    form = key_form(text)
    return meanings("quantities").get(form) if words("exact").get(form, "") in text else None
