"""Functions for MATLAB or Octave, each named after its file."""

import re
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.result_files import result_file
from gearstiff.workflow.outputs.templates import filled

MATLAB_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,62}")


def write_function(file: Path, template: str, **values: Any) -> None:
    if file.suffix != ".m" or not MATLAB_NAME.fullmatch(file.stem):
        raise InputError(
            f"{file}: MATLAB names a function after its file, so use a letter, then letters, "
            "digits or _, and end in .m, as in mesh_stiffness.m"
        )
    text = filled(Path(__file__).with_name("matlab") / template, name=file.stem, **values)
    with result_file(file) as partial:
        partial.write_bytes(_without_clash(text, file.stem).encode())


def _without_clash(text: str, name: str) -> str:
    """A local function that has the file's name gets another."""
    opening, _, body = text.partition("\n")
    if not re.search(rf"^function (.* = )?{name}\(", body, re.M):
        return text
    call = re.compile(rf"(?<![\w.]){name}(?=\()")
    lines = (x if x.startswith("%") else call.sub(f"local_{name}", x) for x in body.split("\n"))
    return "\n".join([opening, *lines])


@checks_types
def write_map_reader(path: str | PathLike[str]) -> None:
    """Write the MATLAB function that reads a force map from its CSV or MATLAB file.

    Parameters
    ----------
    path
        The ``.m`` file to write. Its name becomes the function's.

    Examples
    --------
    >>> import gearstiff
    >>> gearstiff.write_map_reader("mesh_force.m")
    """
    write_function(Path(path), "map_reader.m.j2")
