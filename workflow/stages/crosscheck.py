"""Compare every formula with the database, and write crosscheck.csv."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.workflow.files import read_json, write_csv
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.pair.evaluate import compared_labels
from gearstiff.workflow.pair.method_errors import (
    ERROR_COLUMNS,
    LOSS_COLUMNS,
    NOISE_COLUMNS,
    REFERENCE_COLUMNS,
    STRESS_COLUMNS,
    MethodErrors,
    Reference,
    errors_of_all,
)
from gearstiff.workflow.pair.method_table import METHODS
from gearstiff.workflow.pair.solutions import KINDS
from gearstiff.workflow.parallel import process_map, processes_allowed
from gearstiff.workflow.study.database import each_case, requested
from gearstiff.workflow.study.layout import CASES
from gearstiff.workflow.study.plan import Entry, read_entries

LABELS = ("method", "case", "case_id", "group", "force_N", "reference", "status")
CASES_AT_ONCE = 100  # keeps the memory flat in a large study


def _reference(rows: pd.DataFrame, pair: GearPair, force: float, kind: str) -> Reference:
    request, chosen = requested(rows, pair, force, kind)
    return Reference(request, *(chosen[name].to_numpy() for name in REFERENCE_COLUMNS))


def _judged(fit: dict[str, Any], case: tuple[Entry, pd.DataFrame]) -> list[dict[str, Any]]:
    entry, rows = case
    pair, force = build(entry.case)
    if METHODS[entry.solver].finite_element:
        single, cycle = (_reference(rows, pair, force, kind) for kind in KINDS)
        found = list(errors_of_all(cycle, single, fit))
    else:
        reason = f"no FE reference: the case is solved by {entry.solver}"
        found = [MethodErrors(label, "not applicable", reason) for label in compared_labels(pair)]
    labels = {"case": entry.case.name, "case_id": entry.id, "group": entry.group}
    labels |= {"force_N": float(force), "reference": entry.solver}
    return [labels | each.row() for each in found]


def _rows(folder: Path) -> Iterator[dict[str, Any]]:
    fit = read_json(folder / "coefficients.json")
    cases = each_case(folder, read_entries(folder / CASES))
    while some := list(islice(cases, CASES_AT_ONCE)):
        with process_map(partial(_judged, fit), some) as judged:
            yield from (row for rows in judged for row in rows)


def run(folder: Path, cores: str = "1") -> None:
    columns = (*LABELS, *ERROR_COLUMNS, "note", *NOISE_COLUMNS, *STRESS_COLUMNS, *LOSS_COLUMNS)
    with processes_allowed(int(cores)):
        write_csv(folder / "crosscheck.csv", columns, _rows(folder))
