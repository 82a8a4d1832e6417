"""What only a pair on shafts has: the mismatch that they amount to, and their deflection lines."""

from dataclasses import dataclass, field
from math import cos
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Complexes, Floats, Integers
from gearstiff.analytic.contact.line_contact import LineSolution
from gearstiff.analytic.geometry.transverse import SIDES
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.analytic.results.request import Request
from gearstiff.fem.solid.bearings import THRUST, TRANSLATION, Mounting, responses, rigid_motion
from gearstiff.fem.solid.contact import SolidModel, deflections

# Slices without load get very soft springs, so that even a lone loaded slice has a slope.
IDLE = 1e-6  # their stiffness over the loaded ones'; it is squared for those that are not near
NEAR = 0.01  # modules of gap
SLIGHT = 1e-9  # of the load


@dataclass
class ShaftResults:
    """Gives the mismatch as positions are solved, and gathers the sums for the `summary`."""

    model: SolidModel
    # By gear and chunk of positions: the sums of the ports' motions, and of each order's response.
    sums: list[dict[int, list[Complexes]]] = field(default_factory=list)

    def by_position(self, solution: LineSolution) -> dict[str, Floats]:
        assert solution.supports
        slices, shares, model = solution.slices, solution.shares, self.model
        response = solution.supports.response(shares)
        opening, sums = solution.supports.opening(response), {}
        by_gear = responses(model.mountings, response)
        for mounting in model.mountings:
            teeth, forces = model.tooth_loads(solution, mounting.side)
            forces = -forces.reshape(*forces.shape[:2], -1) / solution.load
            opening += self._beyond_a_rigid_bore(mounting, solution, teeth, forces)
            angles = (
                mounting.angle_of_tooth_0(slices) + 2 * np.pi * teeth / mounting.body.shape.teeth
            )
            turned = np.tensordot(np.exp(-1j * angles), forces) / slices.pair.face_width
            by_order = (each.sum(0) for each in by_gear[mounting.side])
            sums[mounting.side] = [mounting.solid.at_ports[1] @ turned, *by_order]
        self.sums.append(sums)
        return {"shaft_mismatch_um": _as_mismatch(solution, opening * solution.load)}

    def _beyond_a_rigid_bore(
        self, mounting: Mounting, solution: LineSolution, teeth: Integers, forces: Floats
    ) -> Floats:
        """How much more each slice yields, since the seat twists, bends and is squeezed."""
        slices, side = solution.slices, mounting.side
        loads, slice_teeth = (
            self.model.unit_loads(slices, side, solution.peak),
            SIDES[side] * slices.tooth_pair,
        )
        opening = deflections(mounting.solid.beyond_bore, teeth, forces, slice_teeth, *loads)
        return opening / slices.pair.gears[side].material.youngs_modulus_MPa

    def summary(self, request: Request) -> dict[str, dict[str, Any]]:
        """Each shaft's results, as means over the positions that `by_position` has seen."""
        found = {}
        for mounting in self.model.mountings:
            parts = zip(*(each[mounting.side] for each in self.sums), strict=True)
            means = [np.sum(part, 0) / len(request.position) for part in parts]
            found[GEAR_NAMES[mounting.side]] = _of_a_shaft(mounting, request.force_N, *means)
        return found


def _as_mismatch(solution: LineSolution, opening: Floats) -> Floats:
    """The slope of gaps that moves the resultant as far as this `opening` does.

    By reciprocity, any gaps move it by their work with the loads that a unit slope shifts.
    """
    slices, pair, springs = solution.slices, solution.slices.pair, solution.springs
    assert springs and springs.flattening
    loads, lever = np.maximum(solution.state.loads, SLIGHT * solution.load), slices.approach.lever
    local = (springs.flattening(1.001 * loads) - springs.flattening(loads)) / (0.001 * loads)
    matrix = springs.compliance.copy()
    diagonal = np.einsum("pii->pi", matrix)
    idle = abs(diagonal).max() / np.where(slices.gap <= NEAR, IDLE, IDLE**2)
    diagonal += np.where(solution.state.loads > 0, local, idle)
    tilt = lever * pair.axial(slices.face)
    tilted, even = np.moveaxis(np.linalg.solve(matrix, np.stack([tilt, lever], -1)), -1, 0)
    shifted = tilted - even * ((lever * tilted).sum(1) / (lever * even).sum(1))[:, None]
    slope = (shifted * opening).sum(1) / np.maximum((shifted * tilt).sum(1), 1e-300)
    return 1e3 * pair.module_mm * slope * pair.span / cos(pair.base_helix_angle)


def _of_a_shaft(
    mounting: Mounting, force_N: float, by_flanks: Complexes, turning: Complexes, bending: Complexes
) -> dict[str, Any]:
    solid, module, statics = mounting.solid, mounting.pair.module_mm, mounting.statics[1]
    places, modulus = (
        solid.shaft_places,
        mounting.pair.gears[mounting.side].material.youngs_modulus_MPa,
    )
    moved = solid.between_ports[1][:, statics.ports] @ bending[:-2]
    moved = (by_flanks + moved + rigid_motion(1, places) @ bending[-2:])[TRANSLATION::2]
    # Positive against the mesh's force; the real part lies in the plane of action.
    held = -force_N * bending[: len(mounting.shaft.bearings)]
    return {
        "place_mm": (module * (places - places[0])).round(6).tolist(),
        "deflection_um": (1e3 * force_N / (modulus * module) * moved.real).tolist(),
        "bearing_force_N": np.copysign(abs(held), held.real).tolist(),
        "axial_force_N": float(force_N * abs(turning[THRUST])),
        "bearing_force_in_plane_N": held.real.tolist(),
    }
