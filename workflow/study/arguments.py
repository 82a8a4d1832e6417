"""A user's Snakemake arguments: what they ask for, and the defaults that fill their gaps.

Snakemake's own parser reads them, so that profiles and SNAKEMAKE_PROFILE count as they always do.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import PACKAGE
from gearstiff.workflow.study.executors import fill_executor_defaults

RUN, LOOK, TIDY = "run", "look", "tidy"
LOOKING = (
    "dryrun lint list_rules list_target_rules print_compilation dag rulegraph filegraph d3dag "
    "summary detailed_summary list_changes list_input_changes list_params_changes list_untracked "
    "list_conda_envs containerize generate_unit_tests archive export_cwl"
)
TIDYING = (
    "delete_all_output delete_temp_output touch unlock cleanup_metadata cleanup_shadow "
    "conda_cleanup_envs container_cleanup_images conda_create_envs_only"
)
TARGETS = ("targets", "forcerun", "until", "omit_from", "prioritize", "cleanup_metadata")
PATHS_AS_TEXT = ("jobscript", "runtime_profile", "export_cwl", "shadow_prefix", "conda_prefix")
# The folder's own lock and atomic writes do the work of Snakemake's lock and metadata.
OUR_FLAGS = (
    "--workflow-profile none --scheduler greedy --rerun-triggers mtime --nolock --drop-metadata "
    "--ignore-incomplete --keep-going --nocolor"
)


def purpose(args: Namespace) -> str:
    """Whether these arguments run jobs, only look at the workflow, or tidy its folder."""

    def any_of(names: str) -> bool:
        return any(getattr(args, name, None) for name in names.split())

    if any_of(LOOKING) or (any_of("report reporter") and not any_of("report_after_run")):
        return LOOK
    return TIDY if any_of(TIDYING) else RUN


def solves_again(args: Namespace) -> bool:
    return bool(args.forceall or {"mesh", "solve"} & set(args.forcerun or ()))


def parsed(given: list[str], folder: Path, workdir: Path) -> tuple[ArgumentParser, Namespace]:
    """For the run in `folder`, carried out in `workdir`: that folder, or a stand-in for it."""
    from snakemake.cli import parse_args

    snakefile = str(PACKAGE / "Snakefile")
    parser, args = parse_args(["--snakefile", snakefile, *OUR_FLAGS.split(), *given])
    if args.directory or str(args.snakefile) != snakefile:
        raise InputError("gearstiff sets --directory and --snakefile itself; use --out")
    if {"study", "out"} & {entry.partition("=")[0] for entry in args.config or ()}:
        raise InputError("give the study and --out before the --, not in Snakemake's --config")
    for name, value in vars(args).items():
        setattr(args, name, _anchored(name, value, folder))
    args.directory, args.config = workdir.absolute(), [*(args.config or ()), "planned=1"]
    fill_executor_defaults(parser, args)
    return parser, args


def _anchored(name: str, value: Any, folder: Path) -> Any:
    """Snakemake works in the run's folder, but a user means paths from where they typed them."""
    if isinstance(value, list | set | tuple):
        return type(value)(_anchored(name, item, folder) for item in value)
    if name in TARGETS and value:
        path, inside = Path(value).resolve(), folder.resolve()
        return type(value)(path.relative_to(inside)) if inside in path.parents else value
    if isinstance(value, Path) or (name in PATHS_AS_TEXT and value):
        return type(value)(Path(value).expanduser().absolute())
    return value
