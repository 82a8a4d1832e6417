"""Data sheets in any language, the units that they state, and the hints that they get."""
# ruff: noqa: RUF001

import re
import shlex
import warnings
from math import cos, pi, radians

import openpyxl
import pytest

import gearstiff
from gearstiff.workflow.commands.common import mapped
from gearstiff.workflow.study.plan import resolve

ROW = "module_mm,z1,z2,face_width_mm,{}\n3,25,50,24,{}\n"
SHEET = "Item;Pinion;Gear;Unit\nTeeth;25;50;\nModule;3;3;mm\nFace width;24;24;mm\n"


@pytest.fixture
def read(tmp_path):
    """The case, and what was said of it."""

    def case(text, columns=None, encoding="utf-8"):
        (tmp_path / "a.csv").write_bytes(text.encode(encoding))
        with warnings.catch_warnings(record=True, action="always") as said:
            found = gearstiff.load_case(tmp_path / "a.csv", columns)
        return found, " | ".join(str(each.message) for each in said)

    return case


FRENCH = """Paramètre;Symbole;Pignon;Roue;Unité
Nombre de dents;Z;20;80;
Module;m;3;3;mm
Largeur de denture;b;45;45;mm
Fréquence de rotation;N;1500;375;tr/min
Puissance;P;10;;kW
"""
RUSSIAN = """Параметр;Обозначение;Шестерня;Колесо
Модуль, мм;m;3;3
Число зубьев;z;20;80
Ширина зубчатого венца, мм;b;45;45
Крутящий момент, Н·м;T;63,6620;
"""
JAPANESE = """番号,項目,記号,単位,小歯車,大歯車
1,モジュール,m,mm,3,3
2,歯数,z,,20,80
3,歯幅,b,mm,45,45
4,入力トルク,T,N・m,63.662,
"""
POLISH = """Wielkość;Symbol;Zębnik;Koło;Jednostka
Moduł normalny;mn;3;3;mm
Liczba zębów;z;20;80;szt.
Szerokość wieńca;b;4,5;4,5;cm
Prędkość obrotowa;n;1500;375;obr/min
Moc;N;10;;kW
"""
SPANISH = """Dato;Piñón;Rueda
Número de dientes z;20;80
Módulo m [mm];3;3
Ancho del diente b (cm);4,5;4,5
Par M [daN m];6,3662;
"""
TURKISH = """Büyüklük;Sembol;Değer
Dişli genişliği (in);b;1,77165
Modül (mm);m;3
Pinyon diş sayısı;z1;20
Çark diş sayısı;z2;80
Burulma momenti (Nmm);Md;63662
"""


@pytest.mark.parametrize(
    ("text", "encoding", "by_symbol"),
    [
        (FRENCH, "cp1252", None),
        (RUSSIAN, "utf-8", None),
        (RUSSIAN, "cp1251", None),
        (JAPANESE, "shift_jis", None),
        (POLISH, "utf-8", "'Moc' as power_kW"),
        (SPANISH, "cp1252", "'Número de dientes z' as teeth"),
        (TURKISH, "utf-8", "'Çark diş sayısı' as gear.teeth"),
    ],
)
def test_one_pair_in_many_languages(read, text, encoding, by_symbol):
    case, said = read(text, encoding=encoding)
    found = case.pinion.teeth, case.gear.teeth, case.module_mm, case.face_width_mm, case.torque_Nm
    assert found == pytest.approx((20, 80, 3, 45, 1e4 / (50 * pi)), rel=1e-5)
    assert by_symbol in said if by_symbol else not said


def test_a_symbol_does_not_overrule_a_word_that_we_know(read):
    with pytest.raises(gearstiff.InputError, match="Hub width b"):
        read("Item,Pinion,Gear\nTeeth,25,50\nModule,3,3\nPA,20,20\nHub width b,40,40\n")


