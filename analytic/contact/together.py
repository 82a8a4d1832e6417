"""All meshes of a `Train` as one contact problem.

Its points are those of every mesh, and then the rollers of every bore. Each mesh brings its own
dense compliance, and the gears' far fields link them, as `blocks`. Its motions are the rotation of
the driven gear, those of the planets, and the translation of each gear whose support is not rigid.

A gear that floats rests on a spring that is a million times softer than a tooth. That changes no
load, and keeps the gear in the middle of its play where the teeth leave it free.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask, Points
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.contact.blocks import Blocks
from gearstiff.analytic.contact.complementarity import solve_linear
from gearstiff.analytic.contact.descent import Descent
from gearstiff.analytic.contact.far_field import HeldGear
from gearstiff.analytic.contact.problem import ContactProblem, Equilibrium, Flattening
from gearstiff.analytic.contact.train import Train

FLOATING = 1e-7  # times E b, of which a tooth pair has about a fourteenth


@dataclass(frozen=True)
class Places:
    """Where the points of one mesh act on its two gears. Arrays are (position, point)."""

    tooth_pair: Integers
    normal: Points  # in the line frames of `gaps`
    levers: tuple[Floats, Floats]  # on each gear, in its base radii
    ports: tuple[
        Floats, Floats
    ]  # with a last axis: a unit load's part in each of the tooth's ports
    rank: int  # how many shapes of load on one tooth pair its ports can tell apart

    @cached_property
    def tooth_pairs(self) -> Integers:
        return np.unique(self.tooth_pair)

    @cached_property
    def on_tooth(self) -> Mask:
        """As (position, tooth pair, point)."""
        return self.tooth_pair[:, None] == self.tooth_pairs[:, None]

    def on_teeth(self, side: int, loads: Floats) -> Floats:
        """These loads at the ports, as (position, tooth pair, port)."""
        return (self.on_tooth * loads[:, None]) @ self.ports[side]

    def compressed(self, rank: int) -> tuple[Floats, list[Floats]]:
        """The shapes U, and for each gear their parts (position, tooth pair, port, shape).

        They are the leading singular vectors of each tooth pair's ports.
        """
        both = self.on_tooth[..., None] * np.concatenate(self.ports, -1)[:, None]
        parts = np.linalg.eigh(both.swapaxes(2, 3) @ both)[1][..., -rank:]
        shapes = (both @ parts).swapaxes(1, 2).reshape(*self.tooth_pair.shape, -1)
        return shapes, np.split(parts, 2, 2)


@dataclass(frozen=True)
class MeshPoints:
    """One mesh, in the units of its own pair, whose loads are per face width."""

    places: Places
    compliance: Floats
    gap: Floats
    start: Floats  # loads, of which a linear problem uses only which are positive
    flattening: Flattening | None = None


@dataclass(frozen=True)
class TrainState:
    """Arrays have a row for each position."""

    motion: Floats  # (position, member, motion of `Meshing.closing`), with the members' offsets
    tangent: Floats  # of the driven rotation
    loads: list[Floats]  # by member, as (position, sector, port); positive ones pull
    rollers: Floats  # the force on each

    def put(self, rows: Integers, part: "TrainState") -> None:
        ours, theirs = ([s.motion, s.tangent, s.rollers, *s.loads] for s in (self, part))
        for whole, values in zip(ours, theirs, strict=True):
            whole[rows] = values


@dataclass(frozen=True)
class TrainContact:
    train: Train
    gears: Sequence[HeldGear]  # by member
    force: float  # the driven gear's torque over its base radius, as F / m^2

    def at(self, rows: Integers) -> "TrainContact":
        return replace(self, train=self.train.at(rows))

    @cached_property
    def _stiffness(self) -> Floats:
        """As (member, motion). It is infinite where a motion is held, and 0 where it is driven."""
        pair = self.train.meshings[0].pair
        soft, found = FLOATING * pair.mean_modulus_MPa * pair.face_width, []
        for member in self.train.members:
            hold = member.gear.hold
            radial = soft if hold.kind == "rollers" else max(hold.radial_stiffness, soft)
            found.append(
                [radial, radial, {"driven": 0, "free": soft, "held": inf}[member.rotation]]
            )
        return np.array(found)

    @cached_property
    def _moving(self) -> Integers:
        """The problem's motions among all, with the driven one first."""
        stiffness = self._stiffness.ravel()
        return stiffness.argsort(kind="stable")[: np.isfinite(stiffness).sum()]

    @cached_property
    def _on_rollers(self) -> list[int]:
        return [n for n, held in enumerate(self.gears) if held.gear.hold.kind == "rollers"]

    @cached_property
    def offsets(self) -> Floats:
        """The members' offsets as motions, (position, member and motion)."""
        offsets = np.array([member.offset for member in self.train.members]).T
        return np.stack([offsets.real, offsets.imag, 0 * offsets.real], -1).reshape(
            len(offsets), -1
        )

    def _closing(self, mesh: int, normal: Points, levers: Sequence[Floats]) -> Floats:
        """R of these points of a mesh, for the motions of all members."""
        meshing = self.train.meshings[mesh]
        closing = np.zeros((len(normal), len(self.gears), 3, normal.shape[1]))
        for side, member in enumerate(meshing.members):
            closing[:, member] = meshing.closing(side, normal, levers[side])
        return closing.reshape(len(normal), -1, normal.shape[1])

    def approach(self, mesh: int, motion: Floats) -> Floats:
        """How far these motions of the members close a mesh, together with any waviness."""
        ones = np.ones((len(motion), 1))
        closing = self._closing(mesh, ones + 0j, (ones, ones))[..., 0]
        return (closing * motion.reshape(len(motion), -1)).sum(1) + self.train.meshings[mesh].proud

    def _signs(self, mesh: int, side: int) -> Floats:
        """They take a tooth's ports from the pair's frame into the gear's own."""
        meshing = self.train.meshings[mesh]
        mirror = self.gears[meshing.members[side]].field.mirror
        return mirror if meshing.hand(side) < 0 else abs(mirror)

    def port_loads(self, mesh: int, side: int, places: Places, loads: Floats) -> Floats:
        """A mesh's loads on one of its gears, as (position, sector, port)."""
        meshing = self.train.meshings[mesh]
        gear = self.gears[meshing.members[side]]
        on_teeth = places.on_teeth(side, -loads * meshing.pair.face_width) * self._signs(mesh, side)
        found = np.zeros((len(loads), *gear.rigid.shape[:2]))
        where = np.arange(len(loads))[:, None], meshing.sectors(side, places.tooth_pairs)
        np.add.at(found[..., : gear.tooth_ports], where, on_teeth)
        return found

    def solve(
        self, meshes: Sequence[MeshPoints], rollers: Floats | None = None
    ) -> tuple[list[Equilibrium], TrainState]:
        """Each mesh's solution, and the train's. `rollers` are the forces of an earlier solve."""
        problem, count = self._problem(meshes), len(self.train)
        blocks = problem.compliance
        assert isinstance(blocks, Blocks)
        widths = [meshing.pair.face_width for meshing in self.train.meshings]
        bearings = [self.gears[member] for member in self._on_rollers]
        springs = np.concatenate([[], *([b.roller_compliance] * len(b.pads) for b in bearings)])
        if rollers is None:
            rollers = np.full((count, len(springs)), self.force / max(len(springs), 1))
        start = np.hstack([*(m.start * b for m, b in zip(meshes, widths, strict=True)), rollers])
        first_roller = start.shape[1] - len(springs)

        def flattening(loads: Floats) -> Floats:
            each = zip(meshes, blocks.by_block(loads), widths, strict=False)
            of_meshes = (m.flattening(part / b) for m, part, b in each if m.flattening)
            return np.hstack([*of_meshes, springs * loads[:, first_roller:]])

        if meshes[0].flattening:
            whole = Descent(problem, flattening).solve(start)
        else:
            whole = solve_linear(problem, np.pad(springs, (first_roller, 0)), start > 0)
        motion = self.offsets.copy()
        motion[:, self._moving] += whole.motion
        loads, left = blocks.by_block(whole.loads), blocks.by_block(whole.residual)
        states = [
            Equilibrium(loads[n] / b, self.approach(n, motion)[:, None], whole.tangent / b, left[n])
            for n, b in enumerate(widths)
        ]
        on_gears = [
            sum(self.port_loads(n, side, meshes[n].places, states[n].loads) for n, side in loading)
            for loading in map(self.train.loading, range(len(self.gears)))
        ]
        for member, forces in zip(self._on_rollers, loads[len(meshes) :], strict=True):
            on_gears[member] -= np.tensordot(forces, self.gears[member].pads, 1)
        motion, rollers = motion.reshape(count, -1, 3), whole.loads[:, first_roller:]
        return states, TrainState(motion, whole.tangent, list(map(np.asarray, on_gears)), rollers)

    def _problem(self, meshes: Sequence[MeshPoints]) -> ContactProblem:
        count, widths = len(self.train), (each.pair.face_width for each in self.train.meshings)
        # Cholesky's method reads one triangle, and a soft ring's rounding would set the two apart.
        own: list[Floats] = [
            (m.compliance + m.compliance.mT) / (2 * b) for m, b in zip(meshes, widths, strict=True)
        ]
        closing = [self._closing(n, m.places.normal, m.places.levers) for n, m in enumerate(meshes)]
        gap = [
            mesh.gap
            - (self.offsets[:, None] @ each)[:, 0]
            - own.proud[:, None] * mesh.places.levers[0]
            for mesh, each, own in zip(meshes, closing, self.train.meshings, strict=True)
        ]
        for member in self._on_rollers:
            gear = self.gears[member]
            own.append(np.broadcast_to(gear.between_pads, (count, *gear.between_pads.shape)))
            gap.append(np.zeros((count, len(gear.pads))))
            closing.append(np.zeros((count, 3 * len(self.gears), len(gear.pads))))
            closing[-1][:, 3 * member : 3 * member + 2] = gear.rigid_pads.T[:2]
        return ContactProblem(
            Blocks(own, *self._links([mesh.places for mesh in meshes])),
            np.hstack(gap),
            np.concatenate(closing, 2)[:, self._moving],
            self.force * np.eye(len(self._moving))[0],
            self._stiffness.ravel()[self._moving],
        )

    def _links(self, places: Sequence[Places]) -> tuple[list[Floats], Floats]:
        """The shapes U and their compliance S.

        The shapes of a bore's rollers are their deflections under each shape of the meshes.
        """
        rank = max(each.rank for each in places)
        shapes, parts = map(list, zip(*(each.compressed(rank) for each in places), strict=True))
        starts, count = np.cumsum([0, *(each.shape[2] for each in shapes)]), len(self.train)
        between = np.zeros((count, starts[-1], starts[-1]))
        for member, gear in enumerate(self.gears):
            loading, meshings = self.train.loading(member), self.train.meshings
            index = np.concatenate([np.arange(*starts[n : n + 2]) for n, _ in loading])
            sectors = np.hstack([meshings[n].sectors(s, places[n].tooth_pairs) for n, s in loading])
            ports = np.hstack([parts[n][s] * self._signs(n, s)[:, None] for n, s in loading])
            mesh = np.concatenate([[n] * len(places[n].tooth_pairs) for n, _ in loading])
            by_ports = gear.between_teeth(sectors, 1.0 * (mesh[:, None] != mesh))
            by_shapes = ports.swapaxes(2, 3)[:, :, None] @ by_ports @ ports[:, None]
            between[:, index[:, None], index] += by_shapes.swapaxes(2, 3).reshape(
                count, len(index), -1
            )
            if member in self._on_rollers:
                moved = gear.under_pads[..., : gear.tooth_ports].swapaxes(0, 1)[sectors] @ ports
                shapes.append(moved.swapaxes(1, 2).reshape(count, len(gear.pads), -1))
                added = between.shape[1] + np.arange(len(index))
                between = np.pad(between, [(0, 0), (0, len(index)), (0, len(index))])
                between[:, added, index] = between[:, index, added] = 1
        return shapes, between

    def opening(
        self, mesh: int, others: Places, state: TrainState, solved: Places, loads: Floats
    ) -> Floats:
        """How far the train opens further points of a mesh, but for that mesh's own compliance.

        `loads` are the mesh's own, at the points `solved`.
        """
        meshing, rows = self.train.meshings[mesh], np.arange(len(loads))[:, None]
        closing = self._closing(mesh, others.normal, others.levers)
        opening = -(state.motion.reshape(len(loads), 1, -1) @ closing)[:, 0]
        opening -= meshing.proud[:, None] * others.levers[0]
        for side, member in enumerate(meshing.members):
            gear, own = self.gears[member], self.port_loads(mesh, side, solved, loads)
            moved = gear.moved(state.loads[member]) - gear.on_mean_hold(own)
            at_teeth = moved[rows, meshing.sectors(side, others.tooth_pair), : gear.tooth_ports]
            opening -= (at_teeth * self._signs(mesh, side) * others.ports[side]).sum(-1)
        return opening
