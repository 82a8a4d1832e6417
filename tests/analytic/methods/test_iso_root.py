"""ISO 6336 on the NREL 5 MW gearbox, against KISSsoft's reports in gfsReboucas/Drivetrain."""

from math import cos, radians

import pytest

import gearstiff


def gear(teeth, shift, tip, **more):
    held = {"bore_diameter_mm": tip / 3} if teeth > 0 else {"rack": {"tip_radius": 0.3}}
    return {"teeth": teeth, "profile_shift": shift, "tip_diameter_mm": tip} | held | more


def stage(module, width, centres, tangential, pinion, mate, helix=0):
    web = {"web": {"width_mm": width / 4, "rim_thickness_mm": 3.5 * module}}
    return {
        "module_mm": module,
        "face_width_mm": width,
        "center_distance_mm": centres,
        "helix_angle_deg": helix,
        "torque_Nm": tangential * pinion["teeth"] * module / cos(radians(helix)) / 2e3,
        "pinion": pinion | web,
        "gear": mate | web,
    }


FIRST, SECOND = (45, 491, 863, 779455), (21, 550, 584, 285900)
PLANETS = gear(17, 0.8021, 905.47), gear(36, 0.5039, 815.663)
RINGS = (
    gear(-56, -0.5013, 2475.118, outer_diameter_mm=2994.24, cutter={"teeth": 36}),
    gear(-93, 0.1171, 1906.081, outer_diameter_mm=2148.82, cutter={"teeth": 30}),
)
PAIRS = {
    "19/17": stage(*FIRST, gear(19, 0.617, 978.808), PLANETS[0]),
    "17/-56": stage(*FIRST, PLANETS[0], RINGS[0]),
    "18/36": stage(*SECOND, gear(18, 0.389, 432.838), PLANETS[1]),
    "36/-93": stage(*SECOND, PLANETS[1], RINGS[1]),
    "24/95": stage(14, 360, 861, 240064, gear(24, 0.48, 380.747), gear(95, 0.6691, 1395.376), 10),
}
KEYS = ("Y_F", "Y_S", "h_F_mm", "s_Fn_mm", "rho_F_mm", "iso_nominal_MPa")
PRINTED = {
    ("19/17", "pinion"): (1.56, 2.06, 64.83, 101.18, 18.12, 113.46),
    ("19/17", "gear"): (1.44, 2.14, 65.24, 104.13, 17.19, 108.94),
    ("17/-56", "pinion"): (1.14, 2.38, 49.53, 104.13, 17.19, 95.70),
    ("17/-56", "gear"): (1.27, 2.13, 78.40, 129.40, 22.24, 95.32),
    ("18/36", "pinion"): (1.47, 2.04, 24.33, 44.78, 9.52, 73.95),
    ("18/36", "gear"): (1.38, 2.18, 25.73, 47.70, 8.69, 74.21),
    ("36/-93", "pinion"): (1.01, 2.48, 18.48, 47.70, 8.69, 61.98),
    ("36/-93", "gear"): (1.20, 2.34, 30.32, 56.76, 8.78, 69.12),
    ("24/95", "pinion"): (1.18, 2.28, 14.06, 31.18, 5.95, 117.92),
    ("24/95", "gear"): (1.24, 2.35, 16.11, 32.75, 5.39, 127.69),
}


@pytest.mark.parametrize(("pair", "name"), PRINTED)
def test_nominal_root_stress(pair, name):
    found = gearstiff.curve(PAIRS[pair], "iso", 1).root_stress[name]
    ours = [(found | found["iso_factors"])[key] for key in KEYS]
    assert ours == pytest.approx(PRINTED[pair, name], rel=0.01)


@pytest.mark.parametrize(
    ("pair", "printed"), [("17/-56", (1.278, 13.289, 16.063)), ("36/-93", (1.618, 14.053, 20.563))]
)
def test_the_stiffness_of_a_planet_and_its_ring(pair, printed):
    curve = gearstiff.curve(PAIRS[pair], "iso", 1)
    ours = curve.contact_ratio, curve.details["c_single"], curve.details["c_gamma_alpha"]
    assert ours == pytest.approx(printed, rel=0.002)
