"""The method `fem-3d`: solid contact at every position."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter
from typing import Any

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.line_contact import LineSolution
from gearstiff.analytic.contact.line_curve import SlicedMethod, SolveChunk, line_curve
from gearstiff.analytic.contact.model import PreparedLines
from gearstiff.analytic.contact.slices import Slices, solid_slices
from gearstiff.analytic.contact.train import Train
from gearstiff.analytic.diagnostics import diagnostic, reported
from gearstiff.analytic.geometry.faults import check_above_the_steps
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.results.curve import ON_A_FINER_MESH, Curve
from gearstiff.analytic.results.request import Extent, Request
from gearstiff.fem.cores import parallel_map
from gearstiff.fem.free_rim import FreeRims
from gearstiff.fem.solid.bent_flank import bent_flank_diagnostics
from gearstiff.fem.solid.body import SolidBody, solid_bodies
from gearstiff.fem.solid.compliance import SolidCompliance, solid_compliance_of
from gearstiff.fem.solid.contact import LOAD_BAND, SolidModel, solid_model
from gearstiff.fem.solid.convergence import Forecast, is_a_thin_plate
from gearstiff.fem.solid.crack import cracked_body, felt_within
from gearstiff.fem.solid.shaft_results import ShaftResults
from gearstiff.fem.solid.train import SolidTrain


def fem_3d(request: Request, **options: Any) -> Curve:
    return _curve(solid_method(request.pair, **options), request)


def prepare(request: Request, **options: Any) -> PreparedLines:
    return PreparedLines(solid_method(request.pair, **options), request, _curve)


def cracks_felt(pair: GearPair, **options: Any) -> int:
    """The number of teeth to either side that any of the pair's cracks softens."""
    if not pair.has_open_crack:
        return 0
    model, felt = solid_method(pair, **options).model, [0]
    assert isinstance(model, SolidModel)
    for gear, body, solid in zip(pair.gears, model.bodies, model.solids, strict=True):
        for crack in set(gear.cracks.values()):
            steps = [ring.outer_radius for ring in (gear.blank or ())[:-1]]
            check_above_the_steps(body.shape, crack, steps, pair.module_mm)
            felt.append(felt_within(solid, cracked_body(body, gear, crack)))
    return max(felt)


def _curve(method: SlicedMethod, request: Request, solve: SolveChunk | None = None) -> Curve:
    request, model = method.adapted(request), method.model
    assert isinstance(model, SolidModel)
    if request.pair.has_free_rim:
        return _with_bends(request, _on_free_rims(method, request))
    forecast, shafts, has_shaft = Forecast(model), ShaftResults(model), request.pair.has_shaft

    def further(solution: LineSolution) -> dict[str, Floats]:
        return forecast.root_stress(solution) | (shafts.by_position(solution) if has_shaft else {})

    with parallel_map() as mapped:
        if request.extent < Extent.STRESS:
            return line_curve(method, request, mapped, solve=solve)
        curve = line_curve(method, request, mapped, further, solve)
        if has_shaft:
            curve = replace(curve, shafts=shafts.summary(request))
        if request.extent < Extent.CONVERGENCE:
            return curve
        curve.details[ON_A_FINER_MESH] = forecast.greatest(request, curve)
        return _with_bends(request, curve)


def _with_bends(request: Request, curve: Curve) -> Curve:
    if request.extent < Extent.CONVERGENCE:
        return curve
    return replace(curve, **reported(curve.diagnostics + bent_flank_diagnostics(request, curve)))


@dataclass(frozen=True, kw_only=True)
class _WithStress(LineSolution):
    root_stress: dict[str, Floats]


def _on_free_rims(method: SlicedMethod, request: Request) -> Curve:
    free = FreeRims(SolidTrain(lambda _: method, request.single_pair))

    def solve(chunk: Request) -> tuple[Slices, LineSolution]:
        solved = free.solve(chunk)
        cut, solution = solved.contact
        changes = {"state": replace(solution.state, tangent=solved.tangent)}
        return cut, _WithStress(**vars(solution) | changes, root_stress=solved.root_stress)

    with parallel_map() as mapped:
        free.model.gears(Train.of_pair(request.pair, request.position, request.single_pair))
        curve = line_curve(method, request, mapped, attrgetter("root_stress"), solve)
    return replace(curve, root_stress=free.extremes())


def solid_train(**options: Any) -> SolidTrain:
    return SolidTrain(partial(solid_method, **options))


def solid_method(
    pair: GearPair,
    refinement: float = 1.0,
    faces: str = "free",
    band: float = LOAD_BAND,
    compliance: Callable[[SolidBody], SolidCompliance] = solid_compliance_of,
) -> SlicedMethod:
    """`refinement` divides every element's size. A study's `compliance` reads its cache."""
    diagnostics = (
        [diagnostic("thin-plate", "face_width_mm")] if is_a_thin_plate(pair, refinement) else []
    )
    if pair.plane != "strain":
        diagnostics.append(diagnostic("plane-in-a-solid", "plane"))
    pair = replace(pair, plane="strain")
    with parallel_map() as mapped:
        bodies = solid_bodies(pair, refinement, faces)
        model = solid_model(pair, bodies, list(mapped(compliance, bodies)), band)
    details = {"refinement": refinement, "faces": faces, "band": band}
    count = solid_slices(pair, refinement)
    return SlicedMethod("fem-3d", model, count, details, diagnostics, plane="strain")
