"""What every method returns."""

from dataclasses import dataclass, field, fields
from enum import IntEnum, auto
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gearstiff.analytic.arrays import Floats, Integers, Points
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.results.shown import Shown

REVOLUTION_KEYS = (
    "unloaded_transmission_error_um",
    "healthy_stiffness_N_per_m",
    "healthy_transmission_error_um",
)
SHAFT_KEYS = ("shaft_to_shaft_error_um", "load_centre_mm", "shaft_mismatch_um")
SHAFT_MISMATCH = (  # said wherever that result is shown
    "That mismatch is what the shafts add to gears on rigid bores. It leaves out the tilt of the "
    "gears' own bodies, so it is not the helix slope to grind; `gearstiff relief` chooses one."
)
ON_A_FINER_MESH = "greatest_on_a_finer_mesh"  # in `details`: a forecast, by the key of the result
GEAR_NAMES = ("pinion", "gear")
ROOT_STRESS_PARTS = ("MPa", "diameter_mm", "angle_deg", "face_mm")
ROOT_STRESS_KEYS = tuple(
    f"{g}_root_stress_{part}" for part in ROOT_STRESS_PARTS for g in GEAR_NAMES
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Curve(Shown):
    """Stiffness against position. Arrays have a row per position; see docs/python.md."""

    method: str
    contact_ratio: float
    pinion_teeth: int
    force_N: float
    single_pair: bool
    position: Floats
    stiffness_N_per_m: Floats
    tangent_stiffness_N_per_m: Floats
    transmission_error_um: Floats
    unloaded_transmission_error_um: Floats
    torsional_lever_mm: float
    gear_teeth: int
    period_cycles: int = 1
    healthy_stiffness_N_per_m: Floats | None = None
    healthy_transmission_error_um: Floats | None = None
    tooth_pairs: Integers | None = None
    load_share: Floats | None = None
    peak_pressure_MPa: Floats | None = None
    tip_corner_load_share: Floats | None = None
    pinion_deflection_um: Floats | None = None
    gear_deflection_um: Floats | None = None
    face_position_mm: Floats | None = None
    line_position: Floats | None = None
    line_load_N_per_mm: Floats | None = None
    face_load_factor: float | None = None
    pinion_root_stress_MPa: Floats | None = None
    gear_root_stress_MPa: Floats | None = None
    pinion_root_stress_diameter_mm: Floats | None = None
    gear_root_stress_diameter_mm: Floats | None = None
    pinion_root_stress_angle_deg: Floats | None = None
    gear_root_stress_angle_deg: Floats | None = None
    pinion_root_stress_face_mm: Floats | None = None
    gear_root_stress_face_mm: Floats | None = None
    root_stress: dict[str, dict[str, Any]] | None = None
    load_centre_mm: Floats | None = None
    shaft_to_shaft_error_um: Floats | None = None
    shaft_mismatch_um: Floats | None = None
    shafts: dict[str, dict[str, Any]] | None = None
    contact_length_mm: Floats | None = None
    contact_length_fluctuation_pct: float | None = None
    stiffness_fluctuation_pct: float | None = None
    driver: str = "pinion"
    warnings: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)

    @property
    def sense(self) -> int:
        """Whether the position rises with time, or falls."""
        return 1 if self.driver == "pinion" else -1

    def __call__(self, pinion_angle_rad: ArrayLike, tangent: bool = False) -> Floats:
        """Stiffness in N/m at any pinion angle; 0 has the reference pair at the pitch point."""
        self._require_cycle("be called as a periodic function")
        period, position = self.period_cycles, np.sort(self.position % self.period_cycles)
        if period > 1 and np.diff(np.r_[position, position[0] + period]).max() > 1:
            raise InputError(
                f"the curve repeats only after {period} cycles, and does not cover them; solve a "
                "whole revolution"
            )
        wanted = np.asarray(pinion_angle_rad, float) * self.pinion_teeth / (2 * np.pi)
        return np.interp(wanted, self.position, self._stiffness(tangent), period=period)

    def fourier(self, harmonics: int = 3, tangent: bool = False) -> tuple[float, Floats, Floats]:
        """Mean, a and b of k(n) = mean + sum of a_j cos(2 pi j n) + b_j sin(2 pi j n), in N/m.

        With faults, j rises in steps of 1 / `period_cycles` up to the mesh harmonic `harmonics`.
        """
        self._require_cycle("give Fourier coefficients")
        terms = spectrum(self, self._stiffness(tangent), harmonics)
        return float(terms[0].real / 2), terms[1:].real, -terms[1:].imag

    def summary(self) -> list[str]:
        stiffness, error = self.stiffness_N_per_m / 1e6, self.transmission_error_um
        return [
            f"By {self.method}, at {self.force_N:.5g} N and {len(self.position)} positions.",
            f"The stiffness is {stiffness.mean():.4g} MN/m on average, and runs from "
            f"{stiffness.min():.4g} to {stiffness.max():.4g}.",
            f"The transmission error swings by {np.ptp(error):.3g} um about {error.mean():.4g}.",
        ]

    def to_dict(self) -> dict[str, Any]:
        """Plain lists and numbers, as `--json` prints them. What the method lacks is left out."""
        known = {f.name: getattr(self, f.name) for f in fields(self)}
        return {name: plain(value) for name, value in known.items() if value is not None}

    def _stiffness(self, tangent: bool) -> Floats:
        return self.tangent_stiffness_N_per_m if tangent else self.stiffness_N_per_m

    def _require_cycle(self, wish: str) -> None:
        if self.single_pair:
            raise InputError(f"a single-pair curve does not repeat, so it cannot {wish}")


def spectrum(curve: Curve, values: Floats, harmonics: int) -> Points:
    """Complex amplitudes of any result by position, at the orders of `Curve.fourier` and at 0."""
    period, count = curve.period_cycles, len(curve.position)
    folded = (curve.position - curve.position[0] + 1e-8) % period - 1e-8
    per_period = 1 + int((np.diff(np.sort(folded)) > 1e-7).sum())
    steps = np.rint(folded * per_period / period).astype(int)
    even = np.allclose(folded, steps * period / per_period, atol=1e-6)
    if not even or np.ptp(np.bincount(steps, minlength=per_period)):
        span = "one cycle" if period == 1 else f"the whole period of {period} cycles"
        raise InputError(f"Fourier coefficients need evenly spaced positions over {span}")
    if not isinstance(harmonics, int | np.integer):
        raise InputError(f"harmonics = {harmonics!r} must be a whole number")
    if not 0 <= 2 * harmonics * period < per_period:
        raise InputError(
            f"harmonics = {harmonics} must be at least 0 and under half of the "
            f"{per_period // period} positions; ask for more positions"
        )
    orders = np.arange(harmonics * period + 1)
    terms = np.fft.rfft(np.bincount(steps, values))[orders] * 2 / count
    return terms * np.exp(-2j * np.pi * orders * curve.position[0] / period)


def plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


class Extent(IntEnum):
    """How much of an answer is wanted. Each holds those before it."""

    TRIAL = auto()  # the loads and the transmission error, as roughly as a search can take them
    CONTACT = auto()  # the same, to the solver's tolerance
    STRESS = auto()  # the root stress, and the shafts' results
    CONVERGENCE = auto()  # the forecast of a finer mesh, which only warns


@dataclass(frozen=True, eq=False)
class Request:
    """What every method is asked: a gear pair, a load and positions."""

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
        self, method: str, approach: Floats, unloaded: Floats, tangent_MPa: Floats, **extra: Any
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
            **extra,
        )
