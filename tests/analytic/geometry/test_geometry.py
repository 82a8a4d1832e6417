from math import cos, pi, radians, sin, tan

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import gearstiff
from gearstiff.analytic.geometry.gaps import closest_approach, flank_point
from gearstiff.analytic.geometry.rack import Rack, full_round_radius
from gearstiff.analytic.geometry.tooth import Shape
from support import FE_REFERENCE, case, pair_of


@pytest.mark.parametrize("entry", FE_REFERENCE, ids=lambda entry: entry["case"]["name"])
def test_contact_ratio_matches_the_independent_solver(entry):
    assert gearstiff.geometry(entry["case"])["contact_ratio"] == pytest.approx(
        entry["contact_ratio"], abs=1e-4
    )


def test_undercut_shortens_the_path():
    found = gearstiff.geometry(case(both={"teeth": 13, "bore_diameter_mm": 10}))
    assert found["nominal_contact_ratio"] == pytest.approx(1.44, abs=0.005)
    assert found["contact_ratio"] == pytest.approx(1.29, abs=0.005)
    assert found["pinion"]["undercut"]


def test_fzg_type_c_has_its_standard_centre_distance():
    fzg = next(entry["case"] for entry in FE_REFERENCE if entry["case"]["name"] == "FZG-C")
    assert gearstiff.geometry(fzg)["center_distance_mm"] == pytest.approx(91.5, abs=0.001)


def distance_to_rack(shape, points, turn):
    """Signed distance to the rack's tooth, in its normal section, after rolling by `turn`."""
    rolled = points[:, None] * np.exp(1j * turn)
    along = (rolled.real + shape.pitch_radius * turn) * cos(shape.helix_angle)
    height = rolled.imag - shape.pitch_radius - shape.shift
    angle, radius = shape.rack.pressure_angle, shape.rack.tip_radius
    centre_height = radius - shape.rack.dedendum
    centre = pi / 4 - centre_height * tan(angle) + radius / cos(angle)
    offset = (pi / 2 - abs(along - pi / 2) - centre) + 1j * (height - centre_height)
    direction = np.clip(np.angle(-offset), angle, pi / 2)
    return (-offset * np.exp(-1j * direction)).real - radius


@given(
    teeth=st.integers(7, 200),
    angle=st.floats(14, 28),
    shift=st.floats(-0.3, 0.6),
    roundness=st.sampled_from([0, 0.5, 1]),
    helix=st.sampled_from([0, 25]),
)
def test_the_rolling_rack_touches_every_point_and_cuts_none(teeth, angle, shift, roundness, helix):
    rack = Rack(radians(angle), 1.25, roundness * full_round_radius(radians(angle), 1.25))
    shape = Shape(
        teeth, rack, radians(helix), shift, teeth / 2 / cos(radians(helix)) + 0.8 + shift, 1
    )
    assume(shape.form_roll < shape.tip_roll)
    points = np.r_[
        shape.fillet(np.linspace(0, 1, 9)),
        shape.involute(np.linspace(shape.form_roll, shape.tip_roll, 9)),
    ]
    distance = distance_to_rack(shape, points, np.linspace(-7, 7, 40001) / shape.pitch_radius)
    assert distance.min(1) == pytest.approx(0, abs=3e-4)
    assert abs(points[8] - points[9]) < 1e-6


@pytest.mark.parametrize("teeth", [16, 17, 18, 19])
def test_undercut_starts_at_the_textbook_tooth_number(teeth):
    shape = pair_of(case(both={"teeth": teeth, "bore_diameter_mm": 15})).pinion.shape
    assert shape.undercut == (teeth < 2 / sin(radians(20)) ** 2)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"pinion": {"teeth": 11, "bore_diameter_mm": 10}},
        {"both": {"tip_relief": {"amount_um": 30, "length_mm": 1.5, "exponent": 2}}},
    ],
)
def test_gaps_match_a_search_over_both_flanks(changes):
    pair = pair_of(case(**changes))
    position = np.array(
        [pair.path[0] - 0.15, pair.path[0] - 0.03, pair.path[1] - 0.1, pair.path[1] + 0.1]
    )
    for n, gap in zip(position, closest_approach(pair, position).gap, strict=True):
        flanks = []
        for gear, nominal in zip(pair.gears, pair.rolls(n), strict=True):
            roll = np.linspace(gear.shape.form_roll, gear.shape.tip_roll, 2500)
            normal = np.exp(1j * (roll - nominal) / gear.shape.base_radius)
            flanks.append(flank_point(gear.shape, roll, nominal) - gear.flank.depth(roll) * normal)
        mate = pair.line_length + 1j * pair.base_radii - flanks[1]
        assert gap == pytest.approx(abs(flanks[0][:, None] - mate).min(), rel=0.01, abs=4e-4)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (
            {"pinion": {"teeth": 12, "profile_shift": 1, "bore_diameter_mm": 10}},
            "pinion has a pointed tip",
        ),
        ({"gear": {"tip_diameter_mm": 65.2}}, "gear's tip interferes with the pinion's root"),
        (
            {"gear": {"teeth": 200, "tip_diameter_mm": 404.9}},
            "gear's tip interferes with the pinion's fillet",
        ),
        (
            {"gear": {"bore_diameter_mm": 56}},
            "gear.bore_diameter_mm = 56 puts the bore outside the root",
        ),
        ({"center_distance_mm": 59.9}, "jams"),
        ({"center_distance_mm": 62}, "contact ratio is 0.7"),
        (
            {"pressure_angle_deg": 25, "rack": {"tip_radius": 0.38}},
            "tip_radius = 0.38 does not fit",
        ),
        ({"pressure_angle_deg": 35}, "basic rack pointed"),
        ({"pinion": {"tip_diameter_mm": 56}}, "no involute"),
        ({"both": {"tip_relief": {"amount_um": 10, "length_mm": 96}}}, "longer than the involute"),
    ],
)
def test_what_cannot_mesh_is_refused_by_cause(changes, cause):
    with pytest.raises(gearstiff.GeometryError, match=cause):
        gearstiff.geometry(case(**changes))


def test_the_default_tip_radius_shrinks_to_the_full_round():
    shape = pair_of(case(pressure_angle_deg=25)).pinion.shape
    assert shape.rack.tip_radius < 0.38
    assert shape.root_half_angle == pytest.approx(pi / 30)
