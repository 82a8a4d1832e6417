"""How a gear is held at its bore or, if it is internal, at its outside."""

from dataclasses import dataclass, replace
from math import ceil, gcd, inf


@dataclass(frozen=True)
class Hold:
    """`kind` is one of these:

    rigid    the held surface cannot deform;
    mean     it deforms freely, and the reaction to its mean motion is spread evenly over it;
    rollers  it rests on radial springs that only push, and only its mean rotation is held;
    splines  it is held along its circumference at a few places.
    """

    kind: str = "rigid"
    radial_stiffness: float = inf  # of the support: a force over m^2, per deflection in modules
    splines: int = 0
    spline_width: float = 0.0  # in radians
    first_spline: int = 0  # the tooth that it is centred on

    @property
    def is_free(self) -> bool:
        """Whether the held surface may deform."""
        return self.kind != "rigid"

    @property
    def has_pads(self) -> bool:
        """Whether it acts on separate stretches of that surface."""
        return self.kind in ("rollers", "splines")

    def period(self, teeth: int) -> int:
        """After how many of a gear's teeth it is the same again."""
        return abs(teeth) // gcd(teeth, self.splines) if self.splines else 1

    def pitch(self, teeth: int) -> int:
        """How many teeth reach from one spline to the next."""
        return ceil(abs(teeth) / self.splines) if self.splines else 1

    def seen_from(self, tooth: int, teeth: int) -> "Hold":
        return replace(self, first_spline=(self.first_spline - tooth) % self.period(teeth))
