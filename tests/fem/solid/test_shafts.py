"""Gears on shafts, against an independent solid, exact beams, statics and symmetry."""

import json
from math import cos, pi, radians, sin

import meshio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearstiff
from support import ROOT, case, pair_of, ring_case

REFERENCE = json.loads((ROOT / "tests/data/shafts.json").read_text())
E, NU, FORCE = 200e3, 0.3, 2400
G = E / (2 + 2 * NU)
BASE_RADIUS = 19 * cos(radians(20))
AT = [-0.5, 0.0]


def shaft(length=300, diameter=20, inner=0, gear_at=150, bearings=(0, 300), **more):
    section = {"length_mm": length, "diameter_mm": diameter, "inner_diameter_mm": inner}
    bearings = [each if isinstance(each, dict) else {"at_mm": each} for each in bearings]
    layout = {"sections": [section], "gear_at_mm": gear_at, "torque_at_mm": 0}
    return layout | {"bearings": bearings} | more


def small(on=None, pinion=None, gear=None, **changes):
    held = {"shaft": on, "bore_diameter_mm": None} if on else {}
    sizes = {"face_width_mm": 10, "force_N": FORCE} | changes
    return case({"teeth": 19, "bore_diameter_mm": 20}, held | (pinion or {}), gear, **sizes)


def solved(data, **options):
    return gearstiff.curve(data, positions=AT, **options)


def rigidities(diameter, inner=0):
    """In bending, in shear with Cowper's coefficient, and in twist."""
    area, second = pi * (diameter**2 - inner**2) / 4, pi * (diameter**4 - inner**4) / 64
    hollow = (inner / diameter) ** 2
    share = 6 * (1 + NU) / (7 + 6 * NU + (20 + 12 * NU) * hollow / (1 + hollow) ** 2)
    return E * second, share * G * area, 2 * G * second


def give_um(curve):
    return (curve.shaft_to_shaft_error_um - curve.transmission_error_um).mean()


@pytest.mark.parametrize("entry", REFERENCE, ids=lambda entry: entry["case"]["name"])
def test_against_the_independent_solid_solver(entry):
    curve, known = gearstiff.curve(entry["case"], positions=AT), entry["cycle"]
    assert curve.method == "fem-3d" and known["position"] == AT
    assert curve.shaft_to_shaft_error_um == pytest.approx(known["shaft_to_shaft_error_um"], 0.03)
    slack = 0.02 * entry["case"]["face_width_mm"]
    assert curve.load_centre_mm == pytest.approx(known["load_centre_mm"], abs=slack)


@pytest.mark.parametrize("inner", [0, 14])
def test_a_slender_shaft_is_a_timoshenko_beam(inner):
    """The gear takes 10 of the 1000 mm out of the beam."""
    curve = solved(small(shaft(1000, 20, inner, 500, (0, 1000)), force_N=100))
    bending, shear, twist = rigidities(20, inner)
    exact = 495**3 / (6 * bending) + 495 / (2 * shear) + BASE_RADIUS**2 * 495 / twist
    assert give_um(curve) == pytest.approx(1e5 * exact, rel=0.02)


def test_a_stepped_overhung_shaft_on_elastic_bearings():
    bearings = [{"at_mm": at, "radial_stiffness_N_per_um": 5} for at in (0, 400)]
    layout = shaft(gear_at=705, bearings=bearings, torque_at_mm=100)
    layout["sections"] = [
        {"length_mm": 500, "diameter_mm": 24},
        {"length_mm": 210, "diameter_mm": 20, "material": {"youngs_modulus_GPa": 100}},
    ]
    curve = solved(small(layout, force_N=100))
    z, arm = np.arange(0.05, 700, 0.1), 305 + curve.load_centre_mm.mean()
    bending, shear, twist = np.where(
        z < 500, np.c_[[*rigidities(24)]], np.c_[[*rigidities(20)]] / 2
    )
    moment, force = np.where(
        z < 400, (arm * z / 400, 0 * z + arm / 400), (400 + arm - z, 0 * z + 1)
    )
    exact = (
        0.1 * (moment**2 / bending + force**2 / shear + (z > 100) * BASE_RADIUS**2 / twist).sum()
    )
    reactions = np.array([arm / 400, 1 + arm / 400])
    assert give_um(curve) == pytest.approx(1e5 * exact + 100 * reactions @ reactions / 5, rel=0.01)
    assert curve.shafts["pinion"]["bearing_force_N"] == pytest.approx(
        [-100, 100] * reactions, rel=1e-6
    )
    assert curve.load_centre_mm.max() < -1  # towards the bearings


