"""The method `fem`: plane contact at every position."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask
from gearstiff.analytic.diagnostics import diagnostic
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.faults import crack_limit
from gearstiff.analytic.geometry.gaps import corner_reach
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.positions import Engagement, engage_pieces
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Extent, Request
from gearstiff.fem.cores import one_blas_thread
from gearstiff.fem.fillet import root_stress_results
from gearstiff.fem.plane.compliance import Body, FlankCompliance, compliance_of, split_under_root
from gearstiff.fem.plane.contact import CAREFUL, CELLS, ROUGH, Contact, solve_zones
from gearstiff.fem.plane.cracked import CrackedFlanks, felt_within
from gearstiff.fem.plane.pressure import EDGE_NOTE, flank_pressure, on_sharp_edge, on_tip_corner
from gearstiff.fem.plane.section import Compliances, FemSection, along, lone_compliance
from gearstiff.fem.plane.zones import SIDES, GearCompliance, Zones

CHUNK_ENTRIES = 200_000  # matrix entries solved at once: enough to be quick, few enough for cache


def bodies(pair: GearPair, refinement: float = 1.0) -> list[Body]:
    return [_body(pair, gear, refinement) for gear in pair.gears]


def _body(pair: GearPair, gear: Gear, refinement: float) -> Body:
    """Each ring counts by its width. The teeth count only as far as they touch."""
    body = Body(gear.shape, gear.material.poisson_ratio, pair.plane, refinement)
    reach = len(pair.tooth_pairs(corner_reach(pair)))  # root stress looks one tooth farther
    body = replace(body, reach=max(body.reach, reach))
    if not (blank := gear.blank):
        return body
    if blank[-1].width > pair.span + 1e-9:
        blank = split_under_root(blank, gear.shape)
    widths = (*(round(ring.width / pair.span, 11) for ring in blank[:-1]), 1.0)
    return replace(body, steps=tuple(ring.outer_radius for ring in blank[:-1]), widths=widths)


def plane_section(pair: GearPair) -> FemSection:
    both = bodies(pair)
    twist = sum(
        b.twist / g.material.youngs_modulus_MPa for b, g in zip(both, pair.gears, strict=True)
    )
    return FemSection((compliance_of(both[0]), compliance_of(both[1])), twist)


def flanks_of(
    pair: GearPair, refinement: float, compliance: Callable[[Body], FlankCompliance] = compliance_of
) -> Compliances:
    flanks: list[GearCompliance] = []
    for gear, body, sign in zip(
        pair.gears, tracked(bodies(pair, refinement), "gears"), SIDES, strict=True
    ):
        # Tooth j is j pairs behind the reference.
        cracks = {-sign * j % abs(gear.shape.teeth): crack for j, crack in gear.cracks.items()}
        flanks.append(CrackedFlanks(compliance(body), body, cracks) if cracks else compliance(body))
    return flanks[0], flanks[1]


def cracks_felt(
    pair: GearPair,
    refinement: float = 1.0,
    compliance: Callable[[Body], FlankCompliance] = compliance_of,
) -> int:
    """The number of teeth to either side that any of the pair's cracks softens."""
    felt = 0
    for gear, body in zip(pair.gears, bodies(pair, refinement), strict=True):
        for crack in set(gear.cracks.values()):
            deepest = crack_limit(body.shape, crack, max(body.steps, default=-np.inf))[0]
            if crack.depth > deepest:
                raise NotApplicable(
                    "a crack runs into the body where its width changes, which is not modelled; "
                    f"use at most depth_mm = {deepest * pair.module_mm:.2f}, or a plain disc"
                )
            with one_blas_thread():
                felt = max(felt, felt_within(compliance(body), body, crack))
    return felt


def fem(
    request: Request,
    refinement: float = 1.0,
    compliance: Callable[[Body], FlankCompliance] = compliance_of,
) -> Curve:
    """`refinement` divides every element and cell size. A study's `compliance` reads its cache."""
    engagement = engage_pieces(request.pair, request.position, request.single_pair)
    with one_blas_thread():
        flanks = flanks_of(request.pair, refinement, compliance)
    return plane_curve(request, engagement, flanks, refinement)


