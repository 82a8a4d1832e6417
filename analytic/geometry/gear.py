"""A gear: its shape, material and flank modifications."""

from dataclasses import dataclass, field, replace
from math import inf, pi
from typing import Any

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.geometry.blank import Blank
from gearstiff.analytic.geometry.faults import Crack, Fault, LostMaterial, Runout, Wave
from gearstiff.analytic.geometry.flank import Flank
from gearstiff.analytic.geometry.hold import Hold
from gearstiff.analytic.geometry.shaft import Shaft
from gearstiff.analytic.geometry.tooth import Shape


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
class Web:
    width_mm: float
    rim_thickness_mm: float


@dataclass(frozen=True)
class Gear:
    shape: Shape
    material: Material
    flank: Flank = field(default_factory=Flank)
    web: Web | None = None  # as ISO 6336 sees the body
    blank: Blank | None = None  # None for a plain disc that touches over its whole face
    is_solid: bool = False  # so that its bore is only assumed
    beyond_flank: float = 0.0  # the height of a chamfer or rounding over the shape's tip
    rounding: tuple[float, float] | None = None  # the roll at which it starts, and its radius
    faults: tuple[Fault, ...] = ()
    runout: Runout | None = None
    piece: tuple[float, float] | None = None  # the rolls of the stretch of flank that is looked at
    shaft: Shaft | None = None  # then the shape's bore is its seat
    hold: Hold = field(default_factory=Hold)
    is_planet: bool = False  # so that both of its flanks are loaded
    waviness: tuple[Wave, ...] = ()  # by how much the loaded flanks stand proud

    def ground(self, **changes: Any) -> "Gear":
        return replace(self, flank=replace(self.flank, **changes))

    @property
    def bonded_shape(self) -> Shape:
        """The shape without the part that a solid model counts to the shaft."""
        return replace(self.shape, bore_radius=self.shaft.bond_radius) if self.shaft else self.shape

    @property
    def stresses_both_fillets(self) -> bool:
        return self.is_planet or self.hold.is_free

    @property
    def ends(self) -> tuple[float, float]:
        return self.piece or (self.shape.form_roll, self.shape.tip_roll)

    @property
    def last_roll(self) -> float:
        """Where the involute ends."""
        return self.rounding[0] if self.rounding else self.shape.tip_roll

    @property
    def cracks(self) -> dict[int, Crack]:
        """Those that the load opens, by tooth."""
        every = ((f.tooth, f.damage) for f in self.faults if isinstance(f.damage, Crack))
        return {tooth: crack for tooth, crack in every if not crack.is_shut}

    def healthy(self) -> "Gear":
        return replace(self, faults=(), runout=None, waviness=())

    @property
    def fault_period(self) -> int | None:
        """In mesh cycles, or None if all its teeth are true."""
        teeth = abs(self.shape.teeth)
        if self.faults or self.runout or any(wave.order % teeth for wave in self.waviness):
            return teeth
        return 1 if self.waviness else None

    def wavy(self, position: Floats) -> Floats:
        """The crests run along the contact lines, so all contacts of one instant stand as proud."""
        return sum((w.at(position / abs(self.shape.teeth)) for w in self.waviness), 0 * position)

    @property
    def is_broken(self) -> bool:
        return any(
            isinstance(f.damage, LostMaterial) and f.damage.depth == inf for f in self.faults
        )

    def lost_material(self, offset: int) -> list[LostMaterial]:
        """In the cycle around 0, the pair `offset` ahead of the reference is tooth -offset."""
        tooth = -offset % abs(self.shape.teeth)
        own = (fault.damage for fault in self.faults if fault.tooth == tooth)
        return [damage for damage in own if isinstance(damage, LostMaterial)]

    @property
    def twist_compliance(self) -> float:
        """Twist of the ring from bore to root, seen on the base circle, times b, in 1/MPa."""
        twist = abs(self.shape.bore_radius**-2 - self.shape.root_radius**-2)
        return self.shape.base_radius**2 * twist / (4 * pi * self.material.shear_modulus_MPa)
