"""Every method, by name. A new method is one file and one row here."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.literature import FLEK_REVIEW, FORMULA_PAPER, opening

CRACK, GAP = "a crack", "faults or errors of single teeth"
PARTIAL = "a spall or a break over part of the face"


@dataclass(frozen=True)
class Method:
    name: str
    function: str  # "module:function", imported on first use
    summary: str
    valid_for: str
    colour: str
    unconfirmed: bool = False  # its constants, against their original
    helical: bool = False
    finite_element: bool = False
    root_stress: bool = False  # whether its curve sums that up, with ISO's nominal value
    sees_body_with: Mapping[str, Any] | None = None  # the options under which it does, if any
    sees_web: bool = False
    sees_bore: bool = True
    sees_shaft: bool = False
    internal: bool = False
    faults: tuple[str, ...] = ()  # the kinds that it takes
    cracks_felt: str = ""  # "module:function", if a crack also softens the teeth beside it
    coefficients: tuple[str, ...] = ()  # the parts of a coefficient file that it uses
    options: Mapping[str, Any] = field(default_factory=dict)  # allowed words, or a range
    variants: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # also cross-checked
    plane_variants: bool = True  # whether those say anything new of a pair that `fem` judges

    def sees_body(self, options: Mapping[str, Any]) -> bool:
        return self.sees_body_with is not None and self.sees_body_with.items() <= options.items()


@dataclass(frozen=True)
class Between:
    low: float
    high: float


METHODS = {
    method.name: method
    for method in (
        Method(
            "fem",
            "gearstiff.fem.plane.sweep:fem",
            "Plane finite-element contact; the reference for spur gears",
            "any spur pair that meshes",
            "#000000",
            internal=True,
            faults=(CRACK, GAP),
            cracks_felt="gearstiff.fem.plane.sweep:cracks_felt",
            finite_element=True,
            root_stress=True,
            sees_body_with={},
            options={"refinement": Between(0.5, 6)},
        ),
        Method(
            "fem-3d",
            "gearstiff.fem.solid.sweep:fem_3d",
            "Solid finite-element contact; the reference for helical gears",
            "any pair that meshes, with its bodies, shafts and whole flank; takes seconds",
            "#000000",
            internal=True,
            faults=(GAP, PARTIAL),
            helical=True,
            sees_shaft=True,
            finite_element=True,
            root_stress=True,
            sees_body_with={},
            options={
                "refinement": Between(0.5, 2),
                "faces": ("free", "held"),
                "band": Between(0.2, 0.8),
            },
        ),
        Method(
            "published",
            "gearstiff.analytic.methods.formula:published",
            f"{opening(FORMULA_PAPER)}'s empirical formula, as printed",
            "spur, ratio 1:1, no shift, 14.5, 20 or 25 deg, 20 to 100 teeth, over 118 N/mm",
            "#e69f00",
        ),
        Method(
            "fitted",
            "gearstiff.analytic.methods.formula:fitted",
            "The same formula, with coefficients regressed from FE",
            "spur, ratio 1:1, no shift; the angles, teeth and loads of its coefficient file",
            "#d55e00",
            coefficients=("pair",),
        ),
        Method(
            "extended",
            "gearstiff.analytic.methods.extended.method:extended",
            "That formula for any ratio, shift, rack, bore and load, for rings and for helices",
            "as for general; also addendum 0.8 to 1.4, rings of 40 to 250 teeth, and helical discs "
            "to 35 deg and 4 to 25 modules wide",
            "#b2182b",
            helical=True,
            internal=True,
            coefficients=("extended",),
        ),
        Method(
            "general",
            "gearstiff.analytic.methods.general:general",
            "Our closed-form fit to FE, with coupled teeth and tip-corner contact",
            "spur, addendum 1, dedendum 1.25, plane strain, 17 to 150 teeth, 14.5 to 28 deg, shift "
            "-0.3 to 0.6, root / bore radius 1.4 to 5, F/(E b m) 5e-5 to 2e-3",
            "#009e73",
            coefficients=("general",),
        ),
        Method(
            "iso",
            "gearstiff.analytic.methods.iso:iso",
            "ISO 6336-1 method B, with all its factors",
            "spur or helical to 30 deg; x1 >= x2, x1 + x2 from -0.5 to 2; spur contact ratio "
            "from 1.2",
            "#0072b2",
            sees_bore=False,
            internal=True,
            sees_web=True,
            helical=True,
            root_stress=True,
            options={"level": ("measured", "theoretical")},
            variants={"without C_M": {"level": "theoretical"}},
        ),
        Method(
            "iso-fourier",
            "gearstiff.analytic.methods.iso:iso_fourier",
            f"The Fourier series of {FLEK_REVIEW} on the ISO constants, as printed",
            "spur, steel, 20 deg, contact ratio from 1.2 to 2; shifts as for iso",
            "#56b4e9",
            sees_bore=False,
            internal=True,
            options={"harmonics": Between(1, 1000)},
        ),
        Method(
            "energy",
            "gearstiff.analytic.methods.energy:energy",
            "Potential energy: bending, shear, axial, Sainsot's foundation and contact",
            "spur; root / bore radius from 1.4 to 7; up to about 150 teeth",
            "#cc79a7",
            internal=True,
            faults=(CRACK, GAP, PARTIAL),
            options={"contact": ("linear", "nonlinear"), "beam": ("root", "base")},
            variants={
                "nonlinear contact": {"contact": "nonlinear"},
                "base circle": {"beam": "base"},
            },
        ),
        Method(
            "weber",
            "gearstiff.analytic.methods.weber:weber",
            "Weber and Cornell: a beam on a half-plane",
            "spur; blind to the bore, so only for root / bore radius up to 2",
            "#6a3d9a",
            sees_bore=False,
            options={"tooth": ("auto", "narrow", "wide")},
        ),
        Method(
            "kuang-yang",
            "gearstiff.analytic.methods.kuang_yang:kuang_yang",
            "Kuang and Yang's tooth stiffness. Unverified: its constants are unconfirmed",
            "spur, steel, 20 deg, 12 to 100 teeth",
            "#8c6d31",
            unconfirmed=True,
            sees_bore=False,
        ),
        Method(
            "cai",
            "gearstiff.analytic.methods.cai:cai",
            "Cai's parabola on ISO's mean. Unverified: its constants are unconfirmed",
            "spur; otherwise as for iso",
            "#8d8d8d",
            unconfirmed=True,
            sees_bore=False,
            internal=True,
            sees_web=True,
        ),
        Method(
            "slicing",
            "gearstiff.fem.slicing:slicing",
            "Thin spur slices along the contact lines, with relief, crowning and mismatch",
            "spur or helical; within the range of the slices' source",
            "#e31a1c",
            internal=True,
            faults=(GAP, PARTIAL),
            helical=True,
            sees_body_with={"source": "fem"},
            coefficients=("general", "slicing"),
            options={
                "source": ("energy", "general", "fem"),
                "coupling": ("none", "fitted"),
                "slices": Between(1, 400),
            },
            variants={
                "general": {"source": "general"},
                "fem": {"source": "fem"},
                "general, coupled": {"source": "general", "coupling": "fitted"},
                "fem, coupled": {"source": "fem", "coupling": "fitted"},
            },
            plane_variants=False,  # they would only repeat the methods that they slice
        ),
    )
}
PLANE, SOLID = METHODS["fem"], METHODS["fem-3d"]


def shown_name(label: str) -> str:
    """A method's name wherever people read it."""
    return f"{label} (unconfirmed)" if label in METHODS and METHODS[label].unconfirmed else label


def fault_kinds(pair: GearPair) -> list[str]:
    present = {
        CRACK: any(gear.cracks for gear in pair.gears),
        PARTIAL: pair.has_partial_fault,
        GAP: pair.has_faults,
    }
    return [kind for kind, is_there in present.items() if is_there]


def reference_method(pair: GearPair) -> Method:
    """The finite-element method for this pair: the default, and the judge of the formulas."""
    return PLANE if pair.is_same_in_every_section or CRACK in fault_kinds(pair) else SOLID
