"""A result in a notebook: its summary, its plot and its table."""

import base64
from html import escape
from typing import Any

from gearstiff.analytic.dynamics.force_map import ForceMap
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.planetary.result import Planetary
from gearstiff.analytic.results.curve import Curve
from gearstiff.workflow.outputs.export import Units, columns
from gearstiff.workflow.outputs.tables import table_of


def plot(result: Any, ax: Any = None, label: str = "") -> Any:
    from gearstiff.workflow.outputs.plots import figure_of

    return figure_of(result, ax, label)


def dataframe(result: Any) -> Any:
    import pandas as pd

    frame = pd.DataFrame(
        columns(result, Units()) if isinstance(result, Curve | Planetary) else table_of(result)
    )
    if isinstance(result, ForceMap):
        frame = frame.set_index(frame.columns[0]).rename(columns=float)
        return frame.rename_axis(index="pinion_angle_rad", columns="approach_um")
    return frame


def html(result: Any) -> str:
    said = "".join(f"<li>Warning: {escape(each)}</li>" for each in getattr(result, "warnings", ()))
    text = f"<p>{escape(' '.join(result.summary()))}</p><ul>{said}</ul>"
    try:
        image = base64.b64encode(plot(result)._repr_png_()).decode()
    except InputError:  # as after a dry run
        return text
    style = "max-width: min(100%, 50rem)"
    return (
        f'{text}<img alt="Plot of the result" style="{style}" src="data:image/png;base64,{image}">'
    )
