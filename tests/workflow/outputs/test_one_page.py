"""The page and the drawing of one pair."""

import re

import pytest

import gearstiff
from support import case, cli, ring_case, saved


def test_the_page_holds_the_results_and_keeps_a_name_as_text(in_tmp):
    data = case(name="<script>$x$", gear={"bore_diameter_mm": None})
    assert cli("report", saved(in_tmp / "a.json", data)).stdout.strip() == "a-report.html"
    page, curve = (in_tmp / "a-report.html").read_text("utf-8"), gearstiff.curve(data)
    assert "<script" not in page and "&lt;script&gt;" in page and "half its root diameter" in page
    assert f"{curve.stiffness_N_per_m.mean() / 1e6:.1f} MN/m" in page
    assert f">{curve.gear_root_stress_MPa.max():.0f}<" in page
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="(.*?)"', page)
    )
    assert sorted(path.name for path in in_tmp.iterdir()) == ["a-report.html", "a.json"]


def test_letters_that_no_font_has_are_reported(tmp_path):
    with pytest.warns(UserWarning, match="drawn as boxes"):
        gearstiff.write_drawing(ring_case(name="\U00030000\U00016a40"), tmp_path / "a.png")
