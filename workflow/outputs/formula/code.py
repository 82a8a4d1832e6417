"""The method `extended` as one file that needs nothing of ours, for MATLAB or for Python."""

import keyword
import re
import sys
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.gaps import FAR, FELT, ROLL_STEP
from gearstiff.analytic.methods.extended import letters
from gearstiff.analytic.methods.extended.method import LOAD_STEP
from gearstiff.analytic.methods.extended.ranges import RANGES, STANDARD_RACK
from gearstiff.workflow.inputs.keys.coefficients import extended_file
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.formula.description import Level, needed
from gearstiff.workflow.outputs.formula.expressions import as_code
from gearstiff.workflow.outputs.matlab_files import write_function
from gearstiff.workflow.outputs.result_files import result_file
from gearstiff.workflow.outputs.templates import filled

FilePath = str | PathLike[str]
# The templates have exact geometry and gaps in place of the printed closed forms, and find these.
GEOMETRY = ("beta_b", "a_w", "a_0", "L", "p_b", "eps_lost", "Q", "xi", "eta")
RADII = ("r_i", "r_b_i", "r_a_i", "r_f_i", "r_h_i", "rho_a_i")
NUMPY = {"ln": "log", "max": "maximum", "deg": "radians"}


def _in_matlab(expression: str) -> str:
    code = as_code(expression, {"sqrt": "root", "deg": "deg2rad"})
    return re.sub(r" ([*/^]) ", r" .\1 ", code.replace("**", "^"))


def _in_python(expression: str) -> str:
    return re.sub(r"\b(pi\b|\w+\()", r"np.\1", as_code(expression, NUMPY))


def _values(coefficients: FilePath | None, written: Callable[[str], str]) -> dict[str, Any]:
    fit = extended_file(coefficients)["extended"]
    level, ranges = Level.of(fit, in_code=True), STANDARD_RACK | fit["ranges"]
    equations = needed(level, ["c_own", "k_mean"], GEOMETRY + RADII)
    return {
        "equations": [(each.name, written(str(each.explicit))) for each in equations],
        "ranges": {name: ranges[name][:2] for name in RANGES if name in ranges},
        "letters": letters,
        "load_step": LOAD_STEP,
        "far": FAR,
        "felt": FELT,
        "roll_step": ROLL_STEP,
    }


@checks_types
def write_matlab(path: FilePath, coefficients: FilePath | None = None) -> None:
    """Write the extended formula as one self-contained function for MATLAB or Octave.

    Parameters
    ----------
    path
        The ``.m`` file to write. Its name becomes the function's.
    coefficients
        The ``coefficients.json`` of a study of your own. By default the built-in coefficients are
        used.

    Examples
    --------
    >>> import gearstiff
    >>> gearstiff.write_matlab("mesh_stiffness.m")
    """
    write_function(Path(path), "function.m.j2", **_values(coefficients, _in_matlab))


@checks_types
def write_python(path: FilePath, coefficients: FilePath | None = None) -> None:
    """Write the extended formula as a module that needs only numpy.

    Parameters
    ----------
    path
        The ``.py`` file to write. It defines the function ``mesh_stiffness``.
    coefficients
        The ``coefficients.json`` of a study of your own. By default the built-in coefficients are
        used.

    Examples
    --------
    >>> import gearstiff
    >>> gearstiff.write_python("mesh_stiffness.py")
    """
    file = Path(path)
    if file.suffix != ".py" or not file.stem.isidentifier() or keyword.iskeyword(file.stem):
        raise InputError(
            f"{file}: Python imports a module by its file's name, so use letters, digits or _, "
            "and end in .py, as in mesh_stiffness.py"
        )
    if file.stem in {*sys.stdlib_module_names, "numpy", "gearstiff"}:
        raise InputError(f"{file} would hide the module {file.stem}; give it another name")
    text = filled(Path(__file__).with_name("module.py.j2"), **_values(coefficients, _in_python))
    with result_file(file) as partial:
        partial.write_bytes(text.encode())
