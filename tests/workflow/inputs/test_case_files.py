import json

import jsonschema
import pytest
import yaml

import gearstiff
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.schema import case_schema
from gearstiff.workflow.inputs.studies.study_file import BUILT_IN
from gearstiff.workflow.study.columns import input_columns
from gearstiff.workflow.study.plan import resolve
from support import GEAR_A, case, saved

CLEAN = """# Zahnräder, 20°
name: A
module_mm: 2
face_width_mm: 20
force_N: 5912
material: {youngs_modulus_GPa: 200}
pinion: &both
  teeth: 30
  bore_diameter_mm: 30
gear: *both
"""


def loaded(tmp_path, content):
    path = tmp_path / "case.yaml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return gearstiff.load_case(path)


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        ),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("200", "2.0e2").replace("teeth: 30", "teeth: 30.0"),
        CLEAN.replace("module_mm: 2", "Module (mm): 2,0").replace(
            "force_N: 5912", "FORCE N: '5 912'"
        ),
        CLEAN.replace("gear: *both", "gear: {<<: *both, profile_shift: ~}"),
        "---\n" + CLEAN + "...\n",
        json.dumps(GEAR_A, indent="\t"),
    ],
)
def test_saved_variants_give_the_same_gears(tmp_path, content):
    assert build(loaded(tmp_path, content)) == build(gearstiff.load_case(GEAR_A))


@pytest.mark.parametrize("name", ["no", "010", "1e3", "12:30", "2024-01-05"])
def test_names_stay_text(tmp_path, name):
    assert loaded(tmp_path, CLEAN.replace("name: A", f"name: {name}")).name == name


def test_inch_designs():
    gear = {
        "teeth": 30,
        "bore_diameter_in": 1.5,
        "tip_relief": {"amount_in": 0.001, "length_in": 0.05},
    }
    inch = {
        "diametral_pitch_per_in": 10,
        "face_width_in": 1,
        "torque_lbf_in": 1000,
        "pinion": gear,
        "gear": gear,
    }
    inch["material"] = {"youngs_modulus_psi": 30e6}
    relief = {"amount_um": 25.4, "length_mm": 1.27}
    metric = case(
        module_mm=2.54,
        face_width_mm=25.4,
        force_N=None,
        torque_Nm=112.98483,
        both={"bore_diameter_mm": 38.1, "tip_relief": relief},
    )
    metric["material"] = {"youngs_modulus_GPa": 206.8427}
    ours, theirs = (
        gearstiff.curve(data, "general", 10).transmission_error_um for data in (inch, metric)
    )
    assert ours == pytest.approx(theirs, rel=1e-6)


BOMB = "a: &a [x, x, x, x, x, x, x, x]\n" + "".join(
    f"{b}: &{b} [{', '.join(['*' + a] * 8)}]\n"
    for a, b in zip("abcdefghi", "bcdefghij", strict=True)
)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("module_mm: 2", "module_mm: 0.002", "module_mm = 0.002 .* millimetres"),
        ("GPa: 200", "GPa: 206e9", "material.youngs_modulus_GPa = 206e9 .* GPa, not Pa"),
        ("GPa: 200", "GPa: 206000", "GPa, not Pa or MPa"),
        ("name: A", "pressure_angle_deg: 0.349", "not radians"),
        ("diameter_mm: 30", "diameter_mm: 0.03", "pinion.bore_diameter_mm = 0.03"),
        ("face_width_mm", "face_widht_mm", "did you mean face_width_mm"),
        ("  teeth", "  teth", "'pinion.teth'; did you mean teeth"),
        ("name: A", "module_mm: 3", "line 3: the key 'module_mm' is given twice"),
        ("name: A", "diametral_pitch_per_in: 10", "set the same thing"),
        ("name: A", "torque_Nm: 10", "both given"),
        ("5912", "5,912", "ambiguous"),
        ("5912", "5912000", "out of mesh"),
        ("5912", ".nan", "not a number"),
        ("5912", "1e999", "not a finite"),
        ("teeth: 30", "teeth: 30.5", "whole number"),
        ("teeth: 30", "teeth: 1000000", "2000"),
        ("GPa: 200", "GPa: 200,5", "decimals with a point"),
        ("name: A", "format_version: 2", "upgrade"),
        ("  teeth", "\tteeth", "line 8"),
        ("name: A", "name: " + "[" * 5000, "nested deeper"),
        ("name: A", BOMB, "aliases"),
        ("name: A", "name: &self [*self]", "alias"),
        ("name: A", "#" * 11_000_000, "10 MB"),
    ],
    ids=lambda text: text[:24],
)
def test_faults_are_named(tmp_path, old, new, words):
    with pytest.raises(gearstiff.InputError, match=f"case.yaml: .*{words}"):
        loaded(tmp_path, CLEAN.replace(old, new))


