import json

import numpy as np
import pytest

import gearstiff
from support import case, cli, saved


def relieved(amount, length, **changes):
    data = case(both={"tip_relief": {"amount_um": amount, "length_mm": length}}, **changes)
    return gearstiff.curve(data, "fem", 150)


def test_the_design_load_gets_the_long_relief_of_the_textbooks(in_tmp):
    done = cli("relief", saved(in_tmp / "a.json", case()), "--json", "--plot", "relief.png")
    best = json.loads(done.stdout)
    # Long relief starts where the single pair's zone ends: (contact ratio - 1) base pitches.
    assert best["length_mm"] == pytest.approx(0.6535 * 5.904, rel=0.2)
    curve = relieved(best["amount_um"], best["length_mm"])
    assert curve.tip_corner_load_share.max() == 0 and not best["tip_corner_contact"]
    assert np.ptp(curve.transmission_error_um) == pytest.approx(best["fe_error_um"], abs=0.05)
    assert best["fe_error_um"] < 0.25 * best["unrelieved_error_um"]
    for amount, length in ((1.1, 1), (0.9, 1), (1, 1.1), (1, 0.9)):
        other = relieved(amount * best["amount_um"], length * best["length_mm"])
        assert (
            other.tip_corner_load_share.max() > 0
            or np.ptp(other.transmission_error_um) > best["fe_error_um"]
        )
    assert (in_tmp / "relief.png").stat().st_size > 10_000


def test_a_range_of_loads_is_judged_by_its_worst():
    best = gearstiff.relief(case(), (0.4, 1))
    errors = [
        np.ptp(relieved(best.amount_um, best.length_mm, force_N=f).transmission_error_um)
        for f in best.forces_N
    ]
    assert best.forces_N[0] == pytest.approx(0.4 * 5912)
    assert max(errors) == pytest.approx(best.fe_error_um, abs=0.1)
    assert best.fe_error_um < best.unrelieved_error_um


def test_parabolic_relief_is_searched_far_enough():
    best = gearstiff.relief(case(), exponent=2)
    assert best.warnings == [] and 0.55 * 1.6535 * 5.904 < best.length_mm < best.map_lengths_mm[-1]


def test_a_backward_range_is_refused():
    with pytest.raises(gearstiff.InputError, match="LOW,HIGH"):
        gearstiff.relief(case(), (1, 0.5))


def test_a_helical_pair_gets_its_relief_and_crowning_from_the_solid():
    gears = {"teeth": 19, "bore_diameter_mm": 20}
    data = case(helix_angle_deg=15, face_width_mm=10, force_N=1500, both=gears)
    best = gearstiff.relief(data, mismatch_range_um=(20, 20))
    assert best.map_method == best.fe_method == "fem-3d" and not best.tip_corner_contact

    def solved(crowning, **relief):
        changes = gears | {"lead_crowning_um": crowning} | relief
        return gearstiff.curve(
            data | {"lead_mismatch_um": 20, "pinion": changes, "gear": changes}, positions=48
        )

    less, chosen, more = (solved(f * best.lead_crowning_um).face_load_factor for f in (0.6, 1, 1.5))
    assert chosen < min(less, more) and chosen < 0.95 * best.uncrowned_face_load_factor
    curve = solved(
        best.lead_crowning_um, tip_relief={"amount_um": best.amount_um, "length_mm": best.length_mm}
    )
    assert np.ptp(curve.transmission_error_um) == pytest.approx(best.fe_error_um, abs=0.02)


def test_it_looks_between_the_ends_of_a_range_and_says_where_the_error_grows():
    best = gearstiff.relief(case(), (0.05, 1), exponent=2)
    assert len(best.after) == 6 and best.fe_error_um == max(
        p["peak_to_peak_um"] for p in best.after
    )
    chosen = {"amount_um": best.amount_um, "length_mm": best.length_mm, "exponent": 2}
    for rows, keys in ((best.before, {}), (best.after, {"tip_relief": chosen})):
        curve = gearstiff.curve(case(keys, force_N=rows[1]["force_N"]), positions=200)
        assert rows[1]["peak_to_peak_um"] == pytest.approx(
            np.ptp(curve.transmission_error_um), 0.02
        )
    assert "peak_to_peak_um" in best.after[0]["worse"] and best.fe_error_um < best.error_before_um
    assert [each.code[:9] for each in best.diagnostics] == ["got-worse"]


def test_a_body_that_bends_asks_for_no_deeper_relief():
    """This thin gear yields four times as far as its teeth, of which a relief needs to know."""
    gear = {"teeth": 90, "bore_diameter_mm": 25}
    data = case(gear=gear, helix_angle_deg=30, face_width_mm=14, force_N=3000)
    best, error = gearstiff.relief(data, exponent=2), gearstiff.curve(data).transmission_error_um
    assert best.amount_um < 0.4 * error.mean() and not best.tip_corner_contact
    assert best.after[0]["root_stress_MPa"] < 1.25 * best.before[0]["root_stress_MPa"]
    assert [each.code for each in best.diagnostics] == ["got-worse", "relief-held-by-stress"]
