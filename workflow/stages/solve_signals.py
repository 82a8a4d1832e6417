"""The records of a study's data set."""

import json
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.dynamics.cycle_map import CycleMap
from gearstiff.analytic.dynamics.indicators import FEWEST_TURNS, indicators
from gearstiff.analytic.dynamics.oscillator import Oscillator
from gearstiff.analytic.dynamics.pitch_errors import PitchResponse, random_errors_um
from gearstiff.analytic.dynamics.recording import Recorder, Recording, recorded
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.analytic.wording.results import SIMULATED
from gearstiff.workflow.files import atomic, digest
from gearstiff.workflow.inputs.building.build import loaded
from gearstiff.workflow.inputs.building.varied import PITCH
from gearstiff.workflow.pair.deviations import of_the_class
from gearstiff.workflow.pair.evaluate import evaluate
from gearstiff.workflow.pair.force_map import Maker
from gearstiff.workflow.pair.method_table import METHODS
from gearstiff.workflow.pair.vibration import DAMPING_RATIO, equivalent_mass_kg, ripple_of
from gearstiff.workflow.study.cache import Arrays, Cache
from gearstiff.workflow.study.layout import record_path, solution_path
from gearstiff.workflow.study.signal_entries import SignalEntry

# In place of scipy's, which holds the time of writing.
MAT_OPENING = b"MATLAB 5.0 MAT-file, a simulated record by gearstiff".ljust(116)


def solution(entry: SignalEntry, cache: Cache) -> Arrays:
    """Writes the records that are missing. It returns the first diagnostic of each kind."""
    said: dict[str, Any] = {}
    for repeat, key in entry.keys.items():
        notes, file = solution_path(cache.folder, key), record_path(cache.folder, key)
        write = partial(_write_record, entry, repeat, file, cache)
        found = cache.arrays(notes, write)
        if not file.is_file() or file.stat().st_size != found["bytes"]:
            notes.unlink()
            found = cache.arrays(notes, write)
        cache.used.add(file)
        said = {each["code"]: each for each in json.loads(str(found["diagnostics"]))} | said
    return {"diagnostics": json.dumps(list(said.values()))}


def _options(entry: SignalEntry) -> dict[str, float]:
    return {"refinement": entry.refinement} if METHODS[entry.solver].finite_element else {}


def _stored(entry: SignalEntry, cache: Cache, *subject: object) -> Path:
    key = digest([repr(subject), entry.solver, entry.refinement, entry.code])
    return cache.folder / "cache/maps" / f"{key}.npz"


@dataclass(frozen=True)
class _StoringMaker(Maker):
    """Each distinct cycle is stored, so other faults and other jobs find the sound ones."""

    entry: SignalEntry
    cache: Cache

    def cycle(self, meeting: GearPair) -> tuple[CycleMap, float]:
        def solve() -> Arrays:
            print("mapping a cycle of", self.entry.case.name, flush=True)
            own, error = Maker.cycle(self, meeting)
            return vars(own) | {"error": error}

        found = self.cache.arrays(_stored(self.entry, self.cache, meeting, self.force_N), solve)
        return CycleMap(**{k: v for k, v in found.items() if k != "error"}), float(found["error"])

    def of_the_pair(self, pair: GearPair) -> list[Diagnostic]:
        return []  # the study's own solution of each load has said that


@lru_cache(maxsize=1)
def _model(entry: SignalEntry, cache: Cache) -> tuple[Oscillator, list[Diagnostic]]:
    case, (mass, assumed) = entry.case, equivalent_mass_kg(entry.case)
    maker = _StoringMaker(
        METHODS[entry.solver], _options(entry), None, entry.map_force_N, entry, cache
    )
    force = replace(maker.whole(case), force_N=loaded(case)[1])
    damping = case.damping_ratio or DAMPING_RATIO
    return Oscillator(force, mass, damping, ripple=ripple_of(case)), force.diagnostics + assumed


