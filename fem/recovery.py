"""From the displacements of some sectors to the field of a gear in its place."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.geometry.pair import GearPair


@dataclass(frozen=True, eq=False)
class Field:
    """One gear. The pinion's centre is the origin, and the line of action runs along +x."""

    points_mm: Floats
    cells: Integers
    displacement_um: Floats  # relative to the gear's own bore
    stress_MPa: Floats  # (node, 3, 3)
    work: float  # of the contact forces on this gear, in the solver's units; plane only

    @property
    def von_mises_MPa(self) -> Floats:
        mean = np.einsum("nii->n", self.stress_MPa) / 3
        return np.sqrt(1.5 * ((self.stress_MPa - mean[:, None, None] * np.eye(3)) ** 2).sum((1, 2)))


def teeth_around(teeth: int, most: int) -> Integers:
    count = min(abs(teeth), most)
    return np.arange(count) - count // 2


def nodal_stresses(basis: Any, cells: Integers, moved: Floats, lame: tuple[float, float]) -> Floats:
    """Averaged over the cells at each node. `basis` has its quadrature points on the nodes."""
    gradient = sum(
        np.einsum("ca,bcq->cqab", moved[nodes], function[0].grad)
        for function, nodes in zip(basis.basis, cells.T, strict=True)
    )
    size, (first, shear) = moved.shape[1], lame
    stress = shear * (gradient + np.swapaxes(gradient, 2, 3)) + first * np.einsum(
        "cqaa,ij->cqij", gradient, np.eye(size)
    )
    total = np.zeros((len(moved), size, size))
    np.add.at(total, cells, stress)
    return total / np.bincount(cells.ravel())[:, None, None]


def placed_field(
    pair: GearPair,
    side: int,
    position: float,
    shown: Integers,
    mesh: tuple[Floats, Integers],
    moved: Floats,
    stress: Floats,
    work: float = np.nan,
) -> Field:
    """`moved` and `stress` are for a unit modulus, per sector in `shown` and in its own frame."""
    gear, (points, cells) = pair.gears[side], mesh
    roll = pair.rolls(np.array(position))[side]
    angle = side * np.pi - gear.shape.load_angle(roll) - 2 * np.pi * shown / gear.shape.teeth
    turn = Rotation.from_rotvec(np.outer(angle, [0, 0, 1])).as_matrix()
    back, modulus = turn.swapaxes(1, 2), gear.material.youngs_modulus_MPa
    centre = side * np.array([pair.line_length, pair.base_radii, 0])
    return Field(
        pair.module_mm * (points @ back + centre).reshape(-1, 3),
        np.concatenate([cells + len(points) * index for index in range(len(shown))]),
        1e3 * pair.module_mm / modulus * (moved @ back).reshape(-1, 3),
        (turn[:, None] @ stress @ back[:, None]).reshape(-1, 3, 3),
        work / modulus,
    )
