"""The contact problem with more rigid motions than a pair's one."""

import weakref

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearstiff import ConvergenceError
from gearstiff.analytic.contact.complementarity import solve_linear
from gearstiff.analytic.contact.descent import Descent
from gearstiff.analytic.contact.problem import ContactProblem


def floating_sun(gaps, compliance=1.0):
    """A sun that turns and floats between evenly spaced springs, under a unit force."""
    angles = 2 * np.pi * np.arange(len(gaps)) / len(gaps)
    motions = np.array([[1 + 0 * angles, np.cos(angles), np.sin(angles)]])
    springs = np.full((1, len(gaps)), compliance)
    return ContactProblem(springs, np.array([gaps], float), motions, np.array([1.0, 0, 0]))


SOLVERS = {
    "linear": lambda gaps: solve_linear(floating_sun(gaps)),
    "descent": lambda gaps: Descent(floating_sun(gaps, 0.5), lambda f: f / 2).solve(),
}


@pytest.mark.parametrize("solver", SOLVERS)
def test_three_planets_share_equally_whatever_their_errors(solver):
    state = SOLVERS[solver]([0, 5, 1])
    assert state.loads[0] == pytest.approx([1 / 3] * 3)
    assert (state.approach[0], state.tangent[0]) == pytest.approx((2 + 1 / 3, 3), rel=1e-5)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("error", [0.2, 0.9, 1.5, 40])
def test_four_planets_share_in_opposite_pairs(solver, error):
    # The sun's shift splits the error between a pair, which then gains a quarter of it each.
    gain = min(error / 4, 0.25)
    loads = SOLVERS[solver]([-error, 0, 0, 0]).loads[0]
    assert loads == pytest.approx([0.25 + gain, 0.25 - gain] * 2, abs=1e-6)


def test_a_solved_problem_frees_its_matrix_at_once():
    Descent(problem := floating_sun([0, 5, 1]), lambda f: f / 2).solve()
    matrix = weakref.ref(problem.compliance)
    del problem
    assert matrix() is None


def random_problem(seed, size, count):
    rng = np.random.default_rng(seed)
    root = rng.normal(size=(3, size, size))
    motions = rng.normal(size=(count, size))
    motions[0] = abs(motions[0])
    compliance = root @ root.swapaxes(1, 2) + 0.01 * np.eye(size)
    gap, forces = rng.uniform(0, 30, (3, size)), motions @ rng.random(size)
    return ContactProblem(compliance, gap, np.tile(motions, (3, 1, 1)), forces)


@given(st.integers(0, 10**6), st.integers(5, 20), st.integers(2, 4), st.booleans())
def test_any_motions_meet_the_stated_conditions(seed, size, count, nonlinear):
    problem = random_problem(seed, size, count)
    state = Descent(problem, lambda f: f**0.7).solve() if nonlinear else solve_linear(problem)
    left = problem.gap + np.einsum("pij,pj->pi", problem.compliance, state.loads)
    left += nonlinear * state.loads**0.7 - state.motion @ problem.motions[0]
    assert state.loads.min() >= 0 and left.min() > -1e-3 and abs(left * state.loads).max() < 1e-3
    assert state.loads @ problem.motions[0].T == pytest.approx(np.tile(problem.forces, (3, 1)))


@given(st.integers(0, 10**6), st.integers(5, 20))
def test_a_free_motion_is_the_limit_of_a_soft_support(seed, size):
    free = random_problem(seed, size, 2)
    lever, floats = free.motions[:, 0], free.motions[0, 1]
    free = ContactProblem(free.compliance, free.gap, free.motions, free.forces * [1, 0])
    if floats.min() < -0.1 and floats.max() > 0.1:
        sprung = free.compliance + 1e8 * np.outer(floats, floats)
        state = solve_linear(ContactProblem.of_pair(sprung, free.gap, lever, free.forces[0]))
        assert state.loads == pytest.approx(solve_linear(free).loads, abs=1e-3)


def test_forces_that_no_contact_can_hold_are_an_error():
    problem = floating_sun([0, np.inf, 0])
    with pytest.raises(ConvergenceError, match="cannot hold"):
        solve_linear(problem)
