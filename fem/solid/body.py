"""One gear as the solid model sees it: a section, extruded along the helix through its layers."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil, tan

import numpy as np

from gearstiff.analytic.arrays import Floats, Mask
from gearstiff.analytic.geometry.blank import Blank, Ring
from gearstiff.analytic.geometry.gaps import corner_reach
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.fem.mesh import SectorMesh, sector_mesh
from gearstiff.fem.outline import Sizes
from gearstiff.fem.plane.compliance import split_under_root
from gearstiff.fem.plane.zones import SIDES

SECTION_SIZES = Sizes(
    flank=0.25, corner=0.25, fillet=0.3, growth=0.7, turn=0.6, step=0.6, stressed=1
)
# Layers are thinnest at each face and step, where the stress changes most. In modules.
THINNEST_LAYER, LAYER_GROWTH = 0.35, 0.5
# By width: the ends of the contact lines, which need thin layers, matter less on a wide face.
LAYERS_IN_CONTACT = (20, 100), (0.7, 1.0)
MERGED_WITHIN = 1e-3  # faces nearer to each other than this count as one


@dataclass(frozen=True)
class SolidBody:
    """What a compliance depends on, and so the key to cache it by.

    The axis z runs from the middle of the width over which the teeth touch.
    """

    shape: Shape
    poisson_ratio: float
    blank: Blank
    span: float  # of that width
    gap: float | None  # between the two helices of a double helical gear
    twist: float  # radians that the section turns clockwise per unit of z; for z > 0, if double
    reach: int  # the farthest neighbour needed, in teeth
    faces: str = "free"  # or "held": the end faces of the teeth cannot move axially
    refinement: float = 1.0

    def section(self) -> SectorMesh:
        steps = [ring.outer_radius for ring in self.blank[:-1]]
        return sector_mesh(self.shape, SECTION_SIZES.refined(self.refinement), steps)

    def knots(self) -> Floats:
        """The layers' edges. A step stands twice, so that the displacement may kink there."""
        marks = [face for ring in self.blank for face in ring.faces] + [
            -self.span / 2,
            self.span / 2,
        ]
        marks += [] if self.gap is None else [-self.gap / 2, self.gap / 2]
        ordered = np.sort(marks)
        ordered = ordered[np.r_[True, np.diff(ordered) > MERGED_WITHIN]]
        return np.concatenate([self._layers(low, high) for low, high in pairwise(ordered)])

    def _layers(self, low: float, high: float) -> Floats:
        z = np.linspace(low, high, 2001)
        size = THINNEST_LAYER + LAYER_GROWTH * np.minimum(z - low, high - z)
        if abs(low + high) < self.span:
            size = np.minimum(size, np.interp(self.span, *LAYERS_IN_CONTACT))
        count = np.r_[0, np.cumsum(2 * np.diff(z) / (size[1:] + size[:-1]))]
        layers = ceil(max(count[-1], 2) * self.refinement)
        return np.interp(np.linspace(0, count[-1], layers + 1), count, z)

    def present(self, z: Floats) -> Mask:
        """(ring, z): whether there is material."""
        inside = np.array([abs(z - ring.centre) < ring.width / 2 for ring in self.blank])
        inside[-1] &= abs(z) >= (self.gap or 0) / 2
        return inside

    def twist_at(self, z: Floats) -> Floats:
        if self.gap is None:
            return np.full(z.shape, self.twist)
        return self.twist * np.sign(z) * (abs(z) > self.gap / 2)

    def turn_at(self, z: Floats) -> Floats:
        """Clockwise, from the section in the middle of a helix."""
        if self.gap is None:
            return self.twist * z
        return self.twist * (np.maximum(abs(z), self.gap / 2) - (self.span + self.gap) / 4)


def solid_bodies(pair: GearPair, refinement: float = 1.0, faces: str = "free") -> list[SolidBody]:
    bodies, span = [], round(pair.span, 11)
    for gear, sign in zip(pair.gears, SIDES, strict=True):
        shape = gear.shape
        blank = gear.blank or (Ring(shape.root_radius, span, 0.0),)
        body = SolidBody(
            shape,
            gear.material.poisson_ratio,
            blank,
            span,
            pair.helix_gap,
            sign * tan(shape.helix_angle) / shape.pitch_radius + 0.0,
            int(np.ptp(pair.tooth_pairs(corner_reach(pair)))),
            faces,
            float(refinement),
        )
        # The groove between two helices takes the teeth away, but not the rim under them.
        bodies.append(
            replace(body, blank=split_under_root(blank, shape)) if pair.helix_gap else body
        )
    return bodies
