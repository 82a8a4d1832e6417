"""The contact pattern of one gear pair, by any method that shares the load."""

from dataclasses import replace

import numpy as np

from gearstiff.analytic.contact.pattern import Pattern, pattern_of
from gearstiff.analytic.diagnostics import reported
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.building.assumptions import assumptions_of
from gearstiff.workflow.inputs.building.build import CaseSource, load_case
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
    if not isinstance(positions, int | np.integer) or positions < FEWEST_POSITIONS:
        raise InputError(
            f"positions = {positions} must be a whole number of at least {FEWEST_POSITIONS}",
            "positions",
        )
    checked = load_case(case)
    faulty = make_request(checked, positions, False)
    request = replace(faulty, pair=faulty.pair.healthy())
    chosen = chosen_method(method, request.pair)
    check_cost(chosen.name, request.pair, positions, {})
    pattern = pattern_of(faulty.pair, evaluate(chosen, request))
    return replace(
        pattern, **reported(assumptions_of(checked, chosen.sees.bore) + pattern.diagnostics)
    )
