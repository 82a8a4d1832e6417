"""The extended formula's equations at each level, from symbols.yaml, steps.yaml and a fit."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from gearstiff.analytic.methods.extended.form import (
    FACTORS,
    PARABOLA,
    TYPICAL_SLICE,
    ExtendedFormula,
)
from gearstiff.analytic.methods.polynomial import Polynomial
from gearstiff.fitting.extended_errors import errors_by_group
from gearstiff.workflow.outputs.formula.expressions import (
    for_any_gear,
    names_in,
    of_gear,
    simplified,
    substituted,
)

# Each level with the kinds of pair that it brings in.
LEVELS = {"spur": ("standard",), "rings": ("racks", "rings"), "helical": ("helical",)}
TITLES = {
    "spur": "A standard spur pair",
    "rings": "Other racks, and rings",
    "helical": "A helical pair",
}
RESULT = (
    "The result is the secant stiffness: the normal force over the approach of the two rigid "
    "supports along that force. It includes the twist of both gear bodies."
)
TYPICAL = "_typical"
Fit = Mapping[str, Any]  # the part `extended` of a coefficient file


@cache
def _read(name: str) -> Any:
    text = Path(__file__).with_name(f"{name}.yaml").read_text("utf-8")
    return yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def symbols() -> dict[str, dict[str, Any]]:
    return _read("symbols")


def symbol(name: str) -> dict[str, Any]:
    name = name.removesuffix(TYPICAL)
    return symbols().get(name) or symbols()[for_any_gear(name)]


def name_of_part(part: str) -> str:
    return next(name for name, own in symbols().items() if own.get("part") == part)


def _name_of_letter(letter: str) -> str:
    """The one letter that stands for a single gear's value is a ring's."""
    return of_gear(next(n for n, own in symbols().items() if own.get("letter") == letter), 2)


@dataclass(frozen=True)
class Equation:
    name: str  # of the symbol that it finds
    left: str
    right: str

    @property
    def explicit(self) -> str | None:
        """The symbol's value, unless the equation has to be solved for it."""
        return {self.name: self.right, f"1 / {self.name}": f"1 / ({self.right})"}.get(self.left)

    def for_each_gear(self) -> list["Equation"]:
        if not self.name.endswith("_i"):
            return [self]
        return [Equation(*(of_gear(part, i) for part in vars(self).values())) for i in (1, 2)]


@dataclass(frozen=True)
class Step:
    title: str
    text: str
    equations: list[Equation]
    inputs: dict[str, str]  # the meaning of each


def _sum(part: Polynomial, sign: int) -> str:
    def product(term: str, number: float) -> str:
        powers = {_name_of_letter(letter): term.count(letter) for letter in term}
        factors = (name + f"**{power}" * (power > 1) for name, power in powers.items())
        return ("-" if sign * number < 0 else "+") + "*".join([repr(abs(number)), *factors])

    return "".join(product(term, number) for term, number in part.terms.items())


def _fitted(name: str, formula: ExtendedFormula) -> tuple[str, str]:
    part = symbol(name)["part"]
    own = formula.parts[part]
    if part == PARABOLA:
        return name, repr(own.terms["nn" if name == "A_0" else ""])
    if part in FACTORS:
        return f"1 / {name}", "1" + _sum(own, -1)
    return name, _sum(own, 1).removeprefix("+") or "0"


