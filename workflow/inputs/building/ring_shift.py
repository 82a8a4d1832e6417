"""The sign of a ring's profile shift, in a table that gives the ring positive teeth.

ISO 21771 counts the shift inwards, as we do. Much of the world counts it outwards.
"""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from typing import Any

from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.transverse import tight_centre_distance
from gearstiff.workflow.inputs.building.shapes import nominal_shape
from gearstiff.workflow.inputs.keys.case import Case

Data = dict[str, Any]
# How far a stated size may lie from that of the shift, in modules. The surest comes first.
USUAL = {
    "center_distance_mm": (-0.01, 0.05),  # with backlash
    "root_diameter_mm": (-0.2, 0.1),  # with a dedendum of 1.15 to 1.45
    "tip_diameter_mm": (-0.3, 0.03),  # a ring's tip is often shortened
}
EVIDENCE = {
    "center_distance_mm": "the centre distance",
    "root_diameter_mm": "its root diameter",
    "tip_diameter_mm": "its tip diameter",
}


def with_rings_shift_settled(data: Data, read: Callable[[Data], Case]) -> Data:
    shift = data["gear"].get("profile_shift")
    if not shift or isinstance(shift, str):
        return data
    outwards = data | {"gear": data["gear"] | {"profile_shift": -shift}}
    ours, theirs = (_sizes(each, read) for each in (data, outwards))
    stated = {key: size for key in USUAL if (size := (data | data["gear"]).get(key))}
    for key, size in stated.items():
        fits = [_fits(sizes, key, size) for sizes in (ours, theirs)]
        if fits == [True, False]:
            return data
        if fits == [False, True]:
            warn(
                diagnostic(
                    "ring-shift-outwards",
                    "gear.profile_shift",
                    evidence=EVIDENCE[key],
                    stated=shift,
                    value=-shift,
                )
            )
            return outwards
    centres = [
        f"{s['center_distance_mm']:.6g} mm" if s else "undefined (no valid pair)"
        for s in (ours, theirs)
    ]
    warn(
        diagnostic(
            "ring-shift-inwards",
            "gear.profile_shift",
            value=shift,
            inwards=centres[0],
            outwards=centres[1],
        )
    )
    return data


def _sizes(data: Data, read: Callable[[Data], Case]) -> dict[str, float]:
    """Those that the shifts alone give; none if they give no pair."""
    bare = deepcopy(data)
    for key in ("root_diameter_mm", "tip_diameter_mm", "tip_alteration_mm"):
        bare["gear"].pop(key, None)
    with suppress(InputError):
        case = read(bare)
        pinion, ring = (nominal_shape(case, each) for each in (case.pinion, case.gear))
        return {
            "module_mm": case.module_mm,
            "center_distance_mm": -case.module_mm * tight_centre_distance(pinion, ring),
            "root_diameter_mm": -2 * case.module_mm * ring.root_radius,
            "tip_diameter_mm": -2 * case.module_mm * ring.tip_radius,
        }
    return {}


def _fits(sizes: dict[str, float], key: str, stated_mm: float) -> bool:
    if not sizes:
        return False
    inwards = (sizes[key] - stated_mm) / sizes["module_mm"] / (2 if "diameter" in key else 1)
    return USUAL[key][0] <= inwards <= USUAL[key][1]
