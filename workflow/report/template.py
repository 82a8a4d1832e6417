"""The one self-contained page that shows a report's items."""

import base64
import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

Item = dict[str, Any]


def _beside(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def page_html(title: str, items: Sequence[Item], look: str = "", byline: str = "") -> str:
    """Its policy lets no script run but the one that sorts its tables."""
    script = _beside("sort.js") if any(item.get("style") == "sortable" for item in items) else ""
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    return environment.from_string(_beside("page.html.j2")).render(
        title=title,
        items=items,
        look=look,
        byline=byline,
        style=_beside("page.css"),
        script=script,
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
