"""Stress in the fillets, from their stretch.

On a free surface the stress follows from the strains within that surface, which need only the
surface's own displacement and converge much faster than a gradient into the material.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Points
from gearstiff.analytic.geometry.gear import Material
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.outline import Boundary

FELT_TEETH = 3  # to either side of a loaded tooth, within which a mesh keeps its own stress
GAUSS = np.array([[-1], [1]]) / 3**0.5  # where a quadratic edge's stretch is most accurate
EDGE_VALUES = np.hstack([GAUSS * (GAUSS - 1) / 2, 1 - GAUSS**2, GAUSS * (GAUSS + 1) / 2])
EDGE_SLOPES = np.hstack([GAUSS - 0.5, -2 * GAUSS, GAUSS + 0.5])


@dataclass(frozen=True)
class Gauges:
    """Points at which the stress is read, as by strain gauges.

    They run up the root and fillet of the loaded side, and then up those of the back.
    """

    nodes: Integers
    values: Floats  # (gauge, node)
    slopes: Floats  # the same, along the surface
    points: Points
    tangents: Points

    @classmethod
    def of(cls, mesh: SectorMesh) -> "Gauges":
        sides = [mesh.nodes_on(side) for side in (Boundary.FILLET, Boundary.BACK_FILLET)]
        nodes = np.concatenate(sides)
        first = np.r_[: len(sides[0]) - 1 : 2, len(sides[0]) : len(nodes) - 1 : 2]
        edges = np.eye(len(nodes))[first[:, None] + np.arange(3)]
        values, slopes = ((x @ edges).reshape(-1, len(nodes)) for x in (EDGE_VALUES, EDGE_SLOPES))
        along = slopes @ mesh.points[nodes]
        points = values @ mesh.points[nodes]
        return cls(nodes, values, slopes / abs(along)[:, None], points, along / abs(along))

    @property
    def places(self) -> Floats:
        """The gauges' x, y and tangent angle, as rows. The angle passes 90 deg to the back."""
        mirrored = np.where(self.points.real > 0, self.tangents, -self.tangents.conj())
        angle = np.degrees(np.angle(mirrored / 1j))
        angle = np.where(self.points.real > 0, angle, 180 - angle)
        return np.array([self.points.real, self.points.imag, angle])

    def in_plane(self, node_count: int, poisson_ratio: float, plane: str) -> Floats:
        """The matrix (unknown, gauge) that reads the stress along the surface, at unit modulus."""
        stress = np.zeros((node_count, 2, len(self.points)))
        stress[self.nodes] = self.slopes.T[:, None] * [self.tangents.real, self.tangents.imag]
        modulus = Material(1.0, poisson_ratio).plane_modulus_MPa(plane)
        return modulus * stress.reshape(2 * node_count, -1)

    def in_solid(self, twist: float, poisson_ratio: float) -> tuple[Floats, Floats]:
        """Two matrices (3 x gauge, 3 x node) that read the stress across the helix, along it, and
        in shear.

        The first acts on the displacement in the turning frame, the second on its slope in z.
        """
        drift, flat = -1j * twist * self.points, np.zeros(len(self.points))
        upwards = np.column_stack([self.tangents.real, self.tangents.imag, flat])
        helix = np.column_stack([drift.real, drift.imag, flat + 1])
        length = np.linalg.norm(helix, axis=1, keepdims=True)
        along = helix / length
        skew = (upwards * along).sum(1, keepdims=True)
        upright = np.sqrt(1 - skew**2)
        across = (upwards - skew * along) / upright

        def rate(direction: Floats, by_slope: Floats, by_z: Floats) -> Floats:
            """How the displacement in `direction` changes on a path up the fillet and along z."""
            turning = twist * np.column_stack([-direction[:, 1], direction[:, 0], flat])
            weights = [
                (self.slopes, by_slope * direction),
                (self.values, by_z * turning),
                (self.values, by_z * direction),
            ]
            up, turn, slope = (nodal[:, :, None] * part[:, None] for nodal, part in weights)
            return np.array([up + turn, slope]).reshape(2, len(flat), -1)

        paths = (1 / upright, -skew / upright / length), (0 * length, 1 / length)
        first, second = rate(across, *paths[0]), rate(along, *paths[1])
        shear = rate(across, *paths[1]) + rate(along, *paths[0])
        ratio = poisson_ratio
        parts = first + ratio * second, second + ratio * first, (1 - ratio) / 2 * shear
        of_value, of_slope = np.concatenate(parts, 1) / (1 - ratio**2)
        return of_value, of_slope


def moved_gauges(places: Floats, onto: Floats) -> Floats:
    """The matrix that takes the loaded side's stresses from one mesh's gauges to another's."""
    from scipy.interpolate import CubicSpline  # slow to load, and the plane model needs none

    (x, y, _), (new_x, new_y, _) = places, onto
    # y - x rises all the way from the middle of the root to the flank.
    curve = CubicSpline((y - x)[x > 0], np.eye(len(x))[x > 0])
    return curve(new_y - new_x) * (new_x > 0)[:, None]


def without_overhang(stress: Floats, places: Floats) -> Floats:
    """Where an undercut overhangs, the stress is that of a contact on the edge above it."""
    return np.where(abs(places[2] - 90) <= 90, stress, 0)


def principal_stresses(stress: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest, from the components (..., component, gauge) of `Gauges`."""
    if stress.shape[-2] == 1:
        return stress[..., 0, :], stress[..., 0, :]
    across, along, shear = np.moveaxis(stress, -2, 0)
    mean, radius = (across + along) / 2, np.sqrt((across - along) ** 2 / 4 + shear**2)
    return mean - radius, mean + radius


def root_stress_results(side: int, *arguments: Any) -> dict[str, Floats]:
    """Those of `peak_stress`, under their names in a `Curve`."""
    return {f"{GEAR_NAMES[side]}_root_stress_{k}": v for k, v in peak_stress(*arguments).items()}


def peak_stress(
    stress: Floats, places: Floats, module_mm: float, faces: Floats | None = None
) -> dict[str, Floats]:
    """The greatest of `stress` (position, tooth, face, gauge), and where it lies."""
    rows, stress = np.arange(len(stress)), without_overhang(stress, places)
    tooth, face, gauge = np.unravel_index(stress.reshape(len(rows), -1).argmax(1), stress.shape[1:])
    # The peak lies between gauges: on the parabola through the greatest and its two neighbours.
    around = np.clip(gauge + np.arange(-1, 2)[:, None], 0, places.shape[1] - 1)
    (x, y, angle), values = places[:, around], stress[rows, tooth, face, around]
    steps = np.hypot(np.diff(x, axis=0), np.diff(y, axis=0))
    inside = (steps > 0).all(0) & (x[0] * x[2] > 0)
    steps = np.where(inside, steps, 1)
    rise, fall = np.diff(values, axis=0) / steps * inside
    bend = np.minimum((fall - rise) / steps.sum(0), -1e-30)
    slope = rise + bend * steps[0]
    beyond = -slope / (2 * bend)

    def at_peak(quantity: Floats) -> Floats:
        lower, upper = np.diff(quantity, axis=0) / steps
        return quantity[1] + beyond * np.where(beyond > 0, upper, lower)

    return {
        "MPa": values[1] + slope * beyond / 2,
        "diameter_mm": 2 * module_mm * at_peak(np.hypot(x, y)),
        "angle_deg": at_peak(angle),
    } | ({} if faces is None else {"face_mm": (module_mm * faces[face]).round(9) + 0.0})
