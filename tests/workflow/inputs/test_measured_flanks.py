"""Traces, grids and pitch errors as measuring machines write them."""

import warnings
from math import cos, radians

import numpy as np
import pytest

import gearstiff
from support import case, pair_of, ring_case

DEPTHS = np.array([[0, 5, 20], [2, 5, 25.0]])


@pytest.fixture
def read(tmp_path):
    def measured(key, text):
        (tmp_path / "a.csv").write_text(text, "utf-8")
        with warnings.catch_warnings(record=True, action="always") as said:
            found = gearstiff.load_case(case(pinion={key: str(tmp_path / "a.csv")}))
        return getattr(found.pinion, key), " | ".join(str(each.message) for each in said)

    return measured


def grid(head, per_um=1, per_mm=1, mark=","):
    rows = [[head, *per_mm * np.array([-10, 0, 10])]]
    rows += [[per_mm * d, *per_um * row] for d, row in zip((58, 63), DEPTHS, strict=True)]
    return "".join(mark.join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        grid("depth (mm)", 1e-3),
        grid("depth_mm", 1e-3),
        grid("mm", 1e-3),
        grid("mm"),
        grid("µm"),
        grid("d [mm] \\ z [mm]"),
        grid("Tiefe in mm", 1e-3, mark=";").replace(".", ","),
        "Depths in mm\n" + grid("", 1e-3),
        "# diameter and face in mm, depth in mil\n" + grid("", 1 / 25.4),
        "All values in inches\n" + grid("", 1 / 25400, 1 / 25.4),
        "Flank measured in 2020 on a gear of m = 2 mm\n" + grid("d/z"),
        "Diameter: cm  Face: cm  Deviation: um\n" + grid("", 1, 0.1),
        ",-1 cm,0,10 mm\n58,0,0.005 mm,20\n6.3 cm,2,5,25 um\n",
    ],
)
def test_a_grid_is_read_in_the_units_that_it_states(read, text):
    found, _ = read("topography", text)
    assert np.array(found.depth_um) == pytest.approx(DEPTHS)
    assert (*found.diameter_mm, *found.face_mm) == pytest.approx((58, 63, -10, 0, 10))


@pytest.mark.parametrize("text", [grid("depth (nm)"), grid("inch", 1, 1 / 25.4)])
def test_a_grid_in_a_unit_that_cannot_be_applied_is_refused(read, text):
    with pytest.raises(gearstiff.InputError, match="unit"):
        read("topography", text)


def test_a_traces_title_may_hold_its_units(read):
    found, _ = read(
        "profile_deviation", "Diameter in cm, depth in mm\nDiameter,Depth\n5.8,0\n6.3,0.01\n"
    )
    assert (*found.diameter_mm, *found.depth_um) == pytest.approx((58, 63, 0, 10))


@pytest.mark.parametrize(
    ("build", "teeth", "diameters"), [(case, 30, [58, 61, 64]), (ring_case, 80, [157, 160, 163])]
)
def test_a_roll_stands_for_its_diameter(build, teeth, diameters):
    base = teeth * cos(radians(20))
    rolls = np.sqrt(np.square(diameters) / 4 - base**2)
    forms = {
        "diameter_mm": diameters,
        "roll_length_mm": rolls,
        "roll_angle_deg": np.degrees(rolls / base),
    }
    forms["roll_length_in"] = rolls / 25.4
    for key, depths in (
        ("profile_deviation", {"depth_um": [4, 0, 9]}),
        ("topography", {"face_mm": [-9, 9], "depth_um": [[4, 1], [0, 2], [9, 7]]}),
    ):
        flanks = [
            pair_of(build(gear={key: depths | {name: list(at)}})).gear.flank
            for name, at in forms.items()
        ]
        found = [each.depth(np.linspace(*each.rolls, 30), np.full(30, 2.0)) for each in flanks]
        assert np.ptp(found[0]) > 1e-3 and np.allclose(found, found[0], atol=1e-12)
    with pytest.raises(gearstiff.InputError, match="keep one"):
        pair_of(
            build(
                gear={
                    "profile_deviation": {
                        "depth_um": [4, 0, 9],
                        "diameter_mm": diameters,
                        "roll_length_mm": [1, 2, 3],
                    }
                }
            )
        )


