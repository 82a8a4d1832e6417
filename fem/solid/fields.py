"""Displacement and stress in both solid gears, from the solved line loads."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.spatial.transform import Rotation

from gearstiff.analytic.arrays import Complexes, Floats, Integers
from gearstiff.analytic.contact.line_contact import LineSolution, solve_lines
from gearstiff.analytic.contact.slices import cut_slices, solid_slices
from gearstiff.analytic.positions import require_contact, wrapped
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.results.request import Request
from gearstiff.fem.cores import one_blas_thread
from gearstiff.fem.flank import Splines, quadratic_interpolation
from gearstiff.fem.recovery import Field, placed_field, teeth_around
from gearstiff.fem.solid.body import SolidBody, solid_bodies
from gearstiff.fem.solid.compliance import solid_compliance_of
from gearstiff.fem.solid.contact import LOAD_BAND, SolidModel, solid_model
from gearstiff.fem.solid.joint import Projection
from gearstiff.fem.solid.mesh import SolidMesh
from gearstiff.fem.solid.ports import phases
from gearstiff.fem.solid.sector import SolidSector
from gearstiff.fem.solid.strain import Strain, moduli
from gearstiff.fem.solid.support import Support, Supported, wave_directions

MOST_TEETH = 12  # of a larger gear, only this many around the contact are returned
AS_TENSOR = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]


def solid_fields(
    request: Request, refinement: float = 1.0, faces: str = "free", band: float = LOAD_BAND
) -> list[Field]:
    """The load is spread over a band, so the stress right under the contact is blurred."""
    pair = replace(request.pair, plane="strain")
    both, count = solid_bodies(pair, refinement, faces), solid_slices(pair, refinement)
    slices = cut_slices(pair, request.position, request.single_pair, True, count)
    require_contact(pair, request.position, slices.gap)
    reference = request.position[0] if request.single_pair else wrapped(request.position)[0]
    with one_blas_thread():
        model = solid_model(pair, both, list(map(solid_compliance_of, both)), band)
        solution = solve_lines(model, slices, request.load_MPa)
        return [_field(model, solution, side, both[side], reference) for side in (0, 1)]


def _displacement(
    sector: SolidSector,
    whole: Splines,
    loads: Floats,
    loaded: Integers,
    shown: Integers,
    at_ports: list[Complexes],
) -> Floats:
    """The displacement (tooth shown, spline of `whole`, unknown). `loads` has the axes tooth
    loaded, face spline and profile spline.

    `at_ports` has the forces on a shaft, by order.
    """
    total = np.zeros((len(shown), len(whole.knots) + 1, len(sector.shapes)))
    for harmonic in tracked(range(sector.teeth // 2 + 1), "fields"):
        turn = 2j * np.pi * harmonic / sector.teeth
        amplitudes = np.tensordot(np.exp(-turn * loaded), loads, 1)
        forces = amplitudes @ sector.folded(sector.loads, harmonic).T
        factor, on_ports = sector.factor(harmonic), np.zeros(0, complex)
        moved = factor.solve(forces)
        if harmonic < len(at_ports):
            assert isinstance(factor, Supported) and factor.on_shaft
            on_ports = at_ports[harmonic] * phases(harmonic, len(at_ports[harmonic])).conj()
            moved = moved + factor.moved @ (factor.on_shaft.by_ports @ on_ports)
        moved = sector.unfolded(moved, harmonic)
        if sector.support and sector.support.body.round_rings:
            moved = _with_rings(sector.support, whole, moved, harmonic, on_ports)
        conjugates = 1 if 2 * harmonic % sector.teeth == 0 else 2
        total += conjugates / sector.teeth * (np.exp(turn * shown)[:, None, None] * moved).real
    return total


def _with_rings(
    support: Support, whole: Splines, rim: Complexes, harmonic: int, on_ports: Complexes
) -> Complexes:
    """From (spline, unknown) of the rim to the same of the whole body, on common layers."""
    mesh, body = support.mesh, support.body
    nodes = [np.unique(mesh.triangles[mesh.ring == ring]) for ring in range(len(body.blank))]
    in_rings = np.zeros((body.round_rings, len(whole.knots) + 1, len(mesh.points), 3), complex)
    orders = support.orders(harmonic)
    waves = (rim[support.splines] @ support.gauges(orders).conj()).T if orders else np.zeros(0)
    for order, wave in zip(orders, waves.reshape(-1, 3 * len(support.splines)), strict=True):
        led = np.r_[wave, on_ports] if order == harmonic else wave
        moved = support.rings.displacements(order, support.joined(order)[1] @ led)
        for index, ring in enumerate(support.rings.rings):
            radius = body.shape.sign * abs(mesh.points[nodes[index]])
            along_radius = quadratic_interpolation(ring.radii, radius).T.toarray()
            directions = wave_directions(support.angles(nodes[index]), order)
            at_nodes = directions @ np.tensordot(along_radius, moved[index], 1)
            turning = partial(support.turning, order)
            fit = Projection.of(whole, ring.face, np.array(body.faces_of(index)), turning)
            in_rings[index][np.ix_(fit.fitted, nodes[index])] += np.inner(fit.matrix, at_nodes)
    result = np.zeros(in_rings.shape[1:], complex)
    for index, of_ring in enumerate(nodes):
        bounds = list(body.faces_of(index))
        if body.gap and index == len(nodes) - 1:
            bounds[1:1] = -body.gap / 2, body.gap / 2
        fit = Projection.of(whole, support.face if index in body.rim else whole, np.array(bounds))
        source = rim.reshape(len(rim), -1, 3) if index in body.rim else in_rings[index]
        result[np.ix_(fit.fitted, of_ring)] = np.tensordot(fit.matrix, source[:, of_ring], 1)
    return result.reshape(len(result), -1)


def _stresses(mesh: SolidMesh, body: SolidBody, face: Splines, moved: Floats) -> Floats:
    """(tooth, plane, node, 6), in the turning frame: the mean over the elements at each node."""
    section, strain = mesh.section, Strain.of(mesh.section, at_nodes=True)
    total = np.zeros((len(mesh.planes), len(section.points), 6, len(moved)))
    count = np.zeros(total.shape[:2])
    for layer, middle in enumerate(mesh.planes[1::2]):
        there = body.present(np.array([middle]))[section.ring, 0]
        of_value = strain.of_value(body.twist_at(np.array([middle]))[0])
        for plane in range(2 * layer, 2 * layer + 3):
            z = middle + (1 - 1e-9) * (mesh.planes[plane] - middle)  # on this side of a kink
            value, slope = ((face.values(z, order) @ moved).T for order in (0, 1))
            strains = (of_value @ value + strain.of_slope @ slope).reshape(-1, 6, 6, len(moved))
            np.add.at(total[plane], section.triangles[there], strains[there])
            np.add.at(count[plane], section.triangles[there], 1)
    mean = total / np.maximum(count, 1)[..., None, None]
    return np.einsum("ab,pnbt->tpna", moduli(body.poisson_ratio), mean)


def _field(
    model: SolidModel, solution: LineSolution, side: int, body: SolidBody, position: float
) -> Field:
    pair, section, solid = solution.slices.pair, body.section(), model.solids[side]
    loaded, loads = model.tooth_loads(solution, side)
    sector = SolidSector.of(section, body, solid.profile)
    shown = teeth_around(body.shape.teeth, max(MOST_TEETH, 2 * abs(loaded).max() + 3))
    face = Splines(body.knots())
    at_ports = [
        np.eye(2 * len(solid.shaft_places))[:, ports] @ forces[0]
        for ports, forces in model.port_forces(solution, side)
    ]
    splined = _displacement(sector, face, loads[0], loaded, shown, at_ports)

    mesh = SolidMesh(section, np.unique(face.knots), body.turn_at)
    moved = (face.values(mesh.planes) @ splined).reshape(len(shown), len(mesh.planes), -1, 3)
    stress = _stresses(mesh, body, face, splined)[..., AS_TENSOR]
    turn = Rotation.from_rotvec(np.outer(-body.turn_at(mesh.planes), [0, 0, 1])).as_matrix()
    moved, stress = (
        moved @ turn.swapaxes(1, 2),
        turn[:, None] @ stress @ turn.swapaxes(1, 2)[:, None],
    )
    nodes, cells = mesh.tetrahedra_in(body.present(mesh.planes[1::2])[section.ring])
    return placed_field(
        pair,
        side,
        position,
        shown,
        (mesh.points[nodes], cells),
        moved.reshape(len(shown), -1, 3)[:, nodes],
        stress.reshape(len(shown), -1, 3, 3)[:, nodes],
    )
