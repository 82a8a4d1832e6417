import datetime
import re
import zipfile

import openpyxl
import pytest

import gearstiff
from gearstiff.workflow.study.plan import resolve
from support import saved

HEADER = [
    "name",
    "module_mm",
    "face_width_mm",
    "force_N",
    "pinion.teeth",
    "gear.teeth",
    "bore_diameter_mm",
    "youngs_modulus_GPa",
]
ROWS = [["Größe 1", 3.175, 20.5, 5912, 30, 45, 30, 210], ["007", 2, 20, 3000, 25, 25, 22.5, None]]
CLEAN = "".join(
    ",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in [HEADER, *ROWS]
)
EUROPEAN = (
    CLEAN.replace(",", ";")
    .replace(".", ",")
    .replace("n,teeth", "n teeth")
    .replace("r,teeth", "r teeth")
)


def read(path):
    cases = [entry.case for entry in resolve(path).entries]
    return [
        [
            c.name,
            c.module_mm,
            c.face_width_mm,
            c.force_N,
            c.pinion.teeth,
            c.gear.teeth,
            c.gear.bore_diameter_mm,
            c.material.youngs_modulus_GPa,
        ]
        for c in cases
    ]


def csv_file(tmp_path, content):
    (tmp_path / "t.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return tmp_path / "t.csv"


def workbook(tmp_path, rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("pairs")
    for row in rows:
        sheet.append(row)
    change(sheet)
    book.save(tmp_path / "t.xlsx")
    return tmp_path / "t.xlsx"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        EUROPEAN.encode("cp1252"),
        "sep=;\n" + EUROPEAN,
        CLEAN.replace(",", ";"),
        "Gearbox study, rev. 3\n\n" + CLEAN.replace("\n", "\n,,,\n") + "# checked\n",
        CLEAN.replace("module_mm", " Module [mm] ")
        .replace("pinion.teeth", "Teeth Pinion")
        .replace("gear.teeth", "Z2"),
        CLEAN.replace("GPa\n", "GPa\n,[mm],mm,N,-,-,mm,GPa\n"),
        CLEAN.replace("210", "2.1e2").replace(",30,45", ", 30.0 ,45"),
        "".join(
            f"{index},{line}\n" for index, line in zip(["", 0, 1], CLEAN.splitlines(), strict=True)
        ),
        CLEAN.replace("GPa", "GPa,Notes").replace("210", '210,"long, with\na break"'),
    ],
)
def test_csv_as_people_save_it(tmp_path, content):
    assert read(csv_file(tmp_path, content)) == ROWS


def test_a_stated_code_page(tmp_path):
    csv_file(tmp_path, CLEAN.replace("Größe", "Пара").encode("cp1251"))
    with pytest.warns(UserWarning, match="garbled"):
        assert read(tmp_path / "t.csv")[0][1:] == ROWS[0][1:]
    assert (
        read(saved(tmp_path / "s.json", {"table": "t.csv", "encoding": "cp1251"}))[0][0] == "Пара 1"
    )


def test_xlsx_with_a_title_text_numbers_and_a_second_sheet(tmp_path):
    rows = [["Designs"], [], HEADER, ROWS[0], [], [*ROWS[1][:6], "22,5"]]
    assert read(workbook(tmp_path, rows, lambda sheet: sheet.merge_cells("A1:F1"))) == ROWS


