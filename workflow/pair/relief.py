"""Choosing the tip relief that flattens the transmission error."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.methods.case_warnings import CORNER_SHARE
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.result import Curve, Request
from gearstiff.workflow.inputs.building.assemble import check_load
from gearstiff.workflow.inputs.building.build import CaseSource, load_case, loaded
from gearstiff.workflow.inputs.building.doubts import case_doubts
from gearstiff.workflow.pair.cost import check_cost
from gearstiff.workflow.pair.crowning import choose_crowning
from gearstiff.workflow.pair.evaluate import evaluate
from gearstiff.workflow.pair.method_table import METHODS, PLANE, SOLID, reference_method
from gearstiff.workflow.pair.relief_search import (
    CLOSE_GRID,
    GRID,
    Problem,
    clear_of_corners,
    greatest_stresses,
    map_axes,
    penalised,
    search,
)

HARRIS_LOADS = (0.02, 0.25, 0.5, 0.75, 1.0, 1.25)  # of the greatest load


@dataclass(frozen=True, eq=False)
class Relief:
    """The same relief on both gears. Errors are peak to peak, at the worst of `forces_N`."""

    amount_um: float
    length_mm: float
    exponent: float
    forces_N: list[float]
    fe_method: str
    unrelieved_error_um: float  # by FE
    predicted_error_um: float  # by slicing
    fe_error_um: float
    tip_corner_contact: bool  # by FE
    warnings: list[str]
    harris: list[Curve]  # by FE, from a light load to an overload
    map_amounts_um: Floats
    map_lengths_mm: Floats
    map_error_um: Floats  # a row per amount
    map_corner_contact: Any
    map_method: str
    lead_crowning_um: float | None  # on both gears, if a range of mismatch was given
    face_load_factor: float | None  # with that crowning, at the worst mismatch
    uncrowned_face_load_factor: float | None
    stresses_before: dict[str, float]  # by FE, the greatest at the greatest load
    stresses_after: dict[str, float]
    close_amounts_um: Floats  # a finer map around the choice, by FE
    close_lengths_mm: Floats
    close_error_um: Floats
    close_corner_contact: Any

    def to_dict(self) -> dict[str, Any]:
        """As `--json` prints it."""
        harris = [
            {key: c.to_dict()[key] for key in ("force_N", "position", "transmission_error_um")}
            for c in self.harris
        ]
        return {
            k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in vars(self).items()
        } | {"harris": harris}


def relief(
    case: CaseSource,
    load_range: Sequence[float] = (1, 1),
    exponent: float = 1,
    mismatch_range_um: Sequence[float] | None = None,
) -> Relief:
    """The tip relief with the least peak-to-peak transmission error and no tip-corner contact.

    `load_range` is the least and greatest load, as fractions of the case's. `exponent` is 1 for
    linear relief and 2 for parabolic. Any relief that the case already has is replaced.
    With the least and greatest lead mismatch, `mismatch_range_um`, the crowning is chosen first.
    """
    checked = load_case(case)
    problem = _problem(checked, load_range, exponent)
    crowning, given = None, problem.pair
    if mismatch_range_um is not None:
        crowning = choose_crowning(problem.pair, problem.forces[-1], mismatch_range_um)
        problem = replace(problem, pair=crowning.pair, mismatches_um=crowning.mismatches_um)
    pair = problem.pair
    fe_method = SOLID if crowning else reference_method(pair)
    plane = fe_method is PLANE

    def fe(request: Request) -> Curve:
        return evaluate(fe_method, request, fe_method.in_a_search)

    def sliced(request: Request) -> Curve:
        return evaluate(
            METHODS["slicing"],
            request,
            {"source": "fem", "coupling": "none" if plane else "fitted"},
        )

    coarse, fine = (40, 200) if plane else (12, 48)
    check_cost(
        fe_method.name,
        pair,
        2 * GRID**2 * coarse * len(problem.forces[::2]) * len(problem.mismatches_um),
        {},
    )
    # The worst load of a range is nearly always one of its ends; the check tries the middle too.
    ends, mapper = replace(problem, forces=problem.forces[::2]), sliced if plane else fe
    amounts, lengths = map_axes(problem, mapper)
    errors, corners = np.array(
        [[ends.judge(mapper, (a, n), coarse) for n in lengths] for a in tracked(amounts, "map")]
    ).transpose(2, 0, 1)

    def score(design: Any) -> float:
        return penalised(*ends.judge(fe, design, coarse), errors.max())

    design = search(score, amounts, lengths, penalised(errors, corners, errors.max()))
    design = clear_of_corners(problem, fe, design, fine)
    error, corner = problem.judge(fe, design, fine)
    harris = [
        evaluate(fe_method, problem.request(design, share * problem.forces[-1], fine))
        for share in tracked(HARRIS_LOADS, "Harris map")
    ]
    unrelieved, microns = problem.judge(fe, (0, 0), fine)[0], 1e3 * pair.module_mm
    before = greatest_stresses(replace(problem, pair=given), fe, (0, 0), fine)
    warnings = case_doubts(checked) + harris[HARRIS_LOADS.index(1)].warnings
    if design[1] > 0.99 * lengths[-1]:
        warnings.append("the length is the longest that was searched; a longer one may do better")
    if corner > CORNER_SHARE:
        warnings.append("no relief was found that keeps the load off the tip corners")
    if error > unrelieved:
        warnings.append("keeping the load off the tip corners raises the transmission error")
    near = np.linspace(-1, 1, CLOSE_GRID)
    near_amounts = design[0] + min(1.5 * amounts[0], 0.9 * design[0]) * near
    near_lengths = np.linspace(
        max(design[1] - 1.5 * lengths[0], design[1] / 2),
        min(design[1] + 1.5 * lengths[0], lengths[-1]),
        CLOSE_GRID,
    )
    near_errors, near_corners = np.transpose(
        [
            [ends.judge(fe, (a, n), coarse) for n in near_lengths]
            for a in tracked(near_amounts, "close map")
        ],
        (2, 0, 1),
    )
    crowning_um, crowned_factor, uncrowned_factor = crowning.results if crowning else [None] * 3
    return Relief(
        float(design[0] * microns),
        float(design[1] * pair.module_mm),
        float(exponent),
        problem.forces,
        fe_method.name,
        unrelieved,
        problem.judge(sliced, design, fine)[0],
        error,
        corner > CORNER_SHARE,
        warnings,
        harris,
        amounts * microns,
        lengths * pair.module_mm,
        errors,
        corners > CORNER_SHARE,
        "slicing" if plane else fe_method.name,
        crowning_um,
        crowned_factor,
        uncrowned_factor,
        before,
        greatest_stresses(problem, fe, design, fine),
        near_amounts * microns,
        near_lengths * pair.module_mm,
        near_errors,
        near_corners > CORNER_SHARE,
    )


def _problem(case: CaseSource, load_range: Sequence[float], exponent: float) -> Problem:
    pair, force = loaded(load_case(case))
    if pair.has_faults:
        raise InputError(
            "a relief is chosen for sound gears; remove faults, pitch errors and runout"
        )
    if len(load_range) != 2 or not 0 < load_range[0] <= load_range[1] <= 10:
        raise InputError(
            f"load_range = {list(load_range)} must be LOW,HIGH, as fractions of the case's load: "
            "0.5,1"
        )
    if not 0.5 <= exponent <= 10:
        raise InputError(f"exponent = {exponent:g} must be from 0.5 to 10")
    forces = sorted(
        {float(force * share) for share in np.linspace(load_range[0], load_range[1], 3)}
    )
    for each in forces:
        check_load(pair, each)
    return Problem(pair, forces, exponent, [pair.lead_mismatch_um])
