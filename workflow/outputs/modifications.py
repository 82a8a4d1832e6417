"""A case's flank modifications as a drawing states them, with their diameters and roll lengths."""

from collections.abc import Iterator
from math import degrees, hypot
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.files import write_rows
from gearstiff.workflow.inputs.building.build import CaseSource, build, load_case
from gearstiff.workflow.inputs.building.varied import on_flank
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.own_results import DRAWING_COLUMNS
from gearstiff.workflow.outputs.result_files import result_file
from gearstiff.workflow.pair.deviations import deviation_limits

Row = dict[str, Any]
# Each key, and its field of a `Flank`.
OVER_THE_PROFILE = {"profile_crowning_um": "profile_crowning", "profile_slope_um": "profile_slope"}
OVER_THE_FACE = {"lead_crowning_um": "crowning", "helix_slope_um": "helix_slope"}


@checks_types
def write_modifications(case: CaseSource, path: str | PathLike[str]) -> None:
    """Write the table of flank modifications for the drawing, as CSV.

    Each row gives a modification's amount and tolerance in µm, and its extent in mm.

    Parameters
    ----------
    case
        A case file, a mapping with the same keys, or a `Case`.
    path
        The file to write.

    Examples
    --------
    >>> import gearstiff
    >>> gearstiff.write_modifications(gearstiff.example("helical"), "drawing.csv")
    """
    rows = modifications(load_case(case))
    with result_file(Path(path)) as partial:
        write_rows(partial, DRAWING_COLUMNS, rows)


def modifications(case: Case) -> list[Row]:
    """A modification of 0 is listed if it has a tolerance. Measured flanks are left out."""
    limits = {variable.name: limit for variable, limit in deviation_limits(case)[0].items()}
    rows = []
    for name in GEAR_NAMES:
        by_flank = {}
        for flank, owners in (("drive", [name]), ("coast", [name, f"{name}.coast"])):
            gear = getattr(build(on_flank(case, flank == "coast"))[0], name)
            own = {key.removeprefix(f"{o}."): v for o in owners for key, v in limits.items()}
            by_flank[flank] = list(_of_a_flank(gear, case.module_mm, own))
        if by_flank["drive"] == by_flank["coast"]:
            by_flank = {"both": by_flank["drive"]}
        rows += [{"gear": name, "flank": k} | row for k, found in by_flank.items() for row in found]
    return rows


def _of_a_flank(gear: Gear, module_mm: float, limits: dict[str, float]) -> Iterator[Row]:
    flank, (low, high) = gear.flank, gear.ends
    width_mm = module_mm * (flank.faces[1] - flank.faces[0])

    def row(key: str, size: float, **more: float) -> Row:
        numbers = {"amount_um": 1e3 * module_mm * size, **more}
        numbers |= {"tolerance_um": limits[key]} if key in limits else {}
        name = key.removesuffix(".amount_um").removesuffix("_um")
        return {"modification": name} | {k: round(v, 4) + 0.0 for k, v in numbers.items()}

    def stretch(start: float, end: float) -> dict[str, float]:
        base, found = gear.shape.base_radius, {}
        for place, roll in (("start", start), ("end", end)):
            found[f"{place}_diameter_mm"] = 2 * module_mm * hypot(roll, base)
            found[f"{place}_roll_length_mm"] = module_mm * abs(roll)
            found[f"{place}_roll_angle_deg"] = degrees(abs(roll / base))
        return found | {"length_mm": module_mm * abs(end - start)}

    for name, edge, inwards in (("tip_relief", high, -1), ("root_relief", low, 1)):
        if relief := getattr(flank, name):
            where = stretch(edge + inwards * relief.length, edge)
            yield row(f"{name}.amount_um", relief.amount, exponent=relief.exponent, **where)
    for key, field in (OVER_THE_PROFILE | {"twist_um": "twist"} | OVER_THE_FACE).items():
        if (size := getattr(flank, field)) or key in limits:
            where = {"length_mm": width_mm} if key in OVER_THE_FACE else stretch(low, high)
            yield row(key, size, **where)
    if relief := flank.end_relief:
        length_mm = module_mm * relief.length
        yield row(
            "end_relief.amount_um", relief.amount, exponent=relief.exponent, length_mm=length_mm
        )
