"""Gear mesh stiffness. The names in `__all__` are the public interface; see docs/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gearstiff.analytic.errors import (
        ConvergenceError,
        GearstiffError,
        GeometryError,
        InputError,
        NotApplicable,
    )
    from gearstiff.analytic.result import Curve
    from gearstiff.workflow.inputs.build import load_case
    from gearstiff.workflow.inputs.starter import init
    from gearstiff.workflow.outputs.export import write_csv, write_fourier, write_mat
    from gearstiff.workflow.outputs.plots import write_plot
    from gearstiff.workflow.outputs.vtu import write_vtu
    from gearstiff.workflow.pair.compare import compare
    from gearstiff.workflow.pair.curve import curve, methods
    from gearstiff.workflow.pair.geometry import geometry
    from gearstiff.workflow.pair.relief import relief
    from gearstiff.workflow.study.launch import run
    from gearstiff.workflow.study.verify import verify

__all__ = [
    "ConvergenceError",
    "Curve",
    "GearstiffError",
    "GeometryError",
    "InputError",
    "NotApplicable",
    "compare",
    "curve",
    "geometry",
    "init",
    "load_case",
    "methods",
    "relief",
    "run",
    "verify",
    "write_csv",
    "write_fourier",
    "write_mat",
    "write_plot",
    "write_vtu",
]

# Imported on first use, so that a formula answers without loading pandas, matplotlib or gmsh.
_HOMES = {
    "analytic.errors": "ConvergenceError GearstiffError GeometryError InputError NotApplicable",
    "analytic.result": "Curve",
    "workflow.pair.curve": "curve methods",
    "workflow.pair.compare": "compare",
    "workflow.pair.geometry": "geometry",
    "workflow.outputs.export": "write_csv write_fourier write_mat",
    "workflow.inputs.build": "load_case",
    "workflow.study.launch": "run",
    "workflow.outputs.plots": "write_plot",
    "workflow.pair.relief": "relief",
    "workflow.inputs.starter": "init",
    "workflow.study.verify": "verify",
    "workflow.outputs.vtu": "write_vtu",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("gearstiff")
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"gearstiff.{module}"), name)
    raise AttributeError(f"module 'gearstiff' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
