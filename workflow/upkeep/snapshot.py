"""For `make snapshot`: refresh results/reference/ from runs of the built-in studies."""

import shutil
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from gearstiff.workflow.files import PACKAGE, json_text, read_json, write_text
from gearstiff.workflow.inputs.keys.coefficients import FORMAT_VERSION, SNAPSHOT, shipped
from gearstiff.workflow.study.launch import run
from gearstiff.workflow.study.layout import DATA
from gearstiff.workflow.upkeep.formula_page import formula_pages
from gearstiff.workflow.upkeep.intervals import interval_evidence
from gearstiff.workflow.upkeep.manual_figures import write_manual_figures


def _run(study: str) -> Path:
    print("running", study, flush=True)
    result = run(study)
    if result.failures:
        raise SystemExit(f"{study}: {result.failures}")
    return result.folder


def _paper() -> None:
    folder = _run("paper")
    for name in DATA:
        shutil.copyfile(folder / name, SNAPSHOT / name)


def _write(part: str, content: Any) -> None:
    write_text(
        SNAPSHOT / f"{part}.json", json_text({"format_version": FORMAT_VERSION, part: content})
    )
    shipped.cache_clear()


def _keep(part: str, study: str) -> None:
    _write(part, read_json(_run(study) / "coefficients.json")[part])


def _uncertainty() -> None:
    print("measuring the intervals", flush=True)
    _write("uncertainty", interval_evidence(shipped("extended")["extended"]))


def _pages() -> None:
    for name, text in formula_pages(shipped()).items():
        write_text(PACKAGE / f"docs/theory/{name}.md", text)


# `paper` follows the other studies, since it cross-checks their coefficients.
STEPS: dict[str, Callable[[], None]] = {
    "extended": partial(_keep, "extended", "extended"),
    "uncertainty": _uncertainty,
    "general": partial(_keep, "general", "general"),
    "helical": partial(_keep, "slicing", "helical"),
    "paper": _paper,
    "pages": _pages,
    "figures": write_manual_figures,
}

if __name__ == "__main__":
    for step in sys.argv[1:] or STEPS:
        STEPS[step]()