def test_three_bearings_share_the_load_as_under_a_continuous_beam():
    """A load in the middle of one of two equal spans gives 13, 22 and -3 parts in 32."""
    curve = solved(small(shaft(2000, 20, 0, 500, (0, 1000, 2000)), force_N=32))
    assert curve.shafts["pinion"]["bearing_force_N"] == pytest.approx([13, 22, -3], abs=0.1)


def test_another_load_bends_the_shaft_as_it_bends_a_beam():
    loads = [{"at_mm": 800, "force_N": -300, "moment_Nm": 40}]
    plain, loaded = (
        solved(small(shaft(1000, 20, 0, 300, (0, 1000), loads=each), force_N=10))
        for each in ([{"at_mm": 800}], loads)
    )
    line, bending = loaded.shafts["pinion"], rigidities(20)[0]
    z = np.array(line["place_mm"])

    def by_unit_force(at):
        near, far = np.minimum(z, at), 1000 - np.maximum(z, at)
        return near * far * (1000**2 - near**2 - far**2) / (6000 * bending)

    exact = -300 * by_unit_force(800) + 40e3 * (by_unit_force(800.5) - by_unit_force(799.5))
    further = np.subtract(line["deflection_um"], plain.shafts["pinion"]["deflection_um"])
    assert further == pytest.approx(1e3 * exact, abs=20 * abs(exact).max())
    assert plain.load_centre_mm.max() < -4 < 4 < loaded.load_centre_mm.min()  # the tilt turns


@pytest.mark.parametrize("hand", [1, -1])
def test_the_helix_thrusts_and_tilts_the_shaft(hand):
    bearings = [{"at_mm": 0}, {"at_mm": 60, "locating": True}]
    data = small(shaft(60, 20, 0, 30, bearings), helix_angle_deg=25 * hand)
    rigid, shape = solved(data), gearstiff.geometry(data)
    lean = radians(shape["base_helix_angle_deg"])
    across, thrust = FORCE * cos(lean), FORCE * sin(lean)
    assert rigid.shafts["pinion"]["axial_force_N"] == pytest.approx(abs(thrust))
    # The thrust acts at the pitch point. Its moment lies partly in the plane of action.
    base = shape["pinion"]["base_diameter_mm"] / 2
    arm = complex(base * np.tan(radians(shape["working_pressure_angle_deg"])), base)
    far = (across * (30 + rigid.load_centre_mm.mean()) + thrust * arm) / 60
    forces = rigid.shafts["pinion"]["bearing_force_N"]
    assert forces == pytest.approx([abs(across - far), abs(far)], abs=0.02 * FORCE)
    assert sum(rigid.shafts["pinion"]["bearing_force_in_plane_N"]) == pytest.approx(across, 1e-3)
    bearings[1]["axial_stiffness_N_per_um"] = 10
    more = solved(data).shaft_to_shaft_error_um - rigid.shaft_to_shaft_error_um
    assert more == pytest.approx(thrust * sin(lean) / 10, rel=1e-4)


HUB = {
    "body": [{"outer_diameter_mm": 24, "width_mm": 14}, {"outer_diameter_mm": 28, "width_mm": 5}]
}
SPALL = {"diameter_mm": 38, "length_mm": 1, "depth_um": 900, "width_mm": 4, "offset_mm": 2}
CROWNED = {"lead_crowning_um": 500, "twist_um": 300, "faults": [{"tooth": 0, "spall": SPALL}]}


@pytest.mark.parametrize(
    "data",
    [
        small(lead_mismatch_um=400),
        small(helix_angle_deg=20, pinion=HUB | {"axial_offset_mm": 1}),
        small(helix_angle_deg=-25, double_helical={"gap_mm": 2}),
        small(pinion=CROWNED | {"bore_diameter_mm": 31}),
        ring_case({"teeth": 19, "bore_diameter_mm": 20}, face_width_mm=10, helix_angle_deg=15),
    ],
    ids=["spur", "helical body", "double helix", "thin rim and fault", "ring's mate"],
)
def test_a_very_stiff_short_shaft_is_a_rigid_bore(data):
    data = data | {"material": {"youngs_modulus_GPa": 0.1}, "force_N": 30}
    stiff = {"material": {"youngs_modulus_GPa": 1300}}
    layout = shaft(16, data["pinion"]["bore_diameter_mm"], 0, 8, (0, 16), **stiff)
    on_bore = solved(data, method="fem-3d")
    on_shaft = solved(data | {"pinion": data["pinion"] | {"shaft": layout}})
    for key in ("stiffness_N_per_m", "tangent_stiffness_N_per_m", "pinion_root_stress_MPa"):
        assert getattr(on_shaft, key) == pytest.approx(getattr(on_bore, key), rel=0.006), key
    assert on_shaft.shaft_to_shaft_error_um == pytest.approx(on_bore.transmission_error_um, 0.005)
    assert on_shaft.load_centre_mm == pytest.approx(on_bore.load_centre_mm, abs=0.02)
    assert abs(on_shaft.shaft_mismatch_um).max() < 0.01 * on_bore.transmission_error_um.mean()


