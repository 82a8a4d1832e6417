"""Rims that bend, against the theory of rings and against their stiff limits."""

from math import cos, pi, radians, sin

import numpy as np
import pytest

import gearstiff
from gearstiff.analytic.contact.together import Places
from gearstiff.fitting.formula import usable_rows
from gearstiff.workflow.pair.cost import check_cost, estimate
from support import ROOT, case, pair_of, ring_case, stage

SOME = [-0.4, 0.05]
SPLINES = {"outer_diameter_mm": 178, "hold": {"splines": 11, "width_deg": 6}}


def thin_ring_compliance(radius, thickness, to_the_teeth, planets):
    """Along the line of action, times E b, by the Fourier series of a ring that bends and shears.

    Each load has a radial and a tangential part, and the latter acts inside the neutral circle.
    """
    n, angle = planets * np.arange(1, 400), radians(20)
    radial, tangential = sin(angle), cos(angle)
    turning = tangential * (1 + to_the_teeth / radius * (n**2 - 1)) / n
    bending = (radial**2 + turning**2) * 12 * (radius / thickness) ** 3 / (n**2 - 1) ** 2
    # The normal and the shear force, as far as a ring's theory holds.
    long = n * thickness < radius
    normal = (radial**2 + (n * tangential) ** 2) / (n**2 - 1) ** 2
    shear = 3.43 * ((n * radial) ** 2 + tangential**2) / (n**2 - 1) ** 2
    others = radius / thickness * (((normal + shear) * long).sum() + radial**2 / 2)
    return 0.91 * planets / pi * (bending.sum() + others)


def excess_over_the_thin_ring(size):
    sun, ring, thickness = 300 * size, 300 * size + 60, 16 * size
    root = ring / 2 + 1.25
    data = {"module_mm": 1, "face_width_mm": 10, "torque_Nm": 2 * size, "planets": 2}
    data |= {"sun": {"teeth": sun, "bore_diameter_mm": 0.8 * sun}}
    data |= {"planet": {"teeth": 30, "bore_diameter_mm": 15}}
    data["ring"] = {"teeth": -ring, "outer_diameter_mm": 2 * (root + thickness)}
    data["ring"] |= {"tip_diameter_mm": ring - 1.7}
    rigid = gearstiff.planetary(data, positions=[0.0])
    free = gearstiff.planetary(data | {"ring": data["ring"] | {"hold": "mean"}}, positions=[0.0])
    compliance = thin_ring_compliance(root + thickness / 2, thickness, thickness / 2 + 1.25, 2)
    exact_um = 1e3 * free.ring_mesh_force_N[0, 0] * compliance / (206e3 * 10)
    return (free.transmission_error_um - rigid.transmission_error_um)[0] / exact_um - 1


def test_a_free_ring_tends_to_the_exact_thin_ring_as_its_teeth_shrink():
    """The teeth stiffen the rim, as if it were a part of a module thicker."""
    coarse, fine = map(excess_over_the_thin_ring, (1, 4))
    assert -0.05 < coarse < 2 * fine < 0
    # Without teeth, what is left is the error of a ring's theory at a thickness of R / 12.
    assert abs(fine + (fine - coarse) / 3) < 0.015


@pytest.mark.parametrize("method", ["fem", "fem-3d"])
def test_holds_are_ordered_from_rigid_over_splines_to_free(method):
    def error_um(hold):
        data = ring_case(gear=SPLINES | {"hold": hold}, face_width_mm=8, force_N=800)
        return gearstiff.curve(data, method, SOME).transmission_error_um

    holds = "rigid", {"splines": 40, "width_deg": 9}, {"splines": 4, "width_deg": 6}, "mean"
    errors = np.array([error_um(hold) for hold in holds])
    assert np.all(np.diff(errors, axis=0) > 0.05 * errors[0])


def test_a_small_free_bore_is_as_good_as_a_rigid_one_but_for_its_mean_motion():
    small = {"bore_diameter_mm": 10}
    rigid = gearstiff.curve(case(small), positions=SOME)
    free = gearstiff.curve(case(small | {"hold": "mean"}), positions=SOME)
    assert free.transmission_error_um == pytest.approx(rigid.transmission_error_um, rel=0.02)
    assert free.pinion_root_stress_MPa == pytest.approx(rigid.pinion_root_stress_MPa, rel=0.01)


