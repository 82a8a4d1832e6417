"""The empirical formula of the 1:1 formula paper, with its own coefficients or with fitted ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf, pi
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.sharing import Springs, shared_curve
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.methods import validity
from gearstiff.analytic.positions import engage
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request


@dataclass(frozen=True)
class Formula:
    """kT / (E b) = Cz(z) Calpha(n) (A n^2 + B) for one tooth pair."""

    A: float
    B: float
    cz: Sequence[float]  # of z^3, z^2, z and 1
    calpha: Mapping[float, Sequence[float]]  # of n^2 and 1, by pressure angle in degrees
    teeth_range: Sequence[float]
    load_range_N_per_mm: Sequence[float]

    @classmethod
    def from_coefficients(cls, fit: Mapping[str, Any]) -> "Formula":
        return cls(
            fit["pair"]["A"],
            fit["pair"]["B"],
            [fit["Cz"][power] for power in ("z3", "z2", "z1", "z0")],
            {float(angle): (c["n2"], c["n0"]) for angle, c in fit["Calpha"].items()},
            fit["validity"]["teeth"],
            fit["validity"]["load_N_per_mm"],
        )

    def teeth_factor(self, teeth: Any) -> Floats:
        return np.polyval(self.cz, teeth)

    def angle_factor(self, angle_deg: float, position: Floats) -> Floats:
        """Linear between the known angles, and that of the nearest one beyond them."""
        angles = sorted(self.calpha)
        square, constant = (
            np.interp(angle_deg, angles, [self.calpha[a][term] for a in angles]) for term in (0, 1)
        )
        return square * position**2 + constant

    def tooth_pair(self, teeth: Any, angle_deg: float, position: Floats) -> Floats:
        shape = np.maximum(self.A * position**2 + self.B, 0)
        return (
            self.teeth_factor(teeth) * np.maximum(self.angle_factor(angle_deg, position), 0) * shape
        )


PUBLISHED = Formula(
    A=-2.6337e-2,
    B=7.5527e-2,
    cz=(-2.3130e-6, 3.5555e-4, -1.6422e-2, 1.2355),
    calpha={14.5: (7.2740e-2, 0.75742), 20.0: (0.0, 1.0), 25.0: (-0.58553, 1.1762)},
    teeth_range=(20, 100),  # the paper states none; its cubic falls away above 80 or so
    load_range_N_per_mm=(118, inf),
)


def body_stiffness(shear_modulus: Any, width: Any, bore_radius: Any, root_radius: Any) -> Any:
    """The paper's kC, in any consistent units."""
    return 4 * pi * shear_modulus * width * bore_radius**2 / (root_radius**2 - bore_radius**2)


def published(request: Request) -> Curve:
    return _evaluate("published", request, PUBLISHED)


def fitted(request: Request, coefficients: Mapping[str, Any]) -> Curve:
    return _evaluate("fitted", request, Formula.from_coefficients(coefficients))


def _evaluate(method: str, request: Request, formula: Formula) -> Curve:
    pair, angle = request.pair, validity.pressure_angle_deg(request.pair)
    engagement = engage(pair, request.position, request.single_pair, corner_contact=False)
    position = np.clip(engagement.position, *pair.path)
    compliance, body = np.zeros(position.shape), 0.0
    # Each gear brings half the compliance of its own 1:1 pair.
    for gear in pair.gears:
        shape, material = gear.shape, gear.material
        stiffness = formula.tooth_pair(shape.teeth, angle, position)
        if stiffness.min() <= 0:
            raise NotApplicable(
                f"the formula's stiffness is not positive for {shape.teeth} teeth at "
                f"{angle:.4g} deg; use fem or general"
            )
        compliance += 0.5 / (stiffness * material.youngs_modulus_MPa)
        body += 1 / body_stiffness(
            material.shear_modulus_MPa, 1, shape.bore_radius, shape.root_radius
        )
    springs = Springs(compliance, body=body)
    details = {"body_stiffness_N_per_m": 1e3 * pair.face_width_mm / body}
    diagnostics = _departures(request, formula)
    return shared_curve(
        method, request, engagement, springs, diagnostics=diagnostics, details=details
    )


def _departures(request: Request, formula: Formula) -> list[Diagnostic]:
    pair, angle = request.pair, validity.pressure_angle_deg(request.pair)
    load = request.force_N / pair.face_width_mm
    diagnostics = [
        *validity.outside("gear ratio", pair.gear.shape.teeth / pair.pinion.shape.teeth, (1, 1)),
        *validity.teeth_outside(pair, formula.teeth_range),
        *validity.shifts_outside(pair, (0, 0)),
        *validity.outside("load in N/mm", load, formula.load_range_N_per_mm),
    ]
    if not np.isclose(angle, list(formula.calpha)).any():
        known = ", ".join(f"{a:g}" for a in sorted(formula.calpha))
        diagnostics.append(
            diagnostic("nearest-angle", "pressure_angle_deg", value=angle, known=known)
        )
    return diagnostics
