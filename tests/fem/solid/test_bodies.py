"""Hubs, webs, unequal faces and double helical gears."""

import json
from dataclasses import replace

import meshio
import numpy as np
import pytest

import gearstiff
from gearstiff.fem.plane.bodies import bodies
from gearstiff.fem.solid import fields
from gearstiff.fem.solid.body import solid_bodies
from gearstiff.fem.solid.rings import Rings
from gearstiff.fem.solid.sector import SolidSector, profile_splines
from gearstiff.workflow.pair.curve import make_request
from gearstiff.workflow.report.sources.korta_mundo import PEAK_TO_PEAK_UM
from gearstiff.workflow.study.plan import resolve
from support import ROOT, case, pair_of, ring_case

REFERENCE = json.loads((ROOT / "tests/data/bodies.json").read_text())
GEARS = {"teeth": 19, "bore_diameter_mm": 16}
SMALL = {"face_width_mm": 12, "force_N": 2400}
WEB = {"body": [{"outer_diameter_mm": 26, "width_mm": 6}]}


def small(**changes):
    return case(**SMALL | changes | {"both": GEARS | changes.get("both", {})})


def error_um(data, method="fem-3d"):
    return gearstiff.curve(data, method, 4).transmission_error_um


@pytest.mark.parametrize("entry", REFERENCE, ids=lambda entry: entry["case"]["name"])
def test_against_the_independent_solid_solver(entry):
    curve = gearstiff.curve(entry["case"], positions=entry["cycle"]["position"])
    assert curve.method == "fem-3d"
    assert curve.transmission_error_um == pytest.approx(
        entry["cycle"]["transmission_error_um"], rel=0.025
    )


def test_against_korta_and_mundo():
    entries = [e for e in resolve("validation").entries if e.case.name in PEAK_TO_PEAK_UM]
    ours = [np.ptp(gearstiff.curve(e.case, "fem-3d", 40).transmission_error_um) for e in entries]
    assert ours == pytest.approx(np.ravel(list(PEAK_TO_PEAK_UM.values())), abs=0.5)


@pytest.mark.parametrize("method", ["fem", "fem-3d"])
def test_a_ring_as_wide_as_the_face_changes_nothing(method):
    same, nearly = ({"body": [{"outer_diameter_mm": 26, "width_mm": w}]} for w in (12, 11.98))
    assert pair_of(small(both=same)) == pair_of(small())
    assert error_um(small(pinion=nearly), method) == pytest.approx(
        error_um(small(), method), rel=0.004
    )


def stepped(widths, offsets, rim=3.0):
    ends = np.linspace(16, 33 - 2 * rim, len(widths) + 1)[1:]
    sizes = zip(ends.tolist(), widths, offsets, strict=True)
    return {"body": [{"outer_diameter_mm": d, "width_mm": w, "offset_mm": o} for d, w, o in sizes]}