@pytest.mark.parametrize(
    ("heading", "torque"),
    [("Giro (daN.m)", 200), ("Giro, kgf·cm", 1.96133), ("Giro [oz-in]", 0.141231), ("Giro", 20)],
)
def test_a_mapped_heading_keeps_its_unit(read, heading, torque):
    case, _ = read(ROW.format(f'"{heading}"', 20), {heading: "torque_Nm"})
    assert case.torque_Nm == pytest.approx(torque, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        *((ROW.format(h, 20), {h: "torque_Nm"}) for h in ("Giro (tf m)", "Giro / mNm", "Giro MNm")),
        (ROW.format("Giro (kilogrammetre)", 20), {"Giro (kilogrammetre)": "torque_Nm"}),
        (SHEET + "Bore;2;4;Fuß\n", None),
        (SHEET + "Bore (in);2;4;mm\n", None),
        ("All lengths in cm\nm,z1,z2,b\n3,25,50,2.4\n", None),
        ("Dimensions in inches\nItem,Pinion,Gear\nTeeth,25,50\nModule (mm),3,3\nWidth,1,1\n", None),
        ("Item,Value [cm]\nz1,25\nz2,50\nModule (mm),3\nWidth,2.4\n", None),
    ],
)
def test_a_unit_that_cannot_be_applied_is_refused(read, text, columns):
    with pytest.raises(gearstiff.InputError, match=r"unit|given in both"):
        read(text, columns)


@pytest.mark.parametrize(
    "text",
    [
        "Item;Symbol;Pinion;Gear\nTeeth;z;25;50\nModule;m [mm];3;3\nFace width;b [in];1;1\n",
        "Item;Pinion;Gear;Note\nTeeth;25;50;odd\nModule (mm);3;3;cut\nFace width;1;1;in inches\n",
        "Item;Unit;Pinion;Gear\nTeeth;pcs;25;50\nModule;mm;3;3\nFace width;Zoll;1;1\n",
    ],
)
def test_a_unit_counts_wherever_its_row_has_it(read, text):
    assert read(text)[0].face_width_mm == pytest.approx(25.4)


def test_a_workbooks_number_format_may_hold_the_unit(tmp_path):
    sheet = (book := openpyxl.Workbook()).active
    sheet.append(["module_mm", "z1", "z2", "Face width", "Damping ratio"])
    sheet.append([3, 25, 50, 1, 0.04])
    sheet["D2"].number_format, sheet["E2"].number_format = '0.00" in"', "0%"
    book.save(tmp_path / "a.xlsx")
    case = gearstiff.load_case(tmp_path / "a.xlsx")
    assert (case.face_width_mm, case.damping_ratio) == (25.4, 0.04)


def test_the_rows_of_a_dynamics_paper(read):
    rows = "Mass;1,3;2,9;kg\nInertia;1850;8800;kg-mm^2\nBacklash;90;;micrometre\n"
    case, said = read(SHEET + rows + "Damping ratio;0,8;;%\nHub radius;12;15;mm\nTorque;80;;Nm\n")
    assert (case.pinion.bore_diameter_mm, case.gear.bore_diameter_mm) == (24, 30)
    assert case.gear.inertia_kg_m2 == pytest.approx(8.8e-3) and "'Mass'" in said
    assert gearstiff.vibration(case, 9000, method="iso").damping_ratio == 0.008
    assert gearstiff.vibration(case, 9000, 0.1, "iso").damping_ratio == 0.1
    force = gearstiff.force_map(case, "iso")
    assert force(0, -89.9) == 0 > force(0, -90.5) and "no backlash" not in str(force.warnings)
    closed = case.model_copy(update={"backlash_um": None})
    assert (
        gearstiff.curve(case, positions=4).to_dict()
        == gearstiff.curve(closed, positions=4).to_dict()
    )


def test_a_list_in_a_cell_takes_its_headings_unit(read):
    case, _ = read(ROW.format("Pinion pitch errors (mm)", " ".join(["0.002"] * 25)))
    assert case.pinion.pitch_errors_um == pytest.approx([2] * 25)


@pytest.mark.parametrize(
    "heading", ["Tip circle radius 1", "Pinion Kopfkreisradius", "小齿轮齿顶圆半径"]
)
def test_a_radius_stands_for_any_diameter(read, heading):
    assert read(ROW.format(heading, 40.4))[0].pinion.tip_diameter_mm == 80.8


