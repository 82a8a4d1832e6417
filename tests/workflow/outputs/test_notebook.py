"""Results as a notebook shows them."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import gearstiff
from support import ROOT, case

DATA = case({"thickness_allowance_mm": -0.05})
RESULTS = {
    "curve": lambda: gearstiff.curve(DATA, "general", 20),
    "map": lambda: gearstiff.force_map(DATA, "general"),
    "vibration": lambda: gearstiff.vibration(DATA, [3000, 6000], method="general"),
    "signal": lambda: gearstiff.vibration(DATA, 3000, method="general").signal(),
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_has_a_summary_a_plot_and_the_table_of_its_file(name, tmp_path):
    result = RESULTS[name]()
    result.warnings.append("<b>")
    page = result._repr_html_()
    assert len(repr(result)) < 600 and "image/png;base64,iVBOR" in page and "<b>" not in page
    assert result.plot()._repr_png_().startswith(b"\x89PNG")
    gearstiff.write_csv(result, tmp_path / "a.csv")
    written = pd.read_csv(tmp_path / "a.csv", index_col=0 if name == "map" else None)
    assert result.to_dataframe().to_numpy() == pytest.approx(written.to_numpy(), rel=1e-6)


def test_a_healthy_pairs_fourier_file_holds_its_transmission_error(tmp_path):
    curve = gearstiff.curve(DATA, "general", 64)
    gearstiff.write_fourier(curve, tmp_path / "f.csv", 31)
    terms = pd.read_csv(tmp_path / "f.csv")
    phase = 2 * np.pi * np.outer(curve.position, terms["harmonic"])
    summed = np.cos(phase) @ terms["transmission_error_cos_um"].to_numpy()
    summed += np.sin(phase) @ terms["transmission_error_sin_um"].to_numpy()
    assert summed == pytest.approx(curve.transmission_error_um, abs=0.01)


TOLERANCED = DATA | {"tolerances": {"profile_slope_um": 5}}
SNAPSHOT = ROOT / "results/reference"
EVERY_RESULT = RESULTS | {
    "spectrum": lambda: RESULTS["signal"]().spectrum,
    "comparison": lambda: gearstiff.compare(DATA, 8),
    "pattern": lambda: gearstiff.contact_pattern(DATA, "general", 8),
    "relief": lambda: gearstiff.relief(DATA),
    "optimum": lambda: gearstiff.optimise(DATA | {"design": {"limits": {}}}, positions=12),
    "scatter": lambda: gearstiff.tolerance(TOLERANCED, 20, positions=8),
    "verification": lambda: gearstiff.verify(SNAPSHOT),
    "imported": lambda: gearstiff.import_gears(gearstiff.example("gearbox")),
}


@pytest.mark.parametrize("name", EVERY_RESULT)
def test_every_result_draws_into_the_users_axes_or_figure_and_gives_a_table(name, in_tmp):
    result, figure = EVERY_RESULT[name](), Figure()
    ours, other = figure.subplots(1, 2)
    assert result.plot(ax=ours) is figure
    assert ours.has_data() and ours.get_xlabel() and not other.has_data()
    whole = Figure()
    assert result.plot(whole) is whole and len(whole.axes) == len(result.plot().axes)
    assert len(result.to_dataframe()) and "image/png" in result._repr_html_()
    with pytest.raises(gearstiff.InputError, match="one matplotlib Axes"):
        result.plot([ours, other])


def test_the_main_panel_holds_the_results_own_numbers():
    comparison, axes = gearstiff.compare(DATA, 8), Figure().subplots()
    comparison.plot(axes)
    drawn = {line.get_label(): line.get_ydata() for line in axes.lines}
    assert drawn["iso"] == pytest.approx(comparison.curves["iso"].stiffness_N_per_m / 1e6)
    assert comparison.to_dataframe()["method"].tolist() == [r["method"] for r in comparison.rows]
    with pytest.raises(gearstiff.InputError, match="to_dataframe"):
        gearstiff.write_csv(comparison, "never.csv")
