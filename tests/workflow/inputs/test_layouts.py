"""Tables as engineers lay them out. Each holds the same pair."""

import pytest

import gearstiff
from gearstiff.workflow.study.plan import resolve

SHEET = (
    "Gear data\n\nQuantity;Symbol;Unit;Pinion;Wheel;Remark\nGeometry\nNo. of teeth;z;-;25;61\n"
    "Normal module;mn;mm;2,5;\nFacewidth;b;cm;2;2;ground\nProfile shift;x;-;0,2;-0,2\n"
    "Material;;;16MnCr5;42CrMo4\nTorque;T;kN m;0,15;0,366\n"
)
LAYOUTS = [
    SHEET,
    "Parameter,Unit,Gear,Pinion\nTeeth,-,61,25\nModule,mm,2.5,2.5\nFace width,mm,20,20\n"
    "Pitch diameter,mm,152.5,62.5\nShift,-,-0.2,0.2\nE,MPa,206000,206000\nTorque,Nm,,150\n",
    "Teeth,z1,25\nTeeth,z2,61\nModule,mn,2.5\nWidth,b,20\n"
    "Shift,x1,0.2\nShift,x2,-0.2\nTorque,T,150 Nm\n",
    "module_mm,2.5\nb (mm),20\nz1,25\nz2,61\nx1,0.2\nx2,-0.2\nT1 [Nm],150\n",
    "z1,z2,mn,b [in],x1,x2,Torque (lbf ft)\n25,61,2.5 mm,0.787402,0.2,-0.2,110.634\n",
    "Pinion teeth,Wheel teeth,Module,Face "
    "width,x1,x2,Power,Speed\n-,-,mm,mm,-,-,W,1/min\n25,61,2.5,20,0.2,-0.2,15708,1000\n",
    "Part no,z1,z2,m,b,\u03b1,x1,x2,Ft,Finish\nG-7,25,61,2.5,20 mm,20°,0.2,-0.2,4.8 kN,ground\n",
]


def table(folder, text):
    (folder / "t.csv").write_text(text, "utf-8")
    return folder / "t.csv"


@pytest.mark.filterwarnings("ignore:these headings are ignored")
@pytest.mark.parametrize("text", LAYOUTS, ids=range(len(LAYOUTS)))
def test_a_table_of_one_pair_is_a_case(tmp_path, text):
    found = gearstiff.geometry(table(tmp_path, text))
    sizes = [found[gear]["tip_diameter_mm"] for gear in ("pinion", "gear")]
    assert [*sizes, found["contact_width_mm"], found["torque_Nm"]] == pytest.approx(
        [68.5, 156.5, 20, 150], rel=1e-5
    )


def test_a_column_per_design(tmp_path):
    text = "Parameter,A,B\nmn,2,3\nb,20,25\nz1,25,23\nz2,61,57\nTorque (Nm),150,200\n"
    cases = [entry.case for entry in resolve(table(tmp_path, text)).entries]
    assert [(c.name, c.module_mm, c.gear.teeth) for c in cases] == [("A", 2, 61), ("B", 3, 57)]
    with pytest.raises(gearstiff.InputError, match="2 gear pairs; use `gearstiff run`"):
        gearstiff.curve(tmp_path / "t.csv")


def test_other_columns_are_listed(tmp_path):
    with pytest.warns(UserWarning, match="are ignored.*'Part no', 'Finish'"):
        gearstiff.load_case(table(tmp_path, LAYOUTS[-1]))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("z1,z2,mn,b,Torque\n25,61,2,20,150\n", "column Torque: '150' has no unit"),
        ("z1,z2,mn,b (in),force_N\n25,61,2,1,150\n", "column mn: '2' has no unit"),
        ("z1,z2,mn,b,force_N,d\n25,61,2,20,150,30\n", "column 6: unknown key 'd'"),
        ("z1,z2,mn,b,force_N,plain\n25,61,2,20,150,stress\n", "unknown key 'plain'"),
        ("z1,z2,mn,b,force_N\n25,61,2 kN,20,150\n", "'kN' is not a unit of module_mm"),
        (SHEET.replace(";mn;", ";mt;"), "row 6: 'Normal module' means module_mm, but 'mt'"),
        ("z1,z2,DP,b,force_N\n25,61,12,1,50\n", "column b: '1' has no unit"),
        ("z1,z2,mn,b,force_N,Type\n25,61,2,20,9,internal\n", "unknown key 'Type'"),
        ("z1,z2,mn,b,force_N,x1/x2\n25,61,2,20,9,0.3/-0.3\n", "unknown key 'x1/x2'"),
        (",Gear 1,Gear 2\nz,25,61\nmn,2,2\nb,20,20\n", "one gear or a pair"),
        (SHEET.replace("25;61", "25;6l"), "column 5, row No. of teeth: '6l' is not a number"),
        ("z1,z2,mn,b,forse_N\n25,x,2,20,1\n25,61,y,20,1\n", r"(?s)forse_N.*row 2.*'x'.*row 3.*'y'"),
        (
            "z1,z2,mn,b,force_N\n25,1,2,20,9\n25,61,0.002,20,9\n",
            r"(?s)row 2: gear.teeth.*row 3: module",
        ),
    ],
    ids=range(13),
)
def test_no_guess_is_made_and_every_fault_is_named(tmp_path, text, words):
    with pytest.raises(gearstiff.InputError, match=words):
        resolve(table(tmp_path, text))
