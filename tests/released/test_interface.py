"""Programs written against a release keep running: its calls, flags, JSON keys and columns."""

import inspect
import json
import shutil
from operator import attrgetter
from pathlib import Path

import meshio
import numpy as np
import pandas as pd
import pytest
import typer
from scipy.io import loadmat
from typer.testing import CliRunner

import gearstiff
from gearstiff.workflow.commands.main import app
from gearstiff.workflow.pair.relief_search import ReliefSearch
from support import RELEASED, RELEASES

INTERFACE, PRINTED = (
    {version: json.loads((RELEASED / version / name).read_text()) for version in RELEASES}
    for name in ("interface.json", "printed.json")
)
# Numbers agree to 0.2 %, as in `verify`, unless a mesh or a search decides them more loosely.
LOOSER = {
    "tangent_stiffness_N_per_m": {"rel": 0.02},
    "peak_pressure_MPa": {"rel": 0.02},
    "load_share": {"abs": 0.005},
    "tip_corner_load_share": {"abs": 0.005},
    "line_load_N_per_mm": {"rel": 0.02, "abs": 5},
    "rows": {"rel": 0.03, "abs": 0.3},
    **{key: {"rel": 0.05, "abs": 0.05} for key in ("amount_um", "length_mm", "harris")},
    **{key: {"abs": 0.1} for key in ("predicted_error_um", "fe_error_um", "map_error_um")},
    "close_error_um": {"abs": 0.1},
}
# Defaults that now choose for themselves, and choose the same wherever the old one worked.
NOW_AUTOMATIC = {("curve", "method"), ("write_vtu", "method"), ("vibration", "damping_ratio")}
PROSE = ("warnings", "status", "note", "summary", "valid_for", "options")


@pytest.fixture
def files(in_tmp, release):
    shutil.copytree(release, in_tmp, dirs_exist_ok=True)


def printed(command):
    done = CliRunner().invoke(app, command.split())
    assert done.exit_code == 0, done.exception
    return done.stdout


def check_holds(now, then, place, tolerance):
    """`now` has every key of `then`, with its value. Prose may be reworded."""
    if place[-1] in PROSE:
        assert type(now) is type(then), place
    elif place[-1] in ("helical", "internal") and place[0] == "methods":
        assert now or not then, place  # a method may learn a kind of pair
    elif isinstance(then, dict):
        for key, value in then.items():
            assert key in now, (*place, key)
            check_holds(now[key], value, (*place, key), LOOSER.get(key, tolerance))
    elif place[-1] in ("rows", "methods"):
        label = "method" if place[-1] == "rows" else "name"
        by_label = ({row[label]: row for row in rows} for rows in (now, then))
        check_holds(*by_label, (*place, label), tolerance)
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for index, value in enumerate(then):
            check_holds(now[index], value, (*place, index), tolerance)
    else:
        assert now == (pytest.approx(then, **tolerance) if type(then) is float else then), place


def drop_what_was_corrected_in_the_first_release(now, then):
    if then.get("method") == "fem":
        # It gave the unbounded pressure on a sharp edge.
        off_edge = np.equal(then["tip_corner_load_share"], 0)
        for each in (now, then):
            each["peak_pressure_MPa"] = np.array(each["peak_pressure_MPa"])[off_edge].tolist()
    if then.get("method") == "fem-3d":
        # It was 8 % high at the faces, and tends to today's value when refined.
        for each in (now, then):
            each["line_load_N_per_mm"] = np.array(each["line_load_N_per_mm"])[..., 3:-3].tolist()


def check_and_drop_the_corrected_root_stress(now, then):
    """That of 0.2.0's solid was a few per cent low, and rose when refined."""
    for key in [key for key in then if "root_stress" in key]:
        tolerance = {"abs": 4} if "angle" in key else {"rel": 0.05, "abs": 0.5}
        value = then.pop(key)
        if key == "root_stress":  # its places are those by position
            places = "angle_deg", "face_mm"
            value = {g: {k: v for k, v in value[g].items() if k not in places} for g in value}
        if key.endswith("face_mm"):  # of two mirrored places, rounding picks one
            now[key], value = np.abs(now[key]).tolist(), np.abs(value).tolist()
        check_holds(now, {key: value}, ("fem-3d",), tolerance)


