from math import cos, radians, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearstiff
from gearstiff.analytic.geometry.contact_lines import contact_length_mm, length_summary
from gearstiff.analytic.methods.slice_coupling import spreading
from support import case, pair_of

RELIEF = {"tip_relief": {"amount_um": 12, "length_mm": 1.5}}
SOURCES = ["energy", "general", "fem"]


def stiffness(data, method="slicing", positions=24, **options):
    return gearstiff.curve(data, method, positions, **options).stiffness_N_per_m


@pytest.mark.parametrize(
    ("helix", "transverse", "overlap"),
    [
        (16, 1.6760, 1.6144),
        (20, 1.6197, 2.0032),
        (24, 1.5523, 2.3822),
        (31, 1.4104, 3.0165),
        (35, 1.3175, 3.3594),
    ],
)
def test_table_2_of_the_contact_line_paper(helix, transverse, overlap):
    found = gearstiff.geometry(
        case(
            module_mm=5,
            helix_angle_deg=helix,
            face_width_mm=92,
            pinion={"teeth": 37},
            gear={"teeth": 106},
        )
    )
    assert (found["contact_ratio"], found["overlap_ratio"]) == pytest.approx(
        (transverse, overlap), abs=1e-4
    )


@given(helix=st.floats(1, 40), width=st.floats(4, 90), hand=st.sampled_from([1, -1]))
def test_contact_length_equals_a_sum_of_clipped_segments(helix, width, hand):
    pair = pair_of(case(helix_angle_deg=hand * helix, face_width_mm=width, gear={"teeth": 47}))
    position, pitch = np.arange(4000) / 4000 - 0.5, pair.base_pitch * 2
    crossing = (position[:, None] + np.arange(-15, 16))[..., None] - np.array(pair.path)
    ends = np.clip(crossing * pitch / tan(pair.base_helix_angle), -width / 2, width / 2)
    summed = abs(np.diff(ends)).sum((1, 2)) / cos(pair.base_helix_angle)
    assert contact_length_mm(pair, position) == pytest.approx(summed)
    assert length_summary(pair) == pytest.approx(
        {"min": summed.min(), "mean": summed.mean(), "max": summed.max()}, rel=1e-3
    )


def test_the_shift_is_in_normal_modules():
    found = gearstiff.geometry(case(helix_angle_deg=30, pinion={"profile_shift": 0.4}))["pinion"]
    assert found["tip_diameter_mm"] == pytest.approx(60 / cos(radians(30)) + 4 * 1.4)


@pytest.mark.parametrize("relief", [{}, RELIEF])
@pytest.mark.parametrize(
    ("source", "tolerance"), [("energy", 1e-4), ("general", 1e-4), ("fem", 0.02)]
)
def test_a_vanishing_helix_angle_gives_the_spur_result(source, tolerance, relief):
    """Slices of FE lump each contact into one spring, so they only come close to `fem` itself."""
    sliced = stiffness(case(helix_angle_deg=1e-4, both=relief), source=source)
    assert sliced == pytest.approx(stiffness(case(both=relief), source), rel=tolerance)


@pytest.mark.parametrize(
    "options", [{"source": s} for s in SOURCES] + [{"source": "general", "coupling": "fitted"}]
)
def test_convergence_in_the_slice_count(options):
    data = case(helix_angle_deg=22, both=RELIEF, lead_mismatch_um=6)
    coarse, default, fine = (
        stiffness(data, positions=8, slices=count, **options) for count in (10, 40, 160)
    )
    assert abs(default / fine - 1).max() < min(0.003, abs(coarse / fine - 1).max() / 3)


