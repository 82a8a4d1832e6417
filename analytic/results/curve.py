"""What every method returns."""

from dataclasses import dataclass, field, fields
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from gearstiff.analytic.arrays import Complexes, Floats
from gearstiff.analytic.diagnostics import Diagnostic
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.results.curve_parts import (
    AlongTheLines,
    LoadSharing,
    Losses,
    OnShafts,
    RootStress,
    Stiffness,
    WithFaults,
)
from gearstiff.analytic.results.shown import Shown

REVOLUTION_KEYS = (
    "unloaded_transmission_error_um",
    "healthy_stiffness_N_per_m",
    "healthy_transmission_error_um",
)
SHAFT_KEYS = ("shaft_to_shaft_error_um", "load_centre_mm", "shaft_mismatch_um")
SHAFT_MISMATCH = (  # said wherever that result is shown
    "That mismatch is what the shafts add, compared with gears held rigidly at their bores. It "
    "changes with the distribution of the load, and does not include the tilt of the gear bodies, "
    "so it is not the helix slope to grind"
)
FRICTION_KEYS = (
    *("normal_force_N", "friction_force_N", "loss_share"),
    *("flash_temperature_K", "film_thickness_um", "film_ratio"),
)
ON_A_FINER_MESH = "greatest_on_a_finer_mesh"  # in `details`: a forecast, by the key of the result
GEAR_NAMES = ("pinion", "gear")
ROOT_STRESS_PARTS = ("MPa", "diameter_mm", "angle_deg", "face_mm")
ROOT_STRESS_KEYS = tuple(
    f"{g}_root_stress_{part}" for part in ROOT_STRESS_PARTS for g in GEAR_NAMES
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Curve(Losses, OnShafts, RootStress, AlongTheLines, LoadSharing, WithFaults, Stiffness, Shown):
    """The stiffness of a pair against position, as `curve` returns it.

    Each array has a row for each position. A result that the method does not compute is ``None``,
    and is left out of the JSON. The main panel shows the secant and the tangent stiffness.

    Attributes
    ----------
    method, force_N, single_pair
        The method, the normal force, and whether only the reference tooth pair could touch.
    pinion_teeth, gear_teeth, contact_ratio, driver
        The pair that was solved.
    position
        The reference pair's distance from the pitch point, in base pitches.
    stiffness_N_per_m, tangent_stiffness_N_per_m
        The secant and the tangent mesh stiffness.
    transmission_error_um, unloaded_transmission_error_um
        The transmission error under the load, and without load.
    torsional_lever_mm
        The pinion's torque divided by the normal force. Times its square, a stiffness becomes a
        torsional one.
    tooth_pairs, load_share
        The number j of each tooth pair, which is at position n + j, and a column with its share of
        the load.
    tip_corner_load_share
        The share of the load on contacts that reach a tip corner.
    peak_pressure_MPa
        The maximum pressure on any flank.
    pinion_deflection_um, gear_deflection_um
        Each gear's part of the deflection, split by strain energy. Only ``fem`` gives them.
    pinion_root_stress_MPa, gear_root_stress_MPa
        The maximum tensile stress in each gear's fillets.
    pinion_root_stress_diameter_mm, gear_root_stress_diameter_mm
        The diameter on which that stress lies.
    pinion_root_stress_angle_deg, gear_root_stress_angle_deg
        The angle between the fillet's tangent and the tooth's centre line at that point.
    pinion_root_stress_face_mm, gear_root_stress_face_mm
        The distance of that point from the mid face.
    root_stress
        For each gear, the ``greatest_MPa`` over all positions with its location. Beside it are ISO
        6336-3's ``iso_nominal_MPa``, ``iso_factors`` and ``iso_notes``. If a rim is free to bend,
        ``range_MPa`` is the greatest range of stress at any one point of a fillet.
    face_position_mm, line_position, line_load_N_per_mm
        Each slice's place across the face, its place along the path in base pitches, and its load.
        They are left out if there would be over a million values.
    face_load_factor
        The maximum load per unit width divided by its mean, with the load summed over the tooth
        pairs and the positions. With faults or splines, it is that of the worst mesh cycle.
    contact_length_mm
        For a helical pair, the total length of the contact lines within the theoretical path.
    contact_length_fluctuation_pct, stiffness_fluctuation_pct
        For a helical pair, the range of that length and of the stiffness, as a share of the mean.
        The positions must cover a cycle.
    period_cycles
        The number of mesh cycles after which the curve repeats. It is 1 without faults or splines.
    healthy_stiffness_N_per_m, healthy_transmission_error_um
        For a pair with faults, the results of the same pair without them.
    shaft_to_shaft_error_um
        On shafts, the transmission error between the two places where the torque acts. A gear
        without a shaft counts from its bore.
    load_centre_mm
        On shafts, the distance of the resultant force from the middle of the contact.
    shaft_mismatch_um
        The lead mismatch that the shafts add to the same gears on rigid bores. It is not the slope
        to grind.
    shafts
        For each gear, the shaft's deflection line as ``place_mm`` and ``deflection_um``, each
        ``bearing_force_N`` with its part ``bearing_force_in_plane_N``, and the ``axial_force_N``.
    loss_factor, local_loss_factor
        The gear loss factor H_V from the solved loads, which needs no friction. It is the mean of
        the local one over a cycle. The local one is not in the JSON.
    normal_force_N, friction_force_N
        With friction or an oil, the sums over the tooth pairs. The friction is that on the pinion,
        and is positive towards its tip. ``force_N`` stays the nominal force.
    loss_share
        The power that friction takes at each position, as a share of the power put in.
    efficiency, power_loss_W
        Those of the mesh over a cycle. The efficiency is a fraction, and the power needs a speed.
    flash_temperature_K
        The maximum rise of a contact's temperature over that of the bulk.
    film_thickness_um, film_ratio
        The minimum oil film of any contact, and its ratio to the mean roughness Ra.
    details
        Whatever is particular to the method, such as its options or ISO's factors.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.example("first-gear")
    >>> curve = gearstiff.curve(case, positions=20)
    >>> curve.to_dataframe().columns[:2].tolist()
    ['position', 'stiffness_N_per_m']
    >>> curve.plot().savefig("first-gear.png")
    """

    warnings: list[str] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)

    def __call__(self, pinion_angle_rad: ArrayLike, tangent: bool = False) -> Floats:
        """Evaluate the stiffness as a periodic function.

        Parameters
        ----------
        pinion_angle_rad
            The pinion's angle in rad. At 0, the reference tooth pair is at the pitch point.
        tangent
            Whether to take the tangent stiffness, and not the secant.

        Returns
        -------
        numpy.ndarray
            The stiffness in N/m.
        """
        self._require_cycle("be called as a periodic function")
        period, position = self.period_cycles, np.sort(self.position % self.period_cycles)
        if period > 1 and np.diff(np.r_[position, position[0] + period]).max() > 1:
            raise InputError(
                f"the curve repeats only after {period} cycles, and its positions do not cover "
                "them all; solve a whole revolution"
            )
        wanted = np.asarray(pinion_angle_rad, float) * self.pinion_teeth / (2 * np.pi)
        return np.interp(wanted, self.position, self._stiffness(tangent), period=period)

    def fourier(self, harmonics: int = 3, tangent: bool = False) -> tuple[float, Floats, Floats]:
        """Expand the stiffness as k(n) = mean + sum of a_j cos(2 pi j n) + b_j sin(2 pi j n).

        Parameters
        ----------
        harmonics
            The highest mesh harmonic. With faults, j rises to it in steps of 1 / ``period_cycles``.
        tangent
            Whether to take the tangent stiffness, and not the secant.

        Returns
        -------
        tuple
            The mean, the array of a_j and the array of b_j, all in N/m.
        """
        self._require_cycle("give Fourier coefficients")
        terms = spectrum(self, self._stiffness(tangent), harmonics)
        return float(terms[0].real / 2), terms[1:].real, -terms[1:].imag

    def summary(self) -> list[str]:
        stiffness, error = self.stiffness_N_per_m / 1e6, self.transmission_error_um
        return [
            f"The curve was computed by {self.method}, at {self.force_N:.5g} N and "
            f"{len(self.position)} positions.",
            f"The stiffness is {stiffness.mean():.4g} MN/m on average, and runs from "
            f"{stiffness.min():.4g} to {stiffness.max():.4g}.",
            f"The transmission error is {error.mean():.4g} um on average, and "
            f"{np.ptp(error):.3g} um from peak to peak.",
        ]

    def to_dict(self) -> dict[str, Any]:
        """Return plain lists and numbers, as ``--json`` prints them."""
        return plain_fields(self, with_none=False)

    def _stiffness(self, tangent: bool) -> Floats:
        return self.tangent_stiffness_N_per_m if tangent else self.stiffness_N_per_m

    def _require_cycle(self, wish: str) -> None:
        if self.single_pair:
            raise InputError(f"a single-pair curve does not repeat, so it cannot {wish}")


