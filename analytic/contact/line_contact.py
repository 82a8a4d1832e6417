"""Contact along sliced lines, for `slicing` and `fem-3d`.

Forces and deflections are along the flank's normal, which leans out of the transverse plane by
the base helix angle.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import ceil, cos
from typing import Any, Protocol

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers, Mask
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.contact.complementarity import Equilibrium
from gearstiff.analytic.contact.patch import Site
from gearstiff.analytic.contact.sharing import Springs, share_load
from gearstiff.analytic.contact.slices import Slices, cut_slices
from gearstiff.analytic.contact.supports import Give
from gearstiff.analytic.geometry.faults import Patch
from gearstiff.analytic.positions import pair_positions, require_contact
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.results.curve import Curve, Request

LEAST_LOCAL = 0.3  # in units of the half-plane's 2 / (pi E*)
FIRST_GUESS = 1e-2  # the tolerance for the lone springs, from which the real solve starts
LOAD_STEP = 2e-3  # for the tangent on shafts, whose tilt grows with the load
# A soft body can bring a further tooth pair into contact. Of its deflection, this share may close
# that pair's gap; up to 0.3 was measured.
BETWEEN_TEETH = 0.5
CHUNK_ENTRIES = 400_000  # of the matrices built at once
MOST_LINE_LOADS = 1_000_000  # beyond this, the load along the lines is left out of the result
NO_LINES_WARNING = (
    f"the load along the contact lines would take over {MOST_LINE_LOADS:,} values, and is left "
    "out; ask for fewer positions to get it"
)


@dataclass(frozen=True)
class Between:
    matrix: Floats
    counted: Floats | float = 0.0  # the part of each slice's own compliance that the matrix holds
    give: Give | None = None  # of the shafts, beside the matrix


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
        """Each slice alone, as if it spanned the whole face."""

    def between(self, slices: Slices, peak: Floats) -> Between | None:
        """What links the slices, if anything. `peak` is about the highest load on one."""


@dataclass(frozen=True)
class LineSolution:
    slices: Slices
    state: Equilibrium
    columns: Integers  # of the slices kept, among all that were cut
    peak: Floats
    load: float
    give: Give | None = None
    springs: Springs | None = None  # of coupled slices, without the give

    @property
    def shares(self) -> Floats:
        return self.state.loads / self.load


def _weighted(model: LineModel, slices: Slices, counted: Floats | float = 0.0) -> Springs:
    """Each slice's own spring at its real width, less what a matrix already counts."""
    own, weight = model.own(slices), slices.weight
    if (flattening := own.flattening) is None:
        return Springs((own.compliance - counted) / weight, None, own.body)
    # A slice without any give of its own would let the load oscillate from slice to slice.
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


