import numpy as np
import pytest

import gearstiff
from support import case


@pytest.mark.parametrize("exponent", [1, 2])
def test_the_solid_warns_where_a_linear_relief_makes_it_stiffer_than_the_plane_model(exponent):
    relief = {"tip_relief": {"amount_um": 40, "length_mm": 1.2, "exponent": exponent}}
    data = case(face_width_mm=6, force_N=2400, pinion=relief, gear=relief)
    plane, solid = (
        gearstiff.curve(data, "fem", 30),
        gearstiff.curve(data, "fem-3d", 30, faces="held"),
    )
    true_pct = 100 * np.max(plane.transmission_error_um / solid.transmission_error_um - 1)
    said = [each.values["missed_pct"] for each in solid.diagnostics if each.code == "bent-flank"]
    if exponent == 1:
        assert true_pct > 2.5 and said == [pytest.approx(true_pct, abs=0.5)]
    else:
        assert true_pct < 2.5 and not said