def check_and_drop_the_chords_of_a_crowning(now, then):
    """0.2.0 tabulated a profile crowning, and a parabola lies under its chords."""
    gaps = np.array([each.pop("unloaded_transmission_error_um") for each in (now, then)])
    assert (gaps[0] >= 0).all() and (gaps[0] <= gaps[1]).all()


def at_the_released_choice(monkeypatch, command, then):
    """These results follow the choice closely, and today's search ends a little elsewhere."""
    design = np.array([then["amount_um"], then["length_mm"]])
    monkeypatch.setattr(ReliefSearch, "best", lambda _: (design, np.inf))
    there = json.loads(printed(f"{command} --json"))
    return {key: there[key] for key in there if key.startswith(("close_", "stresses_after"))}


@pytest.mark.parametrize(("version", "command"), [(v, c) for v in RELEASES for c in PRINTED[v]])
def test_every_json_key_and_its_value(in_tmp, monkeypatch, version, command):
    shutil.copytree(RELEASED / version, in_tmp, dirs_exist_ok=True)
    if "helical.yaml" in command and "fem" in command:
        # FE now honours a web, which 0.1.0 ignored with a warning.
        case = Path("helical.yaml")
        case.write_text(case.read_text().replace("  web:", "  # web:"))
    now, mesh = json.loads(printed(f"{command} --json")), 0.01 if "fem-3d" in command else 0.002
    then = dict(PRINTED[version][command])
    if version == "0.1.0":
        drop_what_was_corrected_in_the_first_release(now, then)
    if version == "0.2.0" and "fem-3d" in command:
        check_and_drop_the_corrected_root_stress(now, then)
    if version == "0.2.0" and "body.yaml --method fem-3d" in command:
        check_and_drop_the_chords_of_a_crowning(now, then)
    if command.startswith("relief"):
        now |= at_the_released_choice(monkeypatch, command, then)
    for shaft in (now.get("shafts") or {}).values() if version == "0.3.0" else ():
        shaft["bearing_force_N"] = np.abs(shaft["bearing_force_N"]).tolist()  # it lost their signs
    check_holds(now, then, (command,), {"rel": mesh, "abs": 1e-9})


@pytest.mark.parametrize(
    ("version", "name"), [(v, name) for v in RELEASES for name in INTERFACE[v]["calls"]]
)
def test_every_call_takes_its_arguments_in_their_places(version, name):
    now = dict(inspect.signature(attrgetter(name)(gearstiff)).parameters)
    order = list(now)
    for place, (argument, kind, *default) in enumerate(INTERFACE[version]["calls"][name]):
        parameter = now.pop(argument)
        assert parameter.kind.name == kind
        assert kind != "POSITIONAL_OR_KEYWORD" or order[place] == argument
        if (name, argument) in NOW_AUTOMATIC:
            default = ["None"]
        assert not default or [repr(parameter.default)] == default
    assert all(added.default is not added.empty for added in now.values())


def test_every_flag(release):
    commands = typer.main.get_command(app).commands
    for name, flags in INTERFACE[release.name]["flags"].items():
        assert set(flags) <= {flag for option in commands[name].params for flag in option.opts}
    assert printed("--version").strip() == gearstiff.__version__


def test_every_error_keeps_its_bases(release):
    for name, bases in INTERFACE[release.name]["errors"].items():
        assert set(bases) <= {base.__name__ for base in getattr(gearstiff, name).__mro__}