@pytest.mark.parametrize(("kind", "width"), [("I", 4), ("II", 16), ("III", 25), ("IV", 50)])
def test_the_relief_papers_four_types_match_its_closed_form(kind, width):
    """Under a load that closes every gap, K = sum k / (1 + sum k gap / F)."""
    relief = {"tip_relief": {"amount_um": 3, "length_mm": 1.8}}
    data = case(helix_angle_deg=20, face_width_mm=width, force_N=400 * width, both=relief)
    pair = pair_of(data)
    axial, path = (
        ratio * pair.base_pitch * 2 for ratio in (pair.overlap_ratio, pair.contact_ratio)
    )
    assert ["I", "II", "III", "IV"][np.searchsorted([1.8, path - 1.8, path], axial)] == kind
    along = np.linspace(*pair.path, 2001)
    thin = data | {"face_width_mm": 1e-3 * 200, "force_N": 80}
    unit = (
        gearstiff.curve(
            thin, "slicing", along, single_pair=True, slices=1
        ).tangent_stiffness_N_per_m
        / 0.2
    )
    for position in (-0.3, 0.1, 0.45):
        n = (
            position
            + np.arange(-4, 5)[:, None]
            + pair.overlap_ratio * (np.arange(4000) / 4000 - 0.5)
        ).ravel()
        n = n[(n > along[0]) & (n < along[-1])]
        k = np.interp(n, along, unit) * width / 4000
        from_tip = np.minimum(n - along[0], along[-1] - n) * pair.base_pitch * 2
        gap = 3e-6 * np.maximum(1 - from_tip / 1.8, 0) * cos(pair.base_helix_angle)
        closed_form = k.sum() / (1 + (k * gap).sum() / (400 * width))
        assert stiffness(data, positions=[position])[0] == pytest.approx(closed_form, rel=2e-3)


@pytest.mark.parametrize("source", SOURCES)
def test_forces_balance(source):
    curve = gearstiff.curve(
        case(helix_angle_deg=25, both=RELIEF | {"lead_crowning_um": 4}),
        "slicing",
        12,
        source=source,
        slices=200,
    )
    length = 20 / 200 / cos(pair_of(case(helix_angle_deg=25)).base_helix_angle)
    assert curve.load_share.sum(1) == pytest.approx(1)
    assert curve.line_load_N_per_mm.sum((1, 2)) * length == pytest.approx(5912, rel=0.01)


def test_mismatch_and_crowning_load_a_spur_pair_as_a_bed_of_springs():
    rate = stiffness(case(), "energy", [0])[0] * 1e-6
    wedge = gearstiff.curve(case(lead_mismatch_um=100), "slicing", [0], slices=400)
    assert wedge.transmission_error_um[0] == pytest.approx((2 * 5912 * 100 / rate) ** 0.5, rel=1e-3)
    assert wedge.line_load_N_per_mm.sum(1)[0].argmax() == 0
    crowned = gearstiff.curve(case(both={"lead_crowning_um": 30}), "slicing", [0], slices=400)
    assert crowned.transmission_error_um[0] == pytest.approx(
        (1.5 * 5912 / rate * 60**0.5) ** (2 / 3), rel=1e-3
    )


def test_an_integer_overlap_ratio_flattens_the_stiffness():
    def swing(overlap):
        values = stiffness(case(helix_angle_deg=30, face_width_mm=4 * np.pi * overlap))
        return np.ptp(values) / values.mean()

    assert swing(1) < 0.001 < 0.05 < swing(1.5)


@pytest.mark.parametrize("length", [0.5, 3, 100])
def test_spreading_neither_makes_nor_loses_compliance(length):
    face = 12 * ((np.arange(30) + 0.5) / 30 - 0.5)
    assert spreading(face[None], face[None], 12, length, 30).mean(1) == pytest.approx(1)


@pytest.mark.parametrize("method", ["fem", "energy", "general", "published", "iso-fourier"])
def test_a_spur_method_names_those_that_apply(method):
    with pytest.raises(
        gearstiff.NotApplicable, match=r"helical; use fem-3d, extended, iso, slicing"
    ):
        gearstiff.curve(case(helix_angle_deg=15), method)


@pytest.mark.parametrize(
    "method", ["published", "fitted", "general", "energy", "weber", "kuang-yang", "cai", "slicing"]
)
def test_relief_unloads_the_tip_in_every_method_that_can_express_it(method):
    position = [pair_of(case()).path[1] - 1 - 1e-6]
    relieved = gearstiff.curve(
        case(both={"tip_relief": {"amount_um": 60, "length_mm": 1}}), method, position
    )
    assert gearstiff.curve(case(), method, position).load_share.max() < 0.7
    assert relieved.load_share.max() == pytest.approx(1)


def test_iso_says_that_it_ignores_relief():
    assert "ignores" in gearstiff.curve(case(both=RELIEF), "iso").warnings[0]
