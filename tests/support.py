"""Gear pairs and reference data that the tests share."""

import copy
import json
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from math import cos, radians
from pathlib import Path

import numpy as np
import pytest

import gearstiff
from gearstiff import InputError
from gearstiff.analytic.contact import complementarity
from gearstiff.analytic.contact.problem import ContactProblem
from gearstiff.workflow.inputs.building.build import build, load_case
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.inputs.keys.sample import HELD_OUT, Ranges
from gearstiff.workflow.inputs.keys.sampling import DIMENSIONS, case_at
from gearstiff.workflow.inputs.studies.expand import drawn_case, meshing_draws
from gearstiff.workflow.inputs.studies.study_file import read_study, study_path

ROOT = Path(__file__).parents[1]
GEARSTIFF = Path(sys.executable).with_name("gearstiff")
RELEASES = {"0.1.0": "59663c7", "0.2.0": "39c4344", "0.3.0": "d03028d"}  # with their commits
RELEASED = ROOT / "tests/released"
FE_REFERENCE = json.loads((ROOT / "tests/data/fe_2d.json").read_text())
INTERNAL_REFERENCE = json.loads((ROOT / "tests/data/internal.json").read_text())
STRESS_REFERENCE = INTERNAL_REFERENCE + json.loads(
    (ROOT / "tests/data/root_stress.json").read_text()
)
GEAR_A = {
    "module_mm": 2,
    "face_width_mm": 20,
    "force_N": 5912,
    "material": {"youngs_modulus_GPa": 200},
    "pinion": {"teeth": 30, "bore_diameter_mm": 30},
    "gear": {"teeth": 30, "bore_diameter_mm": 30},
}


def case(both=None, pinion=None, gear=None, **changes):
    """Gear A of the 1:1 formula paper, with changes."""
    data = copy.deepcopy(GEAR_A) | changes
    data["pinion"] |= (both or {}) | (pinion or {})
    data["gear"] |= (both or {}) | (gear or {})
    return data


def ring_case(pinion=None, gear=None, **changes):
    """Gear A's pinion, shifted, in an internal gear."""
    ring = {"teeth": -80, "bore_diameter_mm": None, "outer_diameter_mm": 185, "profile_shift": -0.2}
    ring["rack"] = {"tip_radius": 0.3, "addendum": 0.85}
    return case(None, {"profile_shift": 0.2} | (pinion or {}), ring | (gear or {}), **changes)


OIL = {
    "kind": "mineral",
    "viscosity_40_mm2_per_s": 100,
    "viscosity_100_mm2_per_s": 11,
    "density_kg_per_m3": 880,
    "temperature_C": 80,
}


def oiled(data, **changes):
    """A pair or a stage with all that a law of friction and the film need."""
    gears = data.keys() & {"pinion", "gear", "sun", "planet", "ring"}
    ground = {name: data[name] | {"roughness_Ra_um": 0.2} for name in gears}
    return data | ground | {"oil": OIL, "speed_rpm": 3000} | changes


def codes(result):
    return [each.code for each in result.diagnostics]


def undercut_helical_case(force):
    return case(
        pinion={"teeth": 17, "profile_shift": -0.2, "bore_diameter_mm": 14},
        gear={"teeth": 70, "bore_diameter_mm": 70},
        pressure_angle_deg=17,
        helix_angle_deg=15,
        force_N=force,
        material={},
    )


def with_keys(data, values):
    """A copy with these keys, which have points in them. Without its gear, a key sets both."""
    data = copy.deepcopy(data)
    for key, value in values.items():
        *above, last = key.split(".")
        owners = [above.pop(0)] if above[:1] in (["pinion"], ["gear"]) else ["pinion", "gear"]
        for owner in owners:
            section = data[owner]
            for name in above:
                section = section.setdefault(name, {})
            section[last] = copy.deepcopy(value)
    return data


def pair_of(data):
    return build(load_case(data))[0]


