"""The inertias of a case, as given or from the gears' own bodies."""

from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.geometry.inertia import polar_moment
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.shapes import first
from gearstiff.workflow.inputs.keys.case import Case, GearInput

STEEL_DENSITY = 7830.0
LIGHTEST = 0.2  # of its own body: a gear with holes may have less inertia, but not this little


def density(case: Case, given: GearInput) -> float:
    return first(given.material.density_kg_per_m3, case.material.density_kg_per_m3, STEEL_DENSITY)


def inertias_kg_m2(case: Case, pair: GearPair) -> tuple[list[float], list[Diagnostic]]:
    """Of both gears, with the diagnostics."""
    inertias, diagnostics = [], []
    for name, gear in zip(GEAR_NAMES, pair.gears, strict=True):
        given: GearInput = getattr(case, name)
        own = density(case, given) * polar_moment(pair, gear) * (1e-3 * pair.module_mm) ** 5
        inertias.append(given.inertia_kg_m2 or own)
        if not given.inertia_kg_m2:
            diagnostics.append(
                diagnostic(
                    "assumed-inertia",
                    f"{name}.inertia_kg_m2",
                    gear=name,
                    density=density(case, given),
                    own=own,
                )
            )
        elif given.inertia_kg_m2 < LIGHTEST * own:
            diagnostics.append(
                diagnostic(
                    "small-inertia",
                    f"{name}.inertia_kg_m2",
                    gear=name,
                    value=given.inertia_kg_m2,
                    own=own,
                )
            )
    return inertias, diagnostics
