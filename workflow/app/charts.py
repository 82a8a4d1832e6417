"""The options of each kind of chart, for Apache ECharts. No text of a user's goes into them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gearstiff.workflow.app.pattern_image import COLOURS, PatternImage
from gearstiff.workflow.outputs.palette import PALETTE

Options = dict[str, Any]
INK, FAINT = "#4a5365", "#e9ecf1"
INNER_LABELS = {"showMinLabel": False, "showMaxLabel": False, "hideOverlap": True}
LEGEND = {"top": 0, "right": 0, "itemWidth": 16, "itemGap": 6, "itemStyle": {"opacity": 0}}
MOST_POINTS = 3000  # on one line
FLANK_MARGINS = {"left": 58, "top": 14, "right": 82, "bottom": 44}  # pixels


@dataclass(frozen=True)
class Line:
    name: str
    x: ArrayLike
    y: ArrayLike
    colour: str = PALETTE[0]
    style: str = "solid"
    has_markers: bool = False


def thinned(x: ArrayLike, y: ArrayLike) -> list[list[float | None]]:
    """The points to draw. Of a long line, each stretch keeps its lowest and its highest."""
    points = np.column_stack([x, y])
    if len(points) > MOST_POINTS:
        stretches = np.array_split(np.arange(len(points)), MOST_POINTS // 2)
        ends = [rows[[points[rows, 1].argmin(), points[rows, 1].argmax()]] for rows in stretches]
        points = points[np.unique(ends)]
    return [[float(f"{v:.6g}") if np.isfinite(v) else None for v in row] for row in points.tolist()]


def _axis(name: str, gap: int, **more: Any) -> Options:
    return {
        "type": "value",
        "name": name,
        "nameLocation": "middle",
        "nameGap": gap,
        "scale": True,
        "axisLine": {"onZero": False, "lineStyle": {"color": INK}},
        "axisLabel": {"hideOverlap": True},
        "splitLine": {"lineStyle": {"color": FAINT}},
        **more,
    }


def _chart(**parts: Any) -> Options:
    return {"animation": False, "textStyle": {"fontFamily": "system-ui, sans-serif"}, **parts}


def lines(drawn: Sequence[Line], across: str, up: str, **along: Any) -> Options:
    series = [
        {
            "type": "line",
            "name": each.name,
            "data": thinned(each.x, each.y),
            "color": each.colour,
            "showSymbol": each.has_markers,
            "symbol": "circle" if each.has_markers else "none",
            "symbolSize": 8,
            "lineStyle": {"type": each.style, "width": 2 if each.style == "solid" else 1.5},
            "emphasis": {"disabled": True},
        }
        for each in drawn
    ]
    return _chart(
        grid={"left": 58, "right": 16, "top": 28 if len(drawn) < 4 else 46, "bottom": 44},
        legend={"show": len(drawn) > 1, **LEGEND},
        tooltip={"trigger": "axis", "confine": True},
        dataZoom=[{"type": "inside", "zoomOnMouseWheel": "ctrl", "filterMode": "none"}],
        xAxis=_axis(across, 26, **along),
        yAxis=_axis(up, 42),
        series=series,
    )


def by_position(drawn: Sequence[Line], up: str) -> Options:
    """Over the mesh cycles of the first line."""
    first, last = (round(2 * float(each)) / 2 for each in np.asarray(drawn[0].x)[[0, -1]])
    return lines(drawn, "Position (mesh cycles)", up, min=first, max=last, axisLabel=INNER_LABELS)


def cursor(position: float) -> Options:
    """For the first line of a chart: it marks where the drawing of the gears stands."""
    style = {"color": INK, "type": "solid", "width": 1}
    mark = {"silent": True, "symbol": "none", "label": {"show": False}, "lineStyle": style}
    return {"markLine": mark | {"data": [{"xAxis": float(position)}]}}


def bars(names: Sequence[str], values: ArrayLike, across: str) -> Options:
    """Lying bars, with the first at the top."""
    return _chart(
        grid={"left": 8, "right": 24, "top": 10, "bottom": 44},
        tooltip={"trigger": "axis", "confine": True},
        xAxis=_axis(across, 26, scale=False),
        yAxis={"type": "category", "data": list(names), "inverse": True},
        series=[
            {
                "type": "bar",
                "data": np.round(np.asarray(values), 3).tolist(),
                "color": PALETTE[0],
                "barMaxWidth": 22,
            }
        ],
    )


def flank(image: PatternImage) -> tuple[Options, str]:
    """The axes and the colour bar, and the style that lays the picture under them."""
    half, (root, tip) = image.half_width_mm, (image.root_diameter_mm, image.tip_diameter_mm)
    bare = {
        "splitLine": {"show": False},
        "axisLabel": INNER_LABELS,
        "axisPointer": {"show": True, "triggerTooltip": False, "snap": False},
    }
    peak = [round(each, 2) for each in image.peak[:2]] + [round(image.peak[2])]
    options = _chart(
        grid=FLANK_MARGINS | {"outerBoundsMode": "none"},
        xAxis=_axis("From the mid face (mm)", 26, min=-half, max=half, **bare),
        yAxis=_axis(
            "Diameter (mm)",
            42,
            min=min(root, tip),
            max=max(root, tip),
            inverse=tip < root,
            **bare,
        ),
        visualMap={
            "min": 0,
            "max": peak[2] or 1,
            "text": [f"{peak[2]} MPa\nby Hertz", "0"],
            "inRange": {"color": COLOURS},
            "right": 0,
            "top": "middle",
            "itemWidth": 12,
            "itemHeight": 110,
            "hoverLink": False,
        },
        series=[
            {
                "type": "scatter",
                "data": [peak],
                "symbolSize": 8,
                "itemStyle": {"borderColor": "white", "borderWidth": 1.5},
                "silent": True,
            }
        ],
    )
    left, top, right, bottom = FLANK_MARGINS.values()
    size = f"calc(100% - {left + right}px) calc(100% - {top + bottom}px)"
    return options, f"url('{image.address}') {left}px {top}px / {size} no-repeat"
