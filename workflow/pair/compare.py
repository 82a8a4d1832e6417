"""Every method beside FE, for one case."""

from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from gearstiff.analytic.diagnostics import reported
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request
from gearstiff.workflow.inputs.building.assumptions import assumptions_of
from gearstiff.workflow.inputs.building.build import CaseSource, load_case
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.pair.cost import check_cost, distinct_positions
from gearstiff.workflow.pair.curve import compared_request
from gearstiff.workflow.pair.evaluate import evaluate
from gearstiff.workflow.pair.method_errors import REFERENCE_COLUMNS, Reference, errors_of_all
from gearstiff.workflow.pair.method_table import reference_method
from gearstiff.workflow.pair.solutions import pairs_in_contact

SINGLE_PAIR_POSITIONS = 21


@dataclass(frozen=True)
class Comparison:
    """`rows` has the columns of crosscheck.csv, best method first. `curves` starts with FE's."""

    rows: list[dict[str, Any]]
    curves: dict[str, Curve]


@checks_types
def compare(case: CaseSource, positions: int = 60) -> Comparison:
    """Solve a case by FE and by every formula, and measure the formulas' errors."""
    if not isinstance(positions, Real):
        raise InputError(f"positions = {positions!r} must be a count", "positions")
    if positions < 8:
        raise InputError(
            f"positions = {positions} is too few to compare curves; use 8 or more", "positions"
        )
    checked = load_case(case)
    cycle = compared_request(checked, positions, False)
    method = reference_method(cycle.pair)
    check_cost(
        method.name, cycle.pair, 3 * distinct_positions(cycle), {}
    )  # the slices cost as much again, twice

    def solved(request: Request) -> tuple[Curve, Reference]:
        curve = evaluate(method, request)
        known = {k: v for k, v in vars(curve).items() if v is not None}
        known |= {"pairs_in_contact": pairs_in_contact(curve)}
        return curve, Reference(
            request, *(known.get(column, np.nan * curve.position) for column in REFERENCE_COLUMNS)
        )

    curve, reference = solved(cycle)
    _, single = solved(compared_request(checked, SINGLE_PAIR_POSITIONS, True))
    ranked = sorted(
        errors_of_all(reference, single), key=lambda v: v.errors.get("rms_error_pct", np.inf)
    )
    curve = replace(curve, **reported(assumptions_of(checked) + curve.diagnostics))
    curves = {method.name: curve} | {v.method: v.curve for v in ranked if v.curve}
    return Comparison([each.row() for each in ranked], curves)