def test_where_a_gear_ends_and_its_shaft_begins_changes_nothing():
    """A thinner section under the gear leaves the same solid, since the gear fills it."""

    def error_um(seat):
        layout = shaft(gear_at=45, bearings=(0, 90))
        layout["sections"] = [
            {"length_mm": length, "diameter_mm": diameter}
            for length, diameter in ((41, 24), (8, seat), (41, 24))
        ]
        curve = solved(small(layout, helix_angle_deg=15))
        return np.r_[curve.shaft_to_shaft_error_um, curve.pinion_root_stress_MPa]

    assert error_um(12) == pytest.approx(error_um(24), rel=1e-3)


@pytest.mark.parametrize("diameter", [10, 33])
def test_it_converges_from_a_thin_shaft_to_one_at_the_root(diameter):
    data = small(shaft(70, diameter, 0, 60, (0, 35)), helix_angle_deg=15, force_N=600)
    default, finer = solved(data), solved(data, refinement=1.6)
    for key in ("shaft_to_shaft_error_um", "transmission_error_um"):
        assert getattr(default, key) == pytest.approx(getattr(finer, key), rel=0.012), key
    assert default.load_centre_mm == pytest.approx(finer.load_centre_mm, abs=0.05)


@pytest.mark.parametrize("entry", REFERENCE, ids=lambda entry: entry["case"]["name"])
def test_the_shafts_mismatch_moves_the_load_as_far_on_rigid_bores(entry):
    data = json.loads(json.dumps(entry["case"]))
    on_shafts = gearstiff.curve(data, positions=[0.0])
    for gear in (data["pinion"], data["gear"]):
        if layout := gear.pop("shaft", None):
            gear["bore_diameter_mm"] = layout["sections"][0]["diameter_mm"]
    data["lead_mismatch_um"] = data.get("lead_mismatch_um", 0) + on_shafts.shaft_mismatch_um[0]
    centre = gearstiff.curve(data, positions=[0.0]).load_centre_mm
    assert centre == pytest.approx(on_shafts.load_centre_mm, abs=0.005 * data["face_width_mm"])


OVERHUNG = shaft(90, 16, 0, 85, (5, 55), loads=[{"at_mm": 0, "force_N": 0}])


def test_a_slope_cancels_a_tilt_that_alone_would_leave_an_edge_in_contact():
    tilted = solved(small(OVERHUNG))
    assert tilted.load_centre_mm.max() < -1.5
    slope = 0
    for _ in range(6):  # the centred load bends the shaft further
        level = solved(small(OVERHUNG, {"helix_slope_um": slope}))
        slope = -level.shaft_mismatch_um.mean()
    assert abs(level.load_centre_mm).max() < 0.05 and level.face_load_factor < 1.1
    assert slope < -2 * solved(small()).transmission_error_um.max()


@settings(max_examples=8)
@given(st.floats(0.05, 1.5), st.floats(-60, 60), st.floats(-2, 2))
def test_the_tangent_is_the_slope_of_the_meshs_error(load, mismatch, other):
    def at(factor):
        force = FORCE * load * factor
        layout = OVERHUNG | {"loads": [{"at_mm": 0, "force_N": other * force}]}
        return solved(small(layout, force_N=force, lead_mismatch_um=mismatch))

    slope = 0.02 * FORCE * load / (at(1.01).transmission_error_um - at(0.99).transmission_error_um)
    assert at(1).tangent_stiffness_N_per_m == pytest.approx(1e6 * slope, rel=0.03)


def test_a_double_helix_that_floats_shares_its_load_between_the_helices():
    def thrust(stiffness):
        bearings = [{"at_mm": 5, "axial_stiffness_N_per_um": stiffness}, {"at_mm": 55}]
        data = small(shaft(90, 24, 0, 80, bearings), helix_angle_deg=30, face_width_mm=20)
        return solved(data | {"double_helical": True}).shafts["pinion"]["axial_force_N"]

    assert thrust(0.01) < 1e-3 * thrust(None) > 0.02


