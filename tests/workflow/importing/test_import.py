"""REXS and KISSsoft files, small ones of our own."""

import json
from math import pi, radians

import pytest

import gearstiff
from gearstiff.workflow.study.plan import resolve
from support import cli


def gearbox(name="Stage 1", second_tip=None):
    """Two stages, 20/50 and 25/55, with 100 N m on the first shaft."""
    parts, links = {}, []

    def add(kind, label=None, **attributes):
        parts[len(parts) + 1] = kind, label, attributes
        return len(parts)

    def gear(shaft, teeth, module, **more):
        own = add(
            "cylindrical_gear",
            number_of_teeth=teeth,
            normal_module=module,
            face_width=(20, "mm"),
            u_coordinate_on_shaft=10,
            **more,
        )
        flank = add(
            "cylindrical_gear_flank",
            normal_pressure_angle=(20, "°"),
            addendum_modification_coefficient=0,
        )
        links.extend(
            [
                ("assembly", {"assembly": shaft, "part": own}),
                ("flank", {"gear": own, "left": flank}),
            ]
        )
        return own, flank

    shafts = [add("shaft") for _ in range(3)]
    section = add("shaft_section", u_coordinate_on_shaft=0, length=80, outer_diameter_begin=18)
    load = add("external_load", torque_around_u_axis=(-100, "N m"))
    links += [("assembly", {"assembly": shafts[0], "part": part}) for part in (section, load)]
    (first, flank), (second, _) = gear(shafts[0], 20, 2), gear(shafts[1], 50, 2)
    tip = {"tip_diameter": second_tip} if second_tip else {}
    (third, _), (fourth, _) = gear(shafts[1], 25, 3, **tip), gear(shafts[2], 55, 3)
    for kind, attributes in (
        ("tip_relief", {"tip_relief_depth": (0.015, "mm"), "tip_relief_datum_diameter": 43}),
        ("profile_twist", {}),
    ):
        links.append(("reference", {"origin": flank, "referenced": add(kind, **attributes)}))
    for label, centres, one, other in ((name, 70, first, second), ("Stage 2", 120, fourth, third)):
        stage = add("cylindrical_stage", label, center_distance=centres)
        links.append(("stage", {"stage": stage, "gear_1": one, "gear_2": other}))
    return parts, links


def with_unit(value):
    return value if isinstance(value, tuple) else (value, "none")


def as_json(parts, links):
    components = [
        {
            "id": i,
            "type": kind,
            "name": name,
            "attributes": [
                {"id": k, "unit": with_unit(v)[1], "floating_point": with_unit(v)[0]}
                for k, v in attributes.items()
            ],
        }
        for i, (kind, name, attributes) in parts.items()
    ]
    relations = [
        {"type": t, "refs": [{"role": r, "id": i} for r, i in refs.items()]} for t, refs in links
    ]
    return json.dumps({"model": {"components": components, "relations": relations}})


def as_xml(parts, links):
    lines = ["<model><relations>"]
    for kind, refs in links:
        lines += [
            f'<relation type="{kind}">',
            *(f'<ref role="{r}" id="{i}"/>' for r, i in refs.items()),
        ]
        lines.append("</relation>")
    lines.append("</relations><components>")
    for number, (kind, name, attributes) in parts.items():
        lines.append(f'<component id="{number}" type="{kind}" name="{name or ""}">')
        for key, (value, unit) in ((k, with_unit(v)) for k, v in attributes.items()):
            lines.append(f'<attribute id="{key}" unit="{unit}">{value}</attribute>')
        lines.append("</component>")
    return "\n".join([*lines, "</components></model>"])


def imported(folder, text, encoding="utf-8"):
    (folder / "box.rexs").write_text(text, encoding)
    return gearstiff.import_gears(folder / "box.rexs", folder / "out")


