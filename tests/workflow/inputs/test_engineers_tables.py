"""Tables in engineers' own words, and the columns that check a reading."""

import warnings
from math import cos, radians

import pytest

import gearstiff
from gearstiff.workflow.study.plan import resolve
from support import cli

SHEET = ",Pinion,Gear\nTeeth,23,57\nModule,3,3\nFace width,30,30\n"
LOADED = SHEET + "Torque (Nm),250,\n"


@pytest.fixture
def read(tmp_path):
    """The case, and what was said of it."""

    def read(text, encoding="utf-8", **options):
        (tmp_path / "pair.csv").write_text(text, encoding)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            case = gearstiff.load_case(tmp_path / "pair.csv", **options)
        return case, " ".join(str(each.message) for each in caught)

    return read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (LOADED.replace("Pinion,Gear", "Driver,Wheel"), "utf-8"),
        (SHEET + "Torque (Nm),,619.565217\n", "utf-8"),
        ("Teeth of pinion,Teeth of wheel,mn,FW,Torque (Nm)\n23,57,3,30,250\n", "utf-8"),
        (
            ";Ritzel;Rad\nZähnezahl;23;57\nNormalmodul;3;3\nBreite;30;30\nDrehmoment [Nm];250;\n",
            "cp1252",
        ),
        ("参数,小齿轮,大齿轮\n齿数,23,57\n模数,3,3\n齿宽,30,30\n扭矩 (Nm),250,\n", "utf-8"),
        ("参数,小齿轮,大齿轮\n齿数,23,57\n模数,3,3\n齿宽,30,30\n扭矩 (Nm),250,\n", "gbk"),
        (LOADED + "Pitch diameter,69,171\nWhole depth,6.75,6.75\nRatio,2.478,\n", "utf-8"),
        (LOADED + "Material,18CrNiMo7-6,42CrMo4\n", "utf-8"),
        (LOADED + "Außendurchmesser,75,177\n", "utf-8"),
        ("Gear,z,m,b,T (Nm)\nPinion,23,3,30,250\nWheel,57,3,30,\n", "utf-8"),
        ("z1,z2,m,b,T (Nm),Pinion material\n23,57,3,30,250,16MnCr5\n", "utf-8"),
        ("z1,z2,m,b,P (W),Speed of wheel\n23,57,3,30,64880.71785,1000\n", "utf-8"),
    ],
)
def test_one_pair_in_many_words(read, text, encoding):
    ours, plain = (gearstiff.geometry(read(*each)[0]) for each in ((text, encoding), (LOADED,)))
    for key in ("contact_ratio", "torque_Nm", "center_distance_mm", "contact_width_mm"):
        assert ours[key] == pytest.approx(plain[key])


def test_a_drawings_notation(read):
    rows = "Helix angle,15°30',15°30'\nHand,LH,RH\nBore,Ø28 H7,40 +0.025/0\n"
    case, _ = read(LOADED + rows + "Centre distance,124.53 ±0.03,\n")
    assert (case.helix_angle_deg, case.center_distance_mm) == (-15.5, 124.53)
    assert (case.pinion.bore_diameter_mm, case.gear.bore_diameter_mm) == (28, 40)


def test_inch_marks_and_fractions(read):
    case, _ = read('z1,z2,DP,b1,b2\n24,60,8,"1.5""",1 1/4 in\n')
    assert (case.pinion.face_width_mm, case.gear.face_width_mm) == pytest.approx((38.1, 31.75))


def test_the_gears_hand_is_not_the_pinions(read):
    assert read("z1,z2,m,b,beta,Hand of gear\n24,60,3,30,15,RH\n")[0].helix_angle_deg == -15


def test_a_clearance_gives_the_dedendum(read):
    case, _ = read(LOADED + "齿顶高系数,0.8,0.8\n顶隙系数,0.3,0.3\n")
    assert case.gear.rack.dedendum == pytest.approx(1.1)


def test_a_long_and_a_short_addendum_ask_for_the_shifts(read):
    assert "0.3 and -0.3" in read(LOADED + "Addendum (mm),3.9,2.1\nDedendum (mm),2.85,4.65\n")[1]


def test_a_column_named_ring_is_internal(read):
    sheet = LOADED.replace("Gear", "Ring").replace("23,57", "40,120")
    ring = read(sheet + "Outside diameter,126,400\n")[0].gear
    assert (ring.teeth, ring.outer_diameter_mm, ring.tip_diameter_mm) == (-120, 400, None)


