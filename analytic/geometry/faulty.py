"""A pair whose teeth are not all alike, so that it repeats only after several mesh cycles."""

from dataclasses import dataclass, replace
from math import lcm
from typing import Self

from gearstiff.analytic.geometry.transverse import Transverse


@dataclass(frozen=True, kw_only=True)
class FaultyTeeth(Transverse):
    partial_fault_elsewhere: bool = False  # in a cycle other than the one looked at

    @property
    def faulty_teeth(self) -> list[int]:
        """For each gear with faults, the number of teeth after which those repeat."""
        return [gear.fault_period for gear in self.gears if gear.fault_period]

    @property
    def has_faults(self) -> bool:
        return bool(self.faulty_teeth)

    @property
    def has_open_crack(self) -> bool:
        return any(gear.cracks for gear in self.gears)

    @property
    def has_partial_fault(self) -> bool:
        """Whether a spall, a break or a crack covers only part of the face."""
        return any(not fault.damage.is_through for gear in self.gears for fault in gear.faults)

    @property
    def period(self) -> int:
        """The mesh cycles after which the same teeth meet the same faults and splines again."""
        return lcm(*self.faulty_teeth, self.gear.hold.period(self.gear.shape.teeth))

    @property
    def usual_cycles(self) -> int:
        """Those that show all that happens: the period of any faults, or else one spline pitch."""
        return self.period if self.has_faults else self.gear.hold.pitch(self.gear.shape.teeth)

    def healthy(self) -> Self:
        return replace(self, pinion=self.pinion.healthy(), gear=self.gear.healthy())
