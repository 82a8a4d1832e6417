"""The total length of the contact lines in the plane of action, in closed form."""

from math import cos

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.geometry.pair import GearPair

SPUR_BELOW = 1e-7  # an overlap ratio that only rounding would tell from none


def _line_mm(pair: GearPair) -> float:
    return pair.face_width_mm / cos(pair.base_helix_angle)


def _integral_of_floor(x: Floats) -> Floats:
    whole = np.floor(x)
    return whole * (x - (whole + 1) / 2)


def lines_in_contact(pair: GearPair, position: Floats) -> Floats:
    """The total contact length, in full-width lines.

    A section at n has floor(end - n) - floor(start - n) pairs; this is its mean over the face.
    """
    overlap = pair.overlap_ratio
    start, end = (
        np.floor(x)
        if overlap < SPUR_BELOW
        else (_integral_of_floor(x + overlap / 2) - _integral_of_floor(x - overlap / 2)) / overlap
        for x in (limit - position % 1 for limit in pair.path)
    )
    return end - start


def contact_length_mm(pair: GearPair, position: Floats, single_pair: bool = False) -> Floats:
    return _line_mm(pair) * (share_of_face if single_pair else lines_in_contact)(pair, position)


def share_of_face(pair: GearPair, position: Floats) -> Floats:
    """How much of the face one tooth pair has on the path of contact."""
    half = pair.overlap_ratio / 2
    if pair.overlap_ratio < SPUR_BELOW:
        return pair.on_path(position).astype(float)
    return (np.clip(position + half, *pair.path) - np.clip(position - half, *pair.path)) / (
        2 * half
    )


def mean_pair_extremes(transverse: float, overlap: float) -> tuple[float, float]:
    """Least and greatest number of full-width lines in contact, from the two contact ratios."""
    across, along = transverse % 1, overlap % 1
    if overlap < SPUR_BELOW:
        return transverse - across, float(np.ceil(transverse))
    steady = transverse - across * along / overlap
    return steady + max(across + along - 1, 0) / overlap, steady + min(across, along) / overlap


def length_summary(pair: GearPair) -> dict[str, float]:
    least, most = mean_pair_extremes(pair.contact_ratio, pair.overlap_ratio)
    line = _line_mm(pair)
    return {"min": line * least, "mean": line * pair.contact_ratio, "max": line * most}


def fluctuation_pct(transverse: float, overlap: float) -> float:
    """The longest total length less the shortest, over the mean."""
    least, most = mean_pair_extremes(transverse, overlap)
    return 100 * (most - least) / transverse