def plane_curve(
    request: Request,
    engagement: Engagement,
    flanks: Compliances,
    refinement: float,
    windows: Floats | None = None,
) -> Curve:
    """`windows` is as in `contacts`."""
    pair, load, count = request.pair, request.load_MPa, len(request.position)
    approach, tangent, peak, corner = np.zeros((4, count))
    offsets = np.unique(engagement.tooth_pairs)
    work, share = np.zeros((count, 2)), np.zeros((count, len(offsets)))
    diagnostics = [diagnostic("uneven-body")] if any(gear.blank for gear in pair.gears) else []
    sharp, roots = False, defaultdict[str, Floats](lambda: np.zeros(count))
    with one_blas_thread():
        for rows, zones, contact in contacts(request, engagement, flanks, refinement, windows):
            approach[rows], tangent[rows], work[rows] = (
                contact.approach,
                contact.tangent,
                contact.work,
            )
            peak[rows] = flank_pressure(zones, contact).max(1)
            sharp |= bool(on_sharp_edge(zones, contact).any())
            if contact.coarse.any():
                diagnostics.append(diagnostic("few-cells"))
            shares = (contact.loads * contact.lever).sum(-1) / load
            share[rows] = shares @ (zones.tooth_pairs[:, None] == offsets)
            corner[rows] = (shares * on_tip_corner(zones, contact)).sum(1)
            for side, flank in enumerate(flanks):
                if isinstance(flank, CrackedFlanks) or request.extent < Extent.STRESS:
                    continue
                for key, values in _root_stress(zones, contact, side, flank).items():
                    roots[key][rows] = values
    unloaded = engagement.approach.closing.min(1)
    deflection_um = 1e3 * pair.module_mm * (approach - unloaded)
    return request.answer(
        "fem",
        approach,
        unloaded,
        tangent,
        tooth_pairs=offsets,
        load_share=share,
        peak_pressure_MPa=peak,
        tip_corner_load_share=corner,
        pinion_deflection_um=deflection_um * work[:, 0] / work.sum(1),
        gear_deflection_um=deflection_um * work[:, 1] / work.sum(1),
        diagnostics=diagnostics,
        details={"plane": pair.plane, "refinement": refinement}
        | ({"note": EDGE_NOTE} if sharp else {}),
        **roots,
    )


def _at_gauges(
    zones: Zones, contact: Contact, side: int, flank: FlankCompliance, teeth: Integers
) -> Floats:
    """The fillet stress (position, tooth, gauge) of these `teeth`."""
    spread = flank.splines.cell_sums(contact.arcs[:, side], contact.loads)
    loads, loaded = along(spread, -zones.direction(side)), SIDES[side] * zones.tooth_pairs
    return np.tensordot(loads, flank.stress[teeth - loaded[:, None]], ((1, 2), (0, 3)))


def _root_stress(
    zones: Zones, contact: Contact, side: int, flank: FlankCompliance
) -> dict[str, Floats]:
    """The greatest stress in the fillets of the teeth that may touch, and of two neighbours."""
    loaded = SIDES[side] * zones.tooth_pairs
    stress = _at_gauges(zones, contact, side, flank, np.arange(loaded.min() - 1, loaded.max() + 2))
    return root_stress_results(side, stress[:, :, None], flank.gauge_places, zones.pair.module_mm)


def fillet_stress(request: Request) -> tuple[Floats, Floats]:
    """The gauges' places up the loaded fillet of the pinion's tooth 0, and the stress at each."""
    flanks = plane_section(request.pair).flanks
    engagement = engage_pieces(request.pair, request.position[:1], request.single_pair)
    _, zones, contact = next(contacts(request, engagement, flanks))
    places, stress = (
        flanks[0].gauge_places,
        _at_gauges(zones, contact, 0, flanks[0], np.zeros(1, int)),
    )
    return places[:, places[0] > 0], stress[0, 0, places[0] > 0]


def contacts(
    request: Request,
    engagement: Engagement,
    flanks: Compliances,
    refinement: float = 1.0,
    windows: Floats | None = None,
) -> Iterator[tuple[Integers, Zones, Contact]]:
    """Solve in groups of positions that have the same tooth pairs within reach.

    `windows` (position, column, 2) gives the first windows of `solve_zones`, and takes the last.
    """
    near, approach = _within_reach(request, engagement, flanks), engagement.approach
    cells = 10 * max(round(CELLS * refinement / 10), 1)
    if request.extent is Extent.TRIAL:  # whose matrices are so small that one group is quickest
        cells, care = cells // 2, ROUGH
        patterns, group = np.array([near.any(0)]), np.zeros(len(near), int)
    else:
        care, (patterns, group) = CAREFUL, np.unique(near, axis=0, return_inverse=True)
    for index, columns in enumerate(patterns):
        tooth_pairs = engagement.tooth_pairs[columns]
        zones = Zones(
            request.pair,
            tooth_pairs,
            engagement.position[:, columns],
            approach.rolls[..., columns],
            approach.normal[:, columns],
            approach.gap[:, columns],
            approach.ends[:, :, 0, columns],
        )
        members = np.flatnonzero(group.ravel() == index)
        size = max(CHUNK_ENTRIES // (cells * len(tooth_pairs)) ** 2, 1)
        for rows in tracked(np.split(members, range(size, len(members), size)), "positions"):
            part = zones.at(rows)
            where = np.ix_(rows, columns)
            start = None if windows is None else windows[where]
            contact = solve_zones(part, flanks, request.load_MPa, cells, start, care)
            if windows is not None:
                loaded = contact.loads.any(-1, keepdims=True)
                windows[where] = np.where(loaded, contact.edges[..., [0, -1]], np.nan)
            yield rows, part, contact


def _within_reach(request: Request, engagement: Engagement, flanks: Compliances) -> Mask:
    """No pair can touch whose gap is well over what the nearest pair would yield alone."""
    closing = engagement.approach.closing
    nearest, load = closing.argmin(1), request.load_MPa
    rolls = engagement.approach.rolls[:, np.arange(len(nearest)), nearest]
    alone, offsets = np.zeros(len(nearest)), engagement.tooth_pairs[nearest]
    for offset in np.unique(offsets).tolist():
        rows = offsets == offset
        alone[rows] = load * lone_compliance(request.pair, flanks, rolls[:, rows], load, offset)
    return closing <= (closing.min(1) + 1.5 * alone)[:, None]
