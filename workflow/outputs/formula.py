"""The extended formula to take away: as text, and as a MATLAB function."""

import re
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.methods import extended as model
from gearstiff.workflow.inputs.keys.coefficients import read_coefficients, shipped
from gearstiff.workflow.outputs.result_files import result_file

FilePath = str | PathLike[str]
MATLAB_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,62}")


def _fit(coefficients: FilePath | None) -> Any:
    fit = shipped() if coefficients is None else read_coefficients(coefficients, ["extended"])
    return fit["extended"]


def _sum(terms: list[dict[str, Any]], sign: int, times: str) -> str:
    products = (
        f"{'-' if sign * t['coefficient'] < 0 else '+'} "
        + times.join([repr(abs(t["coefficient"])), *t["term"]])
        for t in terms
    )
    return " ".join(products)


def equations(
    fit: Mapping[str, Any], times: str = " ", over: str = " / "
) -> Iterator[tuple[str, str]]:
    """Each name with its right-hand side."""
    parabola = {t["term"]: t["coefficient"] for t in fit["terms"][model.PARABOLA]}
    yield from (("A", repr(parabola["nn"])), ("B", repr(parabola[""])))
    for name in model.FACTORS:
        yield name, f"1{over}(1 {_sum(fit['terms'][name], -1, times)})"
    yield model.COUPLING, _sum(fit["terms"][model.COUPLING], 1, times).removeprefix("+ ")


def formula(coefficients: FilePath | None = None) -> str:
    """The extended formula's numbers and range, as shipped or from a coefficients.json."""
    fit = _fit(coefficients)
    lines = ["kT / (E b) = Cz Calpha Cu Cx Cr Cq (A n^2 + B)", ""]
    lines += [f"{name:<7}= {value}" for name, value in equations(fit)]
    lines += ["", "docs/extended.md defines the letters. The range is:"]
    lines += ["  {}: {:.4g} to {:.4g}".format(name, *fit["ranges"][name]) for name in model.RANGES]
    return "\n".join(lines)


def write_matlab(path: FilePath, coefficients: FilePath | None = None) -> None:
    """The method `extended` as one self-contained function for MATLAB or Octave."""
    file, fit = Path(path), _fit(coefficients)
    if file.suffix != ".m" or not MATLAB_NAME.fullmatch(file.stem):
        raise InputError(
            f"{file}: MATLAB names a function after its file, so use a letter, then letters, "
            "digits or _, and end in .m, as in mesh_stiffness.m"
        )
    environment = Environment(
        undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    template = environment.from_string(Path(__file__).with_name("extended.m.j2").read_text("utf-8"))
    text = template.render(
        name=file.stem,
        model=model,
        ranges={name: fit["ranges"][name][:2] for name in model.RANGES},
        equations=equations(fit, " .* ", " ./ "),
    )
    with result_file(file) as partial:
        partial.write_bytes(text.encode())
