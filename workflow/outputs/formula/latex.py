"""The extended formula and its table of coefficients, as a LaTeX document."""

import re
import unicodedata
from os import PathLike
from pathlib import Path

import gearstiff
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.coefficients import extended_file
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.formula import limits, table
from gearstiff.workflow.outputs.formula.description import (
    RESULT,
    TITLES,
    error_of,
    levels_of,
    symbols,
)
from gearstiff.workflow.outputs.formula.typesetting import Typesetter
from gearstiff.workflow.outputs.result_files import result_file
from gearstiff.workflow.outputs.templates import filled

LINE = 112  # letters, so that the first level fits on one page
SIGNS = {"−": "$-$", "°": r"$^\circ$", "±": r"$\pm$", " %": r"\,\%"}


def _prose(text: str) -> str:
    """Our own text, whose mathematics is set already."""
    text = re.sub(r"(?<![\w{$])-(?=\d)", "−", text)
    return re.sub("|".join(SIGNS), lambda sign: SIGNS[sign[0]], text)


def _literal(name: str) -> str:
    """A user's text stays text. A letter that LaTeX lacks loses its accent, or becomes a ?."""
    letters = (c for c in unicodedata.normalize("NFKD", name[:24]) if not unicodedata.combining(c))
    safe = (c if c.isascii() and c.isprintable() else "?" for c in letters)
    text = "".join(c if c.isalnum() or c in " .?" else rf"\symbol{{{ord(c)}}}" for c in safe)
    return rf"\texttt{{{text}}}"


@checks_types
def write_latex(path: str | PathLike[str], coefficients: str | PathLike[str] | None = None) -> None:
    """Write the extended formula's equations and coefficients as a LaTeX document.

    Parameters
    ----------
    path
        The ``.tex`` file to write. The document needs only amsmath.
    coefficients
        The ``coefficients.json`` of a study of your own, whose table is then printed. By default
        the table is one of common gears, from the built-in coefficients.

    Examples
    --------
    >>> import gearstiff
    >>> gearstiff.write_latex("formula.tex")
    """
    if Path(path).suffix != ".tex":
        raise InputError(f"{path}: a LaTeX file's name ends in .tex, as in formula.tex")
    file = extended_file(coefficients)
    fit, own_rows = file["extended"], file.get("formula_table")
    levels = levels_of(fit)
    text = filled(
        Path(__file__).with_name("document.tex.j2"),
        version=gearstiff.__version__,
        table=table,
        result=RESULT,
        rows=list(table.cells(own_rows or table.usual_rows(fit))),
        names=[_literal(row["case"]) for row in own_rows or ()],
        levels=[(TITLES[each.name], each, Typesetter.at(each.name, LINE)) for each in levels],
        errors={each.name: error_of(fit, each.name) for each in levels},
        symbols={n: own["means"] for n, own in symbols().items() if levels[-1].has(n)},
        typeset=Typesetter(),
        limits=[limits.HEADER, *limits.limits(fit, levels[-1].name)],
        prose=_prose,
    )
    with result_file(Path(path)) as partial:
        partial.write_bytes(text.encode("ascii"))
