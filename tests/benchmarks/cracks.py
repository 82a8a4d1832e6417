"""Cracks in the solid model against CalculiX, and the time of revolutions and data sets."""

import shutil
import sys
from itertools import pairwise

import calculix
import measure
import numpy as np

import gearstiff
import installed
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.outline import Boundary, Sizes
from gearstiff.fem.solid.body import divided, solid_bodies
from gearstiff.fem.solid.mesh import SolidMesh
from support import GEARSTIFF, case, pair_of, saved


def cracked(depth_mm=1.5, pinion=None, crack=None, **changes):
    fault = {"tooth": 0, "crack": {"depth_mm": depth_mm} | (crack or {})}
    return case(pinion={"faults": [fault]} | (pinion or {}), **changes)


SMALL = {"pinion": {"teeth": 17, "bore_diameter_mm": 18}, "face_width_mm": 12, "force_N": 3000}
CHECKED = {
    "a spur pair, cracked over half of the face": cracked(
        crack={"width_mm": 6, "offset_mm": 3}, **SMALL
    ),
    "a helical pair, cracked through": cracked(helix_angle_deg=20, **SMALL),
}
POSITIONS = [-0.4, 0.0, 0.2, 0.45]


def _meshed(pair):
    """The whole pinion in tetrahedra, with the crack as a slit through the face."""
    body, crack = solid_bodies(pair)[0], pair.pinion.cracks[0]
    coarse = Sizes(flank=0.6, corner=0.6, fillet=0.5, growth=0.9, turn=0.9, stressed=1)
    fine = Sizes(flank=0.3, corner=0.3, fillet=0.3, growth=0.6, turn=0.6, crack_tip=0.01)
    points, triangles, flags, tooth = calculix.whole_gear(body.shape, coarse, fine, [0], crack)
    marks = np.unique(np.clip([-np.inf, *crack.faces, np.inf], -pair.span / 2, pair.span / 2))
    fronts = np.array([*marks[1:-1], 1e3])

    def size(z):
        return np.minimum(0.06 + 0.8 * abs(z[:, None] - fronts).min(1), 0.75)

    edges = np.unique(np.concatenate([divided(*e, size) for e in pairwise(marks)]))
    section = SectorMesh(points, triangles, flags, 0 * triangles[:, 0])
    return SolidMesh(section, edges, body.turn_at), tooth


def _tied(mesh, is_shut):
    """Each node's number, once the slit's two faces are joined in these planes."""
    section, same = mesh.section, np.arange(len(mesh.points))
    faces = [
        np.flatnonzero(section.boundary & flag)
        for flag in (Boundary.UNDER_A_CRACK, Boundary.OVER_A_CRACK)
    ]
    tip = section.points[np.intersect1d(*faces)]
    under, over = (mesh.above(f[abs(section.points[f] - tip).argsort()])[is_shut] for f in faces)
    same[over] = under
    return same


def _nodal_forces(pair, mesh, tooth, curve):
    """The solved line loads in N, as (position, node, direction), normal to the meshed flanks."""
    forces = np.zeros((len(curve.position), len(mesh.points), 3))
    z = curve.face_position_mm / pair.module_mm
    for column, number in enumerate(curve.tooth_pairs):
        nodes = np.flatnonzero((mesh.section.boundary & Boundary.FLANK > 0) & (tooth == number))
        nodes = nodes[abs(mesh.section.points[nodes]).argsort()]
        flank, radii = mesh.above(nodes), abs(mesh.section.points[nodes])
        normals = np.cross(*np.gradient(mesh.points[flank], axis=(0, 1), edge_order=2))
        normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
        across = np.array([np.interp(z, mesh.planes, e) for e in np.eye(len(mesh.planes))])
        for row, places in enumerate(curve.line_position[:, column]):
            radius = np.hypot(pair.pinion.shape.base_radius, pair.rolls(places)[0])
            up = np.array([np.interp(radius, radii, e) for e in np.eye(len(radii))])
            loads = curve.line_load_N_per_mm[row, column]
            loads = loads * curve.force_N * curve.load_share[row, column] / max(loads.sum(), 1e-9)
            forces[row, flank] += ((across * loads) @ up.T)[..., None] * normals
    return forces