def test_a_thick_planet_on_soft_rollers_has_their_stated_stiffness():
    sprung = {"radial_stiffness_N_per_um": 10, "bore_diameter_mm": 16}
    rigid = gearstiff.planetary(stage(planet=sprung), positions=SOME)
    rolling = gearstiff.planetary(stage(planet=sprung | {"hold": "rollers"}), positions=SOME)
    assert rolling.transmission_error_um == pytest.approx(rigid.transmission_error_um, rel=0.005)


def test_a_thin_rim_that_bends_is_softer_and_more_stressed_and_no_longer_warned_of():
    thin = {"outer_diameter_mm": 174}
    rigid = gearstiff.curve(ring_case(gear=thin, force_N=1500), positions=8)
    free = gearstiff.curve(ring_case(gear=SPLINES | thin, force_N=1500), positions=8)
    assert any(
        "gear.hold" in each.message for each in rigid.diagnostics if each.code == "thin-ring"
    )
    assert not {"thin-ring", "part-of-spline-pitch"} & {each.code for each in free.diagnostics}
    assert free.stiffness_N_per_m.max() < rigid.stiffness_N_per_m.min()
    found = free.root_stress["gear"]
    assert (
        found["range_MPa"]
        > 2 * found["greatest_MPa"]
        > 2 * rigid.root_stress["gear"]["greatest_MPa"]
    )


def test_on_splines_the_curve_covers_one_pitch_and_repeats_with_them():
    data = ring_case(gear=SPLINES | {"hold": {"splines": 16, "width_deg": 6}}, force_N=1500)
    curve = gearstiff.curve(data, positions=4)
    by_cycle = curve.transmission_error_um.reshape(5, 4)
    assert curve.period_cycles == 5 and np.ptp(by_cycle, axis=0).min() > 0.02 * by_cycle.mean()
    later = gearstiff.curve(data, positions=curve.position[:3] + 5)
    assert later.transmission_error_um == pytest.approx(by_cycle[0, :3], rel=1e-4)
    assert "part-of-spline-pitch" in {each.code for each in later.diagnostics}


def test_a_fault_leaves_the_splines_where_they_are():
    position = [2.1, 3.1, 12.1]
    sound = gearstiff.curve(ring_case(gear=SPLINES), positions=position)
    proud = {"faults": [{"tooth": 12, "pitch_error_um": 8}]}
    faulty = gearstiff.curve(ring_case(proud, SPLINES), positions=position)
    assert faulty.healthy_transmission_error_um == pytest.approx(sound.transmission_error_um, 1e-4)
    assert (sound.transmission_error_um - faulty.transmission_error_um).round(1).tolist()[:2] == [
        0,
        0,
    ]
    assert faulty.transmission_error_um[2] < sound.transmission_error_um[2] - 4


def test_what_cannot_see_a_free_rim_says_so(in_tmp):
    data = ring_case(gear=SPLINES) | {"tolerances": {"profile_slope_um": 5}}
    assert "ignores-hold" in {each.code for each in gearstiff.curve(data, "iso").diagnostics}
    with pytest.raises(gearstiff.NotApplicable, match="hold: rigid"):
        gearstiff.write_vtu(data, "fields.vtu")
    unused = gearstiff.curve(case(pinion={"radial_stiffness_N_per_um": 100}), positions=1)
    assert "unused-support" in {each.code for each in unused.diagnostics}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (case(pinion={"hold": {"splines": 6, "width_deg": 5}}), "for an internal gear"),
        (case(pinion={"hold": "rollers"}), "stiffness of the rollers"),
        (case(pinion={"hold": "mean", "bore_diameter_mm": None}), "needs a bore"),
        (case(pinion={"hold": "loose"}), "'rigid', 'mean'"),
        (ring_case(gear={"hold": "rollers"}), "for an external gear"),
        (ring_case(gear={"hold": {"splines": 6}}), "needs both keys"),
        (ring_case(gear={"hold": {"splines": 40, "width_deg": 10}}), "at most 9"),
    ],
)
def test_a_hold_that_does_not_suit_its_gear_is_refused(data, words):
    with pytest.raises(gearstiff.InputError, match=words):
        gearstiff.load_case(data)


def test_mesh_stiffnesses_that_hang_on_the_other_planets_are_warned_of():
    def codes(error_um):
        data = stage("thin-ring", planets={"pin_errors_um": [error_um, 0, 0, 0]})
        said = {each.code for each in gearstiff.planetary(data, positions=4).diagnostics}
        return said & {"coupled-stiffness", "no-mesh-stiffness"}

    assert [codes(each) for each in (0, 10, 80)] == [
        set(),
        {"coupled-stiffness"},
        {"no-mesh-stiffness"},
    ]


