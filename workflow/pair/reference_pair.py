"""Gear A of the 1:1 formula paper, and pairs that differ from it only in teeth and angle."""

from typing import Any

from gearstiff.analytic.methods.extended.letters import BORE_OVER_ROOT
from gearstiff.analytic.results.request import Request
from gearstiff.workflow.pair.curve import make_request


def like_gear_a(
    positions: Any, single_pair: bool, teeth: tuple[int, int] = (30, 30), angle: float = 20
) -> Request:
    pinion, gear = ({"teeth": z, "bore_diameter_mm": 2 * (z - 2.5) * BORE_OVER_ROOT} for z in teeth)
    case = {"module_mm": 2, "face_width_mm": 20, "force_N": 5912, "pressure_angle_deg": angle}
    return make_request(
        case | {"material": {"youngs_modulus_GPa": 200}, "pinion": pinion, "gear": gear},
        positions,
        single_pair,
    )
