"""What the solve jobs left to say about their cases: failures and diagnostics."""

from pathlib import Path
from typing import Any

from gearstiff.analytic.diagnostics import Diagnostic, distinct
from gearstiff.workflow.files import read_json
from gearstiff.workflow.study.layout import CASES, PLAN, batch_file
from gearstiff.workflow.study.plan import Work, read_all_entries


def by_key(folder: Path, part: str) -> dict[str, Any]:
    """The `failures` or `diagnostics` of every finished batch, by the key of the case."""
    paths = (folder / batch_file(batch, "solved") for batch in read_json(folder / PLAN)["batches"])
    return {k: v for path in paths if path.exists() for k, v in read_json(path)[part].items()}


def _by_entry(folder: Path, part: str) -> list[tuple[Work, Any]]:
    found = by_key(folder, part)
    entries = read_all_entries(folder / CASES) if found else ()
    return [(entry, found[entry.key]) for entry in entries if entry.key in found]


def failures(folder: Path) -> list[dict[str, str]]:
    """Every case that has no rows in the database, with the reason."""
    # A pair at one load may fail in its solution and in each of its records, which share its id.
    once = {
        getattr(entry, "id", -n): {"case": entry.case.name, "cause": "solver", "reason": reason}
        for n, (entry, reason) in enumerate(_by_entry(folder, "failures"), 1)
    }
    return read_json(folder / PLAN)["refused"] + list(once.values())


def run_diagnostics(folder: Path) -> list[Diagnostic]:
    solved = [
        each | {"case": entry.case.name}
        for entry, found in _by_entry(folder, "diagnostics")
        for each in found
    ]
    return distinct(map(Diagnostic.from_dict, read_json(folder / PLAN)["diagnostics"] + solved))
