"""Where jobs run, if neither the user's arguments nor a profile say so."""

import subprocess
from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from itertools import pairwise

import yaml

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import PACKAGE

SLURM_DEFAULTS = PACKAGE / "workflow/profiles/slurm/config.yaml"
NO_SLURM_PLUGIN = (
    "Snakemake's Slurm plugin is missing or older than 2.1; install gearstiff with the extra "
    "[slurm]"
)


def check_plugin(given: list[str]) -> None:
    """Snakemake itself would only say that the executor is no valid choice."""
    values = dict(pairwise(word for argument in given for word in argument.split("=", 1)))
    wanted = "slurm" in (values.get("--executor"), values.get("-e"))
    if wanted and not find_spec("snakemake_executor_plugin_slurm"):
        raise InputError(NO_SLURM_PLUGIN)


def fill_executor_defaults(parser: ArgumentParser, args: Namespace) -> None:
    defaults: dict[str, object] = {}
    if args.executor == "slurm":
        if not hasattr(args, "slurm_status_command"):
            raise InputError(NO_SLURM_PLUGIN)
        defaults = yaml.safe_load(SLURM_DEFAULTS.read_text("utf-8"))
        if not _slurm_keeps_accounts():  # the plugin would ask sacct for ever
            defaults["slurm-status-command"] = "squeue"
    elif args.executor in (None, "local") and args.jobs is None:
        defaults = {"cores": _usable_cores()}
    for flag, value in defaults.items():
        name = flag.replace("-", "_")
        if getattr(args, name) == parser.get_default(name):
            setattr(args, name, value)


def _usable_cores() -> int:
    from snakemake.utils import available_cpu_count

    return int(available_cpu_count())


def _slurm_keeps_accounts() -> bool:
    try:
        config = subprocess.run(["scontrol", "show", "config"], capture_output=True, text=True)
    except OSError as error:
        raise InputError(
            "Slurm's commands are not on the PATH; run this on a login node"
        ) from error
    if config.returncode:
        raise InputError(f"Slurm does not answer: {config.stderr.strip()}")
    return "accounting_storage/slurmdbd" in config.stdout
