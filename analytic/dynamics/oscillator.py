"""m x'' + c x' + F(n, x) = F0(n), by central differences. x is in µm and time in seconds.

The steps depend on each other, and so do the speeds of a sweep, so there is nothing to give numpy.
The loop is plain Python on plain floats, and reads the force from a table.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, lcm, pi, sqrt
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.dynamics.force_map import FlankMap, ForceMap
from gearstiff.analytic.geometry.faults import Wave
from gearstiff.analytic.positions import cycle_of

STEPS_PER_CYCLE, STEPS_PER_PERIOD = 256, 64  # the least, by mesh cycle and by natural period
ROWS, COLUMNS = 384, 160  # of the table of one cycle
State = tuple[float, float]  # the approach and its speed


@dataclass(frozen=True, eq=False)
class Table:
    """The force by position, and by the approach beyond first touch in even steps."""

    flanks: FlankMap

    @cached_property
    def step_um(self) -> float:
        """The last two columns lie beyond the last load, and so hold the last slope."""
        reach = max(np.ptp(cycle_map.approach, axis=1).max() for cycle_map in self.flanks.maps)
        return float(reach) / (COLUMNS - 2)

    @cached_property
    def values(self) -> Floats:
        within, closed = np.linspace(-0.5, 0.5, ROWS + 1), self.step_um * np.arange(COLUMNS)
        values = np.zeros((len(self.flanks.maps), (ROWS + 1) * COLUMNS), np.float32)
        for cycle_map, flat in zip(self.flanks.maps, values, strict=True):
            approach = cycle_map.approaches(within)[:, :1] + closed
            flat[:] = cycle_map.force(within.repeat(COLUMNS), approach.ravel())
        return values.ravel()

    def places(self, position: Floats) -> tuple[Floats, Integers, Floats]:
        """First touch, where the row before starts in `values`, and the share of the next row."""
        cycle, which = cycle_of(position), self.flanks.map_of_cycle
        place = np.clip((position - cycle + 0.5) * ROWS, 0, ROWS - 1e-9)
        row = place.astype(int)
        start = (which[cycle % len(which)] * (ROWS + 1) + row) * COLUMNS
        return self.flanks.ends_um(position)[0], start, place - row

    def reader(self) -> Callable[[float, int, float], float]:
        values: Any = self.values.data  # which gives plain floats
        per_um = 1 / self.step_um

        def force(closed: float, start: int, share: float) -> float:
            along = closed * per_um
            column = int(along) if along < COLUMNS - 2 else COLUMNS - 2
            along, at = along - column, start + column
            low, next_low = values[at], values[at + COLUMNS]
            low += along * (values[at + 1] - low)
            next_low += along * (values[at + COLUMNS + 1] - next_low)
            return low + share * (next_low - low)

        return force


@dataclass(frozen=True, eq=False)
class Oscillator:
    force: ForceMap
    mass_kg: float
    damping_ratio: float
    refinement: float = 1.0  # divides the time step
    ripple: tuple[Wave, ...] = ()  # over the pinion's turn, as shares of the load

    @cached_property
    def period_cycles(self) -> int:
        return lcm(self.force.period_cycles, ripple_cycles(self.ripple, self.force.pinion_teeth))

    def load_N(self, position: Floats) -> Floats:
        waves = (each.at(position / self.force.pinion_teeth) for each in self.ripple)
        return self.force.force_N * sum(waves, np.ones(len(position)))

    @cached_property
    def natural_rad_per_s(self) -> float:
        return sqrt(self.force.mean_tangent_stiffness_N_per_m / self.mass_kg)

    @property
    def resonance_rpm(self) -> float:
        return self.natural_rad_per_s * 30 / pi / self.force.pinion_teeth

    @property
    def sense(self) -> int:
        return 1 if self.force.drive.pair.driver == "pinion" else -1

    @cached_property
    def deflection_um(self) -> float:
        return 1e6 * self.force.force_N / self.force.mean_tangent_stiffness_N_per_m

    @cached_property
    def at_rest(self) -> State:
        return self.resting(0.0)

    def resting(self, position: float) -> State:
        first, last = self.force.drive.ends_um(np.array([position]))
        approach = np.linspace(first[0], last[0], 200)
        forces = self.force.drive.force(position + 0 * approach, approach)
        return float(np.interp(self.force.force_N, forces, approach)), 0.0

    @cached_property
    def drive(self) -> Table:
        return Table(self.force.drive)

    @cached_property
    def coast(self) -> Table:
        return Table(self.force.coast)


def ripple_cycles(ripple: Iterable[Wave], teeth: int) -> int:
    """The mesh cycles after which all of these waves repeat."""
    return lcm(
        *((Fraction(each.order).limit_denominator(10**6) / teeth).denominator for each in ripple)
    )


def steps_per_cycle(speed_over_resonance: float, refinement: float = 1.0) -> int:
    return ceil(refinement * max(STEPS_PER_CYCLE, STEPS_PER_PERIOD / speed_over_resonance))


@dataclass(frozen=True)
class Record:
    """The motion at even steps in time."""

    approach: Floats
    force: Floats
    end: State


@dataclass(frozen=True, eq=False)
class Passage:
    """The oscillator as it passes these positions, one in each step."""

    model: Oscillator
    position: Floats
    step_s: float
    proud_um: Floats | float = 0.0  # by errors that the map does not hold

    @cached_property
    def _steps(self) -> list[list[Any]]:
        touch, start, share = self.model.drive.places(self.position)
        each = touch - self.proud_um, start, share, self.model.load_N(self.position)
        return [values.tolist() for values in each]

    @cached_property
    def _coast_force(self) -> Callable[[int, float], float]:
        table, (on_coast, _, touches) = self.model.coast, self.model.force.behind(self.position)
        read, touch = table.reader(), (touches - self.proud_um).tolist()
        _, start, share = (each.tolist() for each in table.places(on_coast))

        def force(step: int, approach: float) -> float:
            closed = touch[step] - approach
            return read(closed, start[step], share[step]) if closed > 0 else 0.0

        return force

    def integrated(self, state: State) -> Record:
        model, step_s, read = self.model, self.step_s, self.model.drive.reader()
        coast_from = model.force.coast_from_um - float(np.min(self.proud_um))
        damping = model.damping_ratio * model.natural_rad_per_s * step_s
        kept, push = (1 - damping) / (1 + damping), 1e6 * step_s**2 / model.mass_kg / (1 + damping)
        x, move = state[0], state[1] * step_s  # the move is that of the step before
        approaches: list[float] = []
        forces = []
        for touch, start, share, load in zip(*self._steps, strict=True):
            if x > touch:
                force = read(x - touch, start, share)
            else:
                force = -self._coast_force(len(approaches), x) if x < coast_from else 0.0
            approaches.append(x)
            forces.append(force)
            move = kept * move + push * (load - force)
            x += move
        return Record(np.array(approaches), np.array(forces) + 0.0, (x, move / step_s))


def acceleration(model: Oscillator, position: Floats, record: Record, step_s: float) -> Floats:
    """By the equation of motion, where only the damping needs a derivative."""
    speed = 1e-6 * np.gradient(record.approach, step_s, edge_order=2)
    damped = 2 * model.damping_ratio * model.natural_rad_per_s * speed
    return np.asarray((model.load_N(position) - record.force) / model.mass_kg - damped)


@dataclass(frozen=True, eq=False)
class Running:
    """The oscillator at one speed."""

    model: Oscillator
    speed_rpm: float

    @cached_property
    def steps(self) -> int:
        return steps_per_cycle(self.speed_rpm / self.model.resonance_rpm, self.model.refinement)

    @cached_property
    def step_s(self) -> float:
        return 60 / (self.speed_rpm * self.model.force.pinion_teeth * self.steps)

    @cached_property
    def position(self) -> Floats:
        count = self.steps * self.model.period_cycles
        return self.model.sense * np.arange(count) / self.steps

    @property
    def decay(self) -> float:
        """Over one period, a small disturbance shrinks to exp(-this)."""
        rate = self.model.damping_ratio * self.model.natural_rad_per_s
        return rate * self.step_s * len(self.position)

    @cached_property
    def passage(self) -> Passage:
        return Passage(self.model, self.position, self.step_s)

    def period(self, state: State) -> Record:
        return self.passage.integrated(state)
