"""The tabs of the long calls: each runs with progress, can be cancelled, and keeps its result."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from nicegui import ui

from gearstiff.workflow.app import outcomes
from gearstiff.workflow.app.cards import card, notes
from gearstiff.workflow.app.controls import Controls, plain_button, with_props
from gearstiff.workflow.app.document import Place
from gearstiff.workflow.app.downloads import download
from gearstiff.workflow.app.fields import DESIGN, TOLERANCES, VIBRATION
from gearstiff.workflow.app.form import Form
from gearstiff.workflow.app.messages import (
    in_the_forms_words,
    sentence,
)
from gearstiff.workflow.inputs.building.varied import Variable
from gearstiff.workflow.inputs.reading.forms import is_stage


@dataclass(frozen=True)
class Call:
    name: str  # of the library's function
    about: str
    group: str  # of the form, with its inputs
    show: Callable[[Any, outcomes.Apply], None]
    writer: str = "write_page"
    suffix: str = ".html"


CALLS = {
    "Optimise": Call(
        "optimise",
        "Finds the flank modifications that serve the duty best. Without a duty and a goal, it "
        "minimises the peak-to-peak transmission error at the present load.",
        DESIGN,
        outcomes.optimum,
    ),
    "Tolerances": Call(
        "tolerance",
        "Samples 1000 sets of gears within their tolerances, and shows how the results scatter. It "
        "needs a tolerance, or a gear's tolerance class.",
        TOLERANCES,
        outcomes.scatter,
    ),
    "Speed sweep": Call(
        "vibration",
        "Runs the pair up past its main resonance and down again, with one torsional degree of "
        "freedom. The result depends on the inertias and on the damping.",
        VIBRATION,
        outcomes.sweep,
        "write_csv",
        ".csv",
    ),
}


class TaskTab:
    def __init__(self, controls: Controls, form: Form, call: Call) -> None:
        self.bench, self.call, self.task = controls.bench, call, controls.bench.tasks[call.name]
        with ui.element("section").classes("card"):
            ui.label(call.about)
            with ui.element().classes("line start"):
                self.start = ui.button("Run", icon="play_arrow", on_click=self._run)
                self.start.props("unelevated no-caps")
                self.cancel = plain_button("Cancel", self.bench.searcher.cancel, "stop")
                plain_button(
                    f"Edit the inputs under “{call.group}”", partial(form.show, call.group), "edit"
                )
                if call.name == "optimise":
                    robust = ui.checkbox("Robust against the tolerances").props("dense size=sm")
                    robust.bind_value(self.task.options, "robust")
            self.bar = ui.linear_progress(show_value=False).props("instant-feedback")
            self.status = ui.label().classes("about").props("role=status")
        controls.follow(self.status, self._follow)
        controls.rebuilt(lambda: (self.task.runs, self._is_of_this_mesh), self._outcome)

    @property
    def _is_of_this_mesh(self) -> bool:
        """An optimum of other gears must not be shown, let alone applied."""
        return bool(self.task.step and self.task.step.mesh is self.bench.step.mesh)

    async def _run(self) -> None:
        await self.bench.run(self.call.name)

    def _follow(self) -> None:
        task = self.task
        applies = self.call.name == "tolerance" or not is_stage(self.bench.document)
        self.start.enabled = applies and not self.bench.is_searching
        self.cancel.visible = self.bar.visible = bool(task.progress)
        if progress := task.progress:
            self.bar.value = round(progress.share, 2)
            with_props(self.bar, indeterminate=not progress.label, aria_label="Progress")
            self.status.text = f"Running{progress}"
        elif not applies:
            self.status.text = "This is only for a single pair, and not for a planetary stage."
        elif self.bench.is_searching:
            self.status.text = "The run in another tab must end first."
        elif self._is_of_this_mesh and task.step and task.step.document != self.bench.document:
            self.status.text = (
                "Out of date: the design has changed since the result below was computed."
            )
        else:
            self.status.text = ""

    def _outcome(self) -> None:
        if not self._is_of_this_mesh:
            return
        if failure := self.task.failure:
            notes([in_the_forms_words(str(failure))], "error")
        if not (result := self.task.result):
            return
        with card("Summary") as line:
            ui.label(" ".join(map(sentence, result.summary())))
            notes([each.plain for each in result.diagnostics])
            with line:
                save = partial(
                    download,
                    self.bench,
                    self.call.writer,
                    result,
                    f"-{self.call.name}{self.call.suffix}",
                )
                plain_button(
                    "Download the page" if self.call.suffix == ".html" else "Download the curves",
                    save,
                    "download",
                )
        self.call.show(result, self._apply)

    def _apply(self, values: dict[str, float]) -> None:
        changes: dict[Place, float] = {
            path: value for key, value in values.items() for path in Variable.named(key).paths
        }
        self.bench.edit(changes)
        self.bench.show_tab("Mesh")