class Periodic(Protocol):
    @property
    def position(self) -> Floats: ...

    @property
    def period_cycles(self) -> int: ...


def spectrum(curve: Periodic, values: Floats, harmonics: int) -> Complexes:
    """Complex amplitudes of any result by position, at the orders of `Curve.fourier` and at 0."""
    period, count = curve.period_cycles, len(curve.position)
    folded = (curve.position - curve.position[0] + 1e-8) % period - 1e-8
    per_period = 1 + int((np.diff(np.sort(folded)) > 1e-7).sum())
    steps = np.rint(folded * per_period / period).astype(int)
    even = np.allclose(folded, steps * period / per_period, atol=1e-6)
    if not even or np.ptp(np.bincount(steps, minlength=per_period)):
        span = "one cycle" if period == 1 else f"the whole period of {period} cycles"
        span += f"; set cycles to {period}" * (period > 1)
        raise InputError(
            f"Fourier coefficients need evenly spaced positions over {span}", "positions"
        )
    if not isinstance(harmonics, int | np.integer):
        raise InputError(f"harmonics = {harmonics!r} must be a whole number", "harmonics")
    if not 0 <= 2 * harmonics * period < per_period:
        raise InputError(
            f"harmonics = {harmonics} must be at least 0 and under half of the "
            f"{per_period // period} positions; ask for more positions, or fewer harmonics",
            "harmonics",
        )
    orders = np.arange(harmonics * period + 1)
    terms = np.fft.rfft(np.bincount(steps, values))[orders] * 2 / count
    return terms * np.exp(-2j * np.pi * orders * curve.position[0] / period)


def stiffness_loss(curve: Curve) -> Floats | None:
    """The share of the healthy stiffness that the faults take at each position."""
    healthy = curve.healthy_stiffness_N_per_m
    return None if healthy is None else 1 - curve.stiffness_N_per_m / healthy


def plain(value: Any) -> Any:
    """As JSON holds it."""
    if isinstance(value, Diagnostic):
        return value.to_dict()
    if isinstance(value, list):
        return list(map(plain, value))
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def plain_fields(result: Any, with_none: bool = True) -> dict[str, Any]:
    """A result's fields as JSON holds them. Those with `repr=False` are left out."""
    known = {f.name: getattr(result, f.name) for f in fields(result) if f.repr}
    return {name: plain(value) for name, value in known.items() if with_none or value is not None}