def test_a_free_rim_takes_no_part_in_the_fit_of_a_formula(in_tmp):
    cases = [{"name": "rigid"}, {"name": "free", "hold": "mean", "bore_diameter_mm": 45}]
    study = {"base": case(), "cases": cases, "positions": 4, "fit": "extended"}
    run = gearstiff.run(study)
    assert run.to_dataframe()["gear_hold"].tolist() == ["", '{"hold": {"kind": "mean"}}']
    assert run.to_dataframe("formula_table")[["case", "cases"]].values.tolist() == [["rigid", 1]]
    assert usable_rows(run.to_dataframe("database"))["case"].unique().tolist() == ["rigid"]


def test_the_range_of_stress_on_splines_spans_all_cycles_with_a_fault_too():
    ring = SPLINES | {"outer_diameter_mm": 174, "hold": {"splines": 5, "width_deg": 6}}
    position = np.arange(0, 16, 0.25)
    slight = {"faults": [{"tooth": 3, "pitch_error_um": 0.01}]}
    sound, faulty = (
        gearstiff.curve(ring_case(pinion, ring, force_N=1500), positions=position)
        for pinion in ({}, slight)
    )
    by_cycles = gearstiff.curve(ring_case({}, ring, force_N=1500), positions=4, cycles=16)
    ranges = [each.root_stress["gear"]["range_MPa"] for each in (sound, faulty, by_cycles)]
    assert ranges[1:] == pytest.approx([ranges[0]] * 2, rel=2e-3)


def test_the_few_shapes_that_link_the_teeth_of_a_free_rim_give_the_loads_of_all(monkeypatch):
    data = ring_case(gear=SPLINES | {"tip_diameter_mm": None}, helix_angle_deg=15, force_N=1500)
    few, compressed = gearstiff.curve(data, positions=[0.1, 0.4]), Places.compressed
    monkeypatch.setattr(Places, "compressed", lambda places, _: compressed(places, 36))
    every = gearstiff.curve(data, positions=[0.1, 0.4]).line_load_N_per_mm
    assert few.line_load_N_per_mm == pytest.approx(every, abs=1e-3 * every.max())


def test_a_slender_helical_ring_has_the_stress_of_its_mirror_image():
    """Its rim moves far for a small strain, which single precision would not resolve."""
    ring = {"teeth": -150, "outer_diameter_mm": 348, "hold": {"splines": 33, "width_deg": 3.5}}
    one, other = (
        gearstiff.curve(ring_case(gear=ring, helix_angle_deg=helix, face_width_mm=10), None, [0.1])
        for helix in (22, -22)
    )
    assert one.gear_root_stress_MPa == pytest.approx(other.gear_root_stress_MPa, rel=1e-4)


def test_the_two_models_agree_on_a_free_ring_unless_they_warn_of_its_tilt():
    for force, agrees in ((150, True), (1000, False)):
        ring = {"outer_diameter_mm": 178, "hold": "mean"}
        data = ring_case(gear=ring, face_width_mm=8, force_N=force)
        plane, solid = (
            gearstiff.curve(data, "fem", 5),
            gearstiff.curve(data, "fem-3d", 5, faces="held"),
        )
        ours, theirs = solid.pinion_root_stress_MPa, plane.pinion_root_stress_MPa
        assert (abs(ours - theirs).max() < 0.08 * theirs.max()) == agrees
        for curve in (plane, solid):
            assert ("bent-rim" not in [each.code for each in curve.diagnostics]) == agrees


def test_a_free_body_of_many_rings_is_announced_as_long_work():
    rings = [{"outer_diameter_mm": 32 + 1.5 * n, "width_mm": 20 - n} for n in range(12)]
    pair = pair_of(case(gear={"body": rings, "hold": "mean"}))
    with pytest.warns(gearstiff.GearstiffWarning, match="minutes|hours"):
        check_cost("fem-3d", pair, 100, {})
    assert estimate("fem-3d", pair.held_rigidly(), 100, {}).seconds < 30


def test_a_slender_helical_ring_converges_although_its_compliance_is_rounded():
    found = gearstiff.planetary(ROOT / "tests/data/slender-ring.yaml", positions=[0.1])
    assert found.planet_share == pytest.approx(0.5, abs=0.02), "two opposite planets, a soft sun"
