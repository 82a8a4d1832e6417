"""Run with a release on the path. Prints its schema; or a case's curve, or null if it has none."""

import json
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import gearstiff


def answer(case=None, positions=None):
    if case is None:
        with tempfile.TemporaryDirectory() as folder:
            gearstiff.init(folder)
            return json.loads(Path(folder, "case.schema.json").read_text("utf-8"))
    for method in ({}, {"method": "fem-3d"}):  # 0.1.0 did not choose by itself
        with suppress(Exception):
            return gearstiff.curve(case, positions=positions, **method).to_dict()
    return None


print(json.dumps(answer(*json.load(sys.stdin))))
