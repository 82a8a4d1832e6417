"""Block Cholesky factorisation K = L L* of a Hermitian matrix with two blocks beside the diagonal.

A block holds the unknowns of the section for one spline along the axis. Quadratic splines overlap
only two neighbours, hence the bandwidth. LAPACK's own band solver takes one right-hand side at a
time, which is many times slower.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import get_lapack_funcs

from gearstiff.analytic.arrays import Complexes

BANDWIDTH = 2
FADED = 1e-5  # a load's effect is dropped once it has fallen to this share, along the face


def _times_upper(matrix: Complexes, upper: Complexes) -> Complexes:
    """A product with an upper triangle. scipy's trmm would keep the other threads waiting."""
    half, product = len(upper) // 2, np.empty_like(matrix)
    np.matmul(matrix[:, :half], upper[:half, :half], out=product[:, :half])
    np.matmul(matrix, upper[:, half:], out=product[:, half:])
    return product


def _subtract_square(diagonal: Complexes, block: Complexes) -> None:
    """Subtracts block x block*, but for the upper right quarter, which Cholesky does not read."""
    half, adjoint = len(block) // 2, block.conj().T
    diagonal[:half, :half] -= block[:half] @ adjoint[:, :half]
    diagonal[half:] -= block[half:] @ adjoint


@dataclass(frozen=True)
class BandFactor:
    """L, as the inverse of each diagonal block and the blocks to the left of it."""

    inverse: list[Complexes]
    left: list[list[Complexes]]  # [i][k] is L[i, i - 1 - k]

    @classmethod
    def of(cls, block: Callable[[int, int], Complexes], count: int) -> "BandFactor":
        inverse: list[Complexes] = []
        left: list[list[Complexes]] = []
        for i in range(count):
            row: list[Complexes] = []
            diagonal = block(i, i)
            for j in range(max(i - BANDWIDTH, 0), i):
                reduced = block(i, j)
                for ours, theirs in zip(row, left[j], strict=False):
                    reduced -= ours @ theirs.conj().T
                row.insert(0, _times_upper(reduced, inverse[j].conj().T))
                _subtract_square(diagonal, row[0])
            lower = np.linalg.cholesky(diagonal)
            inverse.append(get_lapack_funcs("trtri", [lower])(lower, lower=True)[0])
            left.append(row)
        return cls(inverse, left)

    def in_single_precision(self) -> "BandFactor":
        kind = np.complex64 if np.iscomplexobj(self.inverse[0]) else np.float32
        inverse, *left = (
            [block.astype(kind) for block in row] for row in (self.inverse, *self.left)
        )
        return BandFactor(inverse, left)

    def _below(self, i: int) -> list[tuple[int, Complexes]]:
        rows = range(i + 1, min(i + 1 + BANDWIDTH, len(self.left)))
        return [(j, self.left[j][j - 1 - i].conj().T) for j in rows]

    def swept(self, loads: Complexes) -> Complexes:
        """Forward substitution: L^-1 times `loads`, which has a row per block."""
        moved = loads.astype(np.result_type(loads, self.inverse[0]))
        for i, (inverse, row) in enumerate(zip(self.inverse, self.left, strict=True)):
            moved[i] = inverse @ (moved[i] - sum(b @ moved[i - 1 - k] for k, b in enumerate(row)))
        return moved

    def solve(self, loads: Complexes) -> Complexes:
        moved = self.swept(loads)
        for i, inverse in reversed(list(enumerate(self.inverse))):
            moved[i] = inverse.conj().T @ (moved[i] - sum(b @ moved[j] for j, b in self._below(i)))
        return moved

    def compliance(
        self, loads: Complexes, probes: Complexes, near: int
    ) -> tuple[Complexes, Complexes]:
        """The compliance P* K^-1 P, where P puts the same `loads` on each block in turn.

        It also returns what the `probes` read on each block under those loads, as (block, probe,
        loaded block from `near` before to `near` after, load).
        """
        loads, probes = (part.astype(self.inverse[0].dtype) for part in (loads, probes))
        size, count = loads.shape[1], len(self.inverse)
        first: list[int] = []  # of each block, the first column that still matters there
        swept: list[Complexes] = []
        start = 0
        for i, (inverse, row) in enumerate(zip(self.inverse, self.left, strict=True)):
            passed = np.zeros((len(loads), (i + 1) * size - start), inverse.dtype)
            passed[:, -size:] = loads
            for k, block in enumerate(row):
                earlier = swept[i - 1 - k][:, start - first[i - 1 - k] :]
                passed[:, : earlier.shape[1]] -= block @ earlier
            first.append(start)
            swept.append(inverse @ passed)
            strength = abs(swept[i]).max(0)
            start += int(np.argmax(strength > FADED * strength[-size:].max()))
        lower = np.zeros((count * size, count * size), swept[0].dtype)
        probed = np.zeros((count, probes.shape[1], (2 * near + 1) * size), lower.dtype)
        for i in reversed(range(count)):
            known, end = swept[i].shape[1], min(i + 1 + near, count) * size
            moved = np.zeros((len(loads), end - first[i]), lower.dtype)
            moved[:, :known] = swept[i]
            for j, block in self._below(i):
                skipped = first[j] - first[i]
                moved[:, skipped:] -= block @ swept[j][:, : moved.shape[1] - skipped]
            swept[i] = moved = self.inverse[i].conj().T @ moved
            rows, origin = slice(i * size, (i + 1) * size), (i - near) * size
            lower[rows, first[i] : rows.stop] = loads.conj().T @ moved[:, :known]
            start = max(origin, first[i])
            nearby = moved[:, start - first[i] :]
            probed[i, :, start - origin : end - origin] = probes.conj().T @ nearby
            del swept[i + BANDWIDTH :]
        return np.tril(lower) + np.tril(lower, -1).conj().T, probed.reshape(
            count, -1, 2 * near + 1, size
        )
