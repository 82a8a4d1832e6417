"""What the plane model computes once for each gear of a pair."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from gearstiff.analytic.contact.far_field import FarField
from gearstiff.analytic.geometry.gaps import corner_reach
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.transverse import SIDES
from gearstiff.analytic.progress import tracked
from gearstiff.fem.cyclic import condense, cyclic_compliance
from gearstiff.fem.far_loads import MIRROR, rigid_work, strip_loads, tooth_loads
from gearstiff.fem.fillet import Gauges
from gearstiff.fem.plane.compliance import (
    Body,
    FlankCompliance,
    body_mesh,
    body_sector,
    compliance_of,
    split_under_root,
)
from gearstiff.fem.plane.cracked import CrackedFlanks
from gearstiff.fem.plane.section import Compliances, FemSection
from gearstiff.fem.plane.zones import GearCompliance


def bodies(pair: GearPair, refinement: float = 1.0) -> list[Body]:
    return [_body(pair, gear, refinement) for gear in pair.gears]


def _body(pair: GearPair, gear: Gear, refinement: float) -> Body:
    """Each ring counts by its width. The teeth count only as far as they touch."""
    body = Body(gear.shape, gear.material.poisson_ratio, pair.plane, refinement)
    reach = len(pair.tooth_pairs(corner_reach(pair)))  # root stress looks one tooth farther
    body = replace(
        body,
        reach=max(body.reach, reach),
        is_free=gear.hold.is_free,
        both_fillets=gear.stresses_both_fillets,
    )
    if not (blank := gear.blank):
        return body
    if blank[-1].width > pair.span + 1e-9:
        blank = split_under_root(blank, gear.shape)
    widths = (*(round(ring.width / pair.span, 11) for ring in blank[:-1]), 1.0)
    return replace(body, steps=tuple(ring.outer_radius for ring in blank[:-1]), widths=widths)


def plane_section(pair: GearPair) -> FemSection:
    both = bodies(pair.held_rigidly())
    twist = sum(
        b.twist / g.material.youngs_modulus_MPa for b, g in zip(both, pair.gears, strict=True)
    )
    return FemSection((compliance_of(both[0]), compliance_of(both[1])), twist)


def flanks_of(
    pair: GearPair,
    refinement: float,
    compliance: Callable[[Body], FlankCompliance] = compliance_of,
    quietly: bool = False,
) -> Compliances:
    flanks: list[GearCompliance] = []
    both = bodies(pair, refinement)
    for gear, body, sign in zip(
        pair.gears, both if quietly else tracked(both, "gears"), SIDES, strict=True
    ):
        # Tooth j is j pairs behind the reference.
        cracks = {-sign * j % abs(gear.shape.teeth): crack for j, crack in gear.cracks.items()}
        flanks.append(CrackedFlanks(compliance(body), body, cracks) if cracks else compliance(body))
    return flanks[0], flanks[1]


@lru_cache(maxsize=8)
def far_field_of(body: Body, hold: str, width: float) -> FarField:
    mesh, teeth = body_mesh(body), abs(body.shape.teeth)
    on_tooth, gauges = tooth_loads(mesh, body.shape)[..., :3], Gauges.of(mesh)
    loads = np.concatenate([on_tooth, strip_loads(mesh, body.shape, hold)], -1)
    readings = gauges.in_plane(len(mesh.points), body.poisson_ratio, body.plane)
    sector, size = body_sector(mesh, body), loads.shape[-1]
    condensed = condense(sector, loads[:, :2].reshape(-1, size), readings)
    work = cyclic_compliance(sector, condensed, teeth - 1, size) / width
    force, moment = rigid_work(mesh, body.shape, loads)
    rigid = np.column_stack([force.real, force.imag, moment])
    return FarField(work[:, :size], work[:, None, None, size:], rigid, MIRROR[:3], gauges.places)
