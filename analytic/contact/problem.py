"""The contact problem that every method solves: frictionless, and by influence coefficients.

The flanks may touch at n points, and the bodies have m rigid motions. Find the loads f and the
motions q for which

    r = g + C f + u(f) - R' q >= 0,    f >= 0,    f r = 0,    R f = p.

These are Signorini's conditions with the equilibrium of each motion:

    g  (n)     the gaps without load, which are infinite where the flanks do not face each other;
    C  (n, n)  the compliance between the points, symmetric and positive definite;
    u  (n)     any further deflection that depends only on a point's own load, such as Hertz's;
    R  (m, n)  how far each motion closes each gap, and so each load's part in each force;
    p  (m)     the forces that are applied to the motions;
    r  (n)     the gaps that are left, which are called the residual.

A pair has one motion: its approach along the line of action, which is the transmission error. The
row of R then holds each load's lever on the pinion, in base radii. A body that floats adds rows to
R. A body on springs of stiffness K adds R' K^-1 R to C instead, as `supports` does for shafts.

Lengths are in modules and loads are F / (b m) in MPa. Many meshing positions are solved at once, so
every array but p has a further first axis for the position.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.errors import ConvergenceError

Flattening = Callable[[Floats], Floats]  # u(f)
UNBALANCED = 1e-8  # of the greatest applied force
UNSTABLE = "the contact has no stable equilibrium: its compliance is not positive"


@dataclass(frozen=True)
class Equilibrium:
    """The solution of a `ContactProblem`."""

    loads: Floats  # f
    motion: Floats  # q
    tangent: Floats  # the stiffness of the first motion, while the other forces stay as they are
    residual: Floats  # r

    @property
    def approach(self) -> Floats:
        return self.motion[:, 0]

    def further(self, approach: Floats | float) -> "Equilibrium":
        """Adds the deflection of something that stands in series with the whole contact."""
        motion = self.motion.copy()
        motion[:, 0] += approach
        return replace(self, motion=motion)

    def put(self, rows: Integers, part: "Equilibrium") -> None:
        for name, values in vars(part).items():
            getattr(self, name)[rows] = values


@dataclass(frozen=True)
class ContactProblem:
    """All of the problem but u. Where the points are lone springs, C is only its diagonal."""

    compliance: Floats  # C
    gap: Floats  # g
    motions: Floats  # R
    forces: Floats  # p

    @classmethod
    def of_pair(
        cls, compliance: Floats, gap: Floats, lever: Floats, force: float
    ) -> "ContactProblem":
        return cls(compliance, gap, lever[:, None], np.array([force]))

    @property
    def is_coupled(self) -> bool:
        return self.compliance.ndim == 3

    @cached_property
    def reachable(self) -> Mask:
        return np.isfinite(self.gap)

    @cached_property
    def force_scale(self) -> float:
        return float(abs(self.forces).max())

    def at(self, rows: Integers) -> "ContactProblem":
        """The problem of these positions, which are given in rising order."""
        if len(rows) == len(self.gap):
            return self
        return replace(
            self, compliance=self.compliance[rows], gap=self.gap[rows], motions=self.motions[rows]
        )

    def deflection(self, loads: Floats) -> Floats:
        """C f."""
        if self.is_coupled:
            return (self.compliance @ loads[..., None])[..., 0]
        return self.compliance * loads

    def closing(self, motion: Floats) -> Floats:
        """R' q."""
        closing: Floats = np.einsum("pm,pmi->pi", motion, self.motions)
        return closing

    def resultants(self, loads: Floats) -> Floats:
        """R f."""
        resultants: Floats = np.einsum("pmi,pi->pm", self.motions, loads)
        return resultants

    def is_balanced(self, loads: Floats) -> Mask:
        return abs(self.resultants(loads) - self.forces).max(1) <= UNBALANCED * self.force_scale

    def balanced(self, loads: Floats) -> Floats:
        """Loads f >= 0 with R f = p. They are a multiple of the given ones, if that will do."""
        loads = np.where(self.reachable, np.maximum(loads, 0), 0)
        loads = np.where(loads.any(1, keepdims=True), loads, self.reachable)
        work = self.resultants(loads) @ self.forces
        loads = loads * (self.forces @ self.forces / np.maximum(work, 1e-300))[:, None]
        for row in np.flatnonzero(~self.is_balanced(loads)):
            from scipy.optimize import nnls  # slow to load, and a pair never needs it

            loads[row], missed = nnls(self.motions[row] * self.reachable[row], self.forces)
            if missed > UNBALANCED * self.force_scale:
                raise ConvergenceError("the contacts cannot hold the bodies against these forces")
        return loads


def flexibility(stiffness: Floats) -> Floats:
    """Each position's inverse of this matrix. A motion that nothing holds stays at 0."""
    if stiffness.shape[-1] == 1:
        return 1 / stiffness
    return np.linalg.pinv(stiffness, 1e-11, hermitian=True)
