"""The worked examples of the extended formula's pages, computed from the printed equations."""

from typing import Any

import numpy as np

from gearstiff.workflow.outputs.formula.by_hand import Values, inputs_of, worked
from gearstiff.workflow.outputs.formula.description import Level, Step, symbols
from gearstiff.workflow.outputs.formula.expressions import for_any_gear, names_in
from gearstiff.workflow.outputs.formula.typesetting import Typesetter
from gearstiff.workflow.pair.curve import curve, make_request

SPUR: dict[str, Any] = {
    "module_mm": 3,
    "pressure_angle_deg": 22.5,
    "face_width_mm": 30,
    "force_N": 9000,
    "rack": {"tip_radius": 0.3},
    "pinion": {"teeth": 23, "profile_shift": 0.2, "bore_diameter_mm": 30},
    "gear": {
        "teeth": 57,
        "profile_shift": -0.2,
        "bore_diameter_mm": 60,
        "material": {"youngs_modulus_GPa": 170},
    },
}
RING: dict[str, Any] = {
    "module_mm": 2,
    "face_width_mm": 20,
    "force_N": 4000,
    "rack": {"tip_radius": 0.25},
    "pinion": {"teeth": 30, "profile_shift": 0.2, "bore_diameter_mm": 30},
    "gear": {
        "teeth": -80,
        "profile_shift": -0.2,
        "outer_diameter_mm": 185,
        "tip_diameter_mm": 157.4,
    },
}
HELICAL: dict[str, Any] = {
    "module_mm": 2.5,
    "helix_angle_deg": 20,
    "face_width_mm": 30,
    "force_N": 9000,
    "pinion": {"teeth": 23, "bore_diameter_mm": 35},
    "gear": {"teeth": 61, "bore_diameter_mm": 60},
}


# Each with a position at which a tip corner carries load.
EXAMPLES = {"spur": (SPUR, 0.28), "rings": (RING, 0.1), "helical": (HELICAL, 0.2)}
ANGLES_GIVEN = ("alpha", "beta")


def _number(value: Any, digits: int = 5) -> str:
    """Never with an exponent."""
    value = round(float(np.ravel(value)[0]), 10) + 0.0
    return np.format_float_positional(value, digits, fractional=False, trim="-")


def _stated(name: str, value: Any, typeset: Typesetter, digits: int = 5) -> str:
    text = f"{np.degrees(value):g}^{{\\circ}}" if name in ANGLES_GIVEN else _number(value, digits)
    return f"${typeset(name)} = {text}$"


def _names(step: Step) -> list[str]:
    """Without the constants, which stand in the equations."""
    equations = (each for equation in step.equations for each in equation.for_each_gear())
    return [each.name for each in equations if names_in(each.right)]


def _by_pair(values: Values, name: str) -> bool:
    return bool(np.size(values[name]) > 1)


def _columns(values: Values) -> list[tuple[int, int]]:
    """Indices of tooth pair and slice: all pairs, or three of the loaded slices."""
    loaded = (values["g"] < values["delta"])[0]
    if loaded.shape[1] == 1:
        return [(j, 0) for j in range(len(loaded))]
    places = sorted(map(tuple, np.argwhere(loaded)), key=lambda at: values["rho_j_1"][0][at])
    return [places[0], places[len(places) // 2], places[-1]]


def worked_example(level: Level) -> dict[str, Any]:
    (case, position), typeset = EXAMPLES[level.name], Typesetter.at(level.name)
    request = make_request(case, [position], False)
    (values,), steps = worked(level, [request]), level.steps()
    used = {
        n for e in level.equations() for each in e.for_each_gear() for n in names_in(each.right)
    }
    inputs = inputs_of(request) | {"n": position}
    given = [n for n in inputs if n in used or n[:-1] + "i" in used]
    given.sort(key=lambda name: list(symbols()).index(for_any_gear(name)))
    found = [[_stated(name, inputs[name], typeset, 8) for name in given]]
    found += [
        [
            _stated(name, values[name], typeset)
            for name in _names(step)
            if not _by_pair(values, name)
        ]
        for step in steps[1:]
    ]
    columns, shape = _columns(values), values["g"].shape
    by_pair = [name for step in steps for name in _names(step) if _by_pair(values, name)]
    solved = curve(case, None, [position])
    return {
        "steps": [
            (n, step.title, own) for n, (step, own) in enumerate(zip(steps, found, strict=True), 1)
        ],
        "pairs": [
            [f"${typeset(name)}$"]
            + [f"${_number(np.broadcast_to(values[name], shape)[0][at])}$" for at in columns]
            for name in ("j", *["s"] * level.has("N_s"), *by_pair)
        ],
        "loaded": int((values["g"] < values["delta"]).sum()),
        "corners": int(((values["g"] > 0) & (values["g"] < values["delta"])).sum()),
        "stiffness": values["k"].item() / 1e3,
        "solved": solved.stiffness_N_per_m[0] / 1e6,
        "solver": solved.method,
        "mean": values.get("k_mean", np.nan) / 1e3,
        "solved_mean": curve(case, None, 24).stiffness_N_per_m.mean() / 1e6,
    }
