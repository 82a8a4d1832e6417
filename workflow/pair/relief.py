"""Choosing the tip relief that flattens the transmission error."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from operator import call
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.model import for_each_duty
from gearstiff.analytic.design.relief import GRID, Problem
from gearstiff.analytic.design.relief_maps import Judges, best_relief, close_map
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic, reported
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.methods.case_diagnostics import CORNER_SHARE
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.results.curve import Curve, plain
from gearstiff.workflow.inputs.building.assemble import check_load
from gearstiff.workflow.inputs.building.assumptions import assumptions_of
from gearstiff.workflow.inputs.building.build import CaseSource, load_case, loaded
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.pair.cost import check_cost
from gearstiff.workflow.pair.evaluate import prepared, solver
from gearstiff.workflow.pair.method_table import PLANE, SLICING, SOLID, reference_method
from gearstiff.workflow.pair.relief_checks import HARRIS_LOADS, Checks
from gearstiff.workflow.parallel import process_map


@dataclass(frozen=True, eq=False, kw_only=True)
class Relief:
    """The same relief on both gears. Errors are peak to peak, at the worst of `forces_N`.

    "Before" is the case as it was given, and "after" is the case with every chosen value put in.
    """

    amount_um: float
    length_mm: float
    exponent: float
    forces_N: list[float]
    fe_method: str
    unrelieved_error_um: float  # by FE, of the case as given but without its tip relief
    predicted_error_um: float  # by slicing
    fe_error_um: float
    tip_corner_contact: bool  # by FE
    warnings: list[str]
    diagnostics: list[Diagnostic] = field(default_factory=list)
    harris: list[Curve]  # by FE, from a light load to an overload
    map_amounts_um: Floats
    map_lengths_mm: Floats
    map_error_um: Floats  # a row per amount
    map_corner_contact: Any
    map_method: str
    lead_crowning_um: float | None = None  # on both gears: on shafts, or for a range of mismatch
    face_load_factor: float | None = None  # after, at the worst load and mismatch
    uncrowned_face_load_factor: float | None = None  # before
    stresses_before: dict[str, float]  # by FE, the greatest at the greatest load
    stresses_after: dict[str, float]
    close_amounts_um: Floats  # a finer map around the choice, by FE
    close_lengths_mm: Floats
    close_error_um: Floats
    close_corner_contact: Any
    helix_slope_um: float | None = None  # of the pinion, on shafts
    load_centre_before_mm: float | None = None  # the farthest from the middle, over that range
    load_centre_after_mm: float | None = None
    error_before_um: float

    def to_dict(self) -> dict[str, Any]:
        """As `--json` prints it."""
        harris = [
            {key: c.to_dict()[key] for key in ("force_N", "position", "transmission_error_um")}
            for c in self.harris
        ]
        return dict(plain(vars(self) | {"harris": harris}))


@checks_types
def relief(
    case: CaseSource,
    load_range: Sequence[float] = (1, 1),
    exponent: float = 1,
    mismatch_range_um: Sequence[float] | None = None,
) -> Relief:
    """The tip relief with the least peak-to-peak transmission error and no tip-corner contact.

    `load_range` is the least and greatest load, as fractions of the case's. `exponent` is 1 for
    linear relief and 2 for parabolic. With the least and greatest lead mismatch,
    `mismatch_range_um`, the crowning is chosen first. On shafts, so are the crowning and the
    pinion's helix slope. What is chosen replaces the case's own value, and all else is kept.
    """
    checked = load_case(case)
    given = _problem(checked, load_range, exponent)
    lead = None
    if mismatch_range_um is not None or given.pair.has_shaft:
        from gearstiff.analytic.design.lead import Lead  # whose optimisers are slow to load

        lead = Lead.chosen(given, mismatch_range_um, for_each_duty(partial(prepared, SOLID)))
    problem = lead.applied(given) if lead else given
    method = SOLID if lead else reference_method(problem.pair)
    fe, sliced = partial(prepared, method), partial(prepared, SLICING, options={"source": "fem"})
    judges = (
        Judges(fe, sliced, 40, 200, (8, 8)) if method is PLANE else Judges(fe, fe, 12, 48, (7, 8))
    )
    trials = 2 * GRID**2 * len(problem.forces[::2]) * len(problem.mismatches_um)
    check_cost(method.name, problem.pair, trials * judges.coarse, {})
    design, maps = best_relief(problem, judges, process_map)
    checks = Checks(method, problem, replace(problem, pair=given.pair), design, judges.fine)
    jobs: list[Callable[[], dict[str, Any]]] = [
        *checks.jobs(),
        partial(close_map, problem, judges, design, maps),
    ]
    if lead:
        chosen = problem.relieved(design)
        jobs.append(partial(lead.results, given.pair, chosen, solver(SOLID, {}), judges.fine))
    found = dict(maps)
    with process_map(call, jobs) as answers:
        for _, answer in zip(tracked(jobs, "checks"), answers, strict=True):
            found |= answer
    corner, corner_before = found.pop("corner_share"), found.pop("corner_share_before")
    result = Relief(
        amount_um=float(1e3 * problem.pair.module_mm * design[0]),
        length_mm=float(design[1] * problem.pair.module_mm),
        exponent=float(exponent),
        forces_N=problem.forces,
        fe_method=method.name,
        tip_corner_contact=corner > CORNER_SHARE,
        warnings=[],
        map_method="slicing" if method is PLANE else method.name,
        **found,
    )
    diagnostics = assumptions_of(checked) + result.harris[HARRIS_LOADS.index(1)].diagnostics
    return replace(result, **reported(diagnostics + _shortcomings(result, corner_before)))


def _shortcomings(best: Relief, corner_share_before: float) -> list[Diagnostic]:
    had_corners, growth = (
        corner_share_before > CORNER_SHARE,
        best.fe_error_um - best.error_before_um,
    )
    holds = {
        "longest-relief": best.length_mm > 0.99 * best.map_lengths_mm[-1],
        "corner-remains": best.tip_corner_contact,
        "relief-raises-error": had_corners and growth > 0,
        "given-is-better": not had_corners and growth > 0.01 * best.error_before_um,
    }
    return [diagnostic(code) for code, is_so in holds.items() if is_so]


def _problem(case: CaseSource, load_range: Sequence[float], exponent: float) -> Problem:
    pair, force = loaded(load_case(case))
    if pair.has_faults:
        raise InputError(
            "a relief is chosen for sound gears; remove faults, pitch errors and runout"
        )
    if len(load_range) != 2 or not 0 < load_range[0] <= load_range[1] <= 10:
        raise InputError(
            f"load_range = {list(load_range)} must be LOW,HIGH, as fractions of the case's load: "
            "0.5,1",
            "load_range",
        )
    if not 0.5 <= exponent <= 10:
        raise InputError(f"exponent = {exponent:g} must be from 0.5 to 10", "exponent")
    forces = sorted(
        {float(force * share) for share in np.linspace(load_range[0], load_range[1], 3)}
    )
    for each in forces:
        check_load(pair, each)
    return Problem(pair, forces, exponent, [pair.lead_mismatch_um])
