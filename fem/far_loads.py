"""The nodal loads of the ports of `analytic.contact.far_field`, and a gear's rigid motions.

Loads are (node, component, port), with the components x, y and z.
"""

import numpy as np

from gearstiff.analytic.arrays import Complexes, Floats, Points
from gearstiff.analytic.contact.far_field import STRIPS
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.fem.flank import gauss_points, quadratic_interpolation
from gearstiff.fem.mesh import SectorMesh
from gearstiff.fem.outline import Boundary

# Of Fx, Fy and their moment, and of Fz with its two moments. The plane has only the first three.
MIRROR = np.array([-1.0, 1, -1, 1, -1, 1])
MEAN_STIFFNESS = 1e5  # that holds the mean motion of a free surface, for a unit modulus


def resultants(shape: Shape, point: Points, force: Points, axial: Floats | float = 0.0) -> Floats:
    """The six resultants of a force on a tooth about the middle of its root, on a new last axis."""
    arm = point - 1j * shape.root_radius
    in_plane = force.real, force.imag, (arm.conj() * force).imag
    return np.stack(np.broadcast_arrays(*in_plane, axial, axial * arm.real, axial * arm.imag), -1)


def tooth_loads(mesh: SectorMesh, shape: Shape) -> Floats:
    """For each resultant, the evenest load on the upper part of the tooth that has it alone."""
    corners = mesh.points[mesh.triangles[:, :3]]
    areas = ((corners[:, 1] - corners[:, 0]).conj() * (corners[:, 2] - corners[:, 0])).imag
    above = shape.sign * abs(corners.mean(1)) > (2 * shape.root_radius + shape.tip_radius) / 3
    middles = mesh.triangles[:, 3:].ravel()
    weights = np.bincount(middles, np.repeat(areas * above, 3), len(mesh.points))
    units = (1 + 0j, 0.0), (1j, 0.0), (0j, 1.0)
    modes = np.stack([resultants(shape, mesh.points, np.array(f), z) for f, z in units], 1)
    weighted = weights[:, None, None] * modes
    return weighted @ np.linalg.inv(np.tensordot(modes, weighted, ((0, 1), (0, 1))))


def _on_strips(mesh: SectorMesh, shape: Shape, direction: complex | None = None) -> Complexes:
    """Each node's share (node, strip) of an even traction. `direction` is that under the tooth."""
    nodes = mesh.nodes_on(Boundary.BORE)
    nodes = nodes[mesh.points[nodes].real.argsort()]
    vertices = -shape.sign * np.angle(mesh.points[nodes[::2]] / (1j * shape.sign))
    edges = np.linspace(vertices[0], vertices[-1], STRIPS + 1)
    angle, lengths = gauss_points(np.union1d(vertices, edges))
    in_strip = np.searchsorted(edges, angle)[:, None] == 1 + np.arange(STRIPS)
    turned = 1 if direction is None else direction * np.exp(-1j * shape.sign * angle)
    shares = np.zeros((len(mesh.points), STRIPS), complex)
    weights = (turned * lengths)[:, None] * in_strip / (edges[1] - edges[0])
    shares[nodes] = quadratic_interpolation(vertices, angle) @ weights
    return shares


def strip_loads(mesh: SectorMesh, shape: Shape, hold: str) -> Floats:
    """Rollers act along the surface's outward normal, and splines towards the next sector."""
    if hold not in ("rollers", "splines"):
        return np.zeros((len(mesh.points), 3, 0))
    shares = _on_strips(mesh, shape, -1j if hold == "rollers" else 1)
    return np.stack([shares.real, shares.imag, 0 * shares.real], 1)


def rigid_work(mesh: SectorMesh, shape: Shape, loads: Floats) -> tuple[Points, Floats]:
    """Each load's force, and its moment over the base radius towards the loaded flank."""
    forces = loads[:, 0] + 1j * loads[:, 1]
    return forces.sum(0), -(mesh.points.conj() @ forces).imag / shape.base_radius


def mean_motions(mesh: SectorMesh, shape: Shape, harmonic: int) -> Complexes:
    """The loads whose work is the held surface's mean motion, in the plane and along the axis.

    In harmonic 0 those are a rotation and a shift. In harmonic 1, a translation and a tilt.
    """
    x, y = mesh.points.real, mesh.points.imag
    zero, radius = 0 * x, abs(shape.bore_radius)
    if harmonic == 0:
        modes = [[y / radius, zero], [-x / radius, zero], [zero, zero + 1]]
    else:
        lag = -1j * shape.sign
        modes = [[zero + 1, zero], [zero + lag, zero], [zero, -(x + lag * y) / radius]]
    shares = _on_strips(mesh, shape).real.mean(1)
    return (np.array(modes, complex) * shares).transpose(2, 0, 1)
