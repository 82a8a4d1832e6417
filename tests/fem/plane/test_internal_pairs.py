"""Internal pairs, through the same geometry and solvers as external ones."""

from math import pi, radians, sin, sqrt

import meshio
import numpy as np
import pytest

import gearstiff
from gearstiff.analytic import positions
from support import case, pair_of, ring_case

CLOSE = ring_case(
    {"teeth": 60, "bore_diameter_mm": 60, "profile_shift": 0},
    {"teeth": -70, "outer_diameter_mm": 170, "profile_shift": -0.1},
)


@pytest.mark.parametrize("load", [5, 300])
def test_hertz_pressure_of_the_concave_contact(load):
    radius = sin(radians(20)) / (1 / 30 - 1 / 80)
    curve = gearstiff.curve(ring_case(force_N=20 * load), "fem", [0], single_pair=True)
    expected = sqrt(load * 200e3 / 0.91 / 2 / (pi * radius))
    assert curve.peak_pressure_MPa[0] == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(("method", "helix"), [("fem", 0), ("fem-3d", 20)])
def test_a_huge_ring_and_a_huge_external_gear_near_the_same_rack(method, helix):
    def difference(teeth):
        pitch = 2 * teeth / np.cos(radians(helix))
        outside = {"teeth": teeth, "bore_diameter_mm": pitch - 25}
        # The cutter grows with the ring, and so nears a rack too.
        inside = {"teeth": -teeth, "outer_diameter_mm": pitch + 25, "bore_diameter_mm": None}
        inside["cutter"] = {"teeth": teeth // 8}
        external, internal = (
            gearstiff.curve(
                case(gear=gear, helix_angle_deg=helix, face_width_mm=8, force_N=2000), method, 6
            )
            for gear in (outside, inside)
        )
        return internal.stiffness_N_per_m.mean() / external.stiffness_N_per_m.mean() - 1

    # The difference falls as 1 / teeth, so this is what is left of it at the rack.
    far, near = difference(1000), difference(2000)
    assert abs(near) < 0.6 * abs(far) and abs(2 * near - far) < 0.002


def test_enough_tooth_pairs_are_watched(monkeypatch):
    data = CLOSE | {"force_N": 24000}
    watched = gearstiff.curve(data, positions=8)
    start, end = pair_of(data).path
    touching = (watched.position[:, None] + watched.tooth_pairs)[watched.load_share > 0]
    assert max(start - touching.min(), touching.max() - end) > 1
    assert not [warning for warning in watched.warnings if "farther out" in warning]
    monkeypatch.setattr(positions, "corner_reach", lambda _: 5)
    more = gearstiff.curve(data, positions=8)
    assert len(more.tooth_pairs) > len(watched.tooth_pairs)
    assert watched.stiffness_N_per_m == pytest.approx(more.stiffness_N_per_m, rel=1e-6)


def test_a_path_far_from_the_pitch_point():
    data = ring_case({"profile_shift": 0.2}, {"profile_shift": -1.6, "outer_diameter_mm": 200})
    data["pinion"] |= {"profile_shift": 1.0, "teeth": 50, "bore_diameter_mm": 60}
    data["gear"] |= {"profile_shift": -0.7, "tip_diameter_mm": 160.2}
    assert pair_of(data).path[0] > 0.5
    rows = {row["method"]: row for row in gearstiff.compare(data, 12).rows}
    assert abs(rows["energy"]["single_pair_mean_error_pct"]) < 25
    sliced, solved = (
        gearstiff.curve(data, "slicing", 12, source="fem"),
        gearstiff.curve(data, "fem", 12),
    )
    assert sliced.stiffness_N_per_m == pytest.approx(solved.stiffness_N_per_m, rel=0.02)


@pytest.mark.parametrize("method", ["published", "fitted", "general", "weber", "kuang-yang"])
def test_formulas_for_external_gears_refuse(method):
    with pytest.raises(gearstiff.NotApplicable, match=r"external gears.*use fem"):
        gearstiff.curve(ring_case(), method)


def test_the_other_hand_of_an_internal_helix_is_its_mirror_image():
    right, left = (
        gearstiff.curve(
            ring_case(helix_angle_deg=a, face_width_mm=8, gear={"outer_diameter_mm": 195}),
            positions=4,
        )
        for a in (20, -20)
    )
    assert right.stiffness_N_per_m == pytest.approx(left.stiffness_N_per_m, rel=1e-3)
    assert right.gear_root_stress_MPa == pytest.approx(left.gear_root_stress_MPa, rel=1e-3)


@pytest.mark.parametrize("method", ["fem", "fem-3d"])
def test_the_fields_show_a_ring_held_at_its_outside(tmp_path, method):
    data = ring_case(face_width_mm=4, force_N=1200)
    gearstiff.write_vtu(data, tmp_path / "a.vtu", 0.0, method)
    mesh, pair = meshio.read(tmp_path / "a.vtu"), pair_of(data)
    ring = np.unique(mesh.cells[0].data[mesh.cell_data["gear"][0] == 2])
    radius = abs(mesh.points[ring] @ [1, 1j, 0] - 2 * complex(pair.line_length, pair.base_radii))
    assert (2 * radius.min(), 2 * radius.max()) == pytest.approx((157.4, 185), rel=1e-4)
    moved = np.linalg.norm(mesh.point_data["displacement_um"][ring], axis=1)
    assert moved[radius > 92.49].max() == 0
    contact = 2 * complex(pair.pitch_roll, pair.pinion.shape.base_radius)
    assert abs(mesh.points[ring[moved.argmax()]] @ [1, 1j, 0] - contact) < 8


@pytest.mark.parametrize("method", ["fem", "fem-3d"])
def test_a_root_that_ends_in_a_v_is_as_stiff_as_one_with_a_slight_round(method):
    def ring(dedendum):
        return {
            "module_mm": 2,
            "pressure_angle_deg": 26.954378,
            "face_width_mm": 8,
            "force_N": 1000,
            "pinion": {"teeth": 58, "bore_diameter_mm": 56, "rack": {"tip_radius": 0.2}},
            "gear": {
                "teeth": -190,
                "profile_shift": -0.361822,
                "outer_diameter_mm": 410,
                "rack": {"addendum": 0.8, "dedendum": dedendum},
            },
        }

    sharp, rounded = (gearstiff.curve(ring(depth), method, 4) for depth in (1.478062, 1.47))
    assert sharp.stiffness_N_per_m == pytest.approx(rounded.stiffness_N_per_m, rel=0.005)
    assert any("gear's root is a sharp corner" in warning for warning in sharp.warnings)
