"""A gear with cracked teeth, from the sound gear and Woodbury's identity.

A crack takes a stiffness D from one sector, and the rest of the gear feels that only through the
sector's two cuts. If F is the sound gear's compliance between those cuts, the cracked gear's is

    F + F (I - D F)^-1 D F.

That is exact, and the whole gear is never solved again.
"""

from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np
from scipy import linalg

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.geometry.faults import Crack
from gearstiff.fem.cyclic import Condensed, Sector, condense, cyclic_compliance
from gearstiff.fem.flank import Splines
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.plane.compliance import (
    Body,
    FlankCompliance,
    body_mesh,
    body_sector,
    flank_loads,
)

MOST_FELT = 12  # teeth
FELT_CHANGE = 1e-3  # in a tooth's compliance; a crack that changes it by less is left out


def _condensed(body: Body, mesh: SectorMesh) -> tuple[Sector, Condensed]:
    sector = body_sector(mesh, body)
    return sector, condense(sector, flank_loads(mesh, body)[1])


@lru_cache(maxsize=4)
def sound_gear(body: Body) -> tuple[Condensed, Floats]:
    """A sound sector, and the gear's compliance between the cuts of sectors j and 0."""
    sector, condensed = _condensed(body, body_mesh(body))
    unit = np.eye(len(sector.cuts))
    on_cuts = replace(condensed, cut_loads=unit, held_compliance=0 * unit)
    reach = min(sector.teeth // 2, body.reach + 2 * MOST_FELT)
    return condensed, cyclic_compliance(sector, on_cuts, reach)


@lru_cache(maxsize=32)
def cracked_sector(body: Body, crack: Crack) -> Condensed:
    return _condensed(body, body_mesh(body, crack))[1]


@dataclass(frozen=True, eq=False)
class CrackedFlanks:
    """Stands in for a `FlankCompliance` in the contact solve."""

    healthy: FlankCompliance
    body: Body
    cracks: dict[int, Crack]  # by sector, from 0 to one less than the teeth

    def __post_init__(self) -> None:
        for name in ("between", "_reaching"):
            object.__setattr__(self, name, cache(getattr(self, name)))

    @property
    def splines(self) -> Splines:
        return self.healthy.splines

    def _sector(self, index: int) -> Condensed:
        crack = self.cracks.get(index % abs(self.body.shape.teeth))
        return cracked_sector(self.body, crack) if crack else sound_gear(self.body)[0]

    def _between_cuts(self, one: int, other: int) -> Floats:
        teeth, by_distance = abs(self.body.shape.teeth), sound_gear(self.body)[1]
        apart = (one - other + teeth // 2) % teeth - teeth // 2
        return by_distance[apart] if apart >= 0 else by_distance[-apart].T

    @cached_property
    def _relaxation(self) -> Floats:
        """The forces that the cracks release on their cuts, per displacement of a sound gear."""
        sound = sound_gear(self.body)[0].cut_stiffness
        lost = linalg.block_diag(*(sound - self._sector(s).cut_stiffness for s in self.cracks))
        among = np.block([[self._between_cuts(s, t) for t in self.cracks] for s in self.cracks])
        return np.linalg.solve(np.eye(len(lost)) - lost @ among, lost)

    def _reaching(self, index: int) -> Floats:
        """How the cracked sectors' cuts would move in a sound gear, under this sector's loads."""
        return (
            np.vstack([self._between_cuts(s, index) for s in self.cracks])
            @ self._sector(index).cut_loads
        )

    def between(self, one: int, other: int) -> Floats:
        def on_sound_gear(first: Condensed, second: Condensed) -> Floats:
            through = first.cut_loads.T @ self._between_cuts(one, other) @ second.cut_loads
            return through + first.held_compliance * (one == other)

        sound = sound_gear(self.body)[0]
        change = on_sound_gear(self._sector(one), self._sector(other)) - on_sound_gear(sound, sound)
        change += self._reaching(one).T @ self._relaxation @ self._reaching(other)
        return self.healthy.between(one, other) + change


def felt_within(healthy: FlankCompliance, body: Body, crack: Crack) -> int:
    """The farthest tooth whose own compliance this crack changes, under a load at the tip."""
    flanks, angle = (
        CrackedFlanks(healthy, body, {0: crack}),
        body.shape.load_angle(body.shape.tip_roll),
    )
    tip = np.array([np.cos(angle), np.sin(angle)])
    sound = tip @ healthy.between(0, 0)[-2:, -2:] @ tip
    for apart in range(min(MOST_FELT, abs(body.shape.teeth) // 2), 0, -1):
        weakened = max(tip @ flanks.between(j, j)[-2:, -2:] @ tip for j in (apart, -apart))
        if weakened / sound - 1 > FELT_CHANGE:
            return apart
    return 0
