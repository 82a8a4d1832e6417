import numpy as np
import pytest

from gearstiff import InputError
from gearstiff.analytic.methods.slice_coupling import Coupling
from gearstiff.fitting.general import fit_general
from gearstiff.fitting.selection import NormalEquations, select_terms
from gearstiff.fitting.slicing import Solid, fit_coupling


def test_the_true_terms_are_found_even_behind_a_decoy():
    rng = np.random.default_rng(0)
    design = np.column_stack([np.ones(500), rng.normal(size=(500, 40))])
    design[:, 5] = design[:, 7] - design[:, 20] + 0.4 * rng.normal(size=500)
    equations = NormalEquations.empty(41)
    equations.add(
        design,
        3 + design[:, 7] - design[:, 20] + 0.05 * design[:, 33] + 1e-3 * rng.normal(size=500),
    )
    chosen = select_terms(equations, 1.2e-3, 20)
    assert chosen == [0, 7, 20, 33]
    assert equations.solve(chosen)[0] == pytest.approx([3, 1, -1, 0.05], abs=1e-3)


def test_too_few_pairs_for_the_general_formula():
    with pytest.raises(InputError, match="too little data"):
        fit_general(lambda: iter(()), 12)


def test_the_coupling_is_recovered_from_the_training_pairs_alone():
    def predict(x, coupling):
        return 5 + np.polyval(list(vars(coupling).values()), x) if coupling else 5 + 0 * x

    truth, points = Coupling(2, 7, 0.5, 0.3, 1.5, 0.4), np.linspace(0, 2, 30).reshape(10, 3)
    training = [Solid(x, predict(x, truth)) for x in points]
    fit = fit_coupling(predict, training, [Solid(points[3], predict(points[3], truth) / 1.1)])
    assert fit["coupling"] == pytest.approx(vars(truth), rel=2e-3)
    assert fit["held_out"]["coupled"]["largest_error_pct"] == pytest.approx(10, abs=0.05)
    with pytest.raises(InputError, match="too little data"):
        fit_coupling(predict, training[:3], [])
