"""Every warning has a code, a key and two wordings, and every input error has a key."""

import ast
import json
import pickle
import re
from string import Formatter

import pytest

import gearstiff
from gearstiff.analytic.diagnostics import EITHER, Diagnostic, GearstiffWarning, diagnostic
from gearstiff.analytic.wording.catalogue import WORDING
from gearstiff.analytic.wording.files import FILES
from support import ROOT, case, cli, ring_case, saved

SOURCE = [
    ast.parse(path.read_text("utf-8"))
    for folder in ("analytic", "fem", "fitting", "workflow")
    for path in (ROOT / folder).rglob("*.py")
    if path.parent.name != "wording"
]
NODES = [node for tree in SOURCE for node in ast.walk(tree)]


def test_every_sentence_is_used():
    assert set(WORDING) <= {node.value for node in NODES if isinstance(node, ast.Constant)}


def test_every_call_gives_its_sentence_the_values_that_it_needs():
    calls = [n for n in NODES if isinstance(n, ast.Call) and ast.unparse(n.func) == "diagnostic"]
    named = [call for call in calls if isinstance(call.args[0], ast.Constant)]
    assert len(named) > 80
    for call in named:
        code, given = call.args[0].value, {keyword.arg for keyword in call.keywords}
        needed = {name for _, name, _, _ in Formatter().parse(WORDING[code]) if name} - {"um"}
        assert "key" not in needed or len(call.args) == 2, code
        # A result's key may come along for programs, though the sentence has it in words.
        assert None in given or needed - {"key"} == given - ({"result"} - needed), code


@pytest.mark.parametrize("code", sorted(set(WORDING) - set(FILES)))
def test_a_page_names_no_key_and_no_command(code):
    on_a_page = re.sub(r"\{(?!key)[^}]*\}", "", EITHER.sub(r"\2", WORDING[code]))
    only_for_the_terminal = code in ("left-out-of-fit", "many-tip-corners")
    assert only_for_the_terminal or not re.search("[_`{]|option", on_a_page)


def test_a_users_text_stays_text():
    said = diagnostic("file-kept", path="[a|b] {kept}", kept="c")
    assert said.message.startswith("[a|b] {kept} held") and said.plain == said.message


def test_the_results_have_a_diagnostic_for_each_warning():
    data = case(pinion={"teeth": 14, "bore_diameter_mm": 16}, speed_rpm=3000)
    calls = gearstiff.contact_pattern, gearstiff.force_map, gearstiff.vibration
    for result in (gearstiff.curve(data), *(call(data, method="energy") for call in calls)):
        printed = json.loads(json.dumps(result.to_dict()))
        assert result.warnings and all(type(each) is str for each in result.warnings)
        assert [each.message for each in result.diagnostics] == result.warnings
        assert list(map(Diagnostic.from_dict, printed["diagnostics"])) == result.diagnostics
        assert pickle.loads(pickle.dumps(result.diagnostics)) == result.diagnostics
    drawn = gearstiff.geometry(data)
    assert {"code": "undercut", "key": "pinion.profile_shift"}.items() <= next(
        each
        for each in drawn["diagnostics"]
        if each["message"]
        == (
            "the pinion is undercut, which weakens its tooth root; a larger profile shift would "
            "avoid that"
        )
    ).items()


@pytest.mark.parametrize("method", ["general", "extended"])
def test_a_range_names_its_key(method):
    data = case(gear={"teeth": 400, "bore_diameter_mm": 400})
    found = gearstiff.curve(data, method, 4).diagnostics
    teeth = next(each for each in found if each.key == "gear.teeth")
    assert (teeth.code, teeth["values"]["value"]) == ("outside-range", 400)


def test_the_commands_print_them(in_tmp):
    file = saved(in_tmp / "a.json", case())
    for command in ("curve", "compare"):
        printed = json.loads(cli(command, file, "--json", "--positions", "12").stdout)
        assert [each["code"] for each in printed["diagnostics"]] == ["tip-corner"]


def test_reading_a_file_warns_with_a_diagnostic(in_tmp):
    (in_tmp / "a.csv").write_text("z1,z2,module,face width\n20,40,2,20 ± 0.1\n", "utf-8")
    with pytest.warns(GearstiffWarning) as caught:
        gearstiff.load_case("a.csv")
    assert [(w.message.diagnostic.code, w.message.diagnostic.key) for w in caught] == [
        ("nominal-size", "face_width_mm")
    ]


@pytest.mark.parametrize(
    ("data", "key"),
    [
        (case(module_mm=-1), "module_mm"),
        (case(modul=2), "modul"),
        (case(pinion={"teeth": "many"}), "pinion.teeth"),
        (case(gear={"tip_relief": {"amount_um": -1}}), "gear.tip_relief.amount_um"),
        (case(gear={"bore_diameter_mm": 70}), "gear.bore_diameter_mm"),
        (case(gear={"outer_diameter_mm": 70}), "gear.outer_diameter_mm"),
        (case(center_distance_mm=59), "center_distance_mm"),
        (case(pinion={"faults": [{"tooth": 30, "broken": True}]}), "pinion.faults.1.tooth"),
        (case(pinion={"body": [{"outer_diameter_mm": 20, "width_mm": 9}]}), "pinion.body.1"),
        (ring_case(gear={"outer_diameter_mm": 150}), "gear.outer_diameter_mm"),
        (case(force_N=1e9), "force_N"),
    ],
)
def test_an_input_error_has_its_key(in_tmp, data, key):
    for source in (data, saved(in_tmp / "a.json", data)):
        with pytest.raises(gearstiff.InputError) as refused:
            gearstiff.curve(source)
        assert refused.value.key == key == pickle.loads(pickle.dumps(refused.value)).key
