"""Contact along sliced lines, for `slicing` and `fem-3d`, by influence coefficients.

Each slice i of each tooth pair has a load f_i >= 0, and is left with the gap

    r_i = g_i + u_i(f_i) + sum over j of C_ij f_j - approach x lever_i >= 0,

which is 0 wherever f_i > 0. Here g is the unloaded gap, u the slice's own nonlinear spring, and C
the influence matrix of the teeth, the bodies and any supports. Loads are F / (b m) in MPa and
lengths are in modules. Both act along the flank's normal, which leans out of the transverse plane
by the base helix angle.
"""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.contact.complementarity import Equilibrium
from gearstiff.analytic.contact.descent import TOLERANCE
from gearstiff.analytic.contact.sharing import Springs, share_load
from gearstiff.analytic.contact.slices import Slices
from gearstiff.analytic.contact.supports import SupportCompliance

LEAST_LOCAL = 0.3  # in units of the half-plane's 2 / (pi E*)
FIRST_GUESS = 1e-2  # the tolerance for the lone springs, from which the real solve starts
LOAD_STEP = 2e-3  # for the tangent on shafts, whose tilt grows with the load


@dataclass(frozen=True)
class Influence:
    matrix: Floats  # (position, slice, slice)
    counted: Floats | float = 0.0  # the part of each slice's own compliance that the matrix holds
    supports: SupportCompliance | None = None  # of the shafts, beside the matrix


@dataclass(frozen=True)
class LineSolution:
    slices: Slices
    state: Equilibrium
    columns: Integers  # of the slices kept, among all that were cut
    peak: Floats  # about the highest load per width at each position
    load: float
    supports: SupportCompliance | None = None
    springs: Springs | None = None  # of coupled slices, without the supports

    @property
    def shares(self) -> Floats:
        return self.state.loads / self.load


class LineModel(Protocol):
    @property
    def corner_contact(self) -> bool: ...

    @property
    def partial_slices(self) -> bool:
        """Whether a slice whose gap slants closes by degrees, from its nearer edge."""

    @property
    def tilts(self) -> bool:
        """Whether the load itself can close gaps across the face, however wide they are."""

    def own(self, slices: Slices) -> Springs:
        """The spring of each slice alone, as if it spanned the whole face."""

    def influence(self, slices: Slices, peak: Floats) -> Influence | None:
        """What links the slices, if anything does."""

    def opening(self, others: Slices, solution: LineSolution) -> Floats:
        """How far the solution's loads open the gaps of slices that it does not hold."""


def _weighted(model: LineModel, slices: Slices, counted: Floats | float = 0.0) -> Springs:
    """Each slice's own spring at its real width, less what a matrix already counts."""
    own, weight = model.own(slices), slices.weight
    if (flattening := own.flattening) is None:
        return Springs((own.compliance - counted) / weight, None, own.body)
    # A slice without any compliance of its own would let the load oscillate from slice to slice.
    least = LEAST_LOCAL * 2 / (np.pi * slices.pair.contact_modulus_MPa)
    slant = slices.slant * model.partial_slices

    def local(loads: Floats) -> Floats:
        intensity = loads / weight
        mean = np.maximum(
            flattening(intensity) + (own.compliance - counted) * intensity, least * intensity
        )
        # Until the whole slice touches, the load grows with the square of the overlap.
        return np.where(mean < slant, 2 * np.sqrt(slant * mean), mean + slant)

    return Springs(np.zeros(weight.shape), local, own.body)


def _edge_gap(model: LineModel, slices: Slices) -> Floats:
    """A slanting slice touches with its nearer edge, maybe long before its middle does."""
    return slices.gap - slices.slant * model.partial_slices


