"""Ordinary least squares: b = (X' X)^-1 X' y, with the covariance s^2 (X' X)^-1."""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.errors import InputError


class TooLittleData(InputError):
    """The database cannot determine a coefficient."""


@dataclass(frozen=True)
class Regression:
    values: Floats
    covariance: Floats
    fitted: Floats

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.maximum(np.diag(self.covariance), 0))


def regress(
    design: Floats, target: Floats, name: str, mend: str, curves: int | None = None
) -> Regression:
    """`name` and `mend` word the error when the rows do not determine every column.

    If the rows sample so many smooth `curves`, only those count as independent.
    """
    rows, columns = design.shape
    scale = np.linalg.norm(design, axis=0)
    if rows <= columns or not scale.all() or np.linalg.matrix_rank(design / scale) < columns:
        raise TooLittleData(f"too little data to fit {name}: {mend}")
    inverse = np.linalg.pinv(design / scale) / scale[:, None]
    values = inverse @ target
    fitted = design @ values
    variance = ((target - fitted) ** 2).sum() / (curves or rows - columns)
    return Regression(values, variance * inverse @ inverse.T, fitted)
