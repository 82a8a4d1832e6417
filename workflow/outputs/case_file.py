"""A case as a YAML file."""

from os import PathLike
from pathlib import Path
from typing import Any

import yaml

from gearstiff.workflow.inputs.building.build import CaseSource, load_case
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.own_results import case_heading
from gearstiff.workflow.outputs.result_files import result_file


def case_text(data: dict[str, Any]) -> str:
    return yaml.safe_dump(
        data, sort_keys=False, default_flow_style=None, allow_unicode=True, width=100
    )


@checks_types
def write_case(case: CaseSource, path: str | PathLike[str]) -> None:
    """Write a case as a YAML file that stands alone.

    The file holds the derived values, and the content of any table that the case named.

    Parameters
    ----------
    case
        A case file, a mapping with the same keys, or a `Case`.
    path
        The file to write.

    Examples
    --------
    >>> import gearstiff
    >>> gearstiff.write_case(gearstiff.example("as-drawn"), "derived.yaml")
    """
    text = case_text(load_case(case).as_written())
    with result_file(Path(path)) as partial:
        partial.write_bytes(case_heading(text.encode()) + text.encode())
