"""What slices pass on to each other, in a form whose coefficients are fitted to `fem-3d`."""

from dataclasses import dataclass, replace
from math import sin

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.line_contact import Influence, LineSolution
from gearstiff.analytic.contact.patch import Site
from gearstiff.analytic.contact.sharing import Springs
from gearstiff.analytic.contact.slices import Slices, cut_slices
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.methods import validity
from gearstiff.analytic.methods.slice_sources import Section

LOCAL_DEPTH = 0.5  # modules: the flattening is measured down to about this depth


@dataclass(frozen=True)
class Coupling:
    """How a tooth and the body under it carry a load along the face. Fitted to `fem-3d`."""

    tooth_length: float  # in modules: how far a slice's load spreads along its own tooth
    body_length: float  # the same, in the body that it shares with other teeth
    end_softening: float  # the free faces add this / (width + 4) to the compliance
    helix_softening: float  # and the helix this times sin^2 of its base angle
    plate_bending: float  # these two: see `plate_compliance`
    plate_exponent: float


def plate_compliance(pair: GearPair, coupling: Coupling) -> float:
    """The axial part of the load bends each gear as a plate clamped at its bore."""
    if pair.helices == 2:  # the two axial forces cancel
        return 0.0
    compliance = 0.0
    for gear in pair.gears:
        radius, bore = gear.shape.pitch_radius, gear.shape.bore_radius
        slenderness = ((radius - bore) / pair.face_width) ** 2
        taper = (radius / bore) ** coupling.plate_exponent
        compliance += (
            coupling.plate_bending * slenderness * taper / gear.material.youngs_modulus_MPa
        )
    return compliance * sin(pair.base_helix_angle) ** 2


def spreading(face: Floats, loaded: Floats, width: float, length: float, count: int) -> Floats:
    """exp(-distance / length), reflected at both faces. Its mean over the face is 1."""
    one, other = face[:, :, None], loaded[:, None, :]
    apart, total = abs(one - other), one + other
    paths = sum(
        np.exp(-d / length) for d in (apart, 2 * width - apart, width + total, width - total)
    )
    return paths * count * np.tanh(width / count / length / 2) / -np.expm1(-2 * width / length)


@dataclass(frozen=True)
class Coupled:
    """Only the flattening of the flanks stays in its slice; the rest spreads along the face."""

    section: Section
    coupling: Coupling
    count: int
    shared: float  # the compliance of the body between two neighbouring teeth
    partial_slices = False
    tilts = False

    @classmethod
    def of(cls, section: Section, coupling: Coupling, pair: GearPair, count: int) -> "Coupled":
        middle = float(np.mean(pair.path))
        slices = cut_slices(pair, np.array([middle + 0.5]), False, False, 1)
        nearest = slices.columns(abs(slices.position - middle).argsort(1)[:, :2])
        if (across := section.across_teeth(nearest, nearest)) is None:
            raise InputError(
                "coupling=fitted needs source=general or source=fem, since energy does not couple "
                "the teeth through the gear body"
            )
        return cls(section, coupling, count, max(float(across[0, 0, 1]), 0))

    @property
    def corner_contact(self) -> bool:
        return self.section.corner_contact

    def lone_springs(self, slices: Slices) -> Springs:
        springs = self.section.lone_springs(slices)
        return replace(springs, body=springs.body + plate_compliance(slices.pair, self.coupling))

    def influence(self, slices: Slices, peak: Floats) -> Influence:
        structure = self._structure(slices, peak)
        return Influence(self._matrix(slices, slices, structure, structure), structure)

    def feels_load(self, slices: Slices, peak: Floats) -> bool:
        return True

    def opening(self, others: Slices, solution: LineSolution) -> Floats:
        structures = (self._structure(each, solution.peak) for each in (others, solution.slices))
        matrix = self._matrix(others, solution.slices, *structures)
        return np.einsum("pij,pj->pi", matrix, solution.state.loads)

    def _matrix(self, slices: Slices, loaded: Slices, ours: Floats, theirs: Floats) -> Floats:
        """`ours` and `theirs` are the structural compliances of both sets of slices."""
        pair, coupling = slices.pair, self.coupling
        across, same_tooth = (
            self.section.across_teeth(slices, loaded),
            slices.teeth_from(loaded) == 0,
        )
        assert across is not None
        shared = np.minimum(self.shared, ours), np.minimum(self.shared, theirs)
        in_tooth, in_body = (
            np.sqrt(one[:, :, None] * other[:, None, :]) * same_tooth
            for one, other in ((ours - shared[0], theirs - shared[1]), shared)
        )
        tooth, body = (
            spreading(slices.face, loaded.face, pair.face_width, length, self.count)
            for length in (coupling.tooth_length, coupling.body_length)
        )
        ends = coupling.end_softening / (pair.face_width + 4)
        helix = coupling.helix_softening * sin(pair.base_helix_angle) ** 2
        return (in_tooth * tooth + (across + in_body) * body) * (1 + ends + helix)

    def _structure(self, slices: Slices, peak: Floats) -> Floats:
        """A slice's own compliance without its flattening."""
        pair, lone, loads = (
            slices.pair,
            self.section.lone_springs(slices),
            peak + np.zeros(slices.gap.shape),
        )
        whole = lone.compliance + (lone.flattening(loads) / loads if lone.flattening else 0)
        patch = Site.of(pair, slices.position, slices.approach).patch(
            loads, pair.contact_modulus_MPa
        )
        local = np.maximum(patch.logarithm + np.log(LOCAL_DEPTH), 1)
        return np.maximum(whole - 2 / (np.pi * pair.contact_modulus_MPa) * local, 0.1 * whole)


def coupling_diagnostics(pair: GearPair) -> list[Diagnostic]:
    """The span of the solids that the shipped coupling was fitted to and tested on."""
    diagnostics = validity.outside(
        "face_width_mm in modules", pair.face_width, (3, 45), "face_width_mm"
    )
    diagnostics += validity.key_outside(
        "helix_angle_deg", abs(np.degrees(pair.helix_angle)), (0, 42)
    )
    if pair.is_internal:
        diagnostics.append(diagnostic("coupling-for-external", "gear.teeth"))
    if pair.helices == 2 or any(gear.blank for gear in pair.gears):
        diagnostics.append(diagnostic("coupling-for-discs"))
    if pair.plane != "strain":
        diagnostics.append(diagnostic("coupling-for-strain", "plane"))
    return diagnostics
