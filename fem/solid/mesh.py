"""A solid tooth sector as ten-node tetrahedra. They serve the export of fields, not the solve."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask, Points
from gearstiff.analytic.cached import cached_property
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.outline import Boundary

# A prism's three tetrahedra, as (corner of the triangle, bottom or top).
PRISM = np.array(
    [
        [(0, 0), (1, 0), (2, 0), (0, 1)],
        [(1, 0), (2, 0), (0, 1), (1, 1)],
        [(2, 0), (0, 1), (1, 1), (2, 1)],
    ]
)
TETRAHEDRON_NODES = np.array(
    [(0, 0), (1, 1), (2, 2), (3, 3), (0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]
)
TRIANGLE_NODE_BETWEEN = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])


@dataclass(frozen=True, eq=False)
class SolidMesh:
    """Node i of the section is node `plane * len(section.points) + i` of each plane of nodes."""

    section: SectorMesh
    edges: Floats  # of the layers, along the axis
    turn_at: Callable[[Floats], Floats]  # radians that the section has turned clockwise

    @cached_property
    def planes(self) -> Floats:
        return np.interp(
            np.arange(2 * len(self.edges) - 1) / 2, np.arange(len(self.edges)), self.edges
        )

    @cached_property
    def turns(self) -> Points:
        return np.exp(-1j * self.turn_at(self.planes))

    @cached_property
    def points(self) -> Floats:
        in_plane = (self.turns[:, None] * self.section.points).ravel()
        return np.column_stack(
            [in_plane.real, in_plane.imag, np.repeat(self.planes, len(self.section.points))]
        )

    @cached_property
    def tetrahedra(self) -> Integers:
        triangles, count = self.section.triangles, len(self.section.points)
        # Ranking corners by radius makes neighbours, and the two cuts, choose the same diagonals.
        rank = abs(self.section.points).round(9).argsort(kind="stable").argsort()
        order = rank[triangles[:, :3]].argsort(1)
        cells = []
        for tetrahedron in PRISM:
            corners, levels = (
                order[:, tetrahedron[:, 0]],
                np.tile(tetrahedron[:, 1], (len(order), 1)),
            )
            flat = self.section.points[np.take_along_axis(triangles, corners, 1)]
            spans = np.diff(np.stack([flat.real, flat.imag, levels], -1), axis=1)
            inside_out = np.linalg.det(spans) < 0
            for part in (corners, levels):
                part[inside_out] = part[inside_out][:, [1, 0, 2, 3]]
            start, end = TETRAHEDRON_NODES.T
            nodes = np.take_along_axis(
                triangles, TRIANGLE_NODE_BETWEEN[corners[:, start], corners[:, end]], 1
            )
            cells.append(nodes + count * (levels[:, start] + levels[:, end]))
        return np.vstack(
            [np.vstack(cells) + 2 * count * layer for layer in range(len(self.edges) - 1)]
        )

    def tetrahedra_in(self, present: Mask) -> tuple[Integers, Integers]:
        """The nodes that the prisms (triangle, layer) use, and their cells in those nodes."""
        cells = self.tetrahedra[np.tile(present, (len(PRISM), 1)).T.ravel()]
        nodes, renumbered = np.unique(cells, return_inverse=True)
        return nodes, renumbered.reshape(cells.shape)

    def above(self, section_nodes: Integers) -> Integers:
        """The numbers (plane, node) of these nodes of the section in every plane."""
        return len(self.section.points) * np.arange(len(self.planes))[:, None] + section_nodes

    def nodes_on(self, boundary: Boundary) -> Integers:
        return self.above(self.section.nodes_on(boundary))
