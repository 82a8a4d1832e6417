"""Every formula against a finite-element solution of one gear pair."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.errors import ConvergenceError, NotApplicable
from gearstiff.analytic.positions import wrapped
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.results.curve import GEAR_NAMES, Curve, stiffness_loss
from gearstiff.analytic.results.request import Request
from gearstiff.analytic.wording.results import OF_THE_CASE
from gearstiff.fitting.errors import HARMONICS, curve_errors, harmonic_errors, noise_errors
from gearstiff.workflow.pair.evaluate import compared_labels, evaluate_variant, formula_variants

PARTS = ("", "single_pair_", "one_pair_zone_", "two_pair_zone_")
ERROR_COLUMNS = (
    *(f"{part}{kind}_error_pct" for part in PARTS for kind in ("mean", "rms", "largest")),
    *(f"harmonic_{order}_error_pct" for order in HARMONICS),
)
NOISE_COLUMNS = ("transmission_peak_to_peak_error_pct", "transmission_harmonic_1_error_pct")
REFERENCE_COLUMNS = (  # the results that a `Reference` takes, in its order
    "stiffness_N_per_m",
    "transmission_error_um",
    "pairs_in_contact",
    "pinion_root_stress_MPa",
    "gear_root_stress_MPa",
    "healthy_stiffness_N_per_m",
)
LOSS_COLUMNS = ("stiffness_loss_pct", "fe_stiffness_loss_pct", "stiffness_loss_error_pct")
STRESS_COLUMNS = tuple(f"{name}_root_stress_error_pct" for name in GEAR_NAMES)


@dataclass(frozen=True)
class Reference:
    """What FE was asked, and what it found."""

    request: Request
    stiffness: Floats
    transmission_error: Floats
    pairs_in_contact: Floats
    pinion_root_stress: Floats
    gear_root_stress: Floats
    healthy_stiffness: Floats


@dataclass(frozen=True)
class MethodErrors:
    """`status` is "ok", "outside range" or "not applicable", and `note` says why."""

    method: str
    status: str
    note: str
    errors: dict[str, float] = field(default_factory=dict)
    curve: Curve | None = None

    def row(self) -> dict[str, Any]:
        return {"method": self.method, "status": self.status, **self.errors, "note": self.note}


def shown_status(row: Mapping[str, Any]) -> str:
    """A method is not shown as "ok" while its constants are in doubt."""
    is_in_doubt = row["status"] == "ok" and formula_variants()[row["method"]][0].listing.unconfirmed
    return "in its range" if is_in_doubt else str(row["status"])


def errors_of_all(
    cycle: Reference, single: Reference, fit: Mapping[str, Any] | None = None
) -> Iterator[MethodErrors]:
    """`fit` is a coefficient file's content, to use in place of the shipped coefficients."""
    for label in tracked(compared_labels(cycle.request.pair), "methods"):
        try:
            curve = evaluate_variant(label, cycle.request, fit)
        except (NotApplicable, ConvergenceError) as error:
            yield MethodErrors(label, "not applicable", str(error))
            continue
        errors = _cycle_errors(curve.stiffness_N_per_m, cycle)
        errors |= noise_errors(
            curve.transmission_error_um, cycle.transmission_error, cycle.request.cycles
        )
        errors |= _loss_errors(curve, cycle)
        if label == "iso":  # its variants change only the stiffness
            errors |= _stress_errors(curve, cycle)
        notes = [each.message for each in curve.diagnostics if each.code != "tip-corner"]
        is_inside = {each.code for each in curve.diagnostics} <= {*OF_THE_CASE, "unconfirmed"}
        status = "ok" if is_inside else "outside range"
        try:
            alone = evaluate_variant(label, single.request, fit).stiffness_N_per_m
            errors |= curve_errors(alone, single.stiffness, "single_pair_")
        except (NotApplicable, ConvergenceError) as error:
            notes.append(str(error))
        yield MethodErrors(label, status, ". ".join(notes), errors, curve)


def _stress_errors(curve: Curve, reference: Reference) -> dict[str, float]:
    solved = reference.pinion_root_stress, reference.gear_root_stress
    return {
        column: float(100 * (nominal / stress.max() - 1))
        for name, column, stress in zip(GEAR_NAMES, STRESS_COLUMNS, solved, strict=True)
        if curve.root_stress and (nominal := curve.root_stress[name].get("iso_nominal_MPa"))
    }


def _loss_errors(curve: Curve, reference: Reference) -> dict[str, float]:
    """The greatest share of its own healthy stiffness that each method loses to the faults."""
    if (loss := stiffness_loss(curve)) is None:
        return {}
    ours = 100 * float(max(loss))
    theirs = 100 * float(max(1 - reference.stiffness / reference.healthy_stiffness))
    errors = [ours, theirs, *([100 * (ours / theirs - 1)] if theirs > 1e-3 else [])]
    return dict(zip(LOSS_COLUMNS, errors, strict=False))


def _cycle_errors(stiffness: Floats, reference: Reference) -> dict[str, float]:
    errors = curve_errors(stiffness, reference.stiffness)
    errors |= harmonic_errors(stiffness, reference.stiffness, reference.request.cycles)
    pair, position = reference.request.pair, wrapped(reference.request.position)
    if not pair.helix_angle:
        # Where theory and FE count the pairs differently, a position belongs to neither zone.
        on_path = pair.on_path(position[:, None] + pair.tooth_pairs()).sum(1)
        for count, prefix in ((1, "one_pair_zone_"), (2, "two_pair_zone_")):
            zone = (on_path == count) & (reference.pairs_in_contact == count)
            errors |= curve_errors(stiffness[zone], reference.stiffness[zone], prefix)
    return errors
