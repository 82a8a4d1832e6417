"""The page and the drawing of one pair."""

import html
import re
from datetime import date

import numpy as np
import pytest

import browser
import gearstiff
from support import ROOT, case, cli, ring_case, saved


def test_the_page_holds_the_results_and_keeps_a_name_as_text(in_tmp):
    data = case(name="<script>$x$", gear={"bore_diameter_mm": None})
    assert cli("report", saved(in_tmp / "a.json", data)).stdout.strip() == "a-report.html"
    page, curve = (in_tmp / "a-report.html").read_text("utf-8"), gearstiff.curve(data)
    assert "<script" not in page and "&lt;script&gt;" in page and "half its root diameter" in page
    assert f"{curve.stiffness_N_per_m.mean() / 1e6:.1f} MN/m" in page
    assert f">{curve.gear_root_stress_MPa.max():.0f} MPa<" in page
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="(.*?)"', page)
    )
    assert sorted(path.name for path in in_tmp.iterdir()) == ["a-report.html", "a.json"]


def test_letters_that_no_font_has_are_reported(tmp_path):
    with pytest.warns(UserWarning, match="drawn as boxes"):
        gearstiff.write_drawing(ring_case(name="\U00030000\U00016a40"), tmp_path / "a.png")


RELIEF = {"tip_relief": {"amount_um": 8, "length_mm": 1.5}}
DAMAGE = [
    {"tooth": 3, "crack": {"depth_mm": 1.2}},
    {"tooth": 3, "spall": {"diameter_mm": 60, "length_mm": 0.6, "depth_um": 50}},
    {"tooth": 9, "broken": {"height_mm": 0.8}},
]
PAIRS = {
    "spur": case(RELIEF, speed_rpm=3000, name="A spur pair with a rather long name, " * 3),
    "helical": case({"lead_crowning_um": 5}, helix_angle_deg=-20),
    "ring": ring_case(),
    "faulty": case(pinion={"faults": DAMAGE}),
    "on shafts": ROOT / "docs/examples/on-shafts.yaml",
}


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    file, found = tmp_path_factory.mktemp("pages") / "page.html", {}
    for name, data in PAIRS.items():
        gearstiff.write_report(data, file)
        found[name] = file.read_text("utf-8")
    return found


def text_of(page):
    return html.unescape(re.sub("<style>.*?</style>|<.*?>", " ", page, flags=re.S))


@browser.needed
@pytest.mark.parametrize("name", PAIRS)
def test_nothing_is_clipped_and_figures_are_as_legible_as_captions(pages, name, tmp_path):
    assert browser.faults(pages[name], tmp_path, legible=True) == []


@browser.needed
def test_the_browser_would_notice(pages, tmp_path):
    page = pages["ring"].replace("<td", '<td style="min-width: 200px"')
    page = page.replace("<img", '<img style="width: 500px"')
    found = " ".join(browser.faults(page, tmp_path, legible=True))
    assert "too wide" in found and "small text" in found


@pytest.mark.parametrize("name", PAIRS)
def test_a_page_speaks_in_words(pages, name):
    text = text_of(pages[name])
    assert not re.search(r"[a-z]_\w|`|docs/|the option|\bum\b", text)
    assert str(date.today()) in text and gearstiff.__version__ in text


def test_the_summary_holds_what_is_asked_first(pages):
    summary = " ".join(text_of(pages["helical"]).split()).partition(" Summary At ")[2]
    summary = summary.partition(" The gears ")[0]
    curve, shape = gearstiff.curve(PAIRS["helical"]), gearstiff.geometry(PAIRS["helical"])
    error = curve.transmission_error_um
    for figure in (
        f"{curve.stiffness_N_per_m.mean() / 20e6:.2f} N/(mm µm)",
        f"peak to peak {error.max() - error.min():.3g} µm",
        f"harmonic {abs(np.fft.rfft(error)[1]) / 50:.3g} µm",
        f"{curve.peak_pressure_MPa.max():,.0f} MPa",
        f"pinion {curve.pinion_root_stress_MPa.max():.0f} MPa",
        f"factor {curve.face_load_factor:.2f}",
        f"Overlap ratio {shape['overlap_ratio']:.3f}",
    ):
        assert figure in summary
    assert re.search(r"Hand of the helix\s+left\s+right", text_of(pages["helical"]))


def test_the_summary_names_a_resonance_that_the_machine_passes_through(tmp_path):
    data = case({"inertia_kg_m2": 0.002}, backlash_um=80, damping_ratio=0.1)
    resonance = gearstiff.vibration(data, 1000).resonance_rpm
    gearstiff.write_report(data | {"speed_rpm": round(1.6 * resonance)}, tmp_path / "page.html")
    text = " ".join(text_of((tmp_path / "page.html").read_text("utf-8")).split())
    own = re.search(r"damping ratio of 0.1 ([\d.]+)", text)[1]
    greatest, speed = re.search(r"factor up to \S+ rpm ([\d.]+), at ([\d,]+)", text).groups()
    assert float(greatest) > float(own) + 0.3
    assert float(speed.replace(",", "")) == pytest.approx(resonance, rel=0.25)


def test_a_given_relief_is_judged_and_doubtful_methods_are_marked(pages):
    text = text_of(pages["spur"])
    assert "too shallow, with 8 µm at the pinion's tip" in text and "add a tip" not in text
    assert "add a tip relief" in text_of(pages["ring"]) and "Vibration against speed" in text
    assert not re.search(r"\b(cai|kuang-yang)\b(?! \(unconfirmed\))", text)
    assert not re.search(r"\(unconfirmed\)[^a-z]*ok", text)
    assert text_of(pages["faulty"]).count("The damage as it is modelled") == 2


def test_a_deep_but_short_relief_is_called_short():
    short = case({"tip_relief": {"amount_um": 40, "length_mm": 0.05}}, helix_angle_deg=15)
    assert "is too short" in " ".join(gearstiff.curve(short).warnings)


def test_a_lost_tooth_is_named_and_the_relief_is_not_blamed(tmp_path):
    deep = {"tip_relief": {"amount_um": 25, "length_mm": 3}}
    gearstiff.write_report(
        case(deep, {"faults": [{"tooth": 2, "broken": True}]}), tmp_path / "a.html"
    )
    text = text_of((tmp_path / "a.html").read_text("utf-8"))
    assert re.search(r"Fault 1, broken\s+yes", text) and "not for these faults" in text
    assert "No formula can model this pair" in text
