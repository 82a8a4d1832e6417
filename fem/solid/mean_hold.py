"""A held surface that is free to deform, so that only its mean motion is held.

The harmonics 0 and 1 each hold two rigid motions. A stiff spring on the mean of each would couple
all layers, so it enters by Woodbury's identity, as the rings of `support` do.
"""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Complexes, Integers
from gearstiff.analytic.cached import cached_property
from gearstiff.fem.far_loads import MEAN_STIFFNESS, mean_motions
from gearstiff.fem.flank import Splines, gauss_points
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.solid.banded import BandFactor
from gearstiff.fem.solid.body import SolidBody
from gearstiff.fem.solid.support import Supported, on_its_bed, woodbury


@dataclass(frozen=True)
class MeanHold:
    mesh: SectorMesh
    body: SolidBody
    face: Splines

    @cached_property
    def splines(self) -> Integers:
        """The face splines that reach the held surface."""
        return np.flatnonzero(abs(self._means(0)[0]) > 1e-9)

    def _means(self, harmonic: int) -> Complexes:
        """The weights of the splines for the mean over the surface, and for its first moment."""
        low, high = self.body.faces_of(0)
        z, lengths = gauss_points(np.unique(self.face.knots.clip(low, high)))
        turning = np.exp(1j * harmonic * self.body.shape.sign * self.body.turn_at(z))
        arm = (z - (low + high) / 2) / abs(self.body.shape.bore_radius)
        return np.array([lengths, lengths * arm]) * turning / (high - low) @ self.face.values(z)

    def gauges(self, harmonic: int) -> Complexes:
        """As (unknown of the section, motion)."""
        return mean_motions(self.mesh, self.body.shape, harmonic).reshape(-1, 2)

    def under(self, bedded: BandFactor, gauges: Complexes, harmonic: int) -> Supported:
        moved, read = on_its_bed(bedded, gauges, self.splines)
        mean, moment = self._means(harmonic)[:, self.splines]
        # A tilt also moves each section sideways, by its distance from the middle.
        held = np.array([np.r_[mean, 0 * mean], np.r_[harmonic * moment, mean]])
        return Supported(bedded, moved, woodbury([MEAN_STIFFNESS * held.T @ held.conj()], read))
