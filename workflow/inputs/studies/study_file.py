"""Finding and reading a study: a file, a table, or a built-in one by its name."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from gearstiff.analytic.errors import InputError
from gearstiff.fitting.general import FEWEST_PAIRS
from gearstiff.workflow.files import PACKAGE
from gearstiff.workflow.inputs.keys.study import Study
from gearstiff.workflow.inputs.reading.document import TABLE_SUFFIXES, located, read_document
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.spelling import nearest

BUILT_IN = {
    path.stem: path
    for path in sorted((PACKAGE / "workflow/inputs/studies/built_in").glob("*.yaml"))
}


def study_path(source: str | PathLike[str]) -> Path:
    if not isinstance(source, str | PathLike):
        raise InputError(
            f"a study is a file or the name of a built-in one, not a {type(source).__name__}; save "
            "its keys as YAML or JSON, and give that file's name"
        )
    if isinstance(source, str) and source in BUILT_IN:
        return BUILT_IN[source]
    path = Path(source)
    if not path.suffix and not path.is_file():
        hint = nearest(path.name, BUILT_IN)
        raise InputError(f"{source} is neither a study file nor a built-in study; {hint}")
    return path


def read_study(path: Path, columns: Mapping[str, str] | None = None) -> Study:
    """A case file counts as a study of that one case, and a table as a study of its rows.

    `columns` join those of the study.
    """
    study = _as_written(path)
    if (study.columns or columns) and not study.table:
        raise InputError(f"{path}: columns are mapped to keys, but there is no table")
    return study.model_copy(update={"columns": study.columns | dict(columns or {})})


def _as_written(path: Path) -> Study:
    if path.suffix.lower() in (*TABLE_SUFFIXES, ".txt"):
        return Study.read({"table": path.name, "fit": "none"})
    with located(path):
        data = read_document(path)
        if {"pinion", "gear"} <= set(map(key_form, data)):
            data = {"cases": [data]}
        study = Study.read(data)
        if study.fit == "general" and (not study.sample or study.sample.training < FEWEST_PAIRS):
            raise InputError(
                "too little data to fit the general formula: it needs a sample with training: "
                f"{FEWEST_PAIRS} or more; start from `gearstiff init --study general`"
            )
        return study
