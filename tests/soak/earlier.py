"""Two checks against the releases: what any of them solved still solves, and results equal the
newest one's, but for the listed corrections."""

import json
import subprocess
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

import gearstiff
import installed
from gearstiff.analytic.geometry.gaps import CUSP
from soak.draw import definition
from soak.invariants import deflection_um, heavier, require
from support import RELEASES, pair_of

POSITIONS = [-0.5, -0.23, 0.04, 0.31]
NEWEST = list(RELEASES)[-1]
USUAL_SLOPE = 0.005  # modules, over the whole profile
# Of the deflection, or else of the greatest value.
TOLERANCES = {
    "transmission_error_um": 2e-4,
    "peak_pressure_MPa": 2e-3,
    "pinion_root_stress_MPa": 1e-3,
    "gear_root_stress_MPa": 1e-3,
}


def _slopes_meet(pair):
    """Wherever a ground slope could touch the mate other than as a lone tip relief."""
    flanks = [gear.flank for gear in pair.gears]
    relieved = sum(flank.tip_relief.length for flank in flanks if flank.tip_relief)
    has_more = any(flank.is_rough or flank.profile_slope or flank.twist for flank in flanks)
    return has_more or relieved > 0.8 * pair.contact_ratio * pair.base_pitch


def _relief_meets_an_undercut(pair):
    """Its edge has no normal of its own, so the slope of the mate's relief decides."""
    return any(
        mate.flank.tip_relief and pair.line_length - mate.ends[1] < gear.ends[0]
        for gear, mate in (pair.gears, pair.gears[::-1])
    )


def _relief_meets_a_cusp(pair):
    """Near a base circle, the curvature and so the pressure hang on the exact point of contact."""
    return pair.has_relief and np.abs(pair.rolls(np.array(pair.path))).min() < CUSP


def _relief_has_a_kink(pair):
    """With an exponent under 1, both its start and a point further up may be nearly the nearest."""
    return any(g.flank.tip_relief and g.flank.tip_relief.exponent < 1 for g in pair.gears)


def _root_relief_has_an_edge(pair):
    """The release gave the singular pressure on it, which depended on the mesh."""
    return any(g.flank.root_relief and g.flank.root_relief.exponent < 2 for g in pair.gears)


def _has_a_thin_rim(pair):
    rims = (
        g.shape.root_radius - g.blank[-2].outer_radius for g in pair.gears if len(g.blank or ()) > 1
    )
    return min(rims, default=np.inf) < 2.7  # which is 1.2 tooth depths


STRESSES = {"pinion_root_stress_MPa", "gear_root_stress_MPa"}
# Since the newest release: the pairs and results that a correction concerns, and by how much.
CORRECTIONS = {
    "the normal follows the ground flanks": (_slopes_meet, TOLERANCES.keys(), 0.03),
    "a relief touches the edge of an undercut": (
        _relief_meets_an_undercut,
        TOLERANCES.keys(),
        0.03,
    ),
    "a relief touches near a base circle": (_relief_meets_a_cusp, {"peak_pressure_MPa"}, 0.03),
    "a thin rim's stress peaks two teeth from the load": (_has_a_thin_rim, STRESSES, 0.03),
    "a relief's exponent is under 1": (_relief_has_a_kink, TOLERANCES.keys(), 0.03),
    "a root relief starts with an edge": (_root_relief_has_an_edge, {"peak_pressure_MPa"}, 1.0),
}


def _ask(release, *question):
    script = [sys.executable, "-P", Path(__file__).with_name("in_a_release.py")]
    done = subprocess.run(
        script,
        input=json.dumps(question),
        env=installed.environment(release),
        capture_output=True,
        text=True,
        check=True,
    )
    return json.loads(done.stdout)


_schema = cache(_ask)


def _known(data, section, release):
    """Without the keys that the release did not have."""
    known = {}
    for key, value in data.items():
        if key in section["properties"]:
            inner = definition(section["properties"][key], _schema(release))
            if isinstance(value, dict):
                value = _known(value, inner, release)
            elif isinstance(value, list | tuple) and inner.get("listed"):
                value = [_known(item, inner, release) for item in value]
            known[key] = value
    return known


def _solved_by(release, case):
    """The case in the release's keys, and its curve there, or None."""
    with suppress(gearstiff.InputError):  # a drawing's keys become those that all releases know
        case = gearstiff.load_case(case).model_dump(exclude_unset=True)
    case = _known(case, _schema(release), release)
    return case, _ask(release, case, POSITIONS)


def still_solves(release, case):
    """Whether the release solved the case. Raises if we then do not."""
    case, then = _solved_by(release, case)
    return bool(then and gearstiff.curve(case, then["method"], POSITIONS))


def _within_elasticity(case):
    """A correction has a known size only at loads for which the product vouches."""
    said = gearstiff.curve(case, positions=POSITIONS).diagnostics
    over = [
        d.values["deflection_pct"] / d.values["limit_pct"]
        for d in said
        if d.code == "large-deflection"
    ]
    return heavier(case, 1 / over[0]) if over else case


def _with_usual_slopes(case):
    """The correction of the point of contact grows with a flank's slope, without a bound."""
    case = gearstiff.load_case(case).as_written()
    most = USUAL_SLOPE * 1e3 * case["module_mm"]
    for gear in (case["pinion"], case["gear"]):
        for flank in (gear, gear.get("coast", {})):
            for key in flank.keys() & {"profile_slope_um", "twist_um"}:
                flank[key] = float(np.clip(flank[key], -most, most))
    return case


def changes_since_the_newest(case):
    """By result and correction, if the release solves the case. Raises if one is too great."""
    if any(concerns(pair_of(case)) for concerns, _, _ in CORRECTIONS.values()):
        case = _within_elasticity(_with_usual_slopes(case))
    case, then = _solved_by(NEWEST, case)
    if not then:
        return {}
    now, pair, changes = gearstiff.curve(case, then["method"], POSITIONS), pair_of(case), {}
    for key in TOLERANCES.keys() & then.keys():
        corrections = {
            name: most
            for name, (concerns, keys, most) in CORRECTIONS.items()
            if key in keys and concerns(pair)
        }
        size = deflection_um(now) if key == "transmission_error_um" else np.max(then[key])
        change = changes[key, *corrections] = float(
            np.max(abs(getattr(now, key) - then[key]) / size)
        )
        allowed = max([TOLERANCES[key], *corrections.values()])
        require(change <= allowed, f"{key} differs from {NEWEST} by {change:.2g}, not {allowed:g}")
    return changes
