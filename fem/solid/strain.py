"""Strain in a twisted extrusion, from the displacement of its section and the slope of that.

x and y turn with the helix, and so do the displacement's components. In that frame every section is
alike, and the strain is `of_value` @ U + `of_slope` @ dU/dz. Unknowns run node by node: x, y, z.
Strains are xx, yy, zz and the engineering shears xy, yz, xz.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from gearstiff.analytic.arrays import Floats
from gearstiff.fem.elasticity import lame_constants, triangle_basis
from gearstiff.fem.mesh import SectorMesh

X, Y, Z = range(3)
XX, YY, ZZ, XY, YZ, XZ = range(6)
ALONG_THE_AXIS = ((ZZ, Z), (YZ, Y), (XZ, X))  # the strain that each component's z slope feeds


def moduli(poisson_ratio: float) -> Floats:
    first, shear = lame_constants(poisson_ratio)
    return np.diag(shear * np.array([2, 2, 2, 1, 1, 1])) + first * np.pad(np.ones((3, 3)), (0, 3))


def _feeding(operator: Any, *entries: tuple[int, int]) -> Any:
    pattern = sparse.csr_matrix((np.ones(len(entries)), tuple(zip(*entries, strict=True))), (6, 3))
    return sparse.kron(operator, pattern, format="csr")


@dataclass(frozen=True)
class Strain:
    """Rows run over the points of each triangle, and over the six strains at each."""

    untwisted: Any
    per_twist: Any
    of_slope: Any
    areas: Floats  # (triangle, point)

    @classmethod
    def of(cls, mesh: SectorMesh, at_nodes: bool = False) -> "Strain":
        basis = triangle_basis(mesh.points, mesh.triangles, at_nodes)
        points = np.arange(basis.dx.size).reshape(basis.dx.shape)
        rows, columns = np.broadcast_arrays(points, mesh.triangles.T[:, :, None])

        def sampling(values: Any) -> Any:
            entries = np.ravel(values), (rows.ravel(), columns.ravel())
            return sparse.csr_matrix(entries, (points.size, len(mesh.points)))

        functions = [function[0] for function in basis.basis]
        value = sampling(functions)
        by_x, by_y = (sampling([function.grad[axis] for function in functions]) for axis in (X, Y))
        x, y = (sparse.diags(value @ part) for part in (mesh.points.real, mesh.points.imag))
        untwisted = _feeding(by_x, (XX, X), (XY, Y), (XZ, Z)) + _feeding(
            by_y, (YY, Y), (XY, X), (YZ, Z)
        )
        # Going straight along the axis, one drifts across the section, and its frame turns.
        per_twist = _feeding(x @ by_y - y @ by_x, *ALONG_THE_AXIS)
        per_twist += _feeding(value, (XZ, Y)) - _feeding(value, (YZ, X))
        return cls(untwisted, per_twist, _feeding(value, *ALONG_THE_AXIS), basis.dx)

    def of_value(self, twist: float) -> Any:
        return self.untwisted + twist * self.per_twist

    def energy(self, poisson_ratio: float, twist: float, triangles: Any = True) -> list[Any]:
        """The section's matrices of value with value, value with slope, and slope with slope."""
        areas = (self.areas * np.reshape(triangles, (-1, 1))).ravel()
        weight = sparse.kron(
            sparse.diags(areas), sparse.csr_matrix(moduli(poisson_ratio)), format="csr"
        )
        value, slope = self.of_value(twist), self.of_slope
        return [
            (a.T @ weight @ b).tocsr() for a, b in ((value, value), (value, slope), (slope, slope))
        ]