def test_a_lead_trace_is_the_crowning_and_the_slope_that_it_shows():
    z, narrow = np.linspace(-5, 5, 41), {"face_width_mm": 10, "force_N": 2500}
    trace = {"face_mm": z.tolist(), "depth_um": (6 * (z / 5) ** 2 + 0.4 * (z + 5)).tolist()}
    ours, theirs = (
        gearstiff.curve(case(gear=keys | {"axial_offset_mm": 0.5}, **narrow), positions=3)
        for keys in ({"lead_deviation": trace}, {"lead_crowning_um": 6, "helix_slope_um": 4})
    )
    assert ours.method == "fem-3d" and ours.face_load_factor > 1.1
    assert ours.line_load_N_per_mm == pytest.approx(theirs.line_load_N_per_mm, abs=0.5)


@pytest.mark.parametrize("mark", ["-2147483.648", "9999", "NaN", "undefined"])
def test_an_undefined_point_is_left_out_and_said(read, mark):
    trace, said = read(
        "profile_deviation", f"Roll length (mm),Deviation (um)\n5,{mark}\n8,15\n12,19\n"
    )
    assert (trace.roll_length_mm, trace.depth_um) == ((8, 12), (15, 19))
    assert "trace has 1 of its 3 points" in said and "read as a depth" in said
    whole, said = read(
        "topography",
        f"roll angle,-10,0,10\n10,{mark},{mark},{mark}\n15,0,{mark},4\n25,1,2,{mark}\n",
    )
    assert whole.roll_angle_deg == (15, 25) and whole.depth_um == ((0, 2, 4), (1, 2, 2))
    assert "topography has 5 of its 9 points" in said


def test_a_trace_may_count_the_other_way(read):
    assert read("lead_deviation", "z (mm);Excess (um)\n-9;-3\n9;1,5\n")[0].depth_um == (3, -1.5)


@pytest.mark.parametrize("zero", [15, -40])
def test_a_traces_zero_is_no_relief(zero):
    def solved(offset):
        trace = {"diameter_mm": [57, 62, 64], "depth_um": [offset, offset, offset + 3]}
        return gearstiff.curve(case(pinion={"profile_deviation": trace}), positions=20)

    ours, plain = solved(zero), solved(0)
    assert ours.stiffness_N_per_m == pytest.approx(plain.stiffness_N_per_m, rel=0.002)
    assert ours.transmission_error_um == pytest.approx(plain.transmission_error_um + zero, abs=0.03)
    assert "with 3 um at the pinion's tip and 0 um at the gear's" in ours.warnings[0]


def test_a_traces_zero_neither_hides_an_overlap_nor_makes_one():
    def warned(offset):
        trace = {"diameter_mm": [446, 460], "depth_um": [offset, offset]}
        ring = {"teeth": -91, "outer_diameter_mm": 520, "profile_deviation": trace}
        data = {"module_mm": 5, "face_width_mm": 6, "pinion": {"teeth": 37}, "gear": ring}
        return gearstiff.geometry(data | {"rack": {"tip_radius": 0.25}})["warnings"][-1]

    assert warned(30) == warned(-30) == warned(0) and "overlaps" in warned(0)


STEPS = np.random.default_rng(0).normal(0, 2, 30).round(1)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("pitch_errors_um", "{total}"),
        ("Tooth;fp (um);Fp (um)", "{tooth};{step};{total}"),
        ("Tooth no.,Single pitch deviation [mm]", "{tooth},{step}e-3"),
    ],
)
def test_pitch_errors_come_from_a_table(read, header, row):
    rows = [
        row.format(tooth=n + 1, step=STEPS[n], total=STEPS[: n + 1].sum().round(1))
        for n in range(30)
    ]
    found, _ = read(
        "pitch_errors_um", "\n".join([header, *(rows[::-1] if "tooth" in row else rows)])
    )
    assert found == pytest.approx(np.cumsum(STEPS))


def test_a_missing_tooth_is_refused(read):
    with pytest.raises(gearstiff.InputError, match="one row for each tooth"):
        read("pitch_errors_um", "Tooth,Fp (um)\n1,0\n3,2\n")
