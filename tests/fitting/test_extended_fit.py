"""The fit recovers a formula that made its data, and says what it cannot follow."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import gearstiff
from gearstiff.analytic.methods.extended.method import extended
from gearstiff.fitting.extended import OF_THE_MEAN, STAGES, fit_extended
from gearstiff.fitting.extended_rows import NUMBERS, formula_of, values_of
from gearstiff.fitting.general import Solved
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.pair.curve import make_request
from support import at_ratio_12, case, ring_case, unseen_cases, unseen_of_kind

SHIPPED = shipped()["extended"]
TRUE = values_of(SHIPPED) * np.random.default_rng(0).uniform(0.9, 1.1, len(NUMBERS))
STANDARD = STAGES[0].numbers
FURTHER = ["Ch", "Co", "Ci", "Ki", "Cbeta", "P", "Em"]


def made_by(values, data):
    terms = {
        part: [{"term": term, "coefficient": value} for term, value in polynomial.terms.items()]
        for part, polynomial in formula_of(values).parts.items()
    }
    fit, found = {"extended": SHIPPED | {"terms": terms}}, []
    for request in (make_request(data, 9, True), make_request(data, 12, False)):
        found += [request, extended(request, fit).transmission_error_um / 2e3]
    return Solved(*found, None)


@pytest.fixture(scope="module")
def pairs():
    return [made_by(TRUE, data) for data in unseen_cases(40, 5)]


def test_known_numbers_are_recovered_from_nothing(pairs):
    fit = fit_extended(pairs, SHIPPED["ranges"], SHIPPED)
    assert values_of(fit)[STANDARD] == pytest.approx(TRUE[STANDARD], rel=1e-3)
    assert fit["kept_shipped"] == FURTHER


def test_so_are_those_of_the_further_kinds(pairs):
    counts = {"racks": 20, "rings": 24, "helical": 14}
    further = [made_by(TRUE, d) for kind, n in counts.items() for d in unseen_of_kind(kind, n, 0)]
    for teeth in (17, 19):  # a random pair is seldom both undercut and opened, as one term needs
        undercut = case(pinion={"teeth": teeth, "profile_shift": -0.3, "bore_diameter_mm": 12})
        opened = gearstiff.geometry(undercut)["center_distance_mm"] + 0.5
        further.append(made_by(TRUE, undercut | {"center_distance_mm": opened}))
    for teeth, gap in product((25, 70), (0, 3)):  # and few of them have two helices
        double = case({"teeth": teeth}, helix_angle_deg=25, double_helical={"gap_mm": gap})
        further.append(made_by(TRUE, double))
    fit = fit_extended(pairs + further, SHIPPED["ranges"], SHIPPED)
    assert values_of(fit)[~OF_THE_MEAN] == pytest.approx(TRUE[~OF_THE_MEAN], rel=0.02)
    assert fit["kept_shipped"] == [] and fit["ranges"] == SHIPPED["ranges"]


@pytest.mark.parametrize(
    ("data", "kind", "changed"),
    [
        (case(rack={"addendum": 1.2, "dedendum": 1.45, "tip_radius": 0.25}), "racks", ["Ch"]),
        (ring_case(), "rings", ["Ch", "Ci", "Ki"]),
        (case(helix_angle_deg=20), "helical", ["Cbeta", "P", "Em"]),
    ],
)
def test_one_further_pair_moves_only_the_factors_that_it_bears_on(data, kind, changed):
    solved = made_by(values_of(SHIPPED), data)
    solved = replace(solved, cycle_error=1.02 * solved.cycle_error)
    anchors = [made_by(TRUE, each) for each in unseen_of_kind(kind, 12, 1)]
    fit = fit_extended([solved], SHIPPED["ranges"], SHIPPED, anchors)
    moved = values_of(fit) != values_of(SHIPPED)
    assert sorted({part for (part, _), own in zip(NUMBERS, moved, strict=True) if own}) == sorted(
        changed
    )
    assert not set(changed) & set(fit["kept_shipped"])
    before, after = (extended(solved.cycle, {"extended": f}) for f in (SHIPPED, fit))
    assert 1 < after.transmission_error_um.mean() / before.transmission_error_um.mean() < 1.02


def test_a_new_angle_and_ratio_widen_the_range(pairs):
    further = [case(pressure_angle_deg=30), *map(at_ratio_12, unseen_cases(1, 0, teeth=[20, 20]))]
    solved = pairs + [made_by(TRUE, data) for data in further]
    ranges = fit_extended(solved, SHIPPED["ranges"], SHIPPED)["ranges"]
    assert [ranges[name][1] for name in ("pressure_angle_deg", "gear_ratio", "teeth")] == [
        30,
        12,
        240,
    ]


def test_a_pair_that_the_form_cannot_follow_widens_nothing(pairs):
    odd = made_by(TRUE, case(pressure_angle_deg=31))
    odd = replace(odd, cycle_error=1.2 * odd.cycle_error)
    fit = fit_extended([*pairs, odd], SHIPPED["ranges"], SHIPPED)
    assert fit["left_out"] == [40] and fit["ranges"]["pressure_angle_deg"][1] == 28
    assert values_of(fit)[STANDARD] == pytest.approx(TRUE[STANDARD], rel=1e-3)


def test_factors_without_data_keep_their_shipped_numbers(pairs):
    own = [made_by(TRUE, case(force_N=force)) for force in (2000, 4000, 8000)]
    fit = fit_extended(own, SHIPPED["ranges"], SHIPPED, pairs)
    assert fit["kept_shipped"] == ["Cz", "Calpha", "Cu", "Cx", "Cr", *FURTHER]
    for part in fit["kept_shipped"]:
        now, then = ([t["coefficient"] for t in f["terms"][part]] for f in (fit, SHIPPED))
        assert now == then
    assert fit["terms"]["Cq"][0]["coefficient"] != SHIPPED["terms"]["Cq"][0]["coefficient"]
