"""Files to start from."""

from os import PathLike
from pathlib import Path

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import PACKAGE, json_text, write_text
from gearstiff.workflow.inputs.keys.schema import case_schema, study_schema
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.inputs.reading.spelling import nearest
from gearstiff.workflow.inputs.studies.study_file import BUILT_IN


@checks_types
def init(folder: str | PathLike[str] = ".", study: str | None = None) -> list[Path]:
    """Write example files, or a copy of the built-in `study`. Nothing is ever overwritten."""
    if study is None:
        templates = sorted((PACKAGE / "workflow/inputs/studies/templates").iterdir())
        texts = {path.name: path.read_text("utf-8") for path in templates}
        texts |= {
            "case.schema.json": json_text(case_schema()),
            "study.schema.json": json_text(study_schema()),
        }
    elif study in BUILT_IN:
        texts = {f"my-{study}.yaml": BUILT_IN[study].read_text("utf-8")}
    else:
        raise InputError(f"{study!r} is not a built-in study; {nearest(study, BUILT_IN)}")
    paths = [Path(folder) / name for name in texts]
    if taken := [str(path) for path in paths if path.exists()]:
        raise InputError(
            f"{', '.join(taken)} would be overwritten; move them, or name another folder"
        )
    for path in paths:
        write_text(path, texts[path.name])
    return paths
