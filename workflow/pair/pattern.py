"""The contact pattern of one gear pair and its sliding, by any method that shares the load."""

from dataclasses import replace

import numpy as np

from gearstiff.analytic.contact.pattern import Pattern, pattern_of
from gearstiff.analytic.contact.sliding_map import SlidingMap, sliding_map
from gearstiff.analytic.diagnostics import reported
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods.loss_summary import check_has_losses
from gearstiff.analytic.results.curve import Curve
from gearstiff.workflow.inputs.building.assemble import check_load
from gearstiff.workflow.inputs.building.assumptions import assumptions_of
from gearstiff.workflow.inputs.building.build import CaseSource, build, load_case
from gearstiff.workflow.inputs.building.lubrication import speed_of
from gearstiff.workflow.inputs.building.varied import on_flank
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.pair.cost import check_cost
from gearstiff.workflow.pair.curve import DEFAULT_POSITIONS, make_request
from gearstiff.workflow.pair.evaluate import chosen_method, evaluate

FEWEST_POSITIONS = 8


@checks_types
def contact_pattern(
    case: CaseSource, method: str | None = None, positions: int = DEFAULT_POSITIONS
) -> Pattern:
    """Compute the contact pattern on both flanks, as marking compound would show it.

    Parameters
    ----------
    case
        A case file, a mapping with the same keys, or a `Case`. Its faults are ignored.
    method
        The name of one of the `methods`. By default it is ``fem`` for a spur pair that is the same
        in every section, and ``fem-3d`` for any other.
    positions
        The number of positions in one mesh cycle, from 8.

    Returns
    -------
    Pattern
        The maximum pressure in MPa and the depth of the modifications in µm, at each point of the
        flanks.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.example("first-gear")
    >>> pattern = gearstiff.contact_pattern(case)
    >>> bool(pattern.pinion.pressure_MPa.max() > 1000)
    True
    """
    return pattern_of(*_solved(load_case(case), method, positions))


def pattern_beside(case: Case, curve: Curve) -> Pattern:
    """`contact_pattern`, without a second solution where the case's default `curve` serves."""
    pair = build(case)[0]
    is_one_sound_cycle = not pair.has_faults and len(curve.position) == DEFAULT_POSITIONS
    return pattern_of(pair, curve) if is_one_sound_cycle else contact_pattern(case)


@checks_types
def sliding(
    case: CaseSource,
    method: str | None = None,
    positions: int = DEFAULT_POSITIONS,
    *,
    torque_Nm: float | None = None,
    speed_rpm: float | None = None,
) -> SlidingMap:
    """Compute the sliding, the loss, the flash temperature and the oil film on both flanks.

    Parameters
    ----------
    case
        A case file, a mapping with the same keys, or a `Case`. Its faults are ignored.
    method
        ``fem``, ``fem-3d`` or ``slicing``. By default it is ``fem`` for a spur pair that is the
        same in every section, and ``fem-3d`` for any other.
    positions
        The number of positions in one mesh cycle, from 8.
    torque_Nm, speed_rpm
        Another operating point than the case's own. A negative torque loads the coast flanks, as in
        a duty.

    Returns
    -------
    SlidingMap
        Each result that the case has the data for at each point of the flanks, and its worst value
        with its place.

    Examples
    --------
    >>> import gearstiff
    >>> flanks = gearstiff.sliding(gearstiff.example("first-gear"))
    >>> list(flanks.maps["pinion"])
    ['specific_sliding', 'local_loss_factor']
    """
    checked = load_case(case)
    if speed_rpm is not None:
        if not 0 < speed_rpm <= 1e6:
            raise InputError(f"the speed of {speed_rpm:g} rpm must be from 0 to 1e6", "speed_rpm")
        checked = checked.model_copy(update={"speed_rpm": float(speed_rpm)})
    if torque_Nm is not None:
        checked = on_flank(checked, torque_Nm < 0)
    pair, curve = _solved(checked, method, positions, torque_Nm)
    check_has_losses(curve)
    return sliding_map(pair, curve, speed_of(checked))


def _solved(
    case: Case, method: str | None, positions: int, torque_Nm: float | None = None
) -> tuple[GearPair, Curve]:
    """The pair, and one cycle of it without its faults."""
    if not isinstance(positions, int | np.integer) or positions < FEWEST_POSITIONS:
        raise InputError(
            f"positions = {positions} must be a whole number of at least {FEWEST_POSITIONS}",
            "positions",
        )
    faulty = make_request(case, positions, False)
    request = replace(faulty, pair=faulty.pair.healthy())
    if torque_Nm is not None:
        request = replace(request, force_N=request.pair.force_from_torque(abs(torque_Nm)))
        check_load(request.pair, request.force_N, "torque_Nm")
    chosen = chosen_method(method, request.pair)
    check_cost(chosen.name, request.pair, positions, {})
    curve = evaluate(chosen, request)
    said = assumptions_of(case, chosen.sees.bore) + curve.diagnostics
    return faulty.pair, replace(curve, **reported(said))
