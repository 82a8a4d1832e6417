"""The loads of imported meshes, against the lever rule and Willis's equation."""

from math import pi

import pytest
from gearboxes import Gearbox, Pair, Planetary, imported, read
from hypothesis import given
from hypothesis import strategies as st

import gearstiff
from support import cli


@given(
    st.lists(
        st.tuples(st.integers(20, 70), st.integers(20, 70)), min_size=1, max_size=4, unique=True
    ),
    st.data(),
)
def test_a_load_on_any_end_of_a_train_reaches_every_stage(tmp_path_factory, teeth, data):
    box, torques = Gearbox(), [100.0]
    shaft = first = box.add("shaft")
    for driver, driven in teeth:
        joined, following = box.add("shaft"), box.add("shaft")
        kind = data.draw(st.sampled_from(["coupling", "cylindrical_interference_fit"]))
        box.join(kind, *data.draw(st.permutations([shaft, joined])))
        gears = box.gear(joined, driver), box.gear(shaft := following, driven)
        box.mesh(*data.draw(st.permutations(gears)))
        torques.append(torques[-1] * driven / driver)
    box.set(first, rotational_speed=(1500, "1/min"))
    # The output's load takes power out, and each external mesh turns the sense round.
    ends = [(first, 100), (shaft, -torques[-1] * (-1) ** len(teeth))]
    for end in data.draw(st.sampled_from([ends[:1], ends[1:], ends])):
        box.load(*end)
    box.links = data.draw(st.permutations(box.links))
    *cases, notes = read(tmp_path_factory.mktemp("box"), box)
    found = {(case.pinion.teeth, case.gear.teeth): case.torque_Nm for case in cases}
    assert found == pytest.approx(dict(zip(teeth, torques, strict=False)))
    assert "assumed, since" not in notes


@pytest.mark.parametrize("planets", [1, 2, 3, 5])
@pytest.mark.parametrize(("member", "torque"), [("sun", 300), ("ring", 825), ("carrier", 1125)])
def test_equal_planets_share_a_load_on_any_member(tmp_path, planets, member, torque):
    box = Planetary(planets)
    box.load(getattr(box, member), torque)
    *cases, _ = read(tmp_path, box)
    forces = [case.torque_Nm / case.pinion.teeth for case in cases]
    assert forces == pytest.approx([300 / 24 / planets] * 2)


def test_loads_on_a_shaft_add_and_power_needs_a_speed(tmp_path):
    box = Pair()
    box.load(box.input, power=(15, "kW"))
    case, notes = read(tmp_path, box)
    assert case.torque_Nm == 100 and "the power of external_load" in notes
    box.set(box.output, rotational_speed=(-600, "1/min"))
    case, _ = read(tmp_path, box)
    assert (case.torque_Nm, case.speed_rpm) == pytest.approx((100 + 15e3 / (50 * pi), 1500))


def test_the_file_says_which_gear_drives(tmp_path):
    box = Pair()
    data = box.add("cylindrical_stage_gear_data", is_driving_gear="true")
    box.link("stage_gear_data", stage=box.stage, gear=box.wheel, stage_gear_data=data)
    case, _ = read(tmp_path, box)
    assert (case.pinion.teeth, case.torque_Nm) == (60, 250)


def test_an_open_split_of_power_names_what_is_missing(tmp_path):
    box = Pair()
    box.mesh(box.gear(box.input, 30), box.gear(third := box.add("shaft", "pump"), 45))
    assert "lacks the torque on one of output, pump" in read(tmp_path, box)[-1]
    box.load(third, 60, rotational_speed=(-1000, "1/min"))
    first, second, notes = read(tmp_path, box)
    assert (first.torque_Nm, second.torque_Nm) == pytest.approx((60, 40))
    assert "assumed, since" not in notes


def test_a_torque_that_does_not_balance_is_told(tmp_path):
    box = Pair()
    box.load(box.output, 240)
    case, notes = read(tmp_path, box)
    assert case.torque_Nm == 100 and "the other loads needs 250 N m" in notes


def test_the_user_gives_the_torque(in_tmp):
    assert "the file states no torque" in read(in_tmp, Pair(None))[-1]
    for folder, box in (("open", Pair(None)), ("stated", Pair())):
        (in_tmp / "box.rexsj").write_text(box.json(), "utf-8")
        assert cli("import", "box.rexsj", "--torque-Nm", "42", "--out", folder).returncode == 0
        case = gearstiff.load_case(f"{folder}/mesh-1.yaml")
        assert (case.pinion.teeth, case.torque_Nm) == (24, 42)


def test_the_users_torque_is_the_suns_though_the_files_load_is_the_carriers(tmp_path):
    box = Planetary(3)
    for shaft, speed in ((box.sun, 1500), (box.ring, 0)):
        box.set(shaft, rotational_speed=(speed, "1/min"), defines_speed="true")
    box.load(box.carrier, power=(-5 * pi, "kW"))
    for wishes, torque in (({}, 100 / 3), ({"torque_Nm": 60}, 20)):
        case = read(tmp_path, box, **wishes)[0]
        assert (case.torque_Nm, case.speed_rpm) == pytest.approx((torque, 1100))


def test_the_greatest_load_case_unless_another_is_picked(tmp_path):
    box = Pair(None)
    load = box.load(box.input)
    cases = "".join(
        f'<load_case id="{torque}"><component id="{load}"><attribute id="torque_around_u_axis" '
        f'unit="N m">{torque}</attribute></component></load_case>'
        for torque in (50, -120, 80)
    )
    text = box.xml().replace("</model>", f"<load_spectrum>{cases}</load_spectrum></model>")
    assert [read(tmp_path, text, load_case=n)[0].torque_Nm for n in (None, 1, 3)] == [120, 50, 80]
    centres = '<attribute id="center_distance">127</attribute>'
    changed = f'<component id="{box.stage}">{centres}</component>'
    text = text.replace("</load_case>", changed + "</load_case>", 1)
    assert "center_distance = 127" in read(tmp_path, text)[-1]
    with pytest.raises(gearstiff.InputError, match="has 3 load cases"):
        imported(tmp_path, text, load_case=4)


def test_two_opposite_helices_are_one_double_helical_pair(tmp_path):
    box = Gearbox()
    box.load(one := box.add("shaft"), 100)
    other = box.add("shaft")
    for place, helix in ((15, 20), (55, -20)):
        box.mesh(
            *(
                box.gear(
                    shaft, teeth, u_coordinate_on_shaft=place, helix_angle_reference_diameter=angle
                )
                for shaft, teeth, angle in ((one, 24, helix), (other, 60, -helix))
            )
        )
    case, _ = read(tmp_path, box)
    assert (case.torque_Nm, case.pinion.face_width_mm, case.double_helical.gap_mm) == (100, 70, 10)