def test_a_duplicated_json_key(tmp_path):
    with pytest.raises(gearstiff.InputError, match="twice"):
        loaded(tmp_path, '{"module_mm": 2, "module_mm": 3}')


def test_a_helix_angle_in_radians_is_doubted():
    assert "radians" in gearstiff.geometry(case(helix_angle_deg=0.26))["warnings"][0]


def test_doubts_reach_studies_and_comparisons(tmp_path):
    data = case(gear={"tip_relief": {"amount_um": 0.018, "length_mm": 0.0015}})
    assert len(resolve(saved(tmp_path / "s.json", data)).diagnostics) == 2
    assert "millimetres" in gearstiff.compare(data, 8).curves["fem"].warnings[0]


def test_a_study_overlays_and_sweeps(tmp_path):
    cases = [
        {"name": "T", "torque_Nm": [50, 100], "gear": {"teeth": 45}},
        {"name": "S", "sweep": {"teeth": [25, 35], "x1": [0, 0.1]}},
    ]
    entries = resolve(saved(tmp_path / "s.json", {"base": GEAR_A, "cases": cases})).entries
    assert [
        (e.case.name, e.case.pinion.teeth, e.case.gear.teeth, e.case.torque_Nm)
        for e in entries[1:4]
    ] == [
        ("T", 30, 45, 100),
        ("S teeth=25 x1=0", 25, 25, None),
        ("S teeth=25 x1=0.1", 25, 25, None),
    ]


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({"cases": [{"name": "A"}, {"name": "A"}]}, "case 2 .* already used by case 1"),
        ({"cases": [{"name": "B", "gear.teth": 3}]}, "case 1 .*did you mean gear.teeth"),
        ({"sweep": {"teeth": list(range(200)), "force_N": list(range(200))}}, "limit of 20,000"),
        ({"sweep": {"teeth": 30}}, "must be a list"),
        ({"fit": "general"}, "too little data"),
        ({"positions": 10**6}, "positions"),
        ({"cases": [{"helix_angle_deg": 10, "solver": "fem"}]}, "spur gears"),
    ],
)
def test_faults_in_a_study(tmp_path, study, words):
    with pytest.raises(gearstiff.InputError, match=words):
        resolve(saved(tmp_path / "s.json", {"base": GEAR_A} | study))


def test_the_schemas_accept_our_files_and_reject_slips(tmp_path):
    gearstiff.init(tmp_path)
    of_case, study_schema = (
        json.loads((tmp_path / f"{kind}.schema.json").read_text()) for kind in ("case", "study")
    )
    jsonschema.validate(yaml.safe_load((tmp_path / "case.yaml").read_text()), of_case)
    jsonschema.validate(
        {k: v for k, v in GEAR_A.items() if k != "module_mm"} | {"diametral_pitch_per_in": 10},
        of_case,
    )
    jsonschema.Draft202012Validator.check_schema(study_schema)  # once, since it is slow
    for path in (tmp_path / "study.yaml", *BUILT_IN.values()):
        jsonschema.Draft202012Validator(study_schema).validate(yaml.safe_load(path.read_text()))
    for wrong in (case(module_mm=0.002), case(modul=2), case(gear={"teeth": 1})):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(wrong, of_case)


def test_bodies_work_in_sweeps_tables_and_the_database(tmp_path):
    hub, web = {"outer_diameter_mm": 36, "width_mm": 30}, {"outer_diameter_mm": 48, "width_mm": 8}
    (tmp_path / "t.csv").write_text(
        "name,gear.body.2.offset_in,pinion.face_width_mm,double_helical\nT,0.1,24,yes\n"
    )
    cases = [
        {"name": "one", "gear.body": [web], "double_helical.gap_mm": 2},
        {"name": "S", "sweep": {"gear.body.2.width_mm": [5, 6]}},
    ]
    base = case(helix_angle_deg=20, gear={"body": [hub, web]})
    entries = resolve(
        saved(tmp_path / "s.json", {"base": base, "cases": cases, "table": "t.csv"})
    ).entries
    assert [[ring.width_mm for ring in e.case.gear.body] for e in entries] == [
        [8],
        [30, 5],
        [30, 6],
        [30, 8],
    ]
    columns = input_columns(entries[-1].case)
    assert (columns["pinion_face_width_mm"], columns["double_helical_gap_mm"]) == (24, 0)
    assert json.loads(columns["gear_body"])[1]["offset_mm"] == pytest.approx(2.54)
    jsonschema.validate(base | {"double_helical": True}, case_schema())
    assert all(Case.model_validate(json.loads(e.line())["case"]) == e.case for e in entries)
