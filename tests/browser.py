"""Pages in a real browser, at two widths and as printed on A4."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

needed = pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
PRINTED = 703  # pixels between the margins of A4
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --dump-dom"
)
INSPECTOR = """
function inspect(frame, legible) {
  const page = frame.contentDocument, found = [];
  const say = (fault, where) => found.push(`${frame.width} px, ${fault}: ${where.slice(0, 60)}`);
  for (const each of page.querySelectorAll("details")) each.open = true;
  for (const each of page.querySelectorAll("html, .table, .equation, figure, pre"))
    if (each.scrollWidth > each.clientWidth + 1) say("too wide", each.innerText);
  if (frame.contentWindow.performance.getEntriesByType("resource").length) say("fetches", "");
  for (const image of page.images) {
    if (!image.naturalWidth) say("not drawn", image.alt);
    if (!image.src.startsWith("data:image/svg")) continue;
    const bytes = Uint8Array.from(atob(image.src.split(",")[1]), (c) => c.charCodeAt(0));
    const holder = document.body.appendChild(document.createElement("div"));
    holder.innerHTML = new TextDecoder().decode(bytes);
    const edge = holder.querySelector("svg").getBoundingClientRect();
    const caption = parseFloat(getComputedStyle(image.nextElementSibling).fontSize);
    for (const text of holder.querySelectorAll("text")) {
      const box = text.getBoundingClientRect();
      const out = Math.max(edge.left - box.left, box.right - edge.right, edge.top - box.top);
      if (Math.max(out, box.bottom - edge.bottom) > 2) say("cut", text.textContent + image.alt);
      const size = parseFloat(getComputedStyle(text).fontSize) * 96 / 72 * image.width / edge.width;
      if (legible && !text.children.length && size < 0.97 * caption) say("small text", image.alt);
    }
    holder.remove();
  }
  return found;
}
"""


def answer(page, folder):
    """What the page's own script leaves in its title, with no network to reach."""
    (file := folder / "shown.html").write_text(page, "utf-8")
    flags = FLAGS.split() + (["--no-sandbox"] if os.geteuid() == 0 else [])
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder}/profile"]
    done = subprocess.run(["chromium", *flags, file.as_uri()], capture_output=True, timeout=200)
    return json.loads(html.unescape(re.search("<title>(.*?)</title>", done.stdout.decode())[1]))


def in_frames(pages, script, folder):
    """`script` is an expression in `frames`, which show the pages at their widths."""
    frames = "".join(
        f'<iframe width="{width}" height="900" srcdoc="{html.escape(page)}"></iframe>'
        for width, page in pages
    )
    work = f'const frames = [...document.querySelectorAll("iframe")]; return {script};'
    run = f"onload = () => document.title = JSON.stringify((() => {{ {work} }})());"
    return answer(f'<meta charset="utf-8"><title></title>{frames}<script>{run}</script>', folder)


def faults(page, folder, legible=False):
    printed = page.replace("@media print", "@media all").replace(", print {", ", all {")
    pages = {800: page, 1400: page, PRINTED: printed}
    script = f"frames.flatMap((each) => ({INSPECTOR})(each, {json.dumps(legible)}))"
    return sorted(set(in_frames(pages.items(), script, folder)))
