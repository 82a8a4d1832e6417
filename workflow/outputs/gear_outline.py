"""A gear's outline in the frame of its tooth 0, for drawings."""

import numpy as np

from gearstiff.analytic.arrays import Points
from gearstiff.analytic.geometry.gear import Gear

FILLS = ("#c6dbef", "#e5e5e5")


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