@pytest.mark.parametrize("form", [as_xml, as_json])
def test_the_torque_is_followed_and_what_is_assumed_is_marked(tmp_path, form):
    result = imported(tmp_path, form(*gearbox()))
    first, second = map(gearstiff.load_case, result.cases)
    assert (first.torque_Nm, first.pinion.bore_diameter_mm) == (100, 18)
    assert (first.pinion.tip_relief.amount_um, first.pinion.tip_relief.start_diameter_mm) == (
        15,
        43,
    )
    assert (second.pinion.teeth, second.torque_Nm) == (25, 250)
    path, notes = next(iter(result.cases.items()))
    for words in (
        "derived from",
        "the gear is solid",
        "not carried over: the pinion's profile_twist",
    ):
        assert words in path.read_text("utf-8") and words in " ".join(notes)
    assert [entry.case for entry in resolve(result.study).entries] == [first, second]


def test_a_senseless_stage_is_named_and_nothing_is_overwritten(in_tmp):
    (in_tmp / "box.rexs").write_text(as_xml(*gearbox(second_tip=1)), "utf-8")
    done = cli("import", "box.rexs")
    assert done.returncode == 2 and "Stage 2 was not written" in done.stderr
    assert sorted(p.name for p in (in_tmp / "box-cases").iterdir()) == ["mesh-1.yaml", "study.yaml"]
    assert "would be overwritten" in cli("import", "box.rexs").stderr


def test_a_name_stays_text(tmp_path):
    name = '../a"\nmodule_mm: 9 #\x1b\u2028x'
    result = imported(tmp_path, as_json(*gearbox(name)))
    case = gearstiff.load_case(next(iter(result.cases)))
    assert case.module_mm == 2 and case.name == '../a" module_mm: 9 # x'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('<!DOCTYPE m [<!ENTITY a "b">]><model>&a;</model>', "XML entities"),
        ("<model><components>", "neither a REXS"),
        ('{"model": {"components": 3}}', "neither a REXS"),
        ("module_mm: 2", "neither a REXS"),
        ("<model><components/></model>", "no gear mesh"),
        ("MODULE=Z070;\nZS.Geo.mn=2;\n", "only Z12 and Z14"),
    ],
)
def test_other_files_are_refused(tmp_path, text, words):
    with pytest.raises(gearstiff.InputError, match=f"box.rexs: .*{words}"):
        imported(tmp_path, text)


def test_a_kisssoft_planetary_stage(tmp_path):
    """The NREL gearbox's second stage; the figures are those of its KISSsoft report."""
    lines = ["MODULE=Z014", "script=print(1)", "ZS.Geo.mn=21", f"ZS.Geo.alfn={radians(20)}"]
    lines += ["ZS.Pnominal=5000", f"ZR[0].nnominal={5e6 / 162105.55 * 30 / pi}", "ZS.AnzahlZwi=3"]
    lines += ["ZP[0].a=584", "ZP[1].a=-584"]
    gears = (
        (18, 0.389, 432.838, 194.3, 137.5),
        (36, 0.5039, 815.663, 577, 137.5),
        (-93, 0.1171, -1906.081, 2148.8, 550),
    )
    for index, sizes in enumerate(gears):
        keys = zip(
            ("z", "x.nul", "da.nul", "di", "bs", "b", "sRfac"), (*sizes, 550, 3.5), strict=True
        )
        lines += [f"ZR[{index}].{key}={value}" for key, value in keys]
    result = imported(tmp_path, "¶\r\n".join([*lines, ""]), "utf-16")
    reported = (1.370, 12.240, 15.640), (1.618, 14.053, 20.563)
    for path, figures in zip(result.cases, reported, strict=True):
        curve = gearstiff.curve(path, "iso", 1)
        ours = curve.contact_ratio, curve.details["c_single"], curve.details["c_gamma_alpha"]
        assert ours == pytest.approx(figures, rel=0.002)
        assert gearstiff.load_case(path).tangential_force_N == pytest.approx(285900, rel=1e-4)
