"""The best tip relief, with a map of all reliefs and a finer one around the best."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.design.relief import (
    CLOSE_GRID,
    Model,
    Problem,
    clear_of_corners,
    map_axes,
    penalised,
    search,
)
from gearstiff.analytic.methods.case_warnings import CORNER_SHARE
from gearstiff.analytic.progress import tracked

ProcessMap = Callable[[Callable[[Any], Any], Sequence[Any]], AbstractContextManager[Iterator[Any]]]


@dataclass(frozen=True)
class Judges:
    fe: Model
    chart: Model  # for the whole map, which may be a cheaper one
    coarse: int  # positions in a cycle, for the maps and the search
    fine: int  # and for the checks


def best_relief(
    problem: Problem, judges: Judges, process_map: ProcessMap
) -> tuple[Floats, dict[str, Any]]:
    """The best design; and the whole map and one around that design, by their keys."""
    # The worst load of a range is nearly always one of its ends; the check tries the middle too.
    ends, maps = replace(problem, forces=problem.forces[::2]), dict[str, Any]()

    def mapped(name: str, model: Model, amounts: Floats, lengths: Floats) -> Floats:
        def row(amount: float) -> list[tuple[float, float]]:
            return [ends.judge(model, (amount, length), judges.coarse) for length in lengths]

        with process_map(row, amounts.tolist()) as rows:
            steps = tracked(amounts, "map" if name == "map" else f"{name} map")
            found = np.array([each for _, each in zip(steps, rows, strict=True)])
        maps[f"{name}_amounts_um"] = 1e3 * problem.pair.module_mm * amounts
        maps[f"{name}_lengths_mm"] = problem.pair.module_mm * lengths
        maps[f"{name}_error_um"] = found[..., 0]
        maps[f"{name}_corner_contact"] = found[..., 1] > CORNER_SHARE
        return found.transpose(2, 0, 1)

    amounts, lengths = map_axes(problem, judges.chart)
    errors, corners = mapped("map", judges.chart, amounts, lengths)

    def score(design: Any) -> float:
        return penalised(*ends.judge(judges.fe, design, judges.coarse), errors.max())

    def best(chart: Floats) -> Floats:
        found = search(score, amounts, lengths, chart)
        return clear_of_corners(problem, judges.fe, found, judges.fine)

    chart = penalised(errors, corners, errors.max())
    if judges.chart is not judges.fe:  # which is soon done, while this process prepares the plot
        with process_map(best, [chart]) as searched:
            (design,) = searched
    else:
        design = best(chart)
    near_amounts = design[0] + min(1.5 * amounts[0], 0.9 * design[0]) * np.linspace(
        -1, 1, CLOSE_GRID
    )
    near_lengths = np.linspace(
        max(design[1] - 1.5 * lengths[0], design[1] / 2),
        min(design[1] + 1.5 * lengths[0], lengths[-1]),
        CLOSE_GRID,
    )
    mapped("close", judges.fe, near_amounts, near_lengths)
    return design, maps
