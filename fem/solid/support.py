"""The rim on its rings, or on its shaft, by Woodbury's identity.

A harmonic h of the rim holds the waves of every order h + k z, but only the longest few reach down
to the rings. Those couple all layers with each other, which would spoil the band. So the rim is
factorised on a bed of plain springs, as K_0. If G reads those waves under the rim, and D is the
rings' stiffness less the bed's, the true inverse is

    K^-1 = K_0^-1 - W U W*,    with W = K_0^-1 G and U = (I + D G* W)^-1 D.

W is called `moved`, and U `update`. The bed drops out exactly.

On a shaft, many waves may reach down, so there only the longest gets that update. The others are
under two pitches long and couple only near layers. Their stiffness is cut to the bandwidth, with
the rest lumped on the diagonal, and is factorised with the rim.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import linalg

from gearstiff.analytic.arrays import Complexes, Floats, Integers
from gearstiff.analytic.cached import cached_property
from gearstiff.fem.flank import Splines, gauss_points, quadratic_interpolation
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.outline import Boundary
from gearstiff.fem.solid.banded import BANDWIDTH, BandFactor
from gearstiff.fem.solid.body import SolidBody
from gearstiff.fem.solid.joint import Projection
from gearstiff.fem.solid.revolved import DIED_AWAY
from gearstiff.fem.solid.rings import Rings
from gearstiff.fem.solid.shaft import WHOLE_ORDERS

BED = 1.0  # for a unit modulus; any stiffness gives the same result


def wave_directions(angle: Floats, order: int) -> Complexes:
    """How a wave moves the points at these angles, as (angle, x y z, unknown of a ring)."""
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
        """The rim's face splines that rest on the rings."""
        return np.flatnonzero(abs(self._fit(0).matrix).max(0) > 1e-9)

    def orders(self, harmonic: int) -> list[int]:
        """The orders in this harmonic whose waves reach down to the rings."""
        teeth = abs(self.body.shape.teeth)
        depth = abs(np.log(self.body.shape.root_radius / self.rings.top))
        every = (self.body.shape.sign * (harmonic + teeth * np.arange(-4, 5))).tolist()
        return [order for order in every if abs(order) * depth <= DIED_AWAY]

    def long_orders(self, harmonic: int) -> list[int]:
        """The orders that get Woodbury's update."""
        return [n for n in self.orders(harmonic) if not self.body.shaft or abs(n) == harmonic]

    def short_waves(self, harmonic: int) -> tuple[list[int], Complexes]:
        """The orders that join the band, and their springs.

        Those have the axes spline, spline, order and direction, and order and direction again.
        """
        orders = [n for n in self.orders(harmonic) if n not in self.long_orders(harmonic)]
        count, apart = len(self.splines), abs(self.splines[:, None] - self.splines)
        springs = np.zeros((count, count, len(orders), 3, len(orders), 3), complex)
        for index, order in enumerate(orders):
            whole = self.joined(order)[0].reshape(3, count, 3, count).transpose(1, 3, 0, 2)
            near = whole * (apart <= BANDWIDTH)[..., None, None]
            # What lies beyond the band goes onto the diagonal, which keeps an even load right.
            beyond = (whole - near).sum(1)
            near[np.diag_indices(count)] += (beyond + beyond.conj().swapaxes(1, 2)) / 2
            springs[:, :, index, :, index] = _made_stable(near)
        return orders, springs.reshape(count, count, 3 * len(orders), 3 * len(orders))

    def gauges(self, orders: list[int]) -> Complexes:
        """The matrix G (unknown of the section, order and direction) of these orders."""
        mesh, rim = self.mesh, self.body.round_rings
        floor = mesh.nodes_on(Boundary.BORE)
        if rim:
            floor = np.intersect1d(*(mesh.triangles[mesh.ring == ring] for ring in (rim - 1, rim)))
        angles = self.angles(floor)
        floor, vertices = floor[angles.argsort()], np.sort(angles)[::2]
        angle, lengths = gauss_points(vertices, 6)
        mean = quadratic_interpolation(vertices, angle).toarray() * lengths / lengths.sum()
        waves = np.concatenate([wave_directions(angle, n) for n in orders], -1)
        gauges = np.zeros((len(mesh.points), *waves.shape[1:]), complex)
        gauges[floor] = np.tensordot(mean, waves, 1)
        return gauges.reshape(3 * len(gauges), -1)

    def angles(self, nodes: Integers) -> Floats:
        """The nodes' angles, clockwise from the tooth's centre line."""
        return -np.angle(self.mesh.points[nodes] / (1j * self.body.shape.sign))

    def joined(self, order: int, rigid_seat: bool = False) -> tuple[Complexes, Complexes]:
        """The rings' stiffness under the resting splines, and how their outer circle follows."""
        fit = self._fit(order)
        fit = replace(fit, matrix=fit.matrix[:, self.splines])
        return fit.joined(self.rings.wave(order, rigid_seat).stiffness)

    def turning(self, order: int, z: Floats) -> Complexes:
        """A wave as the rim sees it, whose frame turns with the helix."""
        return np.exp(1j * order * self.body.turn_at(z))

    def _fit(self, order: int) -> Projection:
        return Projection.of(
            self.rings.face,
            self.face,
            np.array(self.body.faces_of(self.body.round_rings)),
            partial(self.turning, -order),
        )

    def under(self, bedded: BandFactor, gauges: Complexes, harmonic: int) -> "Supported":
        """`bedded` is the rim with a spring of `BED` on each of the `gauges`."""
        if self.body.shaft and harmonic not in WHOLE_ORDERS:  # nothing there is nearly rigid
            bedded = bedded.in_single_precision()
        moved, read = on_its_bed(bedded, gauges, self.splines)
        orders, size = self.long_orders(harmonic), 3 * len(self.splines)
        joined = [self.joined(order)[0] for order in orders]
        update = woodbury([each[:size, :size] for each in joined], read)
        if not any(map(self.rings.feels_shaft, orders)):
            return Supported(bedded, moved, update)
        on_bore = woodbury([self.joined(order, rigid_seat=True)[0] for order in orders], read)
        passed = -linalg.block_diag(*(each[:size, size:] for each in joined))
        by_ports = passed - update @ (read @ passed)
        between = passed.conj().T @ read @ by_ports
        between -= linalg.block_diag(*(each[size:, size:] for each in joined))
        return Supported(bedded, moved, update, OnShaft(on_bore - update, by_ports, between))


