"""What every method is asked."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Any

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.diagnostics import Diagnostic, reported
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.results.curve import Curve


class Extent(IntEnum):
    """How much of an answer is wanted. Each holds those before it."""

    TRIAL = auto()  # the loads and the transmission error, as roughly as a search can take them
    CONTACT = auto()  # the same, to the solver's tolerance
    STRESS = auto()  # the root stress, and the shafts' results
    CONVERGENCE = auto()  # the forecast of a finer mesh, which only warns


@dataclass(frozen=True, eq=False)
class Request:
    """A gear pair, a load and positions."""

    pair: GearPair
    force_N: float
    position: Floats
    single_pair: bool = False
    cycles: int = 1  # that the positions fill, if they were asked for by count
    extent: Extent = Extent.CONVERGENCE

    @property
    def load_MPa(self) -> float:
        """F / (b m). Times a compliance in 1/MPa, it gives a deflection in modules."""
        return self.force_N / (self.pair.face_width_mm * self.pair.module_mm)

    def answer(
        self,
        method: str,
        approach: Floats,
        unloaded: Floats,
        tangent_MPa: Floats,
        diagnostics: Iterable[Diagnostic] = (),
        **extra: Any,
    ) -> Curve:
        """A curve from the loaded and unloaded approach in modules and the tangent per width."""
        pair = self.pair
        return Curve(
            method=method,
            contact_ratio=pair.contact_ratio,
            pinion_teeth=pair.pinion.shape.teeth,
            torsional_lever_mm=1e3 / pair.force_from_torque(1.0),
            force_N=self.force_N,
            single_pair=self.single_pair,
            position=self.position,
            stiffness_N_per_m=1e3 * self.force_N / ((approach - unloaded) * pair.module_mm),
            tangent_stiffness_N_per_m=1e3 * tangent_MPa * pair.face_width_mm,
            transmission_error_um=1e3 * approach * pair.module_mm,
            unloaded_transmission_error_um=1e3 * unloaded * pair.module_mm,
            gear_teeth=pair.gear.shape.teeth,
            driver=pair.driver,
            **reported(diagnostics),
            **extra,
        )