def solve_lines(model: LineModel, slices: Slices, load: float) -> LineSolution:
    """Solve the slices as lone springs first, which is cheap, and then couple those that matter."""

    def edge_gap(some: Slices) -> Floats:
        """A slanting slice touches with its nearer edge, maybe long before its middle does."""
        return some.gap - some.slant * model.partial_slices

    def shared(springs: Springs, some: Slices, **options: Any) -> Equilibrium:
        return share_load(springs, edge_gap(some), some.approach.lever, load, **options)

    closing: Floats = edge_gap(slices) / slices.approach.lever
    first_touch = closing.min(1)
    if model.tilts:
        closing = _within_each_section(closing, slices)
    facing = _nearest_columns(closing, np.isfinite(slices.gap))
    lone_slices = slices.columns(facing)
    lone_springs = _weighted(model, lone_slices)
    # Equal loads would overload a sliver, far beyond the range of a fitted spring.
    lone = shared(lone_springs, lone_slices, start=lone_slices.weight, tolerance=FIRST_GUESS)
    peak_intensity = (lone.loads / lone_slices.weight).max(1, keepdims=True)

    # A matrix costs the square of its slices, so leave out those that cannot close their gap.
    # Coupling seldom doubles the deflection; if the farthest slice does touch, look farther.
    least_gap = closing.min(1)
    reach = 2 * (lone.approach - lone_springs.body * load - first_touch)
    while True:
        reachable = _nearest_columns(closing, closing <= (least_gap + reach)[:, None])
        kept = slices.columns(reachable)
        if (between := model.between(kept, peak_intensity)) is None:
            state = shared(lone_springs, lone_slices, start=lone.loads)
            return LineSolution(lone_slices, state, facing, peak_intensity, load)
        springs = _coupled(_weighted(model, kept, between.counted), between.matrix)
        start = lone.loads[:, : reachable.shape[1]]
        if between.give:
            state = _on_shafts(springs, between.give, edge_gap(kept), load, start)
        else:
            state = shared(springs, kept, start=start)
        if reachable.shape == facing.shape:
            break
        yielded, left_out = _yielded(springs, state.loads), np.sort(closing)[:, kept.gap.shape[1]]
        kept_closing = np.take_along_axis(closing, reachable, 1)
        near_the_limit = kept_closing > (least_gap + 0.8 * reach)[:, None]
        near_the_limit[:, -1] |= not (between.give and (left_out > 1.25 * yielded).all())
        by_the_body = BETWEEN_TEETH * yielded
        may_touch = (near_the_limit & (state.loads > 0)).any(1)
        if not (may_touch | (left_out <= least_gap + by_the_body)).any():
            break
        reach = np.maximum(reach, by_the_body)
        while (closing <= (least_gap + reach)[:, None]).sum(1).max() == kept.gap.shape[1]:
            reach = 2 * reach
    return LineSolution(kept, state, reachable, peak_intensity, load, between.give, springs)


def _yielded(springs: Springs, loads: Floats) -> Floats:
    """The most that any slice yields, at each position."""
    yielded = (springs.compliance @ loads[..., None])[..., 0]
    if springs.flattening:
        yielded += np.where(loads > 0, springs.flattening(np.maximum(loads, 1e-300)), 0)
    return np.max(yielded, 1)


def _within_each_section(closing: Floats, slices: Slices) -> Floats:
    """How much later than the nearest tooth pair of its own section each slice closes."""
    by_section = closing.reshape(len(closing), -1, slices.index.max() + 1)
    nearest = by_section.min(1, keepdims=True)
    return (by_section - np.where(np.isfinite(nearest), nearest, 0)).reshape(closing.shape)


def _on_shafts(mesh: Springs, give: Give, gap: Floats, load: float, start: Floats) -> Equilibrium:
    """Its approach and its tangent are those between the two seats."""
    springs = replace(mesh, compliance=mesh.compliance + give.matrix)

    def solved(force: float, start: Floats) -> Equilibrium:
        state = share_load(springs, gap + force * give.gap, give.lever, force, start)
        shares = state.loads / force
        further = force * (give.left_out(shares) - give.of_the_seats(shares))
        return replace(state, approach=state.approach + further)

    state = solved(load, start)
    heavier = solved(load * (1 + LOAD_STEP), state.loads)
    return replace(state, tangent=LOAD_STEP * load / (heavier.approach - state.approach))


def _nearest_columns(closing: Floats, wanted: Mask) -> Integers:
    """Each position's nearest slices, as many as any position wants, so that all rows are alike."""
    return closing.argsort(1, kind="stable")[:, : wanted.sum(1).max()]


def _coupled(own: Springs, matrix: Floats) -> Springs:
    """Each slice's own spring goes on the diagonal of the matrix between the slices."""
    diagonal = np.arange(matrix.shape[-1])
    matrix[:, diagonal, diagonal] += own.compliance
    return replace(own, compliance=matrix)


