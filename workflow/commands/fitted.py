"""What `gearstiff run` says of its fits: the table to cite first, and the paper's form second."""

import textwrap
from pathlib import Path
from typing import Any

from gearstiff.analytic.diagnostics import diagnostic
from gearstiff.workflow.commands import common
from gearstiff.workflow.files import read_json

MOST_ROWS = 20
HEADER = ("angle", "ratio", "teeth", "rack", "A", "B", "Cz", "Calpha", "n0")


def print_fit(folder: Path) -> None:
    fit = read_json(folder / "coefficients.json")
    if (extended := fit["extended"])["source"] != "shipped":
        _print_table(fit.get("formula_table"), folder / "formula_table.csv")
        _print_changes(extended)
        if left_out := ", ".join(extended["left_out"]):
            common.print_warnings([diagnostic("left-out-of-fit", cases=left_out)])
    if fit["source"] == "this study":
        _print_comparison(fit)


def _print_table(rows: list[dict[str, Any]] | None, file: Path) -> None:
    from gearstiff.workflow.outputs.formula.table import NOTES, cells

    if rows is None:
        print(f"The table of coefficients to cite is too long to show here: {file}\n")
    elif rows:
        print(
            "This is the table to cite. The stiffness kT of one tooth pair follows from\nkT / (E "
            "b) = Cz Calpha (A (n - n0)^2 + B).\n"
        )
        common.print_table(HEADER, cells(rows[:MOST_ROWS], " +- "))
        rest = f"All {len(rows)} rows are" if len(rows) > MOST_ROWS else "It is also"
        print("", textwrap.fill(" ".join(NOTES), 100), f"{rest} in {file}\n", sep="\n")


def _print_changes(fit: dict[str, Any]) -> None:
    from gearstiff.workflow.outputs.formula.description import name_of_part
    from gearstiff.workflow.outputs.formula.text import changes_from_shipped

    print("The formula `extended` was fitted again. ", end="")
    if changes := changes_from_shipped(fit):
        print("These values now differ from the built-in ones:", *changes, sep="\n  ")
        print("`gearstiff manual extended` explains the symbols.")
    else:
        print("Its coefficients and range equal the built-in ones.")
    if kept := ", ".join(map(name_of_part, fit["kept_shipped"])):
        print(
            textwrap.fill(
                f"The study has too little data for some terms, so it keeps the built-in {kept}.",
                100,
            )
        )


def _print_comparison(fit: dict[str, Any]) -> None:
    from gearstiff.fitting.formula import changed_fillets

    print("\nFor comparison only, a fit in the original form of the 1:1 formula paper gives:")
    print(f"A = {fit['pair']['A']:.4g}, B = {fit['pair']['B']:.4g}")
    usual, changed = fit["reference"]["rack_tip_radius"], changed_fillets(fit)
    for angle, terms in fit["Calpha"].items():
        line = f"Calpha at {angle} deg = {terms['n0']:.4f} {terms['n2']:+.4f} n^2"
        if angle in changed:
            line += (
                f", with the fillet changed too: tip radius {changed[angle]:.3g} instead of "
                f"{usual:.3g}"
            )
        print(line)
    print()
