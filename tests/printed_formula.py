"""A reader of typeset equations, who knows LaTeX and arithmetic, and nothing of the product."""

import re
from math import cos, radians
from pathlib import Path

import numpy as np

DOCS = Path(__file__).parents[1] / "docs/theory"
GREEK = "alpha beta delta Delta eta kappa lambda rho sigma tau varepsilon xi".replace(" ", "|")
SYMBOL = rf"(?:\\(?:{GREEK})|[A-Za-z])(?:_\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}})?"
TOKEN = re.compile(rf"{SYMBOL}|\\[a-z]+|[\d.]+|\S")
LAYOUT = r"\\(?:begin|end)\{array\}(?:\{l\})?|\\displaystyle|\\\\\s*\\qquad \{\}|\\left|\\right|\\,"
CASES = (
    r"\\begin\{cases\}(.*?)& \\text\{if \}(.*?)>(.*?)\\\\(.*?)& \\text\{otherwise\} \\end\{cases\}"
)
FUNCTIONS = {
    **{
        f"\\{name}": getattr(np, name) for name in ("sin", "cos", "tan", "arccos", "arctan", "sqrt")
    },
    r"\ln": np.log,
    r"\max": np.maximum,
    r"\min": np.minimum,
    r"\cases": lambda chosen, left, right, other: np.where(left > right, chosen, other),
}
CLOSING = {"(": ")", "{": "}", r"\lvert": r"\rvert", r"\langle": r"\rangle"}
ENDS = {"+", "-", ",", "=", "", *CLOSING.values()}


def of_gear(symbol, gear):
    return re.sub(r"(?<=[{,])i(?=[,}])", str(gear), symbol)


class Reading:
    """The value of one side of an equation, by recursive descent."""

    def __init__(self, tokens, known, gear):
        self.tokens, self.at, self.known, self.gear = [*tokens, ""], 0, known, gear

    def take(self, *expected):
        if expected and self.tokens[self.at] not in expected:
            return None
        self.at += 1
        return self.tokens[self.at - 1]

    def whole(self):
        value = self.sum()
        assert self.take() == ""
        return value

    def sum(self):
        value = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            value = value + self.product() * (1 if sign == "+" else -1)
        return value

    def product(self):
        value = self.power()
        while self.tokens[self.at] not in ENDS:
            self.take(r"\cdot")
            value = value * self.power()
        return value

    def power(self):
        value = self.atom()
        if not self.take("^"):
            return value
        if self.tokens[self.at + 1] == r"\circ":
            self.at += 3
            return radians(value)
        return value ** self.atom()

    def listed(self, closing):
        values = [self.sum()]
        while self.take(","):
            values.append(self.sum())
        assert self.take() == closing
        return values

    def atom(self):
        token = self.take()
        if token == r"\langle":
            start, outer, mean = self.at, self.gear, 0
            for self.gear in (1, 2):
                self.at = start
                mean = mean + self.known[f"w_{{{self.gear}}}"] * self.listed(r"\rangle")[0]
            self.gear = outer
            return mean
        if token in CLOSING:
            (value,) = self.listed(CLOSING[token])
            return abs(value) if token == r"\lvert" else value
        if token == r"\frac":
            return self.atom() / self.atom()
        if token == r"\sum":
            self.at = self.tokens.index("}", self.at) + 1
            return self.product().sum((-2, -1), keepdims=True)
        if token in FUNCTIONS:
            exponent = self.atom() if self.take("^") else 1
            opening = self.take("(", "{")
            return (
                FUNCTIONS[token](*self.listed(CLOSING[opening]) if opening else [self.power()])
                ** exponent
            )
        if token == r"\pi":
            return np.pi
        return float(token) if token[0].isdigit() else self.known[of_gear(token, self.gear)]


def sides_of(equation):
    equation = re.sub(CASES, r"\\cases(\1, \2, \3, \4)", equation, flags=re.S)
    return [TOKEN.findall(side) for side in equation.split("=")]


