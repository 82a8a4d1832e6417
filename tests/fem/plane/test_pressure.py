import pytest

import gearstiff
from support import case

FZG_C = case(
    module_mm=4.5,
    face_width_mm=14,
    force_N=None,
    torque_Nm=200,
    center_distance_mm=91.5,
    material={},
    pinion={"teeth": 16, "profile_shift": 0.1817},
    gear={"teeth": 24, "profile_shift": 0.1715},
)


def relieved(amount, length, exponent):
    return case(
        both={"tip_relief": {"amount_um": amount, "length_mm": length, "exponent": exponent}}
    )


def test_fzg_c_has_the_pressure_of_its_flank_and_one_warning():
    curve = gearstiff.curve(FZG_C, positions=200)
    # GEARpie's report gives 1442.5 MPa. It has no corner contact to relieve the single pair's ends.
    assert 0.96 * 1442.5 < curve.peak_pressure_MPa.max() < 1442.5
    (warning,) = curve.warnings
    assert "tip corner" in warning and "tip_relief" in warning


@pytest.mark.parametrize(
    "data",
    [
        FZG_C,
        relieved(25, 1.5, 1),
        relieved(25, 3, 1.5),
        relieved(25, 3, 2),
        case(both={"teeth": 14, "bore_diameter_mm": 12}, force_N=2000),
    ],
    ids=["sharp", "linear", "power 1.5", "parabolic", "undercut"],
)
def test_the_pressure_converges_at_every_position(data):
    default, fine = (gearstiff.curve(data, "fem", 100, refinement=r) for r in (1, 3))
    assert default.peak_pressure_MPa == pytest.approx(fine.peak_pressure_MPa, rel=0.02)


def test_relief_ends_the_warning():
    assert gearstiff.curve(relieved(30, 3, 2)).warnings == []


def test_the_start_of_a_linear_root_relief_is_an_edge_too():
    data = case(pinion={"root_relief": {"amount_um": 30, "length_mm": 4}})
    coarse, fine = (gearstiff.curve(data, "fem", 40, refinement=r) for r in (1, 2))
    assert fine.peak_pressure_MPa.max() == pytest.approx(coarse.peak_pressure_MPa.max(), rel=0.01)
    by_hertz = gearstiff.contact_pattern(data).pinion.pressure_MPa.max()
    assert coarse.peak_pressure_MPa.max() == pytest.approx(by_hertz, rel=0.05)
