"""The local server: NiceGUI on uvicorn, behind the guard."""

import socket
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from nicegui import app, background_tasks, ui

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.app.guard import LOOPBACK, Guard
from gearstiff.workflow.app.opening import Opened
from gearstiff.workflow.app.page import Page
from gearstiff.workflow.app.workbench import Workbench

USUAL_PORT = 8765


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        cause = "it is in use" if "in use" in str(error) else "it is not allowed"
        raise InputError(
            f"cannot listen on port {port}, since {cause}; choose another with --port", "port"
        ) from error


def serve(opened: Opened, port: int | None, announce: Callable[[str], None]) -> None:
    """Runs until Ctrl-C. `announce` gets the address."""
    listening, bench = _listening(port), Workbench(opened)
    # Otherwise a small message waits up to 40 ms for the acknowledgement of the one before.
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    port = listening.getsockname()[1]
    ui.add_css(Path(__file__).with_name("page.css"), shared=True)

    @ui.page("/")
    def page() -> None:
        Page(bench)

    app.on_startup(lambda: background_tasks.create(bench.keep_solving()))
    app.on_startup(lambda: announce(f"http://{LOOPBACK}:{port}/"))
    app.on_shutdown(bench.close)
    site = FastAPI(openapi_url=None)
    ui.run_with(
        site,
        title="gearstiff",
        favicon="\u2699",
        language="en-GB",
        tailwind=False,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    config = uvicorn.Config(
        Guard(site, port),
        log_level="warning",
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=1,
    )
    with suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listening])
