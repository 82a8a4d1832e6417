"""Runs one job: `python -m gearstiff.workflow.stages FOLDER STAGE [BATCH]`."""

import os
import sys
from importlib import import_module
from pathlib import Path

from gearstiff.analytic.errors import GearstiffError, InputError
from gearstiff.workflow.files import json_text, write_text
from gearstiff.workflow.study.layout import ONE_THREAD, WORK

if __name__ == "__main__":
    # Snakemake gives BLAS all of a job's cores, but a job that has two runs two processes.
    os.environ.update(ONE_THREAD)
    folder, stage, *arguments = sys.argv[1:]
    try:
        import_module(f"gearstiff.workflow.stages.{stage}").run(Path(folder), *arguments)
    except GearstiffError as error:
        record = {"message": str(error), "bad_input": isinstance(error, InputError)}
        write_text(folder / WORK / f"{stage}.error", json_text(record))
        sys.exit(str(error))
