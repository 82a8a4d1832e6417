"""The Pareto front of two objectives, by the epsilon-constraint method.

Each objective is first minimised alone. Between those two ends, the first is minimised under a cap
on the second, which falls in steps.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.design.goal import Goal
from gearstiff.analytic.design.search import NEARBY, Solved, Stage
from gearstiff.analytic.progress import tracked

# From the first objective's best to the second's. Near its best the second hardly changes.
CAPS = np.linspace(1, 0, 8)[1:] ** 1.5
SLACK = 0.005  # of the second objective's best, within which the first decides
ALIKE = 0.003  # of an objective


def front_designs(
    find: Callable[[Goal, Sequence[Stage]], Solved],
    goal: Goal,
    second: str,
    stages: Sequence[Stage],
) -> Iterator[Solved]:
    """They come as they are found, and some may be dominated."""
    ends = []
    for objective in tracked((goal.objective, second), "objectives"):
        ends.append(find(replace(goal, objective=objective), stages))
        yield ends[-1]
    most, least = (float(goal.judged(second, end.as_a_row, end.scattered)[0]) for end in ends)
    least *= 1 + SLACK
    for share in tracked(CAPS[::-1] if most > least else (), "front"):
        yield find(replace(goal, cap=(second, least + share * (most - least))), NEARBY)


def undominated(objectives: Floats) -> list[int]:
    """The rows that no other beats in both columns, by the first. Of like rows, one is kept."""
    kept: list[int] = []
    for row in np.lexsort(objectives.T[::-1]).tolist():
        if kept and objectives[row, 1] >= (1 - ALIKE) * objectives[kept[-1], 1]:
            continue
        if kept and objectives[row, 0] <= (1 + ALIKE) * objectives[kept[-1], 0]:
            kept.pop()
        kept.append(row)
    return kept


def knee(objectives: Floats) -> int:
    """The row nearest to the best of both columns, each scaled by its range."""
    scaled = (objectives - objectives.min(0)) / np.maximum(np.ptp(objectives, axis=0), 1e-30)
    return int(np.hypot(*scaled.T).argmin())
