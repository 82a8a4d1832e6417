from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from gearstiff import ConvergenceError
from gearstiff.analytic.contact import complementarity
from gearstiff.analytic.contact.complementarity import solve_springs
from gearstiff.analytic.contact.sharing import Springs, share_load
from support import solve_contact


def test_the_second_spring_joins_when_its_gap_closes():
    springs, gap, lever = Springs(np.array([[0.5, 0.25]])), np.array([[0.0, 1.0]]), np.ones((1, 2))
    light, heavy = share_load(springs, gap, lever, 1.0), share_load(springs, gap, lever, 8.0)
    assert (light.approach[0], light.tangent[0]) == (0.5, 2)
    assert (heavy.approach[0], heavy.tangent[0], *heavy.loads[0]) == (2, 6, 4, 4)


@given(st.integers(0, 10**6), st.integers(1, 25))
def test_any_contact_problem_is_solved_to_complementarity(seed, size):
    rng = np.random.default_rng(seed)
    root = rng.normal(size=(5, size, size))
    compliance = root @ root.transpose(0, 2, 1) + 0.01 * np.eye(size)
    gap, lever = rng.uniform(0, 3, (5, size)), rng.uniform(0.5, 1.5, (5, size))
    state = solve_contact(compliance, gap, lever, 2.0, rng.random((5, size)) < 0.3)
    residual = (
        np.einsum("pij,pj->pi", compliance, state.loads) + gap - state.approach[:, None] * lever
    )
    assert state.loads.min() >= 0 and residual.min() > -1e-8
    assert abs(state.loads * residual).max() < 1e-8
    assert (state.loads * lever).sum(1) == pytest.approx(2.0)


@given(st.integers(0, 10**6))
def test_the_spring_solver_agrees_with_the_matrix_solver(seed):
    compliance, gap, lever = np.random.default_rng(seed).uniform(0.2, 2, (3, 4, 7))
    gap[:, -1] = np.inf
    springs = solve_springs(compliance, gap, lever, 1.5)
    matrix = solve_contact(compliance[..., None] * np.eye(7), gap, lever, 1.5)
    assert springs.loads == pytest.approx(matrix.loads)
    assert springs.tangent == pytest.approx(matrix.tangent)


def test_nonlinear_springs_match_a_root_search():
    gaps = np.array([0.0, 0.3, 5.0])

    def force_at(approach):
        return sum(
            brentq(lambda f, g=g: f + f**0.9 + g - approach, 0, 99) for g in gaps if g < approach
        )

    state = share_load(
        Springs(np.ones((1, 3)), lambda f: f**0.9), gaps[None], np.ones((1, 3)), force_at(2)
    )
    assert state.approach[0] == pytest.approx(2)
    assert state.tangent[0] == pytest.approx((force_at(2.001) - force_at(1.999)) / 0.002, rel=1e-4)


def test_springs_that_take_back_most_of_the_matrix_settle():
    def own(loads):
        return np.minimum(2 * loads, np.maximum(2.98 - 0.98 * loads, 0.01 * loads))

    # Both end on the falling stretch, where they yield by 0.02 per load in all.
    springs, gap = Springs(np.eye(2)[None], own), np.array([[0.0, 0.02]])
    state = share_load(springs, gap, np.ones((1, 2)), 4.0)
    assert state.loads[0] == pytest.approx([2.5, 1.5], rel=1e-3)


def test_a_problem_without_a_stable_answer_is_an_error():
    with pytest.raises(ConvergenceError):
        solve_contact(-np.eye(2)[None], np.zeros((1, 2)), np.ones((1, 2)), 1.0)


@given(st.integers(0, 10**6), st.integers(2, 25))
def test_the_descent_that_takes_over_from_pivoting_finds_the_same_loads(seed, size):
    rng = np.random.default_rng(seed)
    root = rng.normal(size=(3, size, size))
    compliance = root @ root.transpose(0, 2, 1) + 1e-4 * np.eye(size)
    problem = compliance, rng.uniform(-1, 3, (3, size)), rng.uniform(0.5, 1.5, (3, size)), 2.0
    pivoted = solve_contact(*problem)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(complementarity, "PATIENCE", 0)
        descended = solve_contact(*problem, rng.random((3, size)) < 0.5)
    assert descended.loads == pytest.approx(pivoted.loads, abs=1e-6)


LAWS = {
    "power": lambda rng, shape: partial(
        lambda scale, power, f: scale * f**power,
        10 ** rng.uniform(-2, 2, shape),
        rng.uniform(0.3, 3, shape),
    ),
    "slanted slice": lambda rng, shape: partial(
        lambda slant, f: np.where(f < slant, 2 * np.sqrt(slant * f), f + slant),
        10 ** rng.uniform(-4, 1, shape),
    ),
    # Newton's method without a safeguard cycles about the steep part.
    "step": lambda rng, shape: partial(
        lambda at, f: 0.05 * f + np.arctan(30 * (f - at)) + np.arctan(30 * at),
        rng.uniform(0.05, 1, shape),
    ),
}


@pytest.mark.parametrize("law", LAWS)
@given(st.integers(0, 10**6), st.integers(1, 30), st.booleans())
def test_any_rising_springs_settle_from_any_start(law, seed, size, coupled):
    rng, shape, force = np.random.default_rng(seed), (4, size), 2.0
    root = rng.normal(size=(*shape, size)) / size
    matrix = root @ root.transpose(0, 2, 1) * (1 if coupled else np.eye(size))
    own, lever = LAWS[law](rng, shape), rng.uniform(0.5, 1.5, shape)
    gap = np.where(rng.random(shape) < 0.2, np.inf, rng.uniform(0, 3, shape))
    gap[:, 0] = rng.uniform(-1, 1, 4)
    springs = Springs(matrix if coupled else np.einsum("pii->pi", matrix), own)
    wild = 10 ** rng.uniform(-12, 6, shape) * (rng.random(shape) < 0.5)
    one, other = (share_load(springs, gap, lever, force, start) for start in (None, wild))
    for state in (one, other):
        left = np.einsum("pij,pj->pi", matrix, state.loads) + own(state.loads) + gap
        left -= state.approach[:, None] * lever
        left /= (state.approach - (gap / lever).min(1))[:, None]
        touching = state.loads > 1e-10
        assert state.loads.min() >= 0 and (state.loads * lever).sum(1) == pytest.approx(force)
        assert left.min() > -2e-6 and abs(left[touching]).max() < 2e-6
    assert other.approach == pytest.approx(one.approach, rel=1e-5, abs=1e-5)
