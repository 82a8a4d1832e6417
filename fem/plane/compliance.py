"""A gear's flank-to-flank compliance, or influence coefficients: the linear work, done once a
shape.

Under a line load at t, the flank at s moves as a half-plane does, plus a smooth remainder that
holds the tooth's bending and the body:

    C(s, t) = -2 / (pi E') ln|s - t| + N(s)' G N(t) / E.

N are quadratic B-splines along the flank. FE gives their matrix G, and the logarithm is added back
exactly, so one mesh serves contacts of every width. This is a subtraction of the singularity.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Points
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.geometry.blank import Blank
from gearstiff.analytic.geometry.faults import Crack
from gearstiff.analytic.geometry.gear import Material
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.fem.cyclic import Sector, condense, cyclic_compliance
from gearstiff.fem.elasticity import lame_constants, stiffness_matrix, triangle_basis, unknowns
from gearstiff.fem.far_loads import MEAN_STIFFNESS, mean_motions
from gearstiff.fem.fillet import Gauges
from gearstiff.fem.flank import Splines, flank_vertices
from gearstiff.fem.mesh import SectorMesh, sector_mesh
from gearstiff.fem.outline import EDGES_PER_SPAN, Boundary, Sizes

PER_SPAN = 8  # points of the table of bands, between two knots
FREE_SURFACE = 0.8  # modules: the elements' size there, so that they resolve a spline or a roller
UNDER_ROOT = 0.5  # modules: where the teeth end and the rim begins, if the two differ in width


@dataclass(frozen=True)
class Body:
    """What a compliance depends on, and so the key to cache it by."""

    shape: Shape
    poisson_ratio: float
    plane: str
    refinement: float = 1.0
    reach: int = 15  # the farthest neighbour needed, in teeth
    steps: tuple[float, ...] = ()  # the radii at which the body changes its width
    widths: tuple[float, ...] = (1.0,)  # of the rings between them, over the width in contact
    is_free: bool = False  # whether only the mean motion of its held surface is held
    both_fillets: bool = False  # whether the stress in both counts

    @property
    def sizes(self) -> Sizes:
        surface = FREE_SURFACE if self.is_free else np.inf
        return Sizes(both_fillets=self.both_fillets, surface=surface).refined(self.refinement)

    @property
    def twist(self) -> float:
        """The body's twist from bore to root, as a compliance on the base circle, times E b."""
        radii = np.array([self.shape.bore_radius, *self.steps, self.shape.root_radius])
        total = float(abs(np.diff(radii**-2)) @ (1 / np.array(self.widths)))
        return self.shape.base_radius**2 * total * (1 + self.poisson_ratio) / (2 * np.pi)


def split_under_root(blank: Blank, shape: Shape) -> Blank:
    """This blank, with the teeth as a ring of their own."""
    floor = blank[-2].outer_radius if len(blank) > 1 else shape.bore_radius
    depth = min(UNDER_ROOT, (shape.root_radius - floor) / 2)
    return (*blank[:-1], replace(blank[-1], outer_radius=shape.root_radius - depth), blank[-1])


@dataclass(frozen=True, eq=False)
class FlankCompliance:
    """The matrix G, for E b = 1. Its rows and columns run over the splines, x and y for each."""

    knots: Floats
    remainder: Floats  # [j]: tooth j under loads on tooth 0, less the half-plane for j = 0
    gauge_places: Floats
    stress: Floats  # [j]: at the gauges of tooth j, which may be negative, under loads on tooth 0

    @cached_property
    def splines(self) -> Splines:
        return Splines(self.knots)

    @cached_property
    def _band_table(self) -> Floats:
        """The remainder (xx, xy, yy) within the band from each point of a table to each other."""
        spans = len(self.knots) - 1
        arcs = np.interp(
            np.linspace(0, spans, PER_SPAN * spans + 1), np.arange(spans + 1), self.knots
        )
        parts = np.array([self.remainder[0][a::2, b::2] for a, b in ((0, 0), (0, 1), (1, 1))])
        summed, at = self.splines.integrals(arcs), self.splines.values(arcs)
        twice = summed @ parts @ summed.T
        ends = np.einsum("cii->ci", twice)
        table = ends[:, :, None] + ends[:, None, :] - twice - twice.swapaxes(1, 2)
        table /= (arcs[:, None] - arcs) ** 2 + np.eye(len(arcs))
        np.einsum("cii->ci", table)[...] = (at @ parts * at).sum(-1)
        return table

    def under_band(self, low: Floats, high: Floats, direction: Points) -> Floats:
        """The remainder of a band under its own load. Tabulated, since slices ask very often."""
        x, y, places = direction.real, direction.imag, PER_SPAN * np.arange(len(self.knots))
        xx, xy, yy = _bilinear(
            self._band_table, *(np.interp(e, self.knots, places) for e in (low, high))
        )
        return x**2 * xx + 2 * x * y * xy + y**2 * yy

    def between(self, one: int, other: int) -> Floats:
        """Tooth `one` under loads on tooth `other`."""
        return self.remainder[one - other] if one >= other else self.remainder[other - one].T


