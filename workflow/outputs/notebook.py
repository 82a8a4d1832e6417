"""A result in a notebook: its summary, its plot and its table."""

import base64
from html import escape
from typing import Any

from gearstiff.analytic.dynamics.force_map import ForceMap
from gearstiff.analytic.results.curve import Curve
from gearstiff.workflow.outputs.export import Units, columns
from gearstiff.workflow.outputs.tables import table_of


def plot(result: Any) -> Any:
    from gearstiff.workflow.outputs.plots import figure_of

    return figure_of(result)


def dataframe(result: Any) -> Any:
    import pandas as pd

    frame = pd.DataFrame(
        columns(result, Units()) if isinstance(result, Curve) else table_of(result)
    )
    if isinstance(result, ForceMap):
        frame = frame.set_index(frame.columns[0]).rename(columns=float)
        return frame.rename_axis(index="pinion_angle_rad", columns="approach_um")
    return frame


def html(result: Any) -> str:
    image = base64.b64encode(plot(result)._repr_png_()).decode()
    warnings = "".join(f"<li>Warning: {escape(warning)}</li>" for warning in result.warnings)
    return (
        f"<p>{escape(' '.join(result.summary()))}</p><ul>{warnings}</ul>"
        f'<img alt="Its plot" style="max-width: min(100%, 50rem)" '
        f'src="data:image/png;base64,{image}">'
    )
