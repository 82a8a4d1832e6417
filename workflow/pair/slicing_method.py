"""`slicing` with its choice of section, which may come from `fem` and so is made here."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gearstiff.analytic.contact.line_contact import LineModel, line_curve
from gearstiff.analytic.contact.slices import default_slices
from gearstiff.analytic.methods import energy, general
from gearstiff.analytic.methods.slice_coupling import (
    Coupled,
    Coupling,
    coupling_warnings,
    plate_compliance,
)
from gearstiff.analytic.methods.slice_sources import (
    EnergySection,
    GeneralSection,
    Section,
    Uncoupled,
)
from gearstiff.analytic.result import Curve, Request

LARGEST_PLATE_SHARE, LEAST_LOADED_WIDTH = 0.05, 0.8


def section_for(request: Request, source: str, fit: Mapping[str, Any]) -> tuple[Section, list[str]]:
    """The section, and its warnings."""
    if source == "energy":
        return EnergySection(), energy.range_warnings(request.pair)
    if source == "general":
        warnings = list(general.range_warnings(request, fit["general"]["ranges"]))
        return GeneralSection(general.GeneralFormula.from_coefficients(fit)), warnings
    from gearstiff.fem.sweep import plane_section

    return plane_section(request.pair), []


def slicing(
    request: Request,
    coefficients: Mapping[str, Any],
    source: str = "energy",
    coupling: str = "none",
    slices: float = 0,
) -> Curve:
    pair, (section, warnings) = request.pair, section_for(request, source, coefficients)
    # A steep relief ends the contact abruptly, and the energy method's slices are cheap.
    finer = 4 if pair.has_relief and pair.helix_angle and source == "energy" else 1
    count = round(slices) or finer * default_slices(pair)
    fit = Coupling(**coefficients["slicing"]["coupling"])
    model: LineModel = Uncoupled(section)
    if coupling == "fitted":
        model = Coupled.of(section, fit, pair, count)
        warnings += coupling_warnings(pair)
    details = {"source": source, "coupling": coupling, "slices": count}
    curve = line_curve("slicing", request, model, count, warnings=warnings, details=details)
    missed = (
        plate_compliance(pair, fit) * curve.stiffness_N_per_m.mean() / (1e3 * pair.face_width_mm)
    )
    if coupling == "none" and missed > LARGEST_PLATE_SHARE:
        curve.warnings.append(
            f"the axial force bends the gears as plates, which adds about {missed:.0%} to the "
            "deflection and which uncoupled slices miss; use the options source=fem and "
            "coupling=fitted"
        )
    if (
        coupling == "none"
        and pair.has_lead_modification
        and _loaded_width(curve) < LEAST_LOADED_WIDTH
    ):
        curve.warnings.append(
            f"only {_loaded_width(curve):.0%} of the face carries load, and uncoupled slices "
            "miss the support of the rest; use the options source=fem and coupling=fitted"
        )
    return curve


def _loaded_width(curve: Curve) -> float:
    loads = curve.line_load_N_per_mm
    return 1.0 if loads is None else float(np.mean(loads.any((0, 1))))
