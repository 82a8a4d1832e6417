"""gmsh, kept in a process of its own.

In ours it would reset the signal handlers, the locale and the environment, and it would share its
options and bounding box with any gmsh model of the program that calls us.
"""

import atexit
import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Integers, Points
from gearstiff.analytic.errors import ConvergenceError, GearstiffError
from gearstiff.fem import gmsh_worker
from gearstiff.fem.forks import in_each_fork

APT_PACKAGES = (
    "libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxext6 libxft2 libxinerama1 "
    "libfontconfig1 libgomp1"
)
_workers: dict[int, subprocess.Popen[str]] = {}  # by our process: a fork must start its own
_one_at_a_time = threading.Lock()


@in_each_fork
def _renew_lock() -> None:
    global _one_at_a_time
    _one_at_a_time = threading.Lock()


def _worker() -> subprocess.Popen[str]:
    if os.getpid() not in _workers or _workers[os.getpid()].poll() is not None:
        _stop_worker()
        _workers[os.getpid()] = subprocess.Popen(
            [sys.executable, "-P", gmsh_worker.__file__],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(str(p) or "." for p in sys.path)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # a hang-up or Ctrl-C is for the host to handle
            text=True,
        )
    return _workers[os.getpid()]


def start_early() -> None:
    """gmsh then loads on another core, while this process loads the solver."""
    with _one_at_a_time:
        _worker()


@atexit.register
def _stop_worker() -> None:
    if worker := _workers.pop(os.getpid(), None):
        with suppress(OSError), worker:
            worker.kill()


def _ask(question: Any) -> Any:
    with _one_at_a_time:
        worker = _worker()
        assert worker.stdin and worker.stdout
        try:
            print(json.dumps(question), file=worker.stdin, flush=True)
            return json.loads(worker.stdout.readline())
        except BaseException as error:
            _stop_worker()  # or its late answer would pass for that to the next question
            if isinstance(error, OSError | ValueError):
                return {"failed": "its process ended"}
            raise


def triangulate(polygon: Points) -> tuple[Points, Integers]:
    """The vertices, which start with the polygon's own, and three of them for each triangle."""
    answer = _ask([(point.real, point.imag) for point in polygon.tolist()])
    if "unloadable" in answer:
        raise GearstiffError(
            f"gmsh cannot load a system library ({answer['unloadable']}). On Debian or Ubuntu, "
            f"run:\n  sudo apt-get install {APT_PACKAGES}"
        )
    if "failed" in answer or not answer["corners"]:
        raise ConvergenceError(f"gmsh could not mesh the tooth: {answer.get('failed', 'no cells')}")
    tags, coordinates = np.array(answer["tags"]), np.array(answer["xyz"])
    points = coordinates[0::3] + 1j * coordinates[1::3]
    if not np.allclose(points[: len(polygon)], polygon, rtol=0, atol=1e-9):
        raise ConvergenceError("gmsh could not mesh the tooth: it moved the outline")
    index = np.zeros(tags.max() + 1, int)
    index[tags] = np.arange(len(tags))
    return points, index[answer["corners"]].reshape(-1, 3)
