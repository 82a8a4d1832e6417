"""The plane FE compliance, lumped into one spring per contact. Times b, in 1/MPa.

The spring's logarithmic part is the closed form of `analytic.contact.patch`. Its smooth part is the
remainder of `compliance`, under a band of even pressure that is as wide as the contact.
"""

from dataclasses import dataclass
from math import cos

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask, Points
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.contact.patch import Site
from gearstiff.analytic.contact.sharing import Springs
from gearstiff.analytic.contact.slices import Slices
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.transverse import SIDES
from gearstiff.analytic.positions import Engagement
from gearstiff.fem.flank import Splines
from gearstiff.fem.plane.compliance import FlankCompliance
from gearstiff.fem.plane.zones import GearCompliance

Compliances = tuple[GearCompliance, GearCompliance]


def band_ends(splines: Splines, arc: Floats, width: Floats | float) -> tuple[Floats, Floats]:
    """The two ends of a band of this `width` about `arc`, moved to stay on the flank."""
    low, high = splines.knots[[0, -1]]
    half = np.clip(width, 1e-6, high - low) / 2
    middle = np.clip(arc, low + half, high - half)
    return middle - half, middle + half


def mean_weights(splines: Splines, arc: Floats, width: Floats | float) -> Floats:
    """The spline weights of a unit load that is spread evenly over `width` about `arc`."""
    return splines.cell_means(np.stack(band_ends(splines, arc, width), -1))[..., 0, :]


def along(weights: Floats, direction: Points) -> Floats:
    """Spline weights, split into the x and y parts of a load in this `direction`."""
    parts = np.stack([direction.real, direction.imag], -1)[..., None, :]
    return (weights[..., None] * parts).reshape(*direction.shape, -1)


def directions(slices: Slices, side: int) -> Points:
    """The contact normals in the tooth's own frame."""
    nominal = slices.pair.rolls(slices.position)[side]
    return slices.approach.normal * np.exp(1j * slices.pair.gears[side].shape.load_angle(nominal))


def between_slices(probes: Floats, loads: Floats, compliance: Floats, apart: Integers) -> Floats:
    """The matrix between two sets of slices, from a compliance for each distance in teeth."""
    matrix = np.zeros(apart.shape)
    for teeth in range(abs(apart).max() + 1):
        ahead = probes @ compliance[teeth] @ loads.swapaxes(1, 2)
        behind = ahead if probes is loads else loads @ compliance[teeth] @ probes.swapaxes(1, 2)
        matrix += ahead * (apart == teeth) + behind.swapaxes(1, 2) * (
            (apart == -teeth) & (teeth > 0)
        )
    return matrix


def lone_compliance(
    pair: GearPair, flanks: Compliances, rolls: Floats, load: float, offset: int
) -> Floats:
    """The compliance of the tooth pair `offset`, if a Hertz contact there carries `load`."""
    half_width = hertz.half_width(load, hertz.relative_radius(rolls), pair.contact_modulus_MPa)
    compliance = 2 / (np.pi * pair.contact_modulus_MPa) * (np.log(2 / half_width) + 0.5)
    for gear, flank, roll, sign in zip(pair.gears, flanks, rolls, SIDES, strict=True):
        weights = mean_weights(flank.splines, gear.shape.arc(roll), 2 * half_width)
        loads = along(weights, np.exp(1j * gear.shape.load_angle(roll)))
        compliance += (loads @ flank.between(sign * offset, sign * offset) * loads).sum(
            -1
        ) / gear.material.youngs_modulus_MPa
    return compliance


def within_reach(pair: GearPair, load: float, engagement: Engagement, flanks: Compliances) -> Mask:
    """No pair can touch whose gap is well over what the nearest pair would yield alone."""
    closing = engagement.approach.closing
    nearest = closing.argmin(1)
    rolls = engagement.approach.rolls[:, np.arange(len(nearest)), nearest]
    alone, offsets = np.zeros(len(nearest)), engagement.tooth_pairs[nearest]
    for offset in np.unique(offsets).tolist():
        rows = offsets == offset
        alone[rows] = load * lone_compliance(pair, flanks, rolls[:, rows], load, offset)
    return closing <= (closing.min(1) + 1.5 * alone)[:, None]


@dataclass(frozen=True)
class FemSection:
    """The transverse section as a source of slice stiffness."""

    flanks: tuple[FlankCompliance, FlankCompliance]
    twist: float  # the compliance of both bodies in pure twist, which all slices share
    corner_contact = True

    def lone_springs(self, slices: Slices) -> Springs:
        pair, site = slices.pair, Site.of(slices.pair, slices.position, slices.approach)
        cos_base_helix, normals = (
            cos(pair.base_helix_angle),
            [directions(slices, side) for side in (0, 1)],
        )

        def flattening(loads: Floats) -> Floats:
            patch = site.patch(loads * cos_base_helix, pair.contact_modulus_MPa)
            compliance = 2 / (np.pi * pair.contact_modulus_MPa) * patch.logarithm
            for side, (gear, flank) in enumerate(zip(pair.gears, self.flanks, strict=True)):
                arc = gear.shape.arc(slices.approach.rolls[side]) + SIDES[side] * patch.shift
                under = flank.under_band(*band_ends(flank.splines, arc, patch.width), normals[side])
                compliance += under / gear.material.youngs_modulus_MPa
            return loads * (compliance - self.twist * slices.approach.lever**2)

        return Springs(np.zeros(slices.gap.shape), flattening, self.twist * cos_base_helix**2)

    def across_teeth(self, slices: Slices, loaded: Slices) -> Floats:
        apart, levers = slices.teeth_from(loaded), (slices.approach.lever, loaded.approach.lever)
        matrix = -self.twist * levers[0][:, :, None] * levers[1][:, None, :]
        for side, (gear, flank) in enumerate(zip(slices.pair.gears, self.flanks, strict=True)):
            probes = self._point_loads(slices, side)
            loads = probes if loaded is slices else self._point_loads(loaded, side)
            of_gear = between_slices(probes, loads, flank.remainder, SIDES[side] * apart)
            matrix += of_gear / gear.material.youngs_modulus_MPa
        return matrix * (apart != 0)

    def _point_loads(self, slices: Slices, side: int) -> Floats:
        arc = slices.pair.gears[side].shape.arc(slices.approach.rolls[side])
        return along(self.flanks[side].splines.values(arc), directions(slices, side))
