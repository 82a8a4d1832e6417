"""Tooth-pair stiffness from deflections, reduced as in the measurement of Munro et al.

Munro, Palmer and Morrish, Proc. IMechE C 215 (2001) 793-803, as quoted in the repository
molanocortes/OpenPhysicsAI.
"""

from dataclasses import replace

import numpy as np

from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.results.request import Request
from gearstiff.fem.plane.sweep import fem

MEASURED = {0.5: 12.93, 0.0: 14.25}  # N/(mm um), by position
LOADS_N_PER_MM = (26, 520)


def _growth_um(pair: GearPair, position: float, single_pair: bool) -> float:
    request = Request(pair, 0, np.array([position]), single_pair)
    light, heavy = (
        fem(replace(request, force_N=load * pair.face_width_mm)).transmission_error_um[0]
        for load in LOADS_N_PER_MM
    )
    return float(heavy - light)


def reduced_stiffness(pair: GearPair) -> dict[float, float]:
    """One and two pairs deflect by body + tooth and body + tooth / 2, which separates the two."""
    one, two = _growth_um(pair, 0.5, True), _growth_um(pair, -0.5, False)
    body, step = 2 * two - one, LOADS_N_PER_MM[1] - LOADS_N_PER_MM[0]
    return {0.5: step / (one - body), 0.0: step / (_growth_um(pair, 0.0, True) - body)}
