"""The errors that gearstiff raises on purpose."""


class GearstiffError(Exception):
    """The base of every error that gearstiff raises on purpose. Its message names the cause.

    Examples
    --------
    >>> import gearstiff
    >>> try:
    ...     gearstiff.curve("missing.yaml")
    ... except gearstiff.GearstiffError as error:
    ...     print(type(error).__name__)
    InputError
    """


class InputError(GearstiffError, ValueError):
    """A file, a key or an argument is wrong. A command then exits with status 2.

    Parameters
    ----------
    message
        The cause, and how to correct it.
    key
        The input or the argument to correct, which is kept as an attribute. It is ``None`` if no
        single one is at fault.

    Examples
    --------
    >>> import gearstiff
    >>> try:
    ...     gearstiff.curve(gearstiff.example("first-gear"), positions=0)
    ... except gearstiff.InputError as error:
    ...     print(error.key)
    positions
    """

    def __init__(self, message: str = "", key: str | None = None) -> None:
        super().__init__(message)
        self.key = key
        self.further_keys: list[str | None] = []  # of its further lines, if it lists several faults


class GeometryError(InputError):
    """The gears cannot be cut, or cannot run together.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.load_case(gearstiff.example("first-gear")).as_written()
    >>> try:
    ...     gearstiff.load_case(case | {"center_distance_mm": 110})
    ... except gearstiff.GeometryError as error:
    ...     print(error.key)
    center_distance_mm
    """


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
    """The method has no meaningful answer for this gear pair.

    Examples
    --------
    >>> import gearstiff
    >>> try:
    ...     gearstiff.curve(gearstiff.example("helical"), "weber")
    ... except gearstiff.NotApplicable:
    ...     print("weber takes only spur gears")
    weber takes only spur gears
    """


class NoContact(NotApplicable):
    """No teeth touch at `position`."""

    def __init__(self, message: str, position: float = 0.0) -> None:
        super().__init__(message, "positions")
        self.position = position


class ConvergenceError(GearstiffError, RuntimeError):
    """A numerical solve did not reach its tolerance. A command then exits with status 1.

    Examples
    --------
    >>> import gearstiff
    >>> try:
    ...     curve = gearstiff.curve(gearstiff.example("first-gear"))
    ... except gearstiff.ConvergenceError:
    ...     curve = None
    """
