"""The vibration of one gear pair over speed."""

from math import pi, sqrt
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.dynamics.oscillator import Oscillator
from gearstiff.analytic.dynamics.sweep import Vibration, expected_steps, sweep
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.workflow.inputs.building.build import CaseSource, load_case, loaded
from gearstiff.workflow.inputs.building.inertia import inertias_kg_m2
from gearstiff.workflow.inputs.keys.case import DAMPING_RANGE
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.inputs.reading.limits import MAX_SPEEDS
from gearstiff.workflow.pair.cost import announce
from gearstiff.workflow.pair.force_map import force_map

DAMPING_RATIO = 0.05
USUAL_STIFFNESS = 0.09  # over E b; it serves to judge a sweep before the map is there
FASTEST_RPM = 1e6
STEP_S = 6e-7
MOST_STEPS, MOST_STEPS_AT_A_SPEED = 3e9, 1e8
DEFAULT_SPEEDS, DEFAULT_REACH = 100, 1.4  # the reach is beyond the resonance or the case's speed


@checks_types
def vibration(
    case: CaseSource,
    speeds_rpm: ArrayLike | None = None,
    damping_ratio: float | None = None,
    method: str | None = None,
    *,
    coefficients: str | PathLike[str] | None = None,
    **options: Any,
) -> Vibration:
    """Compute the vibration of a pair as its speed rises and falls.

    The model has one torsional degree of freedom, and takes the mesh force from `force_map`.

    Parameters
    ----------
    case
        A case file, a mapping with the same keys, or a `Case`.
    speeds_rpm
        One or more speeds of the pinion, in rpm. By default they reach past the main resonance, and
        include the case's own speed.
    damping_ratio
        The fraction of critical damping. By default it is the case's, or else 0.05.
    method
        The name of one of the `methods`. By default it is ``fem`` for a spur pair that is the same
        in every section, and ``fem-3d`` for any other.
    coefficients
        The ``coefficients.json`` of a study of your own. By default the built-in coefficients are
        used.
    **options
        The options of the method, such as ``refinement=2``. `methods` lists them.

    Returns
    -------
    Vibration
        The dynamic factor, and the RMS of the dynamic transmission error in µm, at each speed.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.example("vibrating")
    >>> result = gearstiff.vibration(case, [1000, 12000])
    >>> bool(result.dynamic_factor[1] > result.dynamic_factor[0] > 1)
    True
    """
    checked = load_case(case)
    pair = loaded(checked)[0]
    if damping_ratio is None:
        damping_ratio = checked.damping_ratio or DAMPING_RATIO
    inertias, assumed = inertias_kg_m2(checked, pair)
    levers = 1e-3 * np.array(pair.levers_mm)
    mass = float(1 / (levers**2 / inertias).sum())
    guess = _usual_resonance_rpm(pair, mass)
    speeds = (
        _default_speeds(guess, checked.speed_rpm) if speeds_rpm is None else _speeds(speeds_rpm)
    )
    _check_sweep(speeds, guess, damping_ratio, pair.period)
    force = force_map(checked, method, coefficients=coefficients, **options)
    model = Oscillator(force, mass, float(damping_ratio))
    if speeds_rpm is None:
        speeds = _default_speeds(model.resonance_rpm, checked.speed_rpm)
    return sweep(model, speeds, force.diagnostics + assumed)


def _usual_resonance_rpm(pair: GearPair, mass_kg: float) -> float:
    stiffness = 1e3 * USUAL_STIFFNESS * pair.mean_modulus_MPa * pair.face_width_mm
    return sqrt(stiffness / mass_kg) * 30 / pi / pair.pinion.shape.teeth


def _default_speeds(resonance_rpm: float, own_rpm: float | None) -> Floats:
    top = float(f"{min(DEFAULT_REACH * max(resonance_rpm, own_rpm or 0), FASTEST_RPM):.2g}")
    return np.union1d(top * np.arange(3, DEFAULT_SPEEDS + 1) / DEFAULT_SPEEDS, own_rpm or top)


def _speeds(wish: ArrayLike) -> Floats:
    try:
        speeds = np.atleast_1d(np.array(wish, float))
    except (TypeError, ValueError):
        speeds = np.array([])
    if speeds.ndim != 1 or not 1 <= len(speeds) <= MAX_SPEEDS:
        raise InputError(
            f"speeds_rpm must be a number, or a list of 1 to {MAX_SPEEDS:,} numbers", "speeds_rpm"
        )
    if len(wrong := speeds[~((speeds > 0) & (speeds <= FASTEST_RPM))]):
        raise InputError(
            f"a speed of {wrong[0]:g} rpm is impossible; the pinion's speeds must be above 0 and "
            f"at most {FASTEST_RPM:,.0f}",
            "speeds_rpm",
        )
    return speeds


def _check_sweep(speeds: Floats, resonance_rpm: float, damping_ratio: Any, period: int) -> None:
    low, high = DAMPING_RANGE
    if not isinstance(damping_ratio, int | float | np.number) or not low <= damping_ratio <= high:
        raise InputError(
            f"damping_ratio = {damping_ratio} must be from {low:g} to {high:g}; it is a fraction, "
            "so 5 % is 0.05",
            "damping_ratio",
        )
    steps = expected_steps(speeds / resonance_rpm, float(damping_ratio), period)
    if steps.max() > MOST_STEPS_AT_A_SPEED:
        raise InputError(
            f"{speeds[steps.argmax()]:g} rpm is too far from the resonance, which lies near "
            f"{resonance_rpm:.2g} rpm: it would take {steps.max():.1g} time steps. Check the "
            "speeds, the inertias and the damping; far below the resonance, use the static result "
            "of `gearstiff curve`",
            "speeds_rpm",
        )
    if steps.sum() > MOST_STEPS:
        raise InputError(
            f"this sweep would take about {STEP_S * steps.sum() / 60:,.0f} minutes; ask for fewer "
            "speeds, leave out the lowest, or raise the damping",
            "speeds_rpm",
        )
    announce(f"a sweep of {len(speeds):,} speeds", STEP_S * steps.sum())
