"""What a REXS model says of its gears is in the case, or is told."""

import numpy as np
import pytest
from gearboxes import Pair, read

import gearstiff

HAND_WRITTEN = {
    "module_mm": 3,
    "face_width_mm": 30,
    "torque_Nm": 100,
    "pinion": {"teeth": 24},
    "gear": {"teeth": 60},
}


def with_tool(box, **attributes):
    tool = box.add("rack_shaped_tool", **attributes)
    for flank in (gear + side for gear in (box.pinion, box.wheel) for side in (1, 2)):
        box.link("manufacturing_step", workpiece=flank, tool=tool)
    return box


@pytest.mark.parametrize(
    "tool",
    [
        {"addendum_coefficient_reference_profile": 1.4, "tip_radius_factor": 0.2},
        {"addendum_reference_profile": (4.2, "mm"), "tip_corner_radius_cutter": (0.6, "mm")},
    ],
)
def test_the_tool_cuts_the_root(tmp_path, tool):
    case, _ = read(tmp_path, with_tool(Pair(), **tool))
    typed = HAND_WRITTEN | {"rack": {"dedendum": 1.4, "tip_radius": 0.2}}
    ours, expected = (gearstiff.curve(each, positions=4) for each in (case, typed))
    assert ours.pinion_root_stress_MPa == pytest.approx(expected.pinion_root_stress_MPa)


def test_a_tip_form_diameter_ends_the_path(tmp_path):
    box = Pair()
    box.set(box.pinion, tip_diameter=78, tip_form_diameter=77)
    radii, bases = np.array([38.5, 93]), np.array([36, 90]) * np.cos(angle := np.radians(20))
    path = np.sqrt(radii**2 - bases**2).sum() - 126 * np.sin(angle)
    ratio = gearstiff.geometry(read(tmp_path, box)[0])["contact_ratio"]
    assert ratio == pytest.approx(path / (3 * np.pi * np.cos(angle)))


def test_an_offset_follows_from_the_shafts_places(tmp_path):
    box = Pair()
    box.set(box.input, support_vector=[0, 0, 0], u_axis_vector=[1, 0, 0])
    box.set(box.output, support_vector=[40, 126, 0], u_axis_vector=[-1, 0, 0])
    case, _ = read(tmp_path, box)
    assert case.gear.axial_offset_mm == 10
    assert gearstiff.geometry(case)["contact_width_mm"] == pytest.approx(20)


def test_a_body_by_its_sizes_or_its_outline(tmp_path):
    box = Pair()
    sizes = {"gear_body_web_thickness": 6, "gear_body_rim_thickness": 9, "inner_diameter": 40}
    body = box.on(box.wheel, "gear_body", **sizes)
    gear = read(tmp_path, box)[0].gear
    assert (gear.bore_diameter_mm, gear.web.width_mm, gear.web.rim_thickness_mm) == (40, 6, 9)
    u, v = [-20, 20, 20, 8, 8, 2, 2, -20], [20, 20, 30, 30, 75, 75, 30, 30]
    box.set(body, body_contour_coordinate_u=u, body_contour_coordinate_v=v)
    rings = read(tmp_path, box)[0].gear.body
    assert [(r.outer_diameter_mm, r.width_mm, r.offset_mm) for r in rings] == [
        (60, 40, 0),
        (150, 6, 5),
    ]


def test_modifications_keep_their_shape_and_add_up(tmp_path):
    box = Pair()
    relief = {"tip_relief_depth": (20, "mum"), "tip_relief_datum_diameter": 75}
    box.modify(box.pinion, "tip_relief", shape_of_relief="parabolic", **relief)
    for depth in (4, 6):
        sides = {f"helix_crowning_amount_{side}datum_face": (depth, "mum") for side in ("", "non_")}
        box.modify(box.pinion, "helix_crowning", is_additive_modification="true", **sides)
    pinion = read(tmp_path, box)[0].pinion
    assert (pinion.tip_relief.amount_um, pinion.tip_relief.exponent) == (20, 2)
    assert pinion.lead_crowning_um == pytest.approx(10)


def test_the_reversed_torque_loads_the_other_flank(tmp_path):
    found = []
    for torque in (100, -100):
        box = Pair(torque)
        box.modify(box.pinion, "tip_relief", [1], tip_relief_depth=(20, "mum"))
        case, notes = read(tmp_path, box)
        assert "two flanks are modified differently" in notes
        found.append(case.pinion.tip_relief is None)
    assert sorted(found) == [False, True]


def test_what_is_unknown_is_told_and_what_cannot_matter_is_not(tmp_path):
    box = Pair()
    box.set(box.pinion, application_factor_iso_6336_2019=1.25, display_color="red")
    assert "not carried over: these values of" not in read(tmp_path, box)[-1]
    box.set(box.wheel, custom_lightening_holes=6)
    box.set(box.pinion + 1, normal_pressure_angle=(25, "°"))
    box.link("brazed_to", part=box.wheel, other=box.add("damper"))
    box.modify(box.wheel, "helix_slope", helix_slope=(8, "mum"))
    notes = read(tmp_path, with_tool(box, protuberance_amount=0.1))[-1]
    for words in (
        "holes = 6",
        "asymmetric",
        "brazed_to",
        "helix_slope_um = 8",
        "protuberance_amount",
    ):
        assert words in notes


def test_a_result_in_the_file_checks_the_reading(tmp_path):
    box = Pair()
    box.set(box.stage, radial_contact_ratio=1.693)
    assert "doubtful" not in read(tmp_path, box)[-1]
    box.set(box.stage, radial_contact_ratio=1.9)
    assert "doubtful: the file gives nominal_contact_ratio as 1.9" in read(tmp_path, box)[-1]
