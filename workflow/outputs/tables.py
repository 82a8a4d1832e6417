"""Results other than a curve, as named columns."""

from typing import Any, Protocol, runtime_checkable

import numpy as np

from gearstiff.analytic.contact.pattern import Pattern
from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.dynamics.force_map import ForceMap
from gearstiff.analytic.dynamics.lookup import TOLERANCE, Lookup
from gearstiff.analytic.dynamics.signal import Signal, Spectrum
from gearstiff.analytic.dynamics.sweep import Vibration
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.planetary.result import Planetary
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.shown import Shown


@runtime_checkable
class ByPoint(Protocol):
    """A result with a row for each operating point."""

    def columns(self) -> dict[str, Any]: ...


Result = Curve | Planetary | Pattern | ForceMap | Vibration | Signal | Spectrum | ByPoint
MAP_CORNER = "pinion_angle_rad/approach_um"


def table_of(result: Result) -> dict[str, Any]:
    if isinstance(result, ByPoint):
        return result.columns()
    if isinstance(result, Pattern):
        return _pattern_columns(result)
    if isinstance(result, ForceMap):
        table = _lookup(result)
        headings = map(str, table.approach_um.tolist())
        forces = dict(zip(headings, table.force_N.T + 0.0, strict=True))
        return {MAP_CORNER: table.pinion_angle_rad} | forces
    if not isinstance(result, Vibration | Signal | Spectrum):
        mend = "; use its to_dataframe()" * isinstance(result, Shown)
        raise InputError(f"a {type(result).__name__} cannot be written by this call{mend}", "curve")
    arrays = {name: v for name, v in vars(result).items() if isinstance(v, np.ndarray)}
    return {name: v.astype(int) if v.dtype == bool else v for name, v in arrays.items()}


def variables_of(result: Result) -> dict[str, Any]:
    """For MATLAB: the columns, and the single numbers and words."""
    if isinstance(result, ForceMap):
        table, known = _lookup(result), result.to_dict()
        arrays = {"pinion_angle_rad": table.pinion_angle_rad, "approach_um": table.approach_um}
        arrays["normal_force_N"] = table.force_N
    else:
        arrays, known = table_of(result), vars(result)
    # MATLAB would round whatever meets an integer.
    numbers = {name: float(v) for name, v in known.items() if isinstance(v, int | float)}
    arrays = {name: v + 0.0 if v.dtype.kind == "i" else v for name, v in arrays.items()}
    return arrays | numbers | {name: v for name, v in known.items() if isinstance(v, str)}


def _lookup(whole: ForceMap) -> Lookup:
    table = whole.table
    if table.tolerance > TOLERANCE:
        warn(
            diagnostic("coarse-table", count=table.force_N.size, error_pct=100 * table.tolerance),
            stacklevel=2,
        )
    return table


def _pattern_columns(pattern: Pattern) -> dict[str, Any]:
    parts = [
        np.broadcast_arrays(name, m.diameter_mm[:, None], m.face_mm, m.pressure_MPa, m.depth_um)
        for name, m in pattern.maps.items()
    ]
    names = "flank_of", "diameter_mm", "face_mm", "pressure_MPa", "depth_um"
    return {name: np.concatenate([p[n].ravel() for p in parts]) for n, name in enumerate(names)}
