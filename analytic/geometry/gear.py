"""A gear: its shape, material and flank modifications."""

from dataclasses import dataclass
from math import inf, pi
from typing import TypeVar

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.geometry.blank import Blank
from gearstiff.analytic.geometry.faults import Crack, Fault, Patch, Runout
from gearstiff.analytic.geometry.tooth import Shape

Damage = TypeVar("Damage", Crack, Patch)


@dataclass(frozen=True)
class Material:
    youngs_modulus_MPa: float
    poisson_ratio: float

    @property
    def shear_modulus_MPa(self) -> float:
        return self.youngs_modulus_MPa / (2 * (1 + self.poisson_ratio))

    def plane_modulus_MPa(self, plane: str) -> float:
        held = self.poisson_ratio**2 if plane == "strain" else 0.0
        return self.youngs_modulus_MPa / (1 - held)


@dataclass(frozen=True)
class TipRelief:
    """Amount and length (along the line of action), both in modules."""

    amount: float
    length: float
    exponent: float = 1.0


@dataclass(frozen=True)
class Deviation:
    """Depths under the involute at rising rolls, joined by straight lines. In modules."""

    rolls: tuple[float, ...]
    depths: tuple[float, ...]

    @property
    def peaks(self) -> Floats:
        """The rolls at which the flank stands prouder than on either side."""
        rises = np.diff(self.depths)
        return np.array(self.rolls[1:-1])[(rises[:-1] < 0) & (rises[1:] > 0)]


@dataclass(frozen=True)
class Web:
    width_mm: float
    rim_thickness_mm: float


@dataclass(frozen=True)
class Gear:
    shape: Shape
    material: Material
    tip_relief: TipRelief | None = None
    lead_crowning_um: float = 0.0
    web: Web | None = None  # as ISO 6336 sees the body
    blank: Blank | None = None  # None for a plain disc that touches over its whole face
    is_solid: bool = False  # so that its bore is only assumed
    end_relief: TipRelief | None = None  # its length runs across the face
    beyond_flank: float = 0.0  # the height of a chamfer or rounding over the shape's tip
    rounding: tuple[float, float] | None = None  # the roll at which it starts, and its radius
    deviation: Deviation | None = None
    faults: tuple[Fault, ...] = ()
    runout: Runout | None = None
    piece: tuple[float, float] | None = None  # the rolls of the stretch of flank that is looked at

    @property
    def ends(self) -> tuple[float, float]:
        return self.piece or (self.shape.form_roll, self.shape.tip_roll)

    @property
    def last_roll(self) -> float:
        """Where the involute ends."""
        return self.rounding[0] if self.rounding else self.shape.tip_roll

    @property
    def cracks(self) -> dict[int, Crack]:
        return {f.tooth: f.damage for f in self.faults if isinstance(f.damage, Crack)}

    @property
    def is_broken(self) -> bool:
        return any(isinstance(f.damage, Patch) and f.damage.depth == inf for f in self.faults)

    def damage_of(self, offset: int, kind: type[Damage]) -> list[Damage]:
        """In the cycle around 0, the pair `offset` ahead of the reference is tooth -offset."""
        tooth = -offset % abs(self.shape.teeth)
        return [f.damage for f in self.faults if f.tooth == tooth and isinstance(f.damage, kind)]

    def relief(self, roll: Floats) -> Floats:
        """Depth removed from the involute, in modules."""
        depth = np.zeros_like(roll)
        if self.deviation:
            depth = np.interp(roll, self.deviation.rolls, self.deviation.depths)
        if self.tip_relief is None:
            return depth
        into = 1 - (self.shape.tip_roll - roll) / self.tip_relief.length
        return depth + self.tip_relief.amount * np.clip(into, 0, 1) ** self.tip_relief.exponent

    @property
    def ring_compliance(self) -> float:
        """Twist of the ring from bore to root, seen on the base circle, times b, in 1/MPa."""
        twist = abs(self.shape.bore_radius**-2 - self.shape.root_radius**-2)
        return self.shape.base_radius**2 * twist / (4 * pi * self.material.shear_modulus_MPa)
