"""Runs in ROSS's own environment: times its curve, and checks the hand-over in docs/dynamics.md."""

import json
import sys
import time

import numpy as np
import ross

steel = ross.Material("gear_steel", rho=7850, E=200e9, Poisson=0.3)


def gears():
    return [ross.GearElementTVMS(0, steel, 0.02, 0.03, 0.002, 30, np.radians(20)) for _ in range(2)]


seconds = []
for _ in range(3):
    start = time.perf_counter()
    mesh = ross.Mesh(*gears())
    seconds.append(time.perf_counter() - start)

angle_deg, stiffness = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=(0, 1)).T
shaft = [ross.ShaftElement(0.1, 0, 0.03, material=steel)]
rotors = [ross.Rotor(shaft, [gear], [ross.BearingElement(1, kxx=1e8, cxx=1e3)]) for gear in gears()]
system = ross.MultiRotor(
    *rotors, (0, 0), gear_mesh_stiffness=stiffness.mean(), update_mesh_stiffness=True
)
system.mesh.theta_range = np.linspace(0, 2 * np.pi / 30, 1001)
system.mesh.stiffness_range = np.interp(
    np.degrees(system.mesh.theta_range), angle_deg, stiffness, period=12
)
back = system.mesh.interpolate_stiffness(np.radians(angle_deg + 24))
print(
    json.dumps(
        {
            "seconds": min(seconds),
            "points": len(mesh.stiffness_range),
            "hand_over": abs(back / stiffness - 1).max(),
        }
    )
)
