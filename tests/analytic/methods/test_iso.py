import numpy as np
import pytest

import gearstiff
from support import case

# ISO/TR 6336-30 example 1 and three KISSsoft reports, from the repository gfsReboucas/Drivetrain.
ROWS = [
    ((17, 103), 8, 15.8, (0.145, 0), 100, 500, (None, None), 1.4, None, 12.37047, 17.46485),
    ((19, 17), 45, 0, (0.6170, 0.8021), 491, 863, (978.808, 905.470), 1.25, 3.5, 12.362, 13.426),
    ((18, 36), 21, 0, (0.3890, 0.5039), 550, 584, (432.838, 815.663), 1.25, 3.5, 12.240, 15.640),
    ((24, 95), 14, 10, (0.4800, 0.6691), 360, 861, (380.747, 1395.376), 1.25, 5, 13.832, 18.632),
]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: str(row[0]))
def test_published_examples_to_a_thousandth(row):
    teeth, module, helix, shifts, width, centres, tips, dedendum, rim, single, mean = row
    web = rim and {"width_mm": width / 4, "rim_thickness_mm": rim * module}
    pinion, gear = (
        {
            "teeth": z,
            "profile_shift": x,
            "tip_diameter_mm": tip,
            "bore_diameter_mm": z * module / 2,
            "web": web,
        }
        for z, x, tip in zip(teeth, shifts, tips, strict=True)
    )
    data = {
        "module_mm": module,
        "helix_angle_deg": helix,
        "face_width_mm": width,
        "center_distance_mm": centres,
    }
    data |= {"force_N": 500 * width, "rack": {"dedendum": dedendum}, "pinion": pinion, "gear": gear}
    curve = gearstiff.curve(data, "iso", 4000)
    assert curve.details["c_single"] == pytest.approx(single, rel=1e-3)
    assert curve.details["c_gamma_alpha"] == pytest.approx(mean, rel=1e-3)
    assert curve.stiffness_N_per_m.mean() == pytest.approx(1e6 * width * mean, rel=1e-3)
    if not web:
        assert curve.details["c_th"] == pytest.approx(17.85584, rel=1e-5)


def test_light_loads_and_soft_materials_scale_as_the_standard_says():
    def single(**changes):
        return gearstiff.curve(case(**changes), "iso", 1).details["c_single"]

    assert single(force_N=20 * 100 / 16 / np.cos(np.radians(20))) == pytest.approx(single() / 2)
    assert single(gear={"material": {"youngs_modulus_GPa": 50}}) == pytest.approx(single() * 0.4)


def test_the_fourier_series_tends_to_its_two_levels():
    data = case(gear={"teeth": 70})
    curve = gearstiff.curve(data, "iso-fourier", [0, 0.5], harmonics=1000)
    single = 2e7 / (0.04723 + 0.15551 / 30 + 0.25791 / 70)
    assert curve.stiffness_N_per_m == pytest.approx(
        [single, single * (0.75 * curve.contact_ratio + 0.25)], rel=1e-3
    )
    waves = [
        gearstiff.curve(data, method, 500).stiffness_N_per_m for method in ("iso", "iso-fourier")
    ]
    assert np.corrcoef(waves)[0, 1] > 0.99
