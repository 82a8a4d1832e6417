"""Root stress, against the independent solver, a finer mesh and the stress field."""

import numpy as np
import pytest

import gearstiff
from gearstiff.analytic.results.request import Request
from gearstiff.fem.plane.fields import contact_fields
from gearstiff.fem.solid.fields import solid_fields
from gearstiff.workflow.report.sources import strain_gauges
from support import STRESS_REFERENCE, case, pair_of, ring_case

KEYS = ("pinion_root_stress_MPa", "gear_root_stress_MPa")
EDGES = {
    "plain": case(),
    "undercut": case(both={"teeth": 12, "bore_diameter_mm": 8}),
    "sharp rack": case(rack={"tip_radius": 0}),
    "full round": case(rack={"tip_radius": 0.4719}),
    "thin rim": case(both={"bore_diameter_mm": 53}),
    "1000 teeth": case(gear={"teeth": 1000, "bore_diameter_mm": 400}),
    "ring": ring_case(),
    "ring with a small round": ring_case(gear={"rack": {"tip_radius": 0.1, "addendum": 0.85}}),
    "shaped ring": ring_case(gear={"cutter": {"teeth": 25}}),
}


@pytest.mark.parametrize("entry", STRESS_REFERENCE, ids=lambda entry: entry["case"]["name"])
def test_independent_solver(entry):
    single = entry["single_pair"]
    curve = gearstiff.curve(entry["case"], "fem", single["position"], single_pair=True)
    for key in KEYS:
        assert getattr(curve, key) == pytest.approx(single[key], rel=0.02)


@pytest.mark.parametrize("kind", EDGES)
def test_it_is_converged(kind):
    default, fine = (gearstiff.curve(EDGES[kind], "fem", 10, refinement=r) for r in (1, 2.5))
    for key in KEYS:
        assert getattr(default, key) == pytest.approx(getattr(fine, key), rel=0.01)


@pytest.mark.parametrize("make", [case, ring_case])
def test_a_solid_with_held_faces_is_in_plane_strain(make):
    data = make(face_width_mm=6, force_N=1800)
    plane, solid = (
        gearstiff.curve(data, "fem", 10),
        gearstiff.curve(data, "fem-3d", 10, faces="held"),
    )
    for key in KEYS:
        assert getattr(solid, key) == pytest.approx(getattr(plane, key), rel=0.03)


@pytest.mark.parametrize("helix", [0, 25])
def test_it_is_the_greatest_principal_stress_of_the_field(helix):
    """The field comes from gradients in the elements, and from a solve of its own."""
    data = case(helix_angle_deg=helix, face_width_mm=8, force_N=2400)
    pair, options = pair_of(data), {"refinement": 1.5 if helix else 1}
    found = gearstiff.curve(data, positions=[0.1], **options).root_stress["pinion"]
    solve = solid_fields if helix else contact_fields
    field = solve(Request(pair, 2400, np.array([0.1])), **options)[0]
    radius, shape = abs(field.points_mm @ [1, 1j, 0]), pair.pinion.shape
    principal = np.linalg.eigvalsh(field.stress_MPa)[:, -1]
    principal[radius > 2 * abs(shape.involute(shape.form_roll))] = 0
    assert found["greatest_MPa"] == pytest.approx(principal.max(), rel=0.05 if helix else 0.02)
    assert found["diameter_mm"] == pytest.approx(2 * radius[principal.argmax()], abs=0.4)
    assert not helix or abs(found["face_mm"] - field.points_mm[principal.argmax(), 2]) < 1.5


def test_a_mismatch_moves_it_to_the_loaded_end():
    even, tilted = (
        gearstiff.curve(case(lead_mismatch_um=um), "fem-3d", 4).root_stress["pinion"]
        for um in (0, 20)
    )
    assert tilted["greatest_MPa"] > 1.2 * even["greatest_MPa"] and tilted["face_mm"] < -5


def test_a_sharp_root_warns():
    curve = gearstiff.curve(
        ring_case(gear={"rack": {"tip_radius": 0, "addendum": 0.85}}), positions=4
    )
    assert any("gear's root is a sharp corner" in warning for warning in curve.warnings)


def test_against_strain_gauges():
    """Lisle's gauges are good to 1.5 %. NASA's disagrees with us as with an outside FE's 759."""
    at_gauge, at_peak = strain_gauges.lisle()
    assert abs(at_gauge.error_pct) < 3 and at_peak.solved == pytest.approx(127.6, rel=0.02)
    assert strain_gauges.nasa().solved == pytest.approx(759, rel=0.02)
