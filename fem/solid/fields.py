"""Displacement and stress in both solid gears, from the solved line loads."""

from dataclasses import replace

import numpy as np

from gearstiff.analytic.contact.line_contact import LineSolution, solve_lines
from gearstiff.analytic.contact.slices import cut_slices
from gearstiff.analytic.positions import require_contact, wrapped
from gearstiff.analytic.result import Request
from gearstiff.fem.cyclic import ring_displacement
from gearstiff.fem.elasticity import lame_constants
from gearstiff.fem.recovery import Field, nodal_stresses, placed_field, teeth_around
from gearstiff.fem.solid.compliance import (
    SolidBody,
    solid_compliance_of,
    solid_mesh,
    solid_sector,
    spline_loads,
    tetrahedron_basis,
)
from gearstiff.fem.solid.contact import BAND, SolidModel, solid_bodies, solid_model, solid_slices
from gearstiff.fem.solid.substructure import condense_solid
from gearstiff.fem.zones import SIDES

MOST_TEETH = 12  # of a larger gear, only this many around the contact are returned


def solid_fields(
    request: Request, refinement: float = 1.0, faces: str = "free", band: float = BAND
) -> list[Field]:
    """The load is spread over a band, so the stress right under the contact is blurred."""
    pair = replace(request.pair, plane="strain")
    both = solid_bodies(pair, refinement, faces)
    model = solid_model(pair, list(map(solid_compliance_of, both)), faces, band)
    _, slices = cut_slices(
        pair, request.position, request.single_pair, True, solid_slices(pair, refinement)
    )
    require_contact(pair, request.position, slices.gap)
    solution = solve_lines(model, slices, request.load_MPa)
    reference = request.position[0] if request.single_pair else wrapped(request.position)[0]
    return [_field(model, solution, side, both[side], reference) for side in (0, 1)]


def _field(
    model: SolidModel, solution: LineSolution, side: int, body: SolidBody, position: float
) -> Field:
    slices, mesh, shape = solution.slices, solid_mesh(body), body.shape
    pair, solid, tooth_pairs = slices.pair, model.solids[side], np.unique(slices.tooth_pair)
    forces = (
        -pair.face_width
        * solution.state.loads[0, :, None]
        * (slices.tooth_pair[0, :, None] == tooth_pairs)
    )
    loads = spline_loads(mesh, shape, solid.profile, solid.face) @ (
        model.unit_loads(slices, side, solution.peak)[0].T @ forces
    )
    sector, shown = (
        solid_sector(mesh, body),
        teeth_around(shape.teeth, max(MOST_TEETH, 2 * abs(tooth_pairs).max() + 3)),
    )
    moved, work = ring_displacement(
        sector, condense_solid(mesh, sector, loads), loads, SIDES[side] * tooth_pairs, shown
    )
    basis, lame = tetrahedron_basis(mesh, at_nodes=True), lame_constants(body.poisson_ratio)
    stress = np.array([nodal_stresses(basis, mesh.tetrahedra, each, lame) for each in moved])
    return placed_field(
        pair, side, position, shown, (mesh.points, mesh.tetrahedra), moved, stress, work
    )
