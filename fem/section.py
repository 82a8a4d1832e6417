"""The plane FE compliance lumped into one spring per contact."""

import numpy as np

from gearstiff.analytic import hertz
from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.fem.compliance import FlankCompliance


def normal_loads(shape: Shape, flank: FlankCompliance, roll: Floats, width: Floats) -> Floats:
    """Spline weights of a unit normal load spread over `width`, kept on the flank."""
    arc, angle = shape.arc(roll), shape.load_angle(roll)
    edges = np.clip(arc[..., None] + width[..., None] * [-0.5, 0.5], *flank.knots[[0, -1]])
    parts = np.stack([np.cos(angle), np.sin(angle)], -1)[..., None, :]
    return (flank.splines.cell_means(edges)[..., 0, :, None] * parts).reshape(*roll.shape, -1)


def lone_compliance(
    pair: GearPair, flanks: tuple[FlankCompliance, FlankCompliance], rolls: Floats, load: float
) -> Floats:
    """Of one tooth pair with a Hertz contact that carries `load`, times b, in 1/MPa."""
    half_width = hertz.half_width(load, hertz.relative_radius(rolls), pair.contact_modulus_MPa)
    compliance = 2 / (np.pi * pair.contact_modulus_MPa) * (np.log(2 / half_width) + 0.5)
    for gear, flank, roll in zip(pair.gears, flanks, rolls, strict=True):
        loads = normal_loads(gear.shape, flank, roll, 2 * half_width)
        compliance += (loads @ flank.remainder[0] * loads).sum(
            -1
        ) / gear.material.youngs_modulus_MPa
    return compliance
