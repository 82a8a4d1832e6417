"""Planetary stages against CalculiX, which has every gear whole, with surface contact.

CalculiX turns the sun through our transmission error. Its splines hold every node under them along
the circumference, and its rollers are a spring on each node of the bore, which only pushes.
Each stage takes it five to ten minutes.
"""

import json
from dataclasses import dataclass, replace

import calculix
import numpy as np

import gearstiff
from gearstiff.fem.outline import Boundary, Sizes
from gearstiff.workflow.inputs.building.stage import built_stage
from gearstiff.workflow.outputs.gear_outline import placed_stage
from support import ROOT

IN_PHASE, ON_ROLLERS = (
    each["case"]
    for each in json.loads((ROOT / "tests/data/planetary.json").read_text())
    if each["case"]["name"] in ("three-in-phase", "thin-planets")
)
SPLINED = {"outer_diameter_mm": 272, "hold": {"splines": 8, "width_deg": 8}}
STAGES = {
    "a ring on splines": IN_PHASE | {"ring": IN_PHASE["ring"] | SPLINED},
    "planets on rollers": ON_ROLLERS | {"planets": 1, "torque_Nm": 167},
}
FLANK_SIZE, FILLET_SIZE = 0.1, 0.05  # modules
NEAR = 1.8  # teeth to either side of a mesh that are meshed finely
FAR_MM = 1e4  # where a roller's spring ends, so that it keeps its direction


@dataclass
class Part:
    gear: object
    centre: complex
    points: np.ndarray  # in mm
    cells: np.ndarray
    flags: np.ndarray
    across: np.ndarray  # each node's distance from its tooth's centre line, towards the right
    first_node: int = 0
    first_cell: int = 0

    @property
    def bore(self):
        return np.flatnonzero(self.flags & Boundary.BORE)

    @property
    def edges(self):
        """The cell and the side of each edge on the teeth."""
        middles = self.cells[:, 3:]
        is_outer = np.bincount(middles.ravel())[middles] == 1
        return np.argwhere(is_outer & ~np.isin(middles, self.bore))

    def flanks(self, near, hand, reach):
        cell, side = self.edges.T
        node = self.cells[cell, 3 + side]
        chosen = (abs(self.points[node] - near) < reach) & (hand * self.across[node] > 0)
        return np.column_stack([cell, side + 1])[chosen]


def _part(gear, centre, turn, module, meshes):
    shape = gear.shape
    fine = Sizes(corner=FLANK_SIZE, flank=0.3, fillet=0.3, growth=0.5)
    spots = calculix.with_flank_size(shape, fine, FLANK_SIZE).spots
    spots += [(point, FILLET_SIZE) for point in shape.fillet(np.linspace(0, 1, 40))]
    fine = replace(fine, spots=spots + [(-point.conjugate(), size) for point, size in spots])
    coarse = Sizes(flank=0.5, corner=0.5, fillet=0.5, growth=0.6, turn=0.5)
    teeth = np.arange(abs(shape.teeth)) - abs(shape.teeth) // 2
    tips = centre + turn * 1j * shape.pitch_radius * np.exp(-2j * np.pi * teeth / shape.teeth)
    near = teeth[abs(module * tips[:, None] - meshes).min(1) < NEAR * np.pi * module]
    points, cells, flags, tooth = calculix.whole_gear(shape, coarse, fine, set(near))
    across = (points * np.exp(2j * np.pi * tooth / shape.teeth)).real
    return Part(gear, module * centre, module * (centre + turn * points), cells, flags, across)


def _equation(*terms):
    """The largest coefficient comes first, since CalculiX eliminates that unknown."""
    terms = sorted(terms[:2], key=lambda term: -abs(term[2])) + list(terms[2:])
    return ["*EQUATION", str(len(terms)), ",".join(f"{n},{d},{c:.10e}" for n, d, c in terms)]


def _on_splines(ring, turn):
    hold, lines = ring.gear.hold, []
    for node in ring.bore if hold.splines else ():
        angle = np.angle(ring.points[node] / (-1j * turn)) * hold.splines
        if abs(np.angle(np.exp(1j * angle))) <= hold.splines * hold.spline_width / 2:
            along, number = 1j * ring.points[node] / abs(ring.points[node]), ring.first_node + node
            lines += _equation((number, 1, along.real), (number, 2, along.imag))
    return lines


def _on_a_pin(planet, spare):
    """The first unknown of the node `spare` is the angle of the rigid bore."""
    lines = ["*NODE", f"{spare},0,0,0"]
    for node in planet.bore:
        moved = 1j * (planet.points[node] - planet.centre)
        for axis, rate in enumerate((moved.real, moved.imag), 1):
            terms = f"{planet.first_node + node},{axis},1,{spare},1,{-rate:.10e}"
            lines += ["*EQUATION", "2", terms]
    return lines


