"""The program that imports gearstiff is left as it was, on any system."""

import os
import subprocess
import sys
import threading

import pytest
from threadpoolctl import ThreadpoolController

from gearstiff.fem import cores
from support import GEAR_A, cli, saved

# The standard library and psutil have a Windows side of their own, so they load first.
NO_POSIX = """
import asyncio, multiprocessing.util, os, psutil, signal, subprocess, sys
for name in ("fcntl", "pwd", "grp", "resource", "termios", "pty", "tty"):
    sys.modules[name] = None
for name in ("killpg", "setsid", "getpgid", "geteuid"):
    delattr(os, name)
"""


def host(script):
    code = f"import gearstiff\nGEAR_A = {GEAR_A}\n{script}"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_signals_locale_and_environment_stay_as_they_were():
    before, after = host("""
import locale, os, signal, subprocess
signal.signal(signal.SIGHUP, signal.SIG_IGN)
gearstiff.curve(GEAR_A, "iso")
def show():
    masks = [line for line in open("/proc/self/status") if line.startswith(("SigIgn", "SigCgt"))]
    standard = [int(line.split()[1], 16) % 2**31 for line in masks]
    print(standard, locale.setlocale(locale.LC_ALL), subprocess.check_output(["env"]))
show()
gearstiff.curve(GEAR_A, positions=2)
show()
os.kill(os.getpid(), signal.SIGHUP)
gearstiff.curve(GEAR_A, positions=2, refinement=0.5)
""")
    assert before == after


def test_a_hosts_gmsh_and_ours_do_not_meet():
    curve = "print(gearstiff.curve(GEAR_A, positions=2).stiffness_N_per_m.tolist())"
    before, ours, after = host(f"""
import gmsh
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
gmsh.option.setNumber("Mesh.SubdivisionAlgorithm", 1)
gmsh.option.setNumber("Geometry.ScalingFactor", 9)
gmsh.model.occ.addRectangle(0, 0, 0, 100, 100)
gmsh.model.occ.synchronize()
def nodes():
    gmsh.model.mesh.clear()
    gmsh.model.mesh.generate(2)
    print(len(gmsh.model.mesh.getNodes()[0]))
nodes()
{curve}
nodes()
""")
    assert before == after and [ours] == host(curve)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="forks")
def test_a_fork_does_not_inherit_another_threads_locks():
    (status,) = host("""
import os, signal, threading
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.fem import cores, gmsh_session
gearstiff.curve(GEAR_A, positions=2, refinement=0.5)
holding = threading.Event()
def meshing():
    cached = getattr(Shape.form_roll, "lock", threading.Lock())  # which Python 3.11 would take
    with cores.one_blas_thread(), cores._Limit.lock, gmsh_session._one_at_a_time, cached:
        holding.set()
        threading.Event().wait()
threading.Thread(target=meshing, daemon=True).start()
holding.wait()
if not (child := os.fork()):
    signal.alarm(60)
    gearstiff.curve(GEAR_A | {"pressure_angle_deg": 21}, positions=2)
    os._exit(0)
print(os.waitpid(child, 0)[1], flush=True)
os._exit(0)
""")
    assert status == "0"


def test_nothing_needs_posix(in_tmp):
    (in_tmp / "site").mkdir()
    (in_tmp / "site/sitecustomize.py").write_text(NO_POSIX)
    blocked = os.environ | {"PYTHONPATH": os.pathsep.join([str(in_tmp / "site"), *sys.path])}
    blocked["USERNAME"] = "user"  # as on Windows, where getpass reads it in place of `pwd`
    script = "import gearstiff, pydoc; print(pydoc.plain(pydoc.render_doc(gearstiff)))"
    done = subprocess.run(
        [sys.executable, "-c", script], env=blocked, capture_output=True, text=True
    )
    assert "write_vtu" in done.stdout, done.stderr
    done = cli("run", saved(in_tmp / "a.json", {"base": GEAR_A, "positions": 4}), env=blocked)
    assert done.returncode == 0 and "Done" in done.stdout, done.stderr


@pytest.mark.parametrize(("limit", "in_threads"), [("2", True), ("1", False)])
def test_a_blas_that_threadpoolctl_does_not_see_still_gets_threads(monkeypatch, limit, in_threads):
    """As on macOS, where numpy is built on Accelerate."""
    unseen = ThreadpoolController().select(internal_api="accelerate")
    monkeypatch.setattr(cores, "_controller", lambda _: unseen)
    monkeypatch.setenv("VECLIB_MAXIMUM_THREADS", limit)
    with cores.parallel_map() as mapped:
        (worker,) = mapped(lambda _: threading.get_ident(), [0])
    assert (worker != threading.get_ident()) == in_threads


def test_the_limit_holds_for_a_blas_that_is_imported_under_it(monkeypatch):
    """Its threads would change the last digits, and with them the course of a seeded search."""
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    script = """
import numpy, threadpoolctl
from gearstiff.fem.cores import one_blas_thread
with one_blas_thread():
    import scipy.linalg
    print(max((each["num_threads"] for each in threadpoolctl.threadpool_info()), default=1))
"""
    assert host(script) == ["1"]
