"""Contact along sliced lines, for `slicing` and `fem-3d`.

Forces and deflections are along the flank's normal, which leans out of the transverse plane by
the base helix angle.
"""

from dataclasses import dataclass, replace
from math import cos
from typing import Any, Protocol

import numpy as np

from gearstiff.analytic.arrays import Floats, Integers
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.contact.complementarity import Equilibrium
from gearstiff.analytic.contact.patch import Site
from gearstiff.analytic.contact.sharing import Springs, share_load
from gearstiff.analytic.contact.slices import Slices, cut_slices
from gearstiff.analytic.positions import require_contact
from gearstiff.analytic.result import Curve, Request

LEAST_LOCAL = 0.3  # in units of the half-plane's 2 / (pi E*)
CHUNK_ENTRIES = 600_000  # of the matrices built at once
MOST_LINE_LOADS = 1_000_000  # beyond this, the load along the lines is left out of the result


@dataclass(frozen=True)
class Between:
    matrix: Floats
    counted: Floats | float = 0.0  # the part of each slice's own compliance that the matrix holds


class LineModel(Protocol):
    @property
    def corner_contact(self) -> bool: ...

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


def _weighted(model: LineModel, slices: Slices, counted: Floats | float = 0.0) -> Springs:
    """Each slice's own spring at its real width, less what a matrix already counts."""
    own, weight = model.own(slices), slices.weight
    if (flattening := own.flattening) is None:
        return Springs((own.compliance - counted) / weight, None, own.body)
    # A slice without any give of its own would let the load oscillate from slice to slice.
    least = LEAST_LOCAL * 2 / (np.pi * slices.pair.contact_modulus_MPa)

    def local(loads: Floats) -> Floats:
        intensity = loads / weight
        return np.maximum(
            flattening(intensity) + (own.compliance - counted) * intensity, least * intensity
        )

    return Springs(np.zeros(weight.shape), local, own.body)


def solve_lines(model: LineModel, slices: Slices, load: float) -> LineSolution:
    columns = _nearest(slices, np.isfinite(slices.gap))
    near = slices.columns(columns)
    own = _weighted(model, near)
    state = share_load(own, near.gap, near.approach.lever, load)
    # Coupling can at most double the gap that closes, so a matrix is built only for these slices.
    closing = slices.gap / slices.approach.lever
    reach = 2 * (state.approach - own.body * load) - closing.min(1)
    fewer = _nearest(slices, closing <= reach[:, None])
    kept, peak = slices.columns(fewer), (state.loads / near.weight).max(1, keepdims=True)
    if (between := model.between(kept, peak)) is None:
        return LineSolution(near, state, columns, peak)
    own = _weighted(model, kept, between.counted)
    np.einsum("pii->pi", between.matrix)[...] += own.compliance
    state = share_load(replace(own, compliance=between.matrix), kept.gap, kept.approach.lever, load)
    return LineSolution(kept, state, fewer, peak)


def _nearest(slices: Slices, wanted: Any) -> Integers:
    return (slices.gap / slices.approach.lever).argsort(1, kind="stable")[:, : wanted.sum(1).max()]


def line_curve(method: str, request: Request, model: LineModel, count: int, **extra: Any) -> Curve:
    pair, parts = request.pair, []
    size = max(CHUNK_ENTRIES // int(count * (pair.contact_ratio + 1)) ** 2, 1)
    keep_lines = len(request.position) * count * len(pair.tooth_pairs(1)) <= MOST_LINE_LOADS
    for position in np.split(request.position, range(size, len(request.position), size)):
        offsets, slices = cut_slices(
            pair, position, request.single_pair, model.corner_contact, count
        )
        require_contact(pair, position, slices.gap)
        parts.append(
            _results(
                request, slices, solve_lines(model, slices, request.load_MPa), count, keep_lines
            )
        )
    found = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    if not model.corner_contact:
        del found["tip_corner_load_share"]
    faces = pair.face_width_mm * ((np.arange(count) + 0.5) / count - 0.5)
    return request.answer(method, **found, tooth_pairs=offsets, face_position_mm=faces, **extra)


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
    results = {
        "approach": state.approach,
        "unloaded": cut.unloaded_approach,
        "tangent_MPa": state.tangent,
        "load_share": by_tooth_pair(share).sum(-1),
        "peak_pressure_MPa": np.sqrt(
            line_load * pair.contact_modulus_MPa / (np.pi * site.radius)
        ).max(1),
        "tip_corner_load_share": (share * (site.at_tip & (site.room < half_width))).sum(1),
    }
    if keep_lines:
        results["line_load_N_per_mm"] = by_tooth_pair(line_load * pair.module_mm)
        results["line_position"] = cut.position.reshape(len(line_load), -1, count)
    return results
