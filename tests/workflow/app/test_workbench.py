"""Bursts, slow and failed solutions, and undo, with a real worker but no browser."""

import asyncio
import os
import time

import pytest

from gearstiff.workflow.app import opening, workbench
from gearstiff.workflow.app.worker import Cancelled, Failed, Worker

TORQUE = ("torque_Nm",)


def on_a_bench(test):
    """Runs `test` with a workbench, and the list of the documents that its solver is given."""

    async def run():
        bench, asked = workbench.Workbench(opening.from_example("first-gear")), []
        solve = bench.solver.run

        def noted(function, document, *rest, **options):
            asked.append(document)
            return solve(function, document, *rest, **options)

        bench.solver.run, solving = noted, asyncio.create_task(bench.keep_solving())
        try:
            await asyncio.wait_for(test(bench, asked), 300)
        finally:
            solving.cancel()
            bench.close()

    asyncio.run(run())


async def until(condition):
    while not condition():
        await asyncio.sleep(0.002)


async def settled(bench):
    await until(lambda: bench.answer and not bench.is_out_of_date)


def test_a_burst_solves_only_its_last_change_and_is_undone_at_once():
    async def test(bench, asked):
        await until(lambda: asked)
        for torque in range(100, 130):  # while the first solution is under way
            bench.edit({TORQUE: torque}, slid=True)
            await asyncio.sleep(0)
        await settled(bench)
        assert [each["torque_Nm"] for each in asked] == [250, 129]
        bench.edit({TORQUE: -1})
        await until(lambda: bench.failure)
        assert bench.failure.keys == ("torque_Nm",) and bench.is_out_of_date and not bench.can_pin
        assert bench.answer.document["torque_Nm"] == 129
        for act, torque in ((bench.undo, 129), (bench.undo, 250), (bench.redo, 129)):
            act()
            assert bench.document["torque_Nm"] == torque
        await until(lambda: not bench.failure)

    on_a_bench(test)


def test_a_slow_solution_gives_way_to_a_newer_design(monkeypatch):
    monkeypatch.setattr(workbench, "PATIENCE_S", 0)
    slow = {("helix_angle_deg",): 20, ("face_width_mm",): 600, ("gear", "teeth"): 400}

    async def test(bench, asked):
        shown = set()
        bench.listeners.append(lambda: bench.answer and shown.add(bench.answer.result.method))
        bench.edit(slow)
        await until(lambda: bench.progress)
        bench.undo()
        await settled(bench)
        assert len(asked) == 2 and shown == {"fem"} and not bench.failure

    on_a_bench(test)


def test_a_worker_outlives_an_error_a_crash_and_a_cancel():
    async def test():
        worker = Worker()
        first = await worker.run(os.getpid)
        with pytest.raises(Failed, match="unexpected ValueError"):
            await worker.run(int, "x")
        assert await worker.run(os.getpid) == first != os.getpid(), "so its caches are kept"
        with pytest.raises(Failed, match="ended without a result"):
            await worker.run(os._exit, 1)
        asyncio.get_running_loop().call_later(0.2, worker.cancel)
        with pytest.raises(Cancelled):
            await worker.run(time.sleep, 1000)
        assert await worker.run(abs, -2) == 2
        worker.cancel()

    asyncio.run(test())
