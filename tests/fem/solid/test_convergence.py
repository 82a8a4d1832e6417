"""The greatest pressure and root stress either hold on a finer mesh, or warn."""

import pytest

import gearstiff
from support import case

KEYS = ("peak_pressure_MPa", "pinion_root_stress_MPa", "gear_root_stress_MPa")
GEARS = {"teeth": 19, "bore_diameter_mm": 20, "profile_shift": 0.1}
STEEP = case(helix_angle_deg=-30, face_width_mm=10, force_N=1500, both=GEARS, gear={"teeth": 27})
EASED = {"lead_crowning_um": 8, "tip_relief": {"amount_um": 14, "length_mm": 2, "exponent": 2}}


def warned_and_moved(data):
    default, finer = (gearstiff.curve(data, positions=30, refinement=r) for r in (1, 1.4))
    warned = {k for k in KEYS if any(f"{k} has not converged" in w for w in default.warnings)}
    changes = {k: getattr(finer, k).max() / getattr(default, k).max() - 1 for k in KEYS}
    return warned, {key for key, change in changes.items() if abs(change) > 0.03}


def test_a_line_that_ends_beside_a_fillet_warns():
    warned, moved = warned_and_moved(STEEP)
    assert moved and moved <= warned


def test_the_same_pair_with_relief_and_crowning_has_converged_and_does_not():
    eased = STEEP | {gear: STEEP[gear] | EASED for gear in ("pinion", "gear")}
    assert warned_and_moved(eased) == (set(), set())


def test_over_a_revolution_the_forecast_is_that_of_the_worst_cycle():
    proud = {"faults": [{"tooth": 7, "pitch_error_um": 15}]}
    curve = gearstiff.curve(case(face_width_mm=6, force_N=900, pinion=proud), "fem-3d", 4)
    for key, finer in curve.details["greatest_on_a_finer_mesh"].items():
        assert finer == pytest.approx(getattr(curve, key).max(), rel=0.05)


@pytest.mark.parametrize(("width", "thin"), [(6, True), (16, False)])
def test_the_stiffness_of_a_thin_plate_warns_where_it_has_not_converged(width, thin):
    large = {"teeth": 125, "bore_diameter_mm": 188}
    data = case(gear=large, helix_angle_deg=34, face_width_mm=width, force_N=700)
    default, finer = (gearstiff.curve(data, positions=2, refinement=r) for r in (1, 1.6))
    change = default.stiffness_N_per_m.mean() / finer.stiffness_N_per_m.mean() - 1
    assert (change > 0.02) == thin == any("thin plate" in each for each in default.warnings)
    assert not any("thin plate" in each for each in finer.warnings)


@pytest.mark.parametrize("tip_radius", [0.36, 0.38, 0.39])
def test_a_sliver_of_root_between_the_fillets_draws_no_stress(tip_radius):
    """These racks, like ISO 53's profile D, are almost fully round."""
    gear = {"teeth": 67, "bore_diameter_mm": 60}
    rack = {"dedendum": 1.4, "tip_radius": tip_radius}
    flush, wider = (
        gearstiff.curve(
            case(gear=gear | {"face_width_mm": width}, rack=rack, helix_angle_deg=-20), positions=4
        )
        for width in (20, 20.02)
    )
    assert wider.gear_root_stress_MPa == pytest.approx(flush.gear_root_stress_MPa, rel=0.01)
    assert wider.gear_root_stress_angle_deg.max() < 60
