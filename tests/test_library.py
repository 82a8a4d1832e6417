"""The public interface describes itself, and its examples run."""

import dataclasses
import doctest
import inspect
import re
import typing

import pytest
from matplotlib.figure import Figure

import gearstiff
from support import case

PUBLIC = {name: getattr(gearstiff, name) for name in gearstiff.__all__}
CALLS = [name for name, each in PUBLIC.items() if inspect.isfunction(each)]


def entries(thing, title):
    """The names that a section of its docstring describes."""
    text = re.search(rf"^{title}\n-+\n(.*?)(\n\n|\Z)", inspect.getdoc(thing), re.M | re.S)
    heads = re.findall(r"^(\S.*)\n    \S", text[1], re.M) if text else []
    return [name.strip("* ") for head in heads for name in head.split(",")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """One for all the examples, so that a study is solved once."""
    return tmp_path_factory.mktemp("examples")


@pytest.mark.parametrize("name", PUBLIC)
def test_its_example_runs_as_written(name, folder, monkeypatch):
    monkeypatch.chdir(folder)
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {}, name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted > 1 and not outcome.failed


@pytest.mark.parametrize("name", CALLS)
def test_a_call_describes_its_parameters_and_its_result(name):
    signature = inspect.signature(PUBLIC[name])
    assert entries(PUBLIC[name], "Parameters") == list(signature.parameters)
    assert bool(entries(PUBLIC[name], "Returns")) == (signature.return_annotation is not None)


@pytest.mark.parametrize("name", CALLS)
def test_the_types_that_a_call_returns_are_exported(name):
    returned = inspect.signature(PUBLIC[name]).return_annotation
    kinds = returned, *typing.get_args(returned)
    ours = {k for k in kinds if getattr(k, "__module__", "").startswith("gearstiff")}
    assert ours <= set(PUBLIC.values())


@pytest.mark.parametrize(
    "name", [n for n, each in PUBLIC.items() if dataclasses.is_dataclass(each)]
)
def test_a_result_describes_its_attributes_and_no_others(name):
    kind, described = PUBLIC[name], set(entries(PUBLIC[name], "Attributes"))
    fields = {each.name for each in dataclasses.fields(kind) if not each.name.startswith("_")}
    internal = {"drive", "solve_coast", "coast_from_um"} if name == "ForceMap" else set()
    assert fields - internal - {"warnings", "diagnostics"} <= described <= fields | set(dir(kind))


def test_geometry_describes_its_keys():
    keys = gearstiff.geometry(gearstiff.example("duty"))
    assert {*entries(gearstiff.geometry, "Keys"), "warnings", "diagnostics"} == set(keys)


def test_a_case_made_from_its_keys_is_converted_and_checked():
    keys = gearstiff.load_case(gearstiff.example("first-gear")).as_written()
    del keys["torque_Nm"]
    by_power = gearstiff.Case(**keys, power_kW=10, speed_rpm=1000)
    assert gearstiff.geometry(by_power)["torque_Nm"] == pytest.approx(95.493, rel=1e-4)
    with pytest.raises(gearstiff.GeometryError):
        gearstiff.Case(**keys, center_distance_mm=110)


def test_curves_of_one_method_can_be_told_apart_on_one_axes():
    axes = Figure().subplots()
    for force in (2000, 4000, 6000):
        gearstiff.curve(case(force_N=force), "general", 12).plot(axes, label=f"{force} N")
    secant, tangent = axes.lines[::2], axes.lines[1::2]
    assert len({line.get_color() for line in secant}) == 3
    assert [line.get_color() for line in secant] == [line.get_color() for line in tangent]
    shown = [text.get_text() for text in axes.get_legend().get_texts()]
    assert shown[::2] == [f"{force} N, secant" for force in (2000, 4000, 6000)]


def test_a_dotted_key_in_a_case_is_told_where_it_works():
    with pytest.raises(gearstiff.InputError, match=r"only in a study or a table.*under pinion"):
        gearstiff.curve(case() | {"pinion.profile_shift": 0.2})
