"""`gearstiff manual`."""

from pathlib import Path
from typing import Annotated

import typer

from gearstiff.analytic.diagnostics import diagnostic
from gearstiff.workflow.commands import common


def manual(
    page: Annotated[
        str | None, typer.Argument(metavar="[PAGE]", help="Without one, the pages are listed.")
    ] = None,
    open_it: Annotated[
        bool, typer.Option("--open", help="Show it in the browser, with its pictures.")
    ] = False,
) -> None:
    """Print a page of the manual, or open it in the browser."""
    import tempfile
    import webbrowser

    from gearstiff.workflow.report import manual

    name = manual.page_name(page or manual.OVERVIEW)
    if open_it:
        folder = Path(tempfile.mkdtemp(prefix="gearstiff-manual-"))
        manual.write_manual(folder)
        print(file := folder / f"{name}.html")
        if not webbrowser.open(file.as_uri()):
            common.print_warnings([diagnostic("no-browser")])
    elif page:
        print(manual.pages()[name].read_text("utf-8"), end="")
    else:
        rows = ([each, manual.title_of(path)] for each, path in manual.pages().items())
        common.print_table(["page", ""], rows, left=2)
        print("\n`gearstiff manual PAGE` prints one; add --open for the browser.")