@dataclass(frozen=True)
class Level:
    """The formula for the pairs up to one of `LEVELS`, without what only later ones need."""

    name: str
    formula: ExtendedFormula
    in_code: bool = False

    @classmethod
    def of(cls, fit: Fit, name: str = "helical", in_code: bool = False) -> "Level":
        return cls(name, ExtendedFormula.from_coefficients({"extended": fit}), in_code)

    def reaches(self, level: str) -> bool:
        return list(LEVELS).index(self.name) >= list(LEVELS).index(level)

    def has(self, name: str) -> bool:
        return self.reaches("helical" if TYPICAL in name else symbol(name).get("from", "spur"))

    def steps(self) -> list[Step]:
        found = []
        for step in _read("steps"):
            equations = [e for n in step.get("finds", ()) if self.has(n) for e in self._finding(n)]
            inputs = {n: symbol(n)["means"] for n in step.get("takes", ()) if self.has(n)}
            if equations or inputs:
                text = " ".join(self._text(step["text"])).replace(" \n", "\n\n")
                found.append(Step(step["title"], text, equations, inputs))
        return found

    def equations(self) -> list[Equation]:
        return [equation for step in self.steps() for equation in step.equations]

    def fitted(self) -> list[Equation]:
        """Those that hold the fitted numbers."""
        return [e for e in self.equations() if "part" in symbol(e.name) and TYPICAL not in e.name]

    def equation(self, name: str) -> Equation:
        return next(self._finding(name))

    def _text(self, parts: Iterable[Any]) -> Iterator[str]:
        for part in parts:
            if isinstance(part, str):
                yield part
            elif "only" in part:
                yield part["only"][self.name]
            else:
                yield from (text for level, text in part.items() if self.reaches(level))

    def _finding(self, name: str) -> Iterator[Equation]:
        own = symbol(name)
        if name.endswith(TYPICAL):
            yield self._at_a_typical_slice(name.removesuffix(TYPICAL))
        elif "part" in own:
            yield self._written(name, *_fitted(name, self.formula))
        elif isinstance(own["is"], list):
            for gear, right in enumerate(own["is"], 1):
                yield self._written(of_gear(name, gear), of_gear(name, gear), right)
        else:
            right = own.get("in_code", own["is"]) if self.in_code else own["is"]
            yield self._written(name, own.get("solves", name), str(right))

    def _written(self, name: str, left: str, right: str) -> Equation:
        def earlier(other: str) -> str | None:
            return None if self.has(other) else str(symbol(other)["else"]).replace("_i", other[-2:])

        sides = (substituted(side, earlier) for side in (left, right))
        return Equation(name, *(simplified(side, self.name == "spur") for side in sides))

    def _at_a_typical_slice(self, name: str) -> Equation:
        """Without the terms that cancel over the path or the face."""
        if (value := TYPICAL_SLICE.get(symbol(name).get("letter", ""))) is not None:
            return Equation(name + TYPICAL, name + TYPICAL, repr(value))
        usual, step = Level(self.name, self.formula.even()).equation(name), _read("steps")[-1]

        def typical(other: str) -> str | None:
            return other + TYPICAL if other + TYPICAL in step["finds"] else None

        sides = (substituted(side, typical) for side in (usual.left, usual.right))
        return self._written(name + TYPICAL, *sides)


def levels_of(fit: Fit) -> list[Level]:
    """A file of release 0.2.0 has only the first."""
    levels = (Level.of(fit, name) for name in LEVELS)
    return [each for each in levels if all(map(each.formula.knows, LEVELS[each.name]))]


def needed(level: Level, wanted: Iterable[str], known: Iterable[str]) -> list[Equation]:
    """The equations that lead from the `known` symbols to the `wanted` ones, in their order."""
    missing, given, found = set(wanted), set(known), []
    for equation in reversed([e for each in level.equations() for e in each.for_each_gear()]):
        if equation.name in missing and given.isdisjoint(
            {equation.name, for_any_gear(equation.name)}
        ):
            found.append(equation)
            used = names_in(equation.right) + ["w_i"] * ("mean(" in equation.right)
            missing |= {of_gear(name, gear) for name in used for gear in (1, 2)}
    return found[::-1]


def error_of(fit: Fit, level: str) -> str:
    """What the fit's study measured of this level's printed equations, if it held pairs out."""
    words = {"standard": "", "racks": " on other racks", "rings": " with a ring", "helical": ""}
    found = {kind: errors_by_group(fit, kind).get("held_out", {}) for kind in LEVELS[level]}
    parts = [
        "{rms_error_pct:.2f} % RMS on {pairs}, and by {largest_error_pct:.1f} % at worst".format(
            pairs=f"{own['pairs']:g} pairs{words[kind]}", **own["by_hand"]["cycle_rms"]
        )
        for kind, own in found.items()
        if "by_hand" in own
    ]
    if not parts:
        return ""
    return (
        "Worked exactly as printed, these equations differ from FE over the mesh cycle by "
        f"{'. They differ by '.join(parts)}. None of those pairs took part in the fit."
    )