@lru_cache(maxsize=1)
def _pitch_response(
    entry: SignalEntry, cache: Cache
) -> tuple[PitchResponse, Floats, list[Diagnostic]]:
    """With each gear's tolerance of the single pitch, and where that is beyond the standard."""
    pair, force = loaded(entry.case.without_friction().with_sound_teeth())
    grade = entry.settings.tolerance_class
    classes = [of_the_class(entry.case, name, grade) for name in GEAR_NAMES]
    limits = np.array([tolerances[PITCH] for tolerances, _ in classes])
    solve = partial(evaluate, METHODS[entry.solver], options=_options(entry))
    found = cache.arrays(
        _stored(entry, cache, pair, force, grade),
        lambda: dict(vars(PitchResponse.of(solve, pair, force, limits))),
    )
    return PitchResponse(**found), limits, [each for _, said in classes for each in said]


def _write_record(entry: SignalEntry, repeat: int, file: Path, cache: Cache) -> Arrays:
    """Returns what the table of labels needs of it."""
    from scipy.io import savemat

    print(
        "recording", entry.case.name, f"at {entry.speed_rpm:g} rpm, repeat", repeat + 1, flush=True
    )
    (model, said), asked, variables = _model(entry, cache), entry.settings, dict[str, Any]()
    # Two streams, so that pitch errors change neither the starting angle nor the noise.
    rng, of_teeth = np.random.default_rng([asked.seed, int(entry.subject, 16), repeat]).spawn(2)
    further, pair = [], model.force.drive.pair
    if asked.tolerance_class:
        response, limits, beyond = _pitch_response(entry, cache)
        said = [*said, *beyond]
        further.append(
            partial(response.proud_um, errors := random_errors_um(pair, limits, of_teeth))
        )
        variables = {f"{n}_pitch_errors_um": e for n, e in zip(GEAR_NAMES, errors, strict=True)}
    recorder = Recorder(
        asked.sample_rate_Hz, asked.duration_s, asked.noise_snr_dB, asked.speed_wander
    )
    found = recorded(model, entry.speed_rpm, recorder, rng, *further)
    variables |= {name: values.astype(np.float32) for name, values in found.channels.items()}
    variables |= {"pinion_angle_deg": found.pinion_angle_deg, "speed_rpm": entry.speed_rpm}
    variables |= {"sample_rate_Hz": asked.sample_rate_Hz, "note": SIMULATED}
    savemat(buffer := BytesIO(), variables, oned_as="column")
    with atomic(file, named_by_content=True) as unfinished:
        size = unfinished.write_bytes(MAT_OPENING + buffer.getvalue()[len(MAT_OPENING) :])
    results = _results(entry, model, found)
    if np.isnan(results["envelope_level"]):
        said = [*said, diagnostic("short-record", "signals.duration_s", turns=FEWEST_TURNS)]
    diagnostics = json.dumps([each.to_dict() for each in (*said, *found.diagnostics)])
    return {"bytes": size, "results": json.dumps(results), "diagnostics": diagnostics}


def _results(entry: SignalEntry, model: Oscillator, found: Recording) -> dict[str, Any]:
    teeth, natural_Hz = entry.teeth, model.natural_rad_per_s / (2 * np.pi)
    turns = found.pinion_angle_deg / 360 * model.force.pinion_teeth / teeth
    shaken, rate = found.channels["acceleration_m_per_s2"], entry.settings.sample_rate_Hz
    return indicators(shaken, turns, teeth, rate, natural_Hz) | {
        "indicator_shaft": entry.shaft,
        "dynamic_factor": found.dynamic_factor,
        "contact_lost": found.contact_lost,
        "start_angle_deg": float(found.pinion_angle_deg[0]),
        "natural_frequency_Hz": natural_Hz,
        "damping_ratio": model.damping_ratio,
        "equivalent_mass_kg": model.mass_kg,
    }
