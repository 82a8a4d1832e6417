"""Snakemake in a process of its own, which ends with its jobs as soon as its starter has gone.

    python -m gearstiff.workflow.study.engine STARTER_PID FOLDER WORKDIR [ARGUMENTS]

If WORKDIR is a stand-in for FOLDER, no job runs, and `VERDICT` there says what was asked.
"""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.files import json_text, write_text
from gearstiff.workflow.study import arguments
from gearstiff.workflow.study.layout import ONE_THREAD

VERDICT = "verdict.json"
BAD_ARGUMENTS = 2  # the exit status of Snakemake's parser
CANCEL_WITHIN_S = 30


@contextmanager
def engine(
    given: Sequence[str], folder: Path, workdir: Path, stderr: int = subprocess.STDOUT
) -> Iterator[subprocess.Popen[str]]:
    places = (str(path.absolute()) for path in (folder, workdir))
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(os.getpid()), *places, *given],
        env=os.environ | ONE_THREAD | {"PYTHONUTF8": "1", "PYTHONUNBUFFERED": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=stderr,
        start_new_session=True,  # or a terminal's Ctrl-C would reach it twice
        encoding="utf-8",
        errors="replace",
    )
    try:
        yield process
    except KeyboardInterrupt:
        # Give Snakemake time to cancel its cluster jobs. On Windows it has had the Ctrl-C itself.
        _stop_family(process.pid, interrupt=True)
        with suppress(subprocess.TimeoutExpired):
            process.communicate(timeout=CANCEL_WITHIN_S)
        raise
    finally:
        if process.poll() is None:
            _stop_family(process.pid)
        with process:  # closes its pipes and waits
            pass


def _stop_family(pid: int, interrupt: bool = False) -> None:
    """Kill or interrupt a process's descendants, and then itself."""
    import psutil

    with suppress(psutil.Error):
        head = psutil.Process(pid)
        for member in (*head.children(recursive=True), head):
            with suppress(psutil.Error, ValueError):
                member.send_signal(signal.SIGINT) if interrupt else member.kill()


def _stop_when_orphaned(starter_pid: int) -> None:
    import psutil

    with suppress(psutil.Error):
        starter = psutil.Process(starter_pid)
        while starter.is_running() and starter.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.05)
    _stop_family(os.getpid())


def _snakemake(folder: Path, workdir: Path, given: list[str]) -> bool:
    from snakemake.cli import args_to_api

    parser, args = arguments.parsed(given, folder, workdir)
    if workdir != folder:
        verdict = {"purpose": arguments.purpose(args), "solve_again": arguments.solves_again(args)}
        write_text(workdir / VERDICT, json_text(verdict))
        if verdict["purpose"] == arguments.TIDY:
            return True
        if verdict["purpose"] == arguments.RUN:
            args.dryrun, args.quiet, args.report, args.report_after_run = True, None, None, False
    return bool(args_to_api(args, parser))


def main() -> None:
    starter, folder, workdir, *given = sys.argv[1:]
    sys.argv = ["snakemake", *given]
    threading.Thread(target=_stop_when_orphaned, args=[int(starter)], daemon=True).start()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        sys.exit(not _snakemake(Path(folder), Path(workdir), given))
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_ARGUMENTS)
    except Exception as error:
        sys.exit(f"{type(error).__name__}: {error}")


if __name__ == "__main__":
    main()
