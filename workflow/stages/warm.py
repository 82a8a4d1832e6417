"""A process that has the stages imported, and forks for each job.

Most jobs of a small study are shorter than their imports, so this saves a quarter of the time of
`gearstiff run paper` on two cores. Whoever starts Snakemake may start this beside it; a job that
finds none simply does its own work.

    python -m gearstiff.workflow.stages.warm LISTENING_SOCKET
"""

import gc
import json
import os
import select
import signal
import socket
import sys
import traceback
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from gearstiff.workflow.study.layout import RARELY, WARM

# In the order in which the jobs need them. Between two, a job that waits is served.
MODULES = (
    "stages.mesh",
    "stages.solve",
    "stages.database",
    "stages.fit",
    "stages.crosscheck",
    "stages.report",
    "report.chapters.formulas",
    "report.chapters.contact",
    "stages.manifest",
)
STARTED, LONGEST_REQUEST = b"+", 65_536


def handed_over(arguments: list[str]) -> int | None:
    """The job's exit status; or None, if there is no warm process to take it."""
    if WARM not in os.environ:
        return None
    with socket.socket(socket.AF_UNIX) as line:
        try:
            line.connect(os.environ[WARM])
            socket.send_fds(line, [json.dumps([str(Path.cwd()), arguments]).encode()], [1, 2])
            if line.recv(1) != STARTED:
                return None
        except OSError:
            return None
        return (line.recv(1) or b"\1")[0]


def _work(line: socket.socket, job: Callable[[list[str]], int]) -> None:
    """In the fork, which writes to the job's own log."""
    status = 1
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        gc.set_threshold(RARELY)
        gc.enable()
        request, streams, *_ = socket.recv_fds(line, LONGEST_REQUEST, 2)
        folder, arguments = json.loads(request)
        os.chdir(folder)
        for own, theirs in zip((1, 2), streams, strict=True):
            os.dup2(theirs, own)
        line.sendall(STARTED)
        status = job(arguments)
    except BaseException:
        traceback.print_exc()
    try:
        sys.stdout.flush()
        sys.stderr.flush()
        line.sendall(bytes([status]))
    finally:
        os._exit(status)


def _serve(door: socket.socket) -> None:
    from gearstiff.workflow.stages.job import run_job

    gc.disable()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    pending = list(MODULES)
    while True:
        if pending:
            import_module(f"gearstiff.workflow.{pending.pop(0)}")
            gc.freeze()  # or each fork would copy every page just to look at it
        while select.select([door], [], [], 0 if pending else None)[0]:
            with door.accept()[0] as line:
                if not os.fork():
                    door.close()
                    _work(line, run_job)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
