"""The extended formula's fitted numbers, for a terminal."""

from os import PathLike

from gearstiff.analytic.methods.extended.ranges import RANGES
from gearstiff.workflow.inputs.keys.coefficients import extended_file
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.formula.description import Equation, Fit, levels_of


def _plain(equation: Equation) -> str:
    line = f"{equation.left.replace(' ', ''):<9} = {equation.right}"
    return line.replace(" ** ", "^").replace(" * ", " ")


def _fitted(fit: Fit) -> list[str]:
    return list(map(_plain, levels_of(fit)[-1].fitted()))


@checks_types
def formula(coefficients: str | PathLike[str] | None = None) -> str:
    """Describe the extended formula in plain text.

    Parameters
    ----------
    coefficients
        The ``coefficients.json`` of a study of your own. By default the built-in coefficients are
        used.

    Returns
    -------
    str
        The formula's fitted equations, and the range in which it holds.

    Examples
    --------
    >>> import gearstiff
    >>> "Cz" in gearstiff.formula()
    True
    """
    fit = extended_file(coefficients)["extended"]
    lines = [_plain(levels_of(fit)[-1].equation("k_T")), "", *_fitted(fit), ""]
    lines += ["`gearstiff manual extended --open` has the symbols and all the steps. The range is:"]
    ranges = {name: fit["ranges"][name] for name in RANGES if name in fit["ranges"]}
    return "\n".join(lines + ["  {}: {:.4g} to {:.4g}".format(n, *r) for n, r in ranges.items()])


def changes_from_shipped(fit: Fit) -> list[str]:
    before = extended_file(None)["extended"]
    same = _fitted(before)
    return [line for line in _fitted(fit) if line not in same] + [
        "{} now ranges from {:.4g} to {:.4g}".format(name, *limits)
        for name, limits in fit["ranges"].items()
        if limits != before["ranges"].get(name)
    ]
