"""The Snakemake arguments that say where jobs run."""

import subprocess
from importlib.util import find_spec
from itertools import pairwise

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import PACKAGE


def executor_arguments(given: list[str]) -> list[str]:
    """Defaults to put before the user's own arguments, which override them."""
    words = [word for argument in given for word in argument.split("=", 1)]
    values = dict(pairwise(words))
    executor = values.get("--executor") or values.get("-e")
    if executor == "slurm":
        if not find_spec("snakemake_executor_plugin_slurm"):
            raise InputError(
                "Snakemake's Slurm plugin is missing; install gearstiff with the extra [slurm]"
            )
        profile = (
            [] if "--profile" in words else ["--profile", str(PACKAGE / "workflow/profiles/slurm")]
        )
        # Without accounting, the plugin would ask sacct for ever whether a job has ended.
        return profile + ([] if _slurm_keeps_accounts() else ["--slurm-status-command", "squeue"])
    return (
        ["--cores", "all"]
        if executor in (None, "local") and not {"--profile", "-j", "--jobs"} & set(words)
        else []
    )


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
