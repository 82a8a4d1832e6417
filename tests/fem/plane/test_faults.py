"""Cracks, spalls and errors: against the independent solver, a whole ring, and exact limits."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.sparse.linalg import splu

import gearstiff
from gearstiff.analytic.geometry.faults import Crack
from gearstiff.fem.cyclic import turned
from gearstiff.fem.plane import sweep
from gearstiff.fem.plane.compliance import body_mesh, compliance_of, flank_loads, mesh_sector
from gearstiff.fem.plane.cracked import CrackedFlanks
from support import ROOT, case, pair_of, ring_case

REFERENCE = json.loads((ROOT / "tests/data/faults.json").read_text())
NEAR = np.linspace(-0.9, 0.9, 10)


def fault(tooth=0, **kind):
    return {"faults": [{"tooth": tooth, **kind}]}


def spall(depth_um, **more):
    return fault(spall={"diameter_mm": 60, "length_mm": 0.8, "depth_um": depth_um} | more)


def error(data, positions=NEAR, method="fem", **options):
    return gearstiff.curve(data, method, positions, **options).transmission_error_um


@pytest.mark.parametrize("entry", REFERENCE, ids=lambda entry: entry["case"]["name"])
def test_independent_solver(entry):
    cycle = entry["cycle"]
    found = error(entry["case"], cycle["position"])
    assert found == pytest.approx(cycle["transmission_error_um"], rel=0.02)


def test_a_vanishing_crack_gives_the_healthy_curve():
    """The energy that a short crack releases goes with its depth squared."""
    added = [
        (error(case(pinion=fault(crack={"depth_mm": depth})), [0]) / error(case(), [0]))[0] - 1
        for depth in (0.005, 0.05, 0.1)
    ]
    assert abs(added[0]) < 1e-4 and added[2] / added[1] == pytest.approx(4, rel=0.2)


@pytest.mark.parametrize(
    "data",
    [
        case(pinion=fault(crack={"depth_mm": 3.4, "angle_deg": 90})),
        case(pinion=fault(crack={"depth_mm": 3, "angle_deg": 10})),
        case(both={"teeth": 12, "bore_diameter_mm": 8}, gear=fault(crack={"depth_mm": 1.5})),
        ring_case(gear=fault(crack={"depth_mm": 2})),
    ],
    ids=["nearly through", "steep", "undercut", "ring"],
)
def test_a_crack_is_converged(data):
    assert error(data) == pytest.approx(error(data, refinement=2), rel=0.005)


@pytest.mark.parametrize("internal", [False, True])
def test_the_update_equals_a_whole_ring(internal):
    data = ring_case(
        {"teeth": 20, "bore_diameter_mm": 20, "profile_shift": 0.5},
        {"teeth": -36, "profile_shift": -0.6, "outer_diameter_mm": 90, "rack": {"addendum": 0.85}},
    )
    body = sweep.bodies(pair_of(data), 0.5)[internal]
    teeth, cracks = abs(body.shape.teeth), {0: Crack(0.6, 0.8), 2: Crack(0.3, 1.2)}

    def whole_ring(cracks):
        """Every sector's own matrix, tied to the next at their common cut."""
        meshes = [body_mesh(body, cracks.get(j)) for j in range(teeth)]
        by_mesh = {m: mesh_sector(m, body.shape.teeth, 0.3, "strain") for m in set(meshes)}
        sectors = [by_mesh[mesh] for mesh in meshes]
        starts = np.cumsum([0] + [sector.stiffness.shape[0] for sector in sectors])
        tie, kept = sparse.lil_matrix(sparse.eye(starts[-1])), np.ones(starts[-1], bool)
        for j, sector in enumerate(sectors):
            following = starts[(j + 1) % teeth] + sectors[(j + 1) % teeth].left
            tie[np.ix_(starts[j] + sector.right, following)] = turned(
                np.eye(len(following)), sector.pitch
            )
            kept[starts[j] + np.r_[sector.right, sector.clamped]] = False
        tie = tie.tocsc()[:, kept]
        loads = np.zeros((starts[-1], 4, 2))
        for j in range(4):
            loads[starts[j] : starts[j + 1], j] = flank_loads(meshes[j], body)[1][:, 6:8]
        loads = tie.T @ loads.reshape(-1, 8)
        stiffness = tie.T @ sparse.block_diag([sector.stiffness for sector in sectors]) @ tie
        return loads.T @ splu(stiffness.tocsc()).solve(loads)

    healthy = compliance_of(body)
    flanks = CrackedFlanks(healthy, body, cracks)
    change = np.block(
        [
            [(flanks.between(i, j) - healthy.between(i, j))[6:8, 6:8] for j in range(4)]
            for i in range(4)
        ]
    )
    assert abs(change).max() > 0.1
    assert change == pytest.approx(whole_ring(cracks) - whole_ring({}), abs=1e-6)


