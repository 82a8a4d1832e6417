"""Displacement and stress in both solid gears, from the solved line loads."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.contact.line_contact import LineSolution, solve_lines
from gearstiff.analytic.contact.slices import cut_slices, solid_slices
from gearstiff.analytic.positions import require_contact, wrapped
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.result import Request
from gearstiff.fem.cores import one_blas_thread
from gearstiff.fem.flank import Splines
from gearstiff.fem.recovery import Field, placed_field, teeth_around
from gearstiff.fem.solid.body import SolidBody, solid_bodies
from gearstiff.fem.solid.compliance import solid_compliance_of
from gearstiff.fem.solid.contact import BAND, SolidModel, solid_model
from gearstiff.fem.solid.mesh import SolidMesh
from gearstiff.fem.solid.sector import SolidSector
from gearstiff.fem.solid.strain import Strain, moduli

MOST_TEETH = 12  # of a larger gear, only this many around the contact are returned
AS_TENSOR = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]


def solid_fields(
    request: Request, refinement: float = 1.0, faces: str = "free", band: float = BAND
) -> list[Field]:
    """The load is spread over a band, so the stress right under the contact is blurred."""
    pair = replace(request.pair, plane="strain")
    both, count = solid_bodies(pair, refinement, faces), solid_slices(pair, refinement)
    _, slices = cut_slices(pair, request.position, request.single_pair, True, count)
    require_contact(pair, request.position, slices.gap)
    reference = request.position[0] if request.single_pair else wrapped(request.position)[0]
    with one_blas_thread():
        model = solid_model(pair, list(map(solid_compliance_of, both)), faces, band)
        solution = solve_lines(model, slices, request.load_MPa)
        return [_field(model, solution, side, both[side], reference) for side in (0, 1)]


def _displacement(sector: SolidSector, loads: Floats, loaded: Integers, shown: Integers) -> Floats:
    """(tooth in `shown`, face spline, unknown). `loads` is (tooth in `loaded`, spline, load)."""
    spectrum = []
    for harmonic in tracked(range(sector.teeth // 2 + 1), "fields"):
        amplitudes = np.tensordot(np.exp(-2j * np.pi * harmonic * loaded / sector.teeth), loads, 1)
        forces = amplitudes @ sector.folded(sector.loads, harmonic).T
        spectrum.append(sector.unfolded(sector.factor(harmonic).solve(forces), harmonic))
    return np.fft.irfft(spectrum, sector.teeth, axis=0)[shown % sector.teeth]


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
    splined = _displacement(sector, loads[0], loaded, shown)

    mesh = SolidMesh(section, np.unique(solid.face_knots), body.turn_at)
    moved = (solid.face.values(mesh.planes) @ splined).reshape(len(shown), len(mesh.planes), -1, 3)
    stress = _stresses(mesh, body, solid.face, splined)[..., AS_TENSOR]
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
