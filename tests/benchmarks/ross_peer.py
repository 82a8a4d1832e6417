"""Runs in ROSS's own environment: times its curve, and follows docs/guides/export.md."""

import json
import re
import sys
import time
from pathlib import Path

import numpy as np
import ross

TEETH, RPM, TORQUE_NM = 30, 300, 166.7
CYCLES, STEPS_PER_CYCLE = 8, 200
steel = ross.Material("gear_steel", rho=7850, E=200e9, Poisson=0.3)


def gear():
    return ross.GearElementTVMS(0, steel, 0.02, 0.03, 0.002, TEETH, np.radians(20))


def rotor():
    bearings = [ross.BearingElement(node, kxx=1e9, cxx=2e4) for node in (0, 1)]
    return ross.Rotor([ross.ShaftElement(0.05, 0, 0.03, material=steel)], [gear()], bearings)


def own_curve():
    start = time.perf_counter()
    mesh = ross.Mesh(gear(), gear())
    return time.perf_counter() - start, mesh


def follow_recipe(recipe, contact_start):
    """The mesh's deflection over the last cycles, under a steady torque well below resonance."""
    t = np.arange(CYCLES * STEPS_PER_CYCLE) * 60 / (RPM * TEETH * STEPS_PER_CYCLE)
    driving, driven = rotor(), rotor()
    force = np.zeros((len(t), 2 * driving.ndof))
    twists = [5, driving.ndof + 5]
    ramp = (1 - np.cos(np.pi * np.minimum(t / t[2 * STEPS_PER_CYCLE], 1))) / 2
    force[:, twists] = TORQUE_NM * np.outer(ramp, [1, -1])  # ROSS counts each in its own sense
    scope = {"np": np, "ross": ross, "driving": driving, "driven": driven, "coupled_nodes": (0, 0)}
    scope |= {"speed": RPM * np.pi / 30, "force": force, "t": t, "contact_start": contact_start}
    exec(recipe, scope)
    twist = scope["response"].yout[:, twists] @ [1, -1]
    return 0.03 * np.cos(np.radians(20)) * twist[-4 * STEPS_PER_CYCLE :], scope


def first_harmonic(values):
    return np.fft.rfft(values)[4] / len(values)


page, contact_start = Path(sys.argv[1]).read_text(), float(sys.argv[2])
seconds, mesh = min((own_curve() for _ in range(3)), key=lambda found: found[0])
recipe = re.findall(r"```python\n(.*?)```", page.partition("## ROSS")[2], re.S)[0]
deflection, scope = follow_recipe(recipe, contact_start)
without, _ = follow_recipe(recipe.replace(', method="newmark"', ""), contact_start)
force = TORQUE_NM / (0.03 * np.cos(np.radians(20)))
position = contact_start + np.arange(len(deflection)) / STEPS_PER_CYCLE
static = force / np.interp(position, scope["position"], scope["stiffness"], period=1)
own_table = 1 / np.tile(
    np.interp(
        np.arange(STEPS_PER_CYCLE),
        np.linspace(0, STEPS_PER_CYCLE, len(mesh.stiffness_range)),
        mesh.stiffness_range,
    ),
    4,
)
found = {
    "seconds": seconds,
    "points": len(mesh.stiffness_range),
    "strongest_order": (1 + int(abs(np.fft.rfft(deflection))[1:].argmax())) / 4,
    "amplitude_error": abs(first_harmonic(deflection) / first_harmonic(static)) - 1,
    "phase_cycles": np.angle(first_harmonic(deflection) / first_harmonic(own_table)) / (2 * np.pi),
    "without_newmark": abs(first_harmonic(without) / first_harmonic(static)),
}
print(json.dumps(found))