@pytest.mark.parametrize(
    "data",
    [
        small(helix_angle_deg=25, pinion=stepped([15, 4], [1, -2])),
        small(helix_angle_deg=-15, pinion=stepped([5], [3], rim=0.8)),
        ring_case(
            helix_angle_deg=20, gear={"web": {"width_mm": 4, "rim_thickness_mm": 4}}, **SMALL
        ),
    ],
    ids=["hub and offset web", "thin rim", "internal"],
)
def test_round_rings_equal_the_same_rings_solved_with_the_teeth(data):
    body = next(b for b in solid_bodies(pair_of(data), 0.7) if b.round_rings)
    mesh = body.section()
    ours, plain = (
        SolidSector.of(mesh, each, profile_splines(mesh, body))
        for each in (body, replace(body, round_rings=0))
    )
    for harmonic in (0, 1, 2, ours.teeth // 2):
        found = []
        for sector in (ours, plain):
            even = sector.face.cell_means(np.array([-2.5, 2.5]))[0]
            loads = np.outer(even, sector.folded(sector.loads, harmonic).sum(1))
            found.append(np.vdot(loads, sector.factor(harmonic).solve(loads)).real)
        assert found[0] == pytest.approx(found[1], rel=0.01), harmonic


def test_twelve_rings_twist_as_the_exact_annuli_do():
    widths = [12 + 1e-2 * (n % 2) for n in range(12)]
    body = solid_bodies(pair_of(small(pinion=stepped(widths, [0] * 12, rim=3.5))))[0]
    rings = Rings.under_rim(body.section(), body)
    stiffness = rings.wave(0).stiffness
    twisted = np.repeat([0, 1, 0], len(stiffness) // 3)
    inner, outer = 4, 6.5
    exact = 4 * np.pi / 2.6 * 6 / (inner**-2 - outer**-2) / outer**2
    assert len(rings.rings) == 12
    assert 19 * twisted @ stiffness @ twisted == pytest.approx(exact, rel=2e-3)


def test_the_field_is_continuous_from_the_rim_into_the_rings():
    """A jump there would show as a stress far above that of a body solved in one piece."""
    data = small(helix_angle_deg=25, pinion=stepped([15, 4], [1, -2]))
    request = make_request(data, [0.1], False)

    def in_one_piece(*arguments):
        return [replace(body, round_rings=0) for body in solid_bodies(*arguments)]

    ours = fields.solid_fields(request, 0.9)[0]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fields, "solid_bodies", in_one_piece)
        plain = fields.solid_fields(request, 0.9)[0]
    for name, slack in (("displacement_um", 0.01), ("von_mises_MPa", 0.1)):
        expected = getattr(plain, name)
        assert abs(getattr(ours, name) - expected).max() < slack * abs(expected).max()


def test_a_web_is_a_body_of_one_ring():
    web = {"web": {"width_mm": 6, "rim_thickness_mm": (33 - 26) / 2}}
    assert pair_of(small(both=web)) == pair_of(small(both=WEB))


def test_the_plane_model_twists_each_ring_by_its_width():
    """A thin ring near the bore adds little but its own twist, which is known exactly."""
    plain = case(both={"bore_diameter_mm": 10})
    thin = case(both={"bore_diameter_mm": 10, "body": [{"outer_diameter_mm": 14, "width_mm": 5}]})
    twists = [bodies(pair_of(data))[0].twist for data in (plain, thin)]
    base = 15 * np.cos(np.radians(20))
    assert np.diff(twists) == pytest.approx(3 * 1.3 * base**2 * (2.5**-2 - 3.5**-2) / (2 * np.pi))
    added_um = 2 * np.diff(twists)[0] * 5912 / (200e3 * 20) * 1e3
    extra = [
        gearstiff.curve(d, "fem", [0], single_pair=True).transmission_error_um
        for d in (plain, thin)
    ]
    assert added_um < (extra[1] - extra[0])[0] < 1.15 * added_um


def test_an_offset_mirrors_the_load_and_only_the_common_width_touches():
    right, left = (
        gearstiff.curve(small(pinion={"axial_offset_mm": offset}), positions=4)
        for offset in (3, -3)
    )
    assert np.ptp(right.face_position_mm) == pytest.approx(9, rel=0.05)
    assert right.line_load_N_per_mm[..., ::-1] == pytest.approx(
        left.line_load_N_per_mm, rel=1e-3, abs=0.1
    )
    assert (
        error_um(small()).mean()
        < right.transmission_error_um.mean()
        < error_um(small(face_width_mm=9)).mean()
    )


@pytest.mark.parametrize("gap", [0, 3])
def test_a_double_helical_pair_is_mirror_symmetric_and_free_of_axial_force(gap):
    data = small(helix_angle_deg=30, face_width_mm=12 + gap, double_helical={"gap_mm": gap})
    curve = gearstiff.curve(data, positions=4)
    loads, side = curve.line_load_N_per_mm, np.sign(curve.face_position_mm)
    assert abs(loads - loads[..., ::-1]).max() < 0.005 * loads.max()
    assert abs((loads * side).sum((1, 2)) / loads.sum((1, 2))).max() < 1e-3
    assert abs(curve.face_position_mm).min() > gap / 2
    assert gearstiff.geometry(data)["overlap_ratio"] == pytest.approx(6 * 0.5 / (2 * np.pi))
    # The halves hold each other against bending as plates.
    half = small(helix_angle_deg=30, face_width_mm=6, force_N=1200)
    assert curve.transmission_error_um.mean() < 0.9 * error_um(half).mean()


def test_both_hands_of_a_double_helix_have_the_same_root_stress():
    right, left = (
        gearstiff.curve(
            small(helix_angle_deg=32, double_helical=True, lead_mismatch_um=um), None, 3
        )
        for um in (20, -20)
    )
    assert right.gear_root_stress_MPa == pytest.approx(left.gear_root_stress_MPa, rel=1e-4)


def test_the_vtu_shows_the_real_body(tmp_path):
    gearstiff.write_vtu(small(pinion=WEB, helix_angle_deg=10), tmp_path / "a.vtu", refinement=0.7)
    mesh = meshio.read(tmp_path / "a.vtu")
    nodes = np.unique(mesh.cells[0].data[mesh.cell_data["gear"][0] == 1])
    radius, z = np.hypot(*mesh.points[nodes, :2].T), abs(mesh.points[nodes, 2])
    assert (z[radius < 12.9].max(), z.max()) == pytest.approx((3, 6))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"gear": {"body": [{"outer_diameter_mm": 34, "width_mm": 6}]}},
            "gear.body, ring 1: .* root circle",
        ),
        (
            {"gear": {"body": [{"outer_diameter_mm": 15, "width_mm": 6}]}},
            "not larger than the bore",
        ),
        ({"gear": {"body": WEB["body"] * 2}}, "ring 2: .* not larger than ring 1"),
        (
            {"gear": {"body": [WEB["body"][0] | {"offset_mm": 9}]}},
            "is not connected to the rim",
        ),
        ({"gear": WEB | {"web": {"width_mm": 6, "rim_thickness_mm": 3}}}, "not both"),
        ({"gear": {"body": [{"outer_diameter_mm": 26}]}}, "gear.body.1.width_mm is missing"),
        ({"gear": {"axial_offset_mm": 12}}, "do not overlap"),
        ({"double_helical": True}, "needs a helix_angle_deg"),
        ({"double_helical": {"gap_mm": 12}, "helix_angle_deg": 20}, "leaves no teeth"),
    ],
)
def test_a_body_that_cannot_be_is_refused_by_cause(changes, words):
    with pytest.raises(gearstiff.InputError, match=words):
        gearstiff.load_case(small(**changes))


@pytest.mark.parametrize("method", ["general", "energy", "slicing", "extended", "iso"])
def test_a_method_that_ignores_the_body_says_so(method):
    data = small(pinion={"face_width_mm": 16})
    assert any("ignores" in warning for warning in gearstiff.curve(data, method, 4).warnings)
