"""The extended formula for one gear pair, boiled down to the four coefficients of the paper.

One tooth pair has kT / (E b) = Cz Calpha (A (n - n0)^2 + B) at position n. Cz and Calpha are the
formula's own factors, so each compares gears that are otherwise alike. A and B hold the others.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.extended.letters import letters, modulus_MPa, scaled_position
from gearstiff.analytic.positions import path_positions
from gearstiff.analytic.results.request import Request
from gearstiff.fitting.errors import spread
from gearstiff.fitting.extended_errors import extended_errors
from gearstiff.fitting.extended_rows import formula_of, values_of
from gearstiff.fitting.formula import on_inner_path
from gearstiff.fitting.general import Solved

COEFFICIENTS = ("A", "B", "Cz", "Calpha")
RACK = ("tip_radius", "addendum", "dedendum")


def _inner_positions(pair: GearPair) -> Floats:
    position = path_positions(pair, 41)
    return position[on_inner_path(pair, position)]


def _tooth_pair(values: Floats, request: Request, position: Floats) -> Floats:
    """kT / (E b), with a row for each position."""
    n = scaled_position(request.pair, position).reshape(-1, *[1] * (values.ndim - 1))
    return formula_of(values).tooth_pair(letters(request.pair, request.load_MPa) | {"n": n, "N": 0})


def _boiled_down(values: Floats, request: Request, stiffness: Floats) -> dict[str, Any]:
    """`stiffness` is kT / (E b) at the inner positions."""
    known = letters(request.pair, request.load_MPa) | {"n": 0.0, "N": 0.0}
    factors = {name: formula_of(values).factor(name, known) for name in ("Cz", "Calpha", "Cu")}
    rest = stiffness / factors["Cz"] / factors["Calpha"]
    square, slope, constant = np.polyfit(_inner_positions(request.pair), rest, 2)
    peak = -slope / (2 * square)
    return {"A": square, "B": constant - square * peak**2, **factors, "n0": peak}


def coefficients(values: Floats, request: Request) -> dict[str, Any]:
    """`values` are the formula's numbers, with a column for each of several fits if need be."""
    stiffness = _tooth_pair(values, request, _inner_positions(request.pair))
    return _boiled_down(values, request, stiffness)


def solved_coefficients(values: Floats, request: Request, deflection: Floats) -> dict[str, Any]:
    """The A and B that FE's `deflection` of a single pair has, beside the formula's Cz and Calpha.

    FE's ratio to the formula is what is interpolated, so the count of positions hardly matters.
    """
    pair, inner = request.pair, _inner_positions(request.pair)
    solved = 1 / (modulus_MPa(pair) * (deflection / request.load_MPa - pair.twist_compliance))
    ratio = solved / _tooth_pair(values, request, request.position)
    kept = on_inner_path(pair, request.position) | (len(ratio) < 3)
    ratio = np.interp(inner, request.position[kept], ratio[kept])
    return _boiled_down(values, request, ratio * _tooth_pair(values, request, inner))


def effective(fit: Mapping[str, Any], request: Request) -> dict[str, float]:
    found = coefficients(values_of(fit), request)
    return {name: round(float(value), 6) + 0.0 for name, value in found.items()}


def rack_columns(pair: GearPair) -> dict[str, float]:
    """The pinion's rack, and then the gear's."""
    return {
        f"{prefix}rack_{name}": round(value, 6)
        for prefix, shape in (("", pair.pinion.shape), ("gear_", pair.gear.shape))
        for name, value in zip(
            RACK, (shape.rack.tip_radius, shape.addendum, shape.rack.dedendum), strict=True
        )
    }


def row_errors(fit: Mapping[str, Any], pairs: Sequence[Solved]) -> dict[str, Any]:
    """That of the first pair's coefficients, and the formula's over all pairs."""
    first, errors = pairs[0], extended_errors(fit, pairs)
    request, pair = first.single, first.single.pair
    row = effective(fit, request)
    parabola = row["A"] * (request.position - row["n0"]) ** 2 + row["B"]
    tooth_pair = modulus_MPa(pair) * row["Cz"] * row["Calpha"] * parabola
    deflection = request.load_MPa * (1 / tooth_pair + pair.twist_compliance)
    missed = spread(
        100 * (first.single_error / deflection - 1)[on_inner_path(pair, request.position)]
    )
    return {
        "single_pair_rms_error_pct": missed["rms_error_pct"],
        "single_pair_largest_error_pct": missed["largest_error_pct"],
        "cases": len(pairs),
        "cycle_rms_error_pct": errors["cycle_rms"]["rms_error_pct"],
        "worst_mean_error_pct": errors["cycle_mean"]["largest_error_pct"],
    }
