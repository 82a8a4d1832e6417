"""A force map as a plain table of two inputs, which any program reads by linear interpolation."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.dynamics.sampling import LIGHTEST

TOLERANCE = 0.002  # of the force, halfway between two rows or columns
FIRST_ROWS = 24  # per cycle
SAMPLED_ROWS, GOLDEN = 500, 0.618034  # by which the columns are chosen
MOST_HALVINGS = 9
MOST_CELLS, MOST_FIRST_ROWS = 3_000_000, 20_000


class Tabulated(Protocol):
    """What a table needs of a force map."""

    @property
    def force_N(self) -> float: ...

    @property
    def greatest_force_N(self) -> float: ...

    @property
    def period_cycles(self) -> int: ...

    @property
    def pinion_teeth(self) -> int: ...

    def at(self, position: ArrayLike, approach_um: ArrayLike) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Lookup:
    """The last row repeats the first, one period on. The outer columns hold the last slopes."""

    pinion_angle_rad: Floats
    approach_um: Floats
    force_N: Floats  # (angle, approach)
    tolerance: float


def lookup_table(whole: Tabulated, columns_for: Callable[[Floats], Floats]) -> Lookup:
    """`columns_for` gives the approaches to start from, which must serve at the given positions.

    A table that would grow too large is made less accurate instead.
    """
    period, tolerance = whole.period_cycles, TOLERANCE
    sample = period * (GOLDEN * np.arange(SAMPLED_ROWS) % 1)
    first_rows = np.linspace(0, period, min(FIRST_ROWS * period, MOST_FIRST_ROWS) + 1)
    first_columns = columns_for(np.r_[sample, first_rows])
    while True:
        columns = _refined(whole, first_columns, lambda x: whole.at(sample, x[:, None]), tolerance)
        assert columns
        rows = _refined(whole, first_rows, partial(_rows, whole, columns[0]), tolerance)
        if rows:
            angles = 2 * np.pi * rows[0] / whole.pinion_teeth
            return Lookup(angles, columns[0], rows[1], tolerance)
        tolerance *= 2


def _rows(whole: Tabulated, approach: Floats, position: Floats) -> Floats:
    return whole.at(position[:, None], approach)


def _refined(
    whole: Tabulated, axis: Floats, forces: Callable[[Floats], Floats], tolerance: float
) -> tuple[Floats, Floats] | None:
    """Halves each step until a straight line will do across it. None, if that takes too many."""
    values, doubtful = forces(axis), np.arange(len(axis) - 1)
    for _ in range(MOST_HALVINGS):
        middles = (axis[doubtful] + axis[doubtful + 1]) / 2
        true = forces(middles)
        missed = _missed(whole, true, (values[doubtful] + values[doubtful + 1]) / 2) > tolerance
        if values.size + true[missed].size > MOST_CELLS:
            return None
        places = doubtful[missed] + 1
        axis = np.insert(axis, places, middles[missed])
        values = np.insert(values, places, true[missed], 0)
        added = places + np.arange(len(places))
        if not len(doubtful := np.union1d(added - 1, added)):
            break
    return axis, values


def _missed(whole: Tabulated, true: Floats, read: Floats) -> Floats:
    """Each row's error. The table may be coarser outside the loads at which the map is accurate."""
    promised = (abs(true) >= LIGHTEST * whole.force_N) & (abs(true) <= whole.greatest_force_N)
    scale = np.where(promised, abs(true), np.maximum(abs(true), whole.force_N))
    error: Floats = (abs(read - true) / scale).max(1)
    return error
