"""A planetary stage: its cost, and its agreement with CalculiX."""

import sys

import measure
import stage_contact

import gearstiff
from support import helical_stage, saved, stage

CALL = "import sys, gearstiff; gearstiff.{}(sys.argv[1])"
TURNS = 2


def _spent(folder, calls):
    """Seconds and MB of each whole process, the best of a few in turns."""
    commands = [
        [sys.executable, "-P", "-c", CALL.format(name), saved(folder / f"{n}.json", data)]
        for n, (name, data) in enumerate(calls)
    ]
    turns = [[measure.process(command) for command in commands] for _ in range(TURNS)]
    return [min(each) for each in zip(*turns, strict=True)]


def _sun_mesh(data):
    shared = {k: data[k] for k in ("module_mm", "face_width_mm", "helix_angle_deg") if k in data}
    return shared | {
        "torque_Nm": data["torque_Nm"] / 4,
        "pinion": data["sun"],
        "gear": data["planet"],
    }


def _small_planets(count, helix):
    ring = {"teeth": -115, "outer_diameter_mm": 272, "rack": {"addendum": 0.75, "tip_radius": 0.25}}
    return {
        "module_mm": 2,
        "face_width_mm": 20,
        "helix_angle_deg": helix,
        "torque_Nm": 250 * count,
        "sun": {"teeth": 65, "bore_diameter_mm": 70, "radial_stiffness_N_per_um": 0},
        "planet": {"teeth": 25, "bore_diameter_mm": 30, "radial_stiffness_N_per_um": 400},
        "ring": ring,
        "planets": count,
    }


def planetary(folder):
    helical = helical_stage(face_width_mm=20, torque_Nm=376)
    for kind, data, target in (("spur", stage(), 8), ("helical", helical, 10)):
        pair, whole = _spent(folder, [("curve", _sun_mesh(data)), ("planetary", data)])
        label = f"{kind} stage of four planets ({whole[0]:.1f} s) over a pair ({pair[0]:.1f} s)"
        yield label, whole[0] / pair[0], "<", target
        warm = [
            measure.cold_seconds(lambda c=call, d=given: getattr(gearstiff, c)(d), 1)
            for call, given in (("curve", _sun_mesh(data)), ("planetary", data))
        ]
        yield (
            f"the same without the imports ({warm[1]:.2f} s and {warm[0]:.2f} s)",
            warm[1] / warm[0],
            "<",
            target,
        )
    for kind, helix in (("spur", 0), ("helical", 15)):
        few, many = _spent(folder, [("planetary", _small_planets(n, helix)) for n in (3, 9)])
        yield f"{kind}: nine planets ({many[0]:.1f} s) over three", many[0] / few[0], "<", 9
        yield "the memory of nine, MB", many[1], "<", 2000


def calculix_stage(_):
    for name, data in stage_contact.STAGES.items():
        for key, excess in stage_contact.against_calculix(data, 0.0).items():
            yield (
                f"{name}: {key} against CalculiX, %",
                abs(excess),
                "<",
                2 if key == "torque" else 3,
            )
