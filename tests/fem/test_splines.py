import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import BSpline

from gearstiff.fem.flank import Splines


@given(st.integers(0, 10**6), st.integers(1, 12), st.integers(1, 3))
def test_the_splines_are_scipys(seed, spans, repeats):
    rng = np.random.default_rng(seed)
    knots = np.cumsum(rng.uniform(0.05, 2, spans + 1)) - 3
    if spans > 1:
        knots = np.sort(np.r_[knots, [knots[1]] * (repeats - 1)])
    theirs = BSpline(np.r_[[knots[0]] * 2, knots, [knots[-1]] * 2], np.eye(len(knots) + 1), 2)
    ours, at = Splines(knots), np.r_[knots, rng.uniform(knots[0] - 0.1, knots[-1] + 0.1, 20)]
    for order in (0, 1):
        assert ours.values(at, order) == pytest.approx(theirs(at, order), abs=1e-9)
    assert ours.integrals(at) == pytest.approx(theirs.antiderivative()(at), abs=1e-9)
