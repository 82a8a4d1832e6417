"""Loads on the flank: splines that the mesh resolves, and the half-plane that they stand on.

By Flamant's solution, a line load F at t moves the surface of a half-plane at s by

    -2 F / (pi E') ln|s - t| + a constant,

where E' is the modulus of the plane state. The kernels here are means of that logarithm over cells.
Places on a flank are arc lengths, in modules.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.outline import Boundary


def log_kernel(edges: Floats) -> Floats:
    """Mean of -ln|s - t| over every two cells: a half-plane's compliance, times pi E' / 2."""
    return _mean_logarithm(edges, edges)


def _mean_logarithm(one: Floats, other: Floats) -> Floats:
    apart = one[..., :, None] - other[..., None, :]
    twice_integrated = apart**2 * (np.log(abs(apart) + 1e-300) / 2 - 0.75)
    cells = np.diff(np.diff(twice_integrated, axis=-1), axis=-2)
    return cells / (np.diff(one)[..., :, None] * np.diff(other)[..., None, :])


def cross_kernel(one: Floats, other: Floats) -> Floats:
    """The `log_kernel` between two rows of cells, by a series where they lie far apart."""
    widths = np.diff(one), np.diff(other)
    middles = one[..., :-1] + widths[0] / 2, other[..., :-1] + widths[1] / 2
    apart = abs(middles[0][..., :, None] - middles[1][..., None, :]) + 1e-100
    spread = (widths[0][..., :, None] ** 2 + widths[1][..., None, :] ** 2) / apart**2
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.where(spread < 0.05, spread / 24 - np.log(apart), _mean_logarithm(one, other))


def gauss_points(edges: Floats, order: int = 4) -> tuple[Floats, Floats]:
    points, weights = np.polynomial.legendre.leggauss(order)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()


def quadratic_interpolation(vertices: Floats, at: Floats) -> Any:
    """Sparse (nodes, points) values of the shape functions on a line of three-node edges."""
    edge = np.clip(np.searchsorted(vertices, at) - 1, 0, len(vertices) - 2)
    t = (at - vertices[edge]) / np.diff(vertices)[edge]
    values = np.r_[(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)]
    index = np.r_[2 * edge, 2 * edge + 1, 2 * edge + 2], np.tile(np.arange(len(at)), 3)
    return sparse.csr_matrix((values, index), (2 * len(vertices) - 1, len(at)))


def flank_vertices(shape: Shape, mesh: SectorMesh) -> Floats:
    """Arc lengths of the flank's vertices."""
    radius = abs(mesh.points[mesh.nodes_on(Boundary.FLANK)[::2]])
    return np.maximum(radius**2 - shape.base_radius**2, 0) / (2 * shape.base_radius)


@dataclass(frozen=True, eq=False)
class Splines:
    """Quadratic B-splines on a line. A load is replaced by its least-squares fit among them."""

    knots: Floats

    @cached_property
    def _pieces(self) -> Floats:
        """The polynomials (span, power, spline) of the three splines that are not zero in each
        span.

        This is the Cox-de Boor recursion written out. scipy's BSpline would do as well, but its
        import takes a fifth of the time of `gearstiff curve`.
        """
        padded = np.r_[self.knots[0], self.knots, self.knots[-1]]
        before, width, after = (np.diff(padded)[n : len(padded) - 3 + n] for n in range(3))
        width = np.where(width > 0, width, 1)  # a repeated knot's span is never evaluated
        first = np.array([width, -2 + 0 * width, 1 / width]) / (before + width)
        last = np.c_[[0, 0, 1]] / (width * (width + after))
        return np.stack([first, np.c_[[1, 0, 0]] - first - last, last], -1).swapaxes(0, 1)

    def _located(self, at: Floats, derivative: int) -> tuple[Integers, Floats]:
        """Each point's span, and this derivative of its three splines. -1 integrates the span."""
        spans = np.flatnonzero(np.diff(self.knots) > 0)
        span = np.clip(np.searchsorted(self.knots, at, "right") - 1, spans[0], spans[-1])
        s, pieces = (at - self.knots[span])[..., None], np.moveaxis(self._pieces[span], -2, 0)
        if derivative == 1:
            return span, pieces[1] + 2 * s * pieces[2]
        if derivative == -1:
            return span, s * (pieces[0] + s * (pieces[1] / 2 + s * pieces[2] / 3))
        return span, pieces[0] + s * (pieces[1] + s * pieces[2])

    def values(self, at: Floats | float, derivative: int = 0) -> Floats:
        """The splines' values, or with `derivative` 1 their slopes, along a new last axis."""
        span, three = self._located(np.asarray(at), derivative)
        values = np.zeros((*span.shape, len(self.knots) + 1))
        np.put_along_axis(values, span[..., None] + np.arange(3), three, -1)
        return values

    @cached_property
    def _integrals_to_knots(self) -> Floats:
        points, weights = gauss_points(self.knots, 2)
        by_point = weights[:, None] * self.values(points)
        return np.pad(by_point.cumsum(0)[1::2], [(1, 0), (0, 0)])

    def integrals(self, at: Floats) -> Floats:
        """The splines' integrals from the first knot, along a new last axis."""
        span, three = self._located(at.ravel(), -1)
        integrals = self._integrals_to_knots[span]
        integrals[np.arange(len(span))[:, None], span[:, None] + np.arange(3)] += three
        return integrals.reshape(*at.shape, -1)

    @cached_property
    def inverse_mass(self) -> Floats:
        points, weights = gauss_points(self.knots)
        values = self.values(points)
        return np.linalg.inv(values.T @ (weights[:, None] * values))

    def cell_means(self, edges: Floats) -> Floats:
        """The mean (..., cell, spline) of each spline over the cells between these `edges`."""
        return np.diff(self.integrals(edges), axis=-2) / np.diff(edges)[..., None]

    def cell_sums(self, edges: Floats, loads: Floats) -> Floats:
        """The spline weights of all the cells' `loads` together, each at its cell's middle."""
        middles = np.clip((edges[..., 1:] + edges[..., :-1]) / 2, *self.knots[[0, -1]])
        span, three = self._located(middles.ravel(), 0)
        rows, size = np.arange(loads.size) // loads.shape[-1], len(self.knots) + 1
        sums = np.bincount(
            ((size * rows + span)[:, None] + np.arange(3)).ravel(),
            (loads.reshape(-1, 1) * three).ravel(),
            size * (rows[-1] + 1),
        )
        return sums.astype(float).reshape(*loads.shape[:-1], size)

    def nodal_loads(
        self, vertices: Floats, part: Callable[[Floats], Floats] = np.ones_like
    ) -> Floats:
        """The nodal forces (node, spline) of the dual basis.

        Their sum, weighted by `values(s)`, is the splines' best fit to a point load `part(s)` at s.
        """
        points, weights = gauss_points(np.union1d(vertices, self.knots))
        weights = weights * part(points)
        spread = quadratic_interpolation(vertices, points) @ (
            weights[:, None] * self.values(points)
        )
        return spread @ self.inverse_mass

    def half_plane(self) -> Floats:
        """The `log_kernel` between the loads of `nodal_loads`."""
        spans = len(self.knots) - 1
        edges = np.interp(np.linspace(0, spans, 24 * spans + 1), np.arange(spans + 1), self.knots)
        loads = np.diff(self.integrals(edges), axis=0) @ self.inverse_mass
        return loads.T @ log_kernel(edges) @ loads
