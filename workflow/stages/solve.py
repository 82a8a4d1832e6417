"""Solve the cases of a batch. One that fails is recorded, and the rest go on."""

import traceback
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import GearstiffError
from gearstiff.analytic.positions import cycle_positions, path_positions
from gearstiff.analytic.result import Request
from gearstiff.workflow.files import json_text, write_text
from gearstiff.workflow.inputs.build import build
from gearstiff.workflow.pair.evaluate import evaluate
from gearstiff.workflow.pair.method_table import METHODS
from gearstiff.workflow.pair.solutions import result_columns
from gearstiff.workflow.study.cache import Arrays, Cache, solution_path
from gearstiff.workflow.study.plan import Entry, batch_file, read_entries


def solution(entry: Entry, cache: Cache) -> Arrays:
    """`result_columns` for each kind, from the cache if it is there."""
    return cache.arrays(solution_path(cache.folder, entry.key), lambda: _solve(entry, cache))


def _solve(entry: Entry, cache: Cache) -> Arrays:
    print("solving", entry.case.name, flush=True)
    pair, force = build(entry.case)
    requests = {
        "single_pair": Request(
            pair, force, path_positions(pair, entry.single_pair_positions), True
        ),
        "full_cycle": Request(pair, force, cycle_positions(entry.positions)),
    }
    method, options = METHODS[entry.solver], dict[str, Any]()
    if method.finite_element:
        stored = cache.compliance if entry.solver == "fem" else cache.solid_compliance
        options = {"refinement": entry.refinement, "_compliance": stored}
    return {kind: result_columns(evaluate(method, r, options)) for kind, r in requests.items()}


def run(folder: Path, batch: str) -> None:
    cache, failures = Cache(folder), {}
    for entry in read_entries(folder / batch_file(batch, "jsonl")):
        try:
            solution(entry, cache)
        except Exception as error:
            traceback.print_exc()
            failures[entry.key] = str(error) if isinstance(error, GearstiffError) else repr(error)
    files = {str(p.relative_to(folder)): p.stat().st_size for p in sorted(cache.used) if p.exists()}
    write_text(
        folder / batch_file(batch, "solved"), json_text({"files": files, "failures": failures})
    )
