"""The gaps between particular teeth, with whatever is wrong with them."""

from dataclasses import replace
from itertools import product

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.geometry.faults import LostMaterial, flank_pieces
from gearstiff.analytic.geometry.gaps import Approach, closest_approach, nominal_approach
from gearstiff.analytic.geometry.pair import GearPair


def _sound(pair: GearPair, position: Floats, corner_contact: bool, z: Floats | None) -> Approach:
    return (closest_approach if corner_contact else nominal_approach)(pair, position, z)


def _of_pieces(
    pair: GearPair,
    patches: list[list[LostMaterial]],
    position: Floats,
    corner_contact: bool,
    z: Floats | None = None,
) -> list[Approach]:
    """One for each piece of the pinion's flank with each of the gear's."""
    found = []
    for pieces in product(*map(flank_pieces, (g.shape for g in pair.gears), patches)):
        pinion, gear = (
            replace(each, piece=(piece.low, piece.high))
            for each, piece in zip(pair.gears, pieces, strict=True)
        )
        approach = _sound(replace(pair, pinion=pinion, gear=gear), position, corner_contact, z)
        found.append(replace(approach, gap=approach.gap + pieces[0].depth + pieces[1].depth))
    return found


def _patches(pair: GearPair, offset: int) -> list[list[LostMaterial]]:
    return [gear.lost_material(offset) for gear in pair.gears]


def nearest_approach(
    pair: GearPair,
    offset: Integers,
    position: Floats,
    corner_contact: bool,
    z: Floats | None = None,
) -> Approach:
    """Each tooth pair `offset` touches in one place, in its section at `position` and `z`.

    Without `z`, only what is the same in every section counts.
    """
    approach = _sound(pair, position, corner_contact, z)
    if not any(gear.faults for gear in pair.gears):
        return approach
    best = Approach(**{name: np.array(value) for name, value in vars(approach).items()})
    offset = np.broadcast_to(offset, position.shape)
    across = np.full(position.shape, 1e300) if z is None else z
    for each in np.unique(offset).tolist():
        patches = _patches(pair, each)
        if not (both := patches[0] + patches[1]):
            continue
        covered = np.stack([(p.faces[0] < across) & (across < p.faces[1]) for p in both], -1)
        for pattern in np.unique(covered[offset == each], axis=0):
            where = (offset == each) & (covered == pattern).all(-1)
            there = [[p for p in of_gear if pattern[both.index(p)]] for of_gear in patches]
            best.gap[where] = np.inf
            sections = None if z is None else z[where]
            for piece in _of_pieces(pair, there, position[where], corner_contact, sections):
                nearer = piece.closing < best.closing[where]
                for name, value in vars(best).items():
                    value[..., where] = np.where(nearer, getattr(piece, name), value[..., where])
    return best


def every_approach(
    pair: GearPair, offsets: Integers, position: Floats
) -> tuple[Integers, Approach]:
    """A column for each place where teeth may touch, such as both edges of a spall.

    Returns the column of `position` to which each belongs.
    """
    sound = closest_approach(pair, position)
    if not any(gear.faults for gear in pair.gears):
        return np.arange(len(offsets)), sound
    columns, parts = [], []
    for column, offset in enumerate(offsets.tolist()):
        pieces = [Approach(**{name: value[..., column] for name, value in vars(sound).items()})]
        if any(patches := _patches(pair, offset)):
            gone = replace(pieces[0], gap=pieces[0].gap + np.inf)
            pieces = _of_pieces(pair, patches, position[:, column], True) or [gone]
        columns += [column] * len(pieces)
        parts += pieces
    stacked = {name: np.stack([getattr(p, name) for p in parts], -1) for name in vars(sound)}
    return np.array(columns), Approach(**stacked)
