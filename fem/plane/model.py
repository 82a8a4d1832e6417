"""The method `fem`, prepared for a pair and its positions; see `analytic.contact.model`."""

import numpy as np

from gearstiff.analytic.positions import engage_pieces
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Extent, Request
from gearstiff.fem.cores import one_blas_thread
from gearstiff.fem.plane.bodies import flanks_of
from gearstiff.fem.plane.sweep import plane_curve


class PreparedPlane:
    """It keeps the gears' compliances and the gaps, but no matrix, since its cells move.

    A trial also starts from the windows in which the last one found the contact. Other requests do
    not, since that moves the tangent stiffness by about 0.01 %, and they should equal `fem`.
    """

    def __init__(self, request: Request, refinement: float = 1.0) -> None:
        self._last, self._refinement = request, refinement
        self._engagement = engage_pieces(request.pair, request.position, request.single_pair)
        self._windows = np.full((*self._engagement.position.shape, 2), np.nan)
        with one_blas_thread():
            self._flanks = flanks_of(request.pair, refinement)

    def __call__(self, request: Request) -> Curve:
        last, engagement, windows = self._last, self._engagement, None
        is_prepared = np.array_equal(request.position, last.position)
        if not (is_prepared and request.pair is last.pair):
            engagement = engage_pieces(request.pair, request.position, request.single_pair)
        if is_prepared and np.array_equal(engagement.tooth_pairs, self._engagement.tooth_pairs):
            self._windows *= np.sqrt(request.force_N / last.force_N)  # as Hertz's width does
            self._last, self._engagement = request, engagement
            windows = self._windows if request.extent is Extent.TRIAL else None
        return plane_curve(request, engagement, self._flanks, self._refinement, windows)
