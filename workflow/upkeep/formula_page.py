"""The formulas' pages in docs/, written from coefficient files so that no number is typed."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, StrictUndefined

from gearstiff.analytic.contact.patch import Site
from gearstiff.analytic.geometry.gaps import closest_approach
from gearstiff.analytic.methods import extended, general
from gearstiff.fem.plane.sweep import fem
from gearstiff.workflow.outputs.formula import equations
from gearstiff.workflow.pair.curve import make_request

EXAMPLE: dict[str, Any] = {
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
POSITION = -0.4


def _example(fit: Mapping[str, Any]) -> dict[str, Any]:
    formula, alone = (
        general.GeneralFormula.from_coefficients(fit),
        make_request(EXAMPLE, [POSITION], True),
    )
    pair, both = alone.pair, np.array([POSITION, POSITION + 1])
    approach = closest_approach(pair, both)
    patch = Site.of(pair, both, approach).patch(np.array(alone.load_MPa), pair.contact_modulus_MPa)
    gears = []
    for side, (gear, roll) in enumerate(zip(pair.gears, approach.rolls, strict=True)):
        variables = general.static_variables(gear.shape, roll) | general.patch_variables(
            pair, side, roll, patch
        )
        coupling = formula.coupling(general.coupling_variables(gear.shape, roll[0], roll[1], 1))
        values = {"ρ": roll, **variables, "T": formula.tooth(variables), "K": coupling}
        values["E × ring"] = gear.ring_compliance * gear.material.youngs_modulus_MPa
        gears.append({name: float(np.ravel(value)[0]) for name, value in values.items()})
    together = general.general(make_request(EXAMPLE, [POSITION], False), fit)
    return {
        "position": POSITION,
        "gears": gears,
        "half_width": patch.hertz_half_width[0],
        "logarithm": patch.logarithm[0],
        "single": general.general(alone, fit).stiffness_N_per_m[0] / 1e6,
        "cycle": together.stiffness_N_per_m[0] / 1e6,
        "share": np.asarray(together.load_share)[0, together.tooth_pairs == 0][0],
    }


def _written(term: str) -> str:
    powers = {1: "", 2: "²", 3: "³", 4: "⁴"}
    return " ".join(letter + powers[term.count(letter)] for letter in dict.fromkeys(term)) or "1"


def _extended_example(fit: Mapping[str, Any]) -> dict[str, Any]:
    formula, request = (
        extended.ExtendedFormula.from_coefficients(fit),
        make_request(EXAMPLE, [POSITION], False),
    )
    pair, modulus = request.pair, request.pair.mean_modulus_MPa
    known = extended.letters(pair, request.load_MPa)
    n = extended.scaled_position(pair, np.array([POSITION, POSITION + 1]))
    variables = known | {"n": n}
    alone = extended.extended(make_request(EXAMPLE, [POSITION], True), fit)
    return {
        "position": POSITION,
        "pair": pair,
        "middle": extended.middle_position(pair),
        "letters": known,
        "n": n,
        "factors": {name: formula.factor(name, variables) + 0 * n for name in extended.FACTORS},
        "tooth_pair": formula.tooth_pair(variables),
        "shared": formula.shared(variables),
        "rings": modulus * pair.ring_compliance,
        "single": alone.stiffness_N_per_m[0] / 1e6,
        "cycle": extended.extended(request, fit).stiffness_N_per_m[0] / 1e6,
        "solved": fem(request).stiffness_N_per_m[0] / 1e6,
    }


def _page(name: str, **context: Any) -> str:
    environment = Environment(
        undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    environment.filters["written"] = _written
    source = Path(__file__).with_name(f"{name}.md.j2").read_text("utf-8")
    return environment.from_string(source).render(**context)


def general_page(fit: Mapping[str, Any]) -> str:
    return _page("general", fit=fit["general"], example=_example(fit))


def extended_page(fit: Mapping[str, Any]) -> str:
    own = fit["extended"]
    return _page("extended", fit=own, equations=equations(own), example=_extended_example(fit))
