"""A study's planetary stages: their solutions, and their two tables."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gearstiff.analytic.planetary.result import Planetary
from gearstiff.workflow.files import write_rows
from gearstiff.workflow.outputs import stage_tables
from gearstiff.workflow.outputs.own_results import is_own_result
from gearstiff.workflow.outputs.result_files import result_file
from gearstiff.workflow.pair.planetary import planetary
from gearstiff.workflow.study.cache import Arrays, Cache
from gearstiff.workflow.study.layout import STAGE_TABLES, solution_path
from gearstiff.workflow.study.stage_entries import StageEntry
from gearstiff.workflow.study.stage_results import as_arrays, solved_stages, summary_row


def solution(entry: StageEntry, cache: Cache) -> Arrays:
    def solve() -> Arrays:
        print("solving", entry.case.name, flush=True)
        found = planetary(entry.case, entry.solver, entry.positions, refinement=entry.refinement)
        return as_arrays(found)

    return cache.arrays(solution_path(cache.folder, entry.key), solve)


def write_tables(folder: Path) -> None:
    """A study without stages has neither table, and keeps none from an earlier run."""
    stages = list(solved_stages(folder))
    tables = (
        (stage_tables.STAGE_SUMMARY, (summary_row(*each) for each in stages)),
        (stage_tables.STAGE_CURVES, (row for each in stages for row in _curve_rows(*each))),
    )
    for name, (header, rows) in zip(STAGE_TABLES, tables, strict=True):
        if stages:
            with result_file(folder / name) as partial:
                write_rows(partial, list(header), rows)
        elif is_own_result(folder / name):
            (folder / name).unlink()


def _curve_rows(entry: StageEntry, stage: Planetary) -> Iterator[dict[str, Any]]:
    own = stage_tables.known(stage, stage_tables.OF_A_PLANET)
    for planet in range(stage.planet_share.shape[1]):
        for row, position in enumerate(stage.position.tolist()):
            yield {
                "case": entry.case.name,
                "torque_Nm": stage.torque_Nm,
                "planet": planet + 1,
                "position": position,
                "transmission_error_um": float(stage.transmission_error_um[row]),
                **dict.fromkeys(stage_tables.OF_A_PLANET, np.nan),
                **{name: float(values[row, planet]) for name, values in own.items()},
            }
