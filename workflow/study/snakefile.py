"""What the Snakefile needs to know, however it was started.

`gearstiff run` has planned the study already. Plain Snakemake has not, and neither has a workflow
that uses ours as a module.
"""

import atexit
import io
import sys
from argparse import Namespace
from contextlib import ExitStack, redirect_stderr, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import read_json
from gearstiff.workflow.study.arguments import LOOK, RUN, purpose, solves_again
from gearstiff.workflow.study.folder import claimed, default_folder, log_folder
from gearstiff.workflow.study.layout import PLAN
from gearstiff.workflow.study.plan import batch_resources, resolve
from gearstiff.workflow.study.update import pending_update, stand_in

_held = ExitStack()  # locks and stand-ins, for as long as Snakemake lives
_planned: set[Path] = set()  # a module is read once for each `use rule`
atexit.register(_held.close)


@dataclass(frozen=True)
class Setting:
    batches: dict[str, Any]
    folder: Path  # as the jobs find it
    prefix: Path  # of every path in the rules
    logs: Path
    workdir: Path | None = None


def setting(config: dict[str, Any], workflow: Any) -> Setting:
    if config.get("planned"):
        return Setting(read_json(PLAN)["batches"], Path(), Path(), log_folder(Path()))
    is_module, args = workflow.modifier.base_snakefile is not None, _command_line()
    resolved = resolve(_text(config, "study", args) or "paper")
    named = Path(_text(config, "out", args) or default_folder(resolved.name))
    # A module's `prefix` moves our paths, and with them the folder.
    folder = Path(workflow.modifier.modify_path(named.as_posix()))
    # Under --directory, Snakemake would not follow us into the run's folder.
    stays = is_module or workflow.overwrite_workdir is not None
    if stays and {"{", "}"} & set(str(folder)):
        raise InputError(f"Snakemake would take the braces in {folder} for a wildcard; rename it")
    wish = purpose(args) if args else RUN
    if workflow.is_main_process and wish == RUN and folder.resolve() not in _planned:
        _planned.add(folder.resolve())
        _held.enter_context(claimed(folder.absolute()))
        pending_update(resolved, folder, bool(args and solves_again(args))).apply(folder)
        for warning in resolved.diagnostics:
            print(f"warning: {warning}", file=sys.stderr)
    batches, logs = batch_resources(resolved), log_folder(folder)
    if stays:
        return Setting(batches, folder, named, named / logs)
    workdir = _held.enter_context(stand_in(resolved, folder)) if wish == LOOK else folder
    return Setting(batches, Path(), Path(), logs, workdir)


def _command_line() -> Namespace | None:
    """Snakemake tells a Snakefile neither of a dry run nor of --forceall."""
    from snakemake.cli import parse_args

    if any(Path(part).stem == "snakemake" for part in Path(sys.argv[0]).parts[-2:]):
        with suppress(SystemExit), redirect_stderr(io.StringIO()):
            return parse_args(sys.argv[1:])[1]
    return None


def _text(config: dict[str, Any], key: str, args: Namespace | None) -> str:
    """Snakemake turns `out=2024` into a number, and `out=007` into 7."""
    value = config.get(key)
    if value is None or isinstance(value, str):
        return value or ""
    typed = dict(entry.split("=", 1) for entry in (args.config if args else None) or ())
    return str(typed.get(key, value))
