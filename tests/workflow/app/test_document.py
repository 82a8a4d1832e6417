"""The form reaches every key, and a change touches nothing else."""

from copy import deepcopy

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import gearstiff
from gearstiff.workflow.app.document import changed, differences, value_at
from gearstiff.workflow.app.fields import OTHER, fields_of, groups_of, text_of
from gearstiff.workflow.app.messages import in_the_forms_words
from gearstiff.workflow.inputs.keys.case import Case, GearInput
from gearstiff.workflow.inputs.keys.stage import StageCase
from gearstiff.workflow.outputs.case_file import case_text
from gearstiff.workflow.outputs.words import flat
from support import case


def every_field(model):
    for field in fields_of(model).values():
        yield field
        if field.inner:
            yield from every_field(field.inner)


@pytest.mark.parametrize("model", [Case, StageCase])
def test_every_key_stands_in_one_group_with_words_and_help(model):
    own, of_gears = ([f.name for g in groups_of(model).values() for f in g[n]] for n in (0, 1))
    gears = {name for name in model.model_fields if model.subsection(name) is GearInput}
    assert sorted(own) == sorted(model.model_fields.keys() - gears - {"format_version"})
    unused = {"shaft"} if model is StageCase else set()
    assert sorted(of_gears) == sorted(GearInput.model_fields.keys() - unused)
    assert OTHER not in groups_of(model), "a new key should be given a group"
    for field in every_field(model):
        assert field.help and "_" not in field.label, field.name
        assert bool(field.choices) == field.kind.startswith("choice"), field.name


def test_each_field_has_its_kind_and_its_unit():
    found = {field.name: (field.kind, field.unit) for field in every_field(Case)}
    assert found["module_mm"] == ("number", "mm") and found["name"] == ("text", "")
    assert found["pitch_errors_um"] == ("numbers", "µm") and found["law"] == ("choice", "")
    kinds = [found[name][0] for name in ("minimise", "vary", "robust_limits", "topography", "duty")]
    assert kinds == ["choices", "mapping", "switch", "measured", "items"]


@given(st.floats(-1e9, 1e9))
def test_a_number_survives_its_field_and_the_download(number):
    value = fields_of(GearInput)["twist_um"].value_of(repr(number))
    assert yaml.safe_load(case_text({"twist_um": value})) == {"twist_um": number}
    assert float(text_of(value)) == pytest.approx(number, rel=1e-6), "it is shown rounded"


def test_what_is_not_plainly_a_number_is_left_to_the_readers():
    number, name = fields_of(Case)["module_mm"], fields_of(Case)["name"]
    assert [number.value_of(text) for text in (" 2,5", "auto", " ")] == ["2,5", "auto", None]
    assert name.value_of("007") == "007"
    assert fields_of(GearInput)["pitch_errors_um"].value_of("[1, -2.5; 3]") == [1, -2.5, 3]


PLACES = [("pinion", "twist_um"), ("gear", "coast", "tip_relief", "amount_um"), ("oil", "kind")]


@given(st.lists(st.tuples(st.sampled_from(PLACES), st.integers(0, 3)), max_size=6))
def test_removing_what_was_set_leaves_the_document_as_it_was(edits):
    document = start = case(material={"poisson_ratio": 0.3})
    kept = deepcopy(start)
    for place, value in edits:
        document = changed(document, {place: value})
        assert value_at(document, place) == value
        assert dict(flat(start)).items() <= dict(flat(document)).items()
    assert changed(document, dict.fromkeys(PLACES)) == start == kept


def test_a_key_replaces_the_one_that_states_the_same():
    start = case(pinion={"tip_relief": {"amount_um": 9, "start_diameter_mm": 93}})
    now = changed(start, {("torque_Nm",): 80, ("pinion", "tip_relief", "length_mm"): 2})
    assert set(differences([start, now])) == {
        *("force_N", "torque_Nm"),
        *("pinion.tip_relief.start_diameter_mm", "pinion.tip_relief.length_mm"),
    }
    assert gearstiff.load_case(now).torque_Nm == 80


def test_an_emptied_section_stays_if_it_says_something():
    start = {"double_helical": {"gap_mm": 4}, "duty": [{"torque_Nm": 1}]}
    now = changed(start, {("double_helical", "gap_mm"): None, ("duty", 0, "torque_Nm"): None})
    assert now == {"double_helical": {}, "duty": [{}]}


def test_an_error_names_keys_by_their_words_and_leaves_other_text():
    error = "pinion.teeth = 'a_b' and torque_Nm = {'x': 1} are wrong; see my_flank.csv"
    assert in_the_forms_words(error) == (
        "“Pinion, teeth” = 'a_b' and “Torque (N m)” are wrong; see my_flank.csv."
    )
