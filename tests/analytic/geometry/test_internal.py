"""Internal gears: the fillet against its cutter, and each refusal against a sweep of the teeth."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearstiff
from gearstiff.analytic.geometry.assembly import crossing_clearance
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.transverse import tight_centre_distance
from gearstiff.workflow.inputs.building.shapes import nominal_shape
from gearstiff.workflow.inputs.keys.case import Case
from support import pair_of, ring_case


@pytest.mark.parametrize("cutter", [None, {"teeth": 25}, {"teeth": 40, "profile_shift": 0.2}])
@pytest.mark.parametrize("helix", [0, 25])
def test_the_fillet_touches_the_root_and_the_involute(cutter, helix):
    data = ring_case(gear={"cutter": cutter, "outer_diameter_mm": 210}, helix_angle_deg=helix)
    ring = pair_of(data).gear.shape
    start, after, before, end = ring.fillet(np.array([0, 1e-6, 1 - 1e-6, 1]))
    assert abs(start) == pytest.approx(-ring.root_radius)
    assert end == pytest.approx(ring.involute(ring.form_roll))
    assert np.angle((after - start) / start) == pytest.approx(-np.pi / 2, abs=1e-4)
    assert np.angle((end - before) / 1j) == pytest.approx(ring.load_angle(ring.form_roll), abs=1e-4)


def test_a_cutter_nearly_as_large_as_the_ring_leaves_its_own_round():
    def form_roll(cutter):
        return pair_of(ring_case(gear={"cutter": cutter})).gear.shape.form_roll

    nearing = [abs(form_roll({"teeth": z}) - form_roll(None)) for z in (20, 50, 76)]
    assert nearing == sorted(nearing, reverse=True) and nearing[-1] < 0.1 * nearing[0]


@pytest.mark.parametrize(
    ("pinion", "cause"),
    [
        ({"teeth": 17, "bore_diameter_mm": 15}, "fillet"),
        ({"teeth": 12, "bore_diameter_mm": 9}, "base"),
    ],
)
def test_a_tip_that_is_too_long_names_the_diameter_that_clears(pinion, cause):
    teeth = 60 if cause == "fillet" else 30
    ring = {"teeth": -teeth, "profile_shift": 0, "outer_diameter_mm": 2 * teeth + 20, "rack": {}}
    data = ring_case(pinion | {"profile_shift": 0}, ring)
    with pytest.raises(gearstiff.GeometryError, match=cause) as caught:
        gearstiff.geometry(data)
    data["gear"]["tip_diameter_mm"] = float(re.search(r"_mm to ([\d.]+)", str(caught.value))[1])
    assert gearstiff.geometry(data)["contact_ratio"] > 1


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (ring_case(gear={"outer_diameter_mm": 165}), "inside the root circle"),
        (ring_case({"teeth": 76, "profile_shift": 0.2}), "collide outside the mesh"),
        (ring_case({"teeth": 80}), "more teeth than its pinion"),
        (ring_case({"teeth": -30}), "must be the gear"),
        (ring_case(gear={"outer_diameter_mm": None}), "outer_diameter_mm is missing"),
        (ring_case(gear={"outer_diameter_mm": None, "bore_diameter_mm": 185}), "give outer_diam"),
        (ring_case(gear={"teeth": 80}), "teeth are negative"),
        (ring_case(gear={"cutter": {"teeth": 90}}), "cutter.teeth must be less than"),
        (ring_case(gear={"rack": {"tip_radius": 0.47, "addendum": 0.85}}), "does not fit the root"),
        (ring_case(center_distance_mm=50.5), "jams the teeth; use at most 50,"),
        (ring_case(center_distance_mm=40), "out of mesh"),
    ],
)
def test_refused_by_cause(data, words):
    with pytest.raises(gearstiff.InputError, match=words):
        gearstiff.geometry(data)


def swept_clearance(pair):
    """The pinion's tip corner, carried round until it leaves the ring's teeth."""
    pinion, ring = pair.pinion.shape, pair.gear.shape
    roll = pinion.tip_roll + np.linspace(0, np.pi, 200_001) * pinion.base_radius
    corner = pinion.involute(pinion.tip_roll) * np.exp(-1j * pinion.load_angle(roll))
    seen = pair.line_length + 1j * pair.base_radii - corner
    seen = (seen * np.exp(1j * ring.load_angle(pair.line_length - roll)))[
        np.argmax(abs(seen) < -ring.tip_radius)
    ]
    return ring.base_radius * np.angle(ring.involute(ring.tip_roll) / seen)


@settings(max_examples=15)
@given(st.integers(40, 90), st.integers(4, 14), st.floats(-0.5, 0))
def test_the_tips_clearance_outside_the_mesh(teeth, more, shift):
    case = Case.read(
        ring_case(
            {"teeth": teeth, "profile_shift": 0},
            {"teeth": -teeth - more, "profile_shift": shift, "outer_diameter_mm": 300, "rack": {}},
        )
    )
    shapes = [nominal_shape(case, given) for given in (case.pinion, case.gear)]
    gears = [type(pair_of(ring_case()).gear)(shape, None) for shape in shapes]
    pair = GearPair(*gears, 2, tight_centre_distance(*shapes), face_width_mm=20)
    assert crossing_clearance(pair) == pytest.approx(swept_clearance(pair), abs=1e-3)


def test_the_geometry_is_positive_as_on_a_drawing():
    found = gearstiff.geometry(ring_case())
    assert found["center_distance_mm"] == pytest.approx(50)
    sizes = [found["gear"][f"{part}_diameter_mm"] for part in ("tip", "pitch", "root", "outer")]
    assert sizes == pytest.approx([157.4, 160, 165.8, 185])
    assert found["tip_clearance_mm"] == pytest.approx(0.5)
