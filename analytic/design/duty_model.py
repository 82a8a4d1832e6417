"""The results of many designs at all the points of a duty, by output space mapping.

The frozen model gives them quickly. A true solve of one design then shows what that model misses,
at each position and point, and the difference is added to all later results. So the model is exact
at that design, and good near it. Where that is not enough, further true solves show how the
difference changes along each variable.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.frozen import FrozenLines, Gaps
from gearstiff.analytic.contact.losses import LOCAL, worst
from gearstiff.analytic.design.results import (
    GREATEST,
    Results,
    greatest_of,
    harmonic,
    losses_of,
    named,
)
from gearstiff.analytic.geometry.faults import LostMaterial
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.loss_summary import pinion_power_W
from gearstiff.analytic.positions import cycle_positions, wrapped
from gearstiff.analytic.results.curve import Curve

MOST_CASES = 256  # solved at once, which bounds the memory
LOADS_PER_FLANK = 8  # that stand for a longer duty


@dataclass(frozen=True)
class Point:
    """An operating point."""

    force_N: float
    on_coast: bool = False
    weight: float = 1.0
    mismatch_um: float | None = None  # in place of the pair's own
    speed_rpm: float | None = None  # likewise

    def applied(self, pair: GearPair) -> GearPair:
        pair = pair.at_speed(self.speed_rpm)
        if self.mismatch_um is None:
            return pair
        return replace(pair, lead_mismatch_um=self.mismatch_um)


PairOf = Callable[[Floats, bool], GearPair]  # a design's pair, on the drive or the coast flanks
Solve = Callable[[Floats], list[Curve]]  # a design's true curves, at the points


def condensed(points: Sequence[Point]) -> list[Point]:
    """Points of like load merge into their weighted mean. The extremes stay, for the limits."""
    kept = []
    for on_coast in (False, True):
        own = [point for point in points if point.on_coast == on_coast]
        if len(own) <= LOADS_PER_FLANK:
            kept += own
            continue
        forces, weights, speeds = np.array([(p.force_N, p.weight, p.speed_rpm or 0) for p in own]).T
        sums = (
            np.histogram(forces, LOADS_PER_FLANK - 2, weights=w)[0]
            for w in (weights, weights * forces, weights * speeds)
        )
        kept += [
            Point(force / whole, on_coast, whole, None, speed / whole or None)
            for whole, force, speed in zip(*sums, strict=True)
            if whole
        ]
        ends = [forces.argmin(), forces.argmax()]
        if speeds.all():  # about where the flash is hottest, and the film thinnest
            ends += [(forces**3 * speeds**2).argmax(), (forces / speeds**5).argmax()]
        kept += [replace(own[n], weight=0.0) for n in ends[:2] + sorted({*ends[2:]} - {*ends[:2]})]
    return kept


def search_positions(pair: GearPair, is_solid: bool, fewer: bool) -> tuple[Floats, int]:
    """Even positions and their count, and then others about the ends of the path.

    The overlap of a helix smooths the error. Without it, a corner may touch only very briefly.
    """
    most = 48 if is_solid else 72
    count = 4 * round(np.clip(16 / max(pair.overlap_ratio, 1e-9), 16, most) / (8 if fewer else 4))
    offsets = np.linspace(-0.03, 0.03, 0 if pair.overlap_ratio > 0.3 else 7 if is_solid else 13)
    return np.r_[cycle_positions(count), wrapped(np.add.outer(pair.path, offsets).ravel())], count


class DutyModel:
    def __init__(
        self,
        points: Sequence[Point],
        pair_of: PairOf,
        frozen: Mapping[bool, FrozenLines],
        solve: Solve,
        positions: tuple[Floats, int],
        losses: Sequence[str] = (),
    ) -> None:
        """`frozen` is by flank. It and `solve` take the `positions` of `search_positions`.

        Of `LOSSES`, it gives only these `losses`.
        """
        self.points, self.pair_of, self.frozen, self._solve = points, pair_of, frozen, solve
        (self.position, self._even), self._losses = positions, losses
        shapes = (1, len(self.position)), (len(GREATEST),), (len(losses),)
        self._shifts = [np.zeros((len(points), *shape)) for shape in shapes]
        self._ramps: list[tuple[Floats, Floats, list[Floats]]] = []  # start, run and rises
        self._solved: dict[bytes, list[Curve]] = {}

    @property
    def about_the_ends(self) -> Floats:
        """The positions at which a corner may touch so briefly that even ones miss it."""
        return self.position[self._even :]

    def results(self, designs: Floats, first: int | None = None) -> Results:
        """As (design, point), at all points or only the `first`, which must load every flank.

        A corner's share is negative where none touches.
        """
        size = max(MOST_CASES // len(self.points[:first]), 1)
        parts = [
            self._corrected(designs[n : n + size], first) for n in range(0, len(designs), size)
        ]
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}

    def greatest_error_um(self, design: Floats) -> float:
        return float(self._frozen(design[None])[0].max())

    def correct(self, design: Floats) -> Results:
        """Makes the model exact at this design, and gives its true results by point."""
        self._shifts, self._ramps = self._missed(design), []
        return self._named(*self._true(design))

    def correct_beyond(self, start: Floats, end: Floats) -> None:
        """Makes the model exact at `end` too, by a ramp that leaves it as it is up to `start`."""
        so_far = (each[0] for each in self._shifts_at(end[None]))
        self._ramps.append((start, end - start, list(map(np.subtract, self._missed(end), so_far))))

    def _true(self, design: Floats) -> list[Floats]:
        """What `_frozen` gives for one design, from its true solve."""
        if (key := design.tobytes()) not in self._solved:
            self._solved[key] = self._solve(design)
        curves = self._solved[key]
        known = losses_of(curves)
        return [
            np.array([[curve.transmission_error_um] for curve in curves]),
            np.array(list(map(greatest_of, curves))),
            np.reshape([known[name] for name in self._losses], (-1, len(curves))).T,
        ]

    def _missed(self, design: Floats) -> list[Floats]:
        error, greatest, losses = self._true(design)
        frozen_error, frozen_greatest, frozen_losses = (a[0] for a in self._frozen(design[None]))
        shift = greatest - frozen_greatest
        # A corner that does not touch says little, since it may touch between the positions.
        kept = np.maximum(np.minimum(self._shifts[1][:, -1], shift[:, -1]), 0)
        shift[:, -1] = np.where(greatest[:, -1] > 0, shift[:, -1], kept)
        return [error - frozen_error[:, :1], shift, losses - frozen_losses]

    def _shifts_at(self, designs: Floats) -> list[Floats]:
        shifts = [each[None] for each in self._shifts]
        for start, run, rises in self._ramps:
            share = np.maximum((designs - start) @ run / (run @ run), 0)
            shifts = [a + np.multiply.outer(share, b) for a, b in zip(shifts, rises, strict=True)]
        return shifts

    def _corrected(self, designs: Floats, first: int | None) -> Results:
        shifts = (each[:, :first] for each in self._shifts_at(designs))
        return self._named(*map(np.add, self._frozen(designs, first), shifts))

    def _named(self, error: Floats, greatest: Floats, losses: Floats) -> Results:
        """The first cycle of `error` is that of sound teeth, and stands for all that are left."""
        even, teeth = slice(self._even), next(iter(self.frozen.values())).pair.pinion.shape.teeth
        mean = error[..., 0, even] + (error[..., even] - error[..., :1, even]).sum(-2) / teeth
        found = named(np.ptp(error, (-2, -1)), harmonic(mean, self.position[even]), greatest)
        return found | dict(zip(self._losses, np.moveaxis(losses, -1, 0), strict=True))

    def _frozen(self, designs: Floats, first: int | None = None) -> list[Floats]:
        """By design and point: the error (cycle, position), `GREATEST`, and the losses."""
        by_point = {}
        for on_coast in self.frozen:
            own = [n for n, point in enumerate(self.points[:first]) if point.on_coast == on_coast]
            pairs = [self.pair_of(design, on_coast) for design in designs]
            # A search changes one flank at a time, so the other is often the same in all designs.
            if all(pair == pairs[0] for pair in pairs[1:]):
                pairs = pairs[:1]
            found = self._of_flank(pairs, [self.points[n] for n in own])
            for column, n in enumerate(own):
                by_point[n] = [each[:, column] for each in found]
        return [
            np.stack([np.broadcast_to(a, (len(designs), *a.shape[1:])) for a in each], 1)
            for each in zip(*(by_point[n] for n in sorted(by_point)), strict=True)
        ]

    def _of_flank(self, pairs: list[GearPair], points: list[Point]) -> list[Floats]:
        frozen = self.frozen[points[0].on_coast]
        has_pitch_error = any(pair.has_faults for pair in pairs)
        cases = []
        for pair in pairs:
            by_mismatch = {point.mismatch_um: point for point in points}
            gaps = {key: frozen.gaps(point.applied(pair)) for key, point in by_mismatch.items()}
            for point in points:
                own = gaps[point.mismatch_um]
                cases += [own, *(_with_proud_tooth(frozen, pair, own) if has_pitch_error else ())]
        shape = len(pairs), len(points), len(cases) // (len(pairs) * len(points))
        forces = np.array([point.force_N for point in points])
        solved = frozen.solve(cases, np.broadcast_to(forces[:, None], shape).ravel())
        stresses = solved.pressure_MPa, *solved.root_stress_MPa
        across = solved.across_the_face.reshape(*shape, -1)[:, :, 0]
        greatest = [
            *(each.reshape(*shape[:2], -1).max(-1) for each in stresses),
            across.max(-1) / across.mean(-1),
            solved.corner_share.reshape(*shape[:2], -1).max(-1),
        ]
        losses = np.empty((*shape[:2], len(self._losses)))
        by_case = solved.loads.reshape(*solved.loads.shape[:2], *shape)
        for n, point in enumerate(points if self._losses else ()):
            losses[:, n] = self._losses_at(frozen, point, by_case[..., n, :])
        return [solved.error_um.reshape(*shape, -1), np.stack(greatest, -1), losses]

    def _losses_at(self, frozen: FrozenLines, point: Point, loads: Floats) -> Floats:
        """From `loads` (position, slice, design, cycle), as (design, result)."""
        pair, is_local = point.applied(frozen.pair), bool({*LOCAL} & {*self._losses})
        known = pair.lubrication
        assert known
        if not is_local:  # which spares most of the work
            pair = replace(pair, lubrication=replace(known, heat=None))
        each = frozen.losses(pair, point.force_N, loads.transpose(2, 3, 0, 1))
        found = {n: worst(n, each[n].reshape(loads.shape[2], -1), -1) for n in LOCAL if n in each}
        means = {name: values[:, 0, : self._even].mean(-1) for name, values in each.items()}
        found |= {"loss_factor": means["local_loss_factor"]}
        if (share := means.get("loss_share")) is not None:
            power_W = pinion_power_W(pair, point.force_N, known.speed_rpm or 0)
            found |= {"loss_share": share, "power_loss_W": share * power_W}
        return np.stack([found[name] for name in self._losses], -1)


def _with_proud_tooth(frozen: FrozenLines, pair: GearPair, sound: Gaps) -> list[Gaps]:
    """The gaps of each cycle in which a tooth with a pitch error is in mesh."""
    damages = (fault.damage for fault in pair.pinion.faults)
    depth = sum(each.depth for each in damages if isinstance(each, LostMaterial))
    depth, tooth_pair = depth * np.cos(pair.base_helix_angle), frozen.slices.tooth_pair
    return [
        replace(sound, gap=sound.gap + depth * (tooth_pair == n)) for n in np.unique(tooth_pair)
    ]
