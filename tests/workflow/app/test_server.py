"""Where the server listens, whom it answers, and how the command fails."""

import subprocess
import sys
import time
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest

from gearstiff.workflow.app.guard import MAX_UPLOAD_BYTES
from served import server
from support import cli, command

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with server(cwd=(folder := tmp_path_factory.mktemp("served"))) as process:
        process.port = urlsplit(process.address).port
        yield process
    assert not list(folder.iterdir()), "it leaves no file behind"


def asked(running, path="/", method="GET", **headers):
    connection = HTTPConnection("127.0.0.1", running.port, timeout=60)
    connection.request(method, path, headers=headers)
    response = connection.getresponse()
    connection.close()
    return response


def test_it_listens_on_the_loopback_address_alone(running):
    sockets = psutil.Process(running.pid).net_connections()
    assert [tuple(s.laddr) for s in sockets if s.status == "LISTEN"] == [
        ("127.0.0.1", running.port)
    ]
    assert running.address == f"http://127.0.0.1:{running.port}/"


@pytest.mark.parametrize(("path", "more", "welcome"), [("/", {}, 200), (SOCKET, UPGRADE, 101)])
def test_it_answers_only_its_own_host_and_origin(running, path, more, welcome):
    own = f"localhost:{running.port}"
    assert asked(running, path, **more, Host=own, Origin=f"http://{own}").status == welcome
    for foreign in (
        {"Host": f"site.invalid:{running.port}"},
        {"Host": "site.invalid", "Origin": "http://site.invalid"},
        {"Origin": "http://site.invalid"},
        {"Origin": f"http://127.0.0.1:{running.port + 1}"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "iframe"},
    ):
        assert asked(running, path, **more, **foreign).status == 403, foreign


def test_the_browser_is_told_to_load_nothing_from_elsewhere(running):
    policy = asked(running).headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'self'") and "http" not in policy


def test_a_large_upload_is_refused_before_it_is_read(running):
    too_long = {"Content-Length": str(MAX_UPLOAD_BYTES + 1)}
    assert asked(running, method="POST", **too_long).status == 413
    assert asked(running, method="POST", **{"Transfer-Encoding": "chunked"}).status == 411


def test_a_port_in_use_and_a_missing_file_are_named(running):
    busy, missing = cli("app", "--port", running.port), cli("app", "missing.yaml")
    assert busy.returncode == 2 and f"port {running.port}, since it is in use" in busy.stderr
    assert missing.returncode == 2 and "missing.yaml: cannot be read" in missing.stderr


def test_no_solver_outlives_the_server():
    with server() as process:
        while len(workers := psutil.Process(process.pid).children(recursive=True)) < 2:
            time.sleep(0.05)
    alive = psutil.wait_procs(workers, timeout=3)[1]
    assert [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] == []


def test_without_the_extra_it_says_how_to_install_it():
    python, flag, script, *arguments = command("app")
    without = "import sys; sys.modules['nicegui'] = None; " + script
    done = subprocess.run([python, flag, without, *arguments], capture_output=True, text=True)
    assert done.returncode == 2 and "gearstiff[app]" in done.stderr and "make app" in done.stderr


def test_no_other_command_loads_the_page():
    script = "import sys, gearstiff.workflow.commands.main; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not [name for name in modules if name.startswith(("nicegui", "gearstiff.workflow.app"))]
