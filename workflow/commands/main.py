"""The `gearstiff` command. Commands import what they need when they run, to start quickly."""

import gc
import sys
import warnings
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import gearstiff
from gearstiff.analytic.errors import GearstiffError, InputError
from gearstiff.workflow.commands import (
    curve,
    design,
    dynamics,
    exchange,
    interactive,
    losses,
    manual,
    pair,
    planetary,
    study,
)
from gearstiff.workflow.study.layout import RARELY

COMMANDS: dict[str, dict[str, Any]] = {
    "Get started": {
        "app": interactive.app,
        "init": study.init,
        "import": exchange.import_file,
        "manual": manual.manual,
    },
    "Regenerate the database and the formula": {
        "run": study.run,
        "verify": study.verify,
        "formula": pair.formula,
    },
    "Analyse one gear pair": {
        "geometry": pair.geometry,
        "curve": curve.curve,
        "pattern": pair.pattern,
        "report": exchange.report,
        "compare": pair.compare,
        "methods": pair.methods,
    },
    "Analyse a planetary stage": {"planetary": planetary.planetary},
    "Find the losses and the oil film": {
        "efficiency": losses.efficiency,
        "sliding": losses.sliding,
    },
    "Design the flanks": {
        "relief": pair.relief,
        "optimise": design.optimise,
        "tolerance": design.tolerance,
    },
    "Simulate vibration": {"vibration": dynamics.vibration, "map": dynamics.force_map},
}


class ByPurpose(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Each command has its whole first sentence, which a narrow terminal wraps."""
        width = max(map(len, self.commands))
        for purpose, names in COMMANDS.items():
            about = {name: self.commands[name].get_short_help_str(sys.maxsize) for name in names}
            with formatter.section(purpose):
                formatter.write_dl([(name.ljust(width), text) for name, text in about.items()])


app = typer.Typer(
    cls=ByPurpose,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for group in COMMANDS.values():
    for name, command in group.items():
        app.command(name)(command)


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
