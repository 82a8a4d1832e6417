"""One seed, from its case to its outcome."""

import json
import re
import tempfile
import time
import traceback
import warnings
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import yaml

import gearstiff
from soak import calls, stages
from soak.draw import as_written, drawn_case
from soak.earlier import changes_since_the_newest, still_solves
from soak.invariants import check_curve, check_relatives, require, telling_rows
from soak.other_models import held_solid_against_plane, root_stress_against_iso
from support import RELEASES

ON_THE_NEWEST_EVERY, ON_ALL_RELEASES_EVERY = 3, 21
STAGE_EVERY, STAGE_PAGE_EVERY = 5, 15  # so many seeds also give a planetary stage
OTHER_MODELS_EVERY = {held_solid_against_plane: 2, root_stress_against_iso: 4}


@dataclass
class Outcome:
    seed: int
    text: str  # of the case file
    method: str = ""  # by which it solved
    refusal: str = ""
    failure: str = ""
    checks: list = field(default_factory=list)  # those that only some seeds get
    changes: dict = field(default_factory=dict)  # since the newest release
    seconds: float = 0.0
    kind: str = "pair"

    @property
    def cause(self):
        return _cause_of(self.refusal)


def _cause_of(refusal):
    """The refusal without its numbers, its mend and the name of its gear."""
    cause = re.sub(r"-?\d[\d.e+-]*", "#", refusal.split(";")[0])
    return re.sub(r"\b(pinion|gear|sun|planet|ring)\.", "", cause)


def _solve(outcome, case, file):
    try:
        curve = gearstiff.curve(file)
    except gearstiff.InputError as error:
        outcome.refusal = str(error).removeprefix(f"{file}: ")
        return
    outcome.method = curve.method
    check_curve(curve)
    check_relatives(case, curve, telling_rows(curve, np.random.default_rng(outcome.seed)))
    with suppress(gearstiff.InputError):
        calls.other_method(file, outcome.seed)
        outcome.checks.append("another method")
    for check, every in OTHER_MODELS_EVERY.items():
        if outcome.seed % every == 0 and check(file):
            outcome.checks.append(check.__name__)
    for call, (every, turn) in calls.NOW_AND_THEN.items():
        if outcome.seed % every == turn:
            try:
                call(file)
                outcome.checks.append(call.__name__)
            except gearstiff.InputError as error:
                cause = _cause_of(str(error).removeprefix(f"{file}: "))
                outcome.checks.append(f"{call.__name__}, which refused the pair: {cause}")


@contextmanager
def _trial(seed, case):
    """Gives the outcome to fill in, and the file of the case."""
    start = time.perf_counter()
    outcome = Outcome(seed, yaml.safe_dump(as_written(seed, case), sort_keys=False))
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        warnings.simplefilter("ignore", gearstiff.GearstiffWarning)
        (file := Path(folder, "case.yaml")).write_text(outcome.text, "utf-8")
        try:
            yield outcome, file
        except Exception:
            outcome.failure = traceback.format_exc()
    outcome.seconds = time.perf_counter() - start


def tried(seed, on_releases=True):
    with _trial(seed, case := drawn_case(seed)) as (outcome, file):
        _solve(outcome, case, file)
        if on_releases and (outcome.refusal or seed % ON_ALL_RELEASES_EVERY == 0):
            solved = [release for release in RELEASES if still_solves(release, case)]
            outcome.checks += [f"solved by {release}, and still" for release in solved]
        if on_releases and outcome.method and seed % ON_THE_NEWEST_EVERY == 0:
            outcome.changes = changes_since_the_newest(case)
    return outcome


def tried_as_a_stage(seed):
    with _trial(seed, stage := stages.drawn_stage(seed)) as (outcome, file):
        outcome.kind = "stage"
        try:
            found = gearstiff.planetary(file, positions=stages.telling_positions(stage, seed))
        except gearstiff.InputError as error:
            outcome.refusal = str(error).removeprefix(f"{file}: ")
            return outcome
        outcome.method = found.method
        stages.check_equilibrium(stages.without_gross_bending(stage, found))
        stages.check_symmetry(stage, found, in_a_mirror=seed % 2)
        json.dumps(found.to_dict(), allow_nan=False)
        if seed % STAGE_PAGE_EVERY == 0:
            gearstiff.write_page(found, file.with_suffix(".html"))
            outcome.checks.append("a stage's page")
        if stage.keys() & {"friction", "oil"}:
            stages.check_efficiency(file, found)
            outcome.checks.append("a stage's efficiency")
        if "tolerances" in stage and found.method == "fem":
            band = gearstiff.tolerance(file, 64, positions=4).mesh_load_factor
            require(1 <= band["p5"] <= band["p50"] <= band["p95"], f"stage: {band} is out of order")
            outcome.checks.append("a stage's tolerance")
    return outcome
