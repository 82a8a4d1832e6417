"""The page's main paths, in Chromium, against the library and the command line."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import yaml
from gearboxes import Pair
from playwright.sync_api import expect

import browser
import gearstiff
from gearstiff.workflow.app.document import changed
from served import PATIENCE_MS, chromium, server, visit
from support import ROOT, cli

pytestmark = browser.needed
expect.set_options(timeout=PATIENCE_MS)
FIRST = gearstiff.load_case(gearstiff.example("first-gear")).as_written()
TORQUE, RELIEF = "Torque (N m)", "Pinion, tip relief, amount (µm)"


@pytest.fixture(scope="module")
def served():
    with server() as running, chromium() as window:
        yield window, running.address


@pytest.fixture
def user(served):
    """Each test starts from the first example, since the server keeps the last one's design."""
    with visit(*served) as user:
        with user.solving():
            user.choose("Examples", "A spur pair")
        user.the("tab", "Mesh").click()
        expect(user.page.locator(".figure").first).to_have_text("515")
        yield user


def opened(user, data, folder):
    (file := folder / "opened.yaml").write_text(yaml.safe_dump(data), "utf-8")
    with user.solving():
        user.upload(file)


def shows(user, curve, line="FE"):
    drawn = np.array(user.drawn("Mesh stiffness")[line])[:, 1]
    return drawn == pytest.approx(curve.stiffness_N_per_m / 1e6, rel=1e-4)


def test_the_results_follow_the_keyboard_and_survive_a_reload(user):
    user.nudge(TORQUE)
    expect(user.the("textbox", TORQUE)).to_have_value("255")
    user.nudge(RELIEF, "PageUp")
    amount = float(user.the("textbox", "Gear, tip relief, amount (µm)").input_value())
    relief = {(gear, "tip_relief", "amount_um"): amount for gear in ("pinion", "gear")}
    curve = gearstiff.curve(changed(FIRST, {("torque_Nm",): 255} | relief))
    assert amount > 0 and shows(user, curve)
    stress = np.array(user.drawn("Root stress")["Gear"])[:, 1]
    assert stress == pytest.approx(curve.gear_root_stress_MPa, rel=1e-4)

    caption = user.page.get_by_text("At position")
    for _ in range(6):
        user.slider("position in the mesh cycle").press("PageUp")
    expect(caption).to_contain_text("one tooth pair carries 100")
    user.page.reload()
    user.page.wait_for_function("window.did_handshake")
    expect(caption).to_contain_text("one tooth pair carries 100")
    assert shows(user, curve)
    with user.solving():
        user.slider(TORQUE).press("Control+z")
    expect(user.the("textbox", RELIEF)).to_have_value("")


def test_a_slider_loses_no_press_of_a_held_key(user):
    user.slider(TORQUE).focus()
    for _ in range(40):
        user.page.keyboard.press("ArrowRight", delay=30)
    expect(user.the("textbox", TORQUE)).to_have_value("450", timeout=20_000)


def test_an_error_stands_beside_its_field_and_the_last_result_stays(user):
    bore = user.the("textbox", "Pinion, bore diameter (mm)")
    user.enter("Pinion, bore diameter (mm)", "80")
    expect(user.page.locator(".entry-row", has=bore).locator(".note")).to_contain_text(
        "root circle"
    )
    expect(bore).to_have_attribute("aria-invalid", "true")
    expect(user.page.locator(".state")).to_have_text("Out of date")
    assert shows(user, gearstiff.curve(FIRST))
    user.press("Undo")
    expect(user.page.locator(".state")).to_contain_text("Solved by fem")
    expect(bore).to_have_value("30")
    expect(user.page.locator(".sliders .note:visible")).to_contain_text("tip corner")


