"""A whole gear's flank-to-flank compliance in three dimensions, for a unit modulus and module."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import ceil
from typing import Any

import numpy as np
from skfem import ElementTetP2, MeshTet2

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.errors import ConvergenceError
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.fem.compliance import plane_compliance
from gearstiff.fem.cyclic import Sector, ring_compliance
from gearstiff.fem.elasticity import lame_constants, make_basis, stiffness_matrix, unknowns
from gearstiff.fem.flank import Splines, flank_vertices
from gearstiff.fem.mesh import sector_mesh
from gearstiff.fem.outline import Boundary, Sizes
from gearstiff.fem.solid.mesh import SolidMesh, layer_edges
from gearstiff.fem.solid.substructure import condense_solid

SECTION_SIZES = Sizes(flank=0.25, corner=0.25, fillet=0.3, growth=0.7, turn=0.6)
SPAN = 0.5  # of the load splines along the profile, in modules


@dataclass(frozen=True)
class SolidBody:
    """What a compliance depends on, and so the key to cache it by."""

    shape: Shape
    poisson_ratio: float
    width: float
    twist: float
    reach: int  # the farthest neighbour needed, in teeth
    faces: str = "free"  # or "held": the end faces cannot move axially
    refinement: float = 1.0


@dataclass(frozen=True, eq=False)
class SolidCompliance:
    """Rows and columns run over the face's splines, the profile's splines, and x, y and z.

    x and y turn with the helix.
    """

    profile_knots: Floats
    face_knots: Floats
    matrix: Floats  # [j]: tooth j under loads on tooth 0
    plane: Floats  # the same section mesh and profile splines in plane strain

    @cached_property
    def profile(self) -> Splines:
        return Splines(self.profile_knots)

    @cached_property
    def face(self) -> Splines:
        return Splines(self.face_knots)


def solid_mesh(body: SolidBody) -> SolidMesh:
    section = sector_mesh(body.shape, SECTION_SIZES.refined(body.refinement))
    edges = layer_edges(body.width, body.twist * body.shape.pitch_radius, body.refinement)
    return SolidMesh(section, edges, body.twist)


def tetrahedron_basis(mesh: SolidMesh, at_nodes: bool = False) -> Any:
    theirs = MeshTet2(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.tetrahedra.T))
    basis = make_basis(theirs, ElementTetP2(), 3, at_nodes)
    if not at_nodes and basis.mapping.detDF(basis.X).min() <= 0:
        raise ConvergenceError("the 3D mesh has inverted elements; raise the option refinement")
    return basis


def solid_sector(mesh: SolidMesh, body: SolidBody) -> Sector:
    stiffness = stiffness_matrix(
        tetrahedron_basis(mesh), mesh.tetrahedra, lame_constants(body.poisson_ratio)
    )
    if body.faces == "held":
        # A stiff spring, rather than a removed unknown, keeps three unknowns at every cut node.
        ends = mesh.above(np.arange(len(mesh.section.points)))[[0, -1]].ravel()
        diagonal = stiffness.diagonal()
        diagonal[3 * ends + 2] *= 1e9
        stiffness.setdiag(diagonal)

    def cut(boundary: Boundary) -> Integers:
        return unknowns(mesh.nodes_on(boundary)[:, 1:].ravel(), 3)

    bore = unknowns(mesh.nodes_on(Boundary.BORE).ravel(), 3)
    return Sector(
        stiffness, body.shape.teeth, 3, bore, cut(Boundary.LEFT_CUT), cut(Boundary.RIGHT_CUT)
    )


def spline_loads(mesh: SolidMesh, shape: Shape, profile: Splines, face: Splines) -> Floats:
    """A column of nodal forces for each row of the compliance."""
    up, across = (
        profile.nodal_loads(flank_vertices(shape, mesh.section)),
        face.nodal_loads(mesh.edges),
    )
    cos, sin, zero = mesh.turns.real, mesh.turns.imag, 0 * mesh.planes
    frames = np.array([[cos, -sin, zero], [sin, cos, zero], [zero, zero, zero + 1]])
    on_flank = np.einsum("pf,ns,abp->pnafsb", across, up, frames)
    loads = np.zeros((len(mesh.points), 3, on_flank[0, 0, 0].size))
    loads[mesh.nodes_on(Boundary.FLANK)] = on_flank.reshape(*on_flank.shape[:3], -1)
    return loads.reshape(3 * len(mesh.points), -1)


def solid_compliance(mesh: SolidMesh, body: SolidBody) -> SolidCompliance:
    low, high = flank_vertices(body.shape, mesh.section)[[0, -1]]
    profile = Splines(
        np.linspace(low, high, max(ceil((high - low) / SPAN * body.refinement), 2) + 1)
    )
    face, sector = Splines(mesh.edges), solid_sector(mesh, body)
    matrix = ring_compliance(
        sector,
        condense_solid(mesh, sector, spline_loads(mesh, body.shape, profile, face)),
        body.reach,
    )
    plane = plane_compliance(mesh.section, body.shape, body.poisson_ratio, "strain", profile)[0]
    return SolidCompliance(profile.knots, face.knots, matrix, plane)


@lru_cache(maxsize=6)
def solid_compliance_of(body: SolidBody) -> SolidCompliance:
    return solid_compliance(solid_mesh(body), body)