def test_runout_shifts_both_errors_alike():
    data = small(OVERHUNG, {"runout": {"amount_um": 30}})
    faulty, sound = (
        gearstiff.curve(each, positions=[3.0, 9.5]) for each in (data, small(OVERHUNG))
    )
    shift = faulty.shaft_to_shaft_error_um - sound.shaft_to_shaft_error_um
    assert abs(shift).max() > 5 and shift == pytest.approx(faulty.unloaded_transmission_error_um)


@pytest.mark.parametrize("body", [{}, HUB], ids=["disc", "body"])
def test_the_fields_carry_the_shafts_bending_stress(tmp_path, body):
    """The curve reads its root stress by another way than the fields, so each checks the other."""
    data = small(shaft(400, 22, 0, 200, (0, 400)), body, helix_angle_deg=20)
    gearstiff.write_vtu(data, tmp_path / "a.vtu", 0.0)
    fields, curve = meshio.read(tmp_path / "a.vtu"), gearstiff.curve(data, positions=[0.0])
    radius, shape = np.hypot(*fields.points[:, :2].T), pair_of(data).pinion.shape
    stress = fields.point_data["stress_MPa"][:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
    fillet = (radius > 2 * shape.root_radius - 0.01) & (radius < 2 * shape.root_radius + 1)
    greatest = np.linalg.eigvalsh(stress[fillet])[:, -1].max()
    assert greatest == pytest.approx(curve.pinion_root_stress_MPa[0], rel=0.12)
    # Under the mesh the shaft bends away from its mate, and presses the seat along the axis.
    seat = (radius < 11.01) & (abs(fields.points[:, 2]) < 2)
    assert stress[seat, 2, 2].min() < -0.2 * FORCE * 100 / (pi * 22**3 / 32)


@pytest.mark.parametrize("method", ["fem", "extended", "iso", "slicing"])
def test_other_methods_say_that_they_ignore_a_shaft(method):
    ignoring, on_bore = (solved(small(each), method=method) for each in (shaft(), None))
    assert any("ignores the shafts" in warning for warning in ignoring.warnings)
    assert ignoring.stiffness_N_per_m == pytest.approx(on_bore.stiffness_N_per_m)
    assert ignoring.shaft_to_shaft_error_um is None


def test_a_solid_pinion_on_a_shaft_needs_no_assumed_hold_and_a_soft_shaft_warns():
    warnings = " ".join(solved(small(shaft())).warnings)
    assert "is solid" not in warnings and "shaft deflects by" in warnings
    assert "shaft deflects" not in " ".join(solved(small(OVERHUNG)).warnings)


def test_a_mesh_that_other_loads_bend_more_than_its_own_has_no_stiffness():
    loads = [{"at_mm": 800, "force_N": -300, "moment_Nm": 200}]
    with pytest.raises(gearstiff.NotApplicable, match="other loads"):
        solved(small(shaft(1000, 20, 0, 300, (0, 1000), loads=loads), force_N=0.4))


def stepped(*sizes):
    keys = "length_mm", "diameter_mm", "inner_diameter_mm"
    return shaft(sections=[dict(zip(keys, each, strict=False)) for each in sizes])


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (small(shaft(bearings=(0, 310))), r"bearings\.2\.at_mm = 310 is off the shaft"),
        (small(shaft(bearings=(40, 40))), "bearings.1 and 2 are at the same place"),
        (small(shaft(bearings=(40,))), "two or more bearings"),
        (small(shaft(gear_at=298)), "beyond the shaft's end"),
        (small(shaft(diameter=34)), "larger than the pinion's root"),
        (small(shaft(torque_at_mm=-1)), "torque_at_mm = -1 is off the shaft"),
        (small(shaft(loads=[{"at_mm": 400}])), r"loads\.1\.at_mm = 400 is off"),
        (small(shaft(loads=[{"at_mm": 9, "force_N": 3e7}])), "times the mesh force"),
        (small(shaft(inner=20)), "leaves no wall"),
        (small(stepped((100, 10), (200, 20, 12))), "are not connected"),
        (small(stepped((156, 20), (144, 26)), HUB), "runs into the pinion's body"),
        (small(shaft(diameter=0.5)), "check the units"),
        (small(shaft(), {"bore_diameter_mm": 25}), "disagree"),
        (small(shaft(bearings=[{"at_mm": n, "locating": True} for n in (0, 9)])), "exactly one"),
        (small(shaft(bearings=[0, {"at_mm": 9, "axial_stiffness_N_per_um": 9}])), "locating: true"),
        (ring_case(gear={"shaft": shaft()}), "shaft is for an external gear"),
    ],
)
def test_a_bad_layout_is_refused_by_its_cause(data, words):
    with pytest.raises(gearstiff.InputError, match=words):
        gearstiff.geometry(data)