def test_a_pinned_design_and_a_formula_stand_beside_fe(user):
    user.press("Pin")
    user.enter("Face width (mm)", "22,5")
    iso = user.page.get_by_role("option", name="iso: ")
    user.the("combobox", "Formulas beside FE").press("Enter")
    with user.solving():
        iso.click()
    narrow = FIRST | {"face_width_mm": 22.5}
    assert shows(user, gearstiff.curve(narrow)) and shows(user, gearstiff.curve(FIRST), "A")
    assert shows(user, gearstiff.curve(narrow, "iso"), "iso")
    iso.click()
    user.page.keyboard.press("Escape")
    user.the("tab", "Compare").click()
    expect(user.page.get_by_role("row", name="Face width")).to_contain_text("30")
    button = user.the("button", "Unpin A").get_attribute("id")
    with user.solving():
        user.press("Go back to A")
    expect(user.the("button", "Unpin A")).to_have_id(button, timeout=5000)  # so no click is lost
    expect(user.the("textbox", "Face width (mm)")).to_have_value("30")
    user.press("Unpin A")
    expect(user.page.get_by_text("Press Pin")).to_be_visible()


def test_the_downloads_are_the_commands_and_text_stays_text(user, tmp_path):
    name = "<img src=x onerror=alert(1)> ${x} `a` ../b"
    trace = {"diameter_mm": [66, 71, 76], "depth_um": [0, 1.5, 7]}
    data = changed(FIRST, {("name",): name, ("gear", "coast", "twist_um"): 3})
    opened(user, changed(data, {("pinion", "profile_deviation"): trace}), tmp_path)
    user.page.reload()
    expect(user.page.locator(".case-name")).to_have_text(name)
    user.unfold("Friction and oil", "Friction")
    user.enter("Friction, coefficient", "0.05")

    case = user.download("The case", tmp_path)
    assert case.name == "img-src-x-onerror-alert-1-x-a-b.yaml"
    assert yaml.safe_load(case.read_text("utf-8")) == changed(
        data, {("pinion", "profile_deviation"): trace, ("friction", "coefficient"): 0.05}
    )
    printed = json.loads(cli("curve", case, "--json", "--csv", tmp_path / "own.csv").stdout)
    assert user.figure("Mesh loss") == pytest.approx(100 - 100 * printed["efficiency"], rel=5e-3)
    table = pd.read_csv(user.download("The curves", tmp_path))
    pd.testing.assert_frame_equal(table, pd.read_csv(tmp_path / "own.csv"))
    page = user.download("The page", tmp_path).read_text("utf-8")
    assert "&lt;img src=x" in page and "<img src=x" not in page


def test_a_mesh_is_picked_from_a_table_and_a_bad_file_changes_nothing(user, tmp_path):
    with user.solving():
        user.upload(ROOT / "workflow/inputs/studies/templates/designs.csv")
    user.enter(RELIEF, "12")
    for mesh, relief in (
        ("21/58: second stage", ""),
        ("25/61: first stage", "12"),
        ("16/24: FZG type C", ""),
    ):
        user.page.locator("header .q-select").click()
        user.the("option", mesh).click()
        expect(user.the("textbox", RELIEF)).to_have_value(relief)
        expect(user.page.get_by_role("option")).to_have_count(0)
    expect(user.the("textbox", "Normal module (mm)")).to_have_value("4.5")
    (bad := tmp_path / "bad.yaml").write_text("module_mm: 3\n<b>duty</b>: 1\n")
    user.upload(bad)
    expect(user.page.locator(".q-notification")).to_contain_text("unknown key '<b>duty</b>'")
    expect(user.the("textbox", "Normal module (mm)")).to_have_value("4.5")


