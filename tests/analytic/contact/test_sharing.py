import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from gearstiff import ConvergenceError
from gearstiff.analytic.contact.complementarity import solve_contact, solve_springs
from gearstiff.analytic.contact.sharing import Springs, share_load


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


def test_a_problem_without_a_stable_answer_is_an_error():
    with pytest.raises(ConvergenceError):
        solve_contact(-np.eye(2)[None], np.zeros((1, 2)), np.ones((1, 2)), 1.0)
