"""The contact lines of a pair, cut into slices across the face. Lengths are in modules."""

from dataclasses import dataclass
from math import ceil, cos
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.geometry.gaps import FAR, Approach, flank_modification
from gearstiff.analytic.geometry.meeting import nearest_approach
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.positions import pair_positions


def default_slices(pair: GearPair) -> int:
    partial = pair.has_partial_fault or pair.partial_fault_elsewhere
    if not (pair.helix_angle or pair.has_lead_modification or partial):
        return 1
    each = max(40, ceil(20 * pair.overlap_ratio), ceil(1.5 * pair.face_width / pair.helices))
    return pair.helices * each


def solid_slices(pair: GearPair, refinement: float) -> int:
    """Five to the module resolve a line's ends. A wide face depends less on those."""
    each = np.clip(5 * pair.face_width / pair.helices, 24, 80)
    return round(max(default_slices(pair), pair.helices * each, 1.5 * pair.face_width) * refinement)


@dataclass(frozen=True)
class Slices:
    """Arrays have a row per position and a column per slice of each tooth pair."""

    pair: GearPair
    tooth_pair: Integers
    index: Integers  # of the slice across the face
    face: Floats  # from the middle of the face
    weight: Floats  # its share of the face
    position: Floats  # of its transverse section
    approach: Approach  # in that section, without the mismatch
    gap: Floats  # along the flank's normal, with it
    slant: Floats  # how much less that gap is at the slice's nearer edge

    def columns(self, chosen: Integers) -> "Slices":
        """The slices that `chosen` names, in a row per position."""
        flat = chosen + self.gap.shape[1] * np.arange(len(chosen))[:, None]

        def take(values: Any) -> Any:
            return values.reshape(*values.shape[:-2], -1).take(flat, -1)

        arrays = {
            name: take(value) for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        approach = Approach(**{name: take(value) for name, value in vars(self.approach).items()})
        return Slices(pair=self.pair, approach=approach, **arrays)

    @property
    def unloaded_approach(self) -> Floats:
        """The least gap, looking to each slice's edges, where a mismatch is least."""
        pair, gap = self.pair, self.gap
        if pair.has_lead_modification:
            half = self.weight * pair.face_width / 2
            middle, *edges = (
                flank_modification(pair, self.approach.rolls, z) + pair.mismatch_gap(z)
                for z in (pair.axial(self.face + side * half) for side in (0, -1, 1))
            )
            gap = gap + (np.min([middle, *edges], axis=0) - middle) * cos(pair.base_helix_angle)
        return (gap / self.approach.lever).min(1)

    def teeth_from(self, loaded: "Slices") -> Integers:
        """How many tooth pairs each of these slices is ahead of each of the `loaded` ones."""
        return self.tooth_pair[:, :, None] - loaded.tooth_pair[:, None, :]


@dataclass(frozen=True)
class SliceLayout:
    """Where the slices of `Slices` lie. No modification of the flanks changes that."""

    tooth_pairs: Integers  # that are watched
    tooth_pair: Integers
    index: Integers
    face: Floats
    weight: Floats
    position: Floats
    corner_contact: bool

    @classmethod
    def of(
        cls, pair: GearPair, position: Floats, single_pair: bool, corner_contact: bool, count: int
    ) -> "SliceLayout":
        """A double helical pair gets an even count of slices."""
        offsets, middle = pair_positions(pair, position, single_pair, corner_contact)
        sweep = float(np.copysign(pair.overlap_ratio, pair.helix_angle))
        edges = _edges(pair, middle, sweep, ceil(count / pair.helices))
        across, weight = (edges[..., 1:] + edges[..., :-1]) / 2, np.diff(edges)
        each: Floats = middle[..., None] + sweep * across
        if pair.helices == 2:
            each, weight = (np.concatenate([x[..., ::-1], x], -1) for x in (each, weight / 2))
            across = np.concatenate([-0.25 - across[..., ::-1] / 2, 0.25 + across / 2], -1)
        tooth_pair, index = (
            np.tile(x.ravel(), (len(position), 1))
            for x in np.meshgrid(offsets, np.arange(each.shape[-1]), indexing="ij")
        )
        each, face, weight = (
            x.reshape(len(position), -1) for x in (each, pair.face_width * across, weight)
        )
        return cls(offsets, tooth_pair, index, face, weight, each, corner_contact)

    def slices(self, pair: GearPair, earlier: Slices | None = None) -> Slices:
        """The slices, with the gaps of this pair's flanks.

        Where the `earlier` slices of other flanks lay far apart, their gaps are kept.
        """
        z, weight = pair.axial(self.face), self.weight

        def nearest(teeth: GearPair) -> Approach:
            if not earlier:
                return nearest_approach(
                    teeth, self.tooth_pair, self.position, self.corner_contact, z
                )
            near = earlier.approach.gap < FAR
            places = self.tooth_pair[near], self.position[near]
            found = nearest_approach(teeth, *places, self.corner_contact, z[near])
            return earlier.approach.replaced(near, found)

        def gaps(teeth: GearPair) -> tuple[Approach, Floats]:
            approach = nearest(teeth)
            gap = (approach.gap + pair.mismatch_gap(z)) * cos(pair.base_helix_angle)
            return approach, np.where(weight > 1e-9, gap, np.inf)

        approach, gap = gaps(pair)
        # The step at a spall's edge is no slant.
        smooth = gaps(pair.healthy())[1] if pair.has_faults else gap
        by_helix = len(gap), len(self.tooth_pairs), pair.helices, -1
        slant = _slant(smooth.reshape(by_helix), weight.reshape(by_helix)).reshape(gap.shape)
        places = self.tooth_pair, self.index, self.face, np.maximum(weight, 1e-9), self.position
        return Slices(pair, *places, approach, gap, slant)


def cut_slices(
    pair: GearPair, position: Floats, single_pair: bool, corner_contact: bool, count: int
) -> Slices:
    return SliceLayout.of(pair, position, single_pair, corner_contact, count).slices(pair)


def _slant(gap: Floats, weight: Floats) -> Floats:
    """How much each gap falls towards the slice's nearer edge, judged from its neighbours."""
    if gap.shape[-1] < 2:
        return np.zeros(gap.shape)
    with np.errstate(invalid="ignore", divide="ignore"):
        slopes = 2 * np.diff(gap) / (weight[..., 1:] + weight[..., :-1])
        slopes = np.concatenate([slopes[..., :1], slopes, slopes[..., -1:]], -1)
        slant = abs(slopes[..., 1:] + slopes[..., :-1]) * weight / 4
    return np.where(np.isfinite(slant), np.minimum(slant, np.maximum(gap, 0)), 0)


def _edges(pair: GearPair, middle: Floats, sweep: float, count: int) -> Floats:
    """The slices' edges. They are even, but one is moved onto each end of the path of contact."""
    edges = np.tile(np.linspace(-0.5, 0.5, count + 1), (*middle.shape, 1))
    if abs(sweep) < 1e-9 or count < 2:
        return edges
    for end in pair.path:
        across = (end - middle) / sweep
        rows, pairs = np.nonzero(abs(across) < 0.5)
        nearest = np.clip(np.rint((across[rows, pairs] + 0.5) * count), 1, count - 1).astype(int)
        edges[rows, pairs, nearest] = across[rows, pairs]
    return np.sort(edges)
