"""The manual says what the product does."""

import os
import re
import shlex
import shutil
from pathlib import Path
from urllib.parse import unquote

import pandas as pd
import pytest

from gearstiff.analytic.methods.literature import SUBJECTS, opening
from support import ROOT, cli

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_first_gear_page_can_be_followed(in_tmp):
    page = (ROOT / "docs/first-gear.md").read_text()
    case = re.search(r"```yaml\n(.*?)```", page, re.S)[1]
    assert case == (ROOT / "docs/examples/first-gear.yaml").read_text()
    (in_tmp / "first-gear.yaml").write_text(case)
    for line in re.findall(r"^gearstiff (.*)", page, re.M):
        assert cli(*shlex.split(line)).returncode == 0
    table = pd.read_csv("k.csv")
    assert f"repeats {1 / (table['time_s'].diff().mean() * len(table)):.0f} times" in page
    error = table["transmission_error_um"]
    assert f"here {error.max() - error.min():.1f} µm" in page


@pytest.mark.parametrize("name", ["dynamics.md", "faults.md"])
def test_the_commands_on_vibration_run_as_written(in_tmp, name):
    shutil.copytree(ROOT / "docs/examples", in_tmp, dirs_exist_ok=True)
    assert cli("init").returncode == 0
    lines = re.findall(
        r"^gearstiff ((?:vibration|map) .*)", (ROOT / "docs" / name).read_text(), re.M
    )
    assert lines and not any(cli(*shlex.split(line)).returncode for line in lines)


def test_one_command_lists_prints_and_opens_the_pages(in_tmp):
    listed = cli("manual").stdout
    assert all(page.stem.lower() in listed for page in PAGES)
    assert cli("manual", "docs/faults.md").stdout == (ROOT / "docs/faults.md").read_text("utf-8")
    assert "did you mean faults?" in cli("manual", "fault").stderr
    quiet = os.environ | {"BROWSER": "true", "TMPDIR": str(in_tmp)}
    opened = Path(cli("manual", "shafts", "--open", env=quiet).stdout.strip())
    assert "data:image/png" in opened.read_text("utf-8")
    for file in opened.parent.iterdir():
        for target, anchor in re.findall(r'href="([\w-]+\.html)#?(.*?)"', file.read_text("utf-8")):
            page = opened.with_name(target).read_text("utf-8")
            assert not anchor or f'id="{unquote(anchor)}"' in page


def test_messages_name_only_pages_that_the_command_has():
    code = "".join(path.read_text("utf-8") for path in (ROOT / "workflow").rglob("*.py"))
    named = set(re.findall(r"`gearstiff manual ([a-z-]+)`", code))
    assert named and named <= {page.stem for page in PAGES}


@pytest.mark.parametrize(("page", "name"), [("shafts", "on-shafts"), ("duty-to-drawing", "duty")])
def test_a_page_shows_its_example(page, name):
    example = (ROOT / f"docs/examples/{name}.yaml").read_text()
    assert f"```yaml\n{example}```" in (ROOT / f"docs/{page}.md").read_text()


def test_the_sources_have_the_names_that_the_code_gives_them():
    page = (ROOT / "docs/methods.md").read_text()
    assert all(f"| {opening(name)} | {subject} |" in page for name, subject in SUBJECTS.items())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
