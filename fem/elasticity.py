"""Linear elasticity in scikit-fem, for a unit Young's modulus.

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


def triangle_basis(points: Points, triangles: Integers, **quadrature: Any) -> Any:
    coordinates = np.array([points.real, points.imag])
    mesh = MeshTri2(coordinates, np.ascontiguousarray(triangles.T))
    return Basis(mesh, ElementTriP2(), **(quadrature or {"intorder": 4}))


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


def plane_stresses(
    points: Points, triangles: Integers, displacement: Points, lame: tuple[float, float]
) -> Floats:
    """Stresses xx, yy and xy at the nodes, averaged over the triangles that meet there."""
    at_nodes = (ElementTriP2.doflocs.T, np.ones(6))
    basis = triangle_basis(points, triangles, quadrature=at_nodes)
    dx, dy = sum(
        function[0].grad * displacement[nodes, None]
        for function, nodes in zip(basis.basis, triangles.T, strict=True)
    ) * np.ones((2, 1, 1))
    first, shear = lame
    swelling = first * (dx.real + dy.imag)
    parts = (
        swelling + 2 * shear * dx.real,
        swelling + 2 * shear * dy.imag,
        shear * (dy.real + dx.imag),
    )
    nodes = triangles.ravel()
    return np.array([np.bincount(nodes, part.ravel()) / np.bincount(nodes) for part in parts])
