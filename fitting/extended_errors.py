"""How far the extended formula is from FE, on pairs of one kind. Errors are in %."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.extended.form import MEAN, PARABOLA, PLATE, TERMS_BY_KIND, kind_of
from gearstiff.analytic.methods.extended.letters import DEDENDUM
from gearstiff.analytic.methods.iso import iso_values
from gearstiff.fitting.errors import spread
from gearstiff.fitting.extended_rows import NUMBERS, Rows, formula_of, values_of
from gearstiff.fitting.general import Solved

# By the share of the mean deflection that comes from the bodies: from their twist, and as plates.
BODY_SHARES = {"stiff": (0, 0.2), "middling": (0.2, 0.5), "yielding": (0.5, np.inf)}


def extended_errors(fit: Mapping[str, Any], pairs: Sequence[Solved]) -> dict[str, Any]:
    """The errors in stiffness, and the cycle's RMS error without each part of this kind."""
    rows, values, kind = Rows.of(pairs), values_of(fit), kind_of(pairs[0].cycle.pair)

    def cycle_rms(numbers: Floats) -> dict[str, float]:
        return spread(100 * np.sqrt(rows.cycle_mean(rows.errors(numbers) ** 2)))

    means = rows.cycle_mean(1 / rows.predicted(values)) / rows.cycle_mean(1 / rows.deflection)
    errors: dict[str, Any] = {"pairs": len(pairs)}
    if kind != "helical":
        errors["single_pair"] = spread(100 * rows.errors(values)[rows.alone])
    errors |= {
        "cycle_mean": spread(100 * (means - 1)),
        "cycle_rms": cycle_rms(values),
        "cycle_rms_without": {
            name: cycle_rms(values * [part != name for part, _ in NUMBERS])["rms_error_pct"]
            for name in TERMS_BY_KIND[kind]
            if name not in (PARABOLA, MEAN)
        },
        "first_harmonic": _harmonic_errors(rows, values),
    }
    if kind == "rings" and any(usual := [_is_usual(solved.cycle.pair) for solved in pairs]):
        each = 100 * np.sqrt(rows.cycle_mean(rows.errors(values) ** 2))
        errors["on_the_standard_rack"] = {"pairs": sum(usual)} | spread(each[usual])
    if kind == "helical":
        errors["mean_stiffness"] = _beside_iso(rows, values, pairs)
    return errors


def _is_usual(pair: GearPair) -> bool:
    """Whether only the ring's tip departs from the standard rack."""
    dedenda = {gear.shape.rack.dedendum for gear in pair.gears}
    return dedenda == {DEDENDUM} and round(pair.pinion.shape.addendum, 3) == 1


def _harmonic_errors(rows: Rows, values: Floats) -> dict[str, float]:
    """The errors in the first harmonic's amplitude, over FE's and over FE's mean deflection."""
    ours, theirs = (abs(rows.first_harmonic(x)) for x in (rows.predicted(values), rows.deflection))
    of_deflection = 100 * abs(ours - theirs) / rows.cycle_mean(rows.deflection)
    return {
        "median_error_pct": float(np.median(100 * abs(ours / theirs - 1))),
        "median_pct_of_deflection": float(np.median(of_deflection)),
        "largest_pct_of_deflection": float(of_deflection.max()),
    }


def _beside_iso(rows: Rows, values: Floats, pairs: Sequence[Solved]) -> dict[str, Any]:
    """The one line and ISO's c_gamma, on all pairs and by how much their bodies yield."""
    requests, compliance = (
        [solved.cycle for solved in pairs],
        1 / rows.cycle_mean(1 / rows.deflection),
    )
    iso = [1e3 * iso_values(r)["c_gamma_alpha"] / r.pair.mean_modulus_MPa for r in requests]
    errors = {"one_line": 100 * rows.one_line_errors(values), "iso": 100 * (iso * compliance - 1)}
    bodies = formula_of(values).parts[PLATE](rows.by_pair()) + rows.cycle_mean(rows.twist)
    share = bodies / compliance
    groups = {"all": share > -np.inf}
    groups |= {name: (low <= share) & (share < high) for name, (low, high) in BODY_SHARES.items()}
    return {
        name: {"pairs": int(among.sum())}
        | {
            formula: spread(of_formula[among]) | {"mean_error_pct": float(of_formula[among].mean())}
            for formula, of_formula in errors.items()
        }
        for name, among in groups.items()
        if among.any()
    }


def errors_by_group(fit: Mapping[str, Any], kind: str) -> dict[str, Any]:
    """Those of the standard pairs stand at the top of the fit, and the others under their kind."""
    of_kind = fit if kind == "standard" else fit.get(kind, {})
    return {group: of_kind[group] for group in ("held_out", "training") if group in of_kind}


def body_share_label(name: str) -> str:
    if name not in BODY_SHARES:
        return "Any"
    low, high = (100 * limit for limit in BODY_SHARES[name])
    if np.isinf(high):
        return f"Over {low:g} %"
    return f"{low:g} to {high:g} %" if low else f"Under {high:g} %"