def test_the_optimum_is_applied_and_its_tolerances_and_vibration_follow(user):
    user.the("tab", "Optimise").click()
    user.press("Run")
    user.nudge(TORQUE)  # the page goes on working
    user.press("Cancel")
    expect(user.the("button", "Run")).to_be_enabled()
    user.press("Run")
    with user.solving():
        user.press("Apply")
    best = gearstiff.optimise(FIRST | {"torque_Nm": 255})
    assert shows(user, best.curves[0])

    user.the("tab", "Tolerances").click()
    user.press("Run")
    expect(user.page.locator(".panel .error")).to_contain_text("tolerance")
    user.press("Edit the inputs under “Tolerances”")
    user.enter("Pinion, tolerance class", "5")
    user.press("Run")
    expect(user.the("img", "Chart: Which deviation matters most")).to_be_visible()

    user.the("tab", "Speed sweep").click()
    user.press("Run")
    factors = np.array(user.drawn("Dynamic factor")["Speed rising"])[:, 1]
    assert factors == pytest.approx(gearstiff.vibration(best.case).dynamic_factor, rel=1e-3)
    user.nudge(TORQUE)
    expect(user.page.get_by_text("Out of date: the design has changed")).to_be_visible()
    user.the("tab", "Optimise").click()
    expect(user.the("button", "Apply")).to_be_visible()
    user.choose("Examples", "A spur pair")
    expect(user.the("button", "Apply")).to_have_count(0)  # since these are other gears


def test_a_planets_share_follows_its_pin(user):
    with user.solving():
        user.choose("Examples", "A planetary stage")
    before = np.array(user.drawn("Load sharing")["Planet 2"])[:, 1]
    user.nudge("Planets, pin errors 2 (µm)", "PageUp")
    after = {name: np.array(line)[:, 1] for name, line in user.drawn("Load sharing").items()}
    assert (after["Planet 2"] > before + 0.005).all()
    assert sum(after.values()) == pytest.approx(1, abs=1e-4)


def test_each_of_several_errors_has_its_field_and_so_has_an_assumption(user, tmp_path):
    opened(user, FIRST | {"duty": [{"weight": 1}, {"weight": 2}]}, tmp_path)
    for number in (1, 2):
        row = user.page.locator(
            ".entry-row", has=user.the("textbox", f"Duty {number}, torque (N m)")
        )
        expect(row.locator(".note")).to_have_text(re.compile(f"^“Duty {number}, [^“]*$"))
    (file := tmp_path / "box.rexs").write_text(Pair(torque=None).xml())
    with user.solving():
        user.upload(file)
    load = user.page.locator(".sliders .entry-row").first
    expect(load.locator(".note")).to_contain_text("Assumed")
    with user.solving():
        load.get_by_role("slider").press("ArrowRight")
    expect(load.locator(".note")).to_be_empty()


def test_a_list_is_edited_in_the_form(user):
    user.unfold("Faults", "Faults of single teeth")
    user.press("Add to the gear")
    user.enter("Gear, fault 1, tooth", "3")
    user.enter("Gear, fault 1, pitch error (µm)", "-8")
    expect(user.page.locator(".state")).to_contain_text("Solved")
    assert max(x for x, _ in user.drawn("Transmission error")["FE"]) > 56, "a whole revolution"
    user.press("Remove: Gear, fault 1")
    expect(user.page.get_by_text("Gear, fault 1")).to_have_count(0)


@pytest.mark.parametrize("width", [1024, 1600])
def test_nothing_is_too_wide_and_every_control_has_a_name(user, width):
    user.page.set_viewport_size({"width": width, "height": 768})
    folded = user.page.locator(".form .q-item[aria-expanded=false]:visible")
    for title in ("Material", "Bodies", "Shafts"):
        if folded.filter(has_text=title).count():
            folded.filter(has_text=title).first.click()
    expect(user.the("textbox", "Pinion, axial offset (mm)")).to_be_visible()
    parts = user.page.locator("html, header, .inputs, aside, .panel, .tile, .card, .words")
    too_wide = (
        "(all) => all.filter((e) => e.scrollWidth > e.clientWidth + 1).map((e) => e.innerText)"
    )
    assert parts.evaluate_all(too_wide) == []
    controls = user.page.locator("input:visible, button:visible, [role=slider]")
    nameless = "(all) => all.filter((e) => !e.ariaLabel && !e.innerText).map((e) => e.outerHTML)"
    assert controls.evaluate_all(nameless) == []
