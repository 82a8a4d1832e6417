"""A record of any length, from a random angle and at a speed that may wander. It never repeats."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import ceil, pi, sqrt

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.dynamics.oscillator import Oscillator, Passage, Running, acceleration
from gearstiff.analytic.dynamics.signal import QUANTITIES, filtered_out
from gearstiff.analytic.dynamics.steady import RUNAWAY
from gearstiff.analytic.errors import NotApplicable

COARSER = 2  # than the steps of a sweep; that raises the natural frequency by under 0.2 %
RUN_IN = 10  # decay times before the first sample
MARGIN = 10  # samples, which is half the length of the filter of `resample_poly`
BLOCK = 50_000  # steps that are held at once
WANDER_HZ = (0.2, 0.5, 1.3, 3.1)  # about; each record draws its own


@dataclass(frozen=True)
class Recorder:
    sample_rate_Hz: float
    duration_s: float
    noise_snr_dB: float | None = None
    speed_wander: float = 0.0  # its RMS over the speed

    @property
    def samples(self) -> int:
        return round(self.duration_s * self.sample_rate_Hz)


@dataclass(frozen=True, eq=False)
class Recording:
    pinion_angle_deg: Floats
    channels: dict[str, Floats]
    dynamic_factor: float  # this and the next are of the motion itself, without filter or noise
    contact_lost: bool
    diagnostics: list[Diagnostic]


def recorded(
    model: Oscillator,
    speed_rpm: float,
    recorder: Recorder,
    rng: np.random.Generator,
    proud_um: Callable[[Floats], Floats | float] = lambda _: 0.0,
) -> Recording:
    """`proud_um` gives, by position, the errors that the force map does not hold."""
    from scipy.signal import resample_poly  # slow to load

    rate, position_at = recorder.sample_rate_Hz, _turning(model, speed_rpm, recorder, rng)
    per_sample = ceil(1 / (rate * COARSER * Running(model, speed_rpm).step_s))
    step_s, overlap = 1 / (rate * per_sample), 2 * MARGIN * per_sample
    run_in = ceil(RUN_IN / (model.damping_ratio * model.natural_rad_per_s) * rate)
    samples = range(-run_in - MARGIN, recorder.samples + MARGIN)
    held, parts, squares, forces = np.zeros((len(QUANTITIES), 0)), [], [], []
    for steps, values in _blocks(model, position_at, proud_um, samples, per_sample, step_s):
        if (own := values[:, steps >= 0]).size:
            squares.append((own[2] ** 2).sum())
            forces += [own[1].min(), own[1].max()]
        held = np.hstack([held[:, -overlap:], values])
        parts.append(resample_poly(held, 1, per_sample, axis=1)[:, MARGIN:-MARGIN])
    clean = np.hstack(parts)[:, run_in:]
    whole = sqrt(sum(squares) / (samples.stop * per_sample))
    said = filtered_out(whole, float(clean[2].std()), rate)
    if max(forces) > model.force.greatest_force_N:
        beyond = model.force.beyond
        said.append(diagnostic("speeds-beyond-map", speeds=f"{speed_rpm:.5g}", finding=beyond))
    if recorder.noise_snr_dB is not None:
        sizes = clean.std(1, keepdims=True) * 10 ** (-recorder.noise_snr_dB / 20)
        clean = clean + sizes * rng.standard_normal(clean.shape)
    return Recording(
        360 * position_at(np.arange(recorder.samples) / rate) / model.force.pinion_teeth,
        dict(zip(QUANTITIES, clean, strict=True)),
        float(max(forces) / model.force.force_N),
        bool(min(forces) <= 0),
        said,
    )


def _turning(
    model: Oscillator, speed_rpm: float, recorder: Recorder, rng: np.random.Generator
) -> Callable[[Floats], Floats]:
    """The position against time. It starts anywhere in the period after which all teeth meet."""
    pair, count = model.force.drive.pair, len(WANDER_HZ)
    start = rng.uniform(0, np.lcm(pair.pinion.shape.teeth, pair.gear.shape.teeth))
    rates, phases = 2 * pi * np.array(WANDER_HZ) * rng.uniform(0.7, 1.4, count), rng.random(count)
    leads = recorder.speed_wander * sqrt(2 / count) / rates

    def position_at(time: Floats) -> Floats:
        if recorder.speed_wander:
            time = time + np.sin(np.outer(time, rates) + 2 * pi * phases) @ leads
        return start + model.sense * model.force.pinion_teeth * speed_rpm / 60 * time

    return position_at


def _blocks(
    model: Oscillator,
    position_at: Callable[[Floats], Floats],
    proud_um: Callable[[Floats], Floats | float],
    samples: range,
    per_sample: int,
    step_s: float,
) -> Iterator[tuple[Floats, Floats]]:
    """The numbers of the steps, and the `QUANTITIES` at each, for whole samples at a time."""
    state = None
    count = max(len(samples) // max(BLOCK // per_sample, 4 * MARGIN), 1)
    for part in np.array_split(samples, count):
        steps = np.arange(part[0] * per_sample, (part[-1] + 1) * per_sample, dtype=float)
        position = position_at(step_s * steps)
        passage = Passage(model, position, step_s, proud_um(position))
        record = passage.integrated(state or model.resting(position[0]))
        if not abs(record.force).max() < RUNAWAY * model.force.force_N:
            raise NotApplicable(
                "the vibration grows without bound at this speed; give the pair its backlash, or "
                "more damping"
            )
        state, shaken = record.end, acceleration(model, position, record, step_s)
        yield steps, np.array([record.approach, record.force, shaken])
