"""The method `fem-3d`: solid contact at every position."""

from collections.abc import Callable
from dataclasses import replace

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact.line_contact import LineSolution
from gearstiff.analytic.contact.line_curve import line_curve
from gearstiff.analytic.contact.slices import solid_slices
from gearstiff.analytic.results.curve import ON_A_FINER_MESH, Curve, Extent, Request
from gearstiff.fem.cores import parallel_map
from gearstiff.fem.solid.body import SolidBody, solid_bodies
from gearstiff.fem.solid.compliance import SolidCompliance, solid_compliance_of
from gearstiff.fem.solid.contact import BAND, solid_model
from gearstiff.fem.solid.convergence import THIN_PLATE_WARNING, Forecast, is_a_thin_plate
from gearstiff.fem.solid.shaft_results import ShaftResults


def fem_3d(
    request: Request,
    refinement: float = 1.0,
    faces: str = "free",
    band: float = BAND,
    compliance: Callable[[SolidBody], SolidCompliance] = solid_compliance_of,
) -> Curve:
    """`refinement` divides every element's size. A study's `compliance` reads its cache."""
    warnings = [THIN_PLATE_WARNING] if is_a_thin_plate(request.pair, refinement) else []
    if request.pair.plane != "strain":
        warnings.append("plane = stress has no effect: a solid needs no such assumption")
    request = replace(request, pair=replace(request.pair, plane="strain"))
    pair, count = request.pair, solid_slices(request.pair, refinement)
    details = {"refinement": refinement, "faces": faces, "band": band}
    with parallel_map() as mapped:
        bodies = solid_bodies(pair, refinement, faces)
        model = solid_model(pair, bodies, list(mapped(compliance, bodies)), band)
        if request.extent is Extent.CONTACT:
            return line_curve("fem-3d", request, model, count, details, warnings, mapped)
        forecast, shafts = Forecast(model), ShaftResults(model)

        def further(solution: LineSolution) -> dict[str, Floats]:
            of_shafts = shafts.by_position(solution) if pair.has_shaft else {}
            return forecast.root_stress(solution) | of_shafts

        curve = line_curve("fem-3d", request, model, count, details, warnings, mapped, further)
        if pair.has_shaft:
            curve = replace(curve, shafts=shafts.summary(request))
        if request.extent is Extent.CONVERGENCE:
            curve.details[ON_A_FINER_MESH] = forecast.greatest(request, curve, refinement, faces)
        return curve
