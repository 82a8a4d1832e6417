"""The contact lines of a pair, cut into slices across the face. Lengths are in modules."""

from dataclasses import dataclass
from math import ceil, cos
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.geometry.gaps import Approach, closest_approach, nominal_approach
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.positions import pair_positions


def default_slices(pair: GearPair) -> int:
    if not pair.helix_angle and not pair.has_lead_modification:
        return 1
    return max(40, ceil(20 * pair.overlap_ratio), ceil(1.5 * pair.face_width))


@dataclass(frozen=True)
class Slices:
    """Arrays have a row per position and a column per slice of each tooth pair."""

    pair: GearPair
    tooth_pair: Integers
    index: Integers  # of the slice across the face
    face: Floats  # from the middle of the face
    weight: Floats  # its share of the face
    position: Floats  # of its transverse section
    approach: Approach  # in that section, without the lead's gaps
    gap: Floats  # along the flank's normal, with them

    def columns(self, chosen: Integers) -> "Slices":
        def take(values: Any) -> Any:
            return np.take_along_axis(
                values, np.broadcast_to(chosen, (*values.shape[:-1], chosen.shape[-1])), -1
            )

        own = {
            name: take(value) for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        approach = Approach(**{name: take(value) for name, value in vars(self.approach).items()})
        return Slices(pair=self.pair, approach=approach, **own)

    @property
    def closing(self) -> Floats:
        """The transmission error at which each slice touches."""
        return self.gap / self.approach.lever

    @property
    def unloaded_approach(self) -> Floats:
        """The least gap, looking to each slice's edges, where a mismatch is least."""
        half = self.weight * self.pair.face_width / 2
        lead = np.min([lead_gap(self.pair, self.face + side * half) for side in (-1, 0, 1)], axis=0)
        gap = self.gap + (lead - lead_gap(self.pair, self.face)) * cos(self.pair.base_helix_angle)
        return (gap / self.approach.lever).min(1)

    @property
    def teeth_apart(self) -> Integers:
        return self.tooth_pair[:, :, None] - self.tooth_pair[:, None, :]


def lead_gap(pair: GearPair, face: Floats) -> Floats:
    """Crowning and mismatch. The mismatch is zero at the end of the face where it is least."""
    across = 2 * face / pair.face_width
    crowning = sum(gear.lead_crowning_um for gear in pair.gears) * across**2
    mismatch = (abs(pair.lead_mismatch_um) + pair.lead_mismatch_um * across) / 2
    return 1e-3 * (crowning + mismatch) / pair.module_mm


def cut_slices(
    pair: GearPair, position: Floats, single_pair: bool, corner_contact: bool, count: int
) -> tuple[Integers, Slices]:
    """The tooth pairs watched, and their slices."""
    offsets, middle = pair_positions(pair, position, single_pair, corner_contact)
    sweep = float(np.copysign(pair.overlap_ratio, pair.helix_angle))
    edges = _edges(pair, middle, sweep, count)
    across, weight = (edges[..., 1:] + edges[..., :-1]) / 2, np.diff(edges)
    each = (middle[..., None] + sweep * across).reshape(len(position), -1)
    face, weight = pair.face_width * across.reshape(each.shape), weight.reshape(each.shape)
    approach = (closest_approach if corner_contact else nominal_approach)(pair, each)
    gap = np.where(
        weight > 1e-9, (approach.gap + lead_gap(pair, face)) * cos(pair.base_helix_angle), np.inf
    )
    tooth_pair, index = (
        np.broadcast_to(x.ravel(), each.shape)
        for x in np.meshgrid(offsets, np.arange(count), indexing="ij")
    )
    return offsets, Slices(
        pair, tooth_pair, index, face, np.maximum(weight, 1e-9), each, approach, gap
    )


def _edges(pair: GearPair, middle: Floats, sweep: float, count: int) -> Floats:
    """Even, but with an edge moved onto each end of the path, so that no slice straddles one."""
    edges = np.tile(np.linspace(-0.5, 0.5, count + 1), (*middle.shape, 1))
    if abs(sweep) < 1e-9 or count < 2:
        return edges
    for end in pair.path:
        across = (end - middle) / sweep
        rows, pairs = np.nonzero(abs(across) < 0.5)
        nearest = np.clip(np.rint((across[rows, pairs] + 0.5) * count), 1, count - 1).astype(int)
        edges[rows, pairs, nearest] = across[rows, pairs]
    return np.sort(edges)
