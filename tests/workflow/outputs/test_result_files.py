import shutil
import stat
from functools import partial
from itertools import product

import pytest

import gearstiff
from gearstiff.workflow.files import atomic
from gearstiff.workflow.outputs.own_results import is_own_result
from support import GEAR_A, RELEASED, case, cli, lock_as_on_windows

WRITERS = (gearstiff.write_csv, gearstiff.write_mat, gearstiff.write_fourier)


@pytest.fixture(scope="module")
def curve():
    return gearstiff.curve(GEAR_A, "energy", 12)


@pytest.mark.parametrize(
    "content",
    [
        (RELEASED / "0.1.0/study.yaml").read_text().encode("utf-16"),
        "Zähnezahl;Modul\n20;3\n".encode("cp1252"),
        "齿数,模数\n20,3\n".encode("gbk"),
        b'<?xml version="1.0"?>\n<model/>',
        b"function k = mine(x)\n% my own\n",
        b"position,stiffness_N_per_m,tangent_stiffness_N_per_m,transmission_error_um,my notes\n",
        b"\x89PNG a photograph",
    ],
)
@pytest.mark.parametrize("write", [*WRITERS, gearstiff.write_plot])
def test_a_users_file_is_kept_under_another_name(tmp_path, curve, content, write):
    (path := tmp_path / "k.png").write_bytes(content)
    (tmp_path / "k-kept-1.png").write_text("taken")
    with pytest.warns(UserWarning, match="kept as .*k-kept-2.png"):
        write(curve, path)
    assert (tmp_path / "k-kept-2.png").read_bytes() == content != path.read_bytes()


@pytest.mark.parametrize("name", ["topography.csv", "trace.csv", "link.csv"])
def test_a_file_that_the_case_reads_is_refused_before_anything_is_written(in_tmp, name):
    for each in ("topography.yaml", "topography.csv", "trace.csv"):
        shutil.copy(RELEASED / "0.3.0" / each, in_tmp)
    (in_tmp / "link.csv").symlink_to("trace.csv")
    before = {path: path.read_bytes() for path in in_tmp.iterdir()}
    done = cli("curve", "topography.yaml", "--fourier", "f.csv", "--csv", name)
    assert done.returncode == 2 and f"{name} was read as an input" in done.stderr
    assert {path: path.read_bytes() for path in in_tmp.iterdir()} == before


@pytest.mark.filterwarnings("error:.*is kept as")
def test_every_result_may_be_written_twice(in_tmp, curve):
    data = GEAR_A | {"speed_rpm": 9000}
    swept, faulty = (
        gearstiff.vibration(data, 9000, method="iso"),
        case(gear={"runout": {"amount_um": 5}}),
    )
    results = [
        curve,
        gearstiff.curve(data, positions=12),
        gearstiff.curve(faulty, "energy", 12),
        swept,
    ]
    results += [swept.signal(), swept.signal().spectrum, gearstiff.force_map(data, "iso")]
    results.append(gearstiff.contact_pattern(data, positions=12))
    writes = [partial(write, each) for each in results for write in WRITERS[:2]]
    for each, units in product(
        results[:3],
        ({}, {"against": "time", "speed_rpm": 9, "torsional": True}, {"against": "angle"}),
    ):
        writes += [partial(write, each, **units) for write in WRITERS]
    named = [("k.out", write) for write in writes]
    named += [(f"k.{kind}", partial(gearstiff.write_plot, curve)) for kind in ("png", "svg", "pdf")]
    named += [("k.m", gearstiff.write_matlab), ("k.m", gearstiff.write_map_reader)]
    named += [("k.py", gearstiff.write_python), ("k.tex", gearstiff.write_latex)]
    named += [("k.png", partial(gearstiff.write_drawing, data))]
    named += [("k.vtu", partial(gearstiff.write_vtu, data, refinement=0.5))]
    named += [("k.html", partial(gearstiff.write_report, GEAR_A))]
    (in_tmp / "k.out").touch()
    for name, write in named:
        write(name)
        assert is_own_result(in_tmp / name), write
    assert len(list(in_tmp.iterdir())) == len(dict(named))


def test_the_results_of_each_release_are_known_as_ours(release):
    assert all(map(is_own_result, (release / "exports").iterdir()))


def test_a_locked_file_is_named_and_a_locked_cache_file_may_stay(tmp_path, curve, monkeypatch):
    gearstiff.write_csv(curve, path := tmp_path / "k.csv")
    before = path.read_bytes()
    lock_as_on_windows(monkeypatch, path)
    with pytest.raises(gearstiff.InputError, match=r"k\.csv cannot be written.*close it"):
        gearstiff.write_fourier(curve, path)
    with atomic(path, named_by_content=True) as partial_file:
        partial_file.write_bytes(before)
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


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
