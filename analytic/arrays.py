"""Array type names."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Points = NDArray[Any]  # points and vectors of the plane, as complex numbers
Complexes = NDArray[Any]  # other numbers that may be complex, such as a harmonic's amplitudes
Integers = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
