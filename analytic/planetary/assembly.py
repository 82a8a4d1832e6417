"""Where planets can stand, and whether they leave each other room.

A planet fits between the teeth of sun and ring only at whole multiples of 360° / (z_sun + z_ring).
"""

from collections.abc import Sequence
from itertools import count as counting
from math import asin, degrees, floor, inf, pi

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.diagnostics import diagnostic, warn
from gearstiff.analytic.errors import GeometryError
from gearstiff.analytic.planetary.stage import Stage

# In degrees: an angle that is rounded to two decimals, and one that is rounded to one.
ROUNDED, ROUGHLY = 0.0051, 0.051


def planet_angles(sun: int, ring: int, count: int, stated_deg: Sequence[float]) -> Floats:
    """In radians from the first planet. The teeth are positive."""
    places = sun + ring
    wanted = np.array(stated_deg) if stated_deg else 360 * np.arange(count) / count
    steps = (wanted - wanted[0]) % 360 * places / 360
    nearest = np.floor(steps + 0.5 + 1e-9).astype(int)
    off_deg = abs(steps - nearest).max() * 360 / places
    if not stated_deg and places % count:
        raise GeometryError(
            f"{count} planets cannot be evenly spaced, since the {places} teeth of sun and ring "
            f"together do not divide by {count}. The nearest spacing that can be assembled is "
            f"planets.angles_deg: {_listed(nearest, places)}. For an even spacing, "
            f"{_teeth_that_divide(sun, ring, count)}",
            "planets.count",
        )
    if off_deg > min(ROUGHLY, 90 / places):
        raise GeometryError(
            "the planets cannot be assembled at planets.angles_deg, since their teeth fit only at "
            f"multiples of {360 / places:.4f} degrees from the first planet. The nearest angles "
            f"that work are {_listed(nearest, places, wanted[0])}",
            "planets.angles_deg",
        )
    if off_deg > ROUNDED:
        exact = _listed(nearest, places, wanted[0])
        warn(diagnostic("rounded-angles", "planets.angles_deg", angles=exact))
    return 2 * pi * (nearest % places) / places


def _listed(steps: Integers, places: int, first: float = 0.0) -> str:
    return f"[{', '.join(f'{round(first + 360 * step / places, 3):g}' for step in steps)}]"


def _teeth_that_divide(sun: int, ring: int, count: int) -> str:
    """As many more on the sun as on the ring keep the planet as it is."""
    for change in sorted(range(-count, count + 1), key=lambda each: (abs(each), -each)):
        if not (sun + ring + 2 * change) % count:
            return (
                f"give the sun {sun + change} teeth and the ring {-ring - change}, and adapt their "
                "diameters and the centre distance"
            )
    size = next(n for n in counting(1) if 0 in ((sun + ring + n) % count, (sun + ring - n) % count))
    teeth = ring - size if (sun + ring + size) % count else ring + size
    return f"give the ring {-teeth} teeth, with profile_shift: auto"


def check_stage(stage: Stage) -> None:
    between = np.diff(np.r_[np.sort(stage.angles), 2 * pi])
    _check_room(stage, between.min())
    for name, gear in stage.gears.items():
        key = f"{name}.radial_stiffness_N_per_um"
        if gear.hold.radial_stiffness:
            continue
        if gear.is_planet:
            raise GeometryError(
                f"{key} = 0 lets no planet carry load; give that of its bearing", key
            )
        if between.max() > pi + 1e-9:
            raise GeometryError(
                f"the {name} cannot float, since no planet pushes back on one half of it; give "
                f"{key}, or spread the planets round it",
                key,
            )


def _check_room(stage: Stage, nearest: float) -> None:
    pair = stage.sun_mesh
    tip, centres = pair.gear.shape.tip_radius + pair.gear.beyond_flank, pair.centre_distance
    least = 2 * asin(tip / centres) if tip < centres else inf
    if stage.count > 1 and nearest <= least:
        most = max(floor(2 * pi / least - 1e-9), 1)
        mend = f"use at most {most}, or smaller planets"
        if stage.count <= most:
            mend = f"keep them more than {degrees(least):.2f} degrees apart"
        raise GeometryError(
            f"neighbouring planets collide: their centres are "
            f"{2 * centres * np.sin(nearest / 2) * pair.module_mm:.4g} mm apart, and their tip "
            f"diameter is {2 * tip * pair.module_mm:.4g} mm; {mend}",
            "planets.count" if stage.count > most else "planets.angles_deg",
        )
