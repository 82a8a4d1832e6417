"""Imported shafts, against the statics of a countershaft; and the slopes."""

from math import cos, radians, sin, tan

import numpy as np
import pytest
from gearboxes import Gearbox, Pair, read

import gearstiff

MM = "mm"


def laid_shaft(box, origin, sections, bearings, axis=1, **of_bearings):
    shaft = box.add(
        "shaft", support_vector=(origin, MM), u_axis_vector=[axis, 0, 0], w_axis_vector=[0, 0, 1]
    )
    start = 0
    for length, *diameters in sections:
        ends = {"outer_diameter_begin": diameters[0], "outer_diameter_end": diameters[-1]}
        box.on(shaft, "shaft_section", u_coordinate_on_shaft=start, length=length, **ends)
        start += length
    for place, takes in bearings:
        box.join(
            "concept_bearing",
            shaft,
            box.casing,
            u_coordinate_on_shaft_inner_side=place,
            axial_force_absorption=takes,
            **of_bearings,
        )
    return shaft


def countershaft(torque, helix=0, corner=False, axis=1):
    """24/60 teeth and then 20/64, whose shaft lies in line with the first or round a corner."""
    box, apart = Gearbox(), 126 / cos(radians(helix))
    held = [(10, "negative"), (190, "positive")]
    first = laid_shaft(box, [0, 0, 0], [(200, 40)], held)
    second = laid_shaft(
        box, [100 - 100 * axis, apart, 0], [(200, 45)], held, axis, radial_stiffness=(4e8, "N / m")
    )
    third = laid_shaft(box, [0, apart, apart] if corner else [0, 0, 0], [(200, 60)], held)

    def gear(shaft, teeth, place, hand):
        place = 100 + (place - 100) * (axis if shaft == second else 1)
        return box.gear(
            shaft,
            teeth,
            u_coordinate_on_shaft=place,
            helix_angle_reference_diameter=(hand * helix, "deg"),
        )

    box.mesh(gear(first, 24, 50, 1), gear(second, 60, 50, -1))
    box.mesh(gear(second, 20, 140, -1), gear(third, 64, 140, 1))
    box.load(first, torque, u_coordinate_on_shaft=0)
    return box


@pytest.mark.parametrize("torque", [100, -100])
@pytest.mark.parametrize("axis", [1, -1])
@pytest.mark.parametrize("corner", [False, True])
def test_the_other_gears_force_is_taken_into_the_plane_of_action(tmp_path, torque, corner, axis):
    first, second, notes = read(tmp_path, countershaft(torque, corner=corner, axis=axis))
    angle, shaft = radians(20), first.gear.shaft
    # With +y towards the countershaft, it is pushed away from each mate and turned by both.
    turn = np.sign(torque)
    driven = np.array([sin(angle), turn * cos(angle)])
    driving = np.array(
        [-turn * cos(angle), -sin(angle)] if corner else [sin(angle), -turn * cos(angle)]
    )
    force = 100e3 / (36 * cos(angle))
    assert (shaft.gear_at_mm, shaft.torque_at_mm, shaft.loads[0].at_mm) == (50, 140, 140)
    assert shaft.loads[0].force_N == pytest.approx(3 * force * driving @ driven, rel=1e-4)
    assert second.pinion.shaft.loads[0].force_N == pytest.approx(force * driving @ driven, rel=1e-4)
    assert [(b.at_mm, b.radial_stiffness_N_per_um) for b in shaft.bearings] == [
        (10, 400),
        (190, 400),
    ]
    assert first.pinion.shaft.torque_at_mm == 0 and "assumed: rigid" in notes


@pytest.mark.parametrize("torque", [100, -100])
def test_a_helical_countershaft_is_one_shaft_from_both_of_its_meshes(tmp_path, torque):
    """Each case has the other mesh as a load. Like hands thrust against each other."""
    first, second, _ = read(tmp_path, countershaft(torque, helix=20))
    transverse = np.arctan(tan(radians(20)) / cos(radians(20)))
    thrust = 250e3 / (30 / cos(radians(20))) * tan(radians(20))
    moment = 1e-3 * thrust * 30 / cos(radians(20)) * sin(transverse)
    assert abs(first.gear.shaft.loads[0].moment_Nm) == pytest.approx(moment, rel=1e-3)
    # Both gears have one lead's moment, and the bearings must carry both alike from either side.
    assert abs(second.pinion.shaft.loads[0].moment_Nm) == pytest.approx(moment, rel=1e-3)
    idle = second.pinion.shaft.model_copy(update={"loads": ()})
    alone = second.model_copy(update={"pinion": second.pinion.model_copy(update={"shaft": idle})})
    line = gearstiff.curve(alone, positions=2).shafts["pinion"]
    assert line["axial_force_N"] == pytest.approx(thrust, rel=1e-3)
    # The second pinion's own moment shifts load between its bearings, in the plane of action.
    places, bent = np.array(line["place_mm"]), np.array(line["deflection_um"])
    at_bearings = 400 * bent[np.isin(places, [10, 190])]
    own = 1e-3 * at_bearings @ (np.array([10, 190]) - idle.gear_at_mm)
    mirrored = 1 if (idle.gear_at_mm > 100) == (first.gear.shaft.gear_at_mm < 100) else -1
    assert np.sign(first.gear.shaft.loads[0].moment_Nm) == mirrored * np.sign(own)
    assert abs(own) == pytest.approx(moment, rel=0.35)


