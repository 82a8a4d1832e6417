"""Every method, by name. A new method is one file and one row here."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Method:
    name: str
    function: str  # "module:function", imported on first use
    summary: str
    valid_for: str
    colour: str
    helical: bool = False
    finite_element: bool = False
    coefficients: str | None = None  # the kind of coefficient file that it takes
    options: Mapping[str, Any] = field(default_factory=dict)  # allowed words, or a range
    variants: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # also cross-checked


@dataclass(frozen=True)
class Between:
    low: float
    high: float


METHODS = {
    method.name: method
    for method in (
        Method(
            "fem",
            "gearstiff.fem.sweep:fem",
            "Plane finite-element contact; the reference for spur gears",
            "any spur pair that meshes",
            "#000000",
            finite_element=True,
            options={"refinement": Between(0.5, 6)},
        ),
        Method(
            "published",
            "gearstiff.analytic.formula:published",
            "Paper 1's empirical formula, as printed",
            "spur, ratio 1:1, no shift, 14.5, 20 or 25 deg, 20 to 100 teeth, over 118 N/mm",
            "#e69f00",
        ),
        Method(
            "fitted",
            "gearstiff.analytic.formula:fitted",
            "The same formula, with coefficients regressed from FE",
            "spur, ratio 1:1, no shift; the angles, teeth and loads of its coefficient file",
            "#d55e00",
            coefficients="formula",
        ),
    )
}
