"""The coast flanks, seen in a mirror, where they are drive flanks that turn the other way."""

from dataclasses import replace
from math import inf, pi

from gearstiff.analytic.geometry.faults import Fault, LostMaterial
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair


def coast_lead(pair: GearPair) -> float:
    """The coast flanks' position is this less the drive flanks': a tooth's thickness in pitches."""
    shape = pair.pinion.shape
    return float(shape.half_angle(pair.pitch_roll)) * shape.teeth / pi


def seen_from_behind(pair: GearPair) -> GearPair:
    """A tilt that opens the drive flanks at one end closes the coast flanks there.

    The back of the pinion's tooth 0 meets the gear's tooth 1.
    """
    pinion, gear = _renumbered(pair.pinion, 0), _renumbered(pair.gear, 1)
    return replace(pair, pinion=pinion, gear=gear, lead_mismatch_um=0.0 - pair.lead_mismatch_um)


def _renumbered(gear: Gear, first: int) -> Gear:
    """A misplaced or a broken tooth is so on both flanks. Spalls and cracks are on the other."""
    teeth, faults = abs(gear.shape.teeth), []
    for fault in gear.faults:
        patch, tooth = fault.damage, (first - fault.tooth) % teeth
        if isinstance(patch, LostMaterial) and patch.depth == inf:
            faults.append(Fault(tooth, patch))
        elif isinstance(patch, LostMaterial) and patch.low == -inf:
            faults.append(Fault(tooth, replace(patch, depth=-patch.depth)))
    runout = gear.runout and replace(gear.runout, angle=first * 2 * pi / teeth - gear.runout.angle)
    return replace(gear, faults=tuple(faults), runout=runout)
