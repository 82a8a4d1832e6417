"""Gear mesh stiffness. `__init__.pyi` lists the public interface."""

from importlib import import_module

import lazy_loader

# Imported on first use, so that a formula answers without loading pandas, matplotlib or gmsh.
_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    if name == "__version__":
        return import_module("importlib.metadata").version("gearstiff")
    return _public(name)
