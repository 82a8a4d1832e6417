"""Plots of a study's run, of its verification, and of the meshes that an import wrote."""

from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.building.build import build, load_case
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.curve_plots import RESULTS
from gearstiff.workflow.outputs.gear_drawing import draw_gears

if TYPE_CHECKING:
    import pandas as pd

MOST_MESHES = 12


def draw_cases(axes: Any, run: Any) -> None:
    _draw_cycles(axes, run.cycles_to_draw(), "stiffness_N_per_m")
    axes.legend(frameon=False, fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5))


def run_figure(run: Any) -> Figure:
    cycles = run.cycles_to_draw()
    figure, panels = drawing.panels(1, 2, height=4)
    for axes, result in zip(panels, RESULTS, strict=True):
        _draw_cycles(axes, cycles, result)
    drawing.legend_below(figure)
    return figure


def _draw_cycles(axes: Any, cycles: "dict[str, pd.DataFrame]", result: str) -> None:
    scale, name = RESULTS[result]
    for index, (label, rows) in enumerate(cycles.items()):
        shown = drawing.literal(label, 40).lstrip("_")  # which would hide it from the legend
        style = f"C{index % 10}" + ("-" if index < 10 else "--")  # matplotlib has ten colours
        axes.plot(rows["position"], rows[result] / scale, style, label=shown)
    axes.set(xlabel=drawing.POSITION, ylabel=name)


def draw_checks(axes: Any, verification: Any) -> None:
    checks = verification.checks
    used = [min(100 * check.largest / check.tolerance, 200) for check in checks]
    colours = [drawing.GEAR_COLOURS[not check.passed] for check in checks]
    axes.barh([check.quantity for check in checks], used, color=colours)
    axes.axvline(100, color="black", linewidth=1)
    axes.set(xlabel="Largest difference (% of the tolerance, cut off at 200)", xlim=(0, None))
    axes.invert_yaxis()


def verification_figure(verification: Any) -> Figure:
    figure, (axes,) = drawing.panels(height=0.9 + 0.25 * len(verification.checks))
    draw_checks(axes, verification)
    return figure


def _files(imported: Any) -> list[Path]:
    if not imported.cases:
        raise InputError("none of the imported pairs can mesh, so there is nothing to draw")
    return list(islice(imported.cases, MOST_MESHES))


def _draw_mesh(axes: Any, file: Path) -> None:
    pair = build(load_case(file))[0]
    draw_gears(axes, pair, 0.0, pair.module_mm)
    axes.set(title=file.stem, xlabel="mm")


def draw_first_mesh(axes: Any, imported: Any) -> None:
    _draw_mesh(axes, _files(imported)[0])


def meshes_figure(imported: Any) -> Figure:
    files = _files(imported)
    figure, panels = drawing.panels(-(-len(files) // 3), min(len(files), 3))
    for axes, file in zip(panels, files, strict=False):
        _draw_mesh(axes, file)
    for unused in panels[len(files) :]:
        unused.remove()
    return figure
