"""The stiffness of one gear pair, by any method."""

from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.positions import cycle_positions, path_positions
from gearstiff.analytic.result import Curve, Request
from gearstiff.workflow.inputs.build import CaseSource, build, load_case, unit_doubts
from gearstiff.workflow.inputs.coefficients import read_coefficients
from gearstiff.workflow.inputs.limits import MAX_POSITIONS
from gearstiff.workflow.pair.cost import check_cost
from gearstiff.workflow.pair.evaluate import check_applies, checked_options, chosen_method, evaluate
from gearstiff.workflow.pair.method_table import METHODS, Between

DEFAULT_POSITIONS = 100


def curve(
    case: CaseSource,
    method: str | None = None,
    positions: int | ArrayLike = DEFAULT_POSITIONS,
    *,
    single_pair: bool = False,
    coefficients: str | PathLike[str] | None = None,
    **options: Any,
) -> Curve:
    """Stiffness and transmission error of a case, given as a file, a mapping or a loaded case.

    The default `method` is `fem` for a plain spur pair, and `fem-3d` for any other.
    `positions` is a count or a list. `coefficients` is a coefficients.json of your own.
    `methods()` lists each method's `options`.
    """
    checked = load_case(case)
    request = make_request(checked, positions, single_pair)
    chosen, fit = chosen_method(method, request.pair), None
    if coefficients is not None:
        if not chosen.coefficients:
            takers = ", ".join(name for name, other in METHODS.items() if other.coefficients)
            raise InputError(f"{chosen.name} takes no coefficient file; choose one of {takers}")
        fit = read_coefficients(coefficients, chosen.coefficients)
    options = checked_options(chosen, options)
    check_applies(chosen, request.pair)
    check_cost(chosen.name, request.pair, len(request.position), options)
    result = evaluate(chosen, request, options, fit)
    return replace(result, warnings=unit_doubts(checked) + result.warnings)


def make_request(case: CaseSource, positions: int | ArrayLike, single_pair: bool) -> Request:
    pair, force = build(load_case(case))
    return Request(pair, force, _positions(pair, positions, single_pair), single_pair)


def _positions(pair: GearPair, wish: int | ArrayLike, single_pair: bool) -> Floats:
    if isinstance(wish, int | np.integer):
        if not 1 <= wish <= MAX_POSITIONS:
            raise InputError(f"positions = {wish} must be from 1 to {MAX_POSITIONS:,}")
        return path_positions(pair, int(wish)) if single_pair else cycle_positions(int(wish))
    try:
        position = np.array(wish, float)
    except (TypeError, ValueError):
        position = np.array([])
    if (
        position.ndim != 1
        or not 1 <= len(position) <= MAX_POSITIONS
        or not np.isfinite(position).all()
    ):
        raise InputError(
            f"positions must be a count, or a list of 1 to {MAX_POSITIONS:,} finite numbers"
        )
    return position


def methods() -> list[dict[str, Any]]:
    """Each method's `name`, `summary`, `valid_for`, `helical`, `internal` and `options`."""
    return [
        {
            "name": method.name,
            "summary": method.summary,
            "valid_for": method.valid_for,
            "helical": method.helical,
            "internal": method.internal,
            "options": {
                name: f"{allowed.low:g} to {allowed.high:g}"
                if isinstance(allowed, Between)
                else " | ".join(allowed)
                for name, allowed in method.options.items()
            },
        }
        for method in METHODS.values()
    ]
