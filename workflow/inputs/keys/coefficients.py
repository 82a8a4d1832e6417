"""Coefficient files: the ones that ship with the package, and a user's own."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import fields
from functools import cache, reduce
from math import isfinite
from operator import getitem
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.methods.extended.form import TERMS, TERMS_BY_KIND
from gearstiff.analytic.methods.extended.letters import LETTERS
from gearstiff.analytic.methods.extended.ranges import RANGES as EXTENDED_RANGES
from gearstiff.analytic.methods.extended.ranges import RANGES_BY_KIND
from gearstiff.analytic.methods.general import RANGES, VARIABLES
from gearstiff.analytic.methods.slice_coupling import Coupling
from gearstiff.workflow.files import PACKAGE, read_json
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.text import decode, read_bytes

FORMAT_VERSION = 1
SNAPSHOT = PACKAGE / "results" / "reference"
TABLE_NUMBERS = (  # of a row of `formula_table`
    *("pressure_angle_deg", "gear_ratio", "pinion_teeth", "gear_teeth", "n0"),
    *(name + end for end in ("", "_uncertainty") for name in ("A", "B", "Cz", "Calpha")),
    *(f"{g}rack_{key}" for g in ("", "gear_") for key in ("tip_radius", "addendum", "dedendum")),
)
MEND = "use a coefficients.json that `gearstiff run` wrote"


@cache
def shipped(*names: str) -> dict[str, Any]:
    """The snapshot's files of these names, merged; by default all of them.

    coefficients.json sorts first, so each formula's own file overrides the paper study's refit.
    """
    paths = [SNAPSHOT / f"{name}.json" for name in names] or sorted(SNAPSHOT.glob("*.json"))
    return {key: value for path in paths for key, value in read_json(path).items()}


def read_coefficients(path: str | PathLike[str], parts: Sequence[str]) -> dict[str, Any]:
    """The file must hold at least one of `parts`, and those that it holds must be sound."""
    with located(path):
        try:
            data = json.loads(decode(read_bytes(Path(path))))
        except (json.JSONDecodeError, RecursionError) as error:
            raise InputError(f"is not a JSON file; {MEND}") from error
        version = data.get("format_version") if isinstance(data, dict) else None
        if version != FORMAT_VERSION:
            mend = (
                "upgrade gearstiff"
                if isinstance(version, int) and version > FORMAT_VERSION
                else MEND
            )
            raise InputError(f"format_version = {version!r} is not {FORMAT_VERSION}; {mend}")
        if not data.keys() & set(parts):
            raise InputError(
                f"holds no {' or '.join(parts)} coefficients; they come from a study that fits them"
            )
        for part in data.keys() & set(parts):
            CHECKS[part](data)
        return data


def extended_file(path: str | PathLike[str] | None) -> dict[str, Any]:
    """A user's file with the extended formula, or else the one that ships."""
    return shipped("extended") if path is None else read_coefficients(path, ["extended"])


def _find(data: Any, *keys: str | int) -> Any:
    for key in keys:
        try:
            data = data[key]
        except (KeyError, IndexError, TypeError):
            raise InputError(f"{'.'.join(map(str, keys))} is missing; {MEND}") from None
    return data


def _number(data: Any, *keys: str | int) -> None:
    value = _find(data, *keys)
    if isinstance(value, bool) or not isinstance(value, int | float) or not isfinite(value):
        raise InputError(f"{'.'.join(map(str, keys))} = {value!r} is not a number; {MEND}")


def _ranges(data: Any, *keys: str) -> None:
    for end in (0, 1):
        _number(data, *keys, end)


def _check_formula(data: dict[str, Any]) -> None:
    for keys in [("pair", "A"), ("pair", "B"), *(("Cz", f"z{power}") for power in range(4))]:
        _number(data, *keys)
    _ranges(data, "validity", "teeth")
    _ranges(data, "validity", "load_N_per_mm")
    angles = _find(data, "Calpha")
    if (
        not angles
        or not isinstance(angles, dict)
        or not all(a.replace(".", "", 1).isdecimal() for a in angles)
    ):
        raise InputError(f"Calpha must map pressure angles to their coefficients; {MEND}")
    for angle in angles:
        _number(data, "Calpha", angle, "n2")
        _number(data, "Calpha", angle, "n0")


def _check_terms(data: dict[str, Any], letters: str, *keys: str) -> list[str]:
    """Returns the terms."""
    _find(data, *keys, 0)
    terms = [_find(data, *keys, index, "term") for index in range(len(_find(data, *keys)))]
    for index, term in enumerate(terms):
        _number(data, *keys, index, "coefficient")
        if not isinstance(term, str) or set(term) - set(letters):
            raise InputError(f"{'.'.join(keys)} has the unknown term {term!r}; {MEND}")
    return terms


def _check_extended(data: dict[str, Any]) -> None:
    """A file holds the standard pairs' part alone, as release 0.2.0 wrote it, or every kind's."""
    _check_kind(data, "standard")
    fit = data["extended"]
    later_terms = fit["terms"].keys() & TERMS.keys() - TERMS_BY_KIND["standard"].keys()
    if later_terms or fit["ranges"].keys() & set(EXTENDED_RANGES) - set(RANGES_BY_KIND["standard"]):
        for kind in TERMS_BY_KIND:
            _check_kind(data, kind)
    _check_what_is_printed(data)


def _check_what_is_printed(data: dict[str, Any]) -> None:
    """The parts that only `formula --latex` reads. A file may lack each."""
    for kind in TERMS_BY_KIND:
        place = ("extended", "held_out") if kind == "standard" else ("extended", kind, "held_out")
        with suppress(KeyError, TypeError):  # a study need not hold pairs out
            if "by_hand" in reduce(getitem, place, data):
                _number(data, *place, "pairs")
                for key in ("rms_error_pct", "largest_error_pct"):
                    _number(data, *place, "by_hand", "cycle_rms", key)
    if "covariance" in data["extended"]:
        for stage, rows in enumerate(shipped("extended")["extended"]["covariance"]):
            for row, column in ((i, j) for i in range(len(rows)) for j in range(i + 1)):
                _number(data, "extended", "covariance", stage, row, column)
    for index, row in enumerate(data.get("formula_table") or ()):
        for key in TABLE_NUMBERS:
            _number(data, "formula_table", index, key)
        row["case"] = str(row.get("case", ""))


def _check_kind(data: dict[str, Any], kind: str) -> None:
    for name in RANGES_BY_KIND[kind]:
        _ranges(data, "extended", "ranges", name)
    for part, terms in TERMS_BY_KIND[kind].items():
        if sorted(_check_terms(data, LETTERS, "extended", "terms", part)) != sorted(terms):
            raise InputError(f"extended.terms.{part} must have the terms {list(terms)}; {MEND}")


def _check_general(data: dict[str, Any]) -> None:
    for name in RANGES:
        _ranges(data, "general", "ranges", name)
    for part, letters in VARIABLES.items():
        _check_terms(data, letters, "general", part)


def _check_slicing(data: dict[str, Any]) -> None:
    for field in fields(Coupling):
        _number(data, "slicing", "coupling", field.name)


CHECKS = {
    "pair": _check_formula,
    "extended": _check_extended,
    "general": _check_general,
    "slicing": _check_slicing,
}
