"""A pair's key figures at any torque, on the drive and on the coast flanks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearstiff.analytic.diagnostics import Diagnostic
from gearstiff.analytic.geometry.coast import seen_from_behind
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.positions import cycle_positions
from gearstiff.analytic.results.curve import spectrum
from gearstiff.analytic.results.key_figures import key_figures
from gearstiff.analytic.results.request import Extent, Request
from gearstiff.workflow.inputs.building.build import loaded
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.pair.evaluate import completed, prepared
from gearstiff.workflow.pair.method_table import reference_method

HARMONICS = 3  # of the transmission error


@dataclass(frozen=True)
class AtTorque:
    torque_Nm: float  # negative on the coast flanks
    figures: dict[str, float]  # those of `key_figures`
    harmonics_um: list[float]
    diagnostics: list[Diagnostic]


def signed_torque_Nm(case: Case) -> float:
    """The case's own load."""
    pair, force = loaded(case)
    return force / pair.force_from_torque(1.0) * (1 if case.flank == "drive" else -1)


def loaded_flanks(case: Case, on_coast: bool) -> GearPair:
    """The sound pair. A shaft's other loads are shares of its force, and so follow any torque."""
    if on_coast == (case.flank == "coast"):
        return loaded(case)[0].healthy()
    return seen_from_behind(loaded(case.on_the_other_flank())[0].healthy())


def at_torques(case: Case, torques_Nm: Sequence[float], positions: int) -> list[AtTorque]:
    """By FE, in the order of the torques."""
    found = {
        each.torque_Nm: each
        for sense in (1, -1)
        for each in _on_one_flank(case, {t for t in torques_Nm if sense * t > 0}, positions)
    }
    return [found[torque] for torque in torques_Nm]


def _on_one_flank(case: Case, torques_Nm: set[float], positions: int) -> Iterator[AtTorque]:
    if not torques_Nm:
        return
    pair = loaded_flanks(case, on_coast=min(torques_Nm) < 0)
    method = reference_method(pair)
    request = Request(pair, loaded(case)[1], cycle_positions(positions), extent=Extent.STRESS)
    model = prepared(method, request)
    for torque in sorted(torques_Nm, key=abs, reverse=True):  # the first one's matrix serves all
        request = replace(request, force_N=pair.force_from_torque(abs(torque)))
        curve = completed(method, request, model(request), {})
        harmonics = np.abs(spectrum(curve, curve.transmission_error_um, HARMONICS))[1:]
        yield AtTorque(torque, key_figures(vars(curve)), harmonics.tolist(), curve.diagnostics)