def test_a_cell_merged_downwards_holds_for_its_rows(tmp_path):
    assert (
        read(workbook(tmp_path, [HEADER, *ROWS], lambda sheet: sheet.merge_cells("H2:H3")))[1][-1]
        == 210
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (EUROPEAN.replace("5912", "5.912"), "row 2, column force_N: '5.912' is ambiguous"),
        (CLEAN.replace("5912", '"5,912"'), "row 2, column force_N: '5,912' is ambiguous"),
        (CLEAN.replace("20.5", "20,5"), "row 2, column 9: .*decimal comma"),
        (
            CLEAN.replace(".5", "").replace(",", ";").replace("5912", "5,912"),
            "row 2, column force_N: .*ambiguous",
        ),
        (
            CLEAN.replace(".5", "").replace(",", "\t").replace("5912", "5.912"),
            "row 2, column force_N: .*ambiguous",
        ),
        (CLEAN.replace("22.5", "22,5"), "row 3, column 9: .*decimal comma"),
        (CLEAN.replace("22.5", "22.5 or so"), "row 3, column bore_diameter_mm: .*not a number"),
        (CLEAN.replace("force_N", "force_kW"), "row 1, column 4: 'kW' is not a unit of force_N"),
        (CLEAN.replace("gear.teeth", "Pinion Teeth"), "given twice"),
        (CLEAN.replace("007", "Größe 1"), "row 3: the name .* already used by .*row 2"),
        (CLEAN.replace("3.175", "0.003"), "row 2: module_mm = 0.003"),
        ("u,v\n1,2\n", "no header row"),
        (CLEAN.splitlines()[0], "0 rows"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
    ],
    ids=range(14),
)
def test_csv_faults_name_row_column_and_cause(tmp_path, content, words):
    with pytest.raises(gearstiff.InputError, match=f"t.csv.*{words}"):
        read(csv_file(tmp_path, content))


@pytest.mark.parametrize(
    ("value", "words"),
    [(datetime.date(2025, 5, 2), "date"), ("=100+110", "formula"), ("#DIV/0!", "not a number")],
)
def test_xlsx_cells_that_would_be_misread(tmp_path, value, words):
    with pytest.raises(gearstiff.InputError, match=f"row 2, column youngs_modulus_GPa: .*{words}"):
        read(workbook(tmp_path, [HEADER, [*ROWS[0][:7], value]]))


def test_the_template_and_the_starter_study_are_valid(tmp_path):
    gearstiff.init(tmp_path)
    for name, count in (("designs.csv", 3), ("study.yaml", 7)):
        resolved = resolve(tmp_path / name)
        assert (len(resolved.entries), resolved.refused) == (count, [])


BANNER = ",,,,Pinion,,,Gear,,\n"
UNDER_BANNER = (
    "name,module_mm,face_width_mm,torque_Nm,Teeth,Bore diameter (mm),Profile shift,"
    "Teeth,Bore diameter (mm),Profile shift\nA,2,20,150,25,22,0.3,61,50,\n"
)
GEAR_ROWS = (
    "Name,Teeth,Module (mm),Face width (mm),Bore diameter (mm),Profile shift,Torque (Nm)\n"
    "Pinion,25,2,20,22,0.3,150\nGear,61,2,20,50,,366\n"
)


def gears_of(path):
    (entry,) = resolve(path).entries
    gears = entry.case.pinion, entry.case.gear
    return entry.case.torque_Nm, *((g.teeth, g.bore_diameter_mm, g.profile_shift) for g in gears)


@pytest.mark.parametrize(
    "content",
    [
        BANNER + UNDER_BANNER,
        "Stage 1\n" + BANNER.replace("Gear", "Wheel") + UNDER_BANNER,
        BANNER + UNDER_BANNER.replace("Teeth", "z1", 1).replace("Teeth", "z2"),
        GEAR_ROWS,
        GEAR_ROWS.replace("Pinion", "driving gear").replace("Gear,", "Driven gear,"),
        GEAR_ROWS.replace("Name", "Notes").replace("61,2,20", "61,,").replace("366", ""),
    ],
)
def test_gears_named_above_the_header_or_in_the_rows_are_understood(tmp_path, content):
    assert gears_of(csv_file(tmp_path, content)) == (150, (25, 22, 0.3), (61, 50, 0))


