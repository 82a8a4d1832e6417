"""The table to cite: A, B, Cz and Calpha for each pressure angle and ratio, with their rack."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import Any

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.methods.validity import pressure_angle_deg
from gearstiff.analytic.results.request import Request
from gearstiff.fitting.formula_table import COEFFICIENTS, effective, rack_columns
from gearstiff.fitting.uncertainty import Intervals
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.outputs.formula.description import Fit
from gearstiff.workflow.pair.reference_pair import like_gear_a

Row = Mapping[str, Any]
ANGLES_DEG, RATIOS = (14.5, 17.5, 20, 22.5, 25, 28), (1, 1.5, 2, 3, 5)
DECIMALS = {"A": 4, "B": 4, "Cz": 3, "Calpha": 3}
EQUATION = r"\frac{k_T}{E\,b} = C_z\,C_\alpha \left( A\,(n - n_0)^2 + B \right)"
NOTES = (
    "This stiffness leaves out the twist of the gear bodies, which acts in series with it.",
    "The rack is given as its addendum, dedendum and tip radius, in modules.",
    "Where two racks are given, the first is the pinion's.",
    "Each of the two factors compares gears that are otherwise alike, with equal fillets.",
    "A and B contain the effects of the rack, the ratio, the shifts, the bores and the load.",
    "The intervals contain the converged FE value for 95 % of gear pairs.",
)


def intervals_of(fit: Fit) -> Intervals:
    """A file from before release 0.4.0 borrows the covariance of the shipped fit."""
    whole = shipped("extended")["extended"] | dict(fit)
    return Intervals.of(whole, shipped("uncertainty")["uncertainty"])


def cited_row(
    fit: Fit,
    intervals: Intervals,
    request: Request,
    refinement: float = 1,
    deflection: Floats | None = None,
) -> dict[str, Any]:
    pinion, gear = (each.shape.teeth for each in request.pair.gears)
    widths = intervals.half_widths(request, refinement, deflection)
    return {
        "pressure_angle_deg": round(pressure_angle_deg(request.pair), 9),
        "gear_ratio": gear / pinion,
        **effective(fit, request),
        "pinion_teeth": pinion,
        "gear_teeth": gear,
        "force_N": float(request.force_N),
        **{f"{name}_uncertainty": width for name, width in widths.items()},
        **rack_columns(request.pair),
    }


def usual_rows(fit: Fit) -> Iterator[Row]:
    """For unshifted gears with a pinion of 30 teeth, and the bores and load of gear A."""
    intervals = intervals_of(fit)
    for angle, ratio in product(ANGLES_DEG, RATIOS):
        with suppress(InputError):  # such gears cannot mesh
            yield cited_row(fit, intervals, like_gear_a(1, True, (30, round(30 * ratio)), angle))


def _rack(row: Row) -> str:
    racks = (
        " / ".join(
            f"{row[f'{gear}rack_{key}']:.3g}" for key in ("addendum", "dedendum", "tip_radius")
        )
        for gear in ("", "gear_")
    )
    return "; ".join(dict.fromkeys(racks))


def cells(rows: Iterable[Row], plus_minus: str = " ± ") -> Iterator[list[str]]:
    """The angle, the ratio, the teeth, the rack, A, B, Cz, Calpha and n0."""

    def with_interval(row: Row, name: str) -> str:
        value, width = (f"{row[key]:.{DECIMALS[name]}f}" for key in (name, f"{name}_uncertainty"))
        return value + plus_minus + width if row[f"{name}_uncertainty"] else f"{row[name]:.4g}"

    for row in rows:
        yield [
            f"{row['pressure_angle_deg']:.4g}",
            f"{row['gear_ratio']:.3g}",
            f"{row['pinion_teeth']:g}/{row['gear_teeth']:g}",
            _rack(row),
            *(with_interval(row, name) for name in COEFFICIENTS),
            f"{round(row['n0'], 3) + 0.0:.3f}",
        ]