def test_teeth_cut_into_a_taper_get_a_shaft_that_solves(tmp_path):
    box = Gearbox()
    held = [(0, "no_direction"), (100, "both_directions")]
    first = laid_shaft(box, [0, 0, 0], [(30, 40, 70), (70, 75)], held, radial_clearance=(12, "mum"))
    second = laid_shaft(box, [0, 126, 0], [(100, 50)], held[:1])
    box.mesh(*(box.gear(s, z, u_coordinate_on_shaft=60) for s, z in ((first, 24), (second, 60))))
    box.load(first, 100, u_coordinate_on_shaft=100, force_v_direction=(500, "N"))
    case, notes = read(tmp_path, box)
    shaft = case.pinion.shaft
    assert [s.diameter_mm for s in shaft.sections] == [45, 55, 65, 75, 64.5, 75]
    assert shaft.loads[0].force_N == pytest.approx(-500 * sin(radians(20)), rel=1e-4)
    assert shaft.bearings[1].locating and not case.gear.shaft and case.gear.bore_diameter_mm == 50
    assert all(
        w in notes for w in ("reduced to the root", "radial_clearance = 12", "fewer than two")
    )
    assert gearstiff.curve(case, positions=2).shafts.keys() == {"pinion"}


def test_a_shaft_that_makes_no_sense_is_reported_and_its_mesh_still_solves(tmp_path):
    box = countershaft(100)
    section = next(n for n, part in box.parts.items() if part[0] == "shaft_section")
    box.set(section, inner_diameter_begin=50)
    first, _, notes = read(tmp_path, box)
    assert not first.pinion.shaft and first.pinion.bore_diameter_mm == 40 and "no wall" in notes


@pytest.mark.parametrize(("torque", "sense"), [(100, 1), (-100, -1)])
def test_slopes_and_twist_are_carried_on_to_the_whole_flank(tmp_path, torque, sense):
    box = Pair(torque)
    evaluated = {"helix_evaluation_start": -12, "helix_evaluation_end": 12}
    box.modify(box.pinion, "helix_slope", helix_slope=(0.008, MM), **evaluated)
    box.modify(box.pinion, "profile_twist", profile_twist=(0.004, MM))
    box.modify(box.wheel, "profile_slope", profile_slope=(0.005, MM), profile_evaluation_start=180)
    case, notes = read(tmp_path, box)
    assert (case.pinion.helix_slope_um, case.pinion.twist_um) == pytest.approx((10 * sense, 4))
    flank = gearstiff.contact_pattern(case.model_copy(update={"pinion": case.gear}), "energy").gear
    grown = flank.depth_um[-1, 0] - np.interp(180, flank.diameter_mm, flank.depth_um[:, 0])
    assert grown == pytest.approx(5, abs=0.01)
    assert "a positive helix_slope is" in notes and "not carried over: the pinion's h" not in notes


def on_bearings(**of_bearings):
    """A box with one laid shaft, which is returned too, with its gear at 50 mm."""
    box, held = Gearbox(), [(10, "both_directions"), (190, "no_direction")]
    first = laid_shaft(box, [0, 0, 0], [(200, 40)], held, **of_bearings)
    second = laid_shaft(box, [0, 126, 0], [(200, 45)], held)
    box.mesh(
        box.gear(first, 24, u_coordinate_on_shaft=50),
        box.gear(second, 60, u_coordinate_on_shaft=50),
    )
    box.load(first, 100, u_coordinate_on_shaft=0)
    return box, first


@pytest.mark.parametrize("force", ["f", "dF"])
def test_a_bearings_stiffness_at_its_operating_point_is_read(tmp_path, force):
    stated = {
        f"operating_point_stiffness_{force}_{a}_d_{a}": k
        for a, k in zip("uvw", (1e8, 3e8, 5e8), strict=True)
    }
    case, notes = read(tmp_path, on_bearings(**stated)[0])
    found = [
        (b.radial_stiffness_N_per_um, b.axial_stiffness_N_per_um)
        for b in case.pinion.shaft.bearings
    ]
    assert found == [(400, 100), (400, None)] and "pinion.shaft.bearings: derived" in notes


