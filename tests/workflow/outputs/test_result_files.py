import shutil
import stat

import pytest

import gearstiff
from support import GEAR_A, RELEASED, cli, saved

WRITERS = (gearstiff.write_csv, gearstiff.write_mat, gearstiff.write_fourier)


@pytest.fixture(scope="module")
def curve():
    return gearstiff.curve(GEAR_A, "energy", 12)


@pytest.mark.parametrize("name", ["study.yaml", "designs.csv", "case.yaml", "general.json"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_no_input_is_replaced(tmp_path, curve, name, encoding):
    content = (RELEASED / "0.1.0" / name).read_text().encode(encoding)
    (tmp_path / name).write_bytes(content)
    for write in WRITERS:
        with pytest.raises(gearstiff.InputError, match="would replace"):
            write(curve, tmp_path / name)
    assert (tmp_path / name).read_bytes() == content


def test_the_command_refuses_before_it_writes_anything(in_tmp):
    shutil.copy(RELEASED / "0.1.0/designs.csv", in_tmp)
    done = cli(
        "curve", saved(in_tmp / "a.json", GEAR_A), "--fourier", "f.csv", "--csv", "designs.csv"
    )
    assert done.returncode == 2 and not (in_tmp / "f.csv").exists()


@pytest.mark.parametrize("write", [*WRITERS, gearstiff.write_plot])
def test_an_earlier_result_is_replaced_with_its_mode_unless_protected(tmp_path, curve, write):
    path = tmp_path / "k.svg"
    write(curve, path)
    path.chmod(0o640)
    write(curve, path)
    assert stat.S_IMODE(path.stat().st_mode) == 0o640
    path.chmod(0o444)
    with pytest.raises(gearstiff.InputError, match="write-protected"):
        write(curve, path)
