from dataclasses import replace

import meshio
import numpy as np
import pytest

import gearstiff
from gearstiff.fem.solid.banded import BandFactor
from gearstiff.fem.solid.body import solid_bodies
from gearstiff.fem.solid.compliance import solved_harmonics, whole_gear
from gearstiff.fem.solid.sector import SolidSector, profile_splines
from gearstiff.fem.solid.strain import Strain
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


def test_the_band_solver_equals_a_dense_one():
    rng, size, count = np.random.default_rng(0), 4, 7
    index = np.arange(size * count) // size
    root = (rng.normal(size=(28, 28)) + 1j * rng.normal(size=(28, 28))) * (
        abs(index[:, None] - index - 0.5) < 1
    )
    root = root + np.roll(np.eye(28), 2 * size, 0) * (index[:, None] > 1)
    matrix = (root @ root.conj().T) * (abs(index[:, None] - index) <= 2) + 30 * np.eye(28)
    blocks = matrix.reshape(count, size, count, size)
    factor, loads = (
        BandFactor.of(lambda i, j: blocks[i, :, j].copy(), count),
        rng.normal(size=(size, 2)),
    )
    every = np.kron(np.eye(count), loads)
    compliance, probed = factor.compliance(loads, np.eye(size), 2)
    moved = np.linalg.solve(matrix, every)
    assert compliance == pytest.approx(every.T @ moved, abs=1e-6)
    assert probed[3] == pytest.approx(moved.reshape(count, size, count, 2)[3, :, 1:6], abs=1e-6)
    assert factor.solve(every[:, 3].reshape(count, size)).ravel() == pytest.approx(
        np.linalg.solve(matrix, every[:, 3])
    )


def test_rigid_motions_strain_nothing_in_the_turning_frame():
    body = solid_bodies(pair_of(SMALL))[0]
    mesh, twist = body.section(), body.twist
    strain, (x, y), zero = (
        Strain.of(mesh),
        (mesh.points.real, mesh.points.imag),
        0 * mesh.points.real,
    )
    # At z = 0: a shift along x, and a tilt about y. The frame turns clockwise as z grows.
    shift = [zero + 1, zero, zero], [zero, zero + twist, zero]
    tilt = [zero, zero, -x], [zero + 1, zero, -twist * y]
    for value, slope in (shift, tilt):
        value, slope = (np.transpose(part).ravel() for part in (value, slope))
        assert abs(strain.of_value(twist) @ value + strain.of_slope @ slope).max() < 1e-9


def line_compliance(sector, matrix):
    """Of an even load on each profile spline."""
    even = np.kron(
        sector.face.cell_means(sector.face.knots[[0, -1]]), np.eye(sector.loads.shape[1])
    )
    return np.einsum("ai,...ij,aj->...a", even, matrix, even).real


@pytest.mark.parametrize(("teeth", "width"), [(19, 3), (50, 2)])
def test_the_few_shapes_equal_all_unknowns(teeth, width):
    data = case(
        helix_angle_deg=30,
        face_width_mm=width,
        force_N=300,
        both={"teeth": teeth, "bore_diameter_mm": teeth},
    )
    body = solid_bodies(pair_of(data), 0.6)[0]
    mesh = body.section()
    few, every = (
        SolidSector.of(mesh, replace(body, refinement=1), profile_splines(mesh, body), r)
        for r in (True, False)
    )
    ours, plain = (
        line_compliance(s, s.factor(1).compliance(*[s.folded(s.loads, 1)] * 2, 0)[0])
        for s in (few, every)
    )
    assert ours == pytest.approx(plain, rel=0.015)


def test_a_dozen_harmonics_equal_all_of_them():
    body = solid_bodies(pair_of(SMALL | {"pinion": {"teeth": 90, "bore_diameter_mm": 60}}), 0.7)[0]
    mesh = body.section()
    sector = SolidSector.of(mesh, body, profile_splines(mesh, body))
    few, every = (
        line_compliance(sector, whole_gear(sector, replace(body, reach=3), h, np.array([0])).matrix)
        for h in (solved_harmonics(replace(body, refinement=1)), np.arange(46))
    )
    assert abs(few - every).max() < 0.002 * every[0].max()


def test_the_load_picture_is_converged_and_smooth():
    data = case(helix_angle_deg=20, face_width_mm=14, force_N=3000, both=GEARS, gear={"teeth": 26})
    default, fine = (gearstiff.curve(data, "fem-3d", 40, refinement=r) for r in (1, 2))
    start, end = pair_of(data).path
    inside = (default.line_position > start + 0.15) & (default.line_position < end - 0.15)
    inside[..., :2] = inside[..., -2:] = False
    halves = fine.line_load_N_per_mm.reshape(*inside.shape, 2).mean(-1)
    assert default.line_load_N_per_mm[inside] == pytest.approx(halves[inside], rel=0.03)
    for measure in (np.ptp, lambda values: abs(np.fft.rfft(values)[1])):
        ours, finer = (measure(curve.transmission_error_um) for curve in (default, fine))
        assert ours == pytest.approx(finer, rel=0.03)
    sawtooth = np.diff(default.tangent_stiffness_N_per_m - fine.tangent_stiffness_N_per_m, 2) / 4
    assert np.median(abs(sawtooth)) < 5e-4 * fine.tangent_stiffness_N_per_m.mean()


def test_stiffness_per_width_levels_off():
    def per_width(width):
        gears = {"pinion": {"bore_diameter_mm": 40}, "gear": {"teeth": 45, "bore_diameter_mm": 60}}
        data = case(
            helix_angle_deg=30, face_width_mm=width, force_N=125 * width, material={}, **gears
        )
        return gearstiff.curve(data, positions=2).stiffness_N_per_m.mean() / width

    assert per_width(120) == pytest.approx(per_width(240), rel=0.015)


def test_slices_of_plane_fe_take_any_number_of_tooth_pairs():
    data = case(helix_angle_deg=35, face_width_mm=220, force_N=30000)
    curve = gearstiff.curve(data, "slicing", [0], source="fem", coupling="fitted")
    assert (curve.load_share > 0).sum() > 16 and curve.load_share.sum() == pytest.approx(1)


def test_the_face_load_factor_of_a_bed_of_springs():
    """A wedge of load over the share s of the face has 2 / s times its mean."""
    curve = gearstiff.curve(case(lead_mismatch_um=100), "slicing", [0], slices=400)
    assert curve.face_load_factor == pytest.approx(
        2 * 100 / curve.transmission_error_um[0], rel=0.01
    )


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
