"""Gear A against CalculiX: agreement, and the seconds that CalculiX takes per position."""

import calculix
import numpy as np

import gearstiff
from gearstiff.fem.outline import Boundary, Sizes
from support import GEAR_A, pair_of

POSITIONS = (0.0, -0.5, 0.3)  # none touches on a tip corner
FLANK_SIZES = (0.4, 0.3, 0.22, 0.16, 0.12, 0.09, 0.06, 0.045, 0.03)  # modules
ENOUGH_PCT = 0.3


def _part(pair, side, position, size):
    shape = pair.gears[side].shape
    fine = calculix.with_flank_size(shape, Sizes(corner=size, flank=max(size, Sizes().flank)), size)
    coarse = Sizes(flank=0.5, corner=0.5, fillet=0.3, growth=0.5, turn=0.5)
    points, triangles, flags, tooth = calculix.whole_gear(shape, coarse, fine, (-1, 0, 1))
    points = pair.module_mm * calculix.placed(pair, side, points, position)
    loaded = ((flags & Boundary.FLANK) > 0) & (abs(tooth) <= 1)
    return {
        "nodes": np.column_stack([points.real, points.imag]),
        "cells": triangles,
        "bore": np.flatnonzero(flags & Boundary.BORE),
        "faces": np.argwhere(loaded[triangles[:, 3:]]) + np.array([0, 1]),
    }


def against_calculix(size):
    """Per position: the difference in force at the same approach, in %, and CalculiX's seconds."""
    pair, curve = pair_of(GEAR_A), gearstiff.curve(GEAR_A, "fem", POSITIONS)
    results = []
    for position, error_um in zip(POSITIONS, curve.transmission_error_um, strict=True):
        parts = [_part(pair, side, position, size) for side in (0, 1)]
        torque, seconds = calculix.solve(pair, parts, "CPE6", 1e-3 * error_um, pair.face_width_mm)
        results.append((100 * (curve.force_N / pair.force_from_torque(1e-3 * torque) - 1), seconds))
    return np.array(results)
