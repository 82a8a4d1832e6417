"""The points of a trace or a grid that a measuring machine marks as not measured."""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.text import parse_number

UNDEFINED_UM = -2147483.648  # the least 32-bit integer, in nanometres
OTHER_MARKS = re.compile(r"[-+]?9{4,}([.,][09]*)?|nan|undef\w*|invalid|#?n/?a|[-*]{2,}", re.I)
Lists = dict[str, Any]  # by key, not yet checked


def is_undefined(depth: object) -> bool:
    with suppress(InputError):
        if abs(parse_number(depth)) > 2e6:
            return True
    return bool(OTHER_MARKS.fullmatch(str(depth)[:20]))


def without_undefined_points(trace: Lists) -> Lists:
    depths = trace.get("depth_um")
    if not isinstance(depths, list) or not any(missing := list(map(is_undefined, depths))):
        return trace
    warn(diagnostic("undefined-in-trace", missing=sum(missing), count=len(depths)))
    return {key: _kept(values, missing) for key, values in trace.items()}


def _kept(values: Any, missing: list[bool]) -> Any:
    if not isinstance(values, list | tuple) or len(values) != len(missing):
        return values  # for the model to refuse
    return [value for value, lost in zip(values, missing, strict=True) if not lost]


def with_undefined_points_filled(grid: Lists) -> Lists:
    """From their neighbours across the face. A row without any point is left out."""
    try:
        rows = [
            [np.nan if is_undefined(d) else parse_number(d) for d in r] for r in grid["depth_um"]
        ]
        faces, depths = np.array(list(map(parse_number, grid["face_mm"]))), np.array(rows)
    except (KeyError, TypeError, ValueError):
        return grid  # for the model to refuse
    if depths.shape[1:] != faces.shape or not (missing := np.isnan(depths)).any():
        return grid
    warn(diagnostic("undefined-in-topography", missing=missing.sum(), count=missing.size))
    order, empty = faces.argsort(), missing.all(1)
    filled = [
        np.interp(faces, faces[order][known], row[known]).tolist()
        for row, known in zip(depths[~empty][:, order], ~missing[~empty][:, order], strict=True)
    ]
    along_profile = {key: _kept(values, empty.tolist()) for key, values in grid.items()}
    return along_profile | {"face_mm": grid["face_mm"], "depth_um": filled}