@pytest.mark.parametrize(
    "keys", [{"bearing_type": "axial_roller_bearing"}, {"radial_stiffness": 0}]
)
def test_a_thrust_bearing_locates_the_shaft_and_does_not_support_it(tmp_path, keys):
    box, shaft = on_bearings()
    box.join(
        "concept_bearing",
        shaft,
        box.casing,
        u_coordinate_on_shaft_inner_side=150,
        axial_stiffness=2e9,
        **keys,
    )
    case, notes = read(tmp_path, box)
    found = [(b.at_mm, b.axial_stiffness_N_per_um) for b in case.pinion.shaft.bearings]
    assert found == [(10, None), (190, 2000)] and "is not a radial support" in notes


@pytest.mark.parametrize("place", [{"u_coordinate_on_shaft": 50}, {"support_vector": [50, 0, 0]}])
def test_a_gear_on_a_key_lies_at_its_own_mid_face(tmp_path, place):
    box, shaft = on_bearings()
    gear = next(n for n, (kind, *_) in box.parts.items() if kind == "cylindrical_gear")
    box.links.remove(("assembly", {"assembly": shaft, "part": gear}))
    box.set(gear, **{"u_coordinate_on_shaft": ""} | place)
    box.join("feather_key_connection", shaft, gear, u_coordinate_on_shaft_inner_side=58)
    assert read(tmp_path, box)[0].pinion.shaft.gear_at_mm == 50


def test_whatever_else_lies_on_a_shaft_is_reported(tmp_path):
    box, shaft = on_bearings()
    box.on(shaft, "rectangular_groove", u_coordinate_on_shaft=90, notch_depth=4)
    box.on(shaft, "additional_mass", mass_of_component=(80, "kg"))
    box.on(shaft, "shaft_shoulder", notch_radius=1)
    box.load(shaft, u_coordinate_on_shaft=20, force_u_direction=7e5, transmits_torque="false")
    box.join("coupling", shaft, box.casing, radial_stiffness=1e9, rotational_stiffness=0)
    case, notes = read(tmp_path, box)
    lost = [note for note in notes.splitlines() if note.startswith("not carried over")]
    for words in ("notch_depth = 4", "mass_of_component = 80", "700000 N", "shaft and gear_casing"):
        assert sum(words in note for note in lost) == 1, words
    assert case.pinion.shaft.loads == () and "shoulder" not in notes and ".loads" not in notes


def test_the_other_loads_come_with_their_torque(tmp_path):
    first, second, _ = read(tmp_path, countershaft(100))
    assert (first.gear.shaft.loads_at_torque_Nm, second.pinion.shaft.loads_at_torque_Nm) == (
        100,
        250,
    )


def test_a_value_without_a_unit_is_in_that_of_the_schema(tmp_path):
    box = Pair()
    box.modify(
        box.pinion,
        "helix_crowning",
        helix_crowning_amount_datum_face=0.02,
        helix_crowning_amount_non_datum_face=0.02,
    )
    box.modify(box.wheel, "profile_slope", profile_slope=0.004)
    box.link(
        "reference",
        origin=box.pinion,
        referenced=box.add("material", elastic_modulus=210e3, density=7.8),
    )
    case, _ = read(tmp_path, box)
    material = case.pinion.material
    found = (
        case.pinion.lead_crowning_um,
        abs(case.gear.profile_slope_um),
        material.youngs_modulus_GPa,
        material.density_kg_per_m3,
    )
    assert found == pytest.approx((20, 4, 210, 7800), rel=0.1)


@pytest.mark.parametrize(
    ("stated", "tip", "root"),
    [
        ({"usable_addendum_circle_diameter": 77.2}, 77.2, None),
        ({"tooth_depth": 6.3, "root_diameter": 64.5}, 77.1, 64.5),
        ({"tooth_depth": 7.2, "tip_diameter": 78}, 78, 63.6),
        ({"tooth_depth": 6.3}, 78, None),
    ],
)
def test_other_sizes_stand_in_for_a_missing_tip_or_root(tmp_path, stated, tip, root):
    box = Pair()
    box.set(box.pinion, **stated)
    case, notes = read(tmp_path, box)
    assert (case.pinion.tip_diameter_mm, case.pinion.root_diameter_mm) == (tip, root)
    assert ("tooth_depth of 6.3 mm" in notes) == (len(stated) == 1 and tip == 78)
