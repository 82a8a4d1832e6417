"""The rows that the form and the sliders share, and the notes that stand beside them."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from nicegui import ui

from gearstiff.workflow.app.document import Place, key_of, value_at
from gearstiff.workflow.app.fields import Field, text_of
from gearstiff.workflow.app.messages import Note
from gearstiff.workflow.app.workbench import Workbench
from gearstiff.workflow.outputs.words import heading

LONGEST_ENTRY = 20_000  # characters


class Slider(ui.slider):
    LOOPBACK = False  # else the server's echo of one key press takes back those that followed it


def with_props(element: Any, **props: Any) -> Any:
    """NiceGUI would parse a string of props, so text never goes into one."""
    for name, value in props.items():
        if element.props.get(key := name.replace("_", "-")) != value:
            element.props[key] = value
    return element


def icon_button(icon: str, words: str, action: Callable[..., Any]) -> ui.button:
    button = ui.button(icon=icon, on_click=action, color=None).props("flat round dense")
    return with_props(button, aria_label=words, title=words)


def plain_button(
    words: str, action: Callable[..., Any] | None, icon: str | None = None
) -> ui.button:
    return ui.button(words, icon=icon, on_click=action, color=None).props("flat dense no-caps")


@dataclass
class Row:
    element: ui.element
    note: ui.label
    entries: dict[str, Any]  # by key


class Controls:
    """Keeps the entries that are on the page in step with the document."""

    def __init__(self, bench: Workbench) -> None:
        self.bench = bench
        self.rows: list[Row] = []
        self._followers: list[tuple[ui.element, Callable[[], object]]] = []
        self._is_following = False

    def value(self, place: Place) -> Any:
        return value_at(self.bench.document, place)

    def follow(self, element: ui.element, refresh: Callable[[], object]) -> None:
        """Calls `refresh` now, and after each change for as long as the element exists."""
        self._followers.append((element, refresh))
        self._quietly(refresh)

    def _quietly(self, refresh: Callable[[], object]) -> None:
        before, self._is_following = self._is_following, True
        try:
            refresh()
        finally:
            self._is_following = before

    def refresh(self) -> None:
        for element, refresh in list(self._followers):
            if not element.is_deleted:
                self._quietly(refresh)
        self._followers = [each for each in self._followers if not each[0].is_deleted]
        self.rows = [row for row in self.rows if not row.element.is_deleted]

    def by_the_user(self, action: Callable[[Any], None]) -> Callable[[Any], None]:
        """NiceGUI also reports the values that `refresh` sets."""
        return lambda event: None if self._is_following else action(event.value)

    def rebuilt(self, shape: Callable[[], object], build: Callable[[], None]) -> None:
        """A part that is built anew whenever its `shape` changes, such as a list's length."""
        holder, built = ui.element().classes("holder"), list[object]()

        def refresh() -> None:
            if built != [now := shape()]:
                built[:] = [now]
                with holder.clear():
                    build()

        self.follow(holder, refresh)

    @contextmanager
    def row(self, field: Field, style: str = "") -> Iterator[Row]:
        with ui.element().classes(f"entry-row {style}") as element:
            ui.label(field.label).classes("words")
            cells = ui.element().classes("cells")
            note = ui.label().classes("note")
            about = ui.label(f"{field.label}. {field.help}").classes("help")
        self.rows.append(row := Row(element, note, {}))
        with cells:
            yield row
        for entry in row.entries.values():
            with_props(entry, aria_describedby=f"{note.html_id} {about.html_id}")

    def entry(
        self, row: Row, field: Field, place: Place, change: Callable[[Any], None] | None = None
    ) -> None:
        store = change or (lambda value: self.bench.edit({place: value}))
        make = self._typed if field.kind in ("number", "numbers", "text") else self._picked
        entry = make(field, place, lambda typed: store(field.value_of(typed)))
        row.entries[key_of(place)] = with_props(entry, aria_label=heading(key_of(place)))

    def _typed(self, field: Field, place: Place, store: Callable[[Any], None]) -> Any:
        entry, shown = ui.input().props("dense outlined hide-bottom-space no-error-icon"), [""]
        with_props(entry, maxlength=LONGEST_ENTRY, autocomplete="off", spellcheck="false")
        entry.classes("words-entry" * (field.kind != "number"))
        entry.on("change", lambda event: store(str(event.args)), [None])

        def refresh() -> None:
            if shown != [text := text_of(self.value(place))]:  # so that typing is not disturbed
                entry.value = shown[0] = text
            derived = self.bench.answer.derived(place) if self.bench.answer else None
            usual = field.default if derived is None else derived
            with_props(
                entry, placeholder=f"{usual:.5g}" if isinstance(usual, float) else text_of(usual)
            )

        self.follow(entry, refresh)
        return entry

    def _picked(self, field: Field, place: Place, store: Callable[[Any], None]) -> Any:
        on_change, several = self.by_the_user(store), field.kind == "choices"
        if field.kind == "switch":
            box, off = ui.checkbox(on_change=on_change), (None, False, "false", "no")
            self.follow(box, lambda: box.set_value(self.value(place) not in off))
            return box.props("dense")
        options = {name: heading(name) for name in field.choices}
        if not several:
            options = {"": f"Default ({field.default})" if field.default else "Not given"} | options
        entry = ui.select(options, multiple=several, on_change=on_change)

        def refresh() -> None:
            stated = re.findall(r"\w+", str(self.value(place)).lower())
            known = [name for word in stated for name in field.choices if name.lower() == word]
            entry.value = known if several else next(iter(known), "")

        self.follow(entry, refresh)
        return entry.props("dense outlined options-dense hide-bottom-space no-error-icon")

    def rows_about(self, key: str | None) -> list[Row]:
        """Those of that key, or else of the nearest section that holds it."""
        parts = key.split(".") if key else []
        for length in range(len(parts), min(len(parts), 2) - 1, -1) if parts else ():
            start = ".".join(parts[:length])
            rows = [r for r in self.rows if start in r.entries and not r.element.is_deleted]
            inside = (r for r in self.rows if any(k.startswith(f"{start}.") for k in r.entries))
            if found := rows or [r for r in inside if not r.element.is_deleted][:1]:
                return found
        return []

    def annotate(self, notes: Sequence[Note]) -> None:
        """An error hides the warnings of its row."""
        found: dict[int, list[Note]] = {}
        for note in notes:
            for row in self.rows_about(note.key):
                found.setdefault(id(row), []).append(note)
        for row in self.rows:
            own = found.get(id(row), [])
            errors = [note for note in own if note.is_error]
            row.note.text = " ".join(note.text for note in errors or own)
            row.note.classes(replace="note error" if errors else "note")
            for key, entry in row.entries.items():
                is_wrong = any(note.key == key for note in errors)
                with_props(entry, error=is_wrong or None, aria_invalid=is_wrong or None)
