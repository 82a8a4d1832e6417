"""The extended formula's letters. Each is 0 at the reference gear, and lengths are in modules.

Those of other racks, of rings and of helices are 0 for every pair that is not of that kind.
"""

from math import copysign, cos, hypot, log, pi, radians, sin, sqrt, tan

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.contact.slices import Slices
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods import general

# Gear A of the 1:1 formula paper, at 5912 N.
TEETH, ANGLE_DEG, BORE_OVER_ROOT, TIP_RADIUS = 30, 20, 30 / 55, 0.38
LOAD, CONTACT_RATIO, FACE_WIDTH, DEDENDUM = 7.39e-4, 1.6535, 10, 1.25
RIM, USUAL_OPENING = 5, 0.1
THINNEST_ROOT = 0.5  # far outside the range; it only keeps the letter l finite
OF_A_SLICE = "nN"
OF_RACKS, OF_RINGS, OF_HELICES, OF_THE_MEAN = "hkgfloS", "imvpcj", "yLTGHOUVW", "CI"
OF_A_PAIR = "tzaudsexbrq" + OF_RACKS + OF_RINGS + OF_HELICES + OF_THE_MEAN
LETTERS = OF_A_SLICE + OF_A_PAIR
PINION_LESS_GEAR = np.array([1, -1])


def modulus_MPa(pair: GearPair) -> float:
    """The harmonic mean; for another Poisson's ratio or plane stress, scaled as a beam would be."""
    return 2 / sum(general.fitted_scale(gear, pair.plane) for gear in pair.gears)


def weights(pair: GearPair) -> Floats:
    """The softer gear counts for more in each mean."""
    modulus = modulus_MPa(pair)
    return np.array([modulus * general.fitted_scale(g, pair.plane) / 2 for g in pair.gears])


def middle_position(pair: GearPair) -> float:
    """Midway between the two tip circles, on the line of action."""
    tip = (pair.pinion.shape.tip_roll - pair.pitch_roll) / pair.base_pitch
    return tip - pair.nominal_contact_ratio / 2


def scaled_position(pair: GearPair, position: Floats) -> Floats:
    """The letter n: from the middle of the path, as if that were as long as the reference's."""
    scale = CONTACT_RATIO / pair.nominal_contact_ratio
    return np.clip(scale * (position - middle_position(pair)), -1, 1)


def slice_letters(slices: Slices) -> dict[str, Floats]:
    """N runs across each helix, from -1 at the end that trails to 1 at the end that leads."""
    pair = slices.pair
    across = 2 * slices.face / pair.face_width
    if pair.helices == 2:
        across = 2 * abs(across) - 1
    return {
        "n": scaled_position(pair, slices.position),
        "N": copysign(1, pair.helix_angle) * across,
    }


def body_twist(pair: GearPair) -> float:
    """R. The bodies are also as wide as the gap between two helices."""
    along_normal = cos(pair.base_helix_angle) ** 2 * pair.face_width / pair.span
    return modulus_MPa(pair) * pair.twist_compliance * along_normal


def virtual_teeth(pair: GearPair) -> Floats:
    return np.array([general.virtual_gear(gear.shape).teeth for gear in pair.gears], float)


def middle_depths(pair: GearPair) -> Floats:
    """How much deeper than one module the middle of the path lies under each gear's tip."""
    shapes, rolls = [g.shape for g in pair.gears], pair.rolls(np.array(middle_position(pair)))
    return np.array(
        [
            s.tip_radius - s.sign * hypot(roll, s.base_radius) - 1
            for s, roll in zip(shapes, rolls, strict=True)
        ]
    )


def middle_radius(pair: GearPair) -> float:
    """The flanks' relative radius of curvature there, in the normal section."""
    rolls = pair.rolls(np.array(middle_position(pair)))
    return float(hertz.relative_radius(rolls)) / cos(pair.base_helix_angle)


def lost_path(pair: GearPair) -> float:
    """What undercut takes from the contact ratio."""
    return pair.nominal_contact_ratio - pair.contact_ratio


def letters(pair: GearPair, load_MPa: float) -> dict[str, float]:
    """Those that all slices of a pair share."""
    load = load_MPa / modulus_MPa(pair)
    found = dict.fromkeys(OF_A_PAIR, 0.0) | _of_every_pair(pair, load) | _of_racks(pair)
    if pair.is_internal:
        found |= _of_a_ring(pair) | {"c": sqrt(middle_radius(pair) * load)}
    if pair.helix_angle:
        found |= _of_helices(pair) | _of_the_loaded_path(pair, load)
    return {letter: float(value) for letter, value in found.items()}


