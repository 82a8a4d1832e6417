"""A whole gear's flank-to-flank compliance in three dimensions, for a unit modulus and module."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.interpolate import CubicSpline

from gearstiff.analytic.arrays import Floats, Integers, Points
from gearstiff.analytic.progress import tracked
from gearstiff.fem.compliance import mesh_sector
from gearstiff.fem.cyclic import condense, harmonic_weights, ring_compliance
from gearstiff.fem.flank import Splines
from gearstiff.fem.solid.body import SolidBody
from gearstiff.fem.solid.sector import SolidSector, normal_loads, profile_splines

HARMONIC_GROWTH = 0.5  # from one solved harmonic to the next, at most, as a share of the first
MANY_LAYERS = 60
LARGEST_PHASE_STEP = 0.65  # radians between neighbouring teeth


@dataclass(frozen=True, eq=False)
class SolidCompliance:
    """Of loads along the flank's normal, by face spline, hand of helix and profile spline."""

    profile_knots: Floats
    face_knots: Floats
    matrix: Floats  # [j]: tooth j under loads on tooth 0
    plane: Floats  # between the profile splines of one tooth, on the same mesh in plane strain

    @cached_property
    def profile(self) -> Splines:
        return Splines(self.profile_knots)

    @cached_property
    def face(self) -> Splines:
        return Splines(self.face_knots)


def solved_harmonics(teeth: int, refinement: float) -> Integers:
    """The first few, and then ever fewer, since the compliance changes ever more smoothly."""
    found, largest_step = [0], LARGEST_PHASE_STEP * teeth / (2 * np.pi)
    while found[-1] < teeth // 2:
        step = min(HARMONIC_GROWTH * found[-1], largest_step) / refinement
        found.append(min(found[-1] + max(int(step), 1), teeth // 2))
    return np.array(found)


def _ring_weights(teeth: int, solved: Integers, reach: int) -> Points:
    """(tooth, solved harmonic). Between those, the harmonic times its compliance is a cubic."""
    every = np.arange(teeth // 2 + 1)
    share = np.zeros((len(every), len(solved)))
    share[0, 0] = 1
    share[1:, 1:] = CubicSpline(np.log(solved[1:]), np.diag(solved[1:]))(np.log(every[1:]))
    share[1:] /= every[1:, None]
    return harmonic_weights(teeth, reach) @ share


def ring_of(sector: SolidSector, solved: Integers, reach: int) -> Floats:
    size = sector.along_axis.shape[1] * sector.loads.shape[1]
    # Single precision halves the memory of a wide gear, and is ample for a finished compliance.
    works = np.zeros((2, len(solved), size, size), np.float32)
    for index, harmonic in enumerate(tracked(solved.tolist(), "harmonics")):
        factor = sector.factor(harmonic)
        if len(factor.inverse) > MANY_LAYERS:  # the sweeps grow with the width squared
            factor = factor.in_single_precision()
        work = factor.compliance(sector.folded(sector.loads, harmonic))
        works[:, index] = work.real, work.imag
    weights = _ring_weights(sector.teeth, solved, reach)
    return np.tensordot(np.stack([weights.real, -weights.imag], 1).astype(np.float32), works, 2)


def solid_compliance(body: SolidBody) -> SolidCompliance:
    mesh, teeth = body.section(), body.shape.teeth
    profile = profile_splines(mesh, body)
    sector = SolidSector.of(mesh, body, profile)
    matrix = ring_of(sector, solved_harmonics(teeth, body.refinement), body.reach)
    flat = mesh_sector(mesh, teeth, body.poisson_ratio, "strain")
    loads = normal_loads(mesh, body, profile)[:, :2].reshape(2 * len(mesh.points), -1)
    plane = ring_compliance(flat, condense(flat, loads), 0)[0]
    return SolidCompliance(profile.knots, sector.face.knots, matrix, plane)


@lru_cache(maxsize=4)
def solid_compliance_of(body: SolidBody) -> SolidCompliance:
    return solid_compliance(body)
