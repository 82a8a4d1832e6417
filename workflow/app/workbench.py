"""What the page shows, and what a user can do with it.

It lives in the server, and not in the browser, so a reload loses nothing and all tabs agree.
"""

import asyncio
import time
import traceback
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from string import ascii_uppercase
from typing import Any

from gearstiff.workflow.app import answers
from gearstiff.workflow.app.answers import Answer
from gearstiff.workflow.app.document import Changes, Document, Place, changed
from gearstiff.workflow.app.opening import Mesh, Opened
from gearstiff.workflow.app.worker import Cancelled, Failed, Progress, Worker

MOST_UNDONE, MOST_PINS = 200, 5
ONE_DRAG_S = 1.0  # moves of a slider that follow within this time are undone together
BURST_S = 0.01  # changes that follow within this time are solved together
SLOW_S = 0.4  # a solution that takes longer is shown as under way
PATIENCE_S = 4.0  # for a solution that is no longer wanted; ending it loses the solver's caches


@dataclass(frozen=True)
class Step:
    """What undo brings back."""

    document: Document
    opened: Opened
    mesh: Mesh
    drafts: dict[Mesh, Document] = field(default_factory=dict)  # the edits of the other meshes

    def with_mesh(self, mesh: Mesh) -> "Step":
        drafts = self.drafts | {self.mesh: self.document}
        return Step(drafts.get(mesh) or mesh.document or {}, self.opened, mesh, drafts)

    @classmethod
    def first_of(cls, opened: Opened) -> "Step":
        return next(cls(mesh.document, opened, mesh) for mesh in opened.meshes if mesh.document)


@dataclass(frozen=True)
class Pin:
    step: Step
    answer: Answer


@dataclass
class Task:
    """A long call, such as `optimise`, and its last outcome."""

    options: dict[str, Any] = field(default_factory=dict)
    progress: Progress | None = None  # while it runs
    step: Step | None = None  # at which it was run
    result: Any = None
    failure: Failed | None = None
    runs: int = 0


@dataclass
class View:
    tab: str = "Mesh"
    row: int = 0  # of the positions
    is_close: list[bool] = field(default_factory=lambda: [True, False])  # for a pair, and a stage
    flank_of: str = "pinion"
    are_alike: bool = True  # whether a slider also moves the other gears' that have its value
    unfolded: set[str] = field(default_factory=set)


class Workbench:
    def __init__(self, opened: Opened) -> None:
        self.step = Step.first_of(opened)
        self.earlier, self.undone = deque[Step](maxlen=MOST_UNDONE), list[Step]()
        self.edited: tuple[Place, ...] = ()  # by the last change
        self.was_slid = False
        self.answer: Answer | None = None  # the last good one
        self.failure: Failed | None = None
        self.progress: Progress | None = None  # of a slow solution
        self.solutions = 0
        self.formulas: tuple[str, ...] = ()
        self.pins: dict[str, Pin] = {}
        self.tasks = {name: Task() for name in ("optimise", "tolerance", "vibration")}
        self.view = View()
        self.listeners: list[Callable[[], None]] = []
        self.solver, self.searcher, self.reader = Worker(), Worker(), Worker()
        self._wanted, self._edited_at = asyncio.Event(), 0.0

    @property
    def document(self) -> Document:
        return self.step.document

    @property
    def is_out_of_date(self) -> bool:
        return bool(self.answer and self.answer.document != self.document)

    def close(self) -> None:
        for worker in (self.solver, self.searcher, self.reader):
            worker.cancel()

    def tell(self) -> None:
        for listener in list(self.listeners):
            try:
                listener()
            except Exception:  # a fault in one browser's page must not stop the solver
                traceback.print_exc()

    def edit(self, changes: Changes, slid: bool = False) -> None:
        if (document := changed(self.document, changes)) == self.document:
            return
        is_soon = time.monotonic() < self._edited_at + ONE_DRAG_S
        if not (slid and self.was_slid and is_soon and tuple(changes) == self.edited):
            self.earlier.append(self.step)
        self.undone.clear()
        self._go_to(replace(self.step, document=document), tuple(changes), slid)

    def take(self, step: Step) -> None:
        self.earlier.append(self.step)
        self.undone.clear()
        self._go_to(step)

    def undo(self) -> None:
        if self.earlier:
            self.undone.append(self.step)
            self._go_to(self.earlier.pop())

    def redo(self) -> None:
        if self.undone:
            self.earlier.append(self.step)
            self._go_to(self.undone.pop())

    def _go_to(self, step: Step, edited: tuple[Place, ...] = (), slid: bool = False) -> None:
        self.step, self.edited, self.was_slid = step, edited, slid
        self._edited_at = time.monotonic()
        self._wanted.set()
        self.tell()

    def show_tab(self, name: str) -> None:
        self.view.tab = name
        self.tell()

    def show_formulas(self, methods: list[str]) -> None:
        if tuple(methods) != self.formulas:
            self.formulas = tuple(methods)
            self._wanted.set()

    @property
    def can_pin(self) -> bool:
        return bool(self.answer) and not self.is_out_of_date and len(self.pins) < MOST_PINS

    def pin(self) -> None:
        if self.answer and self.can_pin:
            self.pins[next(n for n in ascii_uppercase if n not in self.pins)] = Pin(
                self.step, self.answer
            )
            self.tell()

    def unpin(self, letter: str) -> None:
        self.pins.pop(letter, None)
        self.tell()

    async def keep_solving(self) -> None:
        """One solution at a time, and always that of the newest document."""
        self._wanted.set()
        while await self._wanted.wait():
            await asyncio.sleep(BURST_S)
            self._wanted.clear()
            watching = asyncio.create_task(self._watch())
            try:
                self.answer = await self.solver.run(
                    answers.solve, self.document, self.formulas, progress=self._advance
                )
                self.failure = None
            except Failed as failure:
                self.failure = None if self._wanted.is_set() else failure.with_traceback(None)
            except Cancelled:
                self.failure = None if self._wanted.is_set() else Failed("you stopped the solver")
            watching.cancel()
            self.progress, self.solutions = None, self.solutions + 1
            self.tell()

    async def _watch(self) -> None:
        await asyncio.sleep(SLOW_S)
        self._advance(self.progress or Progress("", 0.0))
        await asyncio.sleep(PATIENCE_S)
        await self._wanted.wait()
        self.solver.cancel()

    def _advance(self, progress: Progress) -> None:
        self.progress = progress
        self.tell()

    @property
    def is_searching(self) -> bool:
        return any(task.progress for task in self.tasks.values())

    async def run(self, name: str) -> None:
        if self.is_searching:
            return
        task, step = self.tasks[name], self.step

        def advance(progress: Progress) -> None:
            task.progress = progress
            self.tell()

        task.progress = Progress("", 0.0)
        self.tell()
        try:
            task.result = await self.searcher.run(
                answers.called, name, step.document, task.options, progress=advance
            )
            task.step, task.failure = step, None
        except Failed as failure:
            task.step, task.result, task.failure = step, None, failure
        except Cancelled:
            pass
        task.progress, task.runs = None, task.runs + 1
        self.tell()
