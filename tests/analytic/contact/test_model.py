"""A prepared model gives what its method gives, for other loads and other flanks."""

from dataclasses import replace

import numpy as np
import pytest
import yaml

from gearstiff.analytic.contact import model as prepared_lines
from gearstiff.analytic.geometry.flank import EdgeRelief
from gearstiff.analytic.results.request import Extent
from gearstiff.workflow.pair.curve import make_request
from gearstiff.workflow.pair.evaluate import prepared, solver
from gearstiff.workflow.pair.method_table import METHODS
from support import ROOT, case, ring_case

HELICAL = case(helix_angle_deg=18, face_width_mm=12, force_N=3000)
ON_SHAFTS = yaml.safe_load((ROOT / "docs/examples/on-shafts.yaml").read_text())
FITTED = {"source": "fem", "coupling": "fitted"}
KINDS = {
    "spur": (case(), "fem", {}),
    "ring": (ring_case(), "fem", {}),
    "sliced ring": (ring_case(), "slicing", {"source": "fem"}),
    "helical": (HELICAL, "fem-3d", {}),
    "coupled slices": (HELICAL, "slicing", FITTED),
    "lone slices": (HELICAL, "slicing", {}),
    "on shafts": (ON_SHAFTS, "fem-3d", {}),
    "formula": (case(), "iso", {}),
}


def both(kind):
    data, method, options = KINDS[kind]
    request = replace(make_request(data, 5, False), extent=Extent.CONTACT)
    return request, prepared(METHODS[method], request, options), solver(METHODS[method], options)


def difference(one, other):
    deflection = other.transmission_error_um - other.unloaded_transmission_error_um
    return abs((one.transmission_error_um - other.transmission_error_um) / deflection).max()


@pytest.mark.parametrize("kind", KINDS)
def test_any_load_in_any_order_gives_the_methods_own_result(kind):
    request, model, method = both(kind)
    for share in (0.3, 0.4, 2.5, 0.2, 1):
        loaded = replace(request, force_N=share * request.force_N)
        assert difference(model(loaded), method(loaded)) < 2e-4


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("extent", [Extent.TRIAL, Extent.CONTACT])
def test_any_flank_gives_nearly_that(kind, extent):
    request, model, method = both(kind)
    model(request)
    rng, pair = np.random.default_rng(1), request.pair
    for _ in range(4):
        changes = {"tip_relief": EdgeRelief(*rng.uniform([0, 0.3, 1], [0.012, 2, 2]))}
        changes["profile_slope"] = rng.uniform(-0.003, 0.003)
        if pair.helix_angle or pair.has_shaft:
            changes |= {key: rng.uniform(0, 0.006) for key in ("crowning", "helix_slope", "twist")}
        ground = replace(
            pair, pinion=pair.pinion.ground(**changes), gear=pair.gear.ground(**changes)
        )
        changed = replace(request, pair=ground)
        assert difference(model(replace(changed, extent=extent)), method(changed)) < 0.01


def test_the_matrix_is_kept_until_the_load_outgrows_it(monkeypatch):
    request, model, _ = both("helical")
    loads, solve = [], prepared_lines.solve_lines
    monkeypatch.setattr(prepared_lines, "solve_lines", lambda *a: loads.append(a[2]) or solve(*a))
    for share in (0.5, 0.6, 0.05, 1, 12):
        model(replace(request, force_N=share * request.force_N))
    assert np.divide(loads, request.load_MPa) == pytest.approx([0.5, 12])


@pytest.mark.parametrize("kind", ["spur", "helical"])
def test_other_positions_are_solved_too(kind):
    request, model, method = both(kind)
    model(request)
    moved = replace(request, position=request.position + 0.07)
    assert difference(model(moved), method(moved)) == 0
