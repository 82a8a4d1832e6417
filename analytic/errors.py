"""The errors that gearstiff raises on purpose."""


class GearstiffError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(GearstiffError, ValueError):
    """A file, field or argument is wrong."""


class GeometryError(InputError):
    """The gears cannot be cut, or cannot run together."""


class NotApplicable(InputError):
    """The method has no meaningful answer for this gear pair."""


class ConvergenceError(GearstiffError, RuntimeError):
    """A numerical solve did not reach its tolerance."""
