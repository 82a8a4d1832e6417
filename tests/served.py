"""The interactive page: its server as a user starts it, and a real browser to use it with.

As a script, this takes the README's picture of the page.
"""

import shutil
import signal
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass

from support import GEARSTIFF, ROOT

PATIENCE_MS = 120_000
SOLUTIONS = "+document.querySelector('.results').dataset.solutions"


@contextmanager
def server(*arguments, **options):
    """Yields the process, with its `address`. It must end quietly on Ctrl-C."""
    command = [GEARSTIFF, "app", *map(str, arguments), "--no-browser", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A job in the background of a shell would inherit that Ctrl-C is ignored.
    heed = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.default_int_handler)}
    with subprocess.Popen(command, **pipes, **heed, **options) as process:
        try:
            process.address = process.stdout.readline().rpartition(" ")[2].strip()
            assert process.address, process.stderr.read()
            yield process
        finally:
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=30)[1]
    assert (process.returncode, errors) == (0, ""), errors


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright  # which the other benchmarks do without

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium"))


@dataclass
class User:
    """Finds things by their roles and names, as a screen reader does."""

    page: object

    def the(self, role, name):
        return self.page.get_by_role(role, name=name, exact=True).first

    def press(self, name):
        self.the("button", name).click()

    def choose(self, menu, item):
        self.press(menu)
        self.page.locator(".q-menu").get_by_text(item).click()

    def unfold(self, *titles):
        for title in titles:
            self.page.locator(".form").get_by_text(title, exact=True).last.click()

    @contextmanager
    def solving(self):
        before = self.page.evaluate(SOLUTIONS)
        yield
        self.page.wait_for_function(f"{SOLUTIONS} > {before}")

    def enter(self, name, text):
        with self.solving():
            self.the("textbox", name).fill(text)
            self.page.keyboard.press("Enter")

    def slider(self, name):
        return self.the("slider", f"Slider: {name}")

    def nudge(self, name, key="ArrowRight"):
        with self.solving():
            self.slider(name).press(key)

    def upload(self, *files):
        with self.page.expect_file_chooser() as dialog:
            self.press("Open")
        dialog.value.set_files(files)

    def download(self, item, folder):
        with self.page.expect_download() as started:
            self.choose("Download", item)
        started.value.save_as(file := folder / started.value.suggested_filename)
        return file

    def figure(self, words):
        tile = self.page.locator(".tile", has_text=words).locator(".figure")
        return float(tile.inner_text().replace(",", ""))

    def drawn(self, title):
        """The points of each line, as the chart itself holds them."""
        chart = self.the("img", f"Chart: {title}")
        chart.locator("canvas").wait_for()
        series = chart.evaluate("(it) => getElement(it).chart.getOption().series")
        return {each["name"]: each["data"] for each in series}


@contextmanager
def visit(browser, address, width=1600, height=950):
    """The page must load nothing from elsewhere, and raise no error."""
    page, faults = browser.new_page(viewport={"width": width, "height": height}), []
    own = (address, "data:", f"blob:{address}")
    page.set_default_timeout(PATIENCE_MS)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda said: said.type == "error" and faults.append(said.text))
    page.on("request", lambda asked: asked.url.startswith(own) or faults.append(asked.url))
    try:
        page.goto(address)
        page.wait_for_function(f"document.querySelector('.results') && {SOLUTIONS} > 0")
        yield User(page)
    finally:
        page.close()
    assert not faults, faults


if __name__ == "__main__":
    helical = ROOT / "docs/examples/helical.yaml"
    with server(helical) as running, chromium() as browser, visit(browser, running.address) as user:
        user.press("Pin")
        user.enter("Pinion, tip relief, amount (µm)", "18")
        user.enter("Pinion, helix slope (µm)", "-4")
        user.slider("position in the mesh cycle").press("PageUp")
        user.page.wait_for_timeout(1000)
        user.page.screenshot(path=ROOT / "docs/figures/app.png")
