"""The rim on its rings.

A harmonic of the rim holds every wave whose order differs from it by a multiple of the teeth, but
only the longest few reach down to the rings. Those couple all layers with each other, which would
spoil the band. So the rim is solved on a bed of plain springs, which an update of low rank then
exchanges for the rings, exactly.
"""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy import linalg

from gearstiff.analytic.arrays import Floats, Integers, Points
from gearstiff.fem.flank import Splines, gauss_points, quadratic_interpolation
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.solid.banded import BandFactor
from gearstiff.fem.solid.body import SolidBody
from gearstiff.fem.solid.joint import Fit
from gearstiff.fem.solid.rings import DIED_AWAY, Rings

BED = 1.0  # for a unit modulus; any stiffness gives the same result


def wave_directions(angle: Floats, order: int) -> Points:
    """(angle, x y z, unknown of a ring): how a wave moves the points at these angles."""
    sin, cos, zero = np.sin(angle), np.cos(angle), 0 * angle
    directions = [[sin, -1j * cos, zero], [cos, 1j * sin, zero], [zero, zero, zero + 1]]
    return (np.array(directions) * np.exp(1j * order * angle)).transpose(2, 0, 1)


@dataclass(frozen=True)
class Support:
    mesh: SectorMesh
    body: SolidBody
    face: Splines  # of the rim

    @cached_property
    def rings(self) -> Rings:
        return Rings.under_rim(self.mesh, self.body)

    @cached_property
    def splines(self) -> Integers:
        """Those of the rim that rest on the rings."""
        return np.flatnonzero(abs(self._fit(0).matrix).max(0) > 1e-9)

    def orders(self, harmonic: int) -> list[int]:
        teeth = abs(self.body.shape.teeth)
        depth = abs(np.log(self.body.shape.root_radius / self.rings.rings[-1].radii[-1]))
        every = (self.body.shape.sign * (harmonic + teeth * np.arange(-4, 5))).tolist()
        return [order for order in every if abs(order) <= max(harmonic, DIED_AWAY / depth)]

    def gauges(self, harmonic: int) -> Points:
        """(unknown of the section, order and displacement): its conjugate reads the waves."""
        mesh, rim = self.mesh, self.body.round_rings
        floor = np.intersect1d(*(mesh.triangles[mesh.ring == ring] for ring in (rim - 1, rim)))
        angles = self.angles(floor)
        floor, vertices = floor[angles.argsort()], np.sort(angles)[::2]
        angle, lengths = gauss_points(vertices, 6)
        mean = quadratic_interpolation(vertices, angle).toarray() * lengths / lengths.sum()
        waves = np.concatenate([wave_directions(angle, n) for n in self.orders(harmonic)], -1)
        gauges = np.zeros((len(mesh.points), *waves.shape[1:]), complex)
        gauges[floor] = np.tensordot(mean, waves, 1)
        return gauges.reshape(3 * len(gauges), -1)

    def angles(self, nodes: Integers) -> Floats:
        """Clockwise from the tooth's centre line."""
        return -np.angle(self.mesh.points[nodes] / (1j * self.body.shape.sign))

    def joined(self, order: int) -> tuple[Points, Points]:
        """The rings' stiffness under the resting splines, and how their outer circle follows."""
        fit = self._fit(order)
        fit = replace(fit, matrix=fit.matrix[:, self.splines])
        return fit.joined(self.rings.wave(order).stiffness)

    def turning(self, order: int, z: Floats) -> Points:
        """A wave as the rim sees it, whose frame turns with the helix."""
        return np.exp(1j * order * self.body.turn_at(z))

    def _fit(self, order: int) -> Fit:
        return Fit.of(
            self.rings.rings[-1].face,
            self.face,
            np.array(self.body.faces_of(self.body.round_rings)),
            partial(self.turning, -order),
        )

    def under(self, bedded: BandFactor, gauges: Points, harmonic: int) -> "Supported":
        """`bedded` is the rim with a spring of `BED` on each of the `gauges`."""
        count = len(self.splines)
        pushed = np.zeros((len(bedded.inverse), *gauges.shape, count), complex)
        pushed[self.splines, :, :, np.arange(count)] = gauges
        moved = bedded.solve(pushed.reshape(*pushed.shape[:2], -1))
        read = (gauges.conj().T @ moved[self.splines]).swapaxes(0, 1).reshape(moved.shape[-1], -1)
        change = linalg.block_diag(*(self.joined(order)[0] for order in self.orders(harmonic)))
        change -= BED * np.eye(len(change))
        return Supported(bedded, moved, np.linalg.solve(np.eye(len(read)) + change @ read, change))


@dataclass(frozen=True)
class Supported:
    """Stands in for a `BandFactor`. Its inverse is that of `bedded`, less moved @ mix @ moved'."""

    bedded: BandFactor
    moved: Points  # (block, unknown, spring)
    mix: Points

    def in_single_precision(self) -> "Supported":
        return replace(self, bedded=self.bedded.in_single_precision())

    def solve(self, loads: Points) -> Points:
        work = np.tensordot(loads, self.moved.conj(), 2)
        return self.bedded.solve(loads) - self.moved @ (self.mix @ work)

    def compliance(self, loads: Points, probes: Points, near: int) -> tuple[Points, Points]:
        between, probed = self.bedded.compliance(loads, probes, near)
        work = (loads.conj().T @ self.moved).reshape(len(between), -1)
        springs = self.mix @ work.conj().T
        size = loads.shape[1]
        padded = np.pad(springs, [(0, 0), (near * size,) * 2])
        change = [
            probes.conj().T @ moved @ padded[:, block * size : (block + 2 * near + 1) * size]
            for block, moved in enumerate(self.moved)
        ]
        return between - work @ springs, probed - np.reshape(change, probed.shape)
