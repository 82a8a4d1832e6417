"""What shafts and bearings add to the contact: a term of low rank between the slices.

Everything here is per unit of the load, and `shares` are the slices' loads over it.
"""

from dataclasses import dataclass

import numpy as np

from gearstiff.analytic.arrays import Floats, Mask, Points
from gearstiff.analytic.cached import cached_property


@dataclass(frozen=True)
class Give:
    """The loads cause `rows @ shares`, the supports respond to that, and that opens the gaps.

    Most of the response only moves the whole mesh, often ten times as far as the teeth bend. So the
    contact is solved without the part that a `usual` load would feel, which is added afterwards.
    """

    rows: Points  # (position, cause, slice)
    lever: Floats
    rates: Points  # (response, cause)
    fixed: Points  # the response to the shafts' other loads
    usual: Points  # the causes of a load at the pitch point, in the middle of the face
    scale: Floats  # from the work of a response to a compliance times b, in 1/MPa
    of_seats: Mask  # the responses that are rigid motions of a seat; the rest are forces

    @cached_property
    def _departures(self) -> Points:
        return self.rows - self.usual[:, None] * self.lever[:, None, :]

    @property
    def matrix(self) -> Floats:
        moved = self.scale[:, None] * self.rates @ self._departures
        one, other = (np.hstack([part.real, part.imag]) for part in (self._departures, moved))
        return one.swapaxes(1, 2) @ other

    @cached_property
    def gap(self) -> Floats:
        response = self.rates @ self.usual + self.fixed
        return (self.scale * response @ self._departures.conj()).real

    def _causes(self, shares: Floats) -> Points:
        return (self.rows @ shares[..., None])[..., 0]

    def response(self, shares: Floats) -> Points:
        return self._causes(shares) @ self.rates.T + self.fixed

    def opening(self, shares: Floats) -> Floats:
        """Of each slice."""
        return ((self.scale * self.response(shares))[:, None] @ self.rows.conj())[:, 0].real

    def left_out(self, shares: Floats) -> Floats:
        """Of the approach between the two places where the torque acts."""
        return (self.response(shares) @ (self.scale * self.usual.conj())).real

    def of_the_seats(self, shares: Floats) -> Floats:
        """How far they part, on the line of the resultant."""
        work = self._causes(shares).conj() * self.response(shares)
        return work.real @ (self.scale * self.of_seats)
