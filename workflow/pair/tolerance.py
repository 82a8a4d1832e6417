"""How the results of a pair scatter within its tolerances."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.design.duty_model import Point
from gearstiff.analytic.design.goal import Goal
from gearstiff.analytic.design.results import CORNER, Results, greatest_of, results_of
from gearstiff.analytic.design.sampler import CONFIRMED, Sampler
from gearstiff.analytic.design.scatter import PERCENTILES
from gearstiff.analytic.diagnostics import diagnostic, reported
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.positions import cycle_positions
from gearstiff.analytic.results.request import Extent
from gearstiff.analytic.wording.design import RESULT_WORDS, sized
from gearstiff.fem.cores import one_blas_thread
from gearstiff.workflow.inputs.building.assumptions import assumptions_of
from gearstiff.workflow.inputs.building.build import CaseSource
from gearstiff.workflow.inputs.building.stage_source import load_pair_or_stage
from gearstiff.workflow.inputs.building.varied import PITCH, Varied, check_tolerances_apply
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.stage import StageCase
from gearstiff.workflow.inputs.reading.arguments import checks_types, whole_number
from gearstiff.workflow.pair.deviations import deviation_limits, require_some
from gearstiff.workflow.pair.duty import (
    at_points,
    at_torque,
    check_duty_cost,
    check_known,
    duty_model,
    duty_of,
    flanks_of,
    method_for,
    points_at,
    points_of,
    sound,
)
from gearstiff.workflow.pair.sampled import Sampled
from gearstiff.workflow.pair.stage_tolerance import StageScatter, stage_scatter

MOST_SAMPLES = 100_000
BANDS = ("nominal", *(f"p{each}" for each in PERCENTILES))
CHART_SHARES = (0.1, 0.3, 0.55, 0.8)  # of the greatest torque on a flank


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Scatter(Sampled):
    """The scatter of a pair's results within its tolerances, as `tolerance` returns it.

    A band holds the ``nominal`` value and the percentiles ``p5``, ``p50`` and ``p95``. The main
    panel shows the band of the objective against the torque.

    Attributes
    ----------
    points
        For each point of the duty, the band of each result.
    over_torque
        The same, with further torques between those points.
    minimise, objective
        The name of the design's objective, and the band of its weighted mean.
    limits
        The limits of the design.
    share_beyond_limits, share_beyond
        The share of the pairs that break any limit, and the share that break each one.
    tolerances
        The plus-or-minus limit of each deviation that was sampled.
    sensitivities, sensitivities_by_result
        The deviations, ranked by their total Sobol index for the objective and for each result.
    confirmed_samples, confirmed_within
        The number of samples that were also solved in full, and each result's largest error in them
        as a share of its 95th percentile.
    method, samples, positions, seed
        How the results were computed.
    case
        The nominal `Case`. It is not in the JSON.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.load_case(gearstiff.example("first-gear")).as_written()
    >>> case["tolerances"] = {"profile_slope_um": 6}
    >>> sorted(gearstiff.tolerance(case, samples=200).sensitivities)
    ['gear.profile_slope_um', 'pinion.profile_slope_um']
    """

    over_torque: list[dict[str, Any]]
    minimise: str
    objective: dict[str, float]
    limits: dict[str, float]
    share_beyond_limits: float | None
    share_beyond: dict[str, float]
    sensitivities: dict[str, float]
    sensitivities_by_result: dict[str, dict[str, float]]
    case: Case = field(repr=False)

    def summary(self) -> list[str]:
        name = self.minimise
        nominal, low, _, high = (sized(name, self.objective[band]) for band in BANDS)
        lines = [
            f"Over the duty cycle, the weighted mean of the {RESULT_WORDS[name]} is {nominal} for "
            f"the nominal pair, and from {low} to {high} for 90 % of {self.samples:,} sampled "
            "pairs."
        ]
        if self.share_beyond_limits is not None:
            lines.append(f"{100 * self.share_beyond_limits:.3g} % of the pairs exceed a limit.")
        return lines


@checks_types
def tolerance(
    case: CaseSource | StageCase,
    samples: int = 1000,
    seed: int = 0,
    *,
    pitch_errors: bool = False,
    positions: int = 48,
) -> Scatter | StageScatter:
    """Compute how the results of a pair or a stage scatter within its manufacturing tolerances.

    Parameters
    ----------
    case
        A case file, a mapping with the same keys, or a `Case`. It needs ``tolerances``, or a gear
        with a ``tolerance_class``. It may also be a planetary stage with a tolerance on its pins.
    samples
        The number of gear pairs to sample.
    seed
        The seed of the random numbers. The same seed gives the same result.
    pitch_errors
        Whether to sample the single pitch deviation of each gear's class too.
    positions
        The number of positions in one mesh cycle.

    Returns
    -------
    Scatter or StageScatter
        The percentiles of each result in its own unit, and the deviations ranked by their effect.
        For a stage, it is the spread of the mesh load factor.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.load_case(gearstiff.example("first-gear")).as_written()
    >>> case["tolerances"] = {"profile_slope_um": 6}
    >>> band = gearstiff.tolerance(case, samples=200).objective
    >>> band["p5"] < band["p50"] < band["p95"]
    True
    """
    whole_number("samples", samples, 1, MOST_SAMPLES)
    whole_number("seed", seed, 0, 2**32 - 1)
    whole_number("positions", positions, 4, 2000)
    if isinstance(checked := load_pair_or_stage(case), StageCase):
        if pitch_errors:
            raise InputError("a stage's tolerances are only those of its pins", "pitch_errors")
        return stage_scatter(checked, int(samples), int(seed), int(positions))
    with one_blas_thread():
        return _scatter(checked, int(samples), int(seed), pitch_errors, int(positions))


def _scatter(checked: Case, samples: int, seed: int, pitch_errors: bool, positions: int) -> Scatter:
    case, notes = sound(checked)
    allowed, beyond = deviation_limits(case, pitch_errors)
    require_some(allowed)
    check_tolerances_apply(case, allowed)
    design, duty = case.design, [each.model_dump() for each in duty_of(case)]
    torques = [each["torque_Nm"] for each in duty]
    between, position = _between(torques), cycle_positions(positions)
    varied, points = Varied(case, (), allowed), points_of(case) + points_at(case, between)
    check_duty_cost(varied, points, 2 * positions + samples // 2)
    curves = at_points(flanks_of(case), points, position, Extent.CONVERGENCE)
    method, nominal = method_for(varied, points), results_of(curves)
    check_known([*design.minimise, *(design.limits.stated if design.limits else ())], nominal)
    model = duty_model(varied, points, nominal)

    def solved(deviations: Floats, some: Sequence[Point]) -> Results:
        solve = partial(at_points, partial(varied.pair, deviations), some, method=method)
        found = results_of(solve(position))
        if len(model.about_the_ends):
            briefly = [greatest_of(curve)[-1] for curve in solve(model.about_the_ends)]
            found[CORNER] = np.maximum(found[CORNER], briefly)
        return found

    sizes, weights = np.array(list(allowed.values())), np.array([p.weight for p in points])
    goal = Goal(design.minimise[0], weights, design.limits.stated if design.limits else {})
    is_plane = any(curve.method != method.name for curve in curves)
    centre = solved(0 * sizes, points) if is_plane else nominal
    sampler = Sampler.about(centre, model, goal, len(duty), sizes, seed)
    names = [variable.name for variable in allowed]
    on_every_tooth = np.array([not name.endswith(PITCH) for name in names])
    bands, count, errors = sampler.confirmed_bands(samples, solved, on_every_tooth)
    effects = {
        result: dict(sorted(zip(names, shares.tolist(), strict=True), key=lambda each: -each[1]))
        for result, shares in sampler.sensitivities().items()
    }
    rows = [
        point | {name: _band(nominal[name][n], bands.results[name][:, n]) for name in nominal}
        for n, point in enumerate(duty + [{"torque_Nm": each} for each in between])
    ]
    diagnostics = [
        *(
            diagnostic(
                "unconfirmed-band", result=name, what=RESULT_WORDS[name], error_pct=100 * error
            )
            for name, error in errors.items()
            if error > CONFIRMED
        ),
        *[diagnostic("nominal-in-the-plane")] * is_plane,
        *notes,
        *beyond,
        *assumptions_of(checked),
        *at_torque(torques, curves[: len(duty)], goal.limits),
    ]
    return Scatter(
        points=rows[: len(duty)],
        over_torque=sorted(rows, key=lambda row: row["torque_Nm"]),
        minimise=goal.objective,
        objective=_band(goal.value(nominal), bands.objective),
        limits=dict(goal.limits),
        share_beyond_limits=bands.beyond_any_limit if goal.limits else None,
        share_beyond=bands.beyond,
        sensitivities=effects[goal.objective],
        sensitivities_by_result=effects,
        tolerances=dict(zip(names, allowed.values(), strict=True)),
        confirmed_samples=count,
        confirmed_within=errors,
        method=method.name,
        samples=samples,
        positions=positions,
        seed=seed,
        case=checked,
        **reported(diagnostics),
    )


def _band(nominal: Floats, percentiles: Floats) -> dict[str, float]:
    return dict(zip(BANDS, map(float, (nominal, *percentiles)), strict=True))


def _between(torques: list[float]) -> list[float]:
    """Further torques, where the duty leaves a gap in the chart."""
    greatest = {each > 0: each for each in sorted(torques, key=abs)}.values()
    return [
        float(f"{share * most:.3g}")
        for most in greatest
        for share in CHART_SHARES
        if all(abs(share - each / most) > CHART_SHARES[0] for each in torques)
    ]