def test_a_merged_name_covers_its_own_columns_alone(tmp_path):
    header = ["z2", "Gear bore diameter (mm)", "Teeth", "Bore diameter (mm)", "Profile shift"]
    rows = [
        [None, None, "Pinion"],
        [*header, "module_mm", "face_width_mm", "torque_Nm"],
        [61, 50, 25, 22, 0.3, 2, 20, 150],
    ]
    path = workbook(tmp_path, rows, lambda sheet: sheet.merge_cells("C1:E1"))
    assert gears_of(path) == (150, (25, 22, 0.3), (61, 50, 0))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (",,,,Input,,,Output\n" + UNDER_BANNER, "row 1, column 5: 'Input' stands above"),
        (",in,in\n" + CLEAN, "row 1, column 2: 'in' stands above"),
        ("pressure_angle_deg,25\n\n" + CLEAN, "row 1, column 1: .* stands above"),
        (",,,Gear,Pinion\n" + CLEAN, "row 1, column 4: 'force_N' stands under 'Gear'"),
        (",,,,Gear,Pinion\n" + CLEAN, "row 1, column 5: 'pinion.teeth' stands under 'Gear'"),
        (",,,,Pinion,Gear\n" + CLEAN, "row 1, column 7: it is unclear whether 'Gear'"),
        (GEAR_ROWS.replace("366", "150"), "rows 2 and 3: the gear's torque"),
        (GEAR_ROWS.replace("61,2,", "61,3,"), "rows 2 and 3: .* the same module_mm"),
        (GEAR_ROWS.replace("Pinion", "Stage 1 pinion"), "row 2: 'Stage 1 pinion' names one gear"),
        (GEAR_ROWS + "Idler,30,2,20,22,0,\n", "row 2: 'Pinion' names one gear"),
        (GEAR_ROWS.replace("Pinion", "P").replace("Gear,", "G,"), "rows 2 and 3 have the torques"),
        (",,,at the wheel\n\n" + CLEAN, "row 1, column 4: 'at the wheel' stands above"),
        (",,,,#1 Pinion,,,#2 Gear\n" + UNDER_BANNER, "row 1, column 5"),
        ("Pinion (driver)\n" + CLEAN.replace("name", "notes"), "row 1, column 1"),
    ],
    ids=range(14),
)
def test_what_could_be_misread_is_refused_by_place(tmp_path, content, words):
    with pytest.raises(gearstiff.InputError, match=f"t.csv: {words}"):
        resolve(csv_file(tmp_path, content))


@pytest.mark.parametrize(
    "names", [("Gear A", "Gear B"), ("Gear 1", "Gear 2"), ("Sun 2018 rig", "B")]
)
def test_rows_of_equal_gears_stay_pairs_with_a_warning(tmp_path, names):
    content = GEAR_ROWS.replace("Pinion", names[0]).replace("Gear,", f"{names[1]},")
    with pytest.warns(UserWarning, match="two equal gears"):
        entries = resolve(csv_file(tmp_path, content.replace("366", "150"))).entries
    assert [entry.case.gear.teeth for entry in entries] == [25, 61]


@pytest.mark.parametrize(
    "title",
    ["Gear data\n", "Project:,X12,,Rev:,M\n\n", "Units,mm\n\n", "Designs,,,,2024-05-01\n\n"],
)
def test_titles_are_passed_over(tmp_path, title):
    assert read(csv_file(tmp_path, title + CLEAN)) == ROWS


@pytest.mark.parametrize("calculated", [True, False])
def test_a_stored_result_counts_only_if_the_workbook_was_calculated(tmp_path, calculated):
    """A program that cannot calculate stores 0, and asks for a calculation on load."""
    source = workbook(tmp_path, [HEADER, [*ROWS[0][:7], "=100+110"]])
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(tmp_path / "new.xlsx", "w") as new:
        for name in old.namelist():
            text = re.sub("<v ?/>|<v></v>", f"<v>{210 * calculated}</v>", old.read(name).decode())
            new.writestr(name, text.replace('fullCalcOnLoad="1"', "") if calculated else text)
    if calculated:
        assert read(tmp_path / "new.xlsx") == ROWS[:1]
    else:
        with pytest.raises(gearstiff.InputError, match="H2 is a formula that was never calculated"):
            read(tmp_path / "new.xlsx")
