import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

import gearstiff
from gearstiff.analytic.positions import engage
from gearstiff.fem.cyclic import condense, cyclic_compliance
from gearstiff.fem.elasticity import lame_constants, stiffness_matrix, triangle_basis, unknowns
from gearstiff.fem.mesh import sector_mesh
from gearstiff.fem.outline import Boundary, Sizes
from gearstiff.fem.plane import contact as contact_module
from gearstiff.fem.plane.bodies import bodies
from gearstiff.fem.plane.compliance import compliance_of, mesh_sector
from gearstiff.fem.plane.fields import contact_fields
from gearstiff.fem.plane.sweep import contacts
from gearstiff.fem.plane.zones import cell_compliance, lay_cells
from gearstiff.workflow.pair.curve import make_request
from support import case, pair_of

UNEQUAL = case(
    pinion={"teeth": 19, "bore_diameter_mm": 16, "profile_shift": 0.2}, gear={"teeth": 48}
)


def solved(request):
    flanks = tuple(map(compliance_of, bodies(request.pair)))
    engagement = engage(request.pair, request.position, request.single_pair, True)
    return flanks, list(contacts(request, engagement, flanks))


@pytest.mark.parametrize("load", [20, 100, 300, 1000])
@pytest.mark.parametrize("data", [case(), UNEQUAL], ids=["A", "19/48"])
def test_halving_the_element_size(data, load):
    default, halved = (
        gearstiff.curve(
            data | {"force_N": 20 * load}, positions=11, single_pair=True, refinement=factor
        )
        for factor in (1, 2)
    )
    assert default.stiffness_N_per_m == pytest.approx(halved.stiffness_N_per_m, rel=0.003)


def test_cyclic_symmetry_equals_a_whole_ring_and_is_reciprocal():
    teeth = 13
    shape = pair_of(case(both={"teeth": teeth, "bore_diameter_mm": 10})).pinion.shape
    mesh = sector_mesh(shape, Sizes().refined(0.4))
    flank = mesh.nodes_on(Boundary.FLANK)[[3, -2]]
    loads = np.eye(2 * len(mesh.points))[:, unknowns(flank)]
    sector = mesh_sector(mesh, teeth, 0.3, "strain")
    cyclic = cyclic_compliance(sector, condense(sector, loads), 3)

    turns = np.exp(-2j * np.pi * np.arange(teeth) / teeth)
    points = (turns[:, None] * mesh.points).ravel()
    number = np.arange(len(points)).reshape(teeth, -1)
    number[:, mesh.nodes_on(Boundary.RIGHT_CUT)] = np.roll(number, -1, 0)[
        :, mesh.nodes_on(Boundary.LEFT_CUT)
    ]
    used, number = np.unique(number, return_inverse=True)
    triangles = number[:, mesh.triangles].reshape(-1, 6)
    stiffness = stiffness_matrix(
        triangle_basis(points[used], triangles), triangles, lame_constants(0.3)
    )
    free = np.setdiff1d(
        np.arange(2 * len(used)), unknowns(number[:, mesh.nodes_on(Boundary.BORE)].ravel())
    )
    whole = np.zeros((2 * len(used), 4, 4))
    for tooth in range(4):
        rotation = [[turns[tooth].real, -turns[tooth].imag], [turns[tooth].imag, turns[tooth].real]]
        whole[unknowns(number[tooth, flank]), tooth] = np.kron(np.eye(2), rotation)
    whole = whole.reshape(-1, 16)[free]
    direct = whole.T @ splu(sparse.csc_matrix(stiffness[free][:, free])).solve(whole)
    assert cyclic.reshape(16, 4) == pytest.approx(direct[:, :4], rel=1e-7, abs=1e-8)
    assert np.hstack([block.T for block in cyclic]) == pytest.approx(direct[:4], rel=1e-7, abs=1e-8)


@pytest.mark.parametrize("position", [0.0, -0.3, 0.14])
def test_plain_fe_on_a_resolved_mesh_stores_the_same_energy(position):
    """The fields use no half-plane, so this checks the split into logarithm and remainder."""
    request = make_request(UNEQUAL, [position], False)
    _, [(_, _, contact)] = solved(request)
    works = [field.work for field in contact_fields(request, most_teeth=5)]
    assert works == pytest.approx(contact.work[0], rel=0.003)


def test_the_stress_under_the_contact_is_hertzian():
    request = make_request(case(), [0.0], True)
    pinion, _ = contact_fields(request, most_teeth=3)
    peak = gearstiff.curve(case(), positions=[0.0], single_pair=True).peak_pressure_MPa[0]
    assert pinion.stress_MPa[:, 0, 0].min() == pytest.approx(-peak, rel=0.03)


def test_complementarity_and_torque_balance():
    request = make_request(UNEQUAL, 30, False)
    flanks, groups = solved(request)
    for _, zones, contact in groups:
        cells = lay_cells(zones, contact.edges[..., [0, -1]], contact.loads.shape[-1])
        matrix = sum(cell_compliance(zones, cells, side, flanks[side]) for side in (0, 1))
        moved = np.einsum("pij,pj->pi", matrix, contact.loads.reshape(len(matrix), -1)).reshape(
            cells.gap.shape
        )
        left = (moved + cells.gap) / contact.approach[:, None, None] - cells.lever
        assert contact.loads.min() >= 0 and left.min() > -1e-8
        assert abs(left[contact.loads > 0]).max() < 1e-8
        shape = request.pair.pinion.shape
        points = shape.involute(shape.roll((cells.arcs[0][..., 1:] + cells.arcs[0][..., :-1]) / 2))
        arms = (points / zones.direction(0)[..., None]).imag
        assert (arms * contact.loads).sum((1, 2)) == pytest.approx(
            request.load_MPa * shape.base_radius, rel=1e-5
        )


