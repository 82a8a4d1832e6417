"""A gear as it is felt away from a loaded tooth, and how its hold changes that.

By Saint-Venant's principle, the rest of a gear feels only the resultants of a tooth's load. So each
sector has a few `ports`: those resultants, and even tractions on strips of the held surface. Their
compliance G is the same for any two sectors that lie equally far apart, and so it acts by a
convolution round the gear. On a free surface, G is that of the hold `mean`.

Rollers and splines act on `pads`, which are sums of strips. Splines hold their pads still. They
have the forces s, and let the gear make the mean motion q, for which

    [H  r] [s]     [P G w]
    [r' 0] [q] = - [ R' w],

under the loads w on the teeth. P sums strips into pads, H = P G P', and the rigid motions move
the ports by R and the pads by r = P R.

Lengths are in modules, and a force is F / m^2 in MPa.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearstiff.analytic.arrays import Complexes, Floats, Integers
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.geometry.gear import Gear

STRIPS = 6  # of the held surface, in each sector
STRIPS_PER_PAD = 2  # of a spline, at least; fewer would ask for more than the mesh resolves
MOST_PADS_PER_SPLINE = 12
MOST_ROLLERS = 96  # at two in each sector; a larger gear has one


@dataclass(frozen=True, eq=False)
class FarField:
    """For a unit modulus. The tooth's ports come first, and then each band's strips.

    A band is a stretch of the face. The strips run towards the next sector.
    """

    between: Floats  # [j]: the ports of sector j under loads on those of sector 0
    stress: Floats  # [j]: likewise, as (layer, component, gauge, port)
    rigid: Floats  # (port, motion): how x, y and the rotation move the ports of sector 0
    mirror: Floats  # the sign that each of the tooth's ports takes in a mirror
    gauge_places: Floats
    layer_middles: Floats | None = None  # None in the plane

    @cached_property
    def spectra(self) -> tuple[Complexes, Complexes]:
        stress = self.stress.reshape(len(self.stress), -1, self.stress.shape[-1])
        return np.fft.rfft(self.between, axis=0), np.fft.rfft(stress, axis=0).astype(np.complex64)


def _convolved(spectrum: Complexes, loads: Floats) -> Floats:
    """The response (case, sector, ...) to the loads (case, sector, port)."""
    from scipy import fft  # which keeps single precision

    waves = fft.rfft(loads, axis=1).transpose(1, 0, 2).astype(spectrum.dtype)
    return fft.irfft(waves @ spectrum.swapaxes(1, 2), loads.shape[1], axis=0).swapaxes(0, 1)


@dataclass(frozen=True, eq=False)
class HeldGear:
    """A gear's far field with its material and its hold. Loads are (case, sector, port)."""

    gear: Gear
    field: FarField

    @staticmethod
    @lru_cache(maxsize=8)
    def of(gear: Gear, field: FarField) -> "HeldGear":
        """Like planets share one, with all that it has worked out."""
        return HeldGear(gear, field)

    @property
    def teeth(self) -> int:
        return len(self.field.between)

    @property
    def tooth_ports(self) -> int:
        return len(self.field.mirror)

    @cached_property
    def rigid(self) -> Floats:
        """R as (sector, port, motion), with the motions of `Meshing.closing`."""
        x, y, rotation = self.field.rigid.T
        along = np.exp(-2j * np.pi * np.arange(self.teeth) / self.gear.shape.teeth)[:, None]
        along = along * (x + 1j * y)
        return np.stack([along.real, along.imag, rotation + 0 * along.real], -1)

    @cached_property
    def pads(self) -> Floats:
        """P as (pad, sector, port): each pad's unit force, spread over the strips."""
        hold, edges = self.gear.hold, np.arange(self.teeth * STRIPS + 1) / STRIPS - 0.5
        if hold.kind == "rollers":
            width = 0.5 if 2 * self.teeth <= MOST_ROLLERS else 1.0
            starts = np.arange(-0.5, self.teeth - 0.5, width)
        else:
            whole = hold.spline_width * self.teeth / (2 * np.pi)
            count = int(np.clip(whole * STRIPS / STRIPS_PER_PAD, 1, MOST_PADS_PER_SPLINE))
            middles = hold.first_spline + np.arange(hold.splines) * self.teeth / hold.splines
            width = whole / count
            starts = np.add.outer(middles - whole / 2, width * np.arange(count)).ravel()
        turns = self.teeth * np.arange(-2, 2)[:, None, None]
        covered = np.clip(edges - starts[:, None] - turns, 0, width).sum(0)
        shares = (np.diff(covered) / width).reshape(len(starts), self.teeth, STRIPS)
        bands = np.eye((len(self.field.rigid) - self.tooth_ports) // STRIPS)
        on_strips = np.einsum("ab,pjs->apjbs", bands, shares)
        on_strips = on_strips.reshape(len(bands) * len(starts), self.teeth, -1)
        return np.pad(on_strips, [(0, 0), (0, 0), (self.tooth_ports, 0)])

    def on_mean_hold(self, loads: Floats) -> Floats:
        return _convolved(self.field.spectra[0], loads) / self.gear.material.youngs_modulus_MPa

    @cached_property
    def under_pads(self) -> Floats:
        """P G, as (pad, sector, port)."""
        return self.on_mean_hold(self.pads)

    @cached_property
    def between_pads(self) -> Floats:
        """H."""
        return np.tensordot(self.pads, self.under_pads, ((1, 2), (1, 2)))

    @cached_property
    def rigid_pads(self) -> Floats:
        """r, as (pad, motion)."""
        return np.tensordot(self.pads, self.rigid, 2)

    @property
    def roller_compliance(self) -> float:
        """A rigid bore presses on half of the rollers, and then has the stated stiffness."""
        return float((self.rigid_pads[:, 0] ** 2).sum() / 2 / self.gear.hold.radial_stiffness)

    @cached_property
    def _splines(self) -> tuple[Floats, Floats]:
        """The right side of the splines' equation for each port, and its solution."""
        scale = self.between_pads[0, 0]  # brings the rows to one size
        rigid = scale * self.rigid_pads
        matrix = np.block([[self.between_pads, rigid], [rigid.T, np.zeros((3, 3))]])
        sides = np.concatenate([self.under_pads.transpose(1, 2, 0), scale * self.rigid], -1)
        return sides, -sides @ np.linalg.pinv(matrix, 1e-10, hermitian=True)

    def with_splines(self, loads: Floats) -> Floats:
        """These loads on the teeth, and the forces with which any splines answer."""
        if self.gear.hold.kind != "splines":
            return loads
        forces = np.tensordot(loads, self._splines[1][..., :-3], 2)
        return loads + np.tensordot(forces, self.pads, 1)

    def moved(self, loads: Floats) -> Floats:
        """How far these loads move each port."""
        moved = self.on_mean_hold(loads)
        if self.gear.hold.kind == "splines":
            sides, solved = self._splines
            moved += np.inner(np.tensordot(loads, solved, 2), sides)
        return moved

    def between_teeth(self, sectors: Integers, apart: Floats) -> Floats:
        """The compliance (position, tooth, tooth, port, port) between these sectors' teeth.

        G is weighted by `apart` (tooth, tooth), since a mesh's own matrix holds its own part.
        """
        size, modulus = self.tooth_ports, self.gear.material.youngs_modulus_MPa
        distance = (sectors[:, :, None] - sectors[:, None, :]) % self.teeth
        found = self.field.between[:, :size, :size][distance] * (apart / modulus)[..., None, None]
        if self.gear.hold.kind == "splines":
            sides, solved = (each[:, :size][sectors] for each in self._splines)
            found += sides[:, :, None] @ solved[:, None].swapaxes(-1, -2)
        return found

    def stress(self, loads: Floats) -> Floats:
        """The stress (case, sector, layer, component, gauge) all round the gear."""
        stress = _convolved(self.field.spectra[1], self.with_splines(loads))
        return stress.reshape(len(loads), *self.field.stress.shape[:-1])
