"""Each kind of gear that generators are known to trip on gives a converged answer."""

from math import radians, sin

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearstiff
from gearstiff.fem.plane.bodies import bodies
from gearstiff.fem.plane.compliance import body_mesh
from support import case, pair_of, random_case, random_ring_case

JUST_UNDERCUT = 1.25 - 0.38 * (1 - sin(radians(20))) - 7 * sin(radians(20)) ** 2
PLASTIC = {"youngs_modulus_GPa": 2.8, "poisson_ratio": 0.4}
KINDS = {
    **{
        f"fillet meets involute {by:+g}": case(
            pinion={"teeth": 14, "bore_diameter_mm": 10, "profile_shift": JUST_UNDERCUT + by}
        )
        for by in (-1e-4, -1e-8, 0, 1e-8)
    },
    "6 teeth": case(
        pressure_angle_deg=25,
        force_N=1500,
        pinion={"teeth": 6, "bore_diameter_mm": 4, "profile_shift": 0.35, "tip_diameter_mm": 17},
        gear={"profile_shift": -0.35},
    ),
    "9 teeth": case(pinion={"teeth": 9, "bore_diameter_mm": 6, "profile_shift": 0.3}),
    "12 on 12": case(both={"teeth": 12, "bore_diameter_mm": 8}),
    "100 teeth": case(both={"teeth": 100, "bore_diameter_mm": 60}),
    "1000 teeth": case(gear={"teeth": 1000, "bore_diameter_mm": 400}),
    "sharp rack": case(rack={"tip_radius": 0}),
    "sharp rack on the pitch line": case(
        rack={"tip_radius": 0},
        pinion={"teeth": 80, "profile_shift": 1.25},
        gear={"teeth": 80, "profile_shift": -0.5},
    ),
    "full round": case(rack={"tip_radius": 0.4719}),
    "35 degrees": case(pressure_angle_deg=35, rack={"addendum": 0.9, "dedendum": 1.1}),
    "thin rim": case(both={"bore_diameter_mm": 54.8}),
    "contact ratio near 1": case(center_distance_mm=61.42),
    "contact ratio near 2": case(pressure_angle_deg=14.5, both={"teeth": 35}),
    "contact ratio over 2": case(
        pressure_angle_deg=16,
        rack={"addendum": 1.3, "dedendum": 1.6},
        both={"teeth": 70, "bore_diameter_mm": 70},
    ),
    "plastic on steel": case(force_N=400, gear={"material": PLASTIC}),
    "module 0.2": case(module_mm=0.2, face_width_mm=2, force_N=2, both={"bore_diameter_mm": 3}),
    "module 45 at 1 N/mm": case(
        module_mm=45, face_width_mm=400, force_N=400, both={"bore_diameter_mm": 600}
    ),
}


def check_converged(data):
    assert all(body_mesh(body).smallest_jacobian() > 0 for body in bodies(pair_of(data)))
    default, halved = (gearstiff.curve(data, positions=16, refinement=factor) for factor in (1, 2))
    assert all(
        np.isfinite(value).all()
        for value in vars(default).values()
        if isinstance(value, np.ndarray)
    )
    assert default.load_share.sum(1) == pytest.approx(1)
    assert default.stiffness_N_per_m == pytest.approx(halved.stiffness_N_per_m, rel=0.01)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind(kind):
    check_converged(KINDS[kind])


def test_45_degrees_meshes_only_with_a_helix():
    """Even a pointed 45 degree rack gives a spur pair a contact ratio of at most 1."""
    data = case(pressure_angle_deg=45, rack={"addendum": 0.6, "dedendum": 0.75})
    with pytest.raises(gearstiff.GeometryError, match="contact ratio"):
        gearstiff.curve(data)
    helical = data | {"helix_angle_deg": 15}
    solid, sliced = (
        gearstiff.curve(helical, *how, positions=6, **options)
        for how, options in (
            (["fem-3d"], {}),
            (["slicing"], {"source": "fem", "coupling": "fitted"}),
        )
    )
    assert sliced.stiffness_N_per_m == pytest.approx(solid.stiffness_N_per_m, rel=0.1)


def test_the_stiffness_is_continuous_where_undercut_begins():
    curves = [
        gearstiff.curve(KINDS[kind], positions=8).stiffness_N_per_m
        for kind in KINDS
        if kind.startswith("fillet")
    ]
    assert np.ptp(curves, axis=0).max() < 0.002 * curves[0].min()


@pytest.mark.parametrize("drawn", [random_case, random_ring_case])
@settings(max_examples=25)
@given(st.integers(0, 10**9))
def test_any_input_is_answered_or_refused_by_cause(drawn, seed):
    data = drawn(seed)
    try:
        gearstiff.load_case(data)
    except gearstiff.GeometryError as error:
        causes = (
            "contact ratio",
            "interferes",
            "pointed",
            "involute",
            "undercut",
            "bore",
            "too thin",
            "does not fit",
            "collide",
            "too thick",
        )
        assert any(cause in str(error) for cause in causes)
        return
    check_converged(data)
    for method in (
        "published",
        "general",
        "iso",
        "energy",
        "weber",
        "kuang-yang",
        "cai",
        "slicing",
    ):
        try:
            assert gearstiff.curve(data, method, 8).stiffness_N_per_m.min() > 0
        except gearstiff.NotApplicable as error:
            assert "use " in str(error)


def test_loads_beyond_linear_elasticity_are_flagged():
    assert "Hertz pressure" in gearstiff.curve(case(force_N=30000), positions=4).warnings[0]
    assert (
        "deflect"
        in gearstiff.curve(case(force_N=900, both={"material": PLASTIC}), positions=4).warnings[1]
    )
