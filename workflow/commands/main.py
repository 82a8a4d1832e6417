"""The `gearstiff` command. Commands import what they need when they run, to start quickly."""

import gc
import sys
import warnings
from typing import Annotated

import typer

import gearstiff
from gearstiff.analytic.errors import GearstiffError, InputError
from gearstiff.workflow.commands import curve, design, dynamics, exchange, manual, pair, study
from gearstiff.workflow.study.layout import RARELY

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    study.run,
    curve.curve,
    pair.compare,
    pair.relief,
    design.optimise,
    design.tolerance,
    pair.pattern,
    dynamics.vibration,
    pair.geometry,
    exchange.report,
    pair.methods,
    pair.formula,
    study.verify,
    study.init,
    manual.manual,
):
    app.command()(command)
app.command("map")(dynamics.force_map)
app.command("import")(exchange.import_file)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(gearstiff.__version__)
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Gear mesh stiffness from finite-element contact, and formulas with measured error."""


def main() -> None:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    gc.set_threshold(RARELY)
    try:
        app()
    except GearstiffError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    finally:
        gc.freeze()  # spares the exit its search for cycles
