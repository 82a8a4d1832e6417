"""The frozen model against true solves, and its solver against Newton's method."""

from dataclasses import replace

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from gearstiff.analytic.contact.descent import Descent
from gearstiff.analytic.contact.frozen import Needs
from gearstiff.analytic.contact.problem import ContactProblem
from gearstiff.analytic.contact.splitting import Splitting
from gearstiff.analytic.geometry.flank import EdgeRelief
from gearstiff.analytic.results.request import Extent
from gearstiff.fem.frozen import frozen_plane, frozen_solid
from gearstiff.workflow.pair.curve import make_request
from gearstiff.workflow.pair.evaluate import solver
from gearstiff.workflow.pair.method_table import reference_method
from support import ROOT, case, ring_case

KINDS = {
    "spur": case(),
    "ring": ring_case(),
    "helical": case(helix_angle_deg=18, face_width_mm=12, force_N=3000),
    "on shafts": yaml.safe_load((ROOT / "docs/examples/on-shafts.yaml").read_text()),
}


@given(st.integers(0, 10**6), st.integers(2, 30))
def test_splitting_solves_the_contact_problem(seed, size):
    rng = np.random.default_rng(seed)
    modes = rng.normal(size=(2, size, 3))
    matrix, lever = modes @ modes.swapaxes(1, 2), rng.uniform(0.9, 1.1, (2, size))
    weight, spring = rng.uniform(0.5, 1.5, (2, size)) / size, rng.uniform(1, 2, (2, size))
    gaps, forces = rng.uniform(0, 5, (2, size, 3)), np.array([0.03, 0.3, 1])
    solver = Splitting(matrix, lever, weight, spring, 0.2 * spring, top=2.0)
    loads, approach, _ = solver.solve(gaps, forces)

    def springs(f):
        return f / weight * spring * (1 + 0.2 * np.log(np.clip(2 * weight / f, 1, 1e4)))

    for n, force in enumerate(forces):
        exact = Descent(ContactProblem.of_pair(matrix, gaps[..., n], lever, force), springs).solve()
        assert approach[:, n] == pytest.approx(exact.approach, rel=5e-3)
        assert loads[..., n] == pytest.approx(exact.loads, abs=5e-3 * force)


@pytest.mark.parametrize("seed", range(30))
def test_splitting_settles_where_a_point_is_about_to_touch(seed):
    rng, cases = np.random.default_rng(seed), 2000
    size = rng.integers(2, 8)
    modes = rng.normal(size=(1, size, 3)) * 10 ** rng.uniform(-1, 1)
    matrix, lever = modes @ modes.swapaxes(1, 2), np.ones((1, size))
    spring = 10 ** rng.uniform(0, 1, (1, size))
    deflection = spring.mean() * size + matrix.max()
    gaps = rng.uniform(0, 1, (1, size, cases)) * rng.uniform(0, 3, cases) * deflection
    solver = Splitting(matrix, lever, lever / size, spring, 0.2 * spring, top=1.5)
    assert solver.solve(gaps, np.ones(cases))[0].sum(1) == pytest.approx(1, abs=5e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_near_the_true_solve_for_any_flank_and_load(kind):
    request = replace(make_request(KINDS[kind], 6, False), extent=Extent.STRESS)
    pair, rng = request.pair, np.random.default_rng(2)
    is_plane = pair.is_same_in_every_section
    frozen = (frozen_plane if is_plane else frozen_solid)(request, Needs(root_stress=True))
    for share in (1, 0.6, 0.15):
        changes = {"tip_relief": EdgeRelief(*rng.uniform([0, 0.3, 1], [0.01, 1.8, 2]))}
        changes |= {key: rng.uniform(-1e-3, 2e-3) for key in ("profile_slope", "profile_crowning")}
        if not is_plane:
            changes |= {
                key: rng.uniform(-2e-3, 4e-3) for key in ("crowning", "helix_slope", "twist")
            }
        ground = replace(
            pair, pinion=pair.pinion.ground(**changes), gear=pair.gear.ground(**changes)
        )
        true = solver(reference_method(pair), {})(
            replace(request, pair=ground, force_N=share * request.force_N)
        )
        ours = frozen.solve([frozen.gaps(ground)], np.array([true.force_N]))
        assert ours.error_um[0] == pytest.approx(true.transmission_error_um, rel=0.025)
        assert ours.pressure_MPa.max() == pytest.approx(true.peak_pressure_MPa.max(), rel=0.05)
        assert ours.root_stress_MPa.max((1, 2)) == pytest.approx(
            [true.pinion_root_stress_MPa.max(), true.gear_root_stress_MPa.max()], rel=0.08
        )
        assert max(ours.corner_share.max(), 0) == pytest.approx(
            true.tip_corner_load_share.max(), abs=0.03
        )