def equations_in(displays):
    """Each display may hold several, side by side."""
    return [
        sides_of(each) for text in displays for each in re.sub(LAYOUT, " ", text).split(r"\qquad")
    ]


def solve(left, right, known, gear):
    symbols = {of_gear(token, gear) for token in left if re.fullmatch(SYMBOL, token)}
    (unknown,) = symbols - known.keys()
    value = Reading(right, known, gear).whole()
    if len(left) == 1 or left[:4] == [r"\frac", "{", "1", "}"]:
        known[unknown] = value if len(left) == 1 else 1 / value
        return
    low, high = 0.0, 1.5
    for _ in range(50):
        middle = (low + high) / 2
        above = Reading(left, known | {unknown: middle}, gear).whole() > value
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    known[unknown] = high


class Printed:
    """One level's equations, and what its words say of the tooth pairs, slices and centres."""

    def __init__(self, displays):
        self.equations = equations_in(displays)

    @classmethod
    def from_page(cls, level):
        text = (DOCS / f"extended-{level}.md").read_text("utf-8")
        return cls(re.findall(r"```math\n(.*?)\n```", text, re.S))

    def worked(self, inputs):
        """Every symbol's value. The axes are the position, the tooth pair and the slice."""
        known = inputs | {"n": np.reshape(inputs["n"], (-1, 1, 1))}
        for left, right in self.equations:
            if left == [r"a_{\mathrm{work}}"] and not known.get("a"):
                right = [r"a_{\mathrm{tight}}"]
            for gear in (1, 2) if of_gear(left[0], 1) != left[0] else (None,):
                solve(left, right, known, gear)
            if left == ["J"]:
                j = np.arange(-20, 21)
                known["j"] = j[abs(j - known[r"n_{\mathrm{mid}}"]) <= known["J"], None]
            elif left == ["N_{s}"]:
                known["s"] = np.arange(known["N_{s}"]) + 1
        return known

    def stiffness_N_per_m(self, case, positions):
        return 1e3 * self.worked(inputs_of(case) | {"n": positions})["k"].ravel()


def inputs_of(case):
    """From a case file's keys."""
    module, helix = case["module_mm"], radians(abs(case.get("helix_angle_deg", 0)))
    gap = case.get("double_helical", {}).get("gap_mm")
    found = {
        "m": module,
        "b": case["face_width_mm"] - (gap or 0),
        "F": case["force_N"],
        r"\alpha": radians(case.get("pressure_angle_deg", 20)),
        "a": case.get("center_distance_mm"),
        r"\beta": helix,
        r"I_{\mathrm{double}}": int(gap is not None),
        r"I_{\mathrm{joined}}": int(gap == 0),
        r"b_{\mathrm{groove}}": gap or 0,
    }
    for i, gear in enumerate((case["pinion"], case["gear"]), 1):
        teeth, shift = gear["teeth"], gear.get("profile_shift", 0)
        rack = {"addendum": 1, "dedendum": 1.25, "tip_radius": 0.38}
        rack |= case.get("rack", {}) | gear.get("rack", {})
        if tip := gear.get("tip_diameter_mm"):
            rack["addendum"] = (
                np.sign(teeth) * tip / (2 * module) - teeth / (2 * cos(helix)) - shift
            )
        found |= {
            f"z_{{{i}}}": teeth,
            f"x_{{{i}}}": shift,
            f"E_{{{i}}}": 1e3 * gear.get("material", {}).get("youngs_modulus_GPa", 206),
            f"d_{{h,{i}}}": gear.get("bore_diameter_mm") or gear["outer_diameter_mm"],
            f"h_{{a,{i}}}": rack["addendum"],
            f"h_{{f,{i}}}": rack["dedendum"],
            rf"\rho_{{P,{i}}}": rack["tip_radius"],
        }
    return found
