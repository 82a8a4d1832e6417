"""What `optimise` varies and keeps to, where a case does not say."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Context

from gearstiff.analytic.design.duty_model import Point
from gearstiff.analytic.design.goal import Goal
from gearstiff.analytic.design.ranges import Ranges
from gearstiff.analytic.design.results import CORNER
from gearstiff.analytic.design.search import FIRST_LOOK, Search
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.inputs.building.varied import Variable, value_at
from gearstiff.workflow.inputs.keys.case import Case

USUAL_CORNER_SHARE = 0.01
USUAL_RISE = 0.1  # of the pressure and the root stress


def usual_variables(
    case: Case, points: Sequence[Point], deviations: Sequence[Variable]
) -> list[Variable]:
    """Both tip reliefs, and on the pinion whatever the pair can make use of."""
    pair, keys = build(case)[0], []
    if not pair.is_same_in_every_section or any(each.is_across_face for each in deviations):
        keys += ["lead_crowning_um", "helix_slope_um"]
    if pair.helix_angle:
        keys.append("profile_crowning_um")
    if pair.helices == 1 and pair.helix_angle:  # on two helices, a twist helps only one
        keys.append("twist_um")
    names = [(gear, f"tip_relief.{k}") for gear in GEAR_NAMES for k in ("amount_um", "length_mm")]
    names += [("pinion", key) for key in keys]
    flanks = ["coast." * on_coast for on_coast in sorted({point.on_coast for point in points})]
    return [Variable.named(f"{gear}.{flank}{key}") for flank in flanks for gear, key in names]


def usual_bounds(case: Case, variable: Variable, ranges: Ranges) -> tuple[float, float]:
    *above, key = variable.paths[0]
    if key == "length_mm":
        bounds = ranges.relief_length_mm(value_at(case, (*above, "exponent")) or 1)
    else:
        bounds = getattr(ranges, "relief_amount_um" if key == "amount_um" else key)
    low, high = (_cut_short(each, 2) for each in bounds)
    return low, high


def usual_limits(search: Search) -> dict[str, float]:
    """Little load on a corner, and stresses near those of the strongest design that has little."""
    corner = {CORNER: USUAL_CORNER_SHARE}
    strongest = search.run(Goal("root_stress_MPa", None, corner), FIRST_LOOK).results
    stresses = ("peak_pressure_MPa", "root_stress_MPa")
    return corner | {n: _cut_short((1 + USUAL_RISE) * strongest[n].max(), 3) for n in stresses}


def _cut_short(value: float, digits: int) -> float:
    return float(Context(digits, ROUND_DOWN).create_decimal(f"{value:.9g}"))
