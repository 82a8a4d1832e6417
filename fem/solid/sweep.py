"""The method `fem-3d`: solid contact at every position."""

from collections.abc import Callable
from dataclasses import replace

from gearstiff.analytic.contact.line_contact import line_curve
from gearstiff.analytic.contact.slices import solid_slices
from gearstiff.analytic.result import ON_A_FINER_MESH, Curve, Request
from gearstiff.fem.cores import parallel_map
from gearstiff.fem.solid.body import SolidBody, solid_bodies
from gearstiff.fem.solid.compliance import SolidCompliance, solid_compliance_of
from gearstiff.fem.solid.contact import BAND, solid_model
from gearstiff.fem.solid.convergence import Forecast


def fem_3d(
    request: Request,
    refinement: float = 1.0,
    faces: str = "free",
    band: float = BAND,
    _compliance: Callable[[SolidBody], SolidCompliance] = solid_compliance_of,
    _forecast: bool = True,
) -> Curve:
    """A search that reads no warnings can do without the `_forecast` of a finer mesh."""
    warnings = []
    if request.pair.plane != "strain":
        warnings.append("plane = stress has no effect: a solid needs no such assumption")
    request = replace(request, pair=replace(request.pair, plane="strain"))
    pair, count = request.pair, solid_slices(request.pair, refinement)
    details = {"refinement": refinement, "faces": faces, "band": band}
    with parallel_map() as mapped:
        solids = list(mapped(_compliance, solid_bodies(pair, refinement, faces)))
        model = solid_model(pair, solids, faces, band)
        forecast = Forecast(model)
        curve = line_curve(
            "fem-3d", request, model, count, details, warnings, mapped, forecast.root_stress
        )
        if _forecast:
            curve.details[ON_A_FINER_MESH] = forecast.greatest(request, curve, refinement, faces)
        return curve
