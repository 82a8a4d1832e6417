"""`gearstiff app`."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from gearstiff.analytic.diagnostics import diagnostic
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.commands import common

NO_EXTRA = (
    "the interactive page needs the extra gearstiff[app]; in a clone of the repository, run "
    "`make app` or `pip install '.[app]'`"
)


def app(
    case: Annotated[
        Path | None,
        typer.Argument(
            metavar="[CASE]",
            help="A case file, a planetary stage, a table, or a REXS or KISSsoft file. Without "
            "one, the page starts from an example.",
        ),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=0,
            max=65535,
            help="Listen on this port. The default is 8765, or any free port if that one is taken.",
        ),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address of the page.")
    ] = False,
    column: common.Columns = None,
) -> None:
    """Open an interactive page, on which the FE results follow sliders."""
    if not find_spec("nicegui"):
        raise InputError(NO_EXTRA)
    import webbrowser
    from threading import Thread

    from gearstiff.workflow.app import opening, server
    from gearstiff.workflow.inputs.building.build import check_columns

    def browse(address: str) -> None:
        if not webbrowser.open(address):
            common.print_warnings([diagnostic("no-browser-for-app")])

    def announce(address: str) -> None:
        print(f"The page is at {address}\nPress Ctrl-C to close it.", flush=True)
        if not no_browser:  # some browsers return only when they are closed
            Thread(target=browse, args=[address], daemon=True).start()

    check_columns(case, columns := common.mapped(column))
    opened = opening.from_file(case, columns) if case else opening.from_example("first-gear")
    server.serve(opened, port, announce)
