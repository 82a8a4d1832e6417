"""The hub and web under the rim. Each ring is a solid of revolution, with layers of its own.

By a Fourier series round the axis, a ring is a problem in radius and z alone for each order, and
costs next to nothing beside the teeth. Its elements are those of `revolved`. They are condensed one
after another from the bore outwards, which leaves the stiffness of the circle under the rim.

Unknowns run over the nodes along the radius, the three displacements and the face splines. On a
shaft, the forces at that shaft's ports come after them.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearstiff.analytic.arrays import Complexes, Floats
from gearstiff.analytic.cached import cached_property
from gearstiff.fem.flank import Splines, gauss_points
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.outline import Boundary
from gearstiff.fem.solid.body import HELD_FACE_STIFFNESS, SolidBody
from gearstiff.fem.solid.joint import Projection
from gearstiff.fem.solid.revolved import DIED_AWAY, along_axis, in_section
from gearstiff.fem.solid.shaft import RoundShaft
from gearstiff.fem.solid.strain import moduli

RIGID_SEAT = 1e5  # its stiffness, for a unit modulus


@dataclass(frozen=True)
class RoundRing:
    radii: Floats  # of its elements' edges, from the bore's side; negative in an internal gear
    face: Splines
    moduli: Floats  # times the angle of one sector
    held_at: Floats  # the planes that cannot move axially

    @cached_property
    def _along_axis(self) -> Floats:
        """The four terms of `revolved` along the axis, and a fifth that holds the faces."""
        z, lengths = gauss_points(np.unique(self.face.knots), 3)
        held = self.face.values(self.held_at)
        return np.array([*along_axis(self.face, z, lengths), held.T @ held])

    @cached_property
    def _in_section(self) -> list[Floats]:
        return [in_section(np.array(ends), self.moduli) for ends in pairwise(self.radii)]

    def stiffness(self, element: int, order: int) -> Floats:
        """The stiffness of one element's three nodes in this order, for one sector's angle."""
        hold = HELD_FACE_STIFFNESS * np.diag(np.tile([0.0, 0, 1], 3))
        terms = np.r_[np.polyval(self._in_section[element], order), [hold]]
        matrix = np.tensordot(terms, self._along_axis, (0, 0)).swapaxes(1, 2)
        return matrix.reshape(9 * matrix.shape[1], -1)


@dataclass(frozen=True)
class Wave:
    """One order in all rings, condensed from the bore outwards."""

    stiffness: Floats  # of the outermost circle, and of any ports
    # Outermost first: the ring, a node of it, and that node and the next from the one outside them.
    inwards: list[tuple[int, int, Floats]]
    joints: dict[int, Floats]  # by ring: its outer circle, from the inner one of the next


@dataclass(frozen=True)
class Rings:
    """All that lies under the rim, from the bore or the shaft upwards."""

    rings: list[RoundRing]
    shaft: RoundShaft | None
    top: float  # the radius at which the rim begins

    @classmethod
    def under_rim(cls, mesh: SectorMesh, body: SolidBody) -> "Rings":
        """This body's rings. Their elements along the radius are those of the section's cut."""
        cut, sign = mesh.nodes_on(Boundary.RIGHT_CUT)[::2], body.shape.sign
        held = np.array(body.faces_of(-1) if body.faces == "held" else [])
        rings = []
        for index in range(body.round_rings):
            in_ring = np.isin(cut, mesh.triangles[mesh.ring == index])
            low, high = body.faces_of(index)
            ring = RoundRing(
                sign * abs(mesh.points[cut[in_ring]]),
                Splines(body.knots(range(index, index + 1))),
                moduli(body.poisson_ratio) * 2 * np.pi / abs(body.shape.teeth),
                held[(low <= held) & (held <= high)],
            )
            rings.append(ring)
        top = rings[-1].radii[-1] if rings else body.shape.bore_radius
        return cls(rings, RoundShaft(body, body.shaft) if body.shaft else None, top)

    @property
    def face(self) -> Splines:
        """The face splines of the part that carries the rim."""
        return self._parts[max(self._parts)]

    @cached_property
    def _parts(self) -> dict[int, Splines]:
        """The faces of the rings, after that of the shaft as -1."""
        shaft = {-1: self.shaft.face} if self.shaft else {}
        return shaft | {index: ring.face for index, ring in enumerate(self.rings)}

    @cached_property
    def _joints(self) -> dict[int, Projection]:
        return {
            index: Projection.of(inner, outer, outer.knots[[0, -1]])
            for (index, inner), (_, outer) in pairwise(self._parts.items())
        }

    def feels_shaft(self, order: int) -> bool:
        return bool(self.shaft and abs(order * np.log(self.shaft.radius / self.top)) < DIED_AWAY)

    def _seat(self, order: int, rigid: bool) -> Floats | None:
        if not (self.shaft and self.feels_shaft(order)):
            return None
        if rigid:
            return RIGID_SEAT * np.eye(3 * (len(self.shaft.face.knots) + 1))
        return self.shaft.condensed(order)

    def wave(self, order: int, rigid_seat: bool = False) -> Wave:
        """Condenses this order from the bore outwards."""
        stiffness = self._seat(order, rigid_seat)
        inwards: list[tuple[int, int, Floats]] = []
        joints: dict[int, Floats] = {}
        for index, ring in enumerate(self.rings):
            if stiffness is not None:
                stiffness, joints[index - 1] = self._joints[index - 1].joined(stiffness)
            reached = abs(order * np.log(ring.radii[1:] / self.top)) < DIED_AWAY
            for element in np.flatnonzero(reached).tolist():
                matrix = ring.stiffness(element, order)
                size, first = len(matrix) // 3, 2 * element
                if stiffness is None:  # the bore, or a depth that the wave does not reach
                    matrix, first, inner = matrix[size:, size:], first + 1, size
                else:
                    matrix, inner = np.pad(matrix, (0, len(stiffness) - size)), 2 * size
                    beneath = np.r_[:size, 3 * size : len(matrix)]
                    matrix[np.ix_(beneath, beneath)] += stiffness
                followed = -np.linalg.solve(matrix[:inner, :inner], matrix[:inner, inner:])
                stiffness = matrix[inner:, inner:] + matrix[inner:, :inner] @ followed
                inwards.insert(0, (index, first, followed))
        assert stiffness is not None
        return Wave(stiffness, inwards, joints)

    def displacements(self, order: int, outermost: Complexes) -> list[Complexes]:
        """Each ring's displacement (node, direction, spline), from that of the outermost circle."""
        wave = self.wave(order)
        moved = [
            np.zeros((2 * len(ring.radii) - 1, 3 * (len(ring.face.knots) + 1)), complex)
            for ring in self.rings
        ]
        moved[-1][-1], forces = np.split(outermost, [moved[-1].shape[1]])
        for index, first, followed in wave.inwards:
            outer = first // 2 * 2 + 2
            inside = followed @ np.r_[moved[index][outer], forces]
            moved[index][first:outer] = inside.reshape(outer - first, -1)
            if first == 0 and index:
                beneath = wave.joints[index - 1] @ np.r_[moved[index][0], forces]
                moved[index - 1][-1] = beneath[: moved[index - 1].shape[1]]
        return [each.reshape(len(each), 3, -1) for each in moved]
