"""The deviations that a case's classes and tolerances allow."""

from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.tolerances import RANGES, class_tolerances
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.bodies import own_width_mm
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.inputs.building.varied import PITCH, Variable, stated_tolerances
from gearstiff.workflow.inputs.keys.case import Case

# The key by which each tolerance of a class is sampled. A form deviation becomes a parabola.
SAMPLED_AS = {
    "profile_slope_um": "profile_slope_um",
    "profile_form_um": "profile_crowning_um",
    "helix_slope_um": "helix_slope_um",
    "helix_form_um": "lead_crowning_um",
}


def of_the_class(
    case: Case, name: str, grade: int | None = None
) -> tuple[dict[str, float], list[Diagnostic]]:
    """The tolerances of this class or else the gear's own, and where it is beyond the standard."""
    given, module = getattr(case, name), case.module_mm
    if not (grade := grade or given.tolerance_class):
        return {}, []
    diameter = 2 * abs(getattr(build(case)[0], name).shape.pitch_radius) * module
    width = own_width_mm(case, given)
    if case.double_helical:
        width = (width - case.double_helical.gap_mm) / 2
    sizes = {"teeth": abs(given.teeth), "diameter": diameter, "module": module, "width": width}
    beyond = [
        diagnostic(
            "beyond-iso-1328", f"{name}.tolerance_class", gear=name, what=what, low=low, high=high
        )
        for what, (low, high) in RANGES.items()
        if not low <= sizes[what] <= high
    ]
    return class_tolerances(grade, diameter, module, width), beyond


def deviation_limits(
    case: Case, pitch_errors: bool = False
) -> tuple[dict[Variable, float], list[Diagnostic]]:
    """A key's own tolerance replaces its class's, and one of 0 takes the deviation out."""
    limits, diagnostics = dict[Variable, float](), []
    sampled = SAMPLED_AS | ({PITCH: PITCH} if pitch_errors else {})
    for name in GEAR_NAMES:
        own, beyond = of_the_class(case, name)
        limits |= {Variable.named(f"{name}.{sampled[k]}"): own[k] for k in sampled if own}
        diagnostics += beyond
    limits |= stated_tolerances(case)
    if pitch_errors and not any(each.paths[0][-1] == PITCH for each in limits):
        raise InputError(
            f"pitch errors need a gear's tolerance_class, or {PITCH} under tolerances",
            "pitch_errors",
        )
    return {variable: limit for variable, limit in limits.items() if limit}, diagnostics


def require_some(limits: dict[Variable, float]) -> None:
    if not limits:
        raise InputError(
            "the case has no tolerances; give a gear a tolerance_class, or add tolerances, as in "
            "{lead_mismatch_um: 10}",
            "tolerances",
        )
