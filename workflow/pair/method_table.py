"""Every method, by name. A new method is one file and one row here."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.literature import FLEK_REVIEW, FORMULA_PAPER, opening

CRACK, GAP = "a crack", "faults or errors of single teeth"
PARTIAL = "a fault over part of the face"


@dataclass(frozen=True)
class Range:
    low: float
    high: float


@dataclass(frozen=True)
class Code:
    """How a method is called. A function is named "module:function", and imported on first use."""

    function: str
    options: Mapping[str, Any] = field(default_factory=dict)  # allowed words, or a `Range`
    coefficients: tuple[str, ...] = ()  # the parts of a coefficient file that it uses
    prepare: str = ""  # gives its prepared `Model`, if it has anything to keep between solves
    train: str = ""  # gives its `TrainModel`, if it can solve several meshes together
    cracks_felt: str = ""  # if a crack also softens the teeth beside it


@dataclass(frozen=True)
class Takes:
    """The kinds of pair that a method accepts, besides sound external spur pairs."""

    helical: bool = False
    internal: bool = False
    faults: tuple[str, ...] = ()
    cracked_helical: bool = False  # such a pair is cut into slices, for want of any other formula


@dataclass(frozen=True)
class Sees:
    """The parts of a pair that change a method's result. It warns of the others."""

    bore: bool = True
    web: bool = False
    shaft: bool = False
    body_with: Mapping[str, Any] | None = None  # the options under which it sees all of the body

    def body(self, options: Mapping[str, Any]) -> bool:
        return self.body_with is not None and self.body_with.items() <= options.items()


@dataclass(frozen=True)
class Listing:
    """How a method appears in lists, plots and the cross-check."""

    summary: str
    valid_for: str
    colour: str
    unconfirmed: bool = False  # whether its constants could not be checked against their original
    variants: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # also cross-checked
    plane_variants: bool = True  # whether those say anything new of a pair that `fem` judges


@dataclass(frozen=True)
class Method:
    name: str
    code: Code
    listing: Listing
    takes: Takes = Takes()
    sees: Sees = Sees()
    finite_element: bool = False
    root_stress: bool = False  # whether its curve sums that up, with ISO's nominal value


