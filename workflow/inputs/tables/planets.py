"""A planetary stage's sheet gives the shafts' speeds, and a mesh turns against the carrier."""

from math import isclose
from typing import Any

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.flat import flatten
from gearstiff.workflow.inputs.reading.units import NM_PER_KW_AND_RPM, SHEET_TOLERANCE
from gearstiff.workflow.inputs.tables.stated import find_table_key

Values = dict[str, Any]  # of one gear, by header


def suns_speed_against_carrier(sun: Values, planet: Values, ring: Values) -> tuple[float, str]:
    """It is 0 if the sheet does not tell. With it comes the member that stands still.

    Where all three turn, the stage is taken as the carrier sees it.
    """
    if any(name.startswith("gear_") for gear in (sun, planet, ring) for name in gear):
        raise InputError(
            "in a planetary stage, an output torque or speed could be that of the carrier or of "
            "the ring; give the values of the sun or of the ring instead, as Torque and Speed"
        )
    teeth = abs(sun["teeth"]), abs(ring["teeth"])
    own, other = (gear.get("speed_rpm", 0) for gear in (sun, ring))
    if isclose(abs(own) * teeth[0], abs(other) * teeth[1], rel_tol=SHEET_TOLERANCE):
        return abs(own), "carrier" if own else "ring"
    if not all("speed_rpm" in gear for gear in (sun, ring)):
        warn(diagnostic("held-member", "speed_rpm", member="ring" if own else "sun"))
    fixed = "carrier" if own and other else "ring" if own else "sun"
    return abs(own - other) * teeth[1] / sum(teeth), fixed


def with_torque_alone(gear: Values) -> Values:
    """Without its speed, by which any power has become a torque."""
    values = dict(gear)
    speed = abs(values.pop("speed_rpm", 0))
    for name in [name for name in values if name.startswith("power_")] if speed else ():
        power_kW = flatten({name: values.pop(name)}, find_table_key)[("power_kW",)]
        torque = NM_PER_KW_AND_RPM * power_kW / speed
        if not isclose(values.setdefault("torque_Nm", torque), torque, rel_tol=SHEET_TOLERANCE):
            raise InputError(
                f"the power and the speed give {torque:.5g} N m, but the torque is stated as "
                f"{values['torque_Nm']:.5g} N m; keep one"
            )
    return values
