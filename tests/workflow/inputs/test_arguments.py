"""An argument of the wrong type is refused by its name, in every public call."""

import inspect

import pytest

import gearstiff
from gearstiff.workflow.inputs.reading.arguments import KINDS
from support import GEAR_A, stage

CALLS = [call for name in gearstiff.__all__ if inspect.isfunction(call := getattr(gearstiff, name))]
SOUND = {"case": GEAR_A, "source": GEAR_A, "path": "a.csv", "file": "a.rexs", "folder": "a"}


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call.__name__)
def test_a_list_of_words_suits_no_argument(call, in_tmp):
    parameters = inspect.signature(call).parameters
    needed = {
        name: SOUND.get(name)
        for name, each in parameters.items()
        if each.default is each.empty and each.kind != each.VAR_KEYWORD
    }
    needed |= {"case": stage()} if call is gearstiff.planetary else {}
    for name in parameters.keys() & {*KINDS, "positions"}:
        with pytest.raises(gearstiff.InputError, match=name):
            call(**needed | {name: ["six"]})
    assert not list(in_tmp.iterdir())