_ROWS = (
    Method(
        "fem",
        Code(
            "gearstiff.fem.plane.sweep:fem",
            options={"refinement": Range(0.5, 6)},
            prepare="gearstiff.fem.plane.model:PreparedPlane",
            train="gearstiff.fem.plane.train:PlaneTrain",
            cracks_felt="gearstiff.fem.plane.sweep:cracks_felt",
        ),
        Listing(
            "Plane (2D) finite-element contact analysis. It is the reference for spur gears",
            "any spur pair that meshes",
            "#000000",
        ),
        Takes(internal=True, faults=(CRACK, GAP)),
        Sees(body_with={}),
        finite_element=True,
        root_stress=True,
    ),
    Method(
        "fem-3d",
        Code(
            "gearstiff.fem.solid.sweep:fem_3d",
            options={
                "refinement": Range(0.5, 2),
                "faces": ("free", "held"),
                "band": Range(0.2, 0.8),
            },
            prepare="gearstiff.fem.solid.sweep:prepare",
            train="gearstiff.fem.solid.sweep:solid_train",
            cracks_felt="gearstiff.fem.solid.sweep:cracks_felt",
        ),
        Listing(
            "Solid (3D) finite-element contact analysis. It is the reference for helical gears",
            "any pair that meshes, including its gear bodies, shafts and all flank modifications; "
            "a solution takes seconds",
            "#000000",
        ),
        Takes(helical=True, internal=True, faults=(CRACK, GAP, PARTIAL)),
        Sees(shaft=True, body_with={}),
        finite_element=True,
        root_stress=True,
    ),
    Method(
        "published",
        Code("gearstiff.analytic.methods.formula:published"),
        Listing(
            f"{opening(FORMULA_PAPER)}'s empirical formula, as printed",
            "spur pairs of ratio 1:1 without profile shift, with a pressure angle of 14.5, 20 or "
            "25 deg, 20 to 100 teeth, and a load above 118 N/mm",
            "#e69f00",
        ),
    ),
    Method(
        "fitted",
        Code("gearstiff.analytic.methods.formula:fitted", coefficients=("pair",)),
        Listing(
            "The published formula, with its coefficients refitted to FE results",
            "spur pairs of ratio 1:1 without profile shift, within the pressure angles, numbers of "
            "teeth and loads of its coefficient file",
            "#d55e00",
        ),
    ),
    Method(
        "extended",
        Code("gearstiff.analytic.methods.extended.method:extended", coefficients=("extended",)),
        Listing(
            "The published formula, extended to any ratio, profile shift, basic rack, bore and "
            "load, and to internal and helical gears",
            "the range of general, and also addenda of 0.8 to 1.4 modules, internal gears with 40 "
            "to 250 teeth, and helical discs with a helix angle up to 35 deg and a face width of 4 "
            "to 25 modules",
            "#b2182b",
        ),
        Takes(helical=True, internal=True),
    ),
    Method(
        "general",
        Code("gearstiff.analytic.methods.general:general", coefficients=("general",)),
        Listing(
            "gearstiff's own closed-form fit to FE results, with coupling between the teeth and "
            "tip-corner contact",
            "spur pairs in plane strain with an addendum of 1 and a dedendum of 1.25 modules, 17 "
            "to 150 teeth, a pressure angle of 14.5 to 28 deg, profile shifts of -0.3 to 0.6, a "
            "ratio of root to bore diameter of 1.4 to 5, and a load F/(E b m) of 5e-5 to 2e-3",
            "#009e73",
        ),
    ),
    Method(
        "iso",
        Code("gearstiff.analytic.methods.iso:iso", options={"level": ("measured", "theoretical")}),
        Listing(
            "ISO 6336-1 method B, with all its factors",
            "spur pairs with a contact ratio of at least 1.2, and helical pairs up to 30 deg; the "
            "profile shifts must have x1 >= x2 and a sum of -0.5 to 2",
            "#0072b2",
            variants={"without C_M": {"level": "theoretical"}},
        ),
        Takes(helical=True, internal=True),
        Sees(bore=False, web=True),
        root_stress=True,
    ),
    Method(
        "iso-fourier",
        Code("gearstiff.analytic.methods.iso:iso_fourier", options={"harmonics": Range(1, 1000)}),
        Listing(
            f"The Fourier series of {FLEK_REVIEW} with the stiffness constants of ISO 6336-1, as "
            "printed",
            "steel spur pairs with a pressure angle of 20 deg, a contact ratio of 1.2 to 2, and "
            "profile shifts as for iso",
            "#56b4e9",
        ),
        Takes(internal=True),
        Sees(bore=False),
    ),
    Method(
        "energy",
        Code(
            "gearstiff.analytic.methods.slice_sources:energy_method",
            options={"contact": ("linear", "nonlinear"), "beam": ("root", "base")},
        ),
        Listing(
            "The potential energy method, with the tooth's bending, shear and compression, "
            "Sainsot's compliance of the gear body, and contact",
            "spur pairs with a ratio of root to bore diameter of 1.4 to 7, and up to about 150 "
            "teeth",
            "#cc79a7",
            variants={
                "nonlinear contact": {"contact": "nonlinear"},
                "base circle": {"beam": "base"},
            },
        ),
        Takes(internal=True, faults=(CRACK, GAP, PARTIAL), cracked_helical=True),
    ),
    Method(
        "weber",
        Code(
            "gearstiff.analytic.methods.weber:weber", options={"tooth": ("auto", "narrow", "wide")}
        ),
        Listing(
            "The method of Weber and Cornell, which treats the tooth as a beam on an elastic "
            "half-plane",
            "spur pairs with a ratio of root to bore diameter up to 2, since the method ignores "
            "the bore",
            "#6a3d9a",
        ),
        sees=Sees(bore=False),
    ),
    Method(
        "kuang-yang",
        Code("gearstiff.analytic.methods.kuang_yang:kuang_yang"),
        Listing(
            "Kuang and Yang's formula for the tooth stiffness. Unverified: its constants could not "
            "be checked against the original",
            "steel spur pairs with a pressure angle of 20 deg and 12 to 100 teeth",
            "#8c6d31",
            unconfirmed=True,
        ),
        sees=Sees(bore=False),
    ),
    Method(
        "cai",
        Code("gearstiff.analytic.methods.cai:cai"),
        Listing(
            "Cai's parabolic stiffness curve, based on the mean stiffness of ISO 6336-1. "
            "Unverified: its constants could not be checked against the original",
            "spur pairs within the range of iso",
            "#8d8d8d",
            unconfirmed=True,
        ),
        Takes(internal=True),
        Sees(bore=False, web=True),
    ),
    Method(
        "slicing",
        Code(
            "gearstiff.fem.slicing:slicing",
            options={
                "source": ("energy", "general", "fem"),
                "coupling": ("none", "fitted"),
                "slices": Range(1, 400),
            },
            coefficients=("general", "slicing"),
            prepare="gearstiff.fem.slicing:prepare",
        ),
        Listing(
            "The slicing method, which cuts the gears into thin spur slices along the contact "
            "lines, and includes relief, crowning and mismatch",
            "spur and helical pairs, within the range of the method that the option source chooses "
            "for the slices",
            "#e31a1c",
            variants={
                "general": {"source": "general"},
                "fem": {"source": "fem"},
                "general, coupled": {"source": "general", "coupling": "fitted"},
                "fem, coupled": {"source": "fem", "coupling": "fitted"},
            },
            plane_variants=False,  # they would only repeat the methods that they slice
        ),
        Takes(helical=True, internal=True, faults=(CRACK, GAP, PARTIAL)),
        Sees(body_with={"source": "fem"}),
    ),
)
METHODS = {method.name: method for method in _ROWS}
PLANE, SOLID, SLICING = METHODS["fem"], METHODS["fem-3d"], METHODS["slicing"]


def shown_name(label: str) -> str:
    """A method's name wherever people read it."""
    return (
        f"{label} (unconfirmed)"
        if label in METHODS and METHODS[label].listing.unconfirmed
        else label
    )


def fault_kinds(pair: GearPair) -> list[str]:
    present = {
        CRACK: pair.has_open_crack,
        PARTIAL: pair.has_partial_fault,
        GAP: pair.has_faults,
    }
    return [kind for kind, is_there in present.items() if is_there]


def reference_method(pair: GearPair) -> Method:
    """The finite-element method for this pair: the default, and the judge of the formulas."""
    return PLANE if pair.is_same_in_every_section else SOLID
