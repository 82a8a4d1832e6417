"""A default of ours gives way where it alone would have the pair refused.

A pair that meshes with the usual defaults always keeps them, and a stated value is never changed.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import FilletInterference, GeometryError
from gearstiff.analytic.geometry.assembly import SLIGHT_OVERLAP, fillet_overlap
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.tooth import THINNEST_RIM
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.assemble import assemble
from gearstiff.workflow.inputs.building.shapes import DEDENDUM, SOLID_BORE, nominal_shape
from gearstiff.workflow.inputs.keys.case import Case, GearInput

SMALLEST_TIP_RADIUS = 0.25  # modules
CLEARANCE = 0.25  # modules, as on the standard rack
Notes = tuple[Diagnostic, ...]


@dataclass(frozen=True)
class Built:
    pair: GearPair
    force_N: float
    notes: Notes = ()  # on each default that gave way


@lru_cache(maxsize=16)
def with_fitting_defaults(case: Case) -> Built:
    """A slight overlap that no default mends is let pass, so that the load refuses no pair."""
    with suppress(GeometryError):
        return _fitted(case, None)
    return _fitted(case, SLIGHT_OVERLAP)


def _fitted(case: Case, overlap: float | None) -> Built:
    """If nothing helps, the refusal is that of the usual defaults."""
    try:
        return _with_fitting_fillets(*_held_inside_the_hubs(case, ()), overlap)
    except GeometryError:
        matched, notes = _with_matching_dedenda(case)
        if notes:
            with suppress(GeometryError):
                return _with_fitting_fillets(*_held_inside_the_hubs(matched, notes), overlap)
        raise


def _changed(case: Case, name: str, **changes: Any) -> Case:
    return case.model_copy(update={name: getattr(case, name).model_copy(update=changes)})


def with_rack(case: Case, name: str, **changes: float) -> Case:
    return _changed(case, name, rack=getattr(case, name).rack.model_copy(update=changes))


def _stated(case: Case, name: str, key: str) -> float | None:
    own = getattr(getattr(case, name).rack, key)
    return getattr(case.rack, key) if own is None else own


def _held_inside_the_hubs(case: Case, earlier: Notes) -> tuple[Case, Notes]:
    """A solid gear's usual hold may lie outside its first ring."""
    notes = list(earlier)
    for name in GEAR_NAMES:
        given: GearInput = getattr(case, name)
        if given.bore_diameter_mm or given.shaft or not given.body:
            continue
        hub_mm = given.body[0].outer_diameter_mm
        if hub_mm < 2 * case.module_mm * (nominal_shape(case, given).bore_radius + THINNEST_RIM):
            case = _changed(case, name, bore_diameter_mm=SOLID_BORE * hub_mm)
            notes.append(
                diagnostic(
                    "solid-hub",
                    f"{name}.shaft_diameter_mm",
                    gear=name,
                    diameter_mm=SOLID_BORE * hub_mm,
                )
            )
    return case, tuple(notes)


def _with_matching_dedenda(case: Case) -> tuple[Case, Notes]:
    """Long teeth would hit the usual root, and a steep rack cannot cut it."""
    notes = []
    for name, mate in (GEAR_NAMES, GEAR_NAMES[::-1]):
        addendum = _stated(case, mate, "addendum")
        if addendum and addendum + CLEARANCE != DEDENDUM and not _stated(case, name, "dedendum"):
            case = with_rack(case, name, dedendum=addendum + CLEARANCE)
            notes.append(
                diagnostic(
                    "assumed-dedendum",
                    f"{name}.rack.dedendum",
                    gear=name,
                    usual=DEDENDUM,
                    value=addendum + CLEARANCE,
                )
            )
    return case, tuple(notes)


def _with_fitting_fillets(case: Case, notes: Notes, overlap: float | None) -> Built:
    """The largest radius that the mate's tip clears; failing that, the least that we assume."""
    try:
        return Built(*assemble(case, overlap), notes)
    except FilletInterference as refusal:
        name = GEAR_NAMES[refusal.side]
        if _stated(case, name, "tip_radius") is not None:
            raise
        best = None
        for radius in _smaller_radii(case, name):
            note = diagnostic(
                "assumed-tip-radius", f"{name}.rack.tip_radius", gear=name, value=radius
            )
            with suppress(GeometryError):
                smaller = with_rack(case, name, tip_radius=radius)
                best = _with_fitting_fillets(smaller, (*notes, note), overlap)
                if fillet_overlap(best.pair, refusal.side) <= 0:
                    break
        if best is None:
            raise
        return best


def _smaller_radii(case: Case, name: str) -> Iterator[float]:
    usual = nominal_shape(case, getattr(case, name)).rack.tip_radius
    hundredths = range(round(100 * usual), round(100 * SMALLEST_TIP_RADIUS) - 1, -1)
    return (each / 100 for each in hundredths if each / 100 < usual)
