"""Array type names."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Points = NDArray[Any]  # points of the plane, as complex numbers
Integers = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
