"""Finding and reading a study: a file, a table, a mapping, or a built-in one by its name."""

import json
import re
from collections.abc import Mapping
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.fitting.general import FEWEST_PAIRS
from gearstiff.workflow.files import PACKAGE, digest
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.study import Study
from gearstiff.workflow.inputs.reading.document import TABLE_SUFFIXES, located, read_document
from gearstiff.workflow.inputs.reading.forms import is_stage, key_form
from gearstiff.workflow.inputs.reading.limits import MAX_CASES
from gearstiff.workflow.inputs.reading.spelling import nearest

StudySource = str | PathLike[str] | Mapping[str, Any] | Case
BUILT_IN = {
    path.stem: path
    for path in sorted((PACKAGE / "workflow/inputs/studies/built_in").glob("*.yaml"))
}


def study_path(source: str | PathLike[str]) -> Path:
    if not isinstance(source, str | PathLike):
        raise InputError(
            "a study is a file, a mapping or the name of a built-in one, and not a "
            + type(source).__name__,
            "study",
        )
    if isinstance(source, str) and source in BUILT_IN:
        return BUILT_IN[source]
    path = Path(source)
    if not path.suffix and not path.is_file():
        hint = nearest(path.name, BUILT_IN)
        raise InputError(f"{source} is neither a study file nor a built-in study; {hint}")
    return path


def read_study(source: Path | Mapping[str, Any], columns: Mapping[str, str] | None = None) -> Study:
    """A case counts as a study of that one case, and a table as a study of its rows.

    `columns` join those of the study.
    """
    with located(source if isinstance(source, Path) else "study"):
        study = _as_written(source)
        if (study.columns or columns) and not study.table:
            raise InputError("columns are mapped to keys, but there is no table")
    return study.model_copy(update={"columns": study.columns | dict(columns or {})})


def as_plain_data(study: Mapping[str, Any] | Case) -> dict[str, Any]:
    """As a file would hold it. Arrays and ranges become lists, and a `Case` its keys."""

    def plain(value: Any) -> Any:
        if isinstance(value, Case | Mapping):
            return value.as_written() if isinstance(value, Case) else dict(value)
        if isinstance(value, range | PathLike):
            return list(value[: MAX_CASES + 1]) if isinstance(value, range) else fspath(value)
        if not hasattr(value, "tolist"):
            raise TypeError(f"a {type(value).__name__} is not a number, a text or a list")
        return value.tolist()

    try:
        return dict(json.loads(json.dumps(study, default=plain)))
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"study: {error}", "study") from None


def folder_name(data: Mapping[str, Any]) -> str:
    """For a study that has no file. With its digest, one study cannot replace another's results."""
    words = re.findall(r"[^\W_]+", str(data.get("name") or "").lower()[:40])
    return "-".join([*(words or ["study"]), digest(data)[:8]])


def _as_written(source: Path | Mapping[str, Any]) -> Study:
    if isinstance(source, Path) and source.suffix.lower() in (*TABLE_SUFFIXES, ".txt"):
        return Study.read({"table": source.name, "fit": "none"})
    data = read_document(source) if isinstance(source, Path) else source
    if {"pinion", "gear"} <= set(map(key_form, data)) or is_stage(data):
        data = {"cases": [data]}
    study = Study.read(data)
    if study.fit == "general" and (not study.sample or study.sample.training < FEWEST_PAIRS):
        raise InputError(
            "too little data to fit the general formula: it needs a sample with training: "
            f"{FEWEST_PAIRS} or more; start from `gearstiff init --study general`"
        )
    return study
