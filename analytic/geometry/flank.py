"""What is ground off a flank, as one depth over roll and face. Lengths are in modules.

Depths are measured in the transverse section. z runs from the middle of the contact's width.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.cached import cached_property


@dataclass(frozen=True)
class EdgeRelief:
    """It is deepest at an edge of the flank. Along the profile, its length is a roll."""

    amount: float
    length: float
    exponent: float = 1.0

    def depth(self, from_edge: Floats) -> Floats:
        return self.amount * np.clip(1 - from_edge / self.length, 0, 1) ** self.exponent


@dataclass(frozen=True)
class Deviation:
    """Depths at rising rolls or, in a lead trace, at rising z, joined by straight lines."""

    rolls: tuple[float, ...]
    depths: tuple[float, ...]

    def depth(self, roll: Floats) -> Floats:
        return np.interp(roll, self.rolls, self.depths)


@dataclass(frozen=True)
class Topography:
    """A row of depths for each rising roll, at rising z. It is held beyond its edges."""

    rolls: tuple[float, ...]
    faces: tuple[float, ...]
    depths: tuple[tuple[float, ...], ...]

    @cached_property
    def _bilinear(self) -> Any:
        from scipy.interpolate import RegularGridInterpolator  # slow to load

        return RegularGridInterpolator((self.rolls, self.faces), np.array(self.depths))

    def depth(self, roll: Floats, z: Floats) -> Floats:
        grid = (self.rolls, roll), (self.faces, z)
        return self._bilinear(tuple(np.clip(at, knots[0], knots[-1]) for knots, at in grid))


def _peaks(rolls: tuple[float, ...], depths: Any) -> Floats:
    rises = np.diff(np.reshape(depths, (len(rolls), -1)), axis=0)
    return np.array(rolls[1:-1])[((rises[:-1] < 0) & (rises[1:] > 0)).any(1)]


def _sloped(growth: float, along: Floats) -> Floats:
    """A depth that grows as `along` runs from -1 to 1. Its shallow end has none taken off."""
    return (abs(growth) + growth * along) / 2


def _crowned(crowning: float, along: Floats) -> Floats:
    """A parabola as `along` runs from -1 to 1. A negative one is deepest in the middle."""
    return crowning * along**2 - min(crowning, 0)


@dataclass(frozen=True)
class Flank:
    rolls: tuple[float, float] = (0.0, 1.0)  # where the involute starts and ends
    faces: tuple[float, float] = (-0.5, 0.5)  # where the gear's own teeth end
    gap: float | None = None  # between two helices
    tip_relief: EdgeRelief | None = None
    deviation: Deviation | None = None
    profile_slope: float = 0.0
    crowning: float = 0.0
    end_relief: EdgeRelief | None = None
    helix_slope: float = 0.0
    twist: float = 0.0
    topography: Topography | None = None
    lead_deviation: Deviation | None = None
    root_relief: EdgeRelief | None = None
    profile_crowning: float = 0.0

    def depth(self, roll: Floats, z: Floats | None = None) -> Floats:
        """The depth of all modifications. Without `z`, of those that every section shares."""
        depth = np.zeros_like(roll)
        if self.deviation:
            depth = self.deviation.depth(roll)
        if self.tip_relief:
            depth = depth + self.tip_relief.depth(self.rolls[1] - roll)
        if self.root_relief:
            depth = depth + self.root_relief.depth(roll - self.rolls[0])
        if self.profile_crowning:
            depth = depth + _crowned(self.profile_crowning, self._upwards(roll))
        if self.profile_slope:
            depth = depth + _sloped(self.profile_slope, self._upwards(roll))
        if z is None or not self.varies_across_face:
            return depth
        return depth + self.depth_across_face(roll, z)

    def depth_across_face(self, roll: Floats, z: Floats) -> Floats:
        """The depth of the modifications that differ from section to section."""
        depth = self._of_the_lead(z)
        if self.twist:
            depth = depth + self.twist * self._upwards(roll) * self._across(z) / 4
        if self.topography:
            depth = depth + self.topography.depth(roll, z)
        return depth

    def profile_only(self) -> "Flank":
        """This flank without the modifications that differ from section to section."""
        lead = replace(self, crowning=0.0, end_relief=None, helix_slope=0.0, lead_deviation=None)
        return replace(lead, twist=0.0, topography=None)

    def _upwards(self, roll: Floats) -> Floats:
        return (2 * roll - sum(self.rolls)) / (self.rolls[1] - self.rolls[0])

    def _across(self, z: Floats) -> Floats:
        return (2 * z - sum(self.faces)) / (self.faces[1] - self.faces[0])

    def _of_the_lead(self, z: Floats) -> Floats:
        width, across = self.faces[1] - self.faces[0], self._across(z)
        depth = _sloped(self.helix_slope, across)
        if self.lead_deviation:
            depth = depth + self.lead_deviation.depth(z)
        if self.gap is not None:  # each helix is crowned and relieved by itself
            across, width = (4 * abs(z) - width - self.gap) / (width - self.gap), width - self.gap
            width /= 2
        if self.end_relief:
            depth = depth + self.end_relief.depth((1 - abs(across)) * width / 2)
        return depth + _crowned(self.crowning, across)

    @cached_property
    def varies_across_face(self) -> bool:
        lead = self.crowning or self.end_relief or self.helix_slope or self.lead_deviation
        return bool(lead or self.twist or self.topography)

    @cached_property
    def zero(self) -> float:
        """The depth of a measured flank's proudest point. It is arbitrary, and so no relief."""
        if not (self.is_rough or self.lead_deviation):
            return 0.0
        return float(
            self.depth(np.linspace(*self.rolls, 201)[:, None], np.linspace(*self.faces, 21)).min()
        )

    @property
    def varies_along_profile(self) -> bool:
        return bool(self.tip_relief or self.profile_slope or self.twist or self.is_rough)

    @property
    def is_rough(self) -> bool:
        """Whether its nearest point to the mate may lie anywhere."""
        return bool(self.deviation or self.topography or self.root_relief or self.profile_crowning)

    @property
    def peaks(self) -> Floats:
        """The rolls at which some section stands prouder than on either side."""
        tables = self.deviation, self.topography
        return np.concatenate([[], *(_peaks(each.rolls, each.depths) for each in tables if each)])
