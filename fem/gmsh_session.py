"""Starting gmsh, which is slow to import and needs system libraries."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from gearstiff.analytic.errors import GearstiffError

APT_PACKAGES = (
    "libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxext6 libxft2 libxinerama1 "
    "libfontconfig1 libgomp1"
)
_one_at_a_time = threading.Lock()  # gmsh keeps global state


@contextmanager
def gmsh_model(options: dict[str, float]) -> Iterator[Any]:
    """gmsh with an empty model. A caller's own gmsh models and options are left as they were."""
    try:
        import gmsh
    except OSError as error:
        raise GearstiffError(
            f"gmsh cannot load a system library ({error}). On Debian or Ubuntu, run:\n"
            f"  sudo apt-get install {APT_PACKAGES}"
        ) from error
    with _one_at_a_time:
        ours = not gmsh.isInitialized()
        if ours:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        options = {"General.Terminal": 0, "General.NumThreads": 1, **options}
        before = {name: gmsh.option.getNumber(name) for name in options}
        current = gmsh.model.getCurrent()
        try:
            for name, value in options.items():
                gmsh.option.setNumber(name, value)
            gmsh.model.add("gearstiff")
            yield gmsh.model
        finally:
            if ours:
                gmsh.finalize()
            else:
                gmsh.model.remove()
                gmsh.model.setCurrent(current)
                for name, value in before.items():
                    gmsh.option.setNumber(name, value)
