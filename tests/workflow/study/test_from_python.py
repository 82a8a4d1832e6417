"""A study given as a mapping, and its results as tables."""

from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import gearstiff
from gearstiff.workflow.study.plan import resolve
from support import case, saved

QUICK = {"positions": 8, "single_pair_positions": 3, "fit": "none"}


def test_a_mapping_gives_what_curve_gives(in_tmp):
    Path("more.csv").write_text("name,torque_Nm\n=light,50\n")
    base, bores = gearstiff.load_case(case()), np.array([20, 40])
    study = {"name": "../My bores", "base": base, "table": Path("more.csv"), **QUICK}
    run = gearstiff.run(study | {"sweep": {"gear.bore_diameter_mm": bores}})
    assert run.folder.parent == Path("results") and run.folder.name.startswith("my-bores-")
    results, rows = run.to_dataframe(), run.to_dataframe("database")
    assert results["case"][0] == "=light" and len(rows) == 3 * (8 + 3)
    direct = [gearstiff.curve(case(gear={"bore_diameter_mm": b}), None, 8) for b in bores]
    means = [curve.stiffness_N_per_m.mean() for curve in direct]
    assert results["mean_stiffness_N_per_m"][1:].tolist() == pytest.approx(means, rel=1e-6)
    run.plot(axes := Figure().subplots())
    assert axes.lines[-1].get_ydata() == pytest.approx(direct[-1].stiffness_N_per_m / 1e6, rel=1e-6)
    assert "image/png" in run._repr_html_() and "iso" in set(run.to_dataframe("crosscheck").method)
    with pytest.raises(gearstiff.InputError, match="one of results, database"):
        run.to_dataframe("../manifest")


def test_a_mapping_is_the_same_study_as_its_file(tmp_path):
    study = {"base": case(), "sweep": {"teeth": [24, 26, 28]}}
    from_file = resolve(saved(tmp_path / "s.json", study))
    ranged = resolve(study | {"sweep": {"teeth": range(24, 30, 2)}})
    assert [e.key for e in ranged.entries] == [e.key for e in from_file.entries]
    assert ranged.name == resolve(study).name != resolve(study | {"positions": 10}).name
    assert len(resolve(gearstiff.load_case(case())).entries) == 1


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({"base": case(), "swep": {}}, "study: unknown key 'swep'"),
        ({"base": case(), "sweep": {"teeth": {24, 26}}}, "a set is not a number"),
        ({"base": case(), "sweep": {"teeth": range(10**12)}}, "limit of 20,000 cases"),
        ([case()], "not a list"),
    ],
)
def test_a_bad_mapping_is_refused_before_anything_is_written(in_tmp, study, words):
    with pytest.raises(gearstiff.InputError, match=words):
        gearstiff.run(study)
    assert not list(in_tmp.iterdir())


def test_a_dry_run_has_no_table(in_tmp):
    run = gearstiff.run({"cases": [case()]}, snakemake_args=["--dry-run"])
    assert "not finished" in run._repr_html_()
    with pytest.raises(gearstiff.InputError, match="not finished"):
        run.to_dataframe()
