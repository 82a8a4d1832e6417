"""`slicing` with its choice of section, which may come from `fem` and so is made here."""

from collections.abc import Mapping
from typing import Any

from gearstiff.analytic import energy, general
from gearstiff.analytic.line_contact import line_curve
from gearstiff.analytic.result import Curve, Request
from gearstiff.analytic.slices import default_slices
from gearstiff.analytic.slicing import EnergySection, GeneralSection, Section, Uncoupled


def section_for(request: Request, source: str, fit: Mapping[str, Any]) -> tuple[Section, list[str]]:
    """The section, and its warnings."""
    if source == "energy":
        return EnergySection(), energy.range_warnings(request.pair)
    if source == "general":
        warnings = list(general.range_warnings(request, fit["general"]["ranges"]))
        return GeneralSection(general.GeneralFormula.from_coefficients(fit)), warnings
    from gearstiff.fem.compliance import compliance_of
    from gearstiff.fem.section import FemSection
    from gearstiff.fem.sweep import bodies

    pinion, gear = map(compliance_of, bodies(request.pair))
    return FemSection((pinion, gear)), []


def slicing(
    request: Request, coefficients: Mapping[str, Any], source: str = "energy", slices: float = 0
) -> Curve:
    section, warnings = section_for(request, source, coefficients)
    count = round(slices) or default_slices(request.pair)
    details = {"source": source, "slices": count}
    return line_curve(
        "slicing", request, Uncoupled(section), count, warnings=warnings, details=details
    )
