"""The page: its parts, the line that tells the state of the results, and what redraws them."""

from nicegui import ui

from gearstiff.workflow.app.cards import notes
from gearstiff.workflow.app.comparison import comparison
from gearstiff.workflow.app.controls import Controls, plain_button, with_props
from gearstiff.workflow.app.form import Form
from gearstiff.workflow.app.messages import (
    Note,
    errors_of,
    notes_of_the_file,
    warnings_of,
)
from gearstiff.workflow.app.results import Results
from gearstiff.workflow.app.sliders import Sliders
from gearstiff.workflow.app.tasks import CALLS, TaskTab
from gearstiff.workflow.app.toolbar import Toolbar
from gearstiff.workflow.app.workbench import Workbench

TABS = ("Mesh", "Compare", *CALLS)
SCRIPT = """<script>
// A chart would swallow the wheel, even without the Ctrl key that makes it zoom.
for (const name of ["wheel", "mousewheel"])
  addEventListener(name, (event) => event.ctrlKey || event.stopPropagation(), true);

function reach(id, control) {
  setTimeout(() => {
    const found = getHtmlElement(id).querySelector(control);
    found.scrollIntoView({block: "center"});
    found.focus();
  }, 100);
}
</script>"""


class Page:
    def __init__(self, bench: Workbench) -> None:
        self.bench, self.controls = bench, Controls(bench)
        self.unfolded_for: Exception | None = None
        self.is_redrawing = True
        ui.colors(primary="#0b5cad", negative="#b3261e")
        ui.add_head_html(SCRIPT)
        shortcuts = ui.element("nav")
        Toolbar(self.controls)
        with ui.element().classes("inputs"):
            with ui.element("aside").classes("sliders").props("aria-label=Sliders") as sliders:
                Sliders(self.controls)
            with ui.element("aside").classes("form").props("aria-label=Inputs") as form:
                self.form = Form(self.controls)
        with ui.element().classes("results") as self.results:
            self._tabs()
        with shortcuts:  # they show only when the Tab key reaches them
            for name, part in (("sliders", sliders), ("form", form), ("results", self.results)):
                jump = f"() => reach({part.id}, 'input, [tabindex=\"0\"]')"
                plain_button(f"Go to the {name}", None).on("click", js_handler=jump)
        self.is_redrawing = False
        self.redraw()
        bench.listeners.append(self.redraw)
        ui.context.client.on_delete(lambda: bench.listeners.remove(self.redraw))

    def _tabs(self) -> None:
        bench, controls = self.bench, self.controls
        with ui.element().classes("line tab-line"):
            with ui.tabs(on_change=controls.by_the_user(bench.show_tab)) as tabs:
                for name in TABS:
                    ui.tab(name)
            tabs.props("dense no-caps align=left active-color=primary")
            self.state = ui.label().props("role=status")
            self.stop = plain_button("Stop", bench.solver.cancel)
        controls.follow(tabs, lambda: tabs.set_value(bench.view.tab))
        with ui.element().classes("line said error").props("role=alert") as self.alert:
            self.error = ui.label()
            self.show_it = plain_button("Show the field", self._show_the_field)
            plain_button("Undo", bench.undo)
        with ui.element().classes("panel"):
            # Only the tab in front exists, so the others cost nothing while a slider moves.
            controls.rebuilt(lambda: bench.view.tab, self._panel)

    def _panel(self) -> None:
        if call := CALLS.get(self.bench.view.tab):
            TaskTab(self.controls, self.form, call)
            return
        with ui.element().classes("live holder"):
            if self.bench.view.tab == "Compare":
                comparison(self.controls)
                return
            self.controls.rebuilt(lambda: self.bench.step.mesh, self._notes_of_the_file)
            Results(self.controls)

    def _notes_of_the_file(self) -> None:
        if said := notes_of_the_file(self.bench):
            count = "1 note" if len(said) == 1 else f"{len(said)} notes"
            title = f"{count} on what was assumed or left out of {self.bench.step.opened.source}"
            with ui.expansion(title, icon="warning").props("dense").classes("card file-notes"):
                notes(said)

    def _show_the_field(self) -> None:
        for error in errors_of(self.bench)[:1]:
            self.form.unfold_to(error.key or "")
            for row in self.controls.rows_about(error.key)[:1]:
                ui.run_javascript(f"reach({row.element.id}, 'input')")

    def redraw(self) -> None:
        if self.is_redrawing:  # a part that is built in the course of it reports too
            return
        self.is_redrawing = True
        try:
            self.controls.refresh()
            self._annotate(errors := errors_of(self.bench))
            self._tell_the_state(errors)
        finally:
            self.is_redrawing = False

    def _annotate(self, errors: list[Note]) -> None:
        if self.bench.failure is not self.unfolded_for:  # only once, so that it can be folded again
            self.unfolded_for = self.bench.failure
            for key in (error.key for error in errors):
                if key and not any(key in row.entries for row in self.controls.rows):
                    self.form.unfold_to(key)
        self.controls.annotate([*errors, *warnings_of(self.bench)])

    def _tell_the_state(self, errors: list[Note]) -> None:
        bench, progress = self.bench, self.bench.progress
        self.alert.visible, self.stop.visible = bool(errors), bool(progress)
        self.error.text = "\n".join(error.text for error in errors)
        self.show_it.visible = bool(errors and self.controls.rows_about(errors[0].key))
        is_stale = bench.is_out_of_date and bool(progress or bench.failure)
        if progress:
            self.state.text = f"Solving{progress}"
        elif is_stale:
            self.state.text = "Out of date"
        elif bench.answer:
            count = len(bench.answer.diagnostics)
            warnings = f", {count} warning{'s' * (count > 1)}" if count else ""
            self.state.text = f"Solved by {bench.answer.result.method}{warnings}"
        self.state.classes(replace="state behind" if progress or is_stale else "state")
        self.results.classes(replace="results stale" if is_stale else "results")
        with_props(self.results, data_solutions=bench.solutions)
