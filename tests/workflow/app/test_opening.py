"""What the page opens is what the commands read, and an upload reaches no other file."""

import json
import warnings

import pytest
import yaml
from gearboxes import Planetary

import gearstiff
from gearstiff import InputError
from gearstiff.workflow.app import answers, opening
from gearstiff.workflow.app.document import changed
from gearstiff.workflow.inputs.building.stage_source import load_pair_or_stage
from gearstiff.workflow.inputs.reading.limits import MAX_FILE_BYTES
from gearstiff.workflow.outputs.case_file import case_text
from soak.draw import as_written, drawn_case
from soak.stages import drawn_stage
from support import ROOT, case

TRACE = b"face_mm,depth_um\n-10,0\n10,6\n"


def uploaded(data, **tables):
    files = {f"{name}.csv": text for name, text in tables.items()}
    return opening.from_upload({"case.yaml": yaml.safe_dump(data).encode()} | files).meshes[0]


def loaded(source):
    with warnings.catch_warnings(action="ignore"):
        try:
            return load_pair_or_stage(source)
        except InputError as error:
            return error.key


@pytest.mark.parametrize("seed", range(40))
def test_a_random_case_is_downloaded_as_it_was_opened(seed, tmp_path):
    data = as_written(seed, drawn_case(seed)) if seed % 4 else drawn_stage(seed)
    data = json.loads(json.dumps(data))
    (file := tmp_path / "downloaded.yaml").write_text(case_text(uploaded(data).document), "utf-8")
    assert loaded(file) == loaded(data)


@pytest.mark.parametrize("name", opening.EXAMPLES)
def test_an_example_is_the_manuals(name):
    assert loaded(opening.from_example(name).meshes[0].document) == loaded(gearstiff.example(name))


def test_what_the_case_derives_still_follows_a_change():
    document = changed(opening.from_example("as-drawn").meshes[0].document, {("power_kW",): 90})
    before = loaded(gearstiff.example("as-drawn"))
    after = loaded(changed(document, {("center_distance_mm",): 124.5}))
    assert after.torque_Nm == pytest.approx(2 * before.torque_Nm)
    assert after.gear.profile_shift < before.gear.profile_shift - 0.1


def test_a_table_gives_a_mesh_for_each_row_and_names_the_cause_of_a_bad_one():
    table = (ROOT / "workflow/inputs/studies/templates/designs.csv").read_bytes()
    table += b"too wide a bore,2,20,20,120,25,0,90,61,0,50,\n"
    *good, bad = opening.from_upload({"C:\\gears\\designs.csv": table}).meshes
    assert [(each.label, each.document["module_mm"]) for each in good] == [
        ("first stage", 2),
        ("second stage", 3.175),
        ("FZG type C", 4.5),
    ]
    assert bad.document is None and "bore" in bad.notes[0]


def test_a_gearbox_gives_its_pairs_and_its_stage():
    kisssoft = opening.from_file(gearstiff.example("gearbox")).meshes
    assert len(kisssoft) == 1 and loaded(kisssoft[0].document).pinion.teeth > 0
    box = Planetary(3)
    box.load(box.sun, 240)
    meshes = opening.from_upload({"box.json": box.json().encode()}).meshes
    assert ["sun" in each.document for each in meshes] == [False, False, True]


def test_a_table_that_is_uploaded_with_its_case_goes_into_the_document():
    document = uploaded(case(pinion={"lead_deviation": "lead.csv"}), lead=TRACE).document
    assert document["pinion"]["lead_deviation"] == {"face_mm": [-10, 10], "depth_um": [0, 6]}


def naming(file):
    stage = yaml.safe_load(gearstiff.example("planetary").read_text())
    return [
        case(duty=file),
        case(pinion={"lead_deviation": file}),
        case(gear={"coast": {"topography": {"file": file}}}),
        case(pinion={"profile_deviation": file}),
        case(pinion={"pitch_errors_um": file}),
        changed(stage, {("ring", "lead_deviation"): file}),
    ]


@pytest.mark.parametrize("way", ["whole path", "upwards", "working folder"])
def test_a_case_from_the_browser_cannot_name_a_file(way, in_tmp):
    (file := in_tmp / "lead.csv").write_bytes(TRACE)
    name = {
        "whole path": str(file),
        "upwards": "../" * 30 + str(file),
        "working folder": file.name,
    }[way]
    assert loaded(naming(name)[1]).pinion.lead_deviation, "the library itself reads it"
    for data in naming(name):
        for attempt in (
            uploaded,
            answers.solve,
            lambda data: answers.called("tolerance", data, {}),
            lambda data: answers.written("write_report", data, ".html"),
        ):
            with pytest.raises(InputError, match="is not among the files that were opened"):
                attempt(data)


def test_a_tables_cell_cannot_name_a_file_either(in_tmp):
    (file := in_tmp / "lead.csv").write_bytes(TRACE)
    table = f"module_mm,face_width_mm,z1,z2,pinion.lead_deviation.file\n3,20,30,30,{file}\n"
    with pytest.raises(InputError, match="is not among the files"):
        opening.from_upload({"pairs.csv": table.encode()})


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"big.yaml": b"#" * (MAX_FILE_BYTES + 1)}, "^big.yaml: is larger than the limit"),
        ({"deep.yaml": b"a: " + b"[" * 99 + b"]" * 99}, "^deep.yaml: is nested deeper"),
        ({"study.yaml": b"cases: []"}, "this is a study"),
        ({"a.yaml": b"", "b.yaml": b""}, "choose one file"),
        ({"..": b"module_mm: 3"}, "name cannot be used"),
        ({"photo.png": b"\x89PNG\r\n"}, "^photo.png: "),
    ],
)
def test_an_upload_has_the_readers_limits(files, cause):
    with pytest.raises(InputError, match=cause):
        opening.from_upload(files)
