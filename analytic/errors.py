"""The errors that gearstiff raises on purpose."""


class GearstiffError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(GearstiffError, ValueError):
    """A file, field or argument is wrong. `key` is the input to mend, if one can be named."""

    def __init__(self, message: str = "", key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class GeometryError(InputError):
    """The gears cannot be cut, or cannot run together."""


class FilletInterference(GeometryError):
    """A tip reaches under the involute of the gear on `side`: 0 is the pinion.

    If it is a ring's tip, `clearing_diameter_mm` is a tip diameter that does not.
    """

    def __init__(
        self,
        message: str,
        side: int = 0,
        clearing_diameter_mm: float | None = None,
        key: str | None = None,
    ) -> None:
        super().__init__(message, key)
        self.side, self.clearing_diameter_mm = side, clearing_diameter_mm


class NotApplicable(InputError):
    """The method has no meaningful answer for this gear pair."""


class NoContact(NotApplicable):
    """No teeth touch at `position`."""

    def __init__(self, message: str, position: float = 0.0) -> None:
        super().__init__(message, "positions")
        self.position = position


class ConvergenceError(GearstiffError, RuntimeError):
    """A numerical solve did not reach its tolerance."""
