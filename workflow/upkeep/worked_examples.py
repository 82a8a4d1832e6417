"""The worked examples of the extended formula's pages, computed from the printed equations."""

from typing import Any

import numpy as np

from gearstiff.analytic.results.request import Request
from gearstiff.workflow.outputs.formula.by_hand import Values, inputs_of, worked
from gearstiff.workflow.outputs.formula.description import Level, Step
from gearstiff.workflow.outputs.formula.expressions import names_in, of_gear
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
# These use the terms that are 0 in the examples.
UNDERCUT = {"teeth": 18, "bore_diameter_mm": 14, "profile_shift": -0.1}
SIZES = {"module_mm": 2, "face_width_mm": 20, "force_N": 4000, "pressure_angle_deg": 17.5}
CHECKS: dict[str, tuple[str, dict[str, Any]]] = {
    "spur": (
        "This pinion is undercut, and the shifts do not add up to 0.",
        SIZES
        | {"pinion": UNDERCUT, "gear": {"teeth": 60, "bore_diameter_mm": 50, "profile_shift": 0.4}},
    ),
    "rings": (
        "This external pair has a deep root, an undercut pinion and opened centres.",
        SIZES
        | {"rack": {"addendum": 1.1, "dedendum": 1.4}, "center_distance_mm": 78.3}
        | {"pinion": UNDERCUT, "gear": {"teeth": 60, "bore_diameter_mm": 50}},
    ),
    "helical": (
        "This pair is double helical, and 24 mm wide with its groove.",
        SIZES
        | {"helix_angle_deg": 25, "face_width_mm": 24, "double_helical": {"gap_mm": 4}}
        | {"pinion": UNDERCUT, "gear": {"teeth": 60, "bore_diameter_mm": 50}},
    ),
}
CHECKED_POSITION, CHECKED = 0.05, ("alpha_0", "rho_u_1", "c_series", "delta", "k", "k_mean")
ANGLES_GIVEN = ("alpha", "beta")


def _number(value: Any) -> str:
    """To five digits, and never with an exponent."""
    value = round(float(np.ravel(value)[0]), 10) + 0.0
    return np.format_float_positional(value, 5, fractional=False, trim="-")


def _stated(name: str, value: Any, typeset: Typesetter) -> str:
    text = f"{np.degrees(value):g}^{{\\circ}}" if name in ANGLES_GIVEN else _number(value)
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


def _given(level: Level, request: Request) -> list[str]:
    """Without a centre distance that only repeats the tight one."""
    inputs, typeset = inputs_of(request) | {"n": request.position[0]}, Typesetter()
    if abs(request.pair.centres_opened) < 1e-9:
        del inputs["a"]
    names = (of_gear(name, gear) for name in level.steps()[0].inputs for gear in (1, 2))
    return [_stated(name, inputs[name], typeset) for name in dict.fromkeys(names) if name in inputs]


def second_check(level: Level) -> dict[str, Any]:
    words, case = CHECKS[level.name]
    request = make_request(case, [CHECKED_POSITION], False)
    (values,) = worked(level, [request])
    results = [_stated(name, values[name], Typesetter()) for name in CHECKED if name in values]
    return {"words": words, "inputs": _given(level, request), "results": results}


def worked_example(level: Level) -> dict[str, Any]:
    (case, position), typeset = EXAMPLES[level.name], Typesetter.at(level.name)
    request = make_request(case, [position], False)
    (values,), steps = worked(level, [request]), level.steps()
    rows = [(1, steps[0].title, _given(level, request))]
    for number, step in enumerate(steps[1:], 2):
        names = (name for name in _names(step) if not _by_pair(values, name))
        rows.append((number, step.title, [_stated(name, values[name], typeset) for name in names]))
    last = next(index for index, step in enumerate(steps) if "k" in _names(step))
    columns, shape = _columns(values), values["g"].shape
    by_pair = [name for step in steps for name in _names(step) if _by_pair(values, name)]
    solved = curve(case, None, [position])
    return {
        "before": rows[:last],
        "after": rows[last:],
        "pairs": [
            [f"${typeset(name)}$"]
            + [f"${_number(np.broadcast_to(values[name], shape)[0][at])}$" for at in columns]
            for name in ("j", *["s"] * level.has("N_s"), *by_pair)
        ],
        "loaded": int((values["g"] < values["delta"]).sum()),
        "corners": int(((values["g"] > 0) & (values["g"] < values["delta"])).sum()),
        "stiffness": values["k"].item() / 1e3,
        "solved": solved.stiffness_N_per_m[0] / 1e6,
        "mean": values.get("k_mean", np.nan) / 1e3,
        "solved_mean": curve(case, None, 24).stiffness_N_per_m.mean() / 1e6,
    }
