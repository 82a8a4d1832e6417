"""A compliance that is dense within each mesh, and of low rank between the meshes:

    C = B + U S U',

where B and U are block diagonal. Woodbury's identity solves it block by block,

    C^-1 = B^-1 - Y (I + S U' Y)^-1 S Y',    with Y = B^-1 U,

so the work grows about in proportion to the number of meshes, and not with its cube.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask


@dataclass(frozen=True)
class Blocks:
    """Stands in for the matrix of a `ContactProblem`. Each array has a row for each position."""

    own: list[Floats]  # B
    shapes: list[Floats]  # U
    between: Floats  # S
    ndim = 3

    def __getitem__(self, rows: Integers) -> "Blocks":
        own, shapes = ([each[rows] for each in part] for part in (self.own, self.shapes))
        return Blocks(own, shapes, self.between[rows])

    def by_block(self, values: Floats | Mask) -> list[Floats]:
        return np.split(values, np.cumsum([each.shape[1] for each in self.own])[:-1], 1)

    def by_shape(self, values: Floats) -> list[Floats]:
        return np.split(values, np.cumsum([each.shape[2] for each in self.shapes])[:-1], 1)

    def _amounts(self, parts: list[Floats]) -> Floats:
        """U' times these columns, which are given block by block."""
        each = zip(self.shapes, parts, strict=True)
        return np.concatenate([shapes.swapaxes(1, 2) @ part for shapes, part in each], 1)

    def __matmul__(self, columns: Floats) -> Floats:
        parts = self.by_block(columns)
        far = self.by_shape(self.between @ self._amounts(parts))
        each = zip(self.own, parts, self.shapes, far, strict=True)
        return np.concatenate([own @ part + shapes @ moved for own, part, shapes, moved in each], 1)

    def with_diagonal(self, added: Floats) -> "Blocks":
        each = zip(self.own, self.by_block(added), strict=True)
        return replace(self, own=[b + d[..., None] * np.eye(d.shape[1]) for b, d in each])

    def solved_among(self, active: Mask, sides: Floats, solve: Callable[..., Floats]) -> Floats:
        """C_AA^-1 times `sides`. `solve(active, block, sides)` does the same for one block."""
        alone, by_shapes = list[Floats](), list[Floats]()
        parts = self.by_block(active), self.own, self.shapes, self.by_block(sides)
        for touching, own, shapes, part in zip(*parts, strict=True):
            used = np.flatnonzero(part.any((0, 1)))  # most motions do not reach this block
            both = np.concatenate([part[..., used], shapes * touching[..., None]], 2)
            solved = solve(touching, own, both)
            alone.append(np.zeros(part.shape))
            alone[-1][..., used] = solved[..., : len(used)]
            by_shapes.append(solved[..., len(used) :])
        each = zip(self.by_shape(self.between.swapaxes(1, 2)), self.shapes, by_shapes, strict=True)
        passed = np.concatenate([s.swapaxes(1, 2) @ (u.swapaxes(1, 2) @ y) for s, u, y in each], 2)
        far = np.linalg.solve(np.eye(passed.shape[1]) + passed, self.between @ self._amounts(alone))
        corrected = zip(alone, by_shapes, self.by_shape(far), strict=True)
        return np.concatenate([x - y @ amounts for x, y, amounts in corrected], 1)
