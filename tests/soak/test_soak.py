"""Twenty fixed seeds, and that the soak would notice what it is there for."""

import copy
from dataclasses import replace

import pytest
import yaml

import gearstiff
from gearstiff.fem.plane import sweep
from gearstiff.workflow.inputs.keys.schema import case_schema
from gearstiff.workflow.inputs.keys.stage import PlanetsInput, StageCase
from soak import __main__ as command
from soak.draw import drawn_case, schema_keys
from soak.invariants import Broken, heavier
from soak.other_models import held_solid_against_plane, root_stress_against_iso
from soak.rules import LEFT_OUT, RULES
from soak.stages import drawn_stage
from soak.trial import Outcome, tried, tried_as_a_stage
from support import case

SEEDS = (
    *range(5, 24),
    500102,  # a slice far from contact touches with its edge
    951094742,  # beside a spall, a slice's own spring falls with its load
    788497221,  # a soft web brings a further tooth pair into contact
    788496977,  # the error must not jump where a sloped flank meets a relief
    782964140,  # a tip corner touches only between the positions of a tolerance study
    601402184,  # a ring's wide contact lies on the start of a relief
    110608152,  # the root stress peaks as a contact line's end passes a corner of the tooth
    831298323,  # a rough solve keeps a tooth pair whose flanks do not face each other
    994831696,  # a thin rim's stress peaks two teeth from the load
    922702998,  # friction is no part of what the solid misses on a bent flank
)
PLANE_SEED = 10
STAGE_SEEDS = (8, 2, 11)


def keys_of(data, above=""):
    for key, value in data.items():
        yield (path := f"{above}{key}".replace("pinion.", "gear."))
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, dict) and key not in ("vary", "tolerances"):  # whose keys are free
                yield from keys_of(item, f"{path}.")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_fixed_seed_solves_and_keeps_the_invariants(seed):
    outcome = tried(seed, on_releases=False)
    assert outcome.method and not outcome.failure, outcome.failure or outcome.refusal


def test_every_key_of_the_schema_is_drawn_or_left_out_with_a_reason():
    drawn = {key for seed in range(1000) for key in keys_of(drawn_case(seed))}
    assert drawn == set(schema_keys(case_schema())) >= RULES.keys()
    assert not drawn & LEFT_OUT.keys()


def test_a_case_as_the_product_writes_it_can_be_given_another_load():
    design = {"minimise": "peak_pressure_MPa"}
    written = gearstiff.load_case(case(force_N=2000, design=design)).as_written()
    assert heavier(written, 2) == written | {"force_N": 4000}


def test_a_key_added_later_is_drawn_or_asked_about():
    schema = copy.deepcopy(case_schema())
    keys = schema["$defs"]["GearInput"]["properties"]
    keys["slope_um"] = {"type": "number", "minimum": -500, "maximum": 500}
    assert any(drawn_case(seed, schema)["gear"].get("slope_um") for seed in range(40))
    keys["grade"] = {"type": "string"}
    with pytest.raises(LookupError, match=r"gear\.grade"):
        [drawn_case(seed, schema) for seed in range(40)]


def _unshared(curve):
    return replace(curve, load_share=0.99 * curve.load_share)


def _blind_to_size(curve):
    return replace(curve, transmission_error_um=curve.transmission_error_um + 1)


def _falling(curve):
    return replace(curve, transmission_error_um=1e3 + 1 / curve.force_N + 0 * curve.position)


def _failing(_):
    raise gearstiff.ConvergenceError("no luck")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (_unshared, "shares miss 1"),
        (_blind_to_size, "scaled error differs"),
        (_falling, "falls with load"),
        (_failing, "no luck"),
    ],
)
def test_a_wrong_product_fails_and_leaves_its_case(monkeypatch, tmp_path, capsys, spoil, words):
    curve = gearstiff.curve
    monkeypatch.setattr(gearstiff, "curve", lambda *given, **more: spoil(curve(*given, **more)))
    command.report_failure(outcome := tried(PLANE_SEED, on_releases=False), tmp_path)
    assert words in outcome.failure and f"Seed {PLANE_SEED} failed" in capsys.readouterr().out
    written = (tmp_path / f"seed-{PLANE_SEED}.yaml").read_text("utf-8")
    assert yaml.safe_load(written) == drawn_case(PLANE_SEED)
    assert not command.summed_up([outcome])


@pytest.mark.parametrize("check", [held_solid_against_plane, root_stress_against_iso])
def test_a_doubled_root_stress_is_noticed(monkeypatch, check):
    assert check(case(face_width_mm=8, force_N=2000))
    right = sweep._at_gauges
    monkeypatch.setattr(sweep, "_at_gauges", lambda *given: 2 * right(*given))
    with pytest.raises(Broken, match="stress"):
        check(case(face_width_mm=8, force_N=2000))


def test_too_many_refusals_fail_and_are_counted_by_cause(capsys):
    refused = [Outcome(n, "", refusal=f"gear.teeth = {n} is too few; add some") for n in (3, 4)]
    assert not command.summed_up([Outcome(0, "", "fem")] * 7 + refused)
    assert "2  teeth = # is too few" in capsys.readouterr().out
    assert command.summed_up([Outcome(0, "", "fem")] * 8 + refused)


@pytest.mark.parametrize("seed", STAGE_SEEDS)
def test_a_fixed_stage_solves_and_keeps_the_invariants(seed):
    outcome = tried_as_a_stage(seed)
    assert outcome.method and not outcome.failure, outcome.failure or outcome.refusal


def test_every_key_of_a_stage_is_drawn():
    stages = [drawn_stage(seed) for seed in range(300)]
    unneeded = {"center_distance_mm"}  # which the teeth of all three gears fix
    assert {key for each in stages for key in each} == set(StageCase.model_fields) - unneeded
    assert {key for each in stages for key in each["planets"]} == set(PlanetsInput.model_fields)


def test_a_stage_that_is_out_of_balance_fails(monkeypatch):
    solve = gearstiff.planetary

    def spoilt(*given, **more):
        found = solve(*given, **more)
        return replace(found, ring_mesh_force_N=1.2 * found.ring_mesh_force_N)

    monkeypatch.setattr(gearstiff, "planetary", spoilt)
    assert "torques do not cancel" in tried_as_a_stage(STAGE_SEEDS[0]).failure
