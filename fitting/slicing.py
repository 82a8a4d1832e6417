"""Fit the coupling between slices to solid FE results."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.methods.slice_coupling import Coupling
from gearstiff.analytic.results.request import Request
from gearstiff.fitting.errors import curve_errors, spread
from gearstiff.fitting.regression import TooLittleData

FEWEST_PAIRS = 10
START, LOWER, UPPER = [1.5, 4, 0.3, 0.5, 2, 0.3], [0.2, 0.2, -2, -1, 0, -2], [20, 200, 10, 5, 20, 3]
Predict = Callable[[Request, Coupling | None], Floats]


@dataclass(frozen=True)
class Solid:
    """One pair's cycle stiffness from `fem-3d`."""

    request: Request
    stiffness: Floats


def fit_coupling(
    predict: Predict, training: Sequence[Solid], held_out: Sequence[Solid]
) -> dict[str, Any]:
    """`predict` gives the stiffness by slicing, with a coupling or with none."""
    from scipy.optimize import least_squares  # slow to load, and most studies need none

    if len(training) < FEWEST_PAIRS:
        raise TooLittleData(
            f"too little data to fit the coupling between slices: it needs {FEWEST_PAIRS} cases "
            f"with group: training and solver: fem-3d, and the study has {len(training)}"
        )

    def residuals(values: Floats) -> Floats:
        return np.concatenate(
            [predict(s.request, Coupling(*values)) / s.stiffness - 1 for s in training]
        )

    found = least_squares(
        residuals,
        START,
        bounds=(LOWER, UPPER),
        diff_step=1e-3,
        x_scale=np.abs(START),
        xtol=1e-4,
        ftol=1e-5,
    )
    coupling = Coupling(*(float(f"{value:.4g}") for value in found.x))
    # The positions of one pair err together, so only the pairs count as independent.
    variance = 2 * found.cost / (len(training) - len(START))
    errors = np.sqrt(np.diag(np.linalg.pinv(found.jac.T @ found.jac)) * variance)
    return {
        "coupling": asdict(coupling),
        "standard_errors": {
            f.name: float(f"{e:.2g}") for f, e in zip(fields(Coupling), errors, strict=True)
        },
        "training": _errors(predict, coupling, training),
        "held_out": _errors(predict, coupling, held_out),
    }


def _errors(predict: Predict, coupling: Coupling, pairs: Sequence[Solid]) -> dict[str, Any]:
    """The errors of each pair's mean stiffness, in %."""
    report: dict[str, Any] = {"pairs": len(pairs)}
    for label, option in (("uncoupled", None), ("coupled", coupling)) if pairs else ():
        means = [
            curve_errors(predict(s.request, option), s.stiffness)["mean_error_pct"] for s in pairs
        ]
        report[label] = spread(np.array(means))
    return report
