import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import gearstiff
from gearstiff.workflow.inputs.keys.flat import all_keys, find_key
from gearstiff.workflow.inputs.reading.forms import key_form
from support import case

OTHER_QUANTITIES = (
    "axial_module_mm module_t_mm b bore_radius_mm pitch_diameter_mm base_diameter_mm "
    "core_diameter_mm force_kN torque2_Nm torque_kNm torque_Nmm output_torque_Nm axial_force_N "
    "youngs_modulus_MPa pressure_angle_rad working_pressure_angle_deg module_m tip_diameter_um"
)


@pytest.mark.parametrize("key", OTHER_QUANTITIES.split())
def test_no_hint_leads_to_another_quantity_or_unit(key):
    for read in (
        lambda: gearstiff.load_case(case(**{key: 1})),
        lambda: gearstiff.load_case(case(pinion={key: 1})),
        lambda: find_key(key),
        lambda: find_key(f"gear.{key}"),
    ):
        with pytest.raises(gearstiff.InputError, match="unknown key") as error:
            read()
        assert "did you mean" not in str(error.value)


@given(st.sampled_from(["module_mm", "pressure_angle_deg", "torque_Nm"]), st.integers(0, 4))
def test_a_swap_or_a_lost_letter_leads_back_to_the_key(key, at):
    for slip in (key[:at] + key[at + 1 :], key[:at] + key[at + 1] + key[at] + key[at + 2 :]):
        assume(key_form(slip) not in all_keys())
        with pytest.raises(gearstiff.InputError, match=rf"did you mean {key}\?"):
            find_key(slip)


def test_a_key_without_its_unit_is_offered_every_unit():
    with pytest.raises(gearstiff.InputError, match="face_width_mm or face_width_in"):
        gearstiff.load_case(case(face_width=20))
