"""A gear's outline in the frame of its tooth 0, and where that frame stands, for drawings."""

import numpy as np

from gearstiff.analytic.arrays import Points
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.planetary.stage import Stage

FILLS, SUN = ("#c6dbef", "#e5e5e5"), "#fde3b8"
Placed = tuple[Gear, complex, complex]  # with its centre in modules, and the turn of its frame


def tooth_outline(gear: Gear) -> Points:
    """From the loaded side's root, over the tip, to the other."""
    shape = gear.shape
    flank = np.r_[
        shape.fillet(np.linspace(0, 1, 12)),
        shape.involute(np.linspace(shape.form_roll, shape.tip_roll, 16)),
    ]
    corner = max(flank[-1].real - 1.4 * gear.beyond_flank, 0) + 1j * (
        flank[-1].imag + gear.beyond_flank
    )
    return np.concatenate([flank, [corner, -np.conj(corner)], -flank[::-1].conj()])


def whole_outline(gear: Gear) -> Points:
    turns = np.exp(2j * np.pi * np.arange(abs(gear.shape.teeth)) / gear.shape.teeth)
    return np.outer(turns, tooth_outline(gear)).ravel()


def placed_pair(pair: GearPair, position: float) -> list[Placed]:
    """The pitch point is the origin, and the line of action runs along x."""
    pitch_point = complex(pair.pitch_roll, pair.pinion.shape.base_radius)
    rolls = pair.rolls(np.array(position))
    return [
        (
            gear,
            side * complex(pair.line_length, pair.base_radii) - pitch_point,
            complex(np.exp(1j * (side * np.pi - gear.shape.load_angle(rolls[side])))),
        )
        for side, gear in enumerate(pair.gears)
    ]


def placed_stage(stage: Stage, position: float = 0.0) -> list[Placed]:
    """The first planet is at the top, and the sun turns clockwise."""
    train, count = stage.train(np.array([position])), stage.count
    outwards = 1j * np.exp(-1j * np.array(stage.angles))
    first, with_ring = train.meshings[0], train.meshings[count]
    places = [(0j, outwards[0] / first.towards_mate(0)[0])]
    for meshing, out in zip(train.meshings[:count], outwards, strict=True):
        places.append((stage.sun_mesh.centre_distance * out, -out / meshing.towards_mate(1)[0]))
    # The ring's own frame is that of the mirror in which its meshes are seen.
    places.append((0j, -outwards[0] / with_ring.towards_mate(1)[0].conj()))
    each = zip(train.members, places, strict=True)
    return [(member.gear, complex(centre), complex(turn)) for member, (centre, turn) in each]
