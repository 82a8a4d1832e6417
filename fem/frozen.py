"""The frozen model of `analytic.contact.frozen`, on the plane or on the solid compliance."""

from dataclasses import replace
from functools import partial

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.frozen import FrozenLines, Needs
from gearstiff.analytic.contact.line_contact import LineSolution
from gearstiff.analytic.contact.line_curve import SlicedMethod
from gearstiff.analytic.geometry.transverse import SIDES
from gearstiff.analytic.methods.slice_sources import Uncoupled
from gearstiff.analytic.results.request import Request
from gearstiff.fem.cores import one_blas_thread
from gearstiff.fem.fillet import without_overhang
from gearstiff.fem.plane.bodies import plane_section
from gearstiff.fem.plane.section import FemSection, along, directions

SLICES_PER_OVERLAP = 60
FEWEST_SLICES = 40  # of each helix
SLICES_PER_HAT = 4
NUDGE = 0.02  # of the loads, for the stress's derivatives


def frozen_plane(request: Request, needs: Needs) -> FrozenLines:
    section = plane_section(request.pair)
    method = SlicedMethod("slicing", Uncoupled(section), 1, {}, [])
    with one_blas_thread():
        return FrozenLines(method, request, needs, partial(_in_the_plane, section))


def frozen_solid(request: Request, needs: Needs) -> FrozenLines:
    from gearstiff.fem.solid.sweep import solid_method  # slow to load

    pair, method = request.pair, solid_method(request.pair)
    enough = max(SLICES_PER_OVERLAP * pair.overlap_ratio, pair.face_width, FEWEST_SLICES)
    count = min(pair.helices * round(enough), method.slices)
    method = replace(
        method, slices=max(count // 2, FEWEST_SLICES // 2) if needs.few_slices else count
    )
    with one_blas_thread():
        return FrozenLines(method, request, needs, partial(_in_the_solid, method))


def _in_the_plane(section: FemSection, solution: LineSolution) -> list[Floats]:
    slices, found = solution.slices, []
    for side, flank in enumerate(section.flanks):
        arc = slices.pair.gears[side].shape.arc(slices.approach.rolls[side])
        loads = along(flank.splines.values(arc), -directions(slices, side))
        loaded = SIDES[side] * slices.tooth_pair
        # Each loaded tooth's gauges, under the load on each.
        by_load = flank.stress[loaded[:, :, None] - loaded[:, None, :]]
        stress = without_overhang(np.einsum("ptsgk,psk->pstg", by_load, loads), flank.gauge_places)
        found.append(stress.reshape(*loaded.shape, -1).swapaxes(1, 2))
    return found


def _in_the_solid(method: SlicedMethod, solution: LineSolution) -> list[Floats]:
    """The principal stress at the worst gauge of each tooth and layer, linearised in the loads.

    Its derivatives are taken for hat functions along each line, and projected onto the slices.
    """
    from gearstiff.fem.solid.contact import SolidModel

    model, even = method.model, solution.state.loads
    assert isinstance(model, SolidModel)

    def stresses(loads: Floats) -> list[Floats]:
        each = model.fillet_stresses(replace(solution, state=replace(solution.state, loads=loads)))
        return [
            without_overhang(s, g.gauge_places) for s, g in zip(each, model.solids, strict=True)
        ]

    base, hats = stresses(even), _hats(solution)
    gauges = [each.argmax(-1)[..., None] for each in base]
    changes: list[list[Floats]] = [[], []]
    for hat in np.moveaxis(hats, -1, 0):
        for side, stress in enumerate(stresses(even * (1 + NUDGE * hat))):
            change = np.take_along_axis(stress - base[side], gauges[side], -1) / NUDGE
            changes[side].append(change.reshape(len(even), -1))
    mass = hats.swapaxes(1, 2) @ (even[..., None] * hats)
    projection = np.linalg.pinv(mass, 1e-4, hermitian=True) @ hats.swapaxes(1, 2)
    return [np.stack(each, -1) @ projection for each in changes]


def _hats(solution: LineSolution) -> Floats:
    """As (position, slice, hat). A position's hats that hold a loaded slice come first."""
    slices, last = solution.slices, solution.slices.index.max()
    knots = np.linspace(0, last, -(-last // SLICES_PER_HAT) + 1)
    along_line = np.maximum(1 - abs(slices.index[..., None] - knots) / knots[1], 0)
    on_line = slices.tooth_pair[..., None] == np.unique(slices.tooth_pair)
    hats = (on_line[..., None] * along_line[..., None, :]).reshape(*slices.index.shape, -1)
    is_empty = ~(hats * solution.state.loads[..., None]).any(1)
    order = is_empty.argsort(1, kind="stable")[:, : (~is_empty).sum(1).max()]
    return np.take_along_axis(hats, order[:, None], -1)
