"""Linear elasticity in scikit-fem, on six-node triangles and for a unit Young's modulus.

The stiffness matrix is that of the weak form, with Lame's constants:

    a(u, v) = integral of lambda div(u) div(v) + 2 mu strain(u) : strain(v).

Unknowns run node by node: x and y (and z) of node 0, then of node 1.
"""

from typing import Any

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, ElementTriP2, MeshTri2

from gearstiff.analytic.arrays import Floats, Integers, Points


def lame_constants(poisson_ratio: float, plane: str = "strain") -> tuple[float, float]:
    shear = 1 / (2 * (1 + poisson_ratio))
    squeezed = 2 * poisson_ratio if plane == "strain" else poisson_ratio
    return 2 * shear * poisson_ratio / (1 - squeezed), shear


def triangle_basis(points: Points, triangles: Integers, at_nodes: bool = False) -> Any:
    mesh = MeshTri2(np.array([points.real, points.imag]), np.ascontiguousarray(triangles.T))
    element = ElementTriP2()
    if at_nodes:
        return Basis(mesh, element, quadrature=(element.doflocs.T, np.ones(len(element.doflocs))))
    return Basis(mesh, element, intorder=4)


def stiffness_matrix(
    basis: Any, cells: Integers, lame: tuple[float, float], thickness: Floats | float = 1.0
) -> Any:
    """Built from scalar forms, several times faster than one form on a vector element."""
    theirs = np.zeros(cells.max() + 1, int)  # scikit-fem renumbers the nodes
    theirs[cells.T] = basis.element_dofs
    (first, shear), unit, weight = lame, np.eye(2), np.reshape(thickness, (-1, 1))
    matrix = sparse.csr_matrix((2 * len(theirs),) * 2)
    for a, b in ((0, 0), (0, 1), (1, 1)):
        form = BilinearForm(lambda u, v, _, a=a, b=b: weight * v.grad[a] * u.grad[b])
        gradients = form.assemble(basis)[theirs][:, theirs]
        block = np.outer(unit[a], unit[b])
        moduli = first * block + shear * block.T + shear * (a == b) * unit
        term = sparse.kron(gradients, sparse.csr_matrix(moduli), format="csr")
        matrix += term if a == b else term + term.T
    return matrix


def unknowns(nodes: Integers, size: int = 2) -> Integers:
    return (size * nodes[:, None] + np.arange(size)).ravel()
