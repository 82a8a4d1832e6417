"""The optimiser and the tolerances, in warm calls of `curve` on the same pair."""

import json
import timeit
import tracemalloc
from functools import partial

import numpy as np

import gearstiff
from support import ROOT, with_keys

HELICAL, SPUR = json.loads((ROOT / "tests/data/design.json").read_text())


def _at_points(data):
    return [
        gearstiff.curve(data | {"torque_Nm": point["torque_Nm"]}, None, 48)
        for point in data["duty"]
    ]


def _in_calls(work, data):
    """What the work gives, its seconds, and those in calls that are timed before and after it."""
    calls = partial(timeit.repeat, partial(_at_points, data), number=1, repeat=2)
    before, start = calls(), timeit.default_timer()
    result, seconds = work(), timeit.default_timer() - start
    return result, seconds, seconds * len(data["duty"]) / min(before + calls())


def optimise(_):
    for entry, most in ((HELICAL, 60), (SPUR, 200)):
        data = entry["case"]
        for seed in range(3):
            best, seconds, calls = _in_calls(partial(gearstiff.optimise, data, seed=seed), data)
            errors = [
                np.ptp(c.transmission_error_um) for c in _at_points(with_keys(data, best.values))
            ]
            objective = np.average(errors, weights=[point["weight"] for point in data["duty"]])
            label = f"optimise, {data['name']}, seed {seed}"
            yield (
                f"{label}: {objective:.4f} um over the reference",
                objective / entry["objective"],
                "<",
                1.05,
            )
            yield f"{label}: {seconds:.1f} s in warm calls of curve", calls, "<", most


def tolerance(_):
    data = with_keys(HELICAL["case"], HELICAL["values"] | {"tolerance_class": 6})
    data |= {"tolerances": {"lead_mismatch_um": 12}}
    found, seconds, calls = _in_calls(partial(gearstiff.tolerance, data), HELICAL["case"])
    yield f"1000 samples at four loads: {seconds:.1f} s in warm calls of curve", calls, "<", 200
    yield (
        "their greatest error in true solves, %",
        100 * max(found.confirmed_within.values()),
        "<",
        10,
    )
    peaks = []
    for samples in (500, 4000):
        tracemalloc.start()
        gearstiff.tolerance(data, samples)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    yield (
        f"4000 over 500 samples, memory allocated ({peaks[1] / 1e6:.0f} MB)",
        peaks[1] / peaks[0],
        "<",
        1.05,
    )
