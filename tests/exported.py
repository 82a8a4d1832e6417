"""What the tests of the MATLAB function and of the Python module share."""

import numpy as np
import pytest

POSITIONS = np.linspace(-1.3, 1.1, 49)


def arguments(data):
    def both(read):
        return [read(data[name]) for name in ("pinion", "gear")]

    return [
        *both(lambda gear: gear["teeth"]),
        *(data[key] for key in ("module_mm", "pressure_angle_deg", "face_width_mm", "force_N")),
        *both(lambda gear: gear.get("bore_diameter_mm") or gear["outer_diameter_mm"]),
        *both(lambda gear: gear["profile_shift"]),
        *both(lambda gear: gear["material"]["youngs_modulus_GPa"]),
        *both(lambda gear: gear["rack"].get("tip_radius", np.nan)),
    ]


def named_arguments(data):
    named = {
        "helix": data.get("helix_angle_deg", 0),
        "gap": data.get("double_helical", {}).get("gap_mm", np.nan),
        "centres": data.get("center_distance_mm", np.nan),
    }
    for index, gear in enumerate((data["pinion"], data["gear"]), 1):
        relief = gear.get("tip_relief", {})
        named |= {
            f"addendum{index}": gear["rack"].get("addendum", 1),
            f"dedendum{index}": gear["rack"].get("dedendum", 1.25),
            f"relief{index}": relief.get("amount_um", 0),
            f"relief_length{index}": relief.get("length_mm", np.nan),
            f"relief_exponent{index}": relief.get("exponent", 1),
        }
    return named


def check_equal(found, curves):
    for name, key in (
        ("k", "stiffness_N_per_m"),
        ("te", "transmission_error_um"),
        ("kt", "tangent_stiffness_N_per_m"),
    ):
        assert found[name] == pytest.approx(np.array([getattr(c, key) for c in curves]), rel=1e-6)


def with_relief(cases):
    """Every other pair gets relief on one gear or on both, some of it of the default length."""
    rng = np.random.default_rng(0)
    for index, data in enumerate(cases):
        for name in ("pinion", "gear")[: 2 - index // 2 % 2] if index % 2 else ():
            relief = {"amount_um": rng.uniform(2, 40), "exponent": rng.choice([1, 1.5, 2])}
            length = {"length_mm": rng.uniform(0.3, 2.5)} if index % 3 else {}
            data[name]["tip_relief"] = relief | length
    return cases
