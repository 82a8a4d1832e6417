"""A public call refuses an argument of the wrong type by its name, before it does any work."""

from collections.abc import Callable, Mapping
from functools import wraps
from inspect import signature
from os import PathLike
from typing import Any, ParamSpec, SupportsFloat, TypeVar

import numpy as np
from pydantic import BaseModel

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.sections import shown

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Kind = tuple[str, Callable[[Any], bool]]


def _is_numbers(value: Any) -> bool:
    return np.iterable(value) and all(isinstance(each, SupportsFloat) for each in value)


FILE: Kind = "the name of a file or a folder", lambda x: isinstance(x, str | PathLike)
CASE: Kind = "a file or a mapping", lambda x: isinstance(x, str | PathLike | Mapping | BaseModel)
TEXT: Kind = "text", lambda x: isinstance(x, str)
NUMBER: Kind = "a number", lambda x: isinstance(x, SupportsFloat)
NUMBERS: Kind = "a list of numbers", _is_numbers
# An argument's name means the same in every call.
KINDS = {
    **dict.fromkeys(("path", "file", "folder", "other", "out", "coefficients"), FILE),
    **dict.fromkeys(("case", "source"), CASE),
    **dict.fromkeys(("method", "title", "name", "example", "table"), TEXT),
    **dict.fromkeys(("exponent", "torque_Nm", "speed_rpm", "load_case"), NUMBER),
    **dict.fromkeys(("load_range", "mismatch_range_um"), NUMBERS),
}


def checks_types(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    parameters = signature(function).parameters

    @wraps(function)
    def checked(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        for name, value in (dict(zip(parameters, args, strict=False)) | kwargs).items():
            if name in KINDS and name in parameters and value is not parameters[name].default:
                kind, fits = KINDS[name]
                if not fits(value):
                    raise InputError(f"{name} = {shown.repr(value)} must be {kind}", name)
        return function(*args, **kwargs)

    return checked


def whole_number(name: str, value: Any, least: int, most: int) -> None:
    if (
        isinstance(value, bool)
        or not isinstance(value, int | np.integer)
        or not least <= value <= most
    ):
        raise InputError(
            f"{name} = {shown.repr(value)} must be a whole number from {least:,} to {most:,}", name
        )
