"""A contact model that is prepared once for a pair and its positions, and then solved many times.

A change of the flanks by micrometres moves the gaps, but hardly the compliance between the slices.
So the prepared model keeps the slices' layout and the influence matrix. Each solve finds the gaps
and the slices' own springs anew, and starts from the loads of the solve before it.

The matrix is built again when the load reaches slices that it does not hold, or widens the contact
beyond what it was built for. A new load therefore gives the method's own result. New flanks give it
within a few per mille of the deflection, so a search should end with a solve by the method itself.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from gearstiff.analytic.contact.descent import TOLERANCE
from gearstiff.analytic.contact.line_contact import LineSolution, solve_again, solve_lines
from gearstiff.analytic.contact.line_curve import SlicedMethod, line_curve
from gearstiff.analytic.contact.slices import SliceLayout, Slices
from gearstiff.analytic.positions import require_contact
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Extent, Request

SPARE = 1.0  # of the deflection: slices that are this near to touching get into the matrix too
ROUGH = 5e-3  # the tolerance of a trial's gaps; its approach, a mean of those, is far nearer


class Model(Protocol):
    """A method, prepared for a `Request`."""

    def __call__(self, request: Request, /) -> Curve:
        """The request may differ from the prepared one in its load, its flanks and its mismatch.

        Other positions are solved too, but from nothing.
        """


@dataclass(frozen=True)
class _Chunk:
    """What is kept of a few positions."""

    layout: SliceLayout
    slices: Slices
    last: LineSolution


@dataclass(frozen=True)
class PreparedLines:
    """The `Model` of a method that slices the contact lines."""

    method: SlicedMethod
    request: Request
    curve: Callable[..., Curve] = line_curve  # or one that adds the method's own results to it
    chunks: dict[bytes, _Chunk] = field(default_factory=dict)

    def __call__(self, request: Request) -> Curve:
        if request.pair.has_lead_modification and self.method.slices == 1:
            raise ValueError(
                "a model with one slice cannot represent a change across the face width"
            )
        is_prepared = np.array_equal(request.position, self.request.position)
        return self.curve(self.method, request, solve=self._solve if is_prepared else None)

    def _solve(self, request: Request) -> tuple[Slices, LineSolution]:
        model, pair, load = self.method.model, request.pair, request.load_MPa
        chunk = self.chunks.get(request.position.tobytes())
        layout = chunk.layout if chunk else self.method.layout(request)
        slices = chunk.slices if chunk else None
        if not (slices and slices.pair is pair):
            slices = layout.slices(pair, slices)
        require_contact(pair, request.position, slices.gap)
        tolerance = ROUGH if request.extent is Extent.TRIAL else TOLERANCE
        solution = solve_again(model, slices, load, chunk.last, tolerance) if chunk else None
        solution = solution or solve_lines(model, slices, load, SPARE)
        self.chunks[request.position.tobytes()] = _Chunk(layout, slices, solution)
        return slices, solution
