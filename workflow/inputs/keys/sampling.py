"""Gear pairs drawn from a seeded space-filling design."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from math import cos, exp, floor, log, pi, radians
from typing import Any

import numpy as np

from gearstiff.analytic.errors import GeometryError
from gearstiff.analytic.geometry.internal import InternalShape
from gearstiff.analytic.geometry.rack import Rack, full_round_radius
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.analytic.geometry.transverse import tight_centre_distance
from gearstiff.workflow.inputs.keys.sample import (
    HELD_OUT,
    TRAINING,
    Helical,
    Racks,
    Ranges,
    Rings,
    Sample,
)

MODULE = 2  # mm, which a dimensionless formula does not see
DEDENDUM = 1.25
DIMENSIONS = 12  # of a standard pair
FURTHER_DIMENSIONS, CHOICES = 10, 4
CROWDED = 0.3  # the share of a further kind's training pairs that crowd towards the edges
WITH_OTHER_RACKS, WITH_A_RING, WITH_TWO_HELICES = 0.4, 0.3, 0.3  # shares of a later kind's pairs
ON_ONE_RACK = 0.4  # of those: real stub or long teeth are so on both gears, and their errors add
AT_THE_LEAST_GAP = 0.25  # of two helices: without any gap the teeth join, and are much stiffer
FEWEST_TEETH_APART = 12  # between a ring and its pinion
Case = dict[str, Any]


@dataclass(frozen=True)
class Form:
    """Where a pair departs from external spur gears on the standard rack. In modules."""

    addenda: tuple[float, float] | None = None
    dedenda: tuple[float, float] = (DEDENDUM, DEDENDUM)
    opened: float = 0.0
    rings: Rings | None = None
    helix_deg: float = 0.0
    width: float = 10.0
    gap: float | None = None


def draws(sample: Sample, group: str, kind: str = "") -> Iterator[Case]:
    """An endless scrambled Sobol sequence of cases. A larger count extends a smaller one."""
    from scipy.stats import qmc

    given = getattr(sample, kind).seed if kind else None
    seed = 2 * (sample.seed if given is None else given) + (group == HELD_OUT)
    sequence = qmc.Sobol(DIMENSIONS, rng=seed)
    if kind:
        own = np.random.default_rng([seed, *kind.encode()])
        sequence = qmc.Sobol(DIMENSIONS + FURTHER_DIMENSIONS + CHOICES, rng=own)
    while True:
        for point in sequence.random(max(sequence.num_generated, 256)).tolist():
            count = DIMENSIONS + FURTHER_DIMENSIONS
            sizes, choices = point[:count], point[count:]
            # A polynomial errs most at the edges, so the training points crowd towards them.
            if group == TRAINING and (not kind or choices[-1] < CROWDED):
                sizes = [(1 - cos(pi * u)) / 2 for u in sizes]
            form = _form(sample, kind, sizes[DIMENSIONS:], choices) if kind else Form()
            yield case_at(sample.ranges, sizes, form)


def _even(limits: list[float], fraction: float) -> float:
    return round(limits[0] + fraction * (limits[1] - limits[0]), 6)


def _geometric(limits: list[float], fraction: float) -> float:
    return limits[0] * exp(fraction * log(limits[1] / limits[0]))


def _form(sample: Sample, kind: str, sizes: list[float], choices: list[float]) -> Form:
    form, (for_racks, for_ring, for_helices) = Form(), choices[:3]
    share = 1 if kind == "racks" else WITH_OTHER_RACKS
    if sample.racks and for_racks < share:
        form = _other_racks(sample.racks, sizes[:5], for_racks < share * ON_ONE_RACK)
    if sample.rings and (kind == "rings" or (kind == "helical" and for_ring < WITH_A_RING)):
        pinions, rings = form.addenda or (1.0, 1.0)
        shortened = round(rings - _even(sample.rings.tip_shortening, sizes[5]), 6)
        form = replace(form, rings=sample.rings, addenda=(pinions, shortened))
    if sample.helical and kind == "helical":
        form = _helical(form, sample.helical, sizes[6:], for_helices < WITH_TWO_HELICES)
    return form


def _other_racks(racks: Racks, sizes: list[float], on_one_rack: bool) -> Form:
    if on_one_rack:
        sizes = [sizes[0], sizes[0], sizes[2], sizes[2], sizes[4]]
    pinions, gears = (_even(racks.addendum, u) for u in sizes[:2])
    under_gear, under_pinion = (_even(racks.clearance, u) for u in sizes[2:4])
    dedenda = round(gears + under_gear, 6), round(pinions + under_pinion, 6)
    return Form((pinions, gears), dedenda, _even(racks.centres_opened, sizes[4]))


def _helical(form: Form, helical: Helical, sizes: list[float], is_double: bool) -> Form:
    angle, width, gap, hand = sizes
    gap = max(gap - AT_THE_LEAST_GAP, 0) / (1 - AT_THE_LEAST_GAP)
    return replace(
        form,
        helix_deg=_even(helical.helix_angle_deg, angle) * (1 if hand < 0.5 else -1),
        width=round(_geometric(helical.face_width, width), 6),
        gap=_even(helical.helix_gap, gap) if is_double else None,
    )


def case_at(ranges: Ranges, point: list[float], form: Form | None = None) -> Case:
    form, angle = form or Form(), _even(ranges.pressure_angle_deg, point[0])
    case: Case = {
        "module_mm": MODULE,
        "face_width_mm": round(MODULE * (form.width + (form.gap or 0)), 6),
        "pressure_angle_deg": angle,
    }
    if form.helix_deg:
        case["helix_angle_deg"] = form.helix_deg
    if form.gap is not None:
        case["double_helical"] = {"gap_mm": MODULE * form.gap}
    gear = case["gear"] = _gear(ranges, form, 1, angle, point[7:12])
    if gear["teeth"] < 0:
        most = min(ranges.teeth[1], -gear["teeth"] - FEWEST_TEETH_APART)
        ranges = ranges.model_copy(update={"teeth": [min(ranges.teeth[0], most), most]})
    case["pinion"] = _gear(ranges, form, 0, angle, point[2:7])
    with suppress(GeometryError):  # the case is then refused for the same cause
        _fit_together(case, form)
    moduli = [case[name]["material"]["youngs_modulus_GPa"] for name in ("pinion", "gear")]
    flexibility = sum(0.5 / (1e3 * modulus) for modulus in moduli)
    force = _geometric(ranges.relative_load, point[1]) * form.width * MODULE**2 / flexibility
    return case | {"force_N": float(f"{force:.7g}")}


def _gear(ranges: Ranges, form: Form, side: int, angle: float, point: list[float]) -> Case:
    (z, x, held, tip, modulus), dedendum = point, form.dedenda[side]
    ring = form.rings if side else None
    own = ring or ranges
    teeth = round(_geometric(own.teeth, z)) * (-1 if ring else 1)
    shift = _even(own.profile_shift, x)
    root = MODULE * (teeth / cos(radians(form.helix_deg)) + 2 * (shift - dedendum))
    gear: Case = {"teeth": teeth, "profile_shift": shift}
    if ring:
        gear["outer_diameter_mm"] = round(2 * MODULE * _geometric(ring.rim, held) - root, 6)
    else:
        gear["bore_diameter_mm"] = round(root / _geometric(ranges.root_to_bore, held), 6)
    largest = full_round_radius(radians(angle), dedendum) - 1e-6
    gear["rack"] = {
        "tip_radius": _even([max(min(r, largest), 0) for r in ranges.rack_tip_radius], tip)
    }
    if form.addenda:
        gear["rack"] |= {"addendum": form.addenda[side], "dedendum": dedendum}
    youngs = round(_geometric(ranges.youngs_modulus_GPa, modulus), 3)
    return gear | {"material": {"youngs_modulus_GPa": youngs}}


def _fit_together(case: Case, form: Form) -> None:
    """Puts in what follows from the shapes: the centre distance, and a round that fits a ring."""

    def shape(name: str, dedendum: float, kind: type[Shape] = Shape) -> Any:
        gear, helix = case[name], radians(form.helix_deg)
        rack = Rack(radians(case["pressure_angle_deg"]), dedendum, gear["rack"]["tip_radius"])
        return kind(gear["teeth"], rack, helix, gear["profile_shift"], 0, 0)

    if form.rings:
        fitting = shape("gear", form.dedenda[1], InternalShape).largest_round()
        case["gear"]["rack"]["tip_radius"] = max(floor(1e6 * fitting) / 1e6, 0)
    if form.opened:
        tight = tight_centre_distance(*map(shape, ("pinion", "gear"), form.dedenda))
        case["center_distance_mm"] = round(MODULE * abs(tight + form.opened), 6)
