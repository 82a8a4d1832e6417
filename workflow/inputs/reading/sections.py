"""The base of every input model: forgiving of spelling and units, strict about meaning."""

import re
import reprlib
import unicodedata
from collections.abc import Callable, Mapping
from functools import cache
from typing import Annotated, Any, ClassVar, Self, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.document import Faults, all_of
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.spelling import key_hint
from gearstiff.workflow.inputs.reading.text import parse_number
from gearstiff.workflow.inputs.reading.units import INCH, factor

SWITCHES = {"true": True, "yes": True, "false": False, "no": False}
Conversion = Callable[[float], float]
# The ending of a key, and that of its twin.
TWIN_UNITS = {"N_per_um": "lbf_per_in", "mm": "in", "um": "in", "N": "lbf", "Nm": "lbf_in"}
TWIN_UNITS |= {"kW": "hp", "GPa": "psi"}
# By the ending of a key: the likeliest cause of a value that is out of range.
UNIT_SLIPS = {
    "mm": "Give it in millimetres, not metres.",
    "deg": "Give it in degrees, not radians.",
}


def _whole(value: object) -> int:
    number = parse_number(value)
    if not number.is_integer():
        raise InputError("is not a whole number")
    return int(number)


def _word(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _text(value: object) -> object:
    if isinstance(value, int | float):
        return str(value)
    if isinstance(value, str) and any(
        unicodedata.category(c) in ("Cc", "Cs") for c in value.strip()
    ):
        raise InputError("holds a line break or another control character; remove it")
    return value.strip() if isinstance(value, str) else value


Number = Annotated[float, BeforeValidator(lambda value: parse_number(value))]
Whole = Annotated[int, BeforeValidator(_whole)]
Text = Annotated[str, BeforeValidator(_text)]
Word = BeforeValidator(_word)
shown = reprlib.Repr()
shown.maxstring = 60


def other_unit(name: str) -> tuple[str, Conversion] | None:
    if name == "module_mm":
        return "diametral_pitch_per_in", lambda pitch: INCH / pitch if pitch else 0.0
    if not (unit := next((ours for ours in TWIN_UNITS if name.endswith(f"_{ours}")), None)):
        return None
    scale = factor(TWIN_UNITS[unit], name)
    return name.removesuffix(unit) + TWIN_UNITS[unit], lambda value: value * scale


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    switchable: ClassVar[bool] = False

    @classmethod
    @cache
    def spellings(cls) -> dict[str, tuple[str, str, Conversion | None]]:
        """By `key_form`: the key as documented, the field that it sets, and its conversion."""
        keys: list[tuple[str, str, Conversion | None]] = [(n, n, None) for n in cls.model_fields]
        keys += [
            (unit[0], name, unit[1]) for name in cls.model_fields if (unit := other_unit(name))
        ]
        return {key_form(key[0]): key for key in keys}

    @classmethod
    @cache
    def subsection(cls, name: str) -> "type[Section] | None":
        annotation = cls.model_fields[name].annotation
        if getattr(annotation, "__origin__", None) in (list, dict, tuple):
            return None
        kinds = (annotation, *get_args(annotation))
        return next((k for k in kinds if isinstance(k, type) and issubclass(k, Section)), None)

    @classmethod
    @cache
    def listed_section(cls, name: str) -> "type[Section] | None":
        """The kind of the items, if the field is a list of sections."""
        annotation = cls.model_fields[name].annotation
        item = get_args(annotation)[0] if getattr(annotation, "__origin__", None) is tuple else None
        return item if isinstance(item, type) and issubclass(item, Section) else None

    @classmethod
    def as_switch(cls, value: object) -> bool | None:
        """Whether `value` turns this section on or off with a word, where that is allowed."""
        return SWITCHES.get(str(value).strip().lower()) if cls.switchable else None

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        """The mapping for which a list or a word stands, in a section that has such forms."""
        return value

    @classmethod
    def tidy(cls, data: object, path: str = "") -> dict[str, Any]:
        """The same data under the documented keys and in their units. Empty values are dropped."""
        if not isinstance(data, Mapping):
            keys = ", ".join(cls.model_fields)
            raise InputError(
                f"{path[:-1]} = {shown.repr(data)} must be a mapping of {keys}", path[:-1]
            )
        tidy: dict[str, Any] = {}
        given: dict[str, str] = {}
        known, faults = [spelt for spelt, _, _ in cls.spellings().values()], Faults()
        for key, value in data.items():
            if str(key) == "$schema":
                continue
            if key_form(key) not in cls.spellings():
                faults.add(
                    f"unknown key {shown.repr(f'{path}{key}')}; {key_hint(str(key), known)}",
                    f"{path}{key}",
                )
                continue
            _, name, convert = cls.spellings()[key_form(key)]
            if value is None:
                continue
            if name in given:
                raise InputError(
                    f"{path}{given[name]} and {path}{key} set the same thing; keep one",
                    f"{path}{key}",
                )
            given[name] = key
            if section := cls.subsection(name):
                if (switch := section.as_switch(value)) is False:
                    continue
                with faults.kept():
                    inner = {} if switch else section.from_shorthand(value)
                    value = section.tidy(inner, f"{path}{name}.")
            elif item := cls.listed_section(name):
                items = _items(value, f"{path}{name}")
                value = [item.tidy(one, f"{path}{name}.{n}.") for n, one in enumerate(items, 1)]
            tidy[name] = converted(f"{path}{key}", value, convert) if convert else value
        faults.check()
        return tidy

    @classmethod
    def read(cls, data: object) -> Self:
        return cls.validated(cls.tidy(data))

    @classmethod
    def validated(cls, tidy: Mapping[str, Any]) -> Self:
        try:
            return cls.model_validate(tidy)
        except ValidationError as error:
            faults = [InputError(cls._explain(each), _key_of(each)) for each in error.errors()]
            raise all_of(faults) from None

    @classmethod
    def _explain(cls, error: Any) -> str:
        section: type[Section] | None = cls
        about = ""
        for part in error["loc"]:
            if section and part in section.model_fields:
                about = (section.model_fields[part].description or "").replace("`", "")
                section = section.subsection(part) or section.listed_section(part)
        field = _place_of(error)
        problem = error["msg"].removeprefix("Value error, ").replace("Input should", "must")
        problem = problem.replace("Tuple should", "must")
        if error["type"] == "missing":
            return f"{field} is missing; add it. {about}".strip()
        if not field:
            return problem
        if error["type"].startswith(("greater_than", "less_than")):
            about += " " + UNIT_SLIPS.get(field.rpartition("_")[2], "")
        value = shown.repr(error["input"])
        if isinstance(error["input"], str) and re.fullmatch(r"[\d.eE+-]{1,30}", error["input"]):
            value = error["input"]
        return f"{field} = {value} {problem[0].lower()}{problem[1:]}. {about}".strip()


def _place_of(error: Any) -> str:
    return ".".join(str(part + 1 if isinstance(part, int) else part) for part in error["loc"])


def _key_of(error: Any) -> str | None:
    """A section's own check may name a key within it."""
    inner = getattr(error.get("ctx", {}).get("error"), "key", None)
    return ".".join(filter(None, (_place_of(error), inner))) or None


def _items(value: object, path: str) -> list[Any]:
    """Of a list, which a table gives as a mapping by number."""
    if isinstance(value, Mapping) and all(str(number).isdecimal() for number in value):
        return [value[number] for number in sorted(value, key=int)]
    if not isinstance(value, list | tuple):
        raise InputError(
            f"{path} = {shown.repr(value)} must be a list, as in [{{...}}, {{...}}]", path
        )
    return list(value)


def converted(key: str, value: Any, convert: Conversion) -> Any:
    if isinstance(value, list):
        return [converted(key, item, convert) for item in value]
    if _word(value) == "auto" and key.endswith("alteration_in"):
        return value
    try:
        return convert(parse_number(value))
    except InputError as error:
        raise InputError(f"{key} = {shown.repr(value)} {error}", key) from None