def on_its_bed(
    bedded: BandFactor, gauges: Complexes, splines: Integers
) -> tuple[Complexes, Complexes]:
    """W and G* W, for these `gauges` on each of these face `splines`."""
    kind = np.result_type(bedded.inverse[0], np.complex64)
    pushed = np.zeros((len(bedded.inverse), *gauges.shape, len(splines)), kind)
    pushed[splines, :, :, np.arange(len(splines))] = gauges
    moved = bedded.solve(pushed.reshape(*pushed.shape[:2], -1))
    return moved, (gauges.conj().T @ moved[splines]).swapaxes(0, 1).reshape(moved.shape[-1], -1)


def _made_stable(springs: Complexes) -> Complexes:
    """Makes springs that were cut to the band positive definite again. The cut lets them give way
    to ripples that are too short for the shaft's own layers.

    A stiffness against curvature, as slight as will do, stops that and leaves smooth loads alone.
    """
    count = len(springs)
    bends = np.diff(np.eye(count), 2, axis=0)
    ripples = np.multiply.outer(bends.T @ bends + 0.01 * np.eye(count), np.eye(3))
    added, step = 0.0, 1e-3 * abs(springs).max()
    while True:
        stable = springs + added * ripples
        flat = stable.swapaxes(1, 2).reshape(3 * count, -1)
        try:
            np.linalg.cholesky(flat + 1e-6 * step * np.eye(3 * count))
        except np.linalg.LinAlgError:
            added = 4 * added or step
        else:
            return stable


def woodbury(stiffnesses: list[Complexes], read: Complexes) -> Complexes:
    """The matrix U, from the rings' `stiffnesses` by order and from `read`, which is G* W."""
    change = linalg.block_diag(*stiffnesses) - BED * np.eye(len(read))
    return np.linalg.solve(np.eye(len(read)) + change @ read, change).astype(read.dtype)


@dataclass(frozen=True)
class OnShaft:
    """What a shaft adds to `Supported`. Only the harmonics 0 and 1 have ports."""

    update_on_bore: (
        Complexes  # how much greater U would be on a rigid bore, and the compliance less
    )
    by_ports: Complexes  # (spring, port): a port's force moves the rim by `moved` times this
    between_ports: Complexes


@dataclass(frozen=True)
class Supported:
    """Stands in for a `BandFactor`, with the inverse K_0^-1 - W U W*."""

    bedded: BandFactor
    moved: Complexes  # (block, unknown, spring)
    update: Complexes
    on_shaft: OnShaft | None = None

    def in_single_precision(self) -> "Supported":
        return replace(self, bedded=self.bedded.in_single_precision())

    def solve(self, loads: Complexes) -> Complexes:
        work = np.tensordot(self.moved.conj(), loads, ((0, 1), (0, 1)))
        return self.bedded.solve(loads) - self.moved @ (self.update @ work)

    def work(self, loads: Complexes) -> Complexes:
        """The work (block and load, spring) of these loads on each block with the columns of W."""
        return (loads.conj().T @ self.moved).reshape(-1, len(self.update))

    def compliance(
        self, loads: Complexes, probes: Complexes, near: int
    ) -> tuple[Complexes, Complexes]:
        between, probed = self.bedded.compliance(loads, probes, near)
        work = self.work(loads)
        springs = self.update @ work.conj().T
        size = loads.shape[1]
        padded = np.pad(springs, [(0, 0), (near * size,) * 2])
        change = [
            probes.conj().T @ moved @ padded[:, block * size : (block + 2 * near + 1) * size]
            for block, moved in enumerate(self.moved)
        ]
        return between - work @ springs, probed - np.reshape(change, probed.shape)
