"""The formula's pages, worked from their typeset equations alone, without the product."""

import json
import re

import numpy as np
import pytest

from printed_formula import DOCS, SYMBOL, Printed, Reading, of_gear, sides_of

LEVELS = ("spur", "rings", "helical")


def page(level):
    return (DOCS / f"extended-{level}.md").read_text("utf-8")


def stated_in(text):
    sides = (sides_of(each) for each in re.findall(r"\$(.*?)\$", text) if "=" in each)
    return {left: Reading(right, {}, None).whole() for (left,), right in sides}


@pytest.mark.parametrize("level", LEVELS)
def test_every_number_of_the_worked_example_follows_from_its_inputs(level):
    example = page(level).partition("## A worked example")[2].partition("## ")[0]
    found = Printed.from_page(level).worked(stated_in(re.search(r"\| 1\. .*", example)[0]))
    stated = stated_in(example)
    assert len(stated) > 60
    assert {name: np.ravel(found[name])[0] for name in stated} == pytest.approx(stated, 2e-4, 1e-9)
    assert f"**{found['k'].item() / 1e3:.1f} MN/m**" in example
    rows = [re.findall(r"\$(.*?)\$", row) for row in re.findall(r"^\| \$.*", example, re.M)]
    table = {name: np.array(values, float) for name, *values in rows}
    pairs = (table["j"] - found["j"][0]).astype(int)
    slices = table.get("s", np.ones(len(pairs))).astype(int) - 1
    for name, values in table.items():
        whole = np.broadcast_to(found[name], found[rows[-1][0]].shape)
        assert whole[0, pairs, slices] == pytest.approx(values, 2e-4, 1e-9), name


@pytest.mark.parametrize("level", LEVELS)
def test_and_so_does_the_second_check(level):
    row = re.search(r"\| Results \|\n.*\n\|(.*)\|(.*)\|", page(level))
    found, stated = Printed.from_page(level).worked(stated_in(row[1])), stated_in(row[2])
    assert {name: np.ravel(found[name])[0] for name in stated} == pytest.approx(stated, 2e-4)
    assert "k" in stated


def solved_elsewhere(name):
    records = json.loads((DOCS.parents[1] / f"tests/data/{name}.json").read_text())
    return {record["case"]["name"]: record for record in records}


def rms_error(level, records):
    errors = []
    for record in records:
        cycle, force = record["cycle"], record["case"]["force_N"]
        stiffness = Printed.from_page(level).stiffness_N_per_m(record["case"], cycle["position"])
        errors.append(np.mean((1e-6 * stiffness * cycle["transmission_error_um"] / force - 1) ** 2))
    return np.sqrt(np.mean(errors))


def test_the_spur_page_meets_the_independent_solver():
    records = solved_elsewhere("fe_2d")
    del records["A-plane-stress"], records["A-relief"]
    assert rms_error("spur", records.values()) < 0.015


def test_so_does_the_page_of_rings():
    assert rms_error("rings", solved_elsewhere("internal").values()) < 0.02


def test_and_that_of_helical_pairs():
    assert rms_error("helical", [solved_elsewhere("bodies")["disc"]]) < 0.03


def test_a_later_level_gives_what_an_earlier_one_does():
    case, positions = solved_elsewhere("fe_2d")["A"]["case"], np.linspace(-0.5, 0.5, 21)
    spur, rings = (Printed.from_page(n).stiffness_N_per_m(case, positions) for n in LEVELS[:2])
    assert rings == pytest.approx(spur)


def test_the_table_of_symbols_has_each_one_once():
    table = (DOCS / "extended.md").read_text("utf-8").partition("## Symbols")[2]
    listed = re.findall(r"^\| \$(.*?)\$ \| \w", table, re.M)
    assert len(set(listed)) == len(listed)
    known = {of_gear(symbol, gear) for symbol in listed for gear in (1, 2, "i")}
    for level in LEVELS:
        tokens = (t for sides in Printed.from_page(level).equations for side in sides for t in side)
        used = {t.replace("j,s", "j") for t in tokens if re.fullmatch(SYMBOL, t)}
        assert {symbol for symbol in used if "{typ}" not in symbol} <= known
