"""The method `extended`: each tooth pair, or each slice of one, is a spring behind its gap."""

from collections.abc import Mapping
from math import ceil
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.sharing import Springs, share_load
from gearstiff.analytic.contact.slices import Slices, cut_slices, default_slices
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.methods.extended.form import FACTORS, PLATE, ExtendedFormula, kind_of
from gearstiff.analytic.methods.extended.letters import (
    body_twist,
    letters,
    modulus_MPa,
    slice_letters,
)
from gearstiff.analytic.methods.extended.ranges import range_diagnostics
from gearstiff.analytic.methods.general import SOFTEST_TEETH
from gearstiff.analytic.positions import near_tooth_pairs, require_contact
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request

LOAD_STEP = 1e-6  # for the tangent
SLICES_AT_ONCE = 20_000  # of each tooth pair
ONE_LINE = "one_line_mean_stiffness_N_per_m"


def engaged(request: Request, position: Floats) -> Slices:
    pair = request.pair
    slices = cut_slices(pair, position, request.single_pair, True, default_slices(pair))
    require_contact(pair, position, slices.gap)
    return slices


def _springs(formula: ExtendedFormula, slices: Slices, load_MPa: float) -> Springs:
    pair, modulus = slices.pair, modulus_MPa(slices.pair)
    variables = letters(pair, load_MPa) | slice_letters(slices)
    teeth, body = (
        formula.pair_compliance(variables),
        formula.in_series(variables) + body_twist(pair),
    )
    if not (np.all(teeth > 0) and all(np.all(formula.factor(f, variables) > 0) for f in FACTORS)):
        raise NotApplicable("the formula's stiffness is not positive for this pair; use fem")
    return Springs(teeth / slices.weight / modulus, body=body / modulus)


def _solved(formula: ExtendedFormula, request: Request, position: Floats) -> dict[str, Any]:
    slices, load = engaged(request, position), request.load_MPa
    lever, tooth_pairs = slices.approach.lever, np.unique(slices.tooth_pair[0])
    # Cq stiffens the teeth as the load grows, which the springs' own slope does not show.
    state, heavier = (
        share_load(_springs(formula, slices, each), slices.gap, lever, each)
        for each in (load, load * (1 + LOAD_STEP))
    )
    by_tooth_pair = len(position), len(tooth_pairs), -1
    return {
        "approach": state.approach,
        "unloaded": slices.unloaded_approach,
        "tangent_MPa": LOAD_STEP * load / (heavier.approach - state.approach),
        "load_share": (state.loads * lever / load).reshape(by_tooth_pair).sum(-1),
        "closing": (slices.gap / lever).reshape(by_tooth_pair).min(-1),
        "tooth_pairs": tooth_pairs[None],
    }


def _details(formula: ExtendedFormula, request: Request) -> dict[str, float]:
    """The factors in the middle of the path and of the face."""
    pair, known = request.pair, letters(request.pair, request.load_MPa) | {"n": 0.0, "N": 0.0}
    details = {name: formula.factor(name, known) for name in FACTORS}
    details |= {name: formula.parts[name](known) for name in ("K", "Ki", PLATE)}
    if pair.helix_angle and not (
        request.single_pair or pair.has_relief or pair.has_lead_modification
    ):
        compliance = formula.mean_compliance(known, body_twist(pair))
        details[ONE_LINE] = 1e3 * modulus_MPa(pair) * pair.face_width_mm / compliance
    return {name: float(value) for name, value in details.items()}


def _require_factors(formula: ExtendedFormula, request: Request) -> None:
    """A file without the racks' factors gives what it always gave, and warns of the range."""
    kind = kind_of(request.pair)
    if kind in ("rings", "helical") and not formula.knows(kind):
        raise NotApplicable(
            "the coefficient file was written by an earlier release, in which extended did not "
            "cover internal and helical gears; run its study again, or leave the file out"
        )


def extended(request: Request, coefficients: Mapping[str, Any]) -> Curve:
    formula, pair = ExtendedFormula.from_coefficients(coefficients), request.pair
    _require_factors(formula, request)
    count = ceil(len(request.position) * default_slices(pair) / SLICES_AT_ONCE)
    parts = [_solved(formula, request, some) for some in np.array_split(request.position, count)]
    found: dict[str, Any] = {n: np.concatenate([part[n] for part in parts]) for n in parts[0]}
    tooth_pairs, reach = found.pop("tooth_pairs")[0], SOFTEST_TEETH * request.load_MPa
    near = near_tooth_pairs(tooth_pairs, found.pop("closing"), reach / modulus_MPa(pair))
    return request.answer(
        "extended",
        **found | {"load_share": found["load_share"][:, near]},
        tooth_pairs=tooth_pairs[near],
        details=_details(formula, request),
        diagnostics=list(range_diagnostics(request, coefficients["extended"]["ranges"])),
    )