def test_a_crack_is_felt_as_far_as_it_matters(monkeypatch):
    data, positions = case(pinion=fault(crack={"depth_mm": 2.5})), np.arange(-15, 15)
    quick = error(data, positions)
    monkeypatch.setattr(sweep, "cracks_felt", lambda *_: 15)
    assert quick == pytest.approx(error(data, positions), rel=1e-3)


def test_a_crack_in_the_gear_is_the_mirror_image_of_one_in_the_pinion():
    # The torque is held on the pinion, so where a tip corner carries load there is no mirror.
    cracked, n = fault(3, crack={"depth_mm": 1.5}), np.array([-1.5, -0.5, -0.4, 0, 0.4, 0.5, 1.5])
    on_pinion, on_gear = error(case(pinion=cracked), 3 + n), error(case(gear=cracked), 3 - n)
    assert on_pinion == pytest.approx(on_gear, rel=0.005)
    assert on_pinion[3] > 1.1 * error(case(), [0])[0] and on_pinion[4] > 1.03 * on_pinion[2]


@pytest.mark.parametrize("method", ["fem", "fem-3d", "slicing", "energy"])
@settings(max_examples=2)
@given(st.floats(-20, 20))
def test_the_same_pitch_error_on_every_tooth_only_shifts_the_error(method, proud):
    helix = 20 * (method in ("fem-3d", "slicing"))
    sound = case(helix_angle_deg=helix, face_width_mm=6, force_N=1800)
    data = sound | {"gear": sound["gear"] | {"pitch_errors_um": [proud] * 30}}
    shifted, healthy = (gearstiff.curve(each, method, [0.0, 7.45]) for each in (data, sound))
    lean = np.cos(pair_of(sound).base_helix_angle)
    assert shifted.stiffness_N_per_m == pytest.approx(healthy.stiffness_N_per_m, rel=2e-4)
    assert shifted.unloaded_transmission_error_um == pytest.approx([-proud * lean] * 2, abs=1e-6)


@pytest.mark.parametrize("name", ["pinion", "gear", "ring"])
def test_runout_is_the_once_per_turn_sine(name):
    runout = {"runout": {"amount_um": 20, "angle_deg": 72}}
    data = ring_case(gear=runout) if name == "ring" else case(**{name: runout})
    curve, teeth = gearstiff.curve(data, "energy", 4), 80 if name == "ring" else 30
    assert len(curve.position) == 4 * teeth
    assert curve.stiffness_N_per_m == pytest.approx(curve.healthy_stiffness_N_per_m)
    # The flank is pushed farthest when the eccentricity points along the line of action. At
    # position j, tooth j's flank is at the pitch point, and its middle half a tooth behind that.
    shift = -0.2 if name == "ring" else 0
    half_tooth = (np.pi / 2 + 2 * shift * np.tan(np.radians(20))) / teeth
    turn = 2 * np.pi * (curve.position / teeth - 0.2)
    pushed = {
        "pinion": np.sin(np.radians(20) - half_tooth + turn),
        "gear": np.sin(np.radians(20) - half_tooth - turn),
        "ring": -np.sin(np.radians(20) + half_tooth + turn),
    }
    assert curve.unloaded_transmission_error_um == pytest.approx(-10 * pushed[name], abs=1e-6)


@pytest.mark.parametrize("method", ["fem", "fem-3d"])
def test_a_spall_shallower_than_the_deflection_still_carries_load(method):
    narrow = {"face_width_mm": 6, "force_N": 1800}
    sound, shallow, deep, deeper = (
        gearstiff.curve(case(pinion=spall(um, length_mm=2.4), **narrow), method, [0.0])
        for um in (0, 3, 200, 400)
    )
    assert shallow.load_share[0, shallow.tooth_pairs == 0] > 0.7
    # While no second pair touches, the error grows by just the spall's depth.
    assert 0 < (shallow.transmission_error_um - sound.transmission_error_um).round(9) <= 3
    assert deep.transmission_error_um > shallow.transmission_error_um + 3
    assert deep.transmission_error_um == pytest.approx(deeper.transmission_error_um)


def test_a_flank_cut_into_pieces_is_the_same_flank():
    """The contact then lies across two windows, which feel each other through the half-plane."""
    positions = np.linspace(0.05, 0.3, 11)
    cut = error(case(pinion=spall(1e-6)), positions)
    assert cut == pytest.approx(error(case(), positions), rel=0.003)


def test_a_narrow_spall_takes_the_load_off_its_own_width():
    data = case(pinion=spall(300, length_mm=2.4, width_mm=6, offset_mm=4))
    curve = gearstiff.curve(data, positions=[0.0])
    loads = curve.line_load_N_per_mm[0, curve.tooth_pairs == 0][0]
    inside = abs(curve.face_position_mm - 4) < 3
    assert curve.method == "fem-3d" and loads[inside].max() < 0.2 * loads[~inside].min()
    assert 0.7 < curve.stiffness_N_per_m / curve.healthy_stiffness_N_per_m < 0.98


