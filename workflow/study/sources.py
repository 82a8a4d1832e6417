"""Digests of the code behind a result, so that an edit or an upgrade never leaves it stale."""

import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

from gearstiff.workflow.files import PACKAGE, digest, file_digest

NUMERICS = ("gmsh", "meshio", "numpy", "scikit-fem", "scipy")
TOOLS = ("gearstiff", "matplotlib", "pandas", "snakemake")


@cache
def versions() -> dict[str, str]:
    return {name: version(name) for name in sorted(NUMERICS + TOOLS)}


def _with_imports(module: str, found: set[Path]) -> set[Path]:
    path = PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")
    if path.is_file() and path not in found:
        found.add(path)
        imports = re.findall(r"from (gearstiff[\w.]*) import ([\w, ]*)", path.read_text("utf-8"))
        for package, names in imports:
            for name in ("", *names.replace(",", " ").split()):
                _with_imports(f"{package}.{name}".rstrip("."), found)
    return found


def _digest_of(paths: set[Path]) -> str:
    files = {path.relative_to(PACKAGE).as_posix(): file_digest(path) for path in paths}
    return digest([files, [versions()[name] for name in NUMERICS]])


@cache
def module_digest(*modules: str) -> str:
    """Of these modules and all that they import from gearstiff."""
    found: set[Path] = set()
    for module in modules:
        _with_imports(module, found)
    return _digest_of(found)


@cache
def package_digest() -> str:
    folders = [PACKAGE / name for name in ("analytic", "fem", "fitting", "workflow")]
    code = {
        path
        for folder in folders
        for kind in ("py", "j2", "css", "js", "yaml")
        for path in folder.rglob(f"*.{kind}")
    }
    return _digest_of(code | set((PACKAGE / "results/reference").glob("*.json")))
