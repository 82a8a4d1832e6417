"""Every method beside FE, for one case."""

from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from gearstiff.analytic.diagnostics import Diagnostic, reported
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.results.curve import Curve, plain
from gearstiff.analytic.results.request import Request
from gearstiff.analytic.results.shown import Shown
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


@dataclass(frozen=True, repr=False)
class Comparison(Shown):
    """Every formula beside the finite-element solution, as `compare` returns it.

    Its main panel shows the stiffness by each method.

    Attributes
    ----------
    reference
        The finite-element method against which the errors are measured.
    rows
        A dictionary for each method, with the best first. Its keys are columns of
        ``crosscheck.csv``.
    curves
        The `Curve` of each method by its name, with the reference first. It is not in the JSON.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.example("first-gear")
    >>> gearstiff.compare(case).reference
    'fem'
    """

    rows: list[dict[str, Any]]
    curves: dict[str, Curve]

    @property
    def reference(self) -> str:
        return next(iter(self.curves))

    @property
    def warnings(self) -> list[str]:
        return self.curves[self.reference].warnings

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return self.curves[self.reference].diagnostics

    def summary(self) -> list[str]:
        if "rms_error_pct" not in (best := self.rows[0]):
            return ["No formula can model this pair."]
        return [
            f"Of {len(self.curves) - 1} methods, {best['method']} is the nearest to "
            f"{self.reference}, with an RMS error of {best['rms_error_pct']:.1f} % in stiffness."
        ]

    def to_dataframe(self) -> Any:
        """A row for each method, with its errors."""
        import pandas as pd

        return pd.DataFrame(self.rows)

    def to_dict(self) -> dict[str, Any]:
        """Return plain lists and numbers, as ``--json`` prints them."""
        names = "reference", "rows", "warnings", "diagnostics"
        return {name: plain(getattr(self, name)) for name in names}


@checks_types
def compare(case: CaseSource, positions: int = 60) -> Comparison:
    """Solve a pair by finite elements and by every formula, and measure the formulas' errors.

    Parameters
    ----------
    case
        A case file, a mapping with the same keys, or a `Case`.
    positions
        The number of positions in one mesh cycle, from 8.

    Returns
    -------
    Comparison
        The error of each method in per cent, and its curve.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.example("first-gear")
    >>> errors = gearstiff.compare(case).to_dataframe().set_index("method")
    >>> bool(errors.loc["extended", "rms_error_pct"] < 2)
    True
    """
    if not isinstance(positions, Real):
        raise InputError(f"positions = {positions!r} must be a whole number", "positions")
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
