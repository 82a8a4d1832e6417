"""The releases and this checkout, installed alike, to be run side by side."""

import os
import subprocess
import sys
from functools import cache

from support import RELEASES, ROOT


@cache
def environment(version):
    """For a process that imports `version`: a release, or "current"."""
    source = ROOT if version == "current" else f"git+{ROOT.as_uri()}@{RELEASES[version]}"
    target = ROOT / ".benchmarks" / version
    install = ["install", "--quiet", "--no-deps", "--upgrade", "--target", target, source]
    if version == "current" or not (target / "gearstiff").is_dir():  # a release never changes
        subprocess.run([sys.executable, "-m", "pip", *install], check=True, capture_output=True)
    return os.environ | {"PYTHONPATH": str(target)}


def in_turns(seconds, turns=3, release="0.1.0"):
    """The best `seconds(environment)` of the release and of the checkout.

    They take turns, so that a slow spell of the machine cannot fall on one side alone.
    """
    times = [[seconds(environment(v)) for v in (release, "current")] for _ in range(turns)]
    return tuple(map(min, zip(*times, strict=True)))
