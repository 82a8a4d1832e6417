"""The statistics of the tolerances, and the choice of a front, against exact answers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearstiff.analytic.design import scatter
from gearstiff.analytic.design.duty_model import Point, condensed
from gearstiff.analytic.design.front import undominated
from gearstiff.analytic.design.goal import upper_percentile

SEEDS = st.integers(0, 10**6)


def test_a_deviation_is_normal_with_its_limit_at_three_sigma():
    found = scatter.samples(np.array([6.0, 30.0]), 4096, 1)
    assert (abs(found) < [6, 30]).all() and abs(np.corrcoef(found.T)[0, 1]) < 0.01
    assert found.std(0) == pytest.approx([2 * 0.98658, 10 * 0.98658], rel=2e-3)
    assert upper_percentile(found.T) == pytest.approx(np.percentile(found, 95, 0), rel=0.01)


@given(SEEDS, st.integers(1, 900))
def test_the_histograms_give_the_percentiles(seed, count):
    rng = np.random.default_rng(seed)
    values = np.c_[
        rng.normal(50, 3, count), np.maximum(rng.normal(-1, 1, count), 0), np.ones(count)
    ]
    histograms = scatter.Histograms(values[:256])
    histograms.add(values[256:])
    assert histograms.percentiles() == pytest.approx(
        np.percentile(values, (5, 50, 95), 0), abs=0.006
    )


def test_total_effects_of_a_sum_and_of_a_product():
    def results(x):
        return np.c_[x[:, 0] + x[:, 1], x[:, 0] * x[:, 2], np.ones(len(x))]

    effects = scatter.total_effects(results, np.array([1.0, 2.0, 1.0]), 16384, 0)
    assert pytest.approx(np.array([[0.2, 0.8, 0], [1, 0, 1], [0, 0, 0]]), abs=0.02) == effects.T


@given(SEEDS)
def test_no_design_beats_one_of_the_front(seed):
    places = np.random.default_rng(seed).integers(1, 9, (12, 2)).astype(float)
    best = {(*p,) for p in places if not ((places <= p).all(1) & (places < p).any(1)).any()}
    assert [(*p,) for p in places[undominated(places)]] == sorted(best)


@given(SEEDS)
def test_a_long_duty_keeps_its_weight_its_mean_and_its_extremes(seed):
    rng = np.random.default_rng(seed)
    points = [Point(rng.uniform(1, 9), rng.random() < 0.3, rng.random()) for _ in range(60)]

    def moments(some, on_coast):
        forces, weights = np.array(
            [(p.force_N, p.weight) for p in some if p.on_coast == on_coast]
        ).T
        return [weights.sum(), forces @ weights, forces.min(), forces.max()]

    assert len(few := condensed(points)) <= 16
    for on_coast in (False, True):
        assert moments(few, on_coast) == pytest.approx(moments(points, on_coast))
