"""The method `slicing`: thin spur slices side by side, each as stiff as a plane model says."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.line_contact import Influence, LineSolution
from gearstiff.analytic.contact.line_curve import SlicedMethod, line_curve
from gearstiff.analytic.contact.sharing import Springs
from gearstiff.analytic.contact.slices import Slices, default_slices
from gearstiff.analytic.diagnostics import diagnostic
from gearstiff.analytic.methods import energy, general
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request


class Section(Protocol):
    """A plane model of the teeth, as a source of slice stiffness."""

    @property
    def corner_contact(self) -> bool: ...

    def lone_springs(self, slices: Slices) -> Springs: ...

    def across_teeth(self, slices: Slices, loaded: Slices) -> Floats | None:
        """The compliance (position, slice, loaded slice) of other teeth, as if in one section."""


@dataclass(frozen=True)
class EnergySection:
    contact: str = "linear"
    beam: str = "root"
    corner_contact = False

    def lone_springs(self, slices: Slices) -> Springs:
        pair, rolls = slices.pair, slices.approach.rolls
        terms = energy.tooth_terms(pair, rolls, self.beam)
        if pair.has_open_crack:
            z, half = pair.axial(slices.face), slices.weight * pair.face_width / 2
            sound = np.asarray(sum(terms.values()) + energy.linear_contact(pair))
            stretch = z - half, z + half
            terms |= energy.crack_terms(pair, rolls, slices.tooth_pair, stretch, self.beam, sound)
        return energy.energy_springs(pair, terms, self.contact)

    def across_teeth(self, slices: Slices, loaded: Slices) -> None:
        return None


@dataclass(frozen=True)
class GeneralSection:
    formula: general.GeneralFormula
    corner_contact = True

    def lone_springs(self, slices: Slices) -> Springs:
        return self.formula.lone_springs(slices.pair, slices.position, slices.approach)

    def across_teeth(self, slices: Slices, loaded: Slices) -> Floats:
        rolls = slices.approach.rolls[..., None], loaded.approach.rolls[..., None, :]
        apart = abs(slices.teeth_from(loaded))
        return self.formula.between(slices.pair, *rolls, apart) * (apart > 0)


@dataclass(frozen=True)
class Uncoupled:
    """A slice feels only the other teeth of its own section, and the twist of the two rings."""

    section: Section
    partial_slices = False
    tilts = False

    @property
    def corner_contact(self) -> bool:
        return self.section.corner_contact

    def lone_springs(self, slices: Slices) -> Springs:
        return self.section.lone_springs(slices)

    def influence(self, slices: Slices, peak: Floats) -> Influence | None:
        return None if (matrix := self._matrix(slices, slices)) is None else Influence(matrix)

    def feels_load(self, slices: Slices, peak: Floats) -> bool:
        return False

    def opening(self, others: Slices, solution: LineSolution) -> Floats:
        matrix = np.asarray(self._matrix(others, solution.slices))
        return np.einsum("pij,pj->pi", matrix, solution.state.loads)

    def _matrix(self, slices: Slices, loaded: Slices) -> Floats | None:
        if (matrix := self.section.across_teeth(slices, loaded)) is None:
            return None
        same = slices.index[:, :, None] == loaded.index[:, None, :]
        return matrix * same / np.sqrt(slices.weight[:, :, None] * loaded.weight[:, None, :])


def energy_method(request: Request, contact: str = "linear", beam: str = "root") -> Curve:
    """The method `energy`. It takes a pair that varies across the face only if that is cracked."""
    pair = request.pair
    if not (pair.helix_angle or pair.has_lead_modification):
        return energy.energy(request, contact, beam)
    said = [*energy.range_diagnostics(pair, beam), diagnostic("uncoupled-slices")]
    model = Uncoupled(EnergySection(contact, beam))
    return line_curve(SlicedMethod("energy", model, default_slices(pair), {}, said), request)
