from math import cos, pi, sin, tan

import numpy as np
import pytest
from scipy.integrate import quad

import gearstiff
from gearstiff.analytic.geometry.gear import Material
from gearstiff.analytic.methods.beam import Beam
from gearstiff.analytic.methods.weber import half_plane_foundation
from support import case, pair_of


def test_each_term_of_a_uniform_beam():
    length, half, angle, modulus, shear = 3.0, 0.4, 0.3, 7.0, 2.5
    beam = Beam.from_outline(half + 1j * np.linspace(10, 14, 2001))
    terms = beam.terms(np.array(half + 13j), np.array(angle), modulus, shear)
    inertia, across, couple = (2 * half) ** 3 / 12, cos(angle), half * sin(angle)
    bending = across**2 * length**3 / 3 - across * couple * length**2 + couple**2 * length
    assert terms["bending"] == pytest.approx(bending / (modulus * inertia), rel=1e-5)
    assert terms["shear"] == pytest.approx(1.2 * across**2 * length / (shear * 2 * half))
    assert terms["axial"] == pytest.approx(sin(angle) ** 2 * length / (modulus * 2 * half))


def terms_of(method, data, **options):
    curve = gearstiff.curve(data, method, [0.0], single_pair=True, **options)
    terms = {name: value[0] for name, value in curve.details["compliance_m_per_N"].items()}
    assert sum(terms.values()) == pytest.approx(1 / curve.stiffness_N_per_m[0], rel=1e-6, abs=0)
    return {name: value * 200e9 * 0.02 for name, value in terms.items()}


def test_base_circle_bending_matches_the_integral_in_roll_angle():
    base = pi / 60 + tan(pi / 9) - pi / 9
    load = tan(pi / 9) - base

    def integrand(a):
        arm = 1 + cos(load) * ((base - a) * sin(a) - cos(a))
        return 1.5 * arm**2 * (base - a) * cos(a) / (sin(a) + (base - a) * cos(a)) ** 3

    assert terms_of("energy", case(), beam="base")["pinion_bending"] == pytest.approx(
        quad(integrand, -load, base)[0], rel=1e-3
    )


def test_contact_terms():
    assert terms_of("energy", case())["contact"] == pytest.approx(4 * 0.91 / pi)
    deflection_mm = 1.275 * 5912**0.9 / (200e3**0.9 * 20**0.8)
    assert terms_of("energy", case(), contact="nonlinear")["contact"] == pytest.approx(
        deflection_mm * 200e3 * 20 / 5912
    )


def test_foundation_from_sainsots_own_root_angle():
    angle = (pi / 2 + 2 * tan(pi / 9) * (1.25 - 0.38) + 2 * 0.38 / cos(pi / 9)) / 30
    assert pair_of(case()).pinion.shape.root_half_angle == pytest.approx(angle)
    # Table 2 of Flek's review at this angle and a bore ratio of 27.5 / 15.
    load = pi / 9 - pi / 60
    arm = (30 * cos(pi / 9) / cos(load) - 27.5) / (55 * angle)
    expected = cos(load) ** 2 * (
        6.8855 * arm**2 + 1.1103 * arm + 2.5579 * (1 + 0.5153 * tan(load) ** 2)
    )
    assert terms_of("energy", case())["gear_foundation"] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("teeth", "module", "bores", "ross"),
    [((30, 30), 2, (30, 30), 439), ((62, 62), 3, (71.4, 71.4), 426), ((19, 48), 3, (25, 40), 374)],
)
def test_energy_is_close_to_ross_which_uses_the_same_method(teeth, module, bores, ross):
    """A peer, not the truth: ROSS takes a narrower root angle, which alone is 2.5 %."""
    pinion, gear = (
        {"teeth": z, "bore_diameter_mm": bore} for z, bore in zip(teeth, bores, strict=True)
    )
    data = case(pinion=pinion, gear=gear, module_mm=module, material={})
    assert gearstiff.curve(data, "energy", 1000).stiffness_N_per_m.mean() == pytest.approx(
        1e6 * ross, rel=0.06
    )


def test_a_wide_foundation_is_the_narrow_one_with_plane_strain_constants():
    arm, angle = np.array([0.0, 0.5, 1.0]), np.zeros(3)
    narrow = half_plane_foundation(Material(1 / 0.91, 0.3 / 0.7), arm, angle, wide=False)
    assert half_plane_foundation(Material(1, 0.3), arm, angle, wide=True) == pytest.approx(narrow)
    # A half-plane under a linear bending stress turns by 16.67 M / (pi E H^2).
    assert np.diff(
        half_plane_foundation(Material(1, 0.3), arm, angle, False), 2
    ) * 2 == pytest.approx(16.67 / pi, rel=1e-3)


def test_weber_chooses_wide_or_narrow_by_the_face_width():
    narrow = terms_of("energy", case())["pinion_bending"]
    assert terms_of("weber", case())["pinion_bending"] == pytest.approx(0.91 * narrow)
    assert terms_of("weber", case(face_width_mm=10))["pinion_bending"] == pytest.approx(2 * narrow)
