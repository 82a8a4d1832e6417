"""A default of ours does not refuse a pair; a stated value does."""

import pytest

import gearstiff
from support import case, pair_of

RING = {
    "module_mm": 1,
    "face_width_mm": 5,
    "torque_Nm": 1,
    "pinion": {"teeth": 60, "bore_diameter_mm": 30},
    "gear": {"teeth": -150, "outer_diameter_mm": 158.5},
}


def warned(data):
    return " ".join(gearstiff.curve(data, "iso", 1).warnings)


def test_an_assumed_fillet_shrinks_just_until_the_rings_tip_clears_it():
    assert "pinion.rack.tip_radius is not given" in warned(RING) and "0.29 is" in warned(RING)
    found = gearstiff.geometry(RING)
    assert found["contact_ratio"] == pytest.approx(found["nominal_contact_ratio"])
    larger = gearstiff.geometry(RING | {"rack": {"tip_radius": 0.3}})
    assert larger["contact_ratio"] < larger["nominal_contact_ratio"]


@pytest.mark.parametrize(
    "changes",
    [{"rack": {"tip_radius": 0.45}}, {"gear": RING["gear"] | {"tip_diameter_mm": 147.6}}],
    ids=["stated", "beyond 0.25"],
)
def test_but_not_if_it_was_stated_or_that_does_not_help(changes):
    with pytest.raises(gearstiff.GeometryError, match="interferes with the pinion's fillet"):
        gearstiff.load_case(RING | changes)


def test_an_external_pair_with_a_shallow_root():
    data = case(gear={"teeth": 90}, rack={"dedendum": 1.12}, force_N=100)
    assert 0.25 <= pair_of(data).pinion.shape.rack.tip_radius < 0.38
    assert "pinion.rack.tip_radius is not given" in warned(data)


@pytest.mark.parametrize(("angle", "addendum"), [(17.5, 1.3), (35, 0.8)])
def test_the_dedendum_follows_an_addendum_that_the_usual_one_cannot_take(angle, addendum):
    data = case(pressure_angle_deg=angle, rack={"addendum": addendum})
    assert pair_of(data).gear.shape.rack.dedendum == pytest.approx(addendum + 0.25)
    assert f"so {addendum + 0.25:g} is assumed" in warned(data)


def test_a_solid_gear_is_held_inside_a_small_hub():
    hub = {"bore_diameter_mm": None, "body": [{"outer_diameter_mm": 24, "width_mm": 30}]}
    assert pair_of(case(gear=hub)).gear.shape.bore_radius == 3
    assert "half the diameter of the first ring of its body (12 mm)" in warned(case(gear=hub))


def test_defaults_that_fit_are_kept():
    data = case(rack={"addendum": 0.8})
    rack = pair_of(data).pinion.shape.rack
    assert (rack.dedendum, rack.tip_radius) == (1.25, 0.38) and "assumed" not in warned(data)
