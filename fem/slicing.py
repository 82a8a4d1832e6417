"""The method `slicing`. It stands here since its sections may come from the plane FE model."""

from collections.abc import Mapping
from typing import Any

from gearstiff.analytic.contact.line_contact import LineModel
from gearstiff.analytic.contact.line_curve import SlicedMethod, line_curve
from gearstiff.analytic.contact.model import PreparedLines
from gearstiff.analytic.contact.slices import default_slices
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.methods import energy, general
from gearstiff.analytic.methods.slice_coupling import (
    Coupled,
    Coupling,
    coupling_warnings,
)
from gearstiff.analytic.methods.slice_sources import (
    EnergySection,
    GeneralSection,
    Section,
    Uncoupled,
)
from gearstiff.analytic.results.curve import Curve, Request

# No estimate for the pair at hand is given: too much is missed for one to be trusted.
UNCOUPLED_WARNING = (
    "uncoupled slices miss that the axial force bends the gears as plates and that a tooth carries "
    "load along its length; the mean stiffness is often 30 % too high and on narrow gears several "
    "times, "
    "and the swing of the transmission error is worse; use fem-3d, or the options source=fem and "
    "coupling=fitted"
)


def section_for(request: Request, source: str, fit: Mapping[str, Any]) -> tuple[Section, list[str]]:
    """The section, and its warnings."""
    if source == "energy":
        return EnergySection(), energy.range_warnings(request.pair)
    if source == "general" and request.pair.is_internal:
        raise NotApplicable("general was fitted to external gears; use source=fem")
    if source == "general":
        warnings = list(general.range_warnings(request, fit["general"]["ranges"]))
        return GeneralSection(general.GeneralFormula.from_coefficients(fit)), warnings
    from gearstiff.fem.plane.sweep import plane_section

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
    pair, (section, warnings) = request.pair, section_for(request, source, coefficients)
    # A steep relief ends the contact abruptly, and the energy method's slices are cheap.
    finer = 4 if pair.has_relief and pair.helix_angle and source == "energy" else 1
    count = round(slices) or finer * default_slices(pair)
    model: LineModel = Uncoupled(section)
    if coupling == "fitted":
        model = Coupled.of(section, Coupling(**coefficients["slicing"]["coupling"]), pair, count)
        warnings += coupling_warnings(pair)
    elif pair.helix_angle or pair.has_lead_modification:
        warnings.append(UNCOUPLED_WARNING)
    details = {"source": source, "coupling": coupling}
    return SlicedMethod("slicing", model, count, details, warnings)
