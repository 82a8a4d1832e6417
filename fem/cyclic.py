"""The whole gear from one tooth sector, by static condensation and cyclic symmetry.

The sector's stiffness matrix is first condensed onto its two cuts c. With the interior unknowns i,
that is the Schur complement

    S = K_cc - K_ci K_ii^-1 K_ic.

All z sectors are alike, so the gear's motion splits into harmonics h. In each, the next sector
moves as this one does, times exp(2 pi i h / z). That ties the right cut to the left one, and leaves
one small Hermitian system for each h. If C_h is the compliance between the loads in harmonic h,
that between sector j and sector 0 is its inverse Fourier transform:

    C_j = 1 / z x sum over h of C_h exp(2 pi i h j / z).

If the held surface is free, its unknowns are kept with the cuts. A stiff spring on its mean motion
then holds the gear in the harmonics 0 and 1, which contain the rigid motions.

Sector j is sector 0 turned clockwise by j pitches, and has its vectors in its own turned frame.
Everything is for a unit Young's modulus and thickness.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from gearstiff.analytic.arrays import Complexes, Floats, Integers
from gearstiff.analytic.cached import cached_property

HARMONICS_AT_ONCE = 16
COLUMNS_AT_ONCE = 16


@dataclass(frozen=True)
class Sector:
    """A sector's stiffness matrix and the unknowns on its boundaries, cuts in matching order."""

    stiffness: Any
    teeth: int
    pitch: float  # radians clockwise to the next sector; negative in an internal gear
    clamped: Integers
    left: Integers
    right: Integers
    surface: Integers = field(default_factory=lambda: np.zeros(0, int))  # if free, between the cuts
    springs: tuple[Complexes, ...] = ()  # s for the harmonics 0 and 1, whose stiffness is s s*

    @property
    def cuts(self) -> Integers:
        return np.r_[self.left, self.surface, self.right]

    @cached_property
    def interior(self) -> Integers:
        return np.setdiff1d(np.arange(self.stiffness.shape[0]), np.r_[self.clamped, self.cuts])

    def turn_left_to_right(self, rows: Any) -> Any:
        """A neighbour's left-cut vectors (along axis 0) as this sector's right cut sees them."""
        return turned(rows, self.pitch)

    def turn_right_to_left(self, rows: Any) -> Any:
        return turned(rows, -self.pitch)


def turned(rows: Any, angle: float, dimensions: int = 2) -> Any:
    """Vectors (node by node, along axis 0), turned clockwise about the axis."""
    x, y, result = rows[0::dimensions], rows[1::dimensions], rows.copy()
    result[0::dimensions] = np.cos(angle) * x + np.sin(angle) * y
    result[1::dimensions] = np.cos(angle) * y - np.sin(angle) * x
    return result


@dataclass(frozen=True)
class Condensed:
    cut_stiffness: Floats
    cut_loads: Floats  # what each load case passes on to the cuts
    held_compliance: Floats  # between the load cases, with the cuts held


def _factor(sector: Sector) -> Any:
    return factorised(sector.stiffness[sector.interior][:, sector.interior])


def factorised(symmetric: Any) -> Any:
    return splu(
        symmetric.tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )


def solve_columns(factor: Any, loads: Floats) -> Floats:
    """A few at a time stay in the processor's cache, which saves a third of SuperLU's time."""
    parts = np.array_split(loads, loads.shape[1] // COLUMNS_AT_ONCE + 1, axis=1)
    return np.hstack([factor.solve(part) for part in parts])


def condense(sector: Sector, loads: Floats, gauges: Floats | None = None) -> Condensed:
    """Condenses the sector onto its cuts. `loads` has a column of nodal forces per load case.

    By reciprocity a gauge is one more case, whose work is what it reads. Such cases follow the
    loads, and need no solve of their own, since the work between two gauges is of no use.
    """
    interior, cuts, count = sector.interior, sector.cuts, loads.shape[1]
    cases = loads if gauges is None else np.hstack([loads, gauges])
    coupling, inside = sector.stiffness[cuts][:, interior], sparse.csr_matrix(cases[interior].T)
    solved = solve_columns(_factor(sector), np.vstack([coupling.toarray(), loads[interior].T]).T)
    by_cuts, by_loads = np.hsplit(inside @ solved, [len(cuts)])
    held = np.pad(by_loads, [(0, 0), (0, cases.shape[1] - count)])
    held[:count] = by_loads.T
    return Condensed(
        sector.stiffness[cuts][:, cuts].toarray() - coupling @ solved[:, : len(cuts)],
        cases[cuts] - by_cuts.T,
        held,
    )


def _harmonics(sector: Sector, condensed: Condensed) -> Iterator[tuple[Complexes, Complexes]]:
    """For each harmonic, the Cholesky factor L of the cut's stiffness, and L^-1 times the loads."""
    half, stiffness = len(sector.left) + len(sector.surface), condensed.cut_stiffness

    def turn(right: Any) -> Any:
        return np.pad(sector.turn_right_to_left(right), [(0, len(sector.surface)), (0, 0)])

    # In a harmonic, the right cut moves as the left one does, turned and shifted in phase. So a
    # cut feels both sectors beside it (`diagonal`), and the next cuts by that phase (`across`).
    diagonal = stiffness[:half, :half] + turn(turn(stiffness[half:, half:]).T)
    across = turn(stiffness[half:, :half])
    even, odd = across + across.T, 1j * (across.T - across)
    left, right = condensed.cut_loads[:half], turn(condensed.cut_loads[half:])
    for harmonic in range(sector.teeth // 2 + 1):
        angle = 2 * np.pi * harmonic / sector.teeth
        matrix = diagonal + np.cos(angle) * even + np.sin(angle) * odd
        if harmonic < len(sector.springs):
            spring = sector.springs[harmonic][sector.cuts, None]
            spring = spring[:half] + np.exp(-1j * angle) * turn(spring[half:])
            matrix += spring @ spring.conj().T
        factor = linalg.cholesky(matrix, lower=True, overwrite_a=True, check_finite=False)
        loads = left + np.exp(-1j * angle) * right
        yield factor, linalg.solve_triangular(factor, loads, lower=True, check_finite=False)


def harmonic_weights(teeth: int, reach: int) -> Complexes:
    """The weights (sector, harmonic) of the inverse Fourier transform. Its real part counts."""
    harmonics = np.arange(teeth // 2 + 1)
    # A harmonic stands for its mirror image too, unless it is its own.
    share = np.where(2 * harmonics % teeth == 0, 1, 2) / teeth
    return share * np.exp(2j * np.pi * np.outer(np.arange(reach + 1), harmonics) / teeth)


def cyclic_compliance(
    sector: Sector, condensed: Condensed, reach: int, cases: int | None = None
) -> Floats:
    """Entry [j, a, b]: work of load case a on sector j through load case b on sector 0.

    b runs only over the first `cases`, if those are given.
    """
    held = condensed.held_compliance[:, :cases]
    compliance = np.zeros((reach + 1, *held.shape))
    weights, harmonics = harmonic_weights(sector.teeth, reach), _harmonics(sector, condensed)
    for start in range(0, weights.shape[1], HARMONICS_AT_ONCE):
        works = [
            each.conj().T @ each[:, :cases] for _, each in islice(harmonics, HARMONICS_AT_ONCE)
        ]
        stacked, some = np.array(works), weights[:, start : start + len(works)]
        compliance += np.tensordot(some.real, stacked.real, 1)
        compliance -= np.tensordot(some.imag, stacked.imag, 1)
    compliance[:: sector.teeth] += held
    return compliance


def cyclic_displacement(
    sector: Sector, condensed: Condensed, loads: Floats, loaded: Integers, shown: Integers
) -> tuple[Floats, float]:
    """The displacement (sector in `shown`, node, component), and the work of the loads.

    Load case i acts on the sector `loaded[i]`.
    """
    spectrum = []
    for harmonic, (factor, through) in enumerate(_harmonics(sector, condensed)):
        phases = np.exp(-2j * np.pi * harmonic * loaded / sector.teeth)
        spectrum.append(linalg.solve_triangular(factor, through @ phases, lower=True, trans="C"))
    left = np.fft.irfft(spectrum, sector.teeth, axis=0).T
    displacement = np.zeros((sector.stiffness.shape[0], len(shown)))
    displacement[np.r_[sector.left, sector.surface]] = left[:, shown % sector.teeth]
    next_left = left[: len(sector.left), (shown + 1) % sector.teeth]
    displacement[sector.right] = sector.turn_left_to_right(next_left)
    applied = loads @ ((loaded[:, None] - shown) % sector.teeth == 0)
    unbalanced = applied - sector.stiffness @ displacement
    displacement[sector.interior] = _factor(sector).solve(unbalanced[sector.interior])
    moved = displacement.T.reshape(len(shown), -1, 2)
    return moved, float((applied * displacement).sum())