@pytest.mark.parametrize(
    ("text", "driver"),
    [
        (ROW.format("Driving gear", "wheel"), "gear"),
        (ROW.format("Treibendes Rad", "Ritzel"), "pinion"),
        (ROW.format("Driver", 2), "gear"),
        (SHEET + "Driving gear;gear;;\n", "gear"),
        (SHEET + "Driving;no;yes;\n", "gear"),
        (SHEET + "Driver;;x;\n", "gear"),
    ],
)
def test_the_driving_gear(read, text, driver):
    case, said = read(text)
    assert case.driver == driver and "driver" in case.model_fields_set and not said


def test_a_gears_column_can_be_named(read):
    text = SHEET.replace("Pinion;Gear", "Klein;Binnen").replace("25;50", "25;80")
    case, _ = read(text, {"Klein": "pinion", "Binnen": "ring"})
    assert (case.pinion.teeth, case.gear.teeth) == (25, -80)


ODD_HEADINGS = [
    "Schräge am Teilkreis",
    "Winkel (effektiv)",
    "D",
    'L\'angle "b" $x',
    "Win = kel",
    "%",
]


@pytest.mark.parametrize("heading", [*ODD_HEADINGS, "zwei\nZeilen", "sehr lang " * 12 + "genug"])
@pytest.mark.parametrize(
    "form",
    [
        ROW.format('"{}"', 30),
        ROW.format('"{} [deg]"', 30),
        SHEET + '"{}";30;30;Grad\n',
        'Item;Pinion;Gear\n"{}";30;30\nTeeth;25;50\nModule;3;3\nFace width;24;24\n',
        'Item;Symbol;Pinion;Gear\nTeeth;z;25;50\nModule;m;3;3\nWidth;b;24;24\n"{}";q;30;30\n',
    ],
)
def test_every_column_that_an_error_suggests_works(read, heading, form):
    text = form.format(heading.replace('"', '""'))
    with pytest.raises(gearstiff.InputError) as refusal:
        read(text)
    (suggested,) = shlex.split(re.search("--column ('.*=KEY')", str(refusal.value))[1])
    for key, helix in (("helix_angle_deg", 30), ("#", 0)):
        assert (
            read(text, mapped([suggested.replace("=KEY", f"={key}")]))[0].helix_angle_deg == helix
        )


RING = "Item,Pinion,Ring\nModule,3,3\nTeeth,24,{}\nProfile shift,0.3,0.3\nFace width,30,30\n"


@pytest.mark.parametrize(
    ("row", "shift"),
    [
        ("Centre distance,54,", -0.3),
        ("Centre distance,51.79,", 0.3),
        ("Root diameter,,189.3", -0.3),
        ("Root diameter,,185.7", 0.3),
        ("Tip diameter,,176.4", -0.3),
        ("Tip diameter,,173", 0.3),
    ],
)
def test_a_rings_sizes_settle_the_sign_of_its_shift(read, row, shift):
    case, said = read(RING.format(60) + row)
    assert case.gear.profile_shift == shift and ("outwards" in said) == (shift < 0)


def test_a_rings_shift_that_nothing_settles_is_isos_with_both_centres(read):
    case, said = read(RING.format(60))
    assert case.gear.profile_shift == 0.3 and "51.7912 mm" in said and "would be 54 mm" in said
    assert "outwards" not in read(RING.format(-60))[1]


def test_a_planetary_sheet_without_the_rings_outside_solves_at_a_light_load(tmp_path):
    text = (
        "参数,太阳轮,行星轮,内齿圈\n齿数,17,37,91\n模数/mm,5,5,5\n齿宽/mm,6,6,6\n质量/kg,20,4,60\n"
    )
    (tmp_path / "a.csv").write_text(text + "行星轮个数,3,,\n转矩/N·m,7.87,,\n", "gbk")
    with pytest.warns(UserWarning):
        study = resolve(tmp_path / "a.csv")
    ring = study.entries[1].case
    assert ring.gear.outer_diameter_mm == 5 * (91 + 2.5 + 8) and "507.5 mm is assumed" in str(
        [each.message for each in study.diagnostics]
    )
    assert gearstiff.curve(ring, positions=4).force_N == pytest.approx(
        7870 / 3 / (42.5 * cos(radians(20)))
    )
