"""A gear's flank-to-flank compliance: the linear work, done once per shape.

Under a line load the flank moves as a half-plane does, with a logarithmic peak, plus a smooth
remainder that holds the tooth's bending and the body. FE supplies the remainder and the logarithm
is added back exactly, so one mesh serves contacts of every width.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.geometry.gear import Material
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.fem.cyclic import Sector, condense, ring_compliance
from gearstiff.fem.elasticity import lame_constants, stiffness_matrix, triangle_basis, unknowns
from gearstiff.fem.flank import Splines, flank_vertices
from gearstiff.fem.mesh import SectorMesh, sector_mesh
from gearstiff.fem.outline import EDGES_PER_SPAN, Boundary, Sizes

REACH = 15  # the farthest neighbour, in teeth, that can be in contact at the same time


@dataclass(frozen=True)
class Body:
    """What a compliance depends on, and so the key to cache it by."""

    shape: Shape
    poisson_ratio: float
    plane: str
    refinement: float = 1.0


@dataclass(frozen=True, eq=False)
class FlankCompliance:
    """For E b = 1. Rows and columns run over the splines, x and y for each."""

    knots: Floats
    remainder: Floats  # [j]: tooth j under loads on tooth 0, less the half-plane for j = 0

    @cached_property
    def splines(self) -> Splines:
        return Splines(self.knots)

    def between(self, teeth_apart: int) -> Floats:
        return self.remainder[teeth_apart] if teeth_apart >= 0 else self.remainder[-teeth_apart].T


def mesh_sector(mesh: SectorMesh, teeth: int, poisson_ratio: float, plane: str) -> Sector:
    basis = triangle_basis(mesh.points, mesh.triangles)
    lame = lame_constants(poisson_ratio, plane)
    bore = mesh.nodes_on(Boundary.BORE)

    def cut(boundary: Boundary) -> Integers:
        return unknowns(mesh.nodes_on(boundary)[1:])

    return Sector(
        stiffness_matrix(basis, mesh.triangles, lame),
        teeth,
        2,
        unknowns(bore),
        cut(Boundary.LEFT_CUT),
        cut(Boundary.RIGHT_CUT),
    )


def plane_compliance(
    mesh: SectorMesh, shape: Shape, poisson_ratio: float, plane: str, splines: Splines
) -> Floats:
    """Between the spline loads of each tooth and those of tooth 0, as the mesh gives it."""
    spread = np.zeros((len(mesh.points), len(splines.knots) + 1))
    spread[mesh.nodes_on(Boundary.FLANK)] = splines.nodal_loads(flank_vertices(shape, mesh))
    sector = mesh_sector(mesh, shape.teeth, poisson_ratio, plane)
    return ring_compliance(sector, condense(sector, np.kron(spread, np.eye(2))), REACH)


def flank_compliance(mesh: SectorMesh, body: Body) -> FlankCompliance:
    splines = Splines(flank_vertices(body.shape, mesh)[::EDGES_PER_SPAN])
    remainder = plane_compliance(mesh, body.shape, body.poisson_ratio, body.plane, splines)
    modulus = Material(1.0, body.poisson_ratio).plane_modulus_MPa(body.plane)
    remainder[0] -= 2 / (np.pi * modulus) * np.kron(splines.half_plane(), np.eye(2))
    return FlankCompliance(splines.knots, remainder)


def body_mesh(body: Body) -> SectorMesh:
    return sector_mesh(body.shape, Sizes().refined(body.refinement))


@lru_cache(maxsize=64)
def compliance_of(body: Body) -> FlankCompliance:
    return flank_compliance(body_mesh(body), body)
