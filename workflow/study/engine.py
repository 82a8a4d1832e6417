"""Snakemake in a process group of its own, which ends as soon as whoever started it has gone."""

import os
import signal
import sys
import threading


def _stop_when_orphaned(lifeline: int) -> None:
    os.read(lifeline, 1)  # returns only when the other end closes
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    threading.Thread(target=_stop_when_orphaned, args=[int(sys.argv[1])], daemon=True).start()
    signal.signal(signal.SIGINT, signal.default_int_handler)

    from snakemake.cli import main

    sys.argv = ["snakemake", *sys.argv[2:]]
    main()
