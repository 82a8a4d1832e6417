"""The bar at the top: open, pick a mesh, undo, pin and download."""

from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import events, ui

from gearstiff.workflow.app import opening
from gearstiff.workflow.app.controls import Controls, icon_button, plain_button, with_props
from gearstiff.workflow.app.document import gears_of, value_at
from gearstiff.workflow.app.downloads import complain, download, download_case
from gearstiff.workflow.app.fields import text_of
from gearstiff.workflow.app.guard import MAX_UPLOAD_BYTES
from gearstiff.workflow.app.workbench import MOST_PINS, Step
from gearstiff.workflow.app.worker import Cancelled, Failed


def _label(mesh: opening.Mesh) -> str:
    if not (document := mesh.document):
        return f"{mesh.label} (refused)"
    teeth = (text_of(value_at(document, (gear, "teeth"))) for gear in gears_of(document))
    return f"{'/'.join(teeth)}: {mesh.label}"


class Toolbar:
    def __init__(self, controls: Controls) -> None:
        self.controls, self.bench = controls, controls.bench
        bench = self.bench
        with ui.element("header"):
            ui.label("gearstiff").classes("brand").props("role=heading aria-level=1")
            self.title = ui.label().classes("case-name")
            controls.rebuilt(lambda: bench.step.opened, self._mesh_picker)
            ui.space()
            with self._menu("Examples", "menu_book"):
                for name, words in opening.EXAMPLES.items():
                    ui.menu_item(words, partial(self._open, opening.from_example, name))
            self._opener()
            self.undo = icon_button("undo", "Undo (Ctrl+Z)", bench.undo)
            self.redo = icon_button("redo", "Redo (Ctrl+Y)", bench.redo)
            self.pin = plain_button("Pin", bench.pin, "push_pin")
            with_props(self.pin, title=f"Keep up to {MOST_PINS} designs, to compare others with")
            with self._menu("Download", "download"):
                ui.menu_item("The case (YAML)", partial(download_case, bench))
                self.of_the_result = [
                    ui.menu_item("The curves (CSV)", self._download_curves),
                    ui.menu_item("The page to send, as a report (HTML)", self._download_page),
                ]
        ui.keyboard(self._on_key, repeating=False, ignore=["input", "textarea"])
        controls.follow(self.title, self._follow)

    def _menu(self, words: str, icon: str) -> ui.menu:
        with plain_button(words, None, icon):
            return ui.menu().props("transition-duration=0")

    def _follow(self) -> None:
        bench = self.bench
        self.title.text = str(bench.document.get("name") or bench.step.mesh.label)
        self.undo.enabled, self.redo.enabled = bool(bench.earlier), bool(bench.undone)
        self.pin.enabled = bench.can_pin
        for item in self.of_the_result:
            item.enabled = bool(bench.answer) and not bench.is_out_of_date

    def _on_key(self, event: events.KeyEventArguments) -> None:
        held, key = event.modifiers, event.key.name.lower()
        if event.action.keydown and (held.ctrl or held.meta) and key in ("z", "y"):
            (self.bench.redo if key == "y" or held.shift else self.bench.undo)()

    def _opener(self) -> None:
        upload = ui.upload(multiple=True, auto_upload=True, max_total_size=MAX_UPLOAD_BYTES)
        too_large = f"the files are larger than the limit of {MAX_UPLOAD_BYTES >> 20} MB"

        async def uploaded(event: events.MultiUploadEventArguments) -> None:
            files = {file.name: await file.read() for file in event.files}
            upload.reset()
            await self._open(opening.from_upload, files)

        upload.classes("hidden").on_multi_upload(uploaded).on_rejected(lambda: complain(too_large))
        button = plain_button("Open", None, "folder_open")
        with_props(button, title="A case, a table, or a REXS or KISSsoft file")
        # A browser shows its file dialog only in direct answer to a click.
        button.on("click", js_handler=f"() => runMethod({upload.id}, 'pickFiles', [])")

    async def _open(self, read: Callable[[Any], opening.Opened], source: Any) -> None:
        try:
            self.bench.take(Step.first_of(await self.bench.reader.run(read, source)))
        except Failed as failure:
            complain(str(failure))
        except Cancelled:
            pass

    def _mesh_picker(self) -> None:
        opened = self.bench.step.opened
        if len(opened.meshes) == 1:
            return

        def pick(number: int) -> None:
            if (mesh := opened.meshes[number]).document:
                self.bench.take(self.bench.step.with_mesh(mesh))
            else:
                complain(mesh.notes[0])
                self.controls.refresh()

        def follow() -> None:
            picker.value = next(
                n for n, mesh in enumerate(opened.meshes) if mesh is self.bench.step.mesh
            )

        labels = {n: _label(each) for n, each in enumerate(opened.meshes)}
        picker = ui.select(labels, on_change=self.controls.by_the_user(pick))
        with_props(
            picker.props("dense outlined dark options-dense"),
            aria_label="Mesh",
            prefix=f"{len(labels)} meshes:",
        )
        self.controls.follow(picker, follow)

    async def _download_curves(self) -> None:
        if answer := self.bench.answer:
            await download(self.bench, "write_csv", answer.result, ".csv")

    async def _download_page(self) -> None:
        await download(self.bench, "write_report", self.bench.document, ".html")
