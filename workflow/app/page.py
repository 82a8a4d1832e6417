"""The page: its parts, the line that tells the state of the results, and what redraws them."""

from nicegui import ui

from gearstiff.workflow.app.cards import notes
from gearstiff.workflow.app.comparison import comparison
from gearstiff.workflow.app.controls import (
    Controls,
    in_the_forms_words,
    plain_button,
    sentence,
    with_props,
)
from gearstiff.workflow.app.document import key_of
from gearstiff.workflow.app.form import Form
from gearstiff.workflow.app.results import Results
from gearstiff.workflow.app.sliders import Sliders
from gearstiff.workflow.app.tasks import CALLS, TaskTab
from gearstiff.workflow.app.toolbar import Toolbar
from gearstiff.workflow.app.workbench import Workbench

TABS = ("Mesh", "Compare", *CALLS)
REACH = """<script>
function reach(id, control) {
  setTimeout(() => {
    getHtmlElement(id).scrollIntoView({block: "center"});
    getHtmlElement(id).querySelector(control)?.focus();
  }, 100);
}
</script>"""


class Page:
    def __init__(self, bench: Workbench) -> None:
        self.bench, self.controls = bench, Controls(bench)
        self.unfolded_for: Exception | None = None
        self.is_redrawing = True
        ui.colors(primary="#0b5cad", negative="#b3261e")
        ui.add_head_html(REACH)
        Toolbar(self.controls)
        with ui.element().classes("inputs"):
            with ui.element("aside").classes("sliders").props("aria-label=Sliders"):
                Sliders(self.controls)
            with ui.element("aside").classes("form").props("aria-label=Inputs"):
                self.form = Form(self.controls)
        with ui.element().classes("results") as self.results:
            self._tabs()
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
            self.controls.rebuilt(lambda: id(self.bench.step.mesh), self._notes_of_the_file)
            Results(self.controls)

    def _notes_of_the_file(self) -> None:
        if said := self.bench.step.mesh.notes:
            count = "1 note" if len(said) == 1 else f"{len(said)} notes"
            title = f"{count} on reading {self.bench.step.opened.source}"
            with ui.expansion(title, icon="info").props("dense").classes("card file-notes"):
                notes(said)

    def _failed_key(self) -> str | None:
        """An error that names no key is laid at the field that was changed last."""
        failure, edited = self.bench.failure, self.bench.edited
        if not failure:
            return None
        return failure.key or (key_of(edited[-1]) if edited else None)

    def _show_the_field(self) -> None:
        self.form.unfold_to(key := self._failed_key() or "")
        if rows := self.controls.rows_about(key):
            ui.run_javascript(f"reach({rows[0].element.id}, '[aria-invalid] , input')")

    def redraw(self) -> None:
        if self.is_redrawing:  # a part that is built in the course of it reports too
            return
        self.is_redrawing = True
        try:
            self.controls.refresh()
            self._annotate()
            self._tell_the_state()
        finally:
            self.is_redrawing = False

    def _annotate(self) -> None:
        bench, key = self.bench, self._failed_key()
        if key and bench.failure is not self.unfolded_for and not self.controls.rows_about(key):
            self.form.unfold_to(key)
        self.unfolded_for = bench.failure
        said = bench.answer.diagnostics if bench.answer and not bench.failure else []
        found = [(each.key, sentence(each.plain), False) for each in said]
        if bench.failure:
            found.append((key, in_the_forms_words(bench.failure), True))
            if not self.controls.rows_about(key) and bench.edited:
                found.append((key_of(bench.edited[-1]), in_the_forms_words(bench.failure), True))
        self.controls.annotate(found)

    def _tell_the_state(self) -> None:
        bench, progress = self.bench, self.bench.progress
        self.alert.visible, self.stop.visible = bool(bench.failure), bool(progress)
        self.error.text = in_the_forms_words(bench.failure) if bench.failure else ""
        self.show_it.visible = bool(self._failed_key())
        is_stale = bench.is_out_of_date and bool(progress or bench.failure)
        if progress:
            self.state.text = (
                "Solving"
                + f": {progress.label}, {100 * progress.share:.0f} %" * bool(progress.label)
            )
        elif is_stale:
            self.state.text = "Out of date"
        elif bench.answer:
            count = len(bench.answer.diagnostics)
            self.state.text = (
                f"Solved by {bench.answer.result.method}"
                + f", {count} warning{'s' * (count > 1)}" * bool(count)
            )
        self.state.classes(replace="state behind" if progress or is_stale else "state")
        self.results.classes(replace="results stale" if is_stale else "results")
        with_props(self.results, data_solutions=bench.solutions)
