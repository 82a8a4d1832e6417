"""The best tip relief, with a map of all reliefs and a finer one around the best."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.model import Model, for_each_duty
from gearstiff.analytic.design.relief import (
    CLOSE_GRID,
    Problem,
    clear_of_corners,
    map_axes,
    penalised,
    search,
)
from gearstiff.analytic.methods.case_diagnostics import CORNER_SHARE
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.results.request import Request

ProcessMap = Callable[[Callable[[Any], Any], Sequence[Any]], AbstractContextManager[Iterator[Any]]]
Prepare = Callable[[Request], Model]
MAP_PARTS = 4  # each has a prepared model of its own, so that no result depends on the cores


@dataclass(frozen=True)
class Judges:
    fe: Prepare
    chart: Prepare  # for the whole map, which may come from a quicker method
    coarse: int  # positions in a cycle, for the maps and the search
    fine: int  # and for the checks
    tries: tuple[int, int]  # of the search: amounts, and lengths for each


def _extremes(problem: Problem) -> Problem:
    """The worst load of a range is nearly always one of its ends; the checks try the middle too."""
    return replace(problem, forces=problem.forces[::2])


def _chart(problem: Problem, model: Model, count: int, amounts: Floats, lengths: Floats) -> Floats:
    """The results of `judge`, by amount and length. Each design is solved after a neighbour."""
    found = np.zeros((len(amounts), len(lengths), 2))
    for column, length in enumerate(lengths):
        for row in range(len(amounts))[:: (-1) ** column]:
            found[row, column] = _extremes(problem).judge(model, (amounts[row], length), count)
    return found


def _keys(
    name: str, module_mm: float, amounts: Floats, lengths: Floats, chart: Floats
) -> dict[str, Any]:
    return {
        f"{name}_amounts_um": 1e3 * module_mm * amounts,
        f"{name}_lengths_mm": module_mm * lengths,
        f"{name}_error_um": chart[..., 0],
        f"{name}_corner_contact": chart[..., 1] > CORNER_SHARE,
    }


def best_relief(
    problem: Problem, judges: Judges, process_map: ProcessMap
) -> tuple[Floats, dict[str, Any]]:
    """The best design, and the map of all designs by its keys."""
    amounts, lengths = axes = map_axes(problem, for_each_duty(judges.chart))

    def part_of_chart(some_lengths: Floats) -> Floats:
        return _chart(problem, for_each_duty(judges.chart), judges.coarse, amounts, some_lengths)

    parts = np.array_split(lengths, MAP_PARTS)
    with process_map(part_of_chart, parts) as found:
        chart = np.hstack([each for _, each in zip(tracked(parts, "map"), found, strict=True)])
    penalty = chart[..., 0].max()

    def best_from(start: Floats) -> Floats:
        fe = for_each_duty(judges.fe)

        def score(design: Any) -> float:
            return float(penalised(*_extremes(problem).judge(fe, design, judges.coarse), penalty))

        return clear_of_corners(problem, fe, search(score, start, axes, judges.tries), judges.fine)

    scores = penalised(chart[..., 0], chart[..., 1], penalty)
    row, column = np.unravel_index(scores.argmin(), scores.shape)
    # In a process of its own, the search leaves this one free to load what the plot needs.
    with process_map(best_from, [np.array([amounts[row], lengths[column]])]) as searched:
        (design,) = searched
    return design, _keys("map", problem.pair.module_mm, amounts, lengths, chart)


def close_map(
    problem: Problem, judges: Judges, design: Floats, whole: dict[str, Any]
) -> dict[str, Any]:
    """A finer map around the design, by its keys. `whole` is the map of `best_relief`."""
    module_mm, (amount, length) = problem.pair.module_mm, design
    amounts, lengths = (
        1e-3 * whole["map_amounts_um"] / module_mm,
        whole["map_lengths_mm"] / module_mm,
    )
    amounts = amount + min(1.5 * amounts[0], 0.9 * amount) * np.linspace(-1, 1, CLOSE_GRID)
    shortest, longest = max(length - 1.5 * lengths[0], length / 2), length + 1.5 * lengths[0]
    lengths = np.linspace(shortest, min(longest, lengths[-1]), CLOSE_GRID)
    chart = _chart(problem, for_each_duty(judges.fe), judges.coarse, amounts, lengths)
    return _keys("close", module_mm, amounts, lengths, chart)