def random_case(seed):
    """Any spur case from the whole input space, whether or not it can mesh."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    module, angle = spread(0.2, 45), float(rng.choice([14.5, 20, 25, rng.uniform(10, 45)]))
    depth = min(1.25, 0.75 / np.tan(radians(angle))) if angle > 28 else rng.uniform(1.1, 1.5)

    def gear():
        teeth, shift = round(spread(6, 1000)), float(rng.choice([0, rng.uniform(-0.5, 0.9)]))
        root = teeth + 2 * (shift - depth)
        rim = rng.choice([spread(0.3, 3), root / 2 * rng.uniform(0.1, 0.95)])
        data = {
            "teeth": teeth,
            "profile_shift": shift,
            "bore_diameter_mm": max(root - 2 * rim, 0.6) * module,
            "material": {
                "youngs_modulus_GPa": rng.choice([206, 206, 70, 2.8]),
                "poisson_ratio": rng.uniform(0.2, 0.45),
            },
            "rack": {"tip_radius": rng.choice([0, 0.05, None, None])},
        }
        if rng.random() < 0.3:
            data["tip_relief"] = {
                "amount_um": spread(1, 30) * module,
                "length_mm": rng.uniform(0.1, 1.5) * module * cos(radians(angle)),
                "exponent": rng.choice([1, 2, rng.uniform(0.5, 4)]),
            }
        return data

    pinion, wheel = gear(), gear()
    softer = min(g["material"]["youngs_modulus_GPa"] for g in (pinion, wheel))
    return {
        "module_mm": module,
        "pressure_angle_deg": angle,
        "face_width_mm": 10 * module,
        "force_N": 10 * module * spread(1, max(5 * softer * module, 2)),
        "plane": rng.choice(["strain", "stress"]).item(),
        "rack": {"dedendum": depth, "addendum": depth * rng.uniform(0.65, 0.85)},
        "pinion": pinion,
        "gear": wheel,
    }


def random_ring_case(seed):
    """The same, with the gear turned into a ring that often fits."""
    data, rng = random_case(seed), np.random.default_rng([seed, 1])
    pinion, ring, module = data["pinion"], data["gear"], data["module_mm"]
    teeth = min(pinion["teeth"] + round(np.exp(rng.uniform(np.log(4), np.log(300)))), 2000)
    shift = -pinion["profile_shift"] - rng.uniform(-0.1, 0.5)
    root = teeth + 2 * (data["rack"]["dedendum"] - shift)
    ring |= {
        "teeth": -teeth,
        "profile_shift": shift,
        "bore_diameter_mm": None,
        "outer_diameter_mm": (root + 2 * np.exp(rng.uniform(-1, 3))) * module,
        "cutter": {"teeth": max(teeth // 2, 5)} if rng.random() < 0.4 else None,
    }
    ring["rack"]["addendum"] = data["rack"]["addendum"] * rng.uniform(0.7, 1)
    return data


def command(*arguments):
    return [
        sys.executable,
        "-c",
        "from gearstiff.workflow.commands.main import main; main()",
        *map(str, arguments),
    ]


def cli(*arguments, **options):
    return subprocess.run(
        command(*arguments), capture_output=True, text=True, timeout=500, **options
    )


needs_octave = pytest.mark.skipif(
    not shutil.which("octave-cli"), reason="needs Octave (octave-cli)"
)


def octave(script):
    done = subprocess.run(
        ["octave-cli", "--norc", "--eval", script], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


def lock_as_on_windows(monkeypatch, locked):
    """A file that another program holds open can be read, but not moved, replaced or removed."""

    def guarded(function):
        def call(*paths, **options):
            if locked.resolve() in (Path(path).resolve() for path in paths):
                raise PermissionError(13, "Permission denied")
            return function(*paths, **options)

        return call

    for name in ("replace", "rename", "unlink", "remove"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))


def saved(path, data):
    path.write_text(json.dumps(data))
    return path


def unseen_cases(count, seed, **changes):
    """Pairs that mesh, from across the formulas' range; `changes` replace some of its spans."""
    spans = shipped("general")["general"]["ranges"] | changes
    points, found = np.random.default_rng(seed).random((20 * count, DIMENSIONS)), []
    for data in (case_at(Ranges.read(spans), point) for point in points.tolist()):
        with suppress(InputError):
            drawn_case(data)
            found.append(data)
        if len(found) == count:
            break
    return found