def _moved_mm(pair, mesh, same, forces):
    part = {"nodes": pair.module_mm * mesh.points, "cells": same[mesh.tetrahedra]}
    part["bore"] = mesh.nodes_on(Boundary.BORE).ravel()
    lines = calculix.part_lines("P", part, pair.pinion.material, "C3D10", None, 1, 1)
    lines += ["*NSET,NSET=FLANKS", *map(str, mesh.nodes_on(Boundary.FLANK).ravel() + 1)]
    lines += ["*BOUNDARY", "BP,1,3"]
    for each in forces:
        lines += ["*STEP", "*STATIC", "*CLOAD, OP=NEW"]
        lines += [f"{n + 1}, {d + 1}, {each[n, d]:.9e}" for n, d in np.argwhere(each)]
        lines += ["*NODE PRINT, NSET=FLANKS", "U", "*END STEP"]
    rows = [line.split() for line in calculix.printed(lines)[0].splitlines()]
    table = np.array([row for row in rows if len(row) == 4], float).reshape(len(forces), -1, 4)
    moved = np.zeros(forces.shape)
    moved[:, table[0, :, 0].astype(int) - 1] = table[..., 1:]
    return moved


def calculix_cracks(_):
    """By Betti's theorem, the sound loads work on the motion that a crack adds under its own."""
    for name, data in CHECKED.items():
        pair, ours = pair_of(data), gearstiff.curve(data, positions=POSITIONS)
        sound = gearstiff.curve(gearstiff.load_case(data).with_sound_teeth(), "fem-3d", POSITIONS)
        (mesh, tooth), (low, high) = _meshed(pair), pair.pinion.cracks[0].faces
        own, without = (_nodal_forces(pair, mesh, tooth, each) for each in (ours, sound))
        inside = (low + 1e-9 < mesh.planes) & (mesh.planes < high - 1e-9)
        # A crack that reaches a face is open there.
        inside[[0, -1]] = low < mesh.planes[0] + 1e-9, mesh.planes[-1] - 1e-9 < high
        is_open, shut = (
            _moved_mm(pair, mesh, _tied(mesh, s), own) for s in (~inside, inside | True)
        )
        added_um = 1e3 * (without * (is_open - shut)).sum((1, 2)) / ours.force_N
        errors = ours.transmission_error_um, sound.transmission_error_um + added_um
        lost, theirs = (1 - sound.transmission_error_um / each for each in errors)
        label = f"{name}: loss of {np.round(100 * lost, 2)} against {np.round(100 * theirs, 2)} %"
        yield label, 100 * abs(lost / theirs - 1).max(), "<", 15


def cracked_helical(_):
    pair = {"helix_angle_deg": 20, "gear": {"teeth": 61, "bore_diameter_mm": 60}}
    both = case(**pair), cracked(**pair)
    turns = [[measure.curve_seconds(data, "fem-3d", 100, 0) for data in both] for _ in range(3)]
    sound, faulty = map(min, zip(*turns, strict=True))
    label = f"a cracked helical revolution ({faulty:.1f} s) over a sound curve ({sound:.1f} s)"
    yield label, faulty / sound, "<", 6


def data_set(folder):
    """On two cores. Release 0.3.0 gives one signal of a crack of middle depth."""
    one = [GEARSTIFF, "vibration", saved(folder / "one.json", cracked(1.25)), "--speeds", "1500"]
    one += ["--sample-rate-Hz", "51200", "--revolutions", "25", "--signal", "one.csv"]
    released = installed.environment("0.3.0")
    single = min(measure.process(one, cwd=folder, env=released)[0] for _ in range(3))
    study = {"base": cracked(force_N=[3000, 5912]), "fit": "none"}
    study["sweep"] = {"pinion.faults.1.crack.depth_mm": [0.25 * n for n in range(1, 11)]}
    study["signals"] = {
        "speeds_rpm": [900, 1200, 1500, 2100, 3000],
        "repeats": 5,
        "noise_snr_dB": 20,
    }
    seconds = measure.process([GEARSTIFF, "run", saved(folder / "set.json", study)], cwd=folder)[0]
    assert len(list(folder.glob("results/set/signals/*.mat"))) == 500
    label = f"500 records of a second ({seconds:.0f} s) over one signal of 0.3.0 ({single:.1f} s)"
    yield label, seconds / single, "<", 30
    megabytes = []
    for repeats in (10, 100):
        shutil.rmtree(folder / "results")
        study = {
            "base": cracked(),
            "fit": "none",
            "signals": {"speeds_rpm": 1500, "repeats": repeats},
        }
        file = saved(folder / "set.json", study)
        gearstiff.run(file, folder / "results", ["--until", "mesh", "--quiet"])
        plan = folder / "results/.gearstiff/batches"
        batch = next(p.stem for p in plan.glob("*.jsonl") if p.read_text().startswith('{"records'))
        job = [
            sys.executable,
            "-P",
            "-m",
            "gearstiff.workflow.stages",
            folder / "results",
            "solve",
            batch,
        ]
        megabytes.append(measure.process(job)[1])
    label = f"the memory of a job with 100 records ({megabytes[1]:.0f} MB) over one with 10"
    yield label, megabytes[1] / megabytes[0], "<", 1.1
