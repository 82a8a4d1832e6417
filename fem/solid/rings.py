"""The hub and web under the rim. Each ring is a solid of revolution, with layers of its own.

Round the gear it moves as a wave exp(i order angle), with the angle clockwise. So a ring is a
problem in radius and z alone, and costs next to nothing beside the teeth. Its unknowns are, for
each node along the radius, the radial, tangential and axial displacement of each face spline. The
tangential one lags by a quarter wave, which makes every matrix real.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from gearstiff.analytic.arrays import Floats, Points
from gearstiff.fem.flank import Splines, gauss_points, quadratic_interpolation
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.outline import Boundary
from gearstiff.fem.solid.body import HOLDING, SolidBody
from gearstiff.fem.solid.joint import Fit
from gearstiff.fem.solid.strain import moduli

DIED_AWAY = 5.5  # order times ln(radius): what lies deeper changes a wave's compliance by 0.2 %


@dataclass(frozen=True)
class RoundRing:
    radii: Floats  # of its elements' edges, from the bore's side; negative in an internal gear
    face: Splines
    moduli: Floats  # times the angle of one sector
    held_at: Floats  # the planes that cannot move axially

    @cached_property
    def _along_axis(self) -> Floats:
        """Value with value, value with slope, slope with value, slope with slope, and the hold."""
        z, lengths = gauss_points(np.unique(self.face.knots), 3)
        both, held = (self.face.values(z), self.face.values(z, 1)), self.face.values(self.held_at)
        products = [one.T @ (lengths[:, None] * other) for one in both for other in both]
        return np.array([*products, held.T @ held])

    def stiffness(self, element: int, order: int) -> Floats:
        """Of the element's three nodes, for one sector."""
        ends = self.radii[element : element + 2]
        radius, lengths = gauss_points(ends, 4)
        value, ahead, behind = (
            quadratic_interpolation(ends, radius + step).T.toarray() for step in (0, 1e-3, -1e-3)
        )
        slope, over_radius, none = (ahead - behind) / 2e-3, value / radius[:, None], 0 * value
        around = order * over_radius
        # Rows are the strains rr, tt, zz, rt, tz and rz; columns the three displacements.
        of_value = [
            [slope, none, none],
            [over_radius, around, none],
            [none, none, none],
            [-around, slope - over_radius, none],
            [none, none, -around],
            [none, none, slope],
        ]
        of_slope = np.zeros(np.shape(of_value))
        of_slope[[2, 4, 5], [2, 1, 0]] = value
        both = np.array([of_value, of_slope]).transpose(0, 3, 1, 4, 2).reshape(2, -1, 6, 9)
        stressed = (lengths * abs(radius))[:, None, None] * (self.moduli @ both)
        in_section = np.einsum("apsi,bpsj->abij", both, stressed).reshape(4, 9, 9)
        in_section = np.r_[in_section, [HOLDING * np.diag(np.tile([0.0, 0, 1], 3))]]
        matrix = np.tensordot(in_section, self._along_axis, (0, 0)).swapaxes(1, 2)
        return matrix.reshape(9 * matrix.shape[1], -1)


@dataclass(frozen=True)
class Wave:
    """One order in all rings, condensed from the bore outwards."""

    stiffness: Floats  # of the outermost circle
    # Outermost first: the ring, a node of it, and that node and the next from the one outside them.
    inwards: list[tuple[int, int, Floats]]
    joints: dict[int, Floats]  # by ring: its outer circle, from the inner one of the next


@dataclass(frozen=True)
class Rings:
    """From the bore up to the rim."""

    rings: list[RoundRing]

    @classmethod
    def under_rim(cls, mesh: SectorMesh, body: SolidBody) -> "Rings":
        """The elements along the radius are those of the section's cut."""
        cut, sign = mesh.nodes_on(Boundary.RIGHT_CUT)[::2], body.shape.sign
        held = np.array(body.faces_of(-1) if body.faces == "held" else [])
        rings = []
        for index in range(body.round_rings):
            own = np.isin(cut, mesh.triangles[mesh.ring == index])
            low, high = body.faces_of(index)
            ring = RoundRing(
                sign * abs(mesh.points[cut[own]]),
                Splines(body.knots(range(index, index + 1))),
                moduli(body.poisson_ratio) * 2 * np.pi / abs(body.shape.teeth),
                held[(low <= held) & (held <= high)],
            )
            rings.append(ring)
        return cls(rings)

    @cached_property
    def _joints(self) -> list[Fit]:
        return [
            Fit.of(inner.face, outer.face, outer.face.knots[[0, -1]])
            for inner, outer in pairwise(self.rings)
        ]

    def wave(self, order: int) -> Wave:
        top, stiffness = self.rings[-1].radii[-1], None
        inwards: list[tuple[int, int, Floats]] = []
        joints: dict[int, Floats] = {}
        for index, ring in enumerate(self.rings):
            if stiffness is not None:
                stiffness, joints[index - 1] = self._joints[index - 1].joined(stiffness)
            reached = abs(order * np.log(ring.radii[1:] / top)) < DIED_AWAY
            for element in np.flatnonzero(reached).tolist():
                matrix = ring.stiffness(element, order)
                size, first = len(matrix) // 3, 2 * element
                if stiffness is None:  # the bore, or a depth that the wave does not reach
                    matrix, first = matrix[size:, size:], first + 1
                else:
                    matrix[:size, :size] += stiffness
                followed = -np.linalg.solve(matrix[:-size, :-size], matrix[:-size, -size:])
                stiffness = matrix[-size:, -size:] + matrix[-size:, :-size] @ followed
                inwards.insert(0, (index, first, followed))
        assert stiffness is not None
        return Wave(stiffness, inwards, joints)

    def displacements(self, order: int, outermost: Points) -> list[Points]:
        """For each ring, (node, displacement, spline), from those of the outermost circle."""
        wave = self.wave(order)
        moved = [
            np.zeros((2 * len(ring.radii) - 1, 3 * (len(ring.face.knots) + 1)), complex)
            for ring in self.rings
        ]
        moved[-1][-1] = outermost
        for index, first, followed in wave.inwards:
            outer = first // 2 * 2 + 2
            moved[index][first:outer] = (followed @ moved[index][outer]).reshape(outer - first, -1)
            if first == 0:
                moved[index - 1][-1] = wave.joints[index - 1] @ moved[index][0]
        return [each.reshape(len(each), 3, -1) for each in moved]
