"""Polynomials in one-letter variables. A term is written as its letters: "uuh" is u^2 h."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

Variables = Mapping[str, Any]


def monomial(letters: Iterable[str], variables: Variables) -> Any:
    product = 1.0
    for letter in letters:
        product = product * variables[letter]
    return product


@dataclass(frozen=True)
class Polynomial:
    terms: Mapping[str, Any]  # coefficients by term; "" is the constant

    @classmethod
    def from_terms(cls, listed: Iterable[Mapping[str, Any]]) -> "Polynomial":
        return cls({term["term"]: term["coefficient"] for term in listed})

    def given(self, known: Variables) -> "Polynomial":
        """What is left in the other variables, once these are put in."""
        left: dict[str, Any] = {}
        for term, coefficient in self.terms.items():
            rest = "".join(letter for letter in term if letter not in known)
            factor = monomial((letter for letter in term if letter in known), known)
            left[rest] = left.get(rest, 0.0) + coefficient * factor
        return Polynomial(left)

    def __call__(self, variables: Variables) -> Any:
        return sum(value * monomial(term, variables) for term, value in self.terms.items())