def line_curve(
    method: str,
    request: Request,
    model: LineModel,
    slices: int,
    details: dict[str, Any],
    warnings: list[str],
    mapped: Callable[..., Iterable[Any]] = map,
    further: Callable[[LineSolution], dict[str, Floats]] = lambda _: {},
) -> Curve:
    """`mapped` is a `map` that may work on several chunks of positions at once.

    `further` gives the results that only this model knows.
    """
    pair = request.pair
    count = pair.helices * ceil(slices / pair.helices)
    offsets, _ = pair_positions(
        pair, request.position[:1], request.single_pair, model.corner_contact
    )
    keep_lines = len(request.position) * count * len(offsets) <= MOST_LINE_LOADS

    def solved(position: Floats) -> dict[str, Floats]:
        _, cut = cut_slices(pair, position, request.single_pair, model.corner_contact, count)
        require_contact(pair, position, cut.gap)
        solution = solve_lines(model, cut, request.load_MPa)
        return _results(request, cut, solution, count, keep_lines) | further(solution)

    size = max(CHUNK_ENTRIES // int(count * (pair.contact_ratio + 1)) ** 2, 1)
    chunks = np.array_split(request.position, ceil(len(request.position) / size))
    parts = [
        part for _, part in zip(tracked(chunks, "positions"), mapped(solved, chunks), strict=True)
    ]
    found = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    if not model.corner_contact:
        del found["tip_corner_load_share"]
    if not keep_lines and count > 1:
        warnings.append(NO_LINES_WARNING)
    spalls = (f.damage for gear in pair.gears for f in gear.faults if isinstance(f.damage, Patch))
    if any(0 < np.ptp(s.faces) < 3 * pair.face_width / count for s in spalls if not s.is_through):
        warnings.append(
            "a spall or a break is under three slices wide, and a slice lies wholly in or out of "
            "it; raise the option refinement or slices"
        )
    across_the_face = found.pop("load_per_width").sum(0)
    faces = pair.axial(pair.face_width * ((np.arange(count) + 0.5) / count - 0.5))
    return request.answer(
        method,
        **found,
        tooth_pairs=offsets,
        face_position_mm=pair.module_mm * faces,
        face_load_factor=float(across_the_face.max() / across_the_face.mean()),
        details=details | {"slices": count},
        warnings=warnings,
    )


def _results(
    request: Request, cut: Slices, solution: LineSolution, count: int, keep_lines: bool
) -> dict[str, Floats]:
    pair, slices, state = request.pair, solution.slices, solution.state

    def by_tooth_pair(values: Floats) -> Floats:
        everything = np.zeros(cut.gap.shape)
        np.put_along_axis(everything, solution.columns, values, 1)
        return everything.reshape(len(values), -1, count)

    lean = cos(pair.base_helix_angle)
    share, line_load = (
        state.loads * slices.approach.lever / request.load_MPa,
        state.loads / slices.weight * lean,
    )
    site = Site.of(pair, slices.position, slices.approach)
    half_width = hertz.half_width(line_load, site.radius, pair.contact_modulus_MPa)
    pressure = hertz.peak_pressure(line_load, site.radius, pair.contact_modulus_MPa)
    results = {
        "approach": state.approach,
        "unloaded": cut.unloaded_approach,
        "tangent_MPa": state.tangent,
        "load_share": by_tooth_pair(share).sum(-1),
        "load_per_width": by_tooth_pair(line_load).sum((0, 1))[None],
        "peak_pressure_MPa": pressure.max(1),
        "tip_corner_load_share": (share * (site.at_tip & (site.room < half_width))).sum(1),
        "load_centre_mm": (pair.module_mm * share * pair.axial(slices.face)).sum(1).round(9) + 0.0,
    }
    if solution.give:
        whole = state.approach + solution.load * solution.give.of_the_seats(solution.shares)
        results["shaft_to_shaft_error_um"] = 1e3 * pair.module_mm * whole
    if keep_lines:
        results["line_load_N_per_mm"] = by_tooth_pair(line_load * pair.module_mm)
        results["line_position"] = cut.position.reshape(len(line_load), -1, count)
    return results
