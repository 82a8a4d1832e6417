"""The sliders for the load, the usual flank modifications and a stage's pins."""

from dataclasses import dataclass, replace
from functools import partial
from math import floor, log10
from typing import Any

from nicegui import ui

from gearstiff.workflow.app.answers import Answer
from gearstiff.workflow.app.controls import Controls, Slider, with_props
from gearstiff.workflow.app.document import Place, gears_of, key_of, model_of, value_at
from gearstiff.workflow.app.fields import Field, fields_of
from gearstiff.workflow.inputs.keys.case import GearInput
from gearstiff.workflow.inputs.keys.flat import LOADS
from gearstiff.workflow.inputs.keys.stage import PlanetsInput
from gearstiff.workflow.inputs.reading.limits import MAX_PLANETS
from gearstiff.workflow.inputs.reading.sections import Section
from gearstiff.workflow.outputs.words import capital, heading

STEPS = 100
PINS: Place = ("planets", "pin_errors_um")


@dataclass(frozen=True)
class Modification:
    place: tuple[str, ...]
    words: str
    has_sign: bool = False


MODIFICATIONS = (
    Modification(("tip_relief", "amount_um"), "Tip relief"),
    Modification(("tip_relief", "length_mm"), "Length of the tip relief"),
    Modification(("profile_crowning_um",), "Profile crowning"),
    Modification(("lead_crowning_um",), "Lead crowning"),
    Modification(("helix_slope_um",), "Helix slope", has_sign=True),
)


def round_above(value: float) -> float:
    """The next of 1, 2, 5, 10 and so on."""
    decade = 10.0 ** floor(log10(value))
    return next(each * decade for each in (1, 2, 5, 10) if each * decade >= value * (1 - 1e-9))


def _number(value: Any) -> float:
    return float(value) if isinstance(value, int | float) and abs(value) < 1e12 else 0.0


def _reach(answer: Answer | None, place: Place) -> float:
    """How far a slider should go: in proportion to the load, the tooth or its deflection."""
    if not answer:
        return 100.0
    if place in LOADS:
        return 2 * _number(value_at(answer.written, place)) or 100.0
    if place[-1] == "length_mm":
        return 3 * _number(answer.written["module_mm"])
    deflection = float(abs(answer.result.transmission_error_um).mean())
    return max(deflection * (1.5 if "tip_relief" in place else 0.75), 1.0)


def _field_at(model: type[Section], place: tuple[str, ...]) -> Field:
    field = fields_of(model)[place[0]]
    if len(place) == 1 or not field.inner:
        return field
    inner = _field_at(field.inner, place[1:])
    return replace(inner, help=f"{field.help} {inner.help}")


class Sliders:
    def __init__(self, controls: Controls) -> None:
        self.controls, self.bench = controls, controls.bench
        controls.rebuilt(
            lambda: (gears_of(self.bench.document), self._load(), self._planets()), self._build
        )

    def _load(self) -> tuple[str, ...]:
        known = fields_of(model_of(self.bench.document))
        stated = [p for p in LOADS if p[0] in known and self.controls.value(p) is not None]
        return stated[0] if stated else ("torque_Nm",)

    def _planets(self) -> int:
        lists = (self.controls.value(("planets", name)) for name in ("pin_errors_um", "angles_deg"))
        count = _number(self.controls.value(("planets", "count")))
        longest = max(len(each) if isinstance(each, list) else 0 for each in lists)
        return min(int(count) or longest, MAX_PLANETS)

    def _build(self) -> None:
        model, gears = model_of(self.bench.document), gears_of(self.bench.document)
        ui.label("Load and flanks").classes("title").props("role=heading aria-level=2")
        self._row(_field_at(model, self._load()), [self._load()])
        if "lead_mismatch_um" in fields_of(model):
            self._row(fields_of(model)["lead_mismatch_um"], [("lead_mismatch_um",)], has_sign=True)
        for index in range(self._planets()):
            pins = fields_of(PlanetsInput)["pin_errors_um"]
            pin = replace(pins, kind="number", words=f"Pin error of planet {index + 1}", default=0)
            self._row(pin, [(*PINS, index)], has_sign=True)
        alike = ui.checkbox("Change equal values together")
        alike.props("dense size=sm").classes("alike").bind_value(self.bench.view, "are_alike")
        with ui.element().classes("cells heads"):
            for gear in gears:
                ui.label(capital(gear))
        for each in MODIFICATIONS:
            field = replace(_field_at(GearInput, each.place), words=each.words)
            self._row(field, [(gear, *each.place) for gear in gears], each.has_sign)

    def _row(self, field: Field, places: list[Place], has_sign: bool = False) -> None:
        with self.controls.row(field, "sliding") as row:
            for place in places:
                # Equal slopes on both gears would only add up, so each is moved by itself.
                fellows = [place] if has_sign else places
                with ui.element().classes("slider-cell"):
                    self._slider(place, fellows, has_sign)
                    self.controls.entry(
                        row, field, place, partial(self._change, place, fellows, False)
                    )

    def _slider(self, place: Place, fellows: list[Place], has_sign: bool) -> None:
        on_change = self.controls.by_the_user(partial(self._change, place, fellows, True))
        slider = Slider(min=0, max=1, on_change=on_change).props("dense thumb-size=16px")
        with_props(slider, aria_label=f"Slider: {heading(key_of(place))}")
        is_scaled = [False]

        def refresh() -> None:
            answer, stated = self.bench.answer, self.controls.value(place)
            value = _number(answer.derived(place) if stated is None and answer else stated)
            # The scale must hold still under the hand that moves a slider.
            if not (is_scaled[0] and self.bench.was_slid) or abs(value) > slider.max:
                is_scaled[0] = bool(answer)
                top = round_above(max(_reach(answer, place), abs(value)))
                step = top / STEPS
                slider.min, slider.max = -top if has_sign else step if place in LOADS else 0, top
                with_props(slider, step=step)
            slider.value = value

        self.controls.follow(slider, refresh)

    def _change(self, place: Place, fellows: list[Place], slid: bool, value: Any) -> None:
        if slid:
            value = float(f"{value:.6g}")
        changes: dict[Place, Any] = {}
        if place[:2] == PINS:
            stated = self.controls.value(PINS)
            padded = [*(stated if isinstance(stated, list) else ()), *[0] * MAX_PLANETS]
            errors = padded[: self._planets()]
            errors[int(place[2])] = value or 0
            changes[PINS] = errors
        else:
            own = self.controls.value(place) or 0
            equal = [each for each in fellows if (self.controls.value(each) or 0) == own]
            for each in equal if self.bench.view.are_alike else [place]:
                amount = (*each[:-1], "amount_um")
                if each[-1] == "length_mm" and value is not None:
                    changes[amount] = self.controls.value(amount) or 0  # which a relief must state
                changes[each] = value
        self.bench.edit(changes, slid)
