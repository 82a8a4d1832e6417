"""A plain ring under twist, through the same elements and cyclic solve as a gear."""

import numpy as np

from gearstiff.fem.cyclic import condense, cyclic_compliance
from gearstiff.fem.flank import gauss_points, quadratic_interpolation
from gearstiff.fem.mesh import fill_outline
from gearstiff.fem.outline import Boundary, join_pieces
from gearstiff.fem.plane.compliance import mesh_sector

SECTORS = 30


def ring_stiffness_MN_per_m(
    bore_radius_mm: float,
    radius_mm: float,
    width_mm: float,
    modulus_MPa: float,
    poisson_ratio: float,
) -> float:
    """Tangential force over tangential displacement at the rim, with the bore clamped."""
    angles = np.pi / SECTORS * np.linspace(-1, 1, 5)
    arc = 1j * np.exp(1j * angles)
    radii = np.geomspace(bore_radius_mm, radius_mm, 9)
    radii = np.interp(np.arange(17) / 2, np.arange(9), radii)
    sides = [
        (radii * arc[0], Boundary.RIGHT_CUT),
        (radius_mm * arc, Boundary.FLANK),
        (radii[::-1] * arc[-1], Boundary.LEFT_CUT),
        (bore_radius_mm * arc[::-1], Boundary.BORE),
    ]
    mesh = fill_outline(join_pieces(sides))
    rim = np.flatnonzero(mesh.boundary & Boundary.FLANK)
    rim = rim[np.argsort(np.angle(mesh.points[rim]))]
    points, weights = gauss_points(angles[::2])
    shares = quadratic_interpolation(angles[::2], points) @ weights / (2 * np.pi)
    loads = np.zeros((len(mesh.points), 2))
    loads[rim] = shares[:, None] * np.column_stack([arc.imag, -arc.real])
    sector = mesh_sector(mesh, SECTORS, poisson_ratio, "strain")
    between_sectors = cyclic_compliance(sector, condense(sector, loads.reshape(-1, 1)), SECTORS - 1)
    return 1e-3 * modulus_MPa * width_mm / (SECTORS * between_sectors.sum())