def _on_rollers(planet, spare, stiffness_N_per_mm):
    """A rigid bore presses on half of the springs, and feels a quarter of their sum."""
    bore = planet.bore[np.angle(planet.points[planet.bore] - planet.centre).argsort()]
    outwards = (planet.points[bore] - planet.centre) / abs(planet.points[bore] - planet.centre)
    arcs = np.angle(np.roll(outwards, -1) / np.roll(outwards, 1)) / 2
    is_middle = np.isin(bore, planet.cells[:, 3:])
    springs = 4 * stiffness_N_per_mm * arcs * np.where(is_middle, 4 / 3, 2 / 3) / (2 * np.pi)
    lines = []
    for number, (node, out, spring) in enumerate(zip(bore, outwards, springs, strict=True), spare):
        end, name = planet.points[node] - FAR_MM * out, f"R{number}"
        lines += [
            "*NODE",
            f"{number},{end.real:.10e},{end.imag:.10e},0",
            "*BOUNDARY",
            f"{number},1,3",
        ]
        lines += [
            f"*ELEMENT,TYPE=SPRINGA,ELSET={name}",
            f"{number},{planet.first_node + node},{number}",
        ]
        lines += [f"*SPRING,ELSET={name},NONLINEAR", "", f"{-spring:.8e},-1.", "0.,0."]
        lines.append(f"{1e-6 * spring:.8e},1.")
    return lines


def _root_stress(part, moved):
    """From the stretch of each edge under the flanks, in plane strain."""
    cell, side = part.edges.T
    start, end = part.cells[cell, side], part.cells[cell, (side + 1) % 3]
    shape, material = part.gear.shape, part.gear.material
    strain = ((moved[end] - moved[start]) / (part.points[end] - part.points[start])).real
    radius = shape.sign * abs(part.points[start] - part.centre)
    scale = abs(part.points[part.bore[0]] - part.centre) / abs(shape.bore_radius)
    in_root = radius / scale < shape.sign * abs(shape.involute(shape.form_roll)) - 0.02
    return strain[in_root].max() * material.youngs_modulus_MPa / (1 - material.poisson_ratio**2)


def against_calculix(case, position):
    """Our excess over CalculiX in %: of the torque, and of each gear's root stress."""
    ours = gearstiff.planetary(case, positions=[position])
    stage = built_stage(ours.case).stage
    module, members = stage.sun_mesh.module_mm, placed_stage(stage, position)
    outwards = np.array([centre / abs(centre) for _, centre, _ in members[1:-1]])
    at_sun, at_ring = (module * outwards * stage.teeth[n] / 2 for n in (0, 2))
    parts = [_part(*member, module, np.r_[at_sun, at_ring]) for member in members]
    lines, node, cell = [], 1, 1
    for number, part in enumerate(parts):
        part.first_node, part.first_cell = node, cell
        nodes = np.column_stack([part.points.real, part.points.imag])
        mesh = {"nodes": nodes, "cells": part.cells, "bore": part.bore}
        material, width = part.gear.material, ours.case.face_width_mm
        lines += calculix.part_lines(f"G{number}", mesh, material, "CPE6", width, node, cell)
        node, cell = node + len(nodes), cell + len(part.cells)
    lines += ["*NSET,NSET=ALL,GENERATE", f"1,{node - 1}", *_holds(ours.case, parts, members[-1][2])]
    lines += [
        "*SURFACE INTERACTION,NAME=I",
        "*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR",
        "1.e8",
    ]
    sun, *planets, ring = parts
    for number, planet in enumerate(planets):
        for mate, near, hand in ((sun, at_sun[number], 1), (ring, at_ring[number], -1)):
            names = [f"{each}{number}{'RXS'[hand + 1]}" for each in "PM"]
            for name, part in zip(names, (planet, mate), strict=True):
                faces = part.flanks(near, hand, NEAR * np.pi * module)
                lines += calculix.surface_lines(name, faces, part.first_cell)
            lines += ["*CONTACT PAIR,INTERACTION=I,TYPE=SURFACE TO SURFACE", ",".join(names)]
    angle = 1e-3 * ours.transmission_error_um[0] / (sun.gear.shape.base_radius * module)
    # A few contact points at the edges come and go for ever, long after the forces have settled.
    lines += ["*STEP", "*CONTROLS,PARAMETERS=CONTACT", "0.03,0.1,100,90", "*STATIC", "*BOUNDARY"]
    for each, moved in zip(sun.bore + 1, -1j * angle * sun.points[sun.bore], strict=True):
        lines += [f"{each},1,1,{moved.real:.10e}", f"{each},2,2,{moved.imag:.10e}"]
    lines += ["*NODE PRINT,NSET=BG0", "RF", "*NODE PRINT,NSET=ALL", "U", "*END STEP"]
    text = calculix.printed(lines)[0]
    forces, moved = (calculix.last_table(text, title) for title in ("forces", "displacements"))
    arms = sun.points[forces[:, 0].astype(int) - 1]
    torque = -1e-3 * (arms.conj() * (forces[:, 1:] @ [1, 1j])).imag.sum()
    stress = [_root_stress(p, (moved[:, 1:] @ [1, 1j])[p.first_node - 1 :]) for p in parts]
    theirs = {"sun": stress[0], "planet": max(stress[1:-1]), "ring": stress[-1]}
    return {"torque": 100 * (ours.torque_Nm / torque - 1)} | {
        f"{name}'s root stress": 100 * (ours.root_stress[name]["greatest_MPa"] / each - 1)
        for name, each in theirs.items()
    }


def _holds(case, parts, turn_of_ring):
    _, *planets, ring = parts
    lines = _on_splines(ring, turn_of_ring) or ["*BOUNDARY", f"BG{len(parts) - 1},1,2"]
    for number, planet in enumerate(planets):
        spare = 1_000_000 + 10_000 * number
        if planet.gear.hold.kind == "rollers":
            lines += _on_rollers(planet, spare, 1e3 * case.planet.radial_stiffness_N_per_um)
        else:
            lines += _on_a_pin(planet, spare)
    return lines
