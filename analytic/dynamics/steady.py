"""Running at one speed until the motion repeats, after one period of the map or after several."""

from dataclasses import dataclass
from math import ceil, exp, hypot

import numpy as np

from gearstiff.analytic.dynamics.oscillator import Record, Running, State

TOLERANCE = 1e-3  # of the RMS vibration: what may be left of the start
QUIET = 1e-3  # of the deflection: a smaller vibration counts as this
NUDGE = 0.01  # of the deflection; it tips a motion that is steady but unstable
LONGEST_SUBHARMONIC = 8
DISTINCT = 20  # tolerances by which a subharmonic's periods must differ from each other
PATIENCE, FEWEST_PERIODS = 120, 3 * LONGEST_SUBHARMONIC  # in decay times, and in periods
UNSTEADY_SHARE = 0.5  # of all periods run: the last ones, which stand for a motion without rest
RUNAWAY = 1e6  # times the static force: beyond it, a motion is taken to grow for ever


@dataclass(frozen=True)
class Settled:
    records: list[Record]
    repeats_after: int  # periods of the map; 0 if it never did
    unbounded: bool = False

    @property
    def end(self) -> State:
        return self.records[-1].end


def settle(running: Running, start: State) -> Settled:
    model, records = running.model, list[Record]()
    states = [(start[0] + NUDGE * model.deflection_um, start[1])]

    def apart(periods: int) -> float:
        (x, speed), (earlier_x, earlier_speed) = states[-1], states[-1 - periods]
        return hypot(x - earlier_x, (speed - earlier_speed) / model.natural_rad_per_s)

    for _ in range(max(ceil(PATIENCE / running.decay), FEWEST_PERIODS)):
        records.append(running.period(states[-1]))
        if records[-1].force.max() > RUNAWAY * model.force.force_N:
            return Settled(records[-1:], 0, unbounded=True)
        states.append(records[-1].end)
        allowed = TOLERANCE * max(float(records[-1].approach.std()), QUIET * model.deflection_um)
        for periods in range(1, min(len(records), LONGEST_SUBHARMONIC) + 1):
            if apart(periods) <= allowed * (1 - exp(-periods * running.decay)):
                return Settled(records[-periods:], periods)
            if apart(periods) < DISTINCT * allowed:
                break  # it may yet come to repeat this soon
    return Settled(records[-ceil(UNSTEADY_SHARE * len(records)) :], 0)


def passed_through(running: Running, state: State, decay_times: float = 2.0) -> State:
    """Runs through a speed that was not asked for, just long enough to stay on the same branch."""
    for _ in range(ceil(decay_times / running.decay)):
        state = running.period(state).end
    return state


def joined(records: list[Record]) -> Record:
    return Record(
        np.concatenate([each.approach for each in records]),
        np.concatenate([each.force for each in records]),
        records[-1].end,
    )
