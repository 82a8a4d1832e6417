"""Gear pairs drawn from a seeded space-filling design."""

from collections.abc import Iterator
from math import cos, exp, log, pi, radians
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from gearstiff.analytic.geometry.rack import full_round_radius
from gearstiff.workflow.inputs.reading.limits import MAX_CASES, MAX_TEETH
from gearstiff.workflow.inputs.reading.sections import Number, Section, Whole

TRAINING, HELD_OUT = "training", "held out"
DEDENDUM = 1.25
DIMENSIONS = 12


def _span(lowest: float, highest: float) -> AfterValidator:
    def check(values: list[float]) -> list[float]:
        if len(values) != 2 or not lowest <= values[0] <= values[1] <= highest:
            raise ValueError(f"must be [low, high], from {lowest:g} to {highest:g}")
        return values

    return AfterValidator(check)


class Ranges(Section):
    teeth: Annotated[list[Number], _span(5, MAX_TEETH)]
    pressure_angle_deg: Annotated[list[Number], _span(8, 32)]
    profile_shift: Annotated[list[Number], _span(-3, 3)]
    root_to_bore: Annotated[list[Number], _span(1.01, 50)]
    rack_tip_radius: Annotated[list[Number], _span(0, 1)]
    relative_load: Annotated[list[Number], _span(1e-9, 0.01)] = Field(description="F / (E b m).")
    youngs_modulus_GPa: Annotated[list[Number], _span(0.05, 1300)]


class Sample(Section):
    seed: Whole = Field(1, ge=0, le=10**9)
    training: Whole = Field(ge=1, le=MAX_CASES, description="Pairs that mesh, to fit to.")
    held_out: Whole = Field(ge=1, le=MAX_CASES, description="Pairs that mesh, to test on.")
    ranges: Ranges


def draws(sample: Sample, group: str) -> Iterator[dict[str, Any]]:
    """An endless scrambled Sobol sequence of cases. A larger count extends a smaller one."""
    from scipy.stats import qmc

    sequence = qmc.Sobol(DIMENSIONS, rng=2 * sample.seed + (group == HELD_OUT))
    while True:
        for point in sequence.random(max(sequence.num_generated, 256)).tolist():
            # A polynomial errs most at the edges, so the training points crowd towards them.
            yield case_at(
                sample.ranges,
                [(1 - cos(pi * u)) / 2 for u in point] if group == TRAINING else point,
            )


def _even(limits: list[float], fraction: float) -> float:
    return round(limits[0] + fraction * (limits[1] - limits[0]), 6)


def _geometric(limits: list[float], fraction: float) -> float:
    return limits[0] * exp(fraction * log(limits[1] / limits[0]))


def case_at(ranges: Ranges, point: list[float]) -> dict[str, Any]:
    """Of module and width 2 and 20 mm, which a dimensionless formula does not see."""
    module, width, angle = 2, 20, _even(ranges.pressure_angle_deg, point[0])
    largest = full_round_radius(radians(angle), DEDENDUM) - 1e-6
    tip_radii = [max(min(radius, largest), 0) for radius in ranges.rack_tip_radius]
    case: dict[str, Any] = {
        "module_mm": module,
        "face_width_mm": width,
        "pressure_angle_deg": angle,
    }
    flexibility = 0.0
    for name, (z, x, bore, tip, modulus) in (("pinion", point[2:7]), ("gear", point[7:12])):
        teeth, shift = round(_geometric(ranges.teeth, z)), _even(ranges.profile_shift, x)
        youngs = round(_geometric(ranges.youngs_modulus_GPa, modulus), 3)
        root = module * (teeth + 2 * (shift - DEDENDUM))
        flexibility += 0.5 / (1e3 * youngs)
        case[name] = {
            "teeth": teeth,
            "profile_shift": shift,
            "bore_diameter_mm": round(root / _geometric(ranges.root_to_bore, bore), 6),
            "rack": {"tip_radius": _even(tip_radii, tip)},
            "material": {"youngs_modulus_GPa": youngs},
        }
    force = _geometric(ranges.relative_load, point[1]) * width * module / flexibility
    return case | {"force_N": float(f"{force:.7g}")}
