"""The extended formula to take away: as text, and as a MATLAB function."""

import re
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from gearstiff.analytic.geometry.gaps import FAR
from gearstiff.analytic.methods.extended import letters
from gearstiff.analytic.methods.extended.form import (
    FACTORS,
    MEAN,
    PARABOLA,
    TERMS,
    TYPICAL_SLICE,
    ExtendedFormula,
)
from gearstiff.analytic.methods.extended.method import LOAD_STEP
from gearstiff.analytic.methods.extended.ranges import RANGES, STANDARD_RACK
from gearstiff.analytic.methods.polynomial import Polynomial
from gearstiff.workflow.inputs.keys.coefficients import read_coefficients, shipped
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.matlab_files import write_function

FilePath = str | PathLike[str]
Equation = tuple[str, str]
WHOLE_MESH = (
    "E b / k = R + P + K + Ki + 1 / (sum over the slices in contact of  "
    "share of the face / (E b / kT - K - Ki))"
)
ONE_LINE = "E b / mean k = R + P + K + Ki + (E b / kT - K - Ki) / Em"


def _fit(coefficients: FilePath | None) -> Any:
    fit = shipped() if coefficients is None else read_coefficients(coefficients, ["extended"])
    return fit["extended"]


def _formula(fit: Mapping[str, Any]) -> ExtendedFormula:
    return ExtendedFormula.from_coefficients({"extended": fit})


def _sum(part: Polynomial, sign: int, times: str) -> str:
    products = (
        f"{'-' if sign * number < 0 else '+'} " + times.join([repr(abs(number)), *term])
        for term, number in part.terms.items()
    )
    return " ".join(products)


def _written(formula: ExtendedFormula, part: str, times: str, over: str) -> Iterator[Equation]:
    own = formula.parts[part]
    if part == PARABOLA:
        yield from (("A", repr(own.terms["nn"])), ("B", repr(own.terms[""])))
    elif part in FACTORS:
        yield part, f"1{over}(1 {_sum(own, -1, times)})" if own.terms else "1"
    else:
        yield part, re.sub(r"^\+ |(?<=^-) ", "", _sum(own, 1, times)) or "0"


def equations(fit: Mapping[str, Any], parts: Any = TERMS) -> list[Equation]:
    """Each name with its right-hand side, of those `parts` that the fit has."""
    formula, known = _formula(fit), [part for part in parts if part in fit["terms"]]
    return [each for part in known for each in _written(formula, part, " ", " / ")]


def tooth_pair_equation(fit: Mapping[str, Any]) -> str:
    return f"kT / (E b) = {' '.join(f for f in FACTORS if f in fit['terms'])} (A n^2 + B)"


@checks_types
def formula(coefficients: FilePath | None = None) -> str:
    """The extended formula's numbers and range, as shipped or from a coefficients.json."""
    fit = _fit(coefficients)
    lines = [tooth_pair_equation(fit), ""]
    lines += [f"{name:<7}= {value}" for name, value in equations(fit)]
    if MEAN in fit["terms"]:
        lines += ["", "The whole mesh, and the mean of a helical pair:", WHOLE_MESH, ONE_LINE]
    lines += ["", "`gearstiff manual extended` defines the letters. The range is:"]
    ranges = {name: fit["ranges"][name] for name in RANGES if name in fit["ranges"]}
    return "\n".join(lines + ["  {}: {:.4g} to {:.4g}".format(n, *r) for n, r in ranges.items()])


def changes_from_shipped(fit: Mapping[str, Any]) -> list[str]:
    before = _fit(None)
    same = equations(before)
    lines = [f"{name:<7}= {value}" for name, value in equations(fit) if (name, value) not in same]
    return lines + [
        "{} now ranges from {:.4g} to {:.4g}".format(name, *limits)
        for name, limits in fit["ranges"].items()
        if limits != before["ranges"].get(name)
    ]


def _matlab_equations(formula: ExtendedFormula, parts: list[str]) -> list[Equation]:
    return [each for part in parts for each in _written(formula, part, " .* ", " ./ ")]


def _letters_used(lines: list[Equation]) -> list[str]:
    used = {word for _, right in lines for word in re.findall(r"\w+", right)}
    return [letter for letter in letters.OF_A_PAIR if letter in used]


@checks_types
def write_matlab(path: FilePath, coefficients: FilePath | None = None) -> None:
    """The method `extended` as one self-contained function for MATLAB or Octave."""
    fit = _fit(coefficients)
    whole, ranges = _formula(fit), STANDARD_RACK | fit["ranges"]
    write_function(
        Path(path),
        "function.m.j2",
        letters=letters,
        load_step=LOAD_STEP,
        far=FAR,
        ranges={name: ranges[name][:2] for name in RANGES if name in ranges},
        factors=FACTORS,
        equations=_matlab_equations(whole, [part for part in TERMS if part != MEAN]),
        even_equations=_matlab_equations(whole.even(), list(TERMS)),
        typical=TYPICAL_SLICE,
        used=_letters_used,
    )
