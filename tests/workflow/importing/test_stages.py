"""A planetary stage comes out of an import whole, beside its two pairs."""

from math import radians

import pytest
import yaml
from gearboxes import Pair, Planetary, imported

import gearstiff


def stage_of(tmp_path, text):
    result = imported(tmp_path, text)
    (file,) = result.stages
    assert len(result.cases) == 2
    return file, yaml.safe_load(file.read_text("utf-8")), result


@pytest.mark.parametrize(("member", "torque"), [("sun", 240), ("carrier", -900)])
def test_a_rexs_stage_has_the_whole_torque_and_the_meshes_of_its_pairs(tmp_path, member, torque):
    box = Planetary(3)
    box.load(getattr(box, member), torque)
    file, written, result = stage_of(tmp_path, box.xml())
    assert [written[gear]["teeth"] for gear in ("sun", "planet", "ring")] == [24, 21, -66]
    assert written["planets"] == {"count": 3} and written["torque_Nm"] == pytest.approx(240)
    found = gearstiff.planetary(file, positions=[0.0])
    alone = gearstiff.curve(next(iter(result.cases)), positions=1)
    assert found.sun_mesh_force_N == pytest.approx(alone.force_N, rel=1e-3)
    assert any("supported rigidly" in note for note in result.stages[file])


def test_a_stage_that_cannot_be_assembled_is_written_with_the_cause(tmp_path):
    box = Planetary(4)
    box.load(box.sun, 240)
    file, _, result = stage_of(tmp_path, box.xml())
    assert not result.refused
    assert any("refused as it stands: 4 planets cannot" in note for note in result.stages[file])


def test_a_plain_pair_gives_no_stage(tmp_path):
    assert not imported(tmp_path, Pair().xml()).stages


@pytest.mark.parametrize("sun_drives", [0, 1])
def test_a_kisssoft_stage_keeps_its_speeds_and_the_suns_hand(tmp_path, sun_drives):
    """If the carrier drives, the planet is the pinion of the sun's pair."""
    keys = {"ZS.Geo.mn": 2, "ZS.Geo.alfn": radians(20), "ZS.Geo.beta": radians(10)}
    keys |= {"ZS.AnzahlZwi": 3, "ZP[0].Impulsnominal": sun_drives, "ZR[0].Tnominal": 300}
    keys |= {"ZR[0].nnominal": 1000, "ZS.Planet.nStegnominal": 1000 * 24 / 102}
    for index, (teeth, held, hand) in enumerate(((24, 20, 0), (27, 25, 1), (-78, 185, 1))):
        keys |= {f"ZR[{index}].{k}": v for k, v in {"z": teeth, "di": held, "b": 8}.items()}
        keys |= {f"ZR[{index}].Schrage": hand, f"ZR[{index}].x.nul": 0}
    text = "\n".join(["MODULE=Z014", *(f"{key}={value}" for key, value in keys.items()), ""])
    _, written, _ = stage_of(tmp_path, text)
    assert (written["sun"]["teeth"], written["helix_angle_deg"]) == (24, 10)
    assert (written["fixed"], written["speed_rpm"]) == ("ring", 1000)
    assert written["driver"] == ("sun" if sun_drives else "carrier")
    assert written["torque_Nm"] == pytest.approx(300)
