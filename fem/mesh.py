"""One tooth sector in curved six-node triangles, with matching nodes on its two cuts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Points
from gearstiff.analytic.errors import ConvergenceError
from gearstiff.analytic.geometry.faults import Crack
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.fem.gmsh_session import triangulate
from gearstiff.fem.outline import Boundary, Outline, Sizes, sector_outlines


@dataclass(frozen=True, eq=False)
class SectorMesh:
    points: Points
    triangles: Integers  # three vertices counter-clockwise, then the three mid-side nodes
    boundary: Integers
    ring: Integers  # of the body, for each triangle, counted from the bore

    def nodes_on(self, boundary: Boundary) -> Integers:
        """The nodes of a boundary, from the bore to the tip, and on a circle towards the middle."""
        nodes = np.flatnonzero(self.boundary & boundary)
        points = self.points[nodes]
        return nodes[np.argsort(np.copysign(abs(points), points.imag) - 1e-7 * abs(points.real))]

    def smallest_jacobian(self) -> float:
        """Least Jacobian at any node, relative to that of the straight-sided triangle."""
        nodes = self.points[self.triangles]
        r, s = np.array([[0, 1, 0, 0.5, 0.5, 0], [0, 0, 1, 0, 0.5, 0.5]])
        t, zero = 1 - r - s, 0 * r
        along_r = nodes @ np.array([1 - 4 * t, 4 * r - 1, zero, 4 * (t - r), 4 * s, -4 * s])
        along_s = nodes @ np.array([1 - 4 * t, zero, 4 * s - 1, -4 * r, 4 * r, 4 * (t - s)])
        return float(((along_r.conj() * along_s).imag / abs(_areas(nodes))[:, None]).min())


def _areas(nodes: Points) -> Floats:
    return ((nodes[:, 1] - nodes[:, 0]).conj() * (nodes[:, 2] - nodes[:, 0])).imag


def sector_mesh(
    shape: Shape, sizes: Sizes, steps: Sequence[float] = (), crack: Crack | None = None
) -> SectorMesh:
    # scikit-fem accepts inverted elements in silence, so check here and refine until none is left.
    for factor in (1, 1.3, 1.7, 2.5):
        mesh = _joined(
            list(map(fill_outline, sector_outlines(shape, sizes.refined(factor), steps, crack)))
        )
        if mesh.smallest_jacobian() > 0.1:
            return mesh
    raise ConvergenceError(f"the mesh of the gear with {shape.teeth} teeth has inverted elements")


def _joined(rings: list[SectorMesh]) -> SectorMesh:
    """Neighbouring rings have the same nodes on the circle between them."""
    if len(rings) == 1:
        return rings[0]
    from scipy.spatial import KDTree  # slow to load, and a plain disc needs none

    points = np.concatenate([ring.points for ring in rings])
    twins = KDTree(np.column_stack([points.real, points.imag])).query_pairs(
        1e-8, output_type="ndarray"
    )
    same = np.arange(len(points))
    same[twins[:, 1]] = twins[:, 0]
    used, number = np.unique(same, return_inverse=True)
    boundary = np.zeros(len(used), int)
    np.bitwise_or.at(boundary, number, np.concatenate([ring.boundary for ring in rings]))
    starts = np.cumsum([0] + [len(ring.points) for ring in rings[:-1]])
    triangles = [number[start + ring.triangles] for start, ring in zip(starts, rings, strict=True)]
    ring = np.repeat(np.arange(len(rings)), list(map(len, triangles)))
    return SectorMesh(points[used], np.vstack(triangles), boundary, ring)


def fill_outline(outline: Outline) -> SectorMesh:
    return _curved(outline, *_triangulate(outline.points[::2]))


def _triangulate(polygon: Points) -> tuple[Points, Integers]:
    origin = polygon[len(polygon) // 2]
    points, triangles = triangulate(polygon - origin)
    points = origin + points
    clockwise = _areas(points[triangles]) < 0
    triangles[clockwise] = triangles[clockwise, ::-1]
    return points, triangles


def _curved(outline: Outline, vertices: Points, triangles: Integers) -> SectorMesh:
    """Add mid-side nodes, and put those of the boundary on the true curves."""
    total, count = len(vertices), len(outline.points) // 2

    def edge_key(start: Integers, end: Integers) -> Integers:
        return np.minimum(start, end) * total + np.maximum(start, end)

    keys, edges = np.unique(edge_key(triangles, np.roll(triangles, -1, 1)), return_inverse=True)
    points = np.r_[vertices, (vertices[keys // total] + vertices[keys % total]) / 2]
    corners = np.arange(count)
    middles = total + np.searchsorted(keys, edge_key(corners, np.roll(corners, -1)))
    on_outline = np.column_stack([corners, middles]).ravel()
    boundary = np.zeros(len(points), int)
    points[on_outline], boundary[on_outline] = outline.points, outline.boundary
    return SectorMesh(
        points,
        np.hstack([triangles, total + edges.reshape(-1, 3)]),
        boundary,
        np.zeros(len(triangles), int),
    )