def test_shares_add_up():
    curve = gearstiff.curve(UNEQUAL, positions=20)
    assert curve.load_share.sum(1) == pytest.approx(1)
    assert curve.pinion_deflection_um + curve.gear_deflection_um == pytest.approx(
        curve.transmission_error_um
    )


def test_exchanging_the_gears_mirrors_the_curve():
    """Not exactly, since the torque is held on the pinion: the independent solver sees 0.6 %."""
    position = np.linspace(-0.6, 0.6, 7)
    one = gearstiff.curve(UNEQUAL, positions=position, single_pair=True)
    other = gearstiff.curve(
        UNEQUAL | {"pinion": UNEQUAL["gear"], "gear": UNEQUAL["pinion"]},
        positions=-position,
        single_pair=True,
    )
    assert one.stiffness_N_per_m == pytest.approx(other.stiffness_N_per_m, rel=0.004)
    assert one.pinion_deflection_um == pytest.approx(other.gear_deflection_um, rel=0.006)


def test_similarity_in_module_and_periodicity():
    position = np.linspace(-0.45, 0.45, 10)
    small = gearstiff.curve(case(), positions=position)
    large = gearstiff.curve(
        case(module_mm=14, force_N=7 * 5912, both={"bore_diameter_mm": 210}), positions=position - 4
    )
    assert large.stiffness_N_per_m == pytest.approx(small.stiffness_N_per_m, rel=1e-6)
    before, after = gearstiff.curve(UNEQUAL, positions=[0.5 - 1e-7, 0.5]).stiffness_N_per_m
    assert before == pytest.approx(after, rel=1e-5)


def test_the_tangent_is_the_slope_of_force_against_approach():
    position = [-0.4, -0.13, 0.0, 0.11]
    low, middle, high = (
        gearstiff.curve(case(force_N=5912 * f), positions=position) for f in (0.97, 1, 1.03)
    )
    slope = 0.06 * 5912e6 / (high.transmission_error_um - low.transmission_error_um)
    assert middle.tangent_stiffness_N_per_m == pytest.approx(slope, rel=0.005)


def test_tip_corners_touch_outside_the_path_only_under_load():
    position = [pair_of(case()).path[1] - 1 + 0.05]
    light, heavy = (
        gearstiff.curve(case(force_N=force), positions=position) for force in (100, 5912)
    )
    assert light.load_share.max() == pytest.approx(1)
    assert 0.1 < heavy.tip_corner_load_share[0] < 0.4


def test_long_relief_leaves_an_unloaded_error_that_the_secant_excludes():
    relieved = case(both={"tip_relief": {"amount_um": 20, "length_mm": 4, "exponent": 2}})
    unloaded = gearstiff.curve(relieved | {"force_N": 1}, positions=[0.5]).transmission_error_um[0]
    curve = gearstiff.curve(relieved, positions=[0.5])
    assert unloaded > 4
    assert curve.stiffness_N_per_m[0] == pytest.approx(
        5912e6 / (curve.transmission_error_um[0] - unloaded), rel=1e-3
    )


def test_windows_that_would_cycle_for_ever_still_end_with_the_answer_and_a_warning(monkeypatch):
    expected, turns = gearstiff.curve(case(), positions=[0.25]), itertools.cycle((2, 0.5))

    def restless(contact, limits, *_):
        window = contact.edges[..., [0, -1]]
        middle = window.mean(-1, keepdims=True)
        moved = middle + (window - middle) * (next(turns) if next(attempts) < 22 else 0.5)
        return contact_module._within(moved, limits), np.zeros(limits.shape[:-1], bool)

    attempts = itertools.count()
    monkeypatch.setattr(contact_module, "_next_window", restless)
    curve = gearstiff.curve(case(), positions=[0.25])
    assert curve.stiffness_N_per_m == pytest.approx(expected.stiffness_N_per_m, rel=0.002)
    assert "only a few cells" in curve.warnings[0]


def test_a_rough_flank_under_a_slight_load_touches_on_its_peaks():
    depths = np.random.default_rng(1).normal(0, 2, (2, 200)).tolist()
    pinion, gear = (
        {"profile_deviation": {"diameter_mm": np.linspace(55, 64, 200).tolist(), "depth_um": each}}
        for each in depths
    )
    curve = gearstiff.curve(case(pinion=pinion, gear=gear, force_N=2), positions=50)
    assert (curve.transmission_error_um > curve.unloaded_transmission_error_um).all()


def test_an_inverted_element_is_noticed():
    mesh = sector_mesh(pair_of(case()).pinion.shape, Sizes())
    points, (first, _, third, middle, *_) = mesh.points.copy(), mesh.triangles[0]
    points[middle] = points[third] + 0.1 * (points[first] - points[third])
    assert replace(mesh, points=points).smallest_jacobian() < 0 < mesh.smallest_jacobian()
