"""For `make snapshot`: refresh results/reference/ from runs of the built-in studies."""

import shutil
import sys
from pathlib import Path

from gearstiff.workflow.files import PACKAGE, json_text, read_json, write_text
from gearstiff.workflow.inputs.keys.coefficients import SNAPSHOT, shipped
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.pair.compare import compare
from gearstiff.workflow.study.launch import run
from gearstiff.workflow.study.layout import DATA
from gearstiff.workflow.study.plan import resolve
from gearstiff.workflow.upkeep.formula_page import extended_page, general_page
from gearstiff.workflow.upkeep.manual_figures import write_manual_figures

SHOWN = ("fem", "extended", "energy", "published", "iso")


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
            **drawing.method_style(name),
        )
    axes.set(xlabel=drawing.POSITION, ylabel=drawing.STIFFNESS)
    axes.set_title("30/30 teeth, module 2 mm, 296 N/mm: FE and the formulas")
    drawing.side_legend(figure)
    drawing.save(figure, SNAPSHOT / "stiffness.png")


def _paper() -> None:
    folder = _run("paper")
    for name in DATA:
        shutil.copyfile(folder / name, SNAPSHOT / name)
    _readme_figure()


def _keep(part: str, study: str) -> None:
    fit = read_json(_run(study) / "coefficients.json")
    write_text(
        SNAPSHOT / f"{part}.json", json_text({key: fit[key] for key in ("format_version", part)})
    )
    shipped.cache_clear()


def _general() -> None:
    _keep("general", "general")
    write_text(PACKAGE / "docs/general.md", general_page(shipped("general")))


def _extended() -> None:
    _keep("extended", "extended")
    write_text(PACKAGE / "docs/extended.md", extended_page(shipped("extended")))


def _helical() -> None:
    _keep("slicing", "helical")


# `paper` follows the other studies, since it cross-checks their coefficients.
STEPS = {
    "extended": _extended,
    "general": _general,
    "helical": _helical,
    "paper": _paper,
    "figures": write_manual_figures,
}

if __name__ == "__main__":
    for step in sys.argv[1:] or STEPS:
        STEPS[step]()
