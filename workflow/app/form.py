"""The form for every key of a case. A group's entries exist only while it is unfolded."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from nicegui import ui

from gearstiff.workflow.app.controls import Controls, icon_button, plain_button
from gearstiff.workflow.app.document import Place, gears_of, key_of, model_of
from gearstiff.workflow.app.fields import Field, fields_of, groups_of
from gearstiff.workflow.inputs.building.varied import MISMATCH, flank_key_names
from gearstiff.workflow.outputs.words import capital, heading


class Form:
    def __init__(self, controls: Controls) -> None:
        self.controls, self.bench = controls, controls.bench
        self.folds: dict[str, tuple[ui.expansion, list[str]]] = {}  # each with the keys in it
        controls.rebuilt(lambda: model_of(self.bench.document), self._build)

    def _build(self) -> None:
        self.folds.clear()
        gears = [(name,) for name in gears_of(self.bench.document)]
        (first, usual), *others = groups_of(model_of(self.bench.document)).items()

        def build(own: list[Field], theirs: list[Field]) -> None:
            self._fields(own, [()])
            self._fields(theirs, gears, " of each gear")

        ui.label(first).classes("title").props("role=heading aria-level=2")
        build(*usual)
        for title, (own, theirs) in others:
            places = [(f.name,) for f in own] + [(*g, f.name) for g in gears for f in theirs]
            self._fold(title, title, places, partial(build, own, theirs)).classes("group")

    def _fold(
        self, name: str, title: str, places: Sequence[Place], build: Callable[[], None]
    ) -> ui.expansion:
        unfolded, fold = self.bench.view.unfolded, ui.expansion(title).props("dense duration=0")
        self.folds[name] = fold, list(map(key_of, places))

        def toggled() -> None:
            (unfolded.add if fold.value else unfolded.discard)(name)
            fold.clear()  # each entry on the page slows every redraw
            if fold.value:
                with fold:
                    build()
                self.bench.tell()

        def refresh() -> None:
            is_used = any(self.controls.value(place) is not None for place in places)
            fold.classes(**{"add" if is_used else "remove": "stated"})

        fold.on_value_change(toggled)
        fold.value = name in unfolded
        self.controls.follow(fold, refresh)
        return fold

    def unfold_to(self, key: str) -> None:
        """Opens the folds that hold this key, from the outermost inwards."""
        for _ in range(key.count(".") + 2):
            for fold, keys in list(self.folds.values()):
                if not fold.is_deleted and any(f"{key}.".startswith(f"{each}.") for each in keys):
                    fold.open()

    def show(self, group: str) -> None:
        fold = self.folds[group][0]
        fold.open()
        ui.run_javascript(f"reach({fold.id}, '[tabindex]')")

    def _fields(self, fields: Sequence[Field], owners: Sequence[Place], whose: str = "") -> None:
        """`owners` are the sections that have these fields, such as both gears."""
        nested = {
            "section": self._section,
            "items": self._lists,
            "measured": self._measured,
            "mapping": self._mapping,
        }
        plain = [field for field in fields if field.kind not in nested]
        if plain and len(owners) > 1:
            with ui.element().classes("entry-row heads"):
                ui.label()
                with ui.element().classes("cells"):
                    for owner in owners:
                        ui.label(capital(str(owner[0])))
        for field in plain:
            with self.controls.row(field) as row:
                for owner in owners:
                    self.controls.entry(row, field, (*owner, field.name))
        for field in (each for each in fields if each.kind in nested):
            places = [(*owner, field.name) for owner in owners]
            title = field.label + whose * (
                field.name in ("rack", "material")
            )  # the case has one too
            build = partial(self._about, nested[field.kind], field, places)
            self._fold(key_of(places[0]), title, places, build)

    def _about(
        self, build: Callable[[Field, list[Place]], None], field: Field, places: list[Place]
    ) -> None:
        ui.label(field.help).classes("about")
        build(field, places)

    def _section(self, field: Field, places: list[Place]) -> None:
        assert field.inner
        if field.inner.switchable:
            switch = replace(field, kind="switch")
            with self.controls.row(switch) as row:
                for place in places:
                    self.controls.entry(row, switch, place, partial(self._switch, place))
        self._fields(list(fields_of(field.inner).values()), places)

    def _switch(self, place: Place, is_on: bool | None) -> None:
        self.bench.edit({place: {} if is_on else None})

    def _lists(self, field: Field, places: list[Place]) -> None:
        for place in places:
            self.controls.rebuilt(partial(self._length, place), partial(self._items, field, place))
            owner = f" to the {place[0]}" if len(place) > 1 else ""
            plain_button(f"Add{owner}", partial(self._append, place), "add")

    def _length(self, place: Place) -> int:
        return len(self.controls.value(place) or ())

    def _items(self, field: Field, place: Place) -> None:
        assert field.inner
        for index in range(self._length(place)):
            words = heading(key_of((*place, index))).replace("Duty", "Operating point")
            with ui.element().classes("item"):
                with ui.element().classes("line"):
                    ui.label(words).classes("strong")
                    self._remover(words, (*place, index))
                self._fields(list(fields_of(field.inner).values()), [(*place, index)])

    def _append(self, place: Place) -> None:
        self.bench.edit({place: [*(self.controls.value(place) or ()), {}]})

    def _remover(self, words: str, place: Place) -> None:
        icon_button("close", f"Remove: {words}", lambda: self.bench.edit({place: None}))

    def _measured(self, field: Field, places: list[Place]) -> None:
        def build(place: Place) -> None:
            with ui.element().classes("line"):
                if not (lists := self.controls.value(place)):
                    ui.label(f"The {place[0]} has none.")
                    return
                axes = {k: v for k, v in lists.items() if k != "depth_um" and isinstance(v, list)}
                size = " × ".join(str(len(each)) for each in axes.values() if each)
                ui.label(f"The {place[0]} has one of {size} points.")
                self._remover(heading(key_of(place)), place)

        for place in places:
            self.controls.rebuilt(partial(self.controls.value, place), partial(build, place))
        ui.label("To bring one in, open a case file together with its table.").classes("about")

    def _mapping(self, field: Field, places: list[Place]) -> None:
        (place,), is_bounds = places, field.name == "vary"
        each = replace(field, kind="numbers" if is_bounds else "number", unit="")
        names = [*MISMATCH * (not is_bounds), *flank_key_names()]

        def add(name: str | None) -> None:
            if name and self.controls.value((*place, name)) is None:
                self.bench.edit({(*place, name): [0, 0] if is_bounds else 0})

        def build() -> None:
            for name in self.controls.value(place) or ():
                with self.controls.row(replace(each, words=heading(name))) as row:
                    self.controls.entry(row, each, (*place, name))
                    self._remover(heading(name), (*place, name))
            adder = ui.select(
                {name: heading(name) for name in names}, with_input=True, label="Add one"
            )
            adder.props("dense outlined options-dense").on_value_change(
                lambda event: add(event.value)
            )

        self.controls.rebuilt(lambda: list(self.controls.value(place) or ()), build)