@pytest.mark.filterwarnings("ignore:the load is shared equally by 3")
@pytest.mark.parametrize(
    ("load", "speed"),
    [
        ("Torque (Nm),300,,\nSpeed,1500,,0", 1100),
        ("Power (kW),47.12389,,\nSpeed,1500,,545.45", 1500),
        ("Power (kW),,,47.12389\nSpeed,0,,545.4545", 400),
    ],
)
def test_a_planetary_sheet_gives_both_meshes(tmp_path, load, speed):
    rows = [",Sun,Planet,Ring", "Teeth,24,21,66", "Module,3,3,3", "Face width,30,30,30"]
    rows += ["Tip diameter,,,193", "Outer diameter,,,230", "Planets,3,,", load]
    (tmp_path / "stage.csv").write_text("\n".join(rows))
    cases = [entry.case for entry in resolve(tmp_path / "stage.csv").entries]
    assert [(c.pinion.teeth, c.gear.teeth) for c in cases] == [(24, 21), (21, -66)]
    assert [c.torque_Nm for c in cases] == pytest.approx([100, 87.5])
    assert cases[0].speed_rpm == pytest.approx(speed)


def test_heights_in_millimetres_are_not_read_as_modules(read):
    case, _ = read("m,b,z1,z2,Addendum,Dedendum,T (Nm)\n1.25,12,40,60,1.25,1.56,20\n")
    assert gearstiff.geometry(case)["pinion"]["tip_diameter_mm"] == pytest.approx(52.5)


def test_a_pitch_diameter_settles_inches(read):
    case, _ = read("DP,Np,Ng,Face,Pinion PCD,HP,RPM\n8,24,72,1.25,3,15,1750\n")
    assert gearstiff.geometry(case)["contact_width_mm"] == pytest.approx(31.75)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (f"Pitch diameter,{69 / cos(radians(15)):.3f},\n", "15"),
        ("Base diameter,62.535,\n", "62.535.*64.8"),
        ("Ratio,-2.478,\n", "ring|internal"),
        ("Ratio,3,\n", "3.*2.478"),
        ("Material,C45,POM\n", "POM"),
        ("Helix angle,15,15\nHand,RH,RH\n", "hand"),
    ],
)
def test_a_column_that_contradicts_the_reading(read, rows, words):
    with pytest.raises(gearstiff.InputError, match=words):
        read(LOADED + rows)


def test_a_polymer_with_its_modulus_is_read(read):
    case, _ = read(SHEET + "Torque (Nm),5,\nMaterial,C45,POM\nE (GPa),206,2.9\n")
    assert case.gear.material.youngs_modulus_GPa == 2.9


def test_another_contact_ratio_is_told(read):
    assert "1.9" in read(LOADED + "Contact ratio,1.9,\n")[1]


def test_the_user_maps_an_unknown_heading(in_tmp):
    (in_tmp / "pair.csv").write_text("Ancho,m,z1,z2,T (Nm)\n30,3,23,57,250\n")
    assert "--column 'Ancho=KEY'" in cli("geometry", "pair.csv").stderr
    assert cli("geometry", "pair.csv", "--column", "Ancho=face_width_mm").returncode == 0
    (in_tmp / "study.yaml").write_text("table: pair.csv\ncolumns: {Ancho: face_width_mm}\n")
    assert resolve(in_tmp / "study.yaml").entries[0].case.face_width_mm == 30


@pytest.mark.parametrize(
    ("case", "hint"),
    [
        ({"mn": 3}, "module_mm"),
        ({"pinion": {"z": 23}}, "teeth"),
        ({"pinion": {"teeth": 23, "x": 0.2}}, "profile_shift"),
    ],
)
def test_a_symbol_in_a_case_gets_its_key_as_a_hint(case, hint):
    with pytest.raises(gearstiff.InputError, match=f"the key is {hint}"):
        gearstiff.load_case(case)


def test_a_measured_profile_is_a_table_like_any_other(tmp_path):
    def depths(text):
        (file := tmp_path / "flank.csv").write_text(text, "utf-8")
        gears = {"pinion": {"teeth": 30, "profile_deviation": str(file)}, "gear": {"teeth": 30}}
        case = gearstiff.load_case({"module_mm": 2, "face_width_mm": 9} | gears)
        return list(case.pinion.profile_deviation.depth_um)

    assert depths("Tooth 7, left\nDiameter;Depth\nmm;mm\n58,5;0,0015\n63;0,008\n") == [1.5, 8]
    with pytest.raises(gearstiff.InputError, match="#DIV/0!"):
        depths("diameter_mm,depth_um\n#DIV/0!,0.5\n58.25,1.5\n60,3.25\n")
