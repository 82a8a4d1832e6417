"""The printed equations, worked exactly as they stand: for the examples, and for their error."""

from collections.abc import Callable, Sequence
from functools import cache
from types import CodeType
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.positions import wrapped
from gearstiff.analytic.results.request import Request
from gearstiff.fitting.errors import spread
from gearstiff.fitting.general import Solved
from gearstiff.workflow.outputs.formula.description import Equation, Level
from gearstiff.workflow.outputs.formula.expressions import as_code

NUMPY = {"ln": "log", "max": "maximum", "min": "minimum", "deg": "radians"}
FUNCTIONS = vars(np) | {"total": lambda terms: terms.sum((-2, -1), keepdims=True)}
Values = dict[str, Any]  # by symbol; the axes are the position, the tooth pair and the slice


def inputs_of(request: Request) -> dict[str, float]:
    pair, module = request.pair, request.pair.module_mm
    found = {
        "m": module,
        "b": pair.face_width_mm,
        "F": request.force_N,
        "alpha": pair.pinion.shape.rack.pressure_angle,
        "a": abs(pair.centre_distance) * module,
        "beta": abs(pair.helix_angle),
        "I_double": pair.helices - 1,
        "I_joined": int(pair.helix_gap == 0),
        "b_groove": (pair.helix_gap or 0) * module,
    }
    for index, gear in enumerate(pair.gears, 1):
        shape = gear.shape
        own = {"z": shape.teeth, "x": shape.shift, "rho_P": shape.rack.tip_radius}
        own |= {"d_h": 2 * abs(shape.bore_radius) * module, "E": gear.material.youngs_modulus_MPa}
        own |= {"h_a": shape.addendum, "h_f": shape.rack.dedendum}
        found |= {f"{name}_{index}": value for name, value in own.items()}
    return found


@cache
def _compiled(expression: str) -> CodeType:
    return compile(as_code(expression, NUMPY), "symbols.yaml", "eval")


def _root(rising: Callable[[Floats], Floats]) -> Floats:
    """By bisection. Both unknowns, an angle and a deflection, lie between 0 and 1.5."""
    guess, step = np.array(0.75), 0.375
    for _ in range(45):
        guess, step = guess - step * np.sign(rising(guess)), step / 2
    return guess


def _solved(equation: Equation, known: Values) -> Any:
    if equation.explicit:
        return eval(_compiled(equation.explicit), known)
    difference = _compiled(f"{equation.left} - ({equation.right})")
    return _root(lambda guess: eval(difference, known, {equation.name: guess}))


def worked(level: Level, requests: Sequence[Request]) -> list[Values]:
    equations = [each for equation in level.equations() for each in equation.for_each_gear()]
    found = []
    for request in requests:
        known: Values = FUNCTIONS | inputs_of(request)
        known["n"] = wrapped(request.position)[:, None, None]
        for equation in equations:
            known[equation.name] = _solved(equation, known)
            if equation.name == "J":
                first, last = known["n_m"] - known["J"], known["n_m"] + known["J"]
                known["j"] = np.arange(np.ceil(first), last)[:, None]
            elif equation.name == "N_s":
                known["s"] = np.arange(1, known["N_s"] + 1)
        found.append({name: known[name] for name in known.keys() - FUNCTIONS.keys()})
    return found


def by_hand_errors(level: Level, pairs: Sequence[Solved]) -> dict[str, Any]:
    """In %, against FE: each pair's RMS error over the cycle, and that of a helical mean."""
    cycles, means = [], []
    for solved, values in zip(pairs, worked(level, [each.cycle for each in pairs]), strict=True):
        stiffness = solved.cycle.force_N / (solved.cycle_error * solved.cycle.pair.module_mm)
        cycles.append(np.sqrt(np.mean((values["k"].ravel() / stiffness - 1) ** 2)))
        means.append(values.get("k_mean", np.nan) / stiffness.mean() - 1)
    errors = {"cycle_rms": spread(100 * np.array(cycles))}
    return errors | ({"mean": spread(100 * np.array(means))} if level.has("k_mean") else {})
