"""The method `fem-3d`: contact along the lines of a solid flank.

The solid mesh cannot resolve the contact's width, so it carries each line load spread over a band.
What the band misses is local and plane: the deflection of a resolved line contact, less that of
the same band on the same section mesh. Adding that difference counts nothing twice.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import cos, exp, sin, tan

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.contact.line_contact import Between, line_curve
from gearstiff.analytic.contact.sharing import Springs
from gearstiff.analytic.contact.slices import Slices, default_slices
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.result import Curve, Request
from gearstiff.fem.section import FemSection, along, band_weights, between_slices, directions
from gearstiff.fem.solid.compliance import SolidBody, SolidCompliance, solid_compliance_of
from gearstiff.fem.solid.mesh import layer_warnings
from gearstiff.fem.sweep import plane_section
from gearstiff.fem.zones import SIDES

BAND = 0.4  # modules
HALF_WIDTHS_PER_BAND = 4  # a band narrower than the real contact would make the local part negative
FEWEST_SLICES = 24


def solid_bodies(pair: GearPair, refinement: float = 1.0, faces: str = "free") -> list[SolidBody]:
    reach = int(pair.nominal_contact_ratio + pair.overlap_ratio) + 3
    return [
        SolidBody(
            gear.shape,
            gear.material.poisson_ratio,
            round(pair.face_width, 11),
            sign * tan(gear.shape.helix_angle) / gear.shape.pitch_radius + 0.0,
            reach,
            faces,
            float(refinement),
        )
        for gear, sign in zip(pair.gears, SIDES, strict=True)
    ]


@dataclass(frozen=True)
class SolidModel:
    section: FemSection
    solids: list[SolidCompliance]
    band: float
    local_factor: float
    corner_contact = True

    def unit_loads(self, slices: Slices, side: int, peak: Floats) -> Floats:
        """Spline weights of a unit force along each slice's normal."""
        helix, normal = slices.pair.base_helix_angle, directions(slices, side)
        axial = np.full(normal.shape, -SIDES[side] * sin(helix))
        vector = np.stack([cos(helix) * normal.real, cos(helix) * normal.imag, axial], -1)
        across = band_weights(
            self.solids[side].face, slices.face, slices.weight * slices.pair.face_width
        )
        loads = np.einsum("pmf,pms,pma->pmfsa", across, self._band(slices, side, peak), vector)
        return loads.reshape(*normal.shape, -1)

    def _band(self, slices: Slices, side: int, peak: Floats) -> Floats:
        arc = slices.pair.gears[side].shape.arc(slices.approach.rolls[side])
        half_width = hertz.half_width(
            peak, hertz.relative_radius(slices.approach.rolls), slices.pair.contact_modulus_MPa
        )
        return band_weights(
            self.solids[side].profile, arc, np.maximum(self.band, HALF_WIDTHS_PER_BAND * half_width)
        )

    def own(self, slices: Slices) -> Springs:
        plane = self.section.own(slices)
        flattening = plane.flattening
        return replace(
            plane, flattening=flattening and (lambda loads: self.local_factor * flattening(loads))
        )

    def between(self, slices: Slices, peak: Floats) -> Between:
        pair, lever = slices.pair, slices.approach.lever
        # `own` already holds the rings' twist, so it is taken out of both compliances.
        matrix = (
            -pair.ring_compliance
            * cos(pair.base_helix_angle) ** 2
            * lever[:, :, None]
            * lever[:, None, :]
        )
        banded = -pair.ring_compliance * lever**2
        for side, (gear, solid) in enumerate(zip(pair.gears, self.solids, strict=True)):
            modulus, apart = gear.material.youngs_modulus_MPa, SIDES[side] * slices.teeth_apart
            matrix += (
                pair.face_width
                / modulus
                * between_slices(self.unit_loads(slices, side, peak), solid.matrix, apart)
            )
            unit = along(self._band(slices, side, peak), directions(slices, side))
            banded += (unit @ solid.plane * unit).sum(-1) / modulus
        return Between(matrix, self.local_factor * banded)


def solid_model(
    pair: GearPair, solids: list[SolidCompliance], faces: str, band: float
) -> SolidModel:
    # On a face much narrower than the band, the local part too is in plane stress.
    softer = pair.contact_modulus_MPa / replace(pair, plane="stress").contact_modulus_MPa - 1
    narrow = 1 + softer * exp(-pair.face_width / band) * (faces == "free")
    return SolidModel(plane_section(pair), solids, band, narrow * cos(pair.base_helix_angle))


def solid_slices(pair: GearPair, refinement: float) -> int:
    return round(max(default_slices(pair), FEWEST_SLICES, 1.5 * pair.face_width) * refinement)


def fem_3d(
    request: Request,
    refinement: float = 1.0,
    faces: str = "free",
    band: float = BAND,
    _compliance: Callable[[SolidBody], SolidCompliance] = solid_compliance_of,
) -> Curve:
    warnings = layer_warnings(request.pair.face_width, tan(request.pair.helix_angle))
    if request.pair.plane != "strain":
        warnings.append("plane = stress has no effect: a solid needs no such assumption")
    request = replace(request, pair=replace(request.pair, plane="strain"))
    pair = request.pair
    model = solid_model(
        pair,
        list(map(_compliance, tracked(solid_bodies(pair, refinement, faces), "gears"))),
        faces,
        band,
    )
    count = solid_slices(pair, refinement)
    details = {"refinement": refinement, "faces": faces, "band": band, "slices": count}
    return line_curve("fem-3d", request, model, count, details=details, warnings=warnings)