def _of_every_pair(pair: GearPair, load: float) -> dict[str, float]:
    shapes, w = [gear.shape for gear in pair.gears], weights(pair)
    teeth, depths, angle = virtual_teeth(pair), middle_depths(pair), shapes[0].rack.pressure_angle
    shifts = np.array([shape.shift for shape in shapes])
    # A ring's body has letters of its own, and here counts as the reference gear's.
    sizes = np.where(teeth > 0, teeth, TEETH)
    bores = np.where(teeth > 0, [s.bore_radius / s.root_radius for s in shapes], BORE_OVER_ROOT)
    return {
        "t": w @ (TEETH / teeth) - 1,
        "z": w @ np.log(sizes / TEETH),
        "a": log(tan(angle) / tan(radians(ANGLE_DEG))),
        "u": log(4 * middle_radius(pair) / sin(angle)) - w @ np.log(sizes),
        "d": w @ depths,
        "s": w @ (depths * PINION_LESS_GEAR),
        "e": w[0] - w[1],
        "x": w @ (TEETH / teeth * shifts * (2 - shifts)),
        "b": w @ (bores / BORE_OVER_ROOT) ** 2 - 1,
        "r": w @ [s.rack.tip_radius for s in shapes] - TIP_RADIUS,
        "q": log(load / LOAD),
    }


def _of_racks(pair: GearPair) -> dict[str, float]:
    shapes, w = [gear.shape for gear in pair.gears], weights(pair)
    longer = np.round([shape.addendum - 1 for shape in shapes], 9)
    dedenda, shifts = np.array([(shape.rack.dedendum, shape.shift) for shape in shapes]).T
    root = pi / 2 + 2 * dedenda * tan(shapes[0].rack.pressure_angle)
    root = np.maximum(root * (1 - 4 * (dedenda - shifts) / virtual_teeth(pair)), THINNEST_ROOT)
    deeper = dedenda - DEDENDUM
    bending = deeper * (2 / root) ** 3
    opened = max(round(pair.centres_opened - USUAL_OPENING, 6), 0)
    return {
        "h": w @ longer,
        "k": w @ longer**2,
        "g": w @ (longer * PINION_LESS_GEAR),
        "l": w @ bending,
        "f": w @ (bending * (longer + deeper - middle_depths(pair))),
        "o": opened,
        "S": lost_path(pair) if opened else 0.0,
    }


def _of_a_ring(pair: GearPair) -> dict[str, float]:
    ring, (pinions, rings) = pair.gear.shape, 2 * weights(pair)
    return {
        "i": rings,
        "m": rings * log((ring.root_radius - ring.bore_radius) / RIM),
        "v": rings * TEETH / -virtual_teeth(pair)[1],
        "p": ring.shift,
        "j": pinions * middle_depths(pair)[0],
    }


def _of_helices(pair: GearPair) -> dict[str, float]:
    found = {"y": sin(pair.base_helix_angle) ** 2, "L": FACE_WIDTH / pair.face_width}
    if pair.helix_gap is not None:  # the two axial forces cancel, and bend no plate
        return found | {"T": 1, "G": pair.helix_gap / pair.span, "H": pair.helix_gap == 0}
    pitch, held = np.array([(g.shape.pitch_radius, g.shape.bore_radius) for g in pair.gears]).T
    slender, w = (pitch - held) / pair.face_width, weights(pair)
    tilting = slender * abs(np.log(pitch / held))
    return found | {"U": w @ slender**2, "V": w @ tilting, "W": w @ tilting**2}


def _of_the_loaded_path(pair: GearPair, load: float) -> dict[str, float]:
    """Beyond the path, a tip's gap grows as (distance x tan alpha)^2 over the flanks' radius."""
    angle = pair.pinion.shape.rack.pressure_angle
    longer = sqrt(middle_radius(pair) * load / pair.contact_ratio) / tan(angle)
    # Flanks part more slowly past an undercut, so the load wins back some of the lost path.
    regained = sqrt(longer * max(lost_path(pair), 0))
    return {"O": pair.contact_ratio, "C": longer, "I": regained}
