"""The formulas' pages of the manual, written from coefficient files so that no number is typed."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from gearstiff.analytic.contact.patch import Site
from gearstiff.analytic.geometry.gaps import closest_approach
from gearstiff.analytic.methods import general
from gearstiff.analytic.methods.extended.form import TERMS_BY_KIND
from gearstiff.fitting.extended_errors import body_share_label, errors_by_group
from gearstiff.workflow.inputs.keys.coefficients import SNAPSHOT
from gearstiff.workflow.outputs.formula import limits, table
from gearstiff.workflow.outputs.formula.description import (
    RESULT,
    TITLES,
    error_of,
    levels_of,
    name_of_part,
    symbols,
)
from gearstiff.workflow.outputs.formula.typesetting import Typesetter
from gearstiff.workflow.outputs.templates import filled
from gearstiff.workflow.pair.curve import make_request
from gearstiff.workflow.study.database import read_table
from gearstiff.workflow.upkeep.worked_examples import SPUR, second_check, worked_example

POSITION = -0.4  # of the general formula's example


def _example(fit: Mapping[str, Any]) -> dict[str, Any]:
    formula, alone = (
        general.GeneralFormula.from_coefficients(fit),
        make_request(SPUR, [POSITION], True),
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
        shape, neck = gear.shape, gear.shape.cut_by_round(np.pi / 4)
        values: dict[str, Any] = {
            "z": shape.teeth,
            "x": shape.shift,
            r"\rho_{P}": shape.rack.tip_radius,
            "r_{h}": shape.bore_radius,
            "E": gear.material.youngs_modulus_MPa,
            "X": neck.real,
            "Y": neck.imag,
            r"\rho": roll,
            "S": shape.arc(roll),
            "D": shape.arc(shape.tip_roll) - shape.arc(roll),
        }
        values |= {f"v_{{{name}}}": value for name, value in variables.items()}
        values |= {"T": formula.tooth(variables), "K": coupling}
        values[r"E c_{\mathrm{twist}}"] = gear.twist_compliance * gear.material.youngs_modulus_MPa
        gears.append({name: float(np.ravel(value)[0]) for name, value in values.items()})
    together = general.general(make_request(SPUR, [POSITION], False), fit)
    return {
        "case": SPUR,
        "position": POSITION,
        "gears": gears,
        "half_width": patch.hertz_half_width[0],
        "logarithm": patch.logarithm[0],
        "single": general.general(alone, fit).stiffness_N_per_m[0] / 1e6,
        "cycle": together.stiffness_N_per_m[0] / 1e6,
        "share": np.asarray(together.load_share)[0, together.tooth_pairs == 0][0],
    }


def _written(term: str) -> str:
    return "".join(rf"\,v_{letter}^{n}".removesuffix("^1") for letter, n in Counter(term).items())


def _page(name: str, **context: Any) -> str:
    return filled(Path(__file__).with_name(f"{name}.md.j2"), **context)


def formula_pages(fit: Mapping[str, Any]) -> dict[str, str]:
    """By the name of the page. `fit` holds all the shipped coefficient files."""
    own = fit["extended"]
    errors = {kind: errors_by_group(own, kind) for kind in TERMS_BY_KIND}
    pages = {
        "general": _page("general", fit=fit["general"], example=_example(fit), written=_written),
        "extended": _page(
            "extended",
            fit=own,
            parts=TERMS_BY_KIND,
            errors=errors,
            share_label=body_share_label,
            uncertainty=fit["uncertainty"],
            table=table,
            cited=read_table(SNAPSHOT / "formula_table.csv").to_dict("records"),
            symbols=symbols(),
            name_of_part=name_of_part,
            typeset=Typesetter(),
        ),
    }
    for level in levels_of(own):
        pages[f"extended-{level.name}"] = _page(
            "level",
            title=TITLES[level.name],
            level=level,
            typeset=Typesetter.at(level.name),
            error=error_of(own, level.name),
            errors=errors,
            example=worked_example(level),
            check=second_check(level),
            result=RESULT,
            fit=own,
            limits=limits,
        )
    return pages
