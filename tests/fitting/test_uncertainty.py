"""The table's intervals: what they are made of, and whether they hold FE."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml

import gearstiff
from gearstiff.fitting.bootstrap import resampled_covariance
from gearstiff.fitting.formula_table import effective
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.outputs.formula.table import intervals_of
from gearstiff.workflow.pair.curve import make_request
from gearstiff.workflow.upkeep.intervals import KINDS, fresh_cases, held, solved_values
from support import GEAR_A, ROOT, case, cli, saved

FIT = shipped("extended")["extended"]
WIDTHS = [f"{name}_uncertainty" for name in ("A", "B", "Cz", "Calpha")]


@pytest.mark.parametrize("positions", [3, 30])
def test_the_bootstrap_finds_the_error_of_a_mean_of_gears_at_any_count_of_positions(positions):
    offsets = np.random.default_rng(1).normal(0, 2, 60)
    gear = np.repeat(np.arange(60), positions)
    residuals = (offsets - offsets.mean())[gear]
    variance = resampled_covariance(np.ones((len(gear), 1)), residuals, gear).item()
    assert variance == pytest.approx(offsets.var() / 60, rel=0.15)


def test_the_intervals_hold_most_fresh_gears_and_a_quarter_of_them_does_not():
    intervals, inside, shares = intervals_of(FIT), [], []
    for data in (each for kind in KINDS for each in fresh_cases(kind, 6, 7)):
        solved, request = solved_values(FIT, 1, data), make_request(data, 1, True)
        inside += held(intervals, data, solved).values()
        row, widths = effective(FIT, request), intervals.half_widths(request)
        shares += [abs(solved[name] - row[name]) / widths[name] for name in solved]
    assert len(inside) > 50 and np.mean(inside) > 0.85
    assert np.mean(np.array(shares) < 0.25) < 0.65


def test_the_shipped_evidence_is_near_the_stated_level():
    for counts in shipped("uncertainty")["uncertainty"]["coverage"].values():
        spread = np.sqrt(0.95 * 0.05 / counts["pairs"])
        assert counts["held"] / counts["pairs"] == pytest.approx(0.95, abs=3 * spread)


def test_a_coarse_mesh_and_a_missed_gear_widen_them():
    intervals, request = intervals_of(FIT), make_request(GEAR_A, 9, True)
    usual = intervals.half_widths(request)
    assert usual["Cz"] == usual["Calpha"] == 0
    assert intervals.half_widths(request, 0.2)["B"] > usual["B"]
    deflection = gearstiff.curve(GEAR_A, "fem", 9, single_pair=True).transmission_error_um / 2e3
    assert intervals.half_widths(request, 1, deflection) == usual
    assert intervals.half_widths(request, 1, 1.1 * deflection)["B"] > 0.08 * 0.077


@pytest.fixture(scope="module")
def new_angle(tmp_path_factory):
    """By the count of positions: a study with a steeper gear, whose default fillet is smaller."""
    home, runs = tmp_path_factory.mktemp("angle"), {}
    cases = [{"name": "A"}, {"name": "L", "pressure_angle_deg": 28}, {"gear.teeth": 45}]
    cases.append({"sweep": {"teeth": [27, 35, 40, 45]}})
    for count in (21, 81):
        study = {"fit": "formula", "positions": 8, "single_pair_positions": count, "cases": cases}
        done = cli("run", saved(home / f"s{count}.json", study | {"base": GEAR_A}), cwd=home)
        assert done.returncode == 0, done.stderr
        runs[count] = home / f"results/s{count}", done.stdout
    return runs


def test_no_uncertainty_moves_by_a_quarter_with_the_positions(new_angle):
    def all_of(folder):
        fit = json.loads((folder / "coefficients.json").read_text())
        parts = fit["tooth"], fit["pair"], fit["Cz"], fit["Calpha"]["28"]
        errors = [error for part in parts for error in part["standard_errors"].values()]
        errors += [
            t["standard_error"] or 0 for own in fit["extended"]["terms"].values() for t in own
        ]
        return np.r_[errors, pd.read_csv(folder / "formula_table.csv")[WIDTHS].to_numpy().ravel()]

    assert all_of(new_angle[81][0]) == pytest.approx(all_of(new_angle[21][0]), rel=0.25)


def test_the_terminal_the_page_and_the_file_lead_with_one_calpha_of_equal_fillets(new_angle):
    folder, said = new_angle[21]
    row = pd.read_csv(folder / "formula_table.csv").set_index("case").loc["L"]
    page = (folder / "report.html").read_text("utf-8")
    assert said.index(f"{row['Calpha']:.3f} +- ") < said.index("For comparison only")
    assert page.index(f"{row['Calpha']:.3f} ± ") < page.index("own form, refitted</h2>")
    assert row["rack_tip_radius"] == pytest.approx(0.201, abs=1e-3)
    assert "tip radius 0.201 instead of 0.38" in said and "from 0.38 to 0.201 at 28°" in page

    def tooth_pair(angle, tip_radius=0.2):
        data = case(pressure_angle_deg=angle, rack={"tip_radius": tip_radius})
        stiffness = gearstiff.curve(data, "fem", [0], single_pair=True).stiffness_N_per_m[0]
        base = 15 * np.cos(np.radians(angle))
        return 1 / (4e9 / stiffness - 1.3 * base**2 * (7.5**-2 - 13.75**-2) / np.pi)

    cited = pytest.approx(row["Calpha"], abs=row["Calpha_uncertainty"])
    assert tooth_pair(28) / tooth_pair(20) == cited != tooth_pair(28) / tooth_pair(20, 0.38)


def test_the_report_says_how_to_cite_it(new_angle):
    digests = set()
    for folder, _ in new_angle.values():
        digests.add(digest := json.loads((folder / "manifest.json").read_text())["inputs"]["study"])
        line = f"gearstiff {gearstiff.__version__}, study “{folder.name}”, digest {digest}."
        assert line in (folder / "report.html").read_text("utf-8")
    assert len(digests) == 2
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert citation["version"] == gearstiff.__version__
    assert citation["authors"] == [{"name": "The gearstiff project"}]