def unseen_of_kind(kind, count, seed):
    """From the ranges of the study `extended` for racks, rings or helical pairs; not its seed."""
    sample = read_study(study_path("extended")).sample
    reseeded = getattr(sample, kind).model_copy(update={"seed": 1000 + seed})
    sample = sample.model_copy(update={kind: reseeded})
    cases = meshing_draws(sample, HELD_OUT, kind, count)[0]
    return [each.model_dump(exclude_unset=True) for each in cases]


def check_extended(cases, **options):
    """The errors that docs/theory/extended.md promises, with no warning of the range."""
    cycles, means, singles = [], [], []
    for data in cases:
        ours, solved = (
            gearstiff.curve(data, m, 20, **o) for m, o in (("extended", options), ("fem", {}))
        )
        assert not [warning for warning in ours.warnings if "range" in warning]
        cycles.append(np.mean((ours.stiffness_N_per_m / solved.stiffness_N_per_m - 1) ** 2))
        means.append(ours.stiffness_N_per_m.mean() / solved.stiffness_N_per_m.mean() - 1)
        ours, solved = (
            gearstiff.curve(data, m, 21, single_pair=True, **o).stiffness_N_per_m[1:-1]
            for m, o in (("extended", options), ("fem", {}))
        )
        singles.append(np.mean((ours / solved - 1) ** 2))
    assert np.sqrt(np.mean(cycles)) < 0.015 and np.sqrt(max(cycles)) < 0.035
    assert np.abs(means).max() < 0.03 and np.sqrt(np.mean(singles)) < 0.02


def at_ratio_12(data):
    data = copy.deepcopy(data)
    gear, teeth = data["gear"], 12 * data["pinion"]["teeth"]
    gear["bore_diameter_mm"] *= (teeth + 2 * gear["profile_shift"] - 2.5) / (
        gear["teeth"] + 2 * gear["profile_shift"] - 2.5
    )
    gear["teeth"] = teeth
    return data


def at_share_of_its_loads(checked, force_N, share):
    """A case states its shafts' other loads at its own force, so they must change with it."""

    def scaled(load):
        changes = {"force_N": share * load.force_N, "moment_Nm": share * load.moment_Nm}
        return load.model_copy(update=changes)

    changes = {"force_N": share * force_N, "torque_Nm": None}
    for name in ("pinion", "gear"):
        if (gear := getattr(checked, name)) and gear.shaft and not gear.shaft.loads_at_torque_Nm:
            shaft = gear.shaft.model_copy(update={"loads": tuple(map(scaled, gear.shaft.loads))})
            changes[name] = gear.model_copy(update={"shaft": shaft})
    return checked.model_copy(update=changes)


def solve_contact(compliance, gap, lever, force, guess=None):
    problem = ContactProblem.of_pair(compliance, gap, lever, force)
    return complementarity.solve_contact(problem, guess)


STAGE_REFERENCE = json.loads((ROOT / "tests/data/planetary.json").read_text())


def stage(reference="four-rigid", sun=None, planet=None, ring=None, **changes):
    """A stage of the reference, with changes."""
    data = next(each["case"] for each in STAGE_REFERENCE if each["case"]["name"] == reference)
    data = copy.deepcopy(data) | changes
    for name, keys in (("sun", sun), ("planet", planet), ("ring", ring)):
        data[name] |= keys or {}
    return {key: value for key, value in data.items() if value is not None}


def helical_stage(sun=None, planet=None, ring=None, **changes):
    """Narrow, so that it is quick."""
    ring = {"tip_diameter_mm": 152.6, "outer_diameter_mm": 181} | (ring or {})
    narrow = {"helix_angle_deg": 15, "center_distance_mm": None, "face_width_mm": 10}
    return stage("four-rigid", sun, planet, ring, **narrow | {"torque_Nm": 180} | changes)
