"""What users stored with a release opens whole, and gives the same numbers."""

import json
import shutil
import tarfile

import pandas as pd
import pytest

import gearstiff
from gearstiff.workflow.study.plan import resolve
from support import RELEASED, cli


@pytest.fixture(scope="module")
def rerun(release, tmp_path_factory):
    return gearstiff.run(release / "fit.yaml", tmp_path_factory.mktemp("rerun"))


def keys_of(data, above=()):
    if isinstance(data, list):
        return {key for item in data for key in keys_of(item, above)}
    if not isinstance(data, dict):
        return {above}
    return {key for name, value in data.items() for key in keys_of(value, (*above, name))}


def test_a_stored_study_and_table_give_the_stored_numbers(release, rerun):
    assert rerun.failures == [] and isinstance(rerun.warnings, list) and rerun.jobs_run > 0
    for folders in ((rerun.folder, release / "run"), (release / "run", rerun.folder)):
        verification = gearstiff.verify(*folders)
        assert verification.passed and verification.drift == []
        assert all(check.compared for check in verification.checks)


def test_a_run_keeps_every_column_in_its_place_and_every_key(release, rerun):
    for stored in (release / "run").glob("*.csv"):
        now, then = (list(pd.read_csv(path)) for path in (rerun.folder / stored.name, stored))
        assert now[: len(then)] == then
    for name in ("coefficients.json", "manifest.json"):
        now, then = (json.loads((f / name).read_text()) for f in (rerun.folder, release / "run"))
        assert keys_of(now) >= keys_of(then)


def test_a_study_sums_its_cases_up_as_it_did(release, rerun):
    if not (release / "run/results.csv").exists():
        pytest.skip("that release wrote no results.csv")
    now, then = (pd.read_csv(f / "results.csv") for f in (rerun.folder, release / "run"))
    numbers = then.select_dtypes("number").columns
    assert list(now["case"]) == list(then["case"])
    assert now[numbers].to_numpy() == pytest.approx(then[numbers].to_numpy(), 0.02, nan_ok=True)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("0.1.0/study.yaml", 7),
        ("0.1.0/designs.csv", 3),
        ("0.1.0/sample.yaml", 2000),
        ("0.2.0/study.yaml", 7),
        ("0.2.0/designs.csv", 3),
        ("0.2.0/sample.yaml", 281),
        ("0.2.0/imported/study.yaml", 1),
        ("0.3.0/study.yaml", 7),
        ("0.3.0/designs.csv", 3),
        ("0.3.0/sample.yaml", 1159),
    ],
)
def test_the_starter_files_still_resolve(name, count):
    resolved = resolve(RELEASED / name)
    assert (len(resolved.entries), resolved.refused) == (count, [])


def test_a_stored_run_of_paper_agrees_with_the_snapshot(release, tmp_path):
    with tarfile.open(release / "paper-run.tar.xz") as archive:
        for member in archive:
            (tmp_path / member.name).write_bytes(archive.extractfile(member).read())
    done = cli("verify", tmp_path)
    assert done.returncode == 0, done.stdout


@pytest.fixture
def stored_and_later(release, tmp_path):
    """The stored run, and the same from a release with one more method, case, angle and column."""
    stored, later = (shutil.copytree(release / "run", tmp_path / n) for n in ("stored", "later"))
    for name in ("database.csv", "crosscheck.csv"):
        table = pd.read_csv(later / name)
        parts = [table, table[table["case"] == "steep"].assign(case="added")]
        if "method" in table:
            parts.append(table[table["method"] == "iso"].assign(method="newer"))
        pd.concat(parts).assign(added_um=1.0).to_csv(later / name, index=False)
    fit = json.loads((later / "coefficients.json").read_text())
    fit["Calpha"]["30"] = fit["Calpha"]["25"]
    (later / "coefficients.json").write_text(json.dumps(fit))
    return stored, later


def test_what_did_not_exist_then_is_a_note(stored_and_later):
    verification = gearstiff.verify(*stored_and_later)
    assert verification.drift == []
    for word in ("newer", "added,", "added_um", "Calpha(30"):
        assert any(word in note for note in verification.notes), word


@pytest.mark.parametrize(
    ("name", "column", "lost"),
    [("database.csv", "case", "steep"), ("crosscheck.csv", "method", "iso")],
)
def test_what_a_stored_run_has_lost_is_still_drift(stored_and_later, name, column, lost):
    stored, later = stored_and_later
    table = pd.read_csv(stored / name)
    table[table[column] != lost].to_csv(stored / name, index=False)
    assert any(lost in line for line in gearstiff.verify(stored, later).drift)


def test_a_stored_run_of_another_study_does_not_pass_for_paper(release):
    assert not gearstiff.verify(release / "run").passed
