"""For `make snapshot`: refresh results/reference/ from runs of the built-in studies."""

import shutil
from pathlib import Path

from gearstiff.workflow import drawing
from gearstiff.workflow.compare import compare
from gearstiff.workflow.inputs.coefficients import SNAPSHOT
from gearstiff.workflow.launch import run
from gearstiff.workflow.plan import OUTPUTS, resolve

SHOWN = ("fem", "general", "energy", "published", "iso")


def _run(study: str) -> Path:
    print("running", study, flush=True)
    result = run(study)
    if result.failures:
        raise SystemExit(f"{study}: {result.failures}")
    return result.folder


def _readme_figure() -> None:
    curves = compare(resolve("paper").entries[0].case, 400).curves
    figure, (axes,) = drawing.panels(width=7.5, height=3.3)
    for name in (name for name in SHOWN if name in curves):
        curve = curves[name]
        axes.plot(
            curve.position,
            curve.stiffness_N_per_m / 1e6,
            **drawing.method_style(name) | {"zorder": 2},
        )
    axes.set(xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS)
    axes.set_title("30/30 teeth, module 2 mm, 296 N/mm: FE and the formulas")
    drawing.side_legend(figure)
    drawing.save(figure, SNAPSHOT / "stiffness.png")


def main() -> None:
    paper = _run("paper")
    for name in OUTPUTS[:3]:
        shutil.copyfile(paper / name, SNAPSHOT / name)
    _readme_figure()


if __name__ == "__main__":
    main()
