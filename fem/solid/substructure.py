"""Condensing a solid sector by halving it again and again, with dense BLAS on each interface.

A sparse LU solve for the thousands of unknowns on the cuts is many times slower.
"""

from typing import Any

import numpy as np
from scipy import linalg, sparse

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.fem.cyclic import Condensed, Sector
from gearstiff.fem.elasticity import unknowns
from gearstiff.fem.solid.mesh import SolidMesh

LEAF_CELLS = 100
Front = tuple[Integers, Floats]  # sorted unknowns, and what eliminated ones add to their matrix


def condense_solid(mesh: SolidMesh, sector: Sector, loads: Floats) -> Condensed:
    # Bordering the stiffness with the loads lets one elimination carry both.
    border = sparse.csr_matrix(loads)
    matrix = sparse.bmat([[sector.stiffness, border], [border.T, None]], format="csr")
    halving = _Halving(mesh, sector, matrix)
    front, update = halving.eliminate(np.arange(len(mesh.tetrahedra)))
    kept, cuts = np.r_[sector.cuts, len(loads) + np.arange(loads.shape[1])], len(sector.cuts)
    place = np.zeros(matrix.shape[0], int)
    place[kept] = np.arange(len(kept))
    schur = matrix[kept][:, kept].toarray()
    schur[np.ix_(place[front], place[front])] += update
    return Condensed(schur[:cuts, :cuts], schur[:cuts, cuts:], -schur[cuts:, cuts:])


class _Halving:
    def __init__(self, mesh: SolidMesh, sector: Sector, matrix: Any) -> None:
        self.cells, self.matrix = mesh.tetrahedra, matrix
        self.cells_per_node = np.bincount(self.cells.ravel())
        self.gone = np.zeros(matrix.shape[0], bool)
        self.gone[sector.clamped] = True
        self.on_cut = np.zeros(matrix.shape[0], bool)
        self.on_cut[sector.cuts] = True
        plane = self.cells // len(mesh.section.points)
        # The same for the three tetrahedra of a prism, so that no prism is ever split.
        centre = mesh.section.points[mesh.section.triangles].mean(1)[
            np.arange(len(plane)) % len(mesh.section.triangles)
        ]
        self.orders = [
            plane.min(1),
            *((centre * np.exp(1j * a)).real for a in np.arange(4) * np.pi / 4),
        ]

    def eliminate(self, part: Integers) -> Front:
        children = (
            [self.eliminate(half) for half in self._halves(part)] if len(part) > LEAF_CELLS else []
        )
        inside = np.bincount(self.cells[part].ravel(), minlength=len(self.cells_per_node))
        own = unknowns(np.flatnonzero(inside == self.cells_per_node), 3)
        own = own[~self.gone[own] & ~self.on_cut[own]]
        self.gone[own] = True
        rows = self.matrix[own]
        rest = np.unique(np.concatenate([rows.indices, *(front for front, _ in children)]))
        rest = rest[~self.gone[rest]]
        pivots, coupling = rows[:, own].toarray(), rows[:, rest].toarray()
        update = np.zeros((len(rest), len(rest)))
        for front, added in children:
            mine = self.gone[front]
            i, j = np.searchsorted(own, front[mine]), np.searchsorted(rest, front[~mine])
            pivots[np.ix_(i, i)] += added[mine][:, mine]
            coupling[np.ix_(i, j)] += added[mine][:, ~mine]
            update[np.ix_(j, j)] += added[~mine][:, ~mine]
        if len(own):
            factor = linalg.cholesky(pivots, lower=True, check_finite=False)
            through = linalg.solve_triangular(factor, coupling, lower=True, check_finite=False)
            update -= through.T @ through
        return rest, update

    def _halves(self, part: Integers) -> tuple[Integers, Integers]:
        """The even split that shares the fewest nodes."""
        splits = [order[part] < np.median(order[part]) for order in self.orders]

        def cost(low: Any) -> float:
            shared = len(np.intersect1d(self.cells[part[low]], self.cells[part[~low]]))
            return shared / (low.mean() * (1 - low.mean()))

        low = min((low for low in splits if low.any()), key=cost)
        return part[low], part[~low]