def test_every_method_option_keeps_its_values(release):
    now = {method["name"]: method["options"] for method in gearstiff.methods()}
    for method in PRINTED[release.name]["methods"]["methods"]:
        for option, then in method["options"].items():
            allowed = now[method["name"]][option]
            if " to " in then:
                (low, high), (least, most) = (map(float, x.split(" to ")) for x in (then, allowed))
                assert least <= low and high <= most
            else:
                assert set(then.split(" | ")) <= set(allowed.split(" | "))


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("position", ""),
        ("angle", "--against angle"),
        ("time", "--against time --speed-rpm 1500 --torsional --mat k.mat"),
    ],
)
def test_every_exported_column_keeps_its_place(files, name, flags):
    printed(f"curve case.yaml --positions 8 --csv k.csv --fourier f.csv --harmonics 2 {flags}")
    for new, old in (("k.csv", name), ("f.csv", f"{name}-fourier")):
        now, then = pd.read_csv(new), pd.read_csv(f"exports/{old}.csv")
        assert list(now)[: then.shape[1]] == list(then)
        for column in then.columns.drop("peak_pressure_MPa", errors="ignore"):
            slack = (0.02 if "tangent" in column else 0.005) * then[column].abs().max()
            assert now[column].to_numpy() == pytest.approx(then[column].to_numpy(), abs=slack)
    if "--mat" in flags:
        assert loadmat("k.mat").keys() >= loadmat("exports/time.mat").keys()


def test_the_map_and_the_vibration_keep_their_files(in_tmp):
    shutil.copytree(RELEASED / "0.3.0", in_tmp, dirs_exist_ok=True)
    printed("map vibrating.yaml --method energy --csv map.csv")
    printed(
        "vibration vibrating.yaml --speeds 6000 --sample-rate-Hz 12000 --csv vibration.csv "
        "--signal signal.csv --spectrum spectrum.csv"
    )
    for name in ("map", "vibration", "signal", "spectrum"):
        now, then = (pd.read_csv(f"{f}{name}.csv", header=None) for f in ("", "exports/"))
        assert now.iloc[0, 0] == then.iloc[0, 0]
        assert name == "map" or list(now.iloc[0, : then.shape[1]]) == list(then.iloc[0])
        now, then = (table.iloc[1:, : then.shape[1]].to_numpy(float) for table in (now, then))
        assert np.all(abs(now - then) <= 0.01 * abs(then).max(0)), name


def test_the_results_keep_their_attributes(files, release):
    case = gearstiff.load_case("case.yaml")
    assert (case.module_mm, case.pinion.teeth, case.gear.bore_diameter_mm) == (2, 30, 40)
    curve, then = (
        gearstiff.curve(case, positions=4),
        PRINTED[release.name]["curve case.yaml --method fem --positions 4"],
    )
    assert isinstance(curve, gearstiff.Curve) and all(hasattr(curve, key) for key in then)
    assert curve.line_load_N_per_mm is curve.line_position is curve.face_position_mm is None
    assert curve(0.0) == pytest.approx(then["stiffness_N_per_m"][2], rel=0.002)
    assert curve.fourier(1)[0] == pytest.approx(np.mean(then["stiffness_N_per_m"]), rel=0.002)
    comparison = gearstiff.compare(case, 8)
    assert {"fem", *(row["method"] for row in comparison.rows)} >= comparison.curves.keys()
    gearstiff.write_plot(comparison.curves, "all.svg", title="all")
    gearstiff.write_vtu(case, "k.vtu", position=0.1, method="fem", single_pair=True, refinement=0.5)
    fields = {"displacement_um", "stress_MPa", "von_mises_MPa"}
    assert meshio.read("k.vtu").point_data.keys() >= fields
    written = {path.name for path in gearstiff.init("new")}
    assert written >= {"case.yaml", "study.yaml", "designs.csv", "case.schema.json"}
    for study in ("paper", "validation", "general", "helical"):
        assert [path.name for path in gearstiff.init("new", study)] == [f"my-{study}.yaml"]


def test_an_imported_file_gives_the_stored_case(tmp_path):
    stored = RELEASED / "0.2.0"
    imported = gearstiff.import_gears(stored / "gearbox.Z12", tmp_path)
    assert (imported.study, imported.refused) == (tmp_path / "study.yaml", {})
    now, then = (
        gearstiff.curve(path, "energy", 4)
        for path in (*imported.cases, stored / "imported/mesh-1.yaml")
    )
    assert now.transmission_error_um == pytest.approx(then.transmission_error_um)
