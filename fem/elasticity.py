"""Linear elasticity in scikit-fem, for a unit Young's modulus.

Unknowns run node by node: x and y (and z) of node 0, then of node 1.
"""

from typing import Any

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, ElementTriP2, MeshTri2

from gearstiff.analytic.arrays import Integers, Points


def lame_constants(poisson_ratio: float, plane: str = "strain") -> tuple[float, float]:
    shear = 1 / (2 * (1 + poisson_ratio))
    squeezed = 2 * poisson_ratio if plane == "strain" else poisson_ratio
    return 2 * shear * poisson_ratio / (1 - squeezed), shear


def make_basis(mesh: Any, element: Any, order: int, at_nodes: bool) -> Any:
    if at_nodes:
        return Basis(mesh, element, quadrature=(element.doflocs.T, np.ones(len(element.doflocs))))
    return Basis(mesh, element, intorder=order)


def triangle_basis(points: Points, triangles: Integers, at_nodes: bool = False) -> Any:
    mesh = MeshTri2(np.array([points.real, points.imag]), np.ascontiguousarray(triangles.T))
    return make_basis(mesh, ElementTriP2(), 4, at_nodes)


def stiffness_matrix(basis: Any, cells: Integers, lame: tuple[float, float]) -> Any:
    """Built from scalar forms, several times faster than one form on a vector element."""
    size = basis.mesh.dim()
    theirs = np.zeros(cells.max() + 1, int)  # scikit-fem renumbers the nodes
    theirs[cells.T] = basis.element_dofs
    first, shear = lame
    unit = np.eye(size)
    matrix = sparse.csr_matrix((size * len(theirs),) * 2)
    for a in range(size):
        for b in range(a, size):
            form = BilinearForm(lambda u, v, _, a=a, b=b: v.grad[a] * u.grad[b])
            gradients = form.assemble(basis)[theirs][:, theirs]
            block = np.outer(unit[a], unit[b])
            moduli = first * block + shear * block.T + shear * (a == b) * unit
            term = sparse.kron(gradients, sparse.csr_matrix(moduli), format="csr")
            matrix += term if a == b else term + term.T
    return matrix


def unknowns(nodes: Integers, size: int = 2) -> Integers:
    return (size * nodes[:, None] + np.arange(size)).ravel()