def solve_lines(model: LineModel, slices: Slices, load: float) -> LineSolution:
    """A matrix costs the square of its slices, so they are taken in as the residual asks for them.

    The first are those that touch as lone springs. After each solve, any other that the load makes
    penetrate joins them.
    """
    closing = _edge_gap(model, slices) / slices.approach.lever
    first_touch = closing.min(1, keepdims=True)
    later = _within_each_section(closing, slices) if model.tilts else closing - first_touch
    order = later.argsort(1, kind="stable")[:, : np.isfinite(slices.gap).sum(1).max()]
    facing = slices.columns(order)
    springs, problem = _weighted(model, facing), (_edge_gap(model, facing), facing.approach.lever)
    # Equal loads would overload a sliver, far beyond the range of a fitted spring.
    lone = share_load(springs, *problem, load, facing.weight, FIRST_GUESS)
    peak = (lone.loads / facing.weight).max(1, keepdims=True)
    deflection = lone.approach[:, None] - springs.body * load - first_touch
    count = (later <= deflection).sum(1).max()
    loads = lone.loads[:, :count]
    while solution := _solved_on(model, slices, order[:, :count], peak, load, loads):
        if count == order.shape[1]:
            return solution
        left = _gaps_left(model, slices.columns(order[:, count:]), solution)
        if not (joining := (left < -TOLERANCE * deflection).sum(1).max()):
            return solution
        order[:, count:] = np.take_along_axis(order[:, count:], left.argsort(1, kind="stable"), 1)
        count, loads = count + joining, np.pad(solution.state.loads, [(0, 0), (0, joining)])
    return LineSolution(facing, share_load(springs, *problem, load, lone.loads), order, peak, load)


def _solved_on(
    model: LineModel, slices: Slices, columns: Integers, peak: Floats, load: float, start: Floats
) -> LineSolution | None:
    """The contact of these slices alone; or None, if nothing links them."""
    kept = slices.columns(columns)
    if (influence := model.influence(kept, peak)) is None:
        return None
    springs, gap = _weighted(model, kept, influence.counted), _edge_gap(model, kept)
    np.einsum("pii->pi", influence.matrix)[...] += springs.compliance
    springs = replace(springs, compliance=influence.matrix)
    if influence.supports:
        state = _on_shafts(springs, influence.supports, gap, load, start)
    else:
        state = share_load(springs, gap, kept.approach.lever, load, start)
    return LineSolution(kept, state, columns, peak, load, influence.supports, springs)


def _gaps_left(model: LineModel, others: Slices, solution: LineSolution) -> Floats:
    """The residual r of slices that the solution does not hold."""
    assert solution.springs
    approach = solution.state.approach - solution.springs.body * solution.load
    if solution.supports:  # whose part of the opening counts from where the torque acts
        approach = approach + solution.load * solution.supports.seat_approach(solution.shares)
    opened = _edge_gap(model, others) + model.opening(others, solution)
    return opened - approach[:, None] * others.approach.lever


def _within_each_section(closing: Floats, slices: Slices) -> Floats:
    """How much later than the nearest tooth pair of its own section each slice closes."""
    by_section = closing.reshape(len(closing), -1, slices.index.max() + 1)
    nearest = by_section.min(1, keepdims=True)
    return (by_section - np.where(np.isfinite(nearest), nearest, 0)).reshape(closing.shape)


def _on_shafts(
    teeth: Springs, supports: SupportCompliance, gap: Floats, load: float, start: Floats
) -> Equilibrium:
    """Its approach and its tangent are those between the two seats."""
    springs = replace(teeth, compliance=teeth.compliance + supports.matrix)

    def solved(force: float, start: Floats) -> Equilibrium:
        state = share_load(springs, gap + force * supports.gap, supports.lever, force, start)
        shares = state.loads / force
        further = force * (supports.common_approach(shares) - supports.seat_approach(shares))
        return replace(state, approach=state.approach + further)

    state = solved(load, start)
    heavier = solved(load * (1 + LOAD_STEP), state.loads)
    return replace(state, tangent=LOAD_STEP * load / (heavier.approach - state.approach))
