"""Choosing the lead crowning that spreads the load best over a range of mismatch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize_scalar

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.positions import cycle_positions
from gearstiff.analytic.result import Request
from gearstiff.workflow.pair.evaluate import evaluate
from gearstiff.workflow.pair.method_table import SOLID

POSITIONS = 8
LARGEST_MISMATCH_UM = 1000


@dataclass(frozen=True)
class Crowning:
    pair: GearPair  # with the crowning on both gears
    mismatches_um: list[float]  # the ends of the range, the greater one last
    face_load_factor: float
    uncrowned_face_load_factor: float

    @property
    def results(self) -> tuple[float, float, float]:
        amount = self.pair.pinion.lead_crowning_um
        return amount, self.face_load_factor, self.uncrowned_face_load_factor


def _crowned(pair: GearPair, amount_um: float) -> GearPair:
    pinion, gear = (replace(each, lead_crowning_um=float(amount_um)) for each in pair.gears)
    return replace(pair, pinion=pinion, gear=gear)


def choose_crowning(pair: GearPair, force_N: float, range_um: Sequence[float]) -> Crowning:
    """The amount with the least face load factor at the worse end of the range."""
    if (
        len(range_um) != 2
        or not -LARGEST_MISMATCH_UM <= range_um[0] <= range_um[1] <= LARGEST_MISMATCH_UM
    ):
        raise InputError(
            f"mismatch_range_um = {list(range_um)} must be LOW,HIGH in micrometres, within "
            f"{LARGEST_MISMATCH_UM} of 0: -10,10"
        )
    ends = sorted(set(map(float, range_um)), key=lambda value: (abs(value), value))

    def face_load(amount_um: float) -> float:
        pairs = (replace(_crowned(pair, amount_um), lead_mismatch_um=end) for end in ends)
        requests = (Request(each, force_N, cycle_positions(POSITIONS)) for each in pairs)
        return max(
            evaluate(SOLID, r, SOLID.in_a_search).face_load_factor or np.inf for r in requests
        )

    # Half the mismatch is about right for both gears together; a tilting body may want more.
    plain = evaluate(SOLID, Request(_crowned(pair, 0), force_N, cycle_positions(1)))
    deflection_um = 1e6 * force_N / plain.stiffness_N_per_m[0]
    most = (abs(ends[-1]) + deflection_um) / 2
    best = minimize_scalar(face_load, bounds=(0, most), options={"xatol": 0.003 * most})
    uncrowned = face_load(0)
    factor, amount = min((uncrowned, 0.0), (best.fun, best.x))
    return Crowning(_crowned(pair, amount), ends, float(factor), uncrowned)
