"""The fit recovers a formula that made its data, and says what it cannot follow."""

from dataclasses import replace

import numpy as np
import pytest

from gearstiff.analytic.methods.extended import extended
from gearstiff.fitting.extended import fit_extended, formula_of, values_of
from gearstiff.fitting.general import Solved
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.pair.curve import make_request
from support import at_ratio_12, case, unseen_cases

SHIPPED = shipped()["extended"]
TRUE = values_of(SHIPPED) * np.random.default_rng(0).uniform(0.9, 1.1, 20)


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
    fit = fit_extended(pairs, SHIPPED["ranges"])
    assert values_of(fit) == pytest.approx(TRUE, rel=1e-3) and fit["kept_shipped"] == []


def test_a_new_angle_and_ratio_widen_the_range(pairs):
    further = [case(pressure_angle_deg=30), *map(at_ratio_12, unseen_cases(1, 0, teeth=[20, 20]))]
    ranges = fit_extended(pairs + [made_by(TRUE, d) for d in further], SHIPPED["ranges"])["ranges"]
    assert [ranges[name][1] for name in ("pressure_angle_deg", "gear_ratio", "teeth")] == [
        30,
        12,
        240,
    ]


def test_a_pair_that_the_form_cannot_follow_widens_nothing(pairs):
    odd = made_by(TRUE, case(pressure_angle_deg=31))
    fit = fit_extended([*pairs, replace(odd, cycle_error=1.2 * odd.cycle_error)], SHIPPED["ranges"])
    assert fit["left_out"] == [40] and fit["ranges"]["pressure_angle_deg"][1] == 28
    assert values_of(fit) == pytest.approx(TRUE, rel=1e-3)


def test_factors_without_data_keep_their_shipped_numbers(pairs):
    own = [made_by(TRUE, case(force_N=force)) for force in (2000, 4000, 8000)]
    fit = fit_extended(own, SHIPPED["ranges"], SHIPPED, pairs)
    assert fit["kept_shipped"] == ["Cz", "Calpha", "Cu", "Cx", "Cr"]
    for part in fit["kept_shipped"]:
        now, then = ([t["coefficient"] for t in f["terms"][part]] for f in (fit, SHIPPED))
        assert now == then
    assert fit["terms"]["Cq"][0]["coefficient"] != SHIPPED["terms"]["Cq"][0]["coefficient"]
