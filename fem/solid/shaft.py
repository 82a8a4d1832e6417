"""The whole shaft as a solid of revolution, condensed onto the gear's seat for each wave.

Its elements and unknowns are those of `revolved`. Only the orders 0 (twist and thrust) and 1
(bending) run along the shaft, and move it as a whole. For those the seat's mean rigid motion is
held, and the mean motions of some sections are kept as ports, at which `bearings` acts later.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.geometry.shaft import SAME_PLACE, stretches_within
from gearstiff.fem.flank import Splines, gauss_points, quadratic_interpolation
from gearstiff.fem.solid.banded import BANDWIDTH, BandFactor
from gearstiff.fem.solid.body import THINNEST_LAYER, SolidBody, SolidShaft, divided
from gearstiff.fem.solid.revolved import DIED_AWAY, along_axis, in_section
from gearstiff.fem.solid.strain import moduli

WHOLE_ORDERS = (0, 1)
GROWTH = 0.7  # of the elements, per distance from the seat or from a step
AT_A_STEP = 0.15  # of the radius
FEWEST_LAYERS = 30  # along a slender shaft, whose layers may be longer than its radius
ORDER_STEP = 1.6
SEAT_COMPLIANCE = 1e-7  # what is left to the seat's mean motion, for a unit modulus


def mean_motion(order: int, radius: Floats, z: Floats, weights: Floats) -> Floats:
    """The matrix (mode, point, direction) that reads the best-fitting rigid motion of these points.

    The modes are twist and thrust in the order 0, and translation and slope at z = 0 in order 1.
    """
    none, one = 0 * radius, 0 * radius + 1
    modes = (
        [[one, -one, none], [z, -z, -radius]]
        if order
        else [[none, radius, none], [none, none, one]]
    )
    shapes = np.array(modes).swapaxes(1, 2)
    weighted = (shapes * weights[:, None]).reshape(2, -1)
    return np.linalg.solve(weighted @ shapes.reshape(2, -1).T, weighted).reshape(shapes.shape)


@dataclass(frozen=True)
class RoundShaft:
    body: SolidBody
    shaft: SolidShaft

    @property
    def radius(self) -> float:
        """The radius out to which the shaft is modelled. A shoulder puts it beyond the seat's."""
        return self.body.shape.bore_radius

    @cached_property
    def _depth(self) -> float:
        return self.body.shape.root_radius - self.radius

    @cached_property
    def radii(self) -> Floats:
        """The radii of the elements' edges."""
        marks = {r for each in self.shaft.stretches for r in (each.radius, each.inner_radius)}
        ordered = np.unique([self.radius, *(r for r in marks if abs(r - self.radius) > 1e-6)])

        def size(radius: Floats) -> Floats:
            near = min(max(self._depth, 0.5), 0.3 * self.radius)
            return (near + GROWTH * abs(radius - self.radius)) / self.body.refinement

        return np.unique([r for ends in pairwise(ordered) for r in divided(*ends, size)])

    @cached_property
    def _knots(self) -> list[Floats]:
        """The layers' edges, in a list for each length between two steps or ports."""
        stretches, seat = self.shaft.stretches, self.body.faces_of(0)
        steps = [stretches[0].low, *(each.high for each in stretches)]
        marks = list(seat)
        for place in (*steps, *self.shaft.places):
            if min(abs(place - mark) for mark in marks) > 2 * SAME_PLACE:
                marks.append(place)
        return [self._layers(low, high) for low, high in pairwise(sorted(marks))]

    def _layers(self, low: float, high: float) -> Floats:
        stretches, (first, last) = self.shaft.stretches, self.body.faces_of(0)
        radius = min((each.radius for each in stretches_within(stretches, low, high)), default=1.0)
        longest = max(radius, (stretches[-1].high - stretches[0].low) / FEWEST_LAYERS)
        on_seat = max(2 * THINNEST_LAYER, self._depth / 2)

        def size(z: Floats) -> Floats:
            by_step = AT_A_STEP * radius + GROWTH * np.minimum(z - low, high - z)
            by_seat = on_seat + GROWTH * np.maximum(np.maximum(first - z, z - last), 0)
            return np.minimum(np.minimum(by_step, by_seat), longest) / self.body.refinement

        return divided(low, high, size)

    @cached_property
    def whole(self) -> Splines:
        return Splines(np.concatenate(self._knots))

    @cached_property
    def face(self) -> Splines:
        """The splines of `whole` that lie on the seat."""
        low, high = self.body.faces_of(0)
        return Splines(np.concatenate([k for k in self._knots if low < k.mean() < high]))

    @cached_property
    def _seat(self) -> tuple[Integers, int]:
        """The numbers of the seat's splines, and that of its node along the radius."""
        before = sum(len(knots) for knots in self._knots if knots.mean() < self.face.knots[0])
        node = 2 * int(abs(self.radii - self.radius).argmin())
        return before + np.arange(len(self.face.knots) + 1), node

    def _materials(self, radius: float, z: Floats) -> Floats:
        """The modulus and Poisson's ratio at each z. Where the shaft is thin, the gear fills in."""
        found, (low, high) = np.zeros((len(z), 2)), self.body.faces_of(0)
        stretches, seated = self.shaft.stretches, (low < z) & (z < high)
        which = np.searchsorted([each.high for each in stretches[:-1]], z)
        for index, each in enumerate(stretches):
            if each.inner_radius < radius < each.radius:
                found[which == index] = each.modulus, each.poisson_ratio
            elif radius > each.radius:
                found[(which == index) & seated] = 1, self.body.poisson_ratio
        found[seated & (radius > self.radius)] = 0
        return found

    @cached_property
    def _elements(self) -> list[tuple[int, Floats, Floats]]:
        """For each element and Poisson's ratio: its band along the axis, and its section's terms.

        The band is (term, spline, how many before it); the section's are by power of the order.
        """
        z, lengths = gauss_points(np.unique(self.whole.knots), 3)
        found, sector = [], 2 * np.pi / self.body.shape.teeth
        rows = np.arange(len(self.whole.knots) + 1)[:, None]
        for element, ends in enumerate(pairwise(self.radii)):
            modulus, ratios = self._materials(np.mean(ends), z).T
            for ratio in np.unique(ratios[modulus > 0]):
                products = along_axis(self.whole, z, lengths * modulus * (ratios == ratio))
                band = products[:, rows, rows - np.arange(BANDWIDTH + 1)]
                found.append((element, band, in_section(np.array(ends), sector * moduli(ratio))))
        return found

    def _blocks(self, order: float) -> Floats:
        """The banded stiffness, as (spline, how many splines before it, unknown, unknown)."""
        size = 3 * (2 * len(self.radii) - 1)
        blocks = np.zeros((len(self.whole.knots) + 1, BANDWIDTH + 1, size, size))
        for element, band, powers in self._elements:
            of_element, terms = slice(6 * element, 6 * element + 9), np.polyval(powers, order)
            blocks[:, :, of_element, of_element] += np.tensordot(band, terms, (0, 0))
        return blocks

    def _gauge(
        self, order: int, radius: Floats, z: Floats, weights: Floats, about: float
    ) -> Floats:
        """The matrix (spline, unknown, mode) that reads the mean motion of these points."""
        reading = mean_motion(order, radius, z - about, weights)
        nodes = quadratic_interpolation(self.radii, radius).toarray()
        gauge = np.einsum("ps,np,mpd->sndm", self.whole.values(z), nodes, reading, optimize=False)
        return gauge.reshape(len(gauge), -1, 2)

    def _ports(self, order: int) -> Floats:
        """The matrix (spline, unknown, port) that reads both modes at each place, and last the
        seat's.
        """
        (low, high), gauges = self.body.faces_of(0), []
        for place in self.shaft.port_places:
            both = stretches_within(
                self.shaft.stretches, place - 3 * SAME_PLACE, place + 3 * SAME_PLACE
            )
            inner, outer = max(s.inner_radius for s in both), min(s.radius for s in both)
            if low - 3 * SAME_PLACE < place < high + 3 * SAME_PLACE:
                outer = min(outer, self.radius)
            radius, widths = gauss_points(np.unique(self.radii.clip(inner, outer)), 3)
            z = np.full(len(radius), np.clip(place, *self.whole.knots[[0, -1]]))
            gauges.append(self._gauge(order, radius, z, radius * widths, place))
        z, lengths = gauss_points(np.unique(self.face.knots), 3)
        gauges.append(self._gauge(order, 0 * z + self.shaft.seat_radius, z, lengths, 0))
        return np.concatenate(gauges, -1)

    def _reached(self, order: float) -> tuple[slice, slice]:
        """The splines and the unknowns beyond which this wave has died away."""
        if order in WHOLE_ORDERS:
            return slice(0, None), slice(0, None)
        reach, knots = DIED_AWAY / abs(order), self.whole.knots
        ends = self.face.knots[[0, -1]] + reach * self.radius * np.array([-1, 1])
        first, last = np.searchsorted(knots, ends)
        inner, outer = np.searchsorted(self.radii, self.radius * np.exp([-reach, reach]))
        return slice(first, last + 1), slice(max(6 * inner - 3, 0), 6 * outer + 3)

    def condensed(self, order: int) -> Floats:
        """The shaft's mixed matrix in this order.

        It takes the seat's displacements and the ports' forces to the seat's forces and, negated,
        the ports' displacements. Only the `WHOLE_ORDERS` have ports.
        """
        if 2 * abs(order) <= self.body.shape.teeth:
            return self._solved(order)
        # A short wave's stiffness is nearly in proportion to its order, so a few stand for all.
        first = self.body.shape.teeth / 2
        step = int(np.log(abs(order) / first) / np.log(ORDER_STEP))
        low, high = first * ORDER_STEP ** np.array([step, step + 1])
        share = (abs(order) - low) / (high - low)
        mirror = np.repeat([1, np.sign(order), 1], len(self.face.knots) + 1)
        matrix = (1 - share) * self._kept(low) + share * self._kept(high)
        return mirror[:, None] * matrix * mirror

    @cached_property
    def _kept(self) -> Callable[[float], Floats]:
        return cache(self._solved)

    def _solved(self, order: float) -> Floats:
        """The Schur complement of the shaft on its seat, with the ports as further rows."""
        (splines, unknowns), (seated, node) = self._reached(order), self._seat
        blocks = self._blocks(order)[splines, :, unknowns, unknowns]
        rows, seat = seated - splines.start, 3 * node - unknowns.start + np.arange(3)
        columns = _columns(blocks, rows, seat)
        if order in WHOLE_ORDERS:
            columns = np.concatenate([columns, -self._ports(round(order))], -1)
        on_seat = columns[rows, seat[:, None]].reshape(3 * len(rows), -1)
        matrix = np.pad(on_seat, [(0, on_seat.shape[1] - len(on_seat)), (0, 0)])
        matrix[len(on_seat) :, : len(on_seat)] = on_seat[:, len(on_seat) :].T
        free = np.einsum("sii->si", blocks[:, 0]) > 0
        free[np.ix_(rows, seat)] = False

        def block(i: int, j: int) -> Floats:
            kept = blocks[i, i - j] * free[i, :, None] * free[j]
            return kept + np.diag(~free[i]) if i == j else kept

        swept = BandFactor.of(block, len(blocks)).swept(columns * free[..., None])
        swept = swept.reshape(-1, len(matrix))
        matrix -= swept.T @ swept
        return self._with_seat_held(matrix) if order in WHOLE_ORDERS else matrix

    def _with_seat_held(self, matrix: Floats) -> Floats:
        """Holds the seat's two mean motions by stiff springs, and condenses their ports away."""
        seat = len(self.face.knots) + 1
        spread = (matrix[: 3 * seat, -2:] ** 2).sum(0) * seat
        held = matrix[-2:, -2:] - SEAT_COMPLIANCE * np.diag(spread)
        return matrix[:-2, :-2] - matrix[:-2, -2:] @ np.linalg.solve(held, matrix[-2:, :-2])


def _columns(blocks: Floats, splines: Integers, unknowns: Integers) -> Floats:
    """These columns of the whole stiffness matrix, as (spline, unknown, column)."""
    columns = np.zeros((len(blocks), blocks.shape[-1], len(unknowns), len(splines)))
    for apart in range(BANDWIDTH + 1):
        for rows, stored_at, part in (
            (splines + apart, splines + apart, blocks[:, apart]),
            (splines - apart, splines, blocks[:, apart].swapaxes(1, 2)),
        ):
            there = np.flatnonzero((rows >= 0) & (rows < len(blocks)))
            columns[rows[there], :, :, there] = part[stored_at[there]][..., unknowns]
    return columns.reshape(*columns.shape[:2], -1)
