"""`gearstiff import` and `report`: other programs' files in, and one page out."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import gearstiff
from gearstiff.workflow.commands import common


def import_file(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help=".rexs, .rexsj, .rexsz, .rexs.zip, .Z12 or .Z14.")
    ],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Default: FILE-cases.")] = None,
    torque_Nm: Annotated[
        float | None, typer.Option("--torque-Nm", metavar="T", help="On the input shaft.")
    ] = None,
    load_case: Annotated[
        int | None, typer.Option(metavar="N", help="From 1. Default: the greatest for each mesh.")
    ] = None,
) -> None:
    """Write case files and a study from a REXS model or a KISSsoft calculation."""
    imported = gearstiff.import_gears(file, out, torque_Nm=torque_Nm, load_case=load_case)
    for path, notes in (imported.cases | imported.to_mend).items():
        print(path, *notes, sep="\n  ")
    if imported.cases:
        print(f"{imported.study} holds those that solve, for `gearstiff run`.")
    for name, reason in imported.refused.items():
        print(f"error: {name} is refused: {reason}", file=sys.stderr)
    if imported.to_mend:
        print(f"To mend by hand: {', '.join(map(str, imported.to_mend))}", file=sys.stderr)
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
    loaded = gearstiff.load_case(case, common.mapped(columns))
    common.check_outputs([case], None, out)
    with common.working_on(case), common.on_all_cores():
        warnings = gearstiff.write_report(loaded, out)
    print(out)
    common.print_warnings(warnings)
