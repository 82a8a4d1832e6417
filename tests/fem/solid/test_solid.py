import meshio
import numpy as np
import pytest

import gearstiff
from gearstiff.fem.cyclic import condense
from gearstiff.fem.solid.compliance import solid_mesh, solid_sector
from gearstiff.fem.solid.contact import solid_bodies
from gearstiff.fem.solid.substructure import condense_solid
from support import case, pair_of

GEARS = {"teeth": 19, "bore_diameter_mm": 20}
SMALL = case(helix_angle_deg=20, face_width_mm=8, force_N=2400, both=GEARS)


def stiffness(data, method="fem-3d", **options):
    return gearstiff.curve(data, method, 12, **options).stiffness_N_per_m


def test_held_faces_give_plane_strain_and_free_ones_are_softer():
    spur = SMALL | {"helix_angle_deg": 0}
    assert stiffness(spur, faces="held") == pytest.approx(stiffness(spur, "fem"), rel=0.015)
    assert (
        stiffness(spur | {"plane": "stress"}, "fem").mean()
        < stiffness(spur).mean()
        < 0.98 * stiffness(spur, "fem").mean()
    )


def test_a_very_narrow_pair_gives_plane_stress():
    narrow = case(face_width_mm=0.3, force_N=60, both=GEARS)
    assert stiffness(narrow) == pytest.approx(
        stiffness(narrow | {"plane": "stress"}, "fem"), rel=0.02
    )


@pytest.mark.parametrize("option", [{"band": 0.2}, {"band": 0.8}, {"refinement": 1.5}])
def test_neither_the_split_nor_the_mesh_matters(option):
    assert stiffness(SMALL, **option) == pytest.approx(stiffness(SMALL), rel=0.01)


def test_the_other_hand_mirrors_the_load():
    data = case(helix_angle_deg=20, face_width_mm=8, force_N=2400, both=GEARS, gear={"teeth": 26})
    right, left = (
        gearstiff.curve(
            data | {"helix_angle_deg": 20 * hand, "lead_mismatch_um": 5 * hand}, "fem-3d", 12
        )
        for hand in (1, -1)
    )
    assert left.stiffness_N_per_m == pytest.approx(right.stiffness_N_per_m, rel=0.003)
    scale = right.line_load_N_per_mm.max()
    assert abs(left.line_load_N_per_mm[..., ::-1] - right.line_load_N_per_mm).max() < 0.03 * scale
    assert abs(left.line_load_N_per_mm - right.line_load_N_per_mm).max() > 0.3 * scale


def test_crowning_gathers_the_load_and_relief_frees_the_corners():
    plain = gearstiff.curve(SMALL, "fem-3d", 12)
    changes = GEARS | {"lead_crowning_um": 20, "tip_relief": {"amount_um": 45, "length_mm": 1.5}}
    modified = gearstiff.curve(SMALL | {"pinion": changes, "gear": changes}, "fem-3d", 12)
    assert plain.tip_corner_load_share.max() > 0.05 and modified.tip_corner_load_share.max() == 0
    assert (
        plain.line_load_N_per_mm[..., 0].max() > 100
        and modified.line_load_N_per_mm[..., 0].max() == 0
    )
    assert modified.load_share.sum(1) == pytest.approx(1)


def test_halving_equals_a_sparse_solve():
    body = solid_bodies(pair_of(SMALL), 0.6)[0]
    mesh = solid_mesh(body)
    sector = solid_sector(mesh, body)
    loads = np.random.default_rng(0).normal(size=(3 * len(mesh.points), 2))
    ours, plain = condense_solid(mesh, sector, loads), condense(sector, loads)
    for name, value in vars(plain).items():
        assert abs(getattr(ours, name) - value).max() < 1e-8 * abs(value).max()


def test_the_vtu_shows_both_flanks_pressed_in(tmp_path):
    gearstiff.write_vtu(SMALL, tmp_path / "a.vtu", 0.0, "fem-3d")
    mesh, pair = meshio.read(tmp_path / "a.vtu"), pair_of(SMALL)
    pitch_point = 2 * np.array([pair.pitch_roll, pair.pinion.shape.base_radius, 0])
    moved = []
    for gear in (1, 2):
        nodes = np.unique(mesh.cells[0].data[mesh.cell_data["gear"][0] == gear])
        distance = np.linalg.norm(mesh.points[nodes] - pitch_point, axis=1)
        assert distance.min() < 0.4
        moved.append(mesh.point_data["displacement_um"][nodes[distance.argmin()]])
    normal = [np.cos(pair.base_helix_angle), 0, -np.sin(pair.base_helix_angle)]
    error = gearstiff.curve(SMALL, "fem-3d", [0]).transmission_error_um[0]
    # The field lacks only the local flattening.
    assert 0.6 * error < (moved[1] - moved[0]) @ normal < error
    assert mesh.point_data["von_mises_MPa"].max() > 200


@pytest.mark.parametrize("method", ["fem-3d", "slicing"])
def test_a_narrow_steep_pair_with_a_peaked_load_still_settles(method):
    data = case(
        helix_angle_deg=42,
        face_width_mm=3,
        force_N=900,
        lead_mismatch_um=30,
        pinion={"teeth": 11, "bore_diameter_mm": 8},
    )
    options = {"source": "fem", "coupling": "fitted"} if method == "slicing" else {}
    assert gearstiff.curve(data, method, 6, **options).load_share.sum(1) == pytest.approx(1)
    assert gearstiff.curve(data, method, 5, single_pair=True, **options).stiffness_N_per_m.min() > 0
