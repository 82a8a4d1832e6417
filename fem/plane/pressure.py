"""The pressure on the flank, without the singular part that a sharp edge adds to it."""

import numpy as np

from gearstiff.analytic.arrays import Floats, Mask
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.fem.plane.contact import Contact
from gearstiff.fem.plane.zones import Zones

EDGE_NOTE = (
    "where a contact reaches a sharp edge, such as a tip corner or the start of a linear relief, "
    "peak_pressure_MPa is the Hertz pressure for the load on that contact; the edge itself has no "
    "finite pressure"
)
NEARNESS = 1e-5  # modules


def _kinks(gear: Gear) -> list[float]:
    """The rolls at which the flank's slope jumps."""
    flank = gear.flank
    reliefs = (flank.tip_relief, gear.shape.tip_roll, -1), (flank.root_relief, flank.rolls[0], 1)
    return [end + way * each.length for each, end, way in reliefs if each and each.exponent < 2]


def _presses_at(contact: Contact, side: int, arc: Floats | float) -> Mask:
    """Whether each tooth pair has a pressed cell at this place on one gear's flank."""
    ends = contact.arcs[:, side, :, :-1], contact.arcs[:, side, :, 1:]
    covers = (np.minimum(*ends) < arc + NEARNESS) & (np.maximum(*ends) > arc - NEARNESS)
    return np.any(covers & (contact.loads > 0), axis=-1)


def on_tip_corner(zones: Zones, contact: Contact) -> Mask:
    pinion, gear = (
        _presses_at(contact, side, each.shape.arc(each.shape.tip_roll))
        for side, each in enumerate(zones.pair.gears)
    )
    return pinion | gear


def on_sharp_edge(zones: Zones, contact: Contact) -> Mask:
    reached = [
        _presses_at(contact, side, gear.shape.arc(roll))
        for side, gear in enumerate(zones.pair.gears)
        for roll in (*zones.ends[side, ..., None], *_kinks(gear))
    ]
    return np.logical_or.reduce(reached)


def flank_pressure(zones: Zones, contact: Contact) -> Floats:
    """Each tooth pair's greatest pressure in MPa: as solved, or by Hertz at a sharp edge."""
    solved = (contact.loads / np.diff(contact.edges)).max(-1)
    radius = hertz.relative_radius(zones.rolls)
    by_hertz = hertz.peak_pressure(contact.loads.sum(-1), radius, zones.pair.contact_modulus_MPa)
    return np.where(on_sharp_edge(zones, contact), by_hertz, solved)
