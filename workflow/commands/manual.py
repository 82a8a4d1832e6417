"""`gearstiff manual`."""

from typing import Annotated

import typer

from gearstiff.analytic.diagnostics import diagnostic
from gearstiff.workflow.commands import common
from gearstiff.workflow.commands.progress import progress_shown


def manual(
    page: Annotated[
        str | None,
        typer.Argument(
            metavar="[PAGE]", help="The name of a page. Without one, the pages are listed."
        ),
    ] = None,
    open_it: Annotated[
        bool,
        typer.Option(
            "--open", help="Open the manual in the browser, with its pictures and its search."
        ),
    ] = False,
) -> None:
    """Print a page of the manual, or open it in the browser."""
    import webbrowser

    from gearstiff.workflow.report import manual

    name = manual.page_name(page or manual.OVERVIEW)
    if open_it:
        with progress_shown("Building the manual, which is needed only once"):
            file = manual.site_page(name)
        print(file)
        if not webbrowser.open(file.as_uri()):
            common.print_warnings([diagnostic("no-browser")])
    elif page:
        print(manual.pages()[name].read_text("utf-8"), end="")
    else:
        rows = ([each, manual.title_of(path)] for each, path in manual.pages().items())
        common.print_table(["page", "title"], rows, left=2)
        print("\n`gearstiff manual PAGE` prints a page. Add --open to read it in the browser.")
