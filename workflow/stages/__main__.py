"""Runs one job: `python -m gearstiff.workflow.stages STAGE [BATCH]`."""

import sys
from importlib import import_module
from pathlib import Path

from gearstiff.analytic.errors import GearstiffError, InputError
from gearstiff.workflow.files import json_text, write_text
from gearstiff.workflow.study.plan import WORK

if __name__ == "__main__":
    stage, *arguments = sys.argv[1:]
    try:
        import_module(f"gearstiff.workflow.stages.{stage}").run(Path(), *arguments)
    except GearstiffError as error:
        record = {"message": str(error), "bad_input": isinstance(error, InputError)}
        write_text(WORK / f"{stage}.error", json_text(record))
        sys.exit(str(error))
