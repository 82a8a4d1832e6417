"""The 95 % intervals of A, B, Cz and Calpha: where the converged FE value of a gear pair lies.

Three half widths add in quadrature: the FE's discretisation, the form's misfit, and the choice of
gears. The first two are measured on gears of their own, and ship in uncertainty.json. The third
follows from the fit's covariance. The intervals of A and B hold with Cz and Calpha as printed.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.methods.extended.form import kind_of
from gearstiff.analytic.methods.extended.letters import TEETH, letters, virtual_teeth, weights
from gearstiff.analytic.results.request import Request
from gearstiff.fitting.extended import covariance_of
from gearstiff.fitting.extended_rows import values_of
from gearstiff.fitting.formula_table import COEFFICIENTS, coefficients, solved_coefficients

LEVEL, STANDARD_DEVIATIONS = 0.95, 1.96


def scales(row: Mapping[str, float], request: Request) -> dict[str, float]:
    """What each coefficient's error grows with. Cz and Calpha are exact at the reference pair."""
    pair = request.pair
    return {
        "A": row["B"] * (2 / pair.contact_ratio) ** 2,
        "B": row["B"],
        "Cz": row["Cz"] * float(weights(pair) @ abs(TEETH / virtual_teeth(pair) - 1)),
        "Calpha": row["Calpha"] * abs(letters(pair, request.load_MPa)["a"]),
    }


@dataclass(frozen=True)
class Intervals:
    values: Floats
    deviations: Floats  # a column for each principal axis of the covariance, as long as its spread
    measured: Mapping[str, Any]  # `mesh`, and `misfit` by kind of pair, as shares of the `scales`

    @classmethod
    def of(cls, fit: Mapping[str, Any], measured: Mapping[str, Any]) -> "Intervals":
        variances, axes = np.linalg.eigh(covariance_of(fit))
        return cls(values_of(fit), axes * np.sqrt(np.maximum(variances, 0)), measured)

    def half_widths(
        self, request: Request, refinement: float = 1, deflection: Floats | None = None
    ) -> dict[str, float]:
        """With FE's `deflection` of the single pair, A and B have at least their own misfit."""
        row, choice = coefficients(self.values, request), self._of_the_choice(request)
        scale, usual = scales(row, request), self.measured["misfit"][kind_of(request.pair)]
        by_fe = row if deflection is None else solved_coefficients(self.values, request, deflection)
        found = {}
        for name in COEFFICIENTS:
            mesh = self.measured["mesh"][name] * scale[name] / min(refinement, 1) ** 2
            misfit = max(usual[name] * scale[name], abs(by_fe[name] - row[name]))
            found[name] = round(float(np.linalg.norm([mesh, misfit, choice[name]])), 6)
        return found

    def _of_the_choice(self, request: Request) -> dict[str, float]:
        row = coefficients(self.values, request)
        moved = coefficients(self.values[:, None] + self.deviations, request)
        for name in "AB":
            moved[name] *= moved["Cz"] * moved["Calpha"] / (row["Cz"] * row["Calpha"])
        return {
            name: STANDARD_DEVIATIONS * float(np.linalg.norm(moved[name] - row[name]))
            for name in COEFFICIENTS
        }
