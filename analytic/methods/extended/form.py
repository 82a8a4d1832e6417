"""The extended formula's terms: kT / (E b) = the factors x (A n^2 + B), with coupled teeth.

Each factor is 1 / (1 - its terms). Compliances here are times E b.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.extended.letters import OF_A_SLICE, USUAL_OPENING
from gearstiff.analytic.methods.polynomial import Polynomial, Variables

PARABOLA, PLATE, MEAN = "parabola", "P", "Em"
# By the kind of pair that brings them in. Each of these parts is 0 for the kinds before its own.
TERMS_BY_KIND = {
    "standard": {
        PARABOLA: ("nn", ""),
        "Cz": ("t", "z"),
        "Calpha": ("a", "at"),
        "Cu": ("u", "d", "ss", "sn", "en"),
        "Cx": ("x", "xa"),
        "Cr": ("b", "r"),
        "Cq": ("q", "qa"),
        "K": ("", "b", "z"),
    },
    "racks": {"Ch": ("h", "k", "hnn", "gs", "gn", "l", "f", "lq"), "Co": ("od", "odnn", "oxS")},
    "rings": {
        "Ci": ("m", "c", "j", "ia", "va", "vpp", "cl", "itnn", "innn"),
        "Ki": ("i", "m", "cs"),
    },
    "helical": {
        "Cbeta": ("y", "LNNNN", "LnNNN", "ytNN", "yLT", "yTz", "yLOH", "GO"),
        PLATE: ("yU", "yV", "yW", "Gz"),
        MEAN: ("O", "OL", "C", "I", "tt"),
    },
}
TERMS = {part: terms for parts in TERMS_BY_KIND.values() for part, terms in parts.items()}
FACTORS = tuple(part for part in TERMS if part.startswith("C"))
COUPLINGS = tuple(part for part in TERMS if part.startswith("K"))
# Where n^2 has its mean over the path of contact, and N^4 its mean over the face.
TYPICAL_SLICE = {"n": 0.48, "N": 0.67}


def kind_of(pair: GearPair) -> str:
    """The last of `TERMS_BY_KIND` that the pair belongs to."""
    if pair.helix_angle:
        return "helical"
    if pair.is_internal:
        return "rings"
    is_usual = pair.has_standard_teeth and round(pair.centres_opened, 6) <= USUAL_OPENING
    return "standard" if is_usual else "racks"


@dataclass(frozen=True)
class ExtendedFormula:
    parts: Mapping[str, Polynomial]

    @classmethod
    def from_coefficients(cls, fit: Mapping[str, Any]) -> "ExtendedFormula":
        """A part that the fit lacks has no terms."""
        terms = fit["extended"]["terms"]
        return cls({part: Polynomial.from_terms(terms.get(part, ())) for part in TERMS})

    def knows(self, kind: str) -> bool:
        return all(self.parts[part].terms for part in TERMS_BY_KIND[kind])

    def factor(self, name: str, variables: Variables) -> Any:
        return 1 / (1 - self.parts[name](variables))

    def tooth_pair(self, variables: Variables) -> Any:
        """kT / (E b)."""
        stiffness = self.parts[PARABOLA](variables)
        for name in FACTORS:
            stiffness = stiffness * self.factor(name, variables)
        return stiffness

    def shared(self, variables: Variables) -> Any:
        """K + Ki: the part of a tooth pair's compliance that moves its neighbours too."""
        return sum(self.parts[name](variables) for name in COUPLINGS)

    def pair_compliance(self, variables: Variables) -> Any:
        """The rest of it."""
        return 1 / self.tooth_pair(variables) - self.shared(variables)

    def in_series(self, variables: Variables) -> Any:
        """What yields under the whole load, beside the bodies' twist."""
        return self.shared(variables) + self.parts[PLATE](variables)

    def even(self) -> "ExtendedFormula":
        """This formula without the terms that cancel over the path or the face."""

        def even(part: Polynomial) -> Polynomial:
            cancelling = {t for t in part.terms if any(t.count(x) % 2 for x in OF_A_SLICE)}
            return Polynomial({t: c for t, c in part.terms.items() if t not in cancelling})

        return ExtendedFormula({n: even(p) for n, p in self.parts.items()})

    def mean_compliance(self, letters: Variables, twist: Any) -> Any:
        """E b over the mean stiffness of a helical pair, in one line."""
        of_a_pair, pairs_in_contact = (
            self.even().pair_compliance({**letters, **TYPICAL_SLICE}),
            self.parts[MEAN](letters),
        )
        return twist + self.in_series(letters) + of_a_pair / pairs_in_contact
