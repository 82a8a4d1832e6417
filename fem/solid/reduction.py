"""Component mode synthesis for the section: a few shapes in place of a ring's many inner unknowns.

The work grows with the cube of the unknowns. The border b of a ring, which is its cuts and the
circles to other rings, keeps its own. The inside i follows the border statically, as in Guyan's
reduction, and adds shapes V of its own:

    u_i = -K_ii^-1 K_ib u_b + V q.

V is a proper orthogonal decomposition, in the norm of energy, of how a thin slab of the ring
responds when it is loaded or its border is moved. Waves along an endless ring would not do, since
they miss how a free face gives way.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg, sparse

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.fem.cyclic import factorised, solve_columns

SLAB = 2.0  # modules
NEGLECTED_ENERGY = 1e-3  # of any one response, in the shapes that are left out
SOFT = 0.02  # a motion of the border counts the less, the stiffer it is than this
RIGID = 1e-6  # keeps a rigid motion from counting without bound
THIN = 6.0  # modules; a narrower ring bends as a plate, which too few shapes would lock
# The slope of each of the first three orthonormal Legendre polynomials on [0, 1], in the others.
SLOPES = np.diag([12**0.5, 60**0.5], 1)


@dataclass(frozen=True)
class Inside:
    """The unknowns within one ring, and those on its border."""

    inner: Integers
    border: Integers

    def shapes(
        self,
        energies: list[list[Any]],
        loads: Floats,
        gauges: Floats,
        width: float,
        refinement: float,
        axial_apart: bool,
    ) -> tuple[Floats, Floats]:
        """How the inner unknowns follow the border, and their own shapes.

        `energies` has the ring's matrices for each twist. With `axial_apart`, no shape mixes axial
        with plane motion, so that the axial can be held alone. `gauges` are further loads, which
        need no shapes from a slab.
        """
        values = [_uncoupled(energy[0]) if axial_apart else energy[0] for energy in energies]
        # The mean of the twists favours neither hand of a double helix.
        value, slope = sum(values[1:], values[0]) / len(values), energies[0][2]
        cases, axial = np.hstack([loads, gauges])[self.inner], self.inner % 3 == 2
        # Without any change along the axis, the ring responds as if it were endless.
        static, endless = _solved(value, self.inner, self.border, cases)[:2]
        if len(values) > 1:
            endless = np.hstack([_solved(v, self.inner, self.border[:0], cases)[1] for v in values])
        # More shapes are kept on a finer mesh, and in a thin ring, which bends as a plate.
        care = refinement**2 * np.clip(THIN / width, 1, 12)
        width = min(width, SLAB)
        responses = np.hstack(
            [endless, *(self._slab(e, width, loads, static, care * SOFT) for e in energies)]
        )
        if axial_apart:
            responses = np.hstack([responses * axial[:, None], responses * ~axial[:, None]])
        measure = (value + slope * (2 / width) ** 2)[self.inner][:, self.inner]
        energy, combinations = linalg.eigh(responses.T @ (measure @ responses), check_finite=False)
        needed = energy > NEGLECTED_ENERGY / care
        return static, responses @ (combinations[:, needed] / np.sqrt(energy[needed]))

    def _slab(
        self, energy: list[Any], width: float, loads: Floats, static: Floats, soft: float
    ) -> Floats:
        """The responses of a slab that is quadratic in z, at unit energy and less their static
        part.
        """
        (value, mixed, slope), slopes = energy, SLOPES / width
        coupled = sparse.kron(slopes, mixed)
        matrix = (
            sparse.kron(np.eye(3), value)
            + coupled
            + coupled.T
            + sparse.kron(slopes.T @ slopes, slope)
        )
        inner, border = (
            np.add.outer(len(loads) * np.arange(3), part).ravel()
            for part in (self.inner, self.border)
        )
        followed, loaded, resisting = _solved(
            matrix.tocsr(), inner, border, np.kron(np.eye(3), loads[self.inner])
        )
        stiffnesses, motions = linalg.eigh(resisting, check_finite=False)
        weights = soft / (soft + abs(stiffnesses)) / np.sqrt(abs(stiffnesses) + RIGID)
        moved = (followed - np.kron(np.eye(3), static)) @ (motions * weights)[
            :, stiffnesses < 10 * soft
        ]
        return np.hstack(np.split(np.hstack([moved, loaded]), 3))


def _uncoupled(matrix: Any) -> Any:
    """This matrix without the entries that link axial with plane motion."""
    along = sparse.diags(1.0 * (np.arange(matrix.shape[0]) % 3 == 2))
    plane = sparse.eye(matrix.shape[0]) - along
    return (plane @ matrix @ plane + along @ matrix @ along).tocsr()


def _solved(
    matrix: Any, inner: Integers, border: Integers, loads: Floats
) -> tuple[Floats, Floats, Floats]:
    """Guyan's shapes, each load's response at unit energy, and the border's Schur complement."""
    coupling, loads = matrix[border][:, inner], loads[:, loads.any(0)]
    factor = factorised(matrix[inner][:, inner])
    solved = solve_columns(factor, np.hstack([-coupling.T.toarray(), loads]))
    followed, loaded = np.hsplit(solved, [len(border)])
    resisting = matrix[border][:, border].toarray() + coupling @ followed
    return followed, loaded / np.sqrt((loads * loaded).sum(0)), resisting
