"""The method `slicing`. It stands here since its sections may come from the plane FE model."""

from collections.abc import Mapping
from typing import Any

from gearstiff.analytic.contact.line_contact import LineModel
from gearstiff.analytic.contact.line_curve import SlicedMethod, line_curve
from gearstiff.analytic.contact.model import PreparedLines
from gearstiff.analytic.contact.slices import default_slices
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.methods import energy, general
from gearstiff.analytic.methods.slice_coupling import (
    Coupled,
    Coupling,
    coupling_diagnostics,
)
from gearstiff.analytic.methods.slice_sources import (
    EnergySection,
    GeneralSection,
    Section,
    Uncoupled,
)
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request


def section_for(
    request: Request, source: str, fit: Mapping[str, Any]
) -> tuple[Section, list[Diagnostic]]:
    """The section, and its diagnostics."""
    if source == "energy":
        return EnergySection(), energy.range_diagnostics(request.pair)
    if request.pair.has_open_crack:
        raise NotApplicable("slicing can model a crack only with source=energy; use fem-3d")
    if source == "general" and request.pair.is_internal:
        raise NotApplicable("the formula general was fitted to external gears; use source=fem")
    if source == "general":
        diagnostics = list(general.range_diagnostics(request, fit["general"]["ranges"]))
        return GeneralSection(general.GeneralFormula.from_coefficients(fit)), diagnostics
    from gearstiff.fem.plane.bodies import plane_section

    return plane_section(request.pair), []


def slicing(request: Request, **options: Any) -> Curve:
    return line_curve(_set_up(request, **options), request)


def prepare(request: Request, **options: Any) -> PreparedLines:
    return PreparedLines(_set_up(request, **options), request)


def _set_up(
    request: Request,
    coefficients: Mapping[str, Any],
    source: str = "energy",
    coupling: str = "none",
    slices: float = 0,
) -> SlicedMethod:
    pair, (section, diagnostics) = request.pair, section_for(request, source, coefficients)
    # A steep relief ends the contact abruptly, and the energy method's slices are cheap.
    finer = 4 if pair.has_relief and pair.helix_angle and source == "energy" else 1
    count = round(slices) or finer * default_slices(pair)
    model: LineModel = Uncoupled(section)
    if coupling == "fitted":
        model = Coupled.of(section, Coupling(**coefficients["slicing"]["coupling"]), pair, count)
        diagnostics += coupling_diagnostics(pair)
    elif pair.helix_angle or pair.has_lead_modification:
        # No estimate for the pair at hand is given: too much is missed for one to be trusted.
        diagnostics.append(diagnostic("uncoupled-slices"))
    details = {"source": source, "coupling": coupling}
    return SlicedMethod("slicing", model, count, details, diagnostics)
