"""A tooth sector extruded along the helix, in ten-node tetrahedra. Lengths are in modules."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Points
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.outline import Boundary

LAYER, FEWEST_LAYERS, MOST_LAYERS = 1.5, 3, 24
LARGEST_SKEW = 0.75  # how far the helix may carry a tooth sideways within one layer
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


def _layers_needed(width: float, slope: float) -> float:
    return width * max(1 / LAYER, abs(slope) / LARGEST_SKEW)


def layer_warnings(width: float, slope: float) -> list[str]:
    if (needed := ceil(_layers_needed(width, slope))) <= MOST_LAYERS:
        return []
    return [
        f"a face of {width:.3g} modules needs {needed} layers of elements and gets {MOST_LAYERS}, "
        "so the solid is too stiff, by 15 % at 100 modules and 30 deg; raise refinement"
    ]


def layer_edges(width: float, slope: float, refinement: float) -> Floats:
    """Thinner towards the faces, where the stress changes most. `slope` is tan(helix angle)."""
    layers = np.clip(_layers_needed(width, slope), FEWEST_LAYERS, MOST_LAYERS)
    even = np.linspace(-1, 1, ceil(layers * refinement) + 1)
    return width / 2 * (even + 0.12 * np.sin(np.pi * even))


@dataclass(frozen=True, eq=False)
class SolidMesh:
    """Node i of the section is node `plane * len(section.points) + i` of each plane of nodes."""

    section: SectorMesh
    edges: Floats  # of the layers, along the axis
    twist: float  # radians that the section turns clockwise per unit of width

    @cached_property
    def planes(self) -> Floats:
        return np.interp(
            np.arange(2 * len(self.edges) - 1) / 2, np.arange(len(self.edges)), self.edges
        )

    @cached_property
    def turns(self) -> Points:
        return np.exp(-1j * self.twist * self.planes)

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

    def above(self, section_nodes: Integers) -> Integers:
        """(plane, node): these nodes of the section, in every plane."""
        return len(self.section.points) * np.arange(len(self.planes))[:, None] + section_nodes

    def nodes_on(self, boundary: Boundary) -> Integers:
        return self.above(self.section.nodes_on(boundary))
