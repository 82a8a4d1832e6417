"""Displacement and stress in both gears, from the solved contact pressures."""

from dataclasses import dataclass, replace

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Points
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.positions import engage
from gearstiff.analytic.result import Request
from gearstiff.fem.compliance import Body, compliance_of, mesh_sector
from gearstiff.fem.contact import Contact
from gearstiff.fem.cyclic import condense, ring_displacement
from gearstiff.fem.elasticity import lame_constants, plane_stresses
from gearstiff.fem.flank import flank_vertices, gauss_points, quadratic_interpolation
from gearstiff.fem.mesh import SectorMesh, sector_mesh
from gearstiff.fem.outline import Boundary, Sizes
from gearstiff.fem.sweep import bodies, contacts
from gearstiff.fem.zones import SIDES, Zones

MOST_TEETH = 60  # of a larger gear, only this many around the contact are returned
EDGES_PER_CONTACT = 10


@dataclass(frozen=True, eq=False)
class Field:
    """One gear. The pinion's centre is the origin, and the line of action runs along +x."""

    points_mm: Points
    triangles: Integers
    displacement_um: Points  # relative to the gear's own bore
    stress_MPa: Floats  # rows xx, yy, zz, xy
    work_N_mm: float  # of the contact forces on this gear

    @property
    def von_mises_MPa(self) -> Floats:
        xx, yy, zz, xy = self.stress_MPa
        return np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * xy**2)


def contact_fields(request: Request, most_teeth: int = MOST_TEETH) -> list[Field]:
    """The pinion's and the gear's fields, on meshes refined to resolve each contact."""
    if len(request.position) != 1:
        raise InputError("fields are written for one position; give it with --at=N")
    engagement = engage(request.pair, request.position, request.single_pair, corner_contact=True)
    both = bodies(request.pair)
    _, zones, contact = next(
        contacts(request, engagement, (compliance_of(both[0]), compliance_of(both[1])))
    )
    return [_field(zones, contact, side, both[side], most_teeth) for side in (0, 1)]


def _field(zones: Zones, contact: Contact, side: int, body: Body, most_teeth: int) -> Field:
    pair, shape = zones.pair, body.shape
    touching = np.flatnonzero(contact.loads[0].any(-1))
    arcs, cell_loads = contact.arcs[0, side, touching], contact.loads[0, touching]
    spots = [
        (point, max(np.ptp(edges) / EDGES_PER_CONTACT, 2e-4))
        for edges in arcs
        for point in shape.involute(shape.roll(edges))
    ]
    mesh = sector_mesh(shape, replace(Sizes(fillet=0.06, turn=0.2), spots=spots))
    loads = _nodal_loads(body, mesh, arcs, cell_loads, zones.direction(side)[0, touching])
    loaded = SIDES[side] * zones.tooth_pairs[touching]
    count = min(shape.teeth, most_teeth)
    shown = np.arange(count) - count // 2
    sector = mesh_sector(mesh, shape.teeth, body.poisson_ratio, body.plane)
    solved = ring_displacement(sector, condense(sector, loads), loads, loaded, shown)
    modulus = pair.gears[side].material.youngs_modulus_MPa
    work = (loads * solved[:, (loaded + count // 2) % shape.teeth]).sum() / modulus

    reference = pair.rolls(zones.position[0, :1] - zones.tooth_pairs[0])[side]
    turns = SIDES[side] * np.exp(
        -1j * (shape.load_angle(reference) + 2 * np.pi * shown / shape.teeth)
    )
    points = (turns[:, None] * mesh.points).ravel() + side * (
        pair.line_length + 1j * pair.base_radii
    )
    moved = (turns * (solved[0::2] + 1j * solved[1::2])).T.ravel()
    triangles = (mesh.triangles + len(mesh.points) * np.arange(count)[:, None, None]).reshape(-1, 6)
    xx, yy, xy = plane_stresses(
        points, triangles, moved, lame_constants(body.poisson_ratio, body.plane)
    )
    zz = body.poisson_ratio * (xx + yy) * (body.plane == "strain")
    return Field(
        points * pair.module_mm,
        triangles,
        1e3 * pair.module_mm * moved / modulus,
        np.array([xx, yy, zz, xy]),
        float(work * pair.module_mm**2 * pair.face_width_mm),
    )


def _nodal_loads(
    body: Body, mesh: SectorMesh, arcs: Floats, cell_loads: Floats, directions: Points
) -> Floats:
    """A column per tooth pair: its cells' pressures, pushing into the flank."""
    vertices, nodes = flank_vertices(body.shape, mesh), mesh.nodes_on(Boundary.FLANK)
    loads = np.zeros((len(mesh.points), 2, len(arcs)))
    for column, (edges, forces, normal) in enumerate(
        zip(arcs, cell_loads, directions, strict=True)
    ):
        points, weights = gauss_points(edges)
        shares = weights * np.repeat(forces / np.diff(edges), len(points) // len(forces))
        spread = quadratic_interpolation(vertices, points) @ shares
        loads[nodes, :, column] = -np.outer(spread, [normal.real, normal.imag])
    return loads.reshape(-1, len(arcs))
