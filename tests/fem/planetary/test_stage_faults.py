"""Faults in a stage: where they meet, when they repeat, and what the spectrum shows."""

from math import cos, radians

import numpy as np
import pandas as pd
import pytest

import gearstiff
from support import helical_stage, stage

CRACK = {"faults": [{"tooth": 0, "crack": {"depth_mm": 1.5}}]}
PROUD = {"faults": [{"tooth": 2, "pitch_error_um": 6}]}


def weakest(found, mesh):
    """For each planet, the cycle in which that mesh is softest, and by how much."""
    stiffness = getattr(found, f"{mesh}_mesh_stiffness_N_per_m")
    by_cycle = stiffness.reshape(found.period_cycles, -1, stiffness.shape[1])
    loss = (1 - by_cycle / np.median(by_cycle, 0)).reshape(stiffness.shape)
    return found.position[loss.argmax(0)], loss.max(0)


def test_a_cracked_sun_tooth_meets_every_planet_in_turn_and_the_spectrum_shows_it(in_tmp):
    found = gearstiff.planetary(stage("three-in-phase", CRACK, fixed="carrier"), positions=4)
    assert found.period_cycles == 21 and len(found.position) == 84
    assert found.sun_root_stress_MPa is None and set(found.root_stress) == {"planet", "ring"}
    where, loss = weakest(found, "sun")
    assert np.diff(where) == pytest.approx([7, 7]) and abs(where[0]) < 0.6 and loss.min() > 0.04
    gearstiff.write_fourier(found, "lines.csv", 1)
    lines = pd.read_csv("lines.csv").iloc[1:-1]
    error = np.hypot(lines["transmission_error_cos_um"], lines["transmission_error_sin_um"])
    of_planets = lines["sun_order"].round() % 3 == 0
    assert found.orders["sun_fault"] == 3
    assert error[of_planets].min() > 100 * error[~of_planets].max()
    assert abs(lines["planet_1_sun_mesh_stiffness_cos_N_per_m"][~of_planets]).max() > 1e5


def test_a_ring_tooth_meets_the_planets_in_the_other_order():
    found = gearstiff.planetary(stage("three-in-phase", ring=CRACK), positions=2)
    assert found.period_cycles == 81
    where = weakest(found, "ring")[0]
    assert np.diff(where) % 81 == pytest.approx([54, 54]) and abs((where[0] + 40) % 81 - 40) < 1.1


@pytest.mark.parametrize(("flank", "other"), [("sun", "ring"), ("ring", "sun")])
def test_a_crack_is_on_one_flank_of_one_planet(flank, other):
    planets = {"count": 3, "faulty": 2, "faulty_flank": flank}
    found = gearstiff.planetary(stage("three-in-phase", planet=CRACK, planets=planets), positions=4)
    where, loss = weakest(found, flank)
    assert found.period_cycles == 30 and loss.argmax() == 1
    assert found.planet_root_stress_MPa is None and found.root_stress["planet"]["planet"] in (1, 3)
    assert loss[1] > 3 * max(*loss[[0, 2]], *weakest(found, other)[1])
    assert abs((where[1] - 15 * (flank == "ring") + 15) % 30 - 15) < 1.1  # half a turn later


def test_a_misplaced_planet_tooth_is_proud_at_the_sun_and_lags_at_the_ring():
    data = stage(planet=PROUD, planets=1, torque_Nm=94)
    at_ring = 2 + 12.5 - 0.5  # half a turn on, less the tooth's own thickness
    found = gearstiff.planetary(data, positions=[2.0, at_ring, 8.0])
    assert found.sun_mesh_gap_um[:, 0] == pytest.approx([-6, 0, 0], abs=1e-6)
    assert found.ring_mesh_gap_um[:, 0] == pytest.approx([0, 6, 0], abs=1e-6)


@pytest.mark.parametrize("name", ["sun", "planet", "ring"])
def test_runout_closes_a_mesh_as_it_does_in_a_pair(name):
    runout = {"runout": {"amount_um": 20, "angle_deg": 40}}
    data, position = stage(**{name: runout}, planets=1, torque_Nm=94), np.array([0.1, 5.1, 11.1])
    found, mesh = gearstiff.planetary(data, positions=position), "ring" if name == "ring" else "sun"
    gears = ("planet", "ring") if name == "ring" else ("sun", "planet")
    pair = {"module_mm": 2, "face_width_mm": 20, "torque_Nm": 94}
    pair |= {"pinion": data[gears[0]], "gear": data[gears[1]]}
    alone = gearstiff.curve(pair, positions=position + getattr(found, f"{mesh}_mesh_phase")[0])
    gap = getattr(found, f"{mesh}_mesh_gap_um")[:, 0]
    assert gap == pytest.approx(alone.unloaded_transmission_error_um, abs=1e-6) and np.ptp(gap) > 2


def test_a_floating_sun_follows_its_own_runout():
    sun = {"runout": {"amount_um": 40}, "radial_stiffness_N_per_um": 0}
    found = gearstiff.planetary(stage("three-in-phase", sun), positions=[0.0, 3.0, 9.0])
    assert found.transmission_error_um == pytest.approx(found.healthy_transmission_error_um, 1e-4)


@pytest.mark.parametrize("make", [stage, helical_stage])
def test_the_other_planets_carry_on_while_a_lost_tooth_passes(make):
    lost = {"faults": [{"tooth": n, "broken": True} for n in (-1, 0, 1)]}
    found = gearstiff.planetary(make(sun=lost), positions=[0.0, 3.0])
    assert found.planet_share[0, 0] == 0 and found.planet_share[1].min() > 0.1
    force = found.torque_Nm / (25e-3 * cos(radians(20)))
    assert found.sun_mesh_force_N.sum(1) == pytest.approx(force, rel=1e-3)


def test_a_crack_a_spall_splines_and_rollers_go_together():
    spall = {
        "faults": [{"tooth": 0, "spall": {"diameter_mm": 90, "length_mm": 1.5, "depth_um": 30}}]
    }
    ring = {"hold": {"splines": 9, "width_deg": 8}}
    found = gearstiff.planetary(stage("thin-planets", CRACK, spall, ring), positions=[0.0, 3.0])
    assert found.period_cycles == 630
    faulty, sound = found.transmission_error_um, found.healthy_transmission_error_um
    assert faulty[0] > 1.01 * sound[0] and faulty[1] == pytest.approx(sound[1], rel=1e-3)


def test_a_lone_planet_cannot_carry_on_without_its_teeth():
    lost = {"faults": [{"tooth": n, "broken": True} for n in (-1, 0, 1)]}
    with pytest.raises(gearstiff.NotApplicable, match="no teeth"):
        gearstiff.planetary(stage(sun=lost, planets=1, torque_Nm=94), positions=[0.0])
