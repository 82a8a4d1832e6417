"""The files that the page hands out."""

import re
from typing import Any

from nicegui import ui

from gearstiff.workflow.app import answers
from gearstiff.workflow.app.messages import (
    sentence,
)
from gearstiff.workflow.app.workbench import Workbench
from gearstiff.workflow.app.worker import Cancelled, Failed
from gearstiff.workflow.outputs.case_file import case_text

LONGEST_NAME = 60


def _stem(bench: Workbench) -> str:
    name = str(bench.document.get("name", ""))[:LONGEST_NAME]
    return re.sub(r"\W+", "-", name).strip("-") or "gears"


def complain(message: str) -> None:
    ui.notify(
        sentence(message),
        position="top",
        multi_line=True,
        close_button="Close",
        timeout=20_000,
        classes="complaint",
    )


def download_case(bench: Workbench) -> None:
    ui.download.content(case_text(bench.document).encode(), f"{_stem(bench)}.yaml")


async def download(bench: Workbench, writer: str, subject: Any, ending: str) -> None:
    name, client = _stem(bench) + ending, ui.context.client
    waiting = ui.notification(f"Writing {name}", spinner=True, timeout=None, close_button="Cancel")
    is_waiting = True
    waiting.on_dismiss(lambda: bench.reader.cancel() if is_waiting else None)
    try:
        data = await bench.reader.run(
            answers.written, writer, subject, "." + name.rpartition(".")[2]
        )
        with client:
            ui.download.content(data, name)
    except Failed as failure:
        with client:
            complain(str(failure))
    except Cancelled:
        pass
    is_waiting = False
    waiting.dismiss()