@pytest.mark.parametrize("method", ["fem-3d", "slicing"])
def test_a_fault_on_part_of_the_face_solves_over_a_revolution(method):
    small = {"both": {"teeth": 17, "bore_diameter_mm": 15}, "face_width_mm": 8, "force_N": 800}
    pit = fault(spall={"diameter_mm": 34, "length_mm": 1, "depth_um": 300, "width_mm": 3})
    curve = gearstiff.curve(case(pinion=pit, **small), method, 4)
    loss = 1 - curve.stiffness_N_per_m / curve.healthy_stiffness_N_per_m
    assert len(loss) == len(curve.line_load_N_per_mm) == 17 * 4
    assert curve.position[loss.argmax()] == 0 and not loss[abs(curve.position - 8.5) < 6].any()


def test_a_chipped_corner_lies_between_a_sound_tip_and_a_broken_one():
    def solved(**width):
        data = case(pinion=fault(broken={"height_mm": 1.2} | width))
        return gearstiff.curve(data, "slicing", [0.55], source="fem", slices=40)

    corner = solved(width_mm=5, offset_mm=7.5)
    loads = corner.line_load_N_per_mm[0, corner.tooth_pairs == 1][0]
    assert np.array_equal(loads < 0.5 * loads.max(), corner.face_position_mm > 5)
    assert solved(width_mm=20).stiffness_N_per_m == pytest.approx(solved().stiffness_N_per_m)
    assert solved().stiffness_N_per_m < corner.stiffness_N_per_m < corner.healthy_stiffness_N_per_m


def test_a_broken_tip_is_a_shorter_tooth():
    chipped = {"faults": [{"tooth": j, "broken": {"height_mm": 0.6}} for j in range(30)]}
    shorter = error(case(pinion={"tip_diameter_mm": 62.8}))
    assert error(case(pinion=chipped)) == pytest.approx(shorter, rel=0.02)
    assert shorter.mean() > 1.04 * error(case()).mean()


def test_a_missing_tooth_leaves_the_load_to_its_neighbours():
    data = case(gear=fault(broken=True))
    curve = gearstiff.curve(data, "fem", [-0.4, 0, 0.4, 1.4])
    alone = gearstiff.curve(case(), "fem", [0.6, -0.6], single_pair=True).transmission_error_um
    assert curve.transmission_error_um[[0, 2]] == pytest.approx(alone, rel=1e-3)
    assert curve.unloaded_transmission_error_um[1] > 5
    assert any("no tooth pair on the path" in warning for warning in curve.warnings)
    with pytest.raises(gearstiff.NotApplicable, match="no tooth pair in contact"):
        gearstiff.curve(data, "energy")
    gone = {"faults": [{"tooth": j, "broken": True} for j in range(-3, 4)]}
    with pytest.raises(gearstiff.NotApplicable, match="no tooth pair in contact"):
        gearstiff.curve(case(gear=gone), "fem", [0])


@pytest.mark.parametrize("method", ["fem", "energy"])
def test_a_measured_profile_in_the_shape_of_a_relief_is_that_relief(method):
    base = 30 * np.cos(np.radians(20))
    start = 2 * np.hypot(np.sqrt(32**2 - base**2) - 2, base)
    measured = {"profile_deviation": {"diameter_mm": [50, start, 64], "depth_um": [-2, -2, 13]}}
    relieved = {"tip_relief": {"amount_um": 15, "length_mm": 2}}
    assert error(case(both=measured), method=method) == pytest.approx(
        error(case(both=relieved), method=method) - 4, abs=0.02
    )


def test_the_reduced_section_of_the_energy_method():
    """A crack only ever softens its own tooth, and the more the higher the load acts."""
    cracked = gearstiff.curve(
        case(pinion=fault(crack={"depth_mm": 1.5})), "energy", 9, single_pair=True
    )
    loss = 1 - cracked.stiffness_N_per_m / cracked.healthy_stiffness_N_per_m
    assert loss[0] > 0 and np.all(np.diff(loss[2:]) > 0)
    # Half the contact line doubles Hertz's compliance, 4 (1 - 0.09) / (pi E b).
    spalled = gearstiff.curve(case(pinion=spall(50, width_mm=10)), "energy", [0.0])
    added = 1 / spalled.stiffness_N_per_m - 1 / spalled.healthy_stiffness_N_per_m
    assert added == pytest.approx(4 * 0.91 / (np.pi * 200e9 * 0.02), rel=0.01)


def test_a_spall_narrower_than_the_slices_warns():
    for width, doubtful in ((0.6, True), (6, False)):
        curve = gearstiff.curve(case(pinion=spall(50, width_mm=width)), "slicing", [0.0])
        assert any("three slices" in warning for warning in curve.warnings) == doubtful
