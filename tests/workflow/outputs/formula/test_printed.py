"""The printed equations, in the manual and in LaTeX, against the product and against FE."""

import json
import re
import shutil
import subprocess

import numpy as np
import pytest

import gearstiff
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.upkeep.formula_page import formula_pages
from gearstiff.workflow.upkeep.worked_examples import EXAMPLES
from printed_formula import DOCS, Printed, inputs_of
from support import RELEASED, cli, saved, unseen_cases, unseen_of_kind

NUMBER = r"\d+\.\d+"
POSITIONS = np.arange(12) / 12 - 0.5


def test_the_pages_are_those_of_the_shipped_fit():
    for name, page in formula_pages(shipped()).items():
        stored = (DOCS / f"{name}.md").read_text("utf-8")
        assert re.sub(NUMBER, "", page) == re.sub(NUMBER, "", stored)
        now, then = (list(map(float, re.findall(NUMBER, each))) for each in (page, stored))
        assert now == pytest.approx(then, rel=1e-3)  # another machine's mesh may move an FE result


def rms_error(level, cases, method):
    page = Printed.from_page(level)
    ratios = [
        page.stiffness_N_per_m(data, POSITIONS)
        / gearstiff.curve(data, method, 12).stiffness_N_per_m
        for data in cases
    ]
    return np.sqrt(np.mean((np.array(ratios) - 1) ** 2))


def test_by_hand_a_fresh_spur_pair_and_ring_are_near_fe():
    assert rms_error("spur", unseen_cases(12, 7), "fem") < 0.015
    assert rms_error("rings", unseen_of_kind("rings", 12, 7), "fem") < 0.02


@pytest.mark.parametrize(
    ("level", "kind"), [("rings", "racks"), ("rings", "rings"), ("helical",) * 2]
)
def test_the_closed_forms_follow_the_true_gaps(level, kind):
    assert rms_error(level, unseen_of_kind(kind, 30, 1), "extended") < 0.01


def test_so_do_they_with_undercut():
    cases = unseen_cases(30, 3, teeth=[17, 30], pressure_angle_deg=[14.5, 19])
    assert sum(gearstiff.geometry(data)["pinion"]["undercut"] for data in cases) > 5
    assert rms_error("spur", cases, "extended") < 0.02


def test_the_printed_mean_is_the_methods():
    for data in unseen_of_kind("helical", 20, 3):
        mean = Printed.from_page("helical").worked(inputs_of(data) | {"n": 0})[r"k_{\mathrm{mean}}"]
        details = gearstiff.curve(data, "extended", 1).details
        assert 1e3 * mean == pytest.approx(details["one_line_mean_stiffness_N_per_m"], rel=2e-3)


def levels_in(latex):
    sections = (each for each in latex.split(r"\section") if r"\begin{gather}" in each)
    for section in sections:
        blocks = re.findall(r"\\begin\{gather\}\n(.*?)\n\\end\{gather\}", section, re.S)
        rows = [row for block in blocks for row in re.split(r" \\\\\n(?!\\qquad)", block)]
        yield Printed(rows)


@pytest.fixture
def own_file(in_tmp):
    fit = json.loads(json.dumps(shipped("coefficients")))
    fit["extended"]["terms"]["Cz"][0]["coefficient"] = -2.5e-5
    fit["extended"]["terms"]["parabola"][1]["coefficient"] = 0.09
    fit["formula_table"][0]["case"] = r"\input{x} 5 % & $é齿_"
    return saved(in_tmp / "own.json", fit)


def test_the_latex_equations_parse_and_give_the_files_own_stiffness(in_tmp, own_file):
    assert cli("formula", "--latex", "f.tex", "--coefficients", own_file).returncode == 0
    latex = (in_tmp / "f.tex").read_text()
    for printed, (data, _) in zip(levels_in(latex), EXAMPLES.values(), strict=True):
        curve = gearstiff.curve(data, "extended", 12, coefficients=own_file)
        assert printed.stiffness_N_per_m(data, POSITIONS) == pytest.approx(
            curve.stiffness_N_per_m, 0.01
        )
    row = shipped("coefficients")["formula_table"][0]
    assert rf"{row['Calpha']:.3f} $\pm$ {row['Calpha_uncertainty']:.3f}" in latex
    assert r"\input" not in latex and latex.count("{") == latex.count("}")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdfLaTeX")
def test_the_latex_compiles_with_nothing_over_the_margin(in_tmp, own_file):
    for coefficients in (None, own_file, RELEASED / "0.2.0/extended.json"):
        gearstiff.write_latex("f.tex", coefficients)
        command = ["pdflatex", "-interaction=nonstopmode", "f.tex"]
        assert b"Overfull" not in subprocess.run(command, capture_output=True, check=True).stdout


def test_an_old_file_is_printed_as_far_as_it_goes(in_tmp):
    gearstiff.write_latex("f.tex", RELEASED / "0.2.0/extended.json")
    assert len(list(levels_in((in_tmp / "f.tex").read_text()))) == 1
    assert "C_ring" not in gearstiff.formula(RELEASED / "0.2.0/extended.json")


@pytest.mark.parametrize("key", ["covariance", "formula_table"])
def test_a_damaged_table_or_covariance_is_refused(in_tmp, key):
    fit = json.loads(json.dumps(shipped("coefficients")))
    (fit if key in fit else fit["extended"])[key] = [{"A": "x"}]
    with pytest.raises(gearstiff.InputError, match=f"{key}.* is missing"):
        gearstiff.write_latex("f.tex", saved(in_tmp / "own.json", fit))
