"""Fit the general formula: first a tooth's own compliance, then the coupling between teeth."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.patch import Site
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.gaps import closest_approach
from gearstiff.analytic.methods import general as model
from gearstiff.analytic.methods.polynomial import Polynomial, Variables
from gearstiff.analytic.results.request import Request
from gearstiff.fitting.errors import spread
from gearstiff.fitting.regression import TooLittleData
from gearstiff.fitting.selection import NormalEquations, select_terms

TOOTH_RMS, MOST_TOOTH_TERMS = 0.0018, 60
COUPLING_RMS, MOST_COUPLING_TERMS = 0.003, 20
FEWEST_PAIRS = 100
SHARED_BY = np.array([-1, 0, 1])


@dataclass(frozen=True)
class Solved:
    """One pair's FE results. Transmission errors are in modules."""

    single: Request
    single_error: Floats
    cycle: Request
    cycle_error: Floats
    shares: Floats  # of the tooth pairs `SHARED_BY`


def _terms(letters: Iterable[str], degree: int) -> list[str]:
    letters = list(letters)
    return [
        "".join(term)
        for n in range(degree + 1)
        for term in combinations_with_replacement(letters, n)
    ]


STATIC = model.STATIC_VARIABLES
TOOTH_TERMS = _terms(STATIC, 4) + [
    s + p for p in _terms(model.PATCH_VARIABLES, 2)[1:] for s in _terms(STATIC, 3 - len(p))
]
COUPLING_TERMS = _terms(STATIC, 3) + [term + "k" for term in _terms(STATIC, 2)]


def _design(terms: list[str], variables: Variables, rows: int) -> Floats:
    columns: dict[str, Any] = {"": np.ones(rows)}

    def column(term: str) -> Any:
        if term not in columns:
            columns[term] = column(term[:-1]) * variables[term[-1]]
        return columns[term]

    return np.array([column(term) for term in terms]).T


def _tooth_rows(solved: Solved) -> tuple[Floats, Floats]:
    """Each row is divided by the whole compliance, so that residuals are relative errors."""
    request, pair = solved.single, solved.single.pair
    approach = closest_approach(pair, request.position)
    patch = Site.of(pair, request.position, approach).patch(
        np.array(request.load_MPa), pair.contact_modulus_MPa
    )
    compliance, design = solved.single_error / request.load_MPa, 0 * request.position[:, None]
    for side, (gear, roll) in enumerate(zip(pair.gears, approach.rolls, strict=True)):
        variables = model.static_variables(gear.shape, roll)
        variables |= model.patch_variables(pair, side, roll, patch)
        design = design + model.fitted_scale(gear, pair.plane) * _design(
            TOOTH_TERMS, variables, len(roll)
        )
    known, arm = model.known_compliance(pair, patch)
    return design * (arm / compliance)[:, None], 1 - (pair.twist_compliance + known) / compliance


def _coupling_rows(solved: Solved, formula: model.GeneralFormula) -> tuple[Floats, Floats]:
    """A row per position: the deflection that the pairs' own compliances leave unexplained.

    It is weighted by FE's load shares, so it is the work that the coupling has to do.
    """
    request, pair = solved.cycle, solved.cycle.pair
    keep = ((solved.shares > 0.01).sum(1) > 1) & (solved.shares.sum(1) > 0.9999)
    position, shares, error = (
        request.position[keep, None] + SHARED_BY,
        solved.shares[keep],
        solved.cycle_error[keep],
    )
    approach = closest_approach(pair, position)
    loads = np.maximum(shares, 1e-9) * request.load_MPa / approach.lever
    lone = formula.lone_springs(pair, position, approach)
    assert lone.flattening
    opening = np.where(shares > 0, approach.gap, 0) + lone.flattening(loads)
    unexplained = error - lone.body * request.load_MPa - (loads * opening).sum(1) / request.load_MPa
    design = np.zeros((len(error), len(COUPLING_TERMS)))
    for i, j in ((0, 1), (1, 2), (0, 2)):
        weight = 2 * loads[:, i] * loads[:, j] / request.load_MPa
        for gear, roll in zip(pair.gears, approach.rolls, strict=True):
            variables = model.coupling_variables(gear.shape, roll[:, i], roll[:, j], j - i)
            design += (
                model.fitted_scale(gear, pair.plane)
                * weight[:, None]
                * _design(COUPLING_TERMS, variables, len(error))
            )
    return design / error[:, None], unexplained / error


def _regress(
    rows: Iterator[tuple[Floats, Floats]], terms: list[str], enough_rms: float, most: int
) -> list[dict[str, Any]]:
    equations, pending = NormalEquations.empty(len(terms)), []
    for block in rows:
        pending.append(block)
        if len(pending) == 50:
            equations.add(*map(np.concatenate, zip(*pending, strict=True)))
            pending.clear()
    if pending:
        equations.add(*map(np.concatenate, zip(*pending, strict=True)))
    chosen = select_terms(equations, enough_rms, most)
    values, inverse, residual = equations.solve(chosen)
    errors = np.sqrt(np.diag(inverse) * residual / (equations.rows - len(chosen)))
    return [
        {
            "term": terms[index],
            "coefficient": float(f"{value:.7g}"),
            "standard_error": float(f"{error:.2g}"),
        }
        for index, value, error in zip(chosen, values, errors, strict=True)
    ]


def fit_general(training: Callable[[], Iterator[Solved]], pairs: int) -> dict[str, Any]:
    """`training` yields the same `pairs` solved pairs each time it is called."""
    if pairs < FEWEST_PAIRS:
        raise TooLittleData(
            f"too little data to fit the general formula: {pairs} training pairs, where it needs "
            f"{FEWEST_PAIRS}; raise sample.training"
        )
    tooth = _regress(map(_tooth_rows, training()), TOOTH_TERMS, TOOTH_RMS, MOST_TOOTH_TERMS)
    formula = model.GeneralFormula(Polynomial.from_terms(tooth), Polynomial({}))
    rows = (_coupling_rows(solved, formula) for solved in training())
    return {
        "tooth": tooth,
        "coupling": _regress(rows, COUPLING_TERMS, COUPLING_RMS, MOST_COUPLING_TERMS),
    }


def general_errors(fit: dict[str, Any], pairs: Iterable[Solved]) -> dict[str, Any]:
    """Errors in stiffness, in %. For the cycle they are those of the worst pair."""
    single, means, rms, refused = [], [], [], 0
    for solved in pairs:
        try:
            alone, cycle = (
                model.general(request, {"general": fit}).transmission_error_um
                / (1e3 * request.pair.module_mm)
                for request in (solved.single, solved.cycle)
            )
        except NotApplicable:
            refused += 1
            continue
        single.append(100 * (solved.single_error / alone - 1))
        means.append(100 * (np.mean(1 / cycle) / np.mean(1 / solved.cycle_error) - 1))
        rms.append(spread(100 * (solved.cycle_error / cycle - 1))["rms_error_pct"])
    return {
        "pairs": len(single),
        "refused": refused,
        "single_pair": spread(np.concatenate(single)),
        "cycle_mean": spread(np.array(means)),
        "cycle_rms": spread(np.array(rms)),
    }