def _bilinear(tables: Floats, row: Floats, column: Floats) -> Floats:
    """Interpolates all the square `tables` at once, in half the time of scipy's one by one."""
    size, flat = tables.shape[-1], tables.reshape(len(tables), -1)
    top, left = (np.minimum(place.astype(int), size - 2) for place in (row, column))
    first, down, across = top * size + left, row - top, column - left
    upper, lower = (
        flat.take(start, 1) * (1 - across) + flat.take(start + 1, 1) * across
        for start in (first, first + size)
    )
    return upper + (lower - upper) * down


def mesh_sector(
    mesh: SectorMesh,
    teeth: int,
    poisson_ratio: float,
    plane: str,
    widths: Sequence[float] | None = None,
) -> Sector:
    basis = triangle_basis(mesh.points, mesh.triangles)
    lame = lame_constants(poisson_ratio, plane)
    bore = mesh.nodes_on(Boundary.BORE)

    def cut(boundary: Boundary) -> Integers:
        return unknowns(mesh.nodes_on(boundary)[1:])

    return Sector(
        stiffness_matrix(
            basis, mesh.triangles, lame, np.array(widths)[mesh.ring] if widths else 1.0
        ),
        abs(teeth),
        2 * np.pi / teeth,
        unknowns(bore),
        cut(Boundary.LEFT_CUT),
        cut(Boundary.RIGHT_CUT),
    )


def body_sector(mesh: SectorMesh, body: Body) -> Sector:
    sector = mesh_sector(mesh, body.shape.teeth, body.poisson_ratio, body.plane, body.widths)
    if not body.is_free:
        return sector
    left, right = (unknowns(mesh.nodes_on(cut)) for cut in (Boundary.LEFT_CUT, Boundary.RIGHT_CUT))
    springs = tuple(
        np.sqrt(MEAN_STIFFNESS) * mean_motions(mesh, body.shape, harmonic)[:, :2, 0].ravel()
        for harmonic in (0, 1)
    )
    # In an order that a cracked sector shares.
    nodes = np.flatnonzero(mesh.boundary == Boundary.BORE)
    surface = unknowns(nodes[mesh.points[nodes].real.argsort()])
    return replace(
        sector, clamped=left[:0], left=left, right=right, surface=surface, springs=springs
    )


def flank_loads(mesh: SectorMesh, body: Body) -> tuple[Splines, Floats]:
    """The splines, and the nodal forces of each in x and in y."""
    vertices = flank_vertices(body.shape, mesh)
    splines = Splines(vertices[::EDGES_PER_SPAN])
    spread = np.zeros((len(mesh.points), len(splines.knots) + 1))
    spread[mesh.nodes_on(Boundary.FLANK)] = splines.nodal_loads(vertices)
    return splines, np.kron(spread, np.eye(2))


def flank_compliance(mesh: SectorMesh, body: Body) -> FlankCompliance:
    splines, loads = flank_loads(mesh, body)
    sector = body_sector(mesh, body)
    gauges, size = Gauges.of(mesh), loads.shape[1]
    readings = gauges.in_plane(len(mesh.points), body.poisson_ratio, body.plane)
    condensed = condense(sector, loads, readings)
    work = cyclic_compliance(sector, condensed, body.reach)
    remainder = work[:, :size, :size].copy()
    stress = np.concatenate([work[:, size:, :size], work[:0:-1, :size, size:].swapaxes(1, 2)])
    modulus = Material(1.0, body.poisson_ratio).plane_modulus_MPa(body.plane)
    remainder[0] -= 2 / (np.pi * modulus) * np.kron(splines.half_plane(), np.eye(2))
    return FlankCompliance(splines.knots, remainder, gauges.places, stress)


@lru_cache(maxsize=2)
def body_mesh(body: Body, crack: Crack | None = None) -> SectorMesh:
    return sector_mesh(body.shape, body.sizes, body.steps, crack)


@lru_cache(maxsize=64)
def compliance_of(body: Body) -> FlankCompliance:
    return flank_compliance(body_mesh(body), body)
