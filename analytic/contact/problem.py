"""The contact problem that every method solves, by influence coefficients.

The flanks may touch at n points, and the bodies have m rigid motions. Find the loads f and the
motions q for which

    r = g + C f + u(f) - R' q >= 0,    f >= 0,    f r = 0,    R f + K q = p.

These are Signorini's conditions with the equilibrium of each motion:

    g  (n)     the gaps without load, which are infinite where the flanks do not face each other;
    C  (n, n)  the compliance between the points, symmetric and positive definite;
    u  (n)     any further deflection that depends only on a point's own load, such as Hertz's;
    R  (m, n)  how far each motion closes each gap, and so each load's part in each force;
    K  (m)     the stiffness of a spring that resists each motion, if there is one;
    p  (m)     the forces that are applied to the motions;
    r  (n)     the gaps that are left, which are called the residual.

A pair has one motion: its approach along the line of action, which is the transmission error. The
row of R then holds each load's lever on the pinion, in base radii. Each further body that can move
adds rows to R, as in `together`. A sprung body may instead add R' K^-1 R to C, as `supports` does.

Friction in gross `sliding` is a known multiple of each load. Its deflection joins C, which is then
no longer symmetric, and its moment joins the levers in the equilibrium, but not in the gaps.

Lengths are in modules and loads are F / (b m) in MPa. Many meshing positions are solved at once, so
every array but K and p has a further first axis for the position.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.contact.blocks import Blocks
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

    compliance: Floats | Blocks  # C
    gap: Floats  # g
    motions: Floats  # R
    forces: Floats  # p
    springs: Floats | float = 0.0  # K
    balance: Floats | None = None  # with friction, in place of R in the equilibrium

    @classmethod
    def of_pair(
        cls,
        compliance: Floats,
        gap: Floats,
        lever: Floats,
        force: float,
        balance: Floats | None = None,
    ) -> "ContactProblem":
        with_friction = None if balance is None else balance[:, None]
        return cls(compliance, gap, lever[:, None], np.array([force]), balance=with_friction)

    @property
    def levers(self) -> Floats:
        """Each load's part in each force."""
        return self.motions if self.balance is None else self.balance

    @property
    def is_coupled(self) -> bool:
        return self.compliance.ndim == 3

    @cached_property
    def reachable(self) -> Mask:
        return np.isfinite(self.gap)

    @cached_property
    def force_scale(self) -> float:
        return float(abs(self.forces).max())

    @cached_property
    def is_unsprung(self) -> Mask:
        return np.broadcast_to(self.springs, self.forces.shape) == 0

    @property
    def unsprung(self) -> "ContactProblem":
        """The same without the motions that a spring balances, whatever the loads are."""
        return self._without_sprung or self  # a cache of itself would keep C until a collection

    @cached_property
    def _without_sprung(self) -> "ContactProblem | None":
        if (free := self.is_unsprung).all():
            return None
        return ContactProblem(self.compliance, self.gap, self.motions[:, free], self.forces[free])

    def at(self, rows: Integers) -> "ContactProblem":
        """The problem of these positions, which are given in rising order."""
        if len(rows) == len(self.gap):
            return self
        names = "compliance", "gap", "motions", "balance"
        given = {name: each for name in names if (each := getattr(self, name)) is not None}
        return replace(self, **{name: each[rows] for name, each in given.items()})

    def deflection(self, loads: Floats) -> Floats:
        """C f."""
        if isinstance(self.compliance, Blocks) or self.is_coupled:
            return (self.compliance @ loads[..., None])[..., 0]
        return self.compliance * loads

    def closing(self, motion: Floats) -> Floats:
        """R' q."""
        closing: Floats = np.einsum("pm,pmi->pi", motion, self.motions)
        return closing

    def resultants(self, loads: Floats) -> Floats:
        """R f."""
        resultants: Floats = np.einsum("pmi,pi->pm", self.levers, loads)
        return resultants

    def is_balanced(self, loads: Floats) -> Mask:
        left = self.unsprung.resultants(loads) - self.unsprung.forces
        return abs(left).max(1) <= UNBALANCED * self.force_scale

    def sprung_motion(self, loads: Floats) -> Floats:
        """The motions at which the springs balance these loads. The other motions are left at 0."""
        if self.unsprung is self:
            return np.zeros(self.motions.shape[:2])
        return (self.forces - self.resultants(loads)) / np.where(self.springs, self.springs, np.inf)

    def balanced(self, loads: Floats) -> Floats:
        """Loads f >= 0 with R f = p. They are a multiple of the given ones, if that will do."""
        if self.unsprung is not self:
            return self.unsprung.balanced(loads)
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
