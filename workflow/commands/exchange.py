"""`gearstiff import` and `report`: other programs' files in, and one page out."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import gearstiff
from gearstiff.workflow.commands import common


def import_file(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=".rexs, .rexsj, .Z12 or .Z14.")],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Default: FILE-cases.")] = None,
) -> None:
    """Write case files and a study from a REXS model or a KISSsoft calculation."""
    imported = gearstiff.import_gears(file, out)
    for path, notes in imported.cases.items():
        print(path, *notes, sep="\n  ")
    print(f"{imported.study} holds them all, for `gearstiff run`.")
    for name, reason in imported.refused.items():
        print(f"error: {name} was not written: {reason}", file=sys.stderr)
    if imported.refused:
        raise typer.Exit(2)


def report(
    case: common.CaseFile,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Default: CASE-report.html, in this folder.")
    ] = None,
    columns: common.Columns = None,
) -> None:
    """One offline HTML page on one gear pair, to file or to send."""
    out = out or Path(f"{case.stem}-report.html")
    common.check_outputs([case], None, out)
    loaded = gearstiff.load_case(case, common.mapped(columns))
    with common.working_on(case):
        warnings = gearstiff.write_report(loaded, out)
    print(out)
    common.print_warnings(warnings)
