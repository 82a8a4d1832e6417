"""A small helical pair against full 3D surface contact in CalculiX, and a large one."""

from math import cos

import calculix
import numpy as np

import gearstiff
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.outline import Boundary, Sizes
from gearstiff.fem.solid.body import solid_bodies
from gearstiff.fem.solid.mesh import SolidMesh
from support import case, pair_of

SMALL = case(
    helix_angle_deg=20, face_width_mm=6, force_N=3000, both={"teeth": 17, "bore_diameter_mm": 20}
)
CONTACT_LINE_PAIR = case(
    module_mm=5,
    helix_angle_deg=26.65,
    face_width_mm=92,
    force_N=27600,
    material={},
    pinion={"teeth": 37, "bore_diameter_mm": 95},
    gear={"teeth": 106, "bore_diameter_mm": 280},
)
_HELICAL = {"module_mm": 2, "helix_angle_deg": 20, "face_width_mm": 24, "force_N": 6000}


def _with_body(teeth, rings):
    body = [{"outer_diameter_mm": size, "width_mm": width} for size, width in rings]
    gear = {"teeth": teeth, "bore_diameter_mm": 40, "body": body}
    return _HELICAL | {"pinion": {"teeth": 31, "bore_diameter_mm": 31}, "gear": gear}


# Each with the most that it may take, over the time of plain discs.
BODIES = {
    "a hub, a taper and a web": (_with_body(83, [(64, 36), (90, 16), (156, 8)]), 3),
    "twelve rings": (_with_body(45, [(43 + 3 * n, 24 - 1.3 * n) for n in range(12)]), 6),
}
ORDINARY_PAIR = {
    "module_mm": 2.5,
    "helix_angle_deg": 20,
    "face_width_mm": 30,
    "torque_Nm": 250,
    "pinion": {"teeth": 23, "bore_diameter_mm": 35},
    "gear": {"teeth": 61, "bore_diameter_mm": 60},
}
POSITIONS = (0.0, -0.5)
FLANK_SIZE, LAYERS = 0.08, 5
FACES = ([0, 1, 2, 4, 5, 6], [0, 1, 3, 4, 7, 8], [1, 2, 3, 5, 8, 9], [0, 2, 3, 6, 7, 9])


def _part(pair, side, position, teeth):
    body = solid_bodies(pair)[side]
    coarse = Sizes(flank=0.8, corner=0.8, fillet=0.4, growth=0.7, turn=0.7)
    fine = calculix.with_flank_size(body.shape, Sizes(0.3, 0.3, 0.25, 0.7, 0.5), FLANK_SIZE)
    points, triangles, flags, tooth = calculix.whole_gear(body.shape, coarse, fine, teeth)
    mesh = SolidMesh(
        SectorMesh(points, triangles, flags, 0 * triangles[:, 0]),
        body.span * np.linspace(-0.5, 0.5, LAYERS + 1),
        body.turn_at,
    )
    flat = calculix.placed(pair, side, mesh.points @ [1, 1j, 0], position)
    loaded = np.tile(((flags & Boundary.FLANK) > 0) & np.isin(tooth, teeth), len(mesh.planes))
    return {
        "nodes": pair.module_mm * np.column_stack([flat.real, flat.imag, mesh.points[:, 2]]),
        "cells": mesh.tetrahedra,
        "bore": mesh.nodes_on(Boundary.BORE).ravel(),
        "faces": np.argwhere(loaded[mesh.tetrahedra[:, FACES]].all(-1)) + np.array([0, 1]),
    }


def against_calculix():
    """Per position: the difference in force at the same approach, in %, and CalculiX's seconds."""
    pair, curve = pair_of(SMALL), gearstiff.curve(SMALL, "fem-3d", POSITIONS)
    results = []
    for position, error_um in zip(POSITIONS, curve.transmission_error_um, strict=True):
        teeth = np.array([0, 1] if position else [-1, 0, 1])
        parts = [_part(pair, side, position, sign * teeth) for side, sign in enumerate((1, -1))]
        torque, seconds = calculix.solve(
            pair, parts, "C3D10", 1e-3 * error_um / cos(pair.base_helix_angle)
        )
        results.append((100 * (curve.force_N / pair.force_from_torque(1e-3 * torque) - 1), seconds))
    return np.array(results)
