"""A measured profile in a CSV file, read into the case so that the case stands alone."""

import csv
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.result import GEAR_NAMES
from gearstiff.workflow.inputs.keys.fault_keys import DeviationInput
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.text import decode, parse_number, read_bytes


def with_profiles(tidy: dict[str, Any], folder: Path) -> dict[str, Any]:
    """`tidy` is a case under its documented keys, and `folder` is where its file lies."""
    for name in GEAR_NAMES:
        deviation = tidy.get(name, {}).get("profile_deviation", {})
        if "file" in deviation:
            if len(deviation) > 1:
                raise InputError(f"{name}.profile_deviation has a file and lists; keep one")
            path = folder / str(deviation["file"])
            with located(path):
                tidy[name]["profile_deviation"] = DeviationInput.tidy(_columns(path))
    return tidy


def _columns(path: Path) -> dict[str, list[float]]:
    lines = enumerate(decode(read_bytes(path)).splitlines(), 1)
    filled = {n: line for n, line in lines if line.strip(" \t,;") and not line.startswith("#")}
    delimiter = next((d for d in ";\t," if d in next(iter(filled.values()), "")), ",")
    rows = {
        number: [cell.strip() for cell in cells if cell.strip()]
        for number, cells in zip(
            filled, csv.reader(filled.values(), delimiter=delimiter), strict=False
        )
    }
    header = rows.pop(min(rows)) if rows else []
    if len(header) != 2 or not all(name[0].isalpha() for name in header):
        raise InputError("must start with the header diameter_mm, depth_um")
    has_commas = delimiter != "," and any("," in cell for row in rows.values() for cell in row)
    columns: dict[str, list[float]] = {name: [] for name in header}
    for number, row in rows.items():
        with located(f"line {number}"):
            if len(row) != 2:
                raise InputError("needs one diameter and one depth")
            for name, cell in zip(header, row, strict=True):
                with located(f"{cell!r}"):
                    columns[name].append(parse_number(cell, "," if has_commas else "."))
    return columns
