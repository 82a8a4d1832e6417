"""The same case on each release: what that solved must still solve, and agree."""

import json
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from unittest import mock

import numpy as np

import gearstiff
import installed
from soak.draw import definition
from soak.invariants import deflection_um, require_near

POSITIONS = [-0.5, -0.23, 0.04, 0.31]
# Of the greatest value, as in tests/released/.
TOLERANCES = {
    "transmission_error_um": {"fem": 0.002, "fem-3d": 0.01},
    "peak_pressure_MPa": {"fem": 0.02, "fem-3d": 0.02},
    "pinion_root_stress_MPa": {"fem": 0.01, "fem-3d": 0.01},
    "gear_root_stress_MPa": {"fem": 0.01, "fem-3d": 0.01},
}
# Wrong results that were corrected since: (release, method, result).
CORRECTED = {
    ("0.1.0", "fem", "peak_pressure_MPa"): "it gave the unbounded pressure on a sharp edge",
    ("0.1.0", "fem-3d", "peak_pressure_MPa"): "its line load was 8 % high at the faces",
    ("0.2.0", "fem-3d", "pinion_root_stress_MPa"): "it was up to 7 % low, and rose when refined",
    ("0.2.0", "fem-3d", "gear_root_stress_MPa"): "likewise",
}
# Default meshes that were corrected: where one disagrees, we must lie between it and its finest.
# 0.1.0 missed the error of a heavily crowned helix, or of a thin plate, by up to 3.5 %.
TOO_COARSE = {("0.1.0", "fem-3d"): {"refinement": 2}}
# These cut the teeth into layers at the faces of every ring of a body, which can move a sharp peak
# of pressure by a few per cent. Where that disagrees, it must agree on the same layers.
LAYERED_AS_ONE = {("0.2.0", "fem-3d")}
IGNORED_KEYS = {"0.1.0": {"web"}}  # that a release took, and left out of its FE with a warning


def _ask(release, *question):
    script = [sys.executable, "-P", Path(__file__).with_name("in_a_release.py")]
    done = subprocess.run(
        script,
        input=json.dumps(question),
        env=installed.environment(release),
        capture_output=True,
        text=True,
        check=True,
    )
    return json.loads(done.stdout)


_schema = cache(_ask)


def _known(data, section, release):
    """Without the keys that the release did not have."""
    known = {}
    for key, value in data.items():
        if key in section["properties"] and key not in IGNORED_KEYS.get(release, ()):
            inner = definition(section["properties"][key], _schema(release))
            if isinstance(value, dict):
                value = _known(value, inner, release)
            elif isinstance(value, list | tuple) and inner.get("listed"):
                value = [_known(item, inner, release) for item in value]
            known[key] = value
    return known


def agrees_with(release, case):
    """Whether the release solved the case. Raises if we then differ."""
    with suppress(gearstiff.InputError):  # a drawing's keys become those that all releases know
        case = gearstiff.load_case(case).model_dump(exclude_unset=True)
    case = _known(case, _schema(release), release)
    if (then := _ask(release, case, POSITIONS)) is None:
        return False
    now = gearstiff.curve(case, then["method"], POSITIONS)
    try:
        _require_agreement(release, then, now)
    except AssertionError:
        if finer := TOO_COARSE.get((release, now.method)):
            then = _nearest_between(then, _ask(release, case, POSITIONS, finer) or then, now)
        elif (release, now.method) in LAYERED_AS_ONE:
            now = replace(now, peak_pressure_MPa=_layered_as_one(case).peak_pressure_MPa)
        _require_agreement(release, then, now)
    return True


def _layered_as_one(case):
    with mock.patch("gearstiff.fem.solid.body.LEAST_RIM", np.inf):
        return gearstiff.curve(case, "fem-3d", POSITIONS)


def _nearest_between(coarse, fine, now):
    return {
        key: np.clip(getattr(now, key), *np.sort([coarse[key], fine[key]], 0))
        for key in TOLERANCES
        if key in coarse
    }


def _require_agreement(release, then, now):
    for key, tolerances in TOLERANCES.items():
        if key in then and (release, now.method, key) not in CORRECTED:
            size = deflection_um(now) if key == "transmission_error_um" else np.max(then[key])
            slack = tolerances[now.method] * size
            require_near(getattr(now, key), then[key], slack, f"{key} differs from {release}")
